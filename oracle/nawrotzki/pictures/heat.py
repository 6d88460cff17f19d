"""Heat maps, for orders with too many points to draw."""

from math import ceil

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter

from nawrotzki.model.problem import Problem
from nawrotzki.pictures.cells import Cells
from nawrotzki.support.text import label, rounded, shortened
from nawrotzki_contracts import Mass, Pair, Points

_CELLS = 200  # along each side


def coupling_map(axes: Axes, problem: Problem, entries: dict[Pair, Mass]) -> None:
    size = len(problem.order)
    block = ceil(size / _CELLS)
    grid = np.zeros((ceil(size / block),) * 2)
    for (n, m), mass in entries.items():
        grid[n // block, m // block] += max(float(mass / problem.unit), 1e-12)
    extent = (-0.5, len(grid) * block - 0.5, -0.5, len(grid) * block - 0.5)
    scale = LogNorm(min(grid[grid > 0].min(), grid.max() / 10), grid.max())
    image = axes.imshow(
        np.ma.masked_equal(grid, 0),  # type: ignore[no-untyped-call, unused-ignore]
        origin="lower",
        extent=extent,
        cmap="viridis_r",
        norm=scale,
        interpolation="nearest",
    )
    bar = axes.figure.colorbar(image, format=FuncFormatter(lambda x, _: f"{x:g}"))
    bar.minorticks_off()
    bar.set_label("mass" if block == 1 else f"mass in each block of {block} × {block} points")
    ticks = range(0, size, ceil(size / 25))
    names = [shortened(label(problem.order.points[n]), 28) for n in ticks]
    axes.set_xticks(ticks, names, rotation=90, size=8)
    axes.set_yticks(ticks, names, size=8)
    axes.set(xlabel="to", ylabel="from")


def balance_map(axes: Axes, problem: Problem, cells: Cells, upset: Points) -> None:
    """μ − ν at each point, with the violating set hatched."""
    shape = (len(cells.rows), cells.width)
    balance, inside = np.full(shape, np.nan), np.zeros(shape)
    largest = max(max(a - b, b - a) for a, b in zip(problem.mu, problem.nu, strict=True))
    for n, place in enumerate(cells.places):
        balance[place] = float((problem.mu[n] - problem.nu[n]) / largest)
        inside[place] = n in upset
    colours = colormaps["RdBu_r"].with_extremes(bad="silver")
    image = axes.imshow(balance, cmap=colours, vmin=-1, vmax=1, aspect="auto")
    bar = axes.figure.colorbar(image)
    bar.set_label(f"μ − ν, in units of {rounded(problem.value(largest), 3)}")
    # Each cell is split, so that the outline follows its edges.
    down, across = (max(1, 400 // length) for length in shape)
    mask = np.pad(np.kron(inside, np.ones((down, across))), 1)
    x = (np.arange(mask.shape[1]) - 0.5) / across - 0.5
    y = (np.arange(mask.shape[0]) - 0.5) / down - 0.5
    axes.contourf(x, y, mask, levels=[0.5, 2], colors="none", hatches=["//"])
    axes.contour(x, y, mask, levels=[0.5], colors="black", linewidths=1.2)
    if cells.block and len(cells.rows) <= 50 * cells.block:
        for row in range(cells.block, len(cells.rows), cells.block):
            axes.axhline(row - 0.5, color="white", linewidth=4, zorder=0.5)
    keys = [Patch(facecolor="white", edgecolor="black", hatch="//", label="the upward closed set")]
    if np.isnan(balance).any():
        keys.append(Patch(facecolor="silver", label="no point"))
    axes.set_yticks(*_ticks(cells.rows, 20), size=8)
    longest = max((len(name) for name in _ticks(cells.columns, 30)[1]), default=0)
    axes.set_xticks(*_ticks(cells.columns, 30), size=8, rotation=90 if longest > 2 else 0)
    below = (0.5, -0.02 - 0.0145 * longest)  # clear of the columns' names
    axes.legend(handles=keys, loc="upper center", bbox_to_anchor=below, frameon=False, ncols=2)
    if not cells.columns:
        axes.set_ylabel("first point of the row")


def _ticks(names: list[str], most: int) -> tuple[range, list[str]]:
    places = range(0, len(names), ceil(len(names) / most) or 1)
    return places, [shortened(names[i], 28) for i in places]
