#!/bin/sh
# Usage: symbols.sh PREFIX MAJOR LIBRARY...
# Each installed library exports what its headers declare, under a version, and nothing else.
set -eu
prefix=$1
major=$2
shift 2
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

refuse() {
    echo "lib$name $1" >&2
    exit 1
}

for name; do
    library=$prefix/lib/lib$name.so
    case $name in
    sgnb) cat "$prefix"/include/sgnb/*.h ;;
    *) cat "$prefix/include/sgnb_${name#sgnb-}.h" ;;
    esac | sed -n 's/^[a-z][a-z_0-9 ]*[ *]\(sgnb_[a-z_0-9]*\)(.*/\1/p' | sort >"$work/declared"
    nm -D --defined-only "$library" | awk '$2 != "A" && $3 !~ /^sgnb_.*@@SGNB_PRIVATE$/ {
        if (!sub(/@@SGNB_[0-9.]+$/, "", $3)) $3 = $3 " without a version"
        print $3
    }' | sort >"$work/exported"
    test -s "$work/declared" || refuse "declares nothing"
    diff "$work/declared" "$work/exported" || refuse "(>) differs from its headers (<): see lib/$name.map"

    readelf -d "$library" | grep -q "SONAME.*\[lib$name.so.$major]" || refuse "has the wrong soname"
    if nm -g --defined-only "$prefix/lib/lib$name.a" | awk 'NF == 3 { print $3 }' | grep -v '^sgnb_\|^\.\|^_'; then
        refuse "puts these names in a static host's namespace"
    fi
    if nm -D --undefined-only "$library" |
        grep -E ' (abort|_?exit|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror|s?rand|signal|sigaction|setlocale)(@|$)'; then
        refuse "could print, exit or disturb its host"
    fi
done

name=sgnb
if readelf -d "$prefix/lib/libsgnb.so" | grep -E 'NEEDED.*(mpi|netcdf)'; then
    refuse "needs a companion's dependency"
fi
echo "install: the exported symbols are those of the headers"
