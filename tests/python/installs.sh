#!/bin/sh
# Usage: installs.sh PYTHON_WITH_BUILD
# Installs the package in each of five ways into a new environment, and uses it away from the source.
set -eu
top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT
unset MAKEFLAGS MAKELEVEL PYTHONPATH LD_LIBRARY_PATH
export PIP_DISABLE_PIP_VERSION_CHECK=1 CFLAGS=-O1

mkdir "$top/source"
tar -c --exclude='lib/libsgnb*' --exclude='python/sgnb/libsgnb.*' --exclude=src/python/build --exclude='*.egg-info' \
    LICENSE Makefile README.md include lib pkgconfig src | tar -x -C "$top/source"
cd "$top"
git -C source init -q
git -C source add .
git -C source -c user.name=test -c user.email=test@localhost commit -qm source
"$1" -m build --outdir dist source/src/python >build.log 2>&1 || { cat build.log >&2 && exit 1; }

install() {
    name=$1
    shift
    $PYTHON -m venv "$name"
    "$name/bin/pip" -q install "$@"
}
install folder ./source/src/python 'numpy==1.24.*'
install git "git+file://$top/source#subdirectory=src/python"
if CHOLMOD_LIBS=-lno-such-cholmod git/bin/pip wheel --no-deps --no-cache-dir dist/*.tar.gz >missing.log 2>&1 ||
    ! grep -q libsuitesparse-dev missing.log; then
    echo "A missing CHOLMOD must fail the build, and name its package." >&2
    exit 1
fi
if CFLAGS=-fno-such-option git/bin/pip wheel --no-deps --no-cache-dir dist/*.tar.gz >broken.log 2>&1 ||
    ! grep -q no-such-option broken.log || grep -q libsuitesparse-dev broken.log; then
    echo "Any other failure must name its own cause." >&2
    exit 1
fi
mv source edited
install editable -e ./edited/src/python
install sdist dist/*.tar.gz
install wheel dist/*-py3-none-linux*.whl

for name in folder editable git sdist wheel; do
    "$name/bin/python" -W error -c "
import numpy as np, sgnb
run = sgnb.solve(sgnb.Grid(x=(-20, 20), h=0.1), lambda x: 4 * np.arctan(np.exp(x)), t_end=1)
assert abs(run.energy[-1] - 8) < 1e-6
print('python: sgnb', sgnb.__version__, 'from a $name works with NumPy', np.__version__)"
done
