"""The picture of a verdict: a Hasse diagram for a small order, a heat map for a large one."""

from matplotlib.figure import Figure

from nawrotzki.model import layout
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Verdict, numbered
from nawrotzki.pictures.arrangement import arrange_points
from nawrotzki.pictures.hasse import diagram
from nawrotzki.pictures.heat_maps import balance_map, coupling_map
from nawrotzki.support.text import compact, counted

# A Hasse diagram is drawn up to these sizes.
_MOST_POINTS = 30
_MOST_PER_LEVEL = 8
_MOST_LEVELS = 12


def draw(problem: Problem, verdict: Verdict) -> Figure:
    entries = {} if verdict.coupling is None else numbered(verdict.coupling)
    upset = frozenset(problem.labels.number(point, "upset") for point in verdict.upset or ())
    levels = layout.levels(problem.core)
    width, height = max(map(len, levels)), len(levels)
    is_small = (
        len(problem.order) <= _MOST_POINTS and width <= _MOST_PER_LEVEL and height <= _MOST_LEVELS
    )
    inches = (3.1 * max(2.4, width + 0.2), 1.75 * height) if is_small else (8, 6.5)
    figure = Figure(figsize=inches)
    axes = figure.add_subplot()
    if is_small:
        diagram(axes, problem, entries, upset)
        legend = "Shaded: the upward closed set." if upset else "Arrows: the mass that moves up."
    elif upset:
        arrangement = arrange_points(problem)
        balance_map(axes, problem, arrangement, upset)
        if arrangement.columns:
            legend = "Each cell is a point, at its place in the grid."
        else:
            legend = "Each cell is a point, in the order listed, row by row."
    else:
        coupling_map(axes, problem, entries)
        legend = "The mass that goes from each point to each point."
    axes.set_title(f"{_headline(verdict)}\n{legend}", fontsize=11)
    return figure


def _headline(verdict: Verdict) -> str:
    witness = verdict.witness
    if witness is None:
        return "ν dominates μ"
    return (
        f"Not dominated: on {counted(len(witness.upset), 'point')}, "
        f"μ = {compact(witness.mu_mass, 14)} and ν = {compact(witness.nu_mass, 14)}, "
        f"a gap of {compact(witness.gap, 14)}"
    )
