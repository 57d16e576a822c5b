#!/bin/sh
# Usage: link.sh OUTPUT_FOLDER
# Builds an outside program against the installed copy that pkg-config finds, in each way that
# docs/install.md describes, and runs it.
set -eu
out=$1
program=tests/install/program.c
warnings="-Wall -Wextra -Wpedantic -Werror"
cflags=$($PKG_CONFIG --cflags sgnb)
mkdir -p "$out"

for header in "$($PKG_CONFIG --variable=includedir sgnb)"/sgnb/*.h; do
    $CC -std=c99 $warnings -fsyntax-only -x c "$header"
    $CXX -std=c++11 $warnings -fsyntax-only -x c++ "$header"
done
for name in netcdf mpi; do
    $PKG_CONFIG --exists sgnb-$name || continue
    flags="$warnings -fsyntax-only $($PKG_CONFIG --cflags sgnb-$name)"
    echo "#include <sgnb_$name.h>" | $CC -std=c99 $flags -x c -
    echo "#include <sgnb_$name.h>" | $CXX -std=c++11 $flags -x c++ -
done

$CC -std=c99 $warnings $cflags $program $($PKG_CONFIG --libs sgnb) -o "$out/shared"
$CXX -std=c++11 $warnings $cflags -x c++ $program $($PKG_CONFIG --libs sgnb) -o "$out/c++"
$CC $cflags $program $($PKG_CONFIG --static --libs sgnb | sed 's/-lsgnb/-l:libsgnb.a/') \
    -o "$out/static"
for kind in shared c++ static; do
    "$out/$kind" "$($PKG_CONFIG --modversion sgnb)"
done

readelf -d "$out/shared" | grep -q 'NEEDED.*libsgnb\.so\.[0-9]*]'
if readelf -d "$out/static" | grep libsgnb; then
    echo "The static program needs the shared library." >&2
    exit 1
fi
echo "install: C99, C++ and static programs build through pkg-config and run"
