"""The picture of a verdict: a Hasse diagram for a small order, a heat map for a large one."""

from matplotlib.figure import Figure

from nawrotzki.model import layout
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Verdict, numbered
from nawrotzki.pictures.cells import cells_of
from nawrotzki.pictures.hasse import diagram
from nawrotzki.pictures.heat import balance_map, coupling_map
from nawrotzki.support.text import compact, counted


def draw(problem: Problem, verdict: Verdict) -> Figure:
    entries = {} if verdict.coupling is None else numbered(verdict.coupling)
    upset = frozenset(problem.labels.number(point, "upset") for point in verdict.upset or ())
    rows = layout.levels(problem.core)
    width = max(map(len, rows))
    small = len(problem.order) <= 30 and width <= 8 and len(rows) <= 12
    figure = Figure(figsize=(3.1 * max(2.4, width + 0.2), 1.75 * len(rows)) if small else (8, 6.5))
    axes = figure.add_subplot()
    if small:
        diagram(axes, problem, entries, upset)
        legend = "Shaded: the upward closed set." if upset else "Arrows: the mass that moves up."
    elif upset:
        cells = cells_of(problem)
        balance_map(axes, problem, cells, upset)
        where = "at its place in the grid" if cells.columns else "in the order listed, row by row"
        legend = f"Each cell is a point, {where}."
    else:
        coupling_map(axes, problem, entries)
        legend = "The mass that goes from each point to each point."
    if witness := verdict.witness:
        headline = (
            f"Not dominated: on {counted(len(upset), 'point')}, μ = {compact(witness.mu_mass, 14)} "
            f"and ν = {compact(witness.nu_mass, 14)}, a gap of {compact(witness.gap, 14)}"
        )
    else:
        headline = "ν dominates μ"
    axes.set_title(f"{headline}\n{legend}", fontsize=11)
    return figure
