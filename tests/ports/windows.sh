#!/bin/sh
# Usage: windows.sh BUILD PYTHON_FOLDER [TEST...]
# Runs the suite, a program on the DLL, and the wheel under Wine. Checkpoints go both ways.
set -eu
work=$1/windows
python=$2/python.exe
wheel=$(ls "$1"/sgnb-*-win_amd64.whl)
shift 2
trap 'wineserver -k || true' EXIT

# on_windows PATTERN COMMAND...: Wine may exit with 0 after a crash, so it must also print that.
# Python needs its three streams to be pipes or consoles.
on_windows() {
    pattern=$1
    shift
    : | { timeout 1200 wine "$@" 2>&1 && echo succeeded || wineserver -k; } | tr -d '\r' >"$work/log"
    tail -n 1 "$work/log" | grep -qx succeeded && grep -E "$pattern" "$work/log" ||
        { cat "$work/log" >&2 && exit 1; }
}

# Wine poses as Windows 7, for which Python takes an empty message in a pipe to behave otherwise.
on_windows succeeded winecfg -v win10 >/dev/null
on_windows '^ +tests( +[0-9]+){3} +0 ' "$work/tests/suite.exe" "$@"
x86_64-w64-mingw32-gcc-posix -Iinclude examples/minimal.c -L"$work/lib" -lsgnb -o "$work/lib/minimal.exe"
on_windows 'energy = 150.80' "$work/lib/minimal.exe"

# Wine 8 lacks functions that NumPy 2 calls.
rm -rf "$work/site"
$PIP -q install --disable-pip-version-check --target "$work/site" --platform win_amd64 --python-version 3.10 \
    --only-binary :all: "$wheel" 'numpy==1.26.*' loky pytest colorama exceptiongroup tomli
$PYTHON tests/ports/travel.py write "$work"
ours=$PYTHONPATH
export PYTHONPATH="$work/site"
on_windows sweep "$python" tests/ports/travel.py go-on "$work"
on_windows '^[0-9]+ passed' "$python" -m pytest -q -p no:cacheprovider tests/python/test_core.py tests/python/test_solve.py
PYTHONPATH=$ours $PYTHON tests/ports/travel.py compare "$work"
