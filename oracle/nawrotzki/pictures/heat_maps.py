"""Heat maps, for orders with too many points for a Hasse diagram."""

from math import ceil

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter

from nawrotzki.model.problem import Problem
from nawrotzki.pictures.arrangement import Arrangement
from nawrotzki.support.text import label, rounded, shortened
from nawrotzki_contracts import Mass, Pair, Points, magnitude

_MOST_CELLS_PER_SIDE = 200
_SMALLEST_VISIBLE_MASS = 1e-12
_MOST_SEPARATED_BLOCKS = 50
_LONGEST_TICK = 28  # characters


def coupling_map(axes: Axes, problem: Problem, entries: dict[Pair, Mass]) -> None:
    """Draw the matrix on a logarithmic scale. On a large order, a cell sums a block of entries."""
    size = len(problem.order)
    block = ceil(size / _MOST_CELLS_PER_SIDE)
    side = ceil(size / block)
    cells = np.zeros((side, side))
    for (n, m), mass in entries.items():
        cells[n // block, m // block] += max(float(mass / problem.unit), _SMALLEST_VISIBLE_MASS)
    far_edge = side * block - 0.5
    bottom_of_scale = min(cells[cells > 0].min(), cells.max() / 10)
    image = axes.imshow(
        np.ma.masked_equal(cells, 0),  # type: ignore[no-untyped-call, unused-ignore]
        origin="lower",
        extent=(-0.5, far_edge, -0.5, far_edge),
        cmap="viridis_r",
        norm=LogNorm(bottom_of_scale, cells.max()),
        interpolation="nearest",
    )
    bar = axes.figure.colorbar(image, format=FuncFormatter(lambda mass, _: f"{mass:g}"))
    bar.minorticks_off()
    bar.set_label("mass" if block == 1 else f"mass in each block of {block} × {block} points")
    ticks = range(0, size, ceil(size / 25))
    names = [shortened(label(problem.order.points[n]), _LONGEST_TICK) for n in ticks]
    axes.set_xticks(ticks, names, rotation=90, size=8)
    axes.set_yticks(ticks, names, size=8)
    axes.set(xlabel="to", ylabel="from")


def balance_map(axes: Axes, problem: Problem, arrangement: Arrangement, upset: Points) -> None:
    """Draw μ − ν at each point, with the witness hatched."""
    differences = [mu - nu for mu, nu in zip(problem.mu, problem.nu, strict=True)]
    largest = max(map(magnitude, differences))
    cells = np.full((len(arrangement.rows), arrangement.width), np.nan)
    for place, difference in zip(arrangement.places, differences, strict=True):
        cells[place] = float(difference / largest)
    colours = colormaps["RdBu_r"].with_extremes(bad="silver")
    image = axes.imshow(cells, cmap=colours, vmin=-1, vmax=1, aspect="auto")
    bar = axes.figure.colorbar(image)
    bar.set_label(f"μ − ν, in units of {rounded(problem.value(largest), 3)}")
    _hatch(axes, arrangement, upset)
    _separate_blocks(axes, arrangement)
    _add_ticks_and_legend(axes, arrangement)


def _hatch(axes: Axes, arrangement: Arrangement, upset: Points) -> None:
    """Hatch and outline the cells of a set."""
    inside = np.zeros((len(arrangement.rows), arrangement.width))
    for n in upset:
        inside[arrangement.places[n]] = 1
    # A contour cuts corners. So each cell is split into many, and the outline follows its edges.
    down, across = (max(1, 400 // length) for length in inside.shape)
    mask = np.pad(np.kron(inside, np.ones((down, across))), 1)
    x = (np.arange(mask.shape[1]) - 0.5) / across - 0.5
    y = (np.arange(mask.shape[0]) - 0.5) / down - 0.5
    axes.contourf(x, y, mask, levels=[0.5, 2], colors="none", hatches=["//"])
    axes.contour(x, y, mask, levels=[0.5], colors="black", linewidths=1.2)


def _separate_blocks(axes: Axes, arrangement: Arrangement) -> None:
    block, rows = arrangement.rows_per_block, len(arrangement.rows)
    if block > 0 and rows <= _MOST_SEPARATED_BLOCKS * block:
        for row in range(block, rows, block):
            axes.axhline(row - 0.5, color="white", linewidth=4, zorder=0.5)


def _add_ticks_and_legend(axes: Axes, arrangement: Arrangement) -> None:
    row_ticks, row_names = _ticks(arrangement.rows, most=20)
    column_ticks, column_names = _ticks(arrangement.columns, most=30)
    longest_name = max(map(len, column_names), default=0)
    axes.set_yticks(row_ticks, row_names, size=8)
    axes.set_xticks(column_ticks, column_names, size=8, rotation=90 if longest_name > 2 else 0)
    if not arrangement.columns:
        axes.set_ylabel("first point of the row")
    keys = [Patch(facecolor="white", edgecolor="black", hatch="//", label="the upward closed set")]
    if len(arrangement.places) < len(arrangement.rows) * arrangement.width:
        keys.append(Patch(facecolor="silver", label="no point"))
    below_names = (0.5, -0.02 - 0.0145 * longest_name)
    axes.legend(
        handles=keys, loc="upper center", bbox_to_anchor=below_names, frameon=False, ncols=2
    )


def _ticks(names: list[str], most: int) -> tuple[range, list[str]]:
    """Choose at most so many evenly spaced names, and return their positions with them."""
    positions = range(0, len(names), max(1, ceil(len(names) / most)))
    return positions, [shortened(names[i], _LONGEST_TICK) for i in positions]
