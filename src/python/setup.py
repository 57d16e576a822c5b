"""Builds libsgnb with its own Makefile, and puts it inside the package.

With SGNB_PLATFORM set, the package already holds a library for that platform.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# An sdist holds a copy of the C library's source.
TOP = HERE / "libsgnb" if (HERE / "libsgnb").is_dir() else HERE.parents[1]
PLATFORM = os.environ.get("SGNB_PLATFORM")
LIBRARY = "libsgnb" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")

NO_CHOLMOD = """It needs CHOLMOD:

    sudo apt install libsuitesparse-dev     # Debian, Ubuntu
    sudo dnf install suitesparse-devel      # Fedora
    conda install -c conda-forge suitesparse c-compiler make

For a CHOLMOD elsewhere, set CHOLMOD_CFLAGS and CHOLMOD_LIBS."""


def version() -> str:
    header = (TOP / "include/sgnb/status.h").read_text("utf-8")
    return ".".join(re.findall(r"define SGNB_VERSION_\w+ (\d+)", header))


def make(folder: str) -> None:
    environment = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "MAKELEVEL")}
    if Path(sys.base_prefix, "conda-meta").is_dir():  # which need not be the active one
        environment["CONDA_PREFIX"] = sys.base_prefix
    options = [f"BUILD={folder}", "NETCDF=0", "MPI=0", f"-j{min(os.cpu_count() or 1, 8)}"]
    command = ["make", *options, f"{folder}/lib/{LIBRARY}"]
    try:
        done = subprocess.run(
            command, cwd=TOP, env=environment, stderr=subprocess.PIPE, errors="replace"
        )
    except OSError as error:
        raise SystemExit(f"libsgnb needs make and a C compiler to build: {error}") from None
    if done.returncode:
        lacking = re.search(
            r"cholmod\.h.*(No such|not found)|(not find|not found).*cholmod", done.stderr
        )
        raise SystemExit(f"libsgnb did not build:\n\n{done.stderr}\n{NO_CHOLMOD * bool(lacking)}")


class Build(build_py):
    def run(self) -> None:
        super().run()
        if not PLATFORM:
            with tempfile.TemporaryDirectory() as folder:
                make(folder)
                target = Path(HERE if self.editable_mode else self.build_lib, "sgnb", LIBRARY)
                target.unlink(missing_ok=True)  # a running program may have it mapped
                shutil.copy(f"{folder}/lib/{LIBRARY}", target)


class Source(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy = Path(base_dir, "libsgnb")
        left_out = shutil.ignore_patterns("python", "libsgnb*", "*.abi")
        for folder in "include", "lib", "pkgconfig", "src":
            shutil.copytree(TOP / folder, copy / folder, ignore=left_out, dirs_exist_ok=True)
        for file in "Makefile", "LICENSE", "README.md":
            shutil.copy(TOP / file, copy)


class Binary(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class Wheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """One wheel serves every Python 3 on its platform."""
        return "py3", "none", PLATFORM or super().get_tag()[2]


shutil.copy(TOP / "LICENSE", HERE)  # where setuptools looks for it
setup(
    version=version(),
    long_description=(TOP / "README.md").read_text("utf-8"),
    long_description_content_type="text/markdown",
    package_data={"sgnb": ["py.typed", *(["libsgnb.*", "source.tar.xz"] if PLATFORM else [])]},
    distclass=Binary,
    cmdclass={"build_py": Build, "sdist": Source, "bdist_wheel": Wheel},
)
