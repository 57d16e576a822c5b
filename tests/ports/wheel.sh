#!/bin/sh
# Usage: wheel.sh BUILD OLDEST_PYTHON
# Uses the wheel in a new environment, with the oldest Python and packages that it declares.
set -eu
top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT
unset PYTHONPATH LD_LIBRARY_PATH
export PIP_DISABLE_PIP_VERSION_CHECK=1 MPLBACKEND=agg PYTHONDONTWRITEBYTECODE=1
wheel=$(ls "$1"/sgnb-*-py3-none-manylinux*2_17_x86_64*.whl)
source=$PWD

"$2" -m venv "$top/env"
"$top/env/bin/pip" -q install --only-binary :all: "$wheel" numpy==1.24.0 matplotlib==3.6.0 loky==3.3.0 pytest
"$top/env/bin/python" tests/ports/inspect_wheel.py "$wheel" "$source/README.md"
"$top/env/bin/python" -m pytest -q -p no:cacheprovider \
    tests/python/test_core.py tests/python/test_pictures.py tests/python/test_solve.py \
    tests/python/test_manners.py tests/python/test_sweep.py
