#!/bin/sh
# A packager's install stays under DESTDIR, never names it, and is undone by uninstall.
set -eu
top=$(mktemp -d)
trap 'rm -r "$top"' EXIT
destdir="$top/a package"
set -- DESTDIR="$destdir" PREFIX=/opt/sgnb LIBDIR=/opt/sgnb/lib64 INCLUDEDIR=/opt/sgnb/include

(umask 077 && $MAKE install "$@" >/dev/null)
for file in include/sgnb.h include/sgnb/grid.h include/sgnb.f90 lib64/libsgnb.a lib64/libsgnb.so; do
    test -f "$destdir/opt/sgnb/$file" || { echo "$file was not installed" >&2 && exit 1; }
done
grep -qx 'libdir=/opt/sgnb/lib64' "$destdir/opt/sgnb/lib64/pkgconfig/sgnb.pc"

none() {
    [ -z "$2" ] || { echo "$1: $2" >&2 && exit 1; }
}
none "Outside the prefix" "$(find "$destdir" ! -type d ! -path "$destdir/opt/sgnb/*")"
none "Not readable by all" "$(find "$destdir" -type f ! -perm -444)"
none "Naming DESTDIR" "$(grep -rlF "$top" "$destdir")"
none "Not filled in" "$(grep -rlI '@[A-Z_][A-Z_]*@' "$destdir")"

$MAKE uninstall "$@"
none "Left by uninstall" "$(find "$destdir" ! -type d)"
echo "install: DESTDIR and uninstall work"
