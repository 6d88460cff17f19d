"""Heat maps, for orders with too many points to draw."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter

from nawrotzki.model.problem import Problem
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


def balance_map(axes: Axes, problem: Problem, upset: Points) -> None:
    """μ − ν at each point, with the violating set hatched."""
    size = len(problem.order)
    columns = ceil(size**0.5)
    balance, inside = np.full(ceil(size / columns) * columns, np.nan), np.zeros(size)
    largest = max(max(a - b, b - a) for a, b in zip(problem.mu, problem.nu, strict=True))
    balance[:size] = [float((a - b) / largest) for a, b in zip(problem.mu, problem.nu, strict=True)]
    inside[list(upset)] = 1
    image = axes.imshow(balance.reshape(-1, columns), cmap="RdBu_r", vmin=-1, vmax=1)
    bar = axes.figure.colorbar(image)
    bar.set_label(f"μ − ν, in units of {rounded(problem.value(largest), 3)}")
    # Each cell is split, so that the outline follows its edges.
    split = max(1, 400 // columns)
    cells = np.pad(inside, (0, len(balance) - size)).reshape(-1, columns)
    mask = np.pad(np.kron(cells, np.ones((split, split))), 1)
    x, y = ((np.arange(length) - 0.5) / split - 0.5 for length in mask.shape[::-1])
    axes.contourf(x, y, mask, levels=[0.5, 2], colors="none", hatches=["//"])
    axes.contour(x, y, mask, levels=[0.5], colors="black", linewidths=1.2)
    key = Patch(facecolor="white", edgecolor="black", hatch="//", label="the upward closed set")
    axes.legend(handles=[key], loc="upper center", bbox_to_anchor=(0.5, -0.01), frameon=False)
    rows = range(0, len(cells), ceil(len(cells) / 20))
    names = [shortened(label(problem.order.points[row * columns]), 28) for row in rows]
    axes.set_yticks(rows, names, size=8)
    axes.set(xticks=[], ylabel="first point of the row")
