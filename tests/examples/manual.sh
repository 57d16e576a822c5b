#!/bin/sh
# Usage: manual.sh SCRATCH PAGE...
# Builds each example alone, against the copy that pkg-config finds, and runs it. A text block that
# follows an excerpt of an example is what that must print.
set -eu
out=$1
top=$PWD
shift
rm -rf "$out" && mkdir -p "$out"
awk -v out="$out" '
    /^<!-- from examples\/[a-z_]*\.c -->$/ { name = $3; gsub(/.*\/|\.c/, "", name); next }
    /^```$/ { file = ""; next }
    /^```text$/ && name != "" { file = out "/" name ".expected"; name = ""; next }
    /^```(python|text)/ || FNR == 1 { name = "" }
    file != "" { print >file }' "$@"
cd "$out"
for source in "$top"/examples/*.c; do
    name=$(basename "$source" .c)
    start=
    case $name in
    *_netcdf) module=sgnb-netcdf && [ -n "$HAVE_NETCDF" ] || continue ;;
    *_mpi) module=sgnb-mpi start="$MPIRUN -n 2" && [ -n "$MPIRUN" ] || continue ;;
    *) module=sgnb ;;
    esac
    $CC -std=c99 -Wall -Wextra -Wno-unknown-pragmas -Werror "$source" $($PKG_CONFIG --cflags --libs $module) -lm -o "$name"
    $start "./$name" >"$name.printed" 2>&1 || { cat "$name.printed" && exit 1; }
done
for expected in ./*.expected; do
    diff -u "$expected" "${expected%.expected}.printed"
done
[ -z "$MPIRUN" ] || diff -u minimal.printed ring_mpi.printed
[ -z "$HAVE_NETCDF" ] || ncdump -h ring.nc | grep -q '(11 currently)'
echo "manual: the examples build alone, and $(ls ./*.expected | wc -l) print what it says"
