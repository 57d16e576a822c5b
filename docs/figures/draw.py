"""Runs the examples one at a time, since some are timed, and draws the manual's figures."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import curves
import fields
import matplotlib
from matplotlib.figure import Figure
from PIL import Image
from runs import Runner

FIGURES: dict[str, Callable[[Runner], Figure]] = {
    **{name: partial(fields.experiment, name) for name in fields.EXPERIMENTS},
    "spacetime": fields.spacetime,
    "deviation": curves.deviation,
    "deviation_all": curves.deviation_all,
    "cost": curves.cost,
    "drift": curves.drift,
    "work_precision": curves.work_precision,
    "annular": curves.annular,
    "fraunhofer": curves.fraunhofer,
    "geometry": fields.geometry,
    **{
        f"python_{name}": partial(fields.script, name)
        for name in ("ring", "phi4_map", "airy", "linewidth", "pumped_breather", "switching")
    },
}


def shrink(source: Path, target: Path) -> None:
    """Two thirds of the size, in 256 colours."""
    with Image.open(source) as image:
        size = (image.width * 2 // 3, image.height * 2 // 3)
        small = image.convert("RGB").resize(size, Image.Resampling.LANCZOS)
    small.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(target, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of the built examples")
    parser.add_argument("output", type=Path, help="a folder for the figures")
    parser.add_argument("names", nargs="*", help=f"some of {', '.join(FIGURES)}; all by default")
    parser.add_argument("--gallery", type=Path, help="a folder for small copies")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(FIGURES):
        parser.error(f"there is no figure {min(unknown)}; there are {', '.join(FIGURES)}")

    matplotlib.rcParams.update({"font.size": 9.5, "axes.titlesize": 10.5, "legend.fontsize": 9})
    runner = Runner(arguments.programs.resolve(), arguments.output / "runs")
    runner.scratch.mkdir(parents=True, exist_ok=True)
    for name in arguments.names or FIGURES:
        file = arguments.output / f"{name}.png"
        print(f"  DRAW    {file}", flush=True)
        FIGURES[name](runner).savefig(file, dpi=150)
        if arguments.gallery:
            shrink(file, arguments.gallery / file.name)


if __name__ == "__main__":
    main()
