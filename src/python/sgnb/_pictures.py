"""Pictures and films, by Matplotlib."""

import importlib
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import ArgumentError
from ._values import Array, integer, one_of

if TYPE_CHECKING:
    from ._result import Result

Shown = str | Callable[[Array, Array], ArrayLike]
NAMED: dict[str, Callable[[Array, Array], ArrayLike]] = {
    "u": lambda u, _: u,
    "v": lambda _, v: v,
    "sin(u/2)": lambda u, _: np.sin(u / 2),
}
FIELDS = "u_x", "u_y"


def extra(module: str, name: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.split(".")[0]
        raise ImportError(
            f"this needs {package}: pip install {package}, or sgnb with its extra [{name}]"
        ) from error


def _pyplot() -> Any:
    return extra("matplotlib.pyplot", "plot")


def _usual_view(run: "Result", style: dict[str, Any]) -> str:
    """Once the phase has run for some turns, that is all that u would show."""
    if not len(run.t) or {"vmin", "vmax", "norm"} & set(style):
        return "u"
    inside = run.grid.volumes > 0
    first, last = run.u[0][inside], run.u[-1][inside]
    if abs(np.mean(last - first)) < 4 * np.pi or np.ptp(last) < 1:
        return "u"
    return max(FIELDS[: run.grid.ndim], key=lambda name: np.abs(_slope(run, run.u[-1], name)).sum())


def _slope(run: "Result", u: Array, name: str) -> Array:
    """A result of release 1.1 has no model, so the winding is read from u."""
    grid, turns = run.grid, []
    for k, axis in enumerate("xy"[: grid.ndim]):
        rise = np.median(u.take(-1, -1 - k) - u.take(0, -1 - k))
        turns.append(round(float(rise) / (2 * np.pi)) * (axis in grid.periodic))
    model = run._origin.model(grid) if run._origin else None
    return grid.gradient(u, name[-1], turns if model is None else model.winding)


def _values(run: "Result", show: Shown, frames: Any = ...) -> tuple[Any, str]:
    """What is shown, blank outside a shape, and its label."""
    if callable(show):
        values = np.asarray(show(run.u[frames], run.v[frames]))
        label = getattr(show, "__name__", "").replace("<lambda>", "")
    elif (
        label := one_of("show, unless it is a function of u and v,", show, [*NAMED, *FIELDS])
    ) in NAMED:
        values = np.asarray(NAMED[label](run.u[frames], run.v[frames]))
    else:
        values = np.array([_slope(run, u, label) for u in run.u[frames]])
    return np.where(run.grid.volumes > 0, values, np.nan), label


def _line_style(defaults: dict[str, Any], style: dict[str, Any]) -> dict[str, Any]:
    """Matplotlib refuses lw beside linewidth."""
    line = extra("matplotlib.lines", "plot").Line2D
    return {**defaults, **extra("matplotlib.cbook", "plot").normalize_kwargs(style, line)}


def _edges(points: Array) -> tuple[float, float]:
    half = (points[-1] - points[0]) / (len(points) - 1) / 2 if len(points) > 1 else 0.5
    return points[0] - half, points[-1] + half


def _image(
    axes: Any, values: Any, across: Array, up: Array, limits: Any, style: dict[str, Any]
) -> Any:
    """Its scale of colours spans all the `limits`, as far as the style leaves that open."""
    place = {"origin": "lower", "extent": (*_edges(across), *_edges(up))}
    given = [style.get(end, getattr(style.get("norm"), end, None)) for end in ("vmin", "vmax")]
    image = axes.imshow(values, **{**place, **style})
    if None in given:
        with image.norm.callbacks.blocked():
            image.norm.vmin, image.norm.vmax = given
            image.norm.autoscale_None(limits[np.isfinite(limits)])
    return image


def _evenly(values: Any, x: Array, t: Array) -> tuple[Any, Array, Array]:
    """An image's rows are evenly spaced, so each takes the frame that is nearest in time."""
    gaps = np.diff(t)
    if len(t) < 3 or np.ptp(gaps) < 0.01 * gaps.min():
        return values, x, t
    rows = np.linspace(t[0], t[-1], max(4 * len(t), 1000))
    return values[np.searchsorted(t[:-1] + gaps / 2, rows)], x, rows


def _panel(run: "Result") -> tuple[float, dict[str, Any]]:
    """A plane's height over its width, and its style. A thin strip is stretched."""
    (x0, x1), (y0, y1) = run.grid.bounds
    ratio = (y1 - y0) / (x1 - x0)
    return min(max(ratio, 0.25), 2), {"aspect": "equal" if 0.1 <= ratio <= 4 else "auto"}


def plot(run: "Result", show: Shown | None, frames: int, style: dict[str, Any]) -> tuple[Any, Any]:
    grid, show = run.grid, show or _usual_view(run, style)
    if grid.y is None:
        values, label = _values(run, show)
        figure, axes = _pyplot().subplots(layout="constrained")
        figure.colorbar(
            _image(axes, *_evenly(values, grid.x, run.t), values, {"aspect": "auto", **style}),
            label=label,
        )
        axes.set(xlabel="x", ylabel="t")
        return figure, axes
    count = min(integer("frames", frames, 1), len(run.t))
    chosen = np.linspace(len(run.t) - 1, 0, count).round().astype(int)[::-1]
    values, label = _values(run, show, chosen)
    ratio, aspect = _panel(run)
    columns = 2 if count == 4 or (ratio < 0.5 and count > 1) else min(count, 3)
    rows, width = math.ceil(count / columns), 4 if ratio < 0.5 else 2.7
    size = (width * columns + 1.2, (width * ratio + 0.3) * rows + 0.4)
    figure, panels = _pyplot().subplots(
        rows, columns, sharex=True, sharey=True, squeeze=False, figsize=size, layout="constrained"
    )
    for spare in panels.flat[count:]:
        spare.remove()
    for k, axes in enumerate(panels.flat[:count]):
        image = _image(axes, values[k], grid.x, grid.y, values, {**aspect, **style})
        axes.set(
            title=f"t = {run.t[chosen[k]]:.4g}",
            xlabel="x" if k + columns >= count else "",
            ylabel="" if k % columns else "y",
        )
        axes.tick_params(labelbottom=k + columns >= count)
    figure.colorbar(image, ax=list(panels.flat[:count]), label=label, shrink=0.8)
    return figure, panels.flat[:count]


def animate(run: "Result", path: str, show: Shown | None, fps: float, style: dict[str, Any]) -> Any:
    animation = extra("matplotlib.animation", "plot")
    writer = "pillow" if path.lower().endswith(".gif") else "ffmpeg"
    if not animation.writers.is_available(writer):
        raise ArgumentError(f"saving {path} needs the program {writer}; install it, or save a .gif")
    values, label = _values(run, show or _usual_view(run, style))
    figure, axes = _pyplot().subplots(layout="constrained")
    if run.grid.y is None:
        axes.update_datalim(
            [(run.grid.x[0], np.nanmin(values)), (run.grid.x[-1], np.nanmax(values))]
        )
        draw = axes.plot(run.grid.x, values[0], **style)[0].set_ydata
    else:
        image = _image(axes, values[0], run.grid.x, run.grid.y, values, {**_panel(run)[1], **style})
        figure.colorbar(image, label=label)
        draw = image.set_data
    axes.set(xlabel="x", ylabel=label if run.grid.y is None else "y", title="t")
    figure.canvas.draw()
    figure.set_layout_engine("none")  # or else it is worked out again for each frame

    def update(k: int) -> None:
        draw(values[k])
        axes.set_title(f"t = {run.t[k]:.4g}")

    film = animation.FuncAnimation(figure, update, len(run.t), interval=1000 / fps)
    try:
        film.save(path, writer=writer, fps=fps)
    finally:
        _pyplot().close(figure)
    return film


def curve(
    across: Array, up: Array, labels: tuple[str, str], axes: Any, style: dict[str, Any]
) -> tuple[Any, Any]:
    if axes is None:
        axes = _pyplot().subplots(layout="constrained")[1]
    axes.plot(across, up, **_line_style({"marker": ".", "linewidth": 0.8}, style))
    axes.set(xlabel=labels[0], ylabel=labels[1])
    return axes.figure, axes


def lines(
    across: Array,
    up: Array,
    labels: tuple[str, str],
    axes: Any,
    style: dict[str, Any],
    names: Sequence[str] = (),
) -> tuple[Any, Any]:
    """One for each column of `up`. A few of them get a legend with their names."""
    if axes is None:
        axes = _pyplot().subplots(layout="constrained")[1]
    drawn = axes.plot(across, up, **style)
    if 0 < len(names) <= 10 and "label" not in style:
        for line, name in zip(drawn, names, strict=True):
            line.set_label(name)
        axes.legend(loc="upper right")
    axes.set(xlabel=labels[0], ylabel=labels[1])
    return axes.figure, axes
