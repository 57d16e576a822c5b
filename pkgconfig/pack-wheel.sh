#!/bin/sh
# Usage: pack-wheel.sh FOLDER LIBRARY_IN_IT PLATFORM SUITESPARSE 'ITS FOLDERS' NAME=LICENCE...
# Packs a library that holds a lean CHOLMOD into a wheel in FOLDER/dist. For the LGPL's sake the wheel
# also gets all the source that is needed to link that library again.
set -eu
top=$1/package
library=$1/$2
platform=$3
suitesparse=$4
folders=$5
rm -rf "$top" "$1/dist"
dist=$1/dist
shift 5

mkdir -p "$top/libsgnb" "$top/sgnb"
cp src/python/setup.py src/python/pyproject.toml "$top"
cp src/python/sgnb/*.py src/python/sgnb/py.typed "$library" "$top/sgnb"
tar -c --exclude=python --exclude='libsgnb*' --exclude='*.abi' \
    LICENSE Makefile README.md include lib pkgconfig src | tar -x -C "$top/libsgnb"
# shellcheck disable=SC2086 # it is a list
tar -cJf "$top/sgnb/source.tar.xz" --sort=name --owner=0 --group=0 -C "$top" libsgnb \
    -C "$suitesparse" $(printf '%s\n' $folders | sort -u)

for notice in "$@" CHOLMOD="$suitesparse/CHOLMOD/Doc/License.txt" AMD="$suitesparse/AMD/Doc/License.txt" \
    COLAMD="$suitesparse/COLAMD/Doc/License.txt" LGPL-2.1=/usr/share/common-licenses/LGPL-2.1; do
    cp "${notice#*=}" "$top/LICENSE.${notice%%=*}"
done
SGNB_PLATFORM=$platform python -m build --wheel --outdir "$dist" "$top" >"$top.log" 2>&1 ||
    { cat "$top.log" >&2 && exit 1; }
