#!/bin/sh
# Usage: blas.sh SUITE FOLDER
# Runs the solver's tests on each of Debian's builds of BLAS. They are unpacked into the folder and
# not installed, so the system's default stays as it is.
set -eu
suite=$1
[ -d "$2/usr" ] || ARCHITECTURE=$(dpkg --print-architecture) sh .ci/sysroot.sh "$2" \
    libblas3 liblapack3 libopenblas0-pthread libopenblas0-openmp
lib=$2/usr/lib/$(cc -print-multiarch)

for folders in "$lib/blas:$lib/lapack" "$lib/openblas-pthread" "$lib/openblas-openmp"; do
    export LD_LIBRARY_PATH="$folders" OMP_NUM_THREADS=4
    ldd "$suite" | grep -q "libblas.so.3 => ${folders%%:*}/" || { echo "$folders is not in use" >&2 && exit 1; }
    timeout 900 "$suite" solver/ >"$2/log" || { cat "$2/log" >&2 && echo "It failed on $folders" >&2 && exit 1; }
    echo "blas: the solver's tests pass on $(basename "${folders%%:*}")"
done
