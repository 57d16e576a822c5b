"""Usage: inspect_wheel.py WHEEL README. The wheel is installed."""

import contextlib
import io
import os
import re
import sys
import tarfile
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

wheel, readme = (Path(name).resolve() for name in sys.argv[1:])
assert wheel.stat().st_size < 5e6
with zipfile.ZipFile(wheel) as archive:
    files = {Path(name).name: archive.read(name) for name in archive.namelist()}
metadata = files["METADATA"].decode()
assert b"Root-Is-Purelib: false" in files["WHEEL"] and "# libsgnb" in metadata
assert re.findall(r"Requires-Dist: (\w+)[^;\n]*\n", metadata) == ["numpy"]
for name in "", ".CHOLMOD", ".AMD", ".COLAMD", ".LGPL-2.1", ".GPL-3", ".libgomp":
    assert files[f"LICENSE{name}"] and f"License-File: LICENSE{name}\n" in metadata
with tarfile.open(fileobj=io.BytesIO(files["source.tar.xz"])) as source:
    assert {"libsgnb/Makefile", "CHOLMOD/Core/cholmod_common.c"} < set(source.getnames())

os.environ["OMP_NUM_THREADS"] = "3"
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    scope = {}
    with contextlib.redirect_stdout(io.StringIO()):
        exec(re.search(r"```python\n(.*?)```", readme.read_text("utf-8"), re.S)[1], scope)
    assert Path("ring.png").stat().st_size
sgnb, grid, run = (scope[name] for name in ("sgnb", "grid", "run"))
assert abs(run.energy / 150.8057 - 1).max() < 1e-4

smooth = grid.smooth(run.u[0], 0.01, "cholmod")
assert abs(smooth - 0.01 * grid.laplacian(smooth) - run.u[0]).max() < 1e-11


def new_threads():
    """Each thread gets a team of its own."""
    before = set(Path("/proc/self/task").iterdir())
    sgnb.Stepper(grid.replace(h=0.02), 1).step(4)
    return len(set(Path("/proc/self/task").iterdir()) - before)


assert ThreadPoolExecutor().submit(new_threads).result() == 2

mapped = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
numerical = {name for name in mapped if re.search("cholmod|suitesparse|blas|lapack|omp[-.]", name)}
assert any("sgnb.libs/libgomp" in name for name in numerical)
assert all(name.startswith(sys.prefix) for name in numerical), numerical
print(f"wheel: {wheel.stat().st_size / 1e6:.1f} MB, and it runs the README's program on its own")
