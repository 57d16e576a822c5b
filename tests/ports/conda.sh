#!/bin/sh
# Usage: conda.sh FOLDER, in an active environment that has SuiteSparse and a compiler.
# Builds the library and the package with no flags, beside the system's own CHOLMOD.
set -eu
rm -rf "$1"
mkdir -p "$1"
tar -c --exclude='libsgnb*' --exclude=src/python/build --exclude='*.egg-info' \
    LICENSE Makefile README.md include lib pkgconfig src examples/minimal.c tests/python tests/fixtures |
    tar -x -C "$1"
cd "$1"

fail() {
    echo "$1" >&2
    exit 1
}

make -j"$(nproc)" install PREFIX="$PWD/usr" >log 2>&1 || fail "$(cat log)"
ldd usr/lib/libsgnb.so | grep -q "libcholmod.* => $CONDA_PREFIX/" || fail "It did not take conda's CHOLMOD"
${CC:-cc} examples/minimal.c $(PKG_CONFIG_PATH=usr/lib/pkgconfig pkg-config --cflags --libs sgnb) -lm -o minimal
LD_LIBRARY_PATH=usr/lib ./minimal | grep -q energy || fail "The first program did not run"

PIP_DISABLE_PIP_VERSION_CHECK=1 python -m pip -q install --root-user-action=ignore --no-deps --target site ./src/python
export PYTHONPATH="$PWD/site"
python -m pytest -q -p no:cacheprovider tests/python/test_core.py tests/python/test_solve.py \
    tests/python/test_manners.py -k 'not bar'

# The system's headers with conda's library must be an error, and no crash.
mkdir headers
cp /usr/include/suitesparse/*.h headers
sed -i 's/^#define CHOLMOD_MAIN_VERSION.*/#define CHOLMOD_MAIN_VERSION 1/' headers/cholmod*.h
make CHOLMOD_CFLAGS=-Iheaders >/dev/null
cp lib/libsgnb.so site/sgnb
python -c 'import sgnb; sgnb.Grid((0, 1), (0, 1), 0.1).smooth(1, 1, "cholmod")' 2>&1 |
    grep -q "built on the headers of CHOLMOD 1" || fail "A mismatch of versions was not told"
echo "conda: the library and the package build with no flags, on $(python -V)"
