"""The Hasse diagram of a small order, with the moved mass as arrows or a set shaded."""

import textwrap
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from nawrotzki.model import layout
from nawrotzki.model.problem import Problem
from nawrotzki.pictures import BLUE, GREY, ORANGE
from nawrotzki.support.text import exact, label, rounded, shortened
from nawrotzki_contracts import Mass, Pair, Points

_COLOURS = (BLUE, ORANGE, "#1b7837", "#8e2f9e", "#7a5c00", "#b0174b")  # one for each origin
_BENDS = (0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
_ASPECT = 0.55  # the height of a level, as a share of the distance between neighbours


def _number(problem: Problem, mass: Mass) -> str:
    value = problem.value(mass)
    return exact(value) if problem.unit <= 1000 else rounded(value, 3)


def diagram(axes: Axes, problem: Problem, entries: dict[Pair, Mass], upset: Points) -> None:
    at = layout.positions(problem.core)
    boxes = {}
    for n, (x, y) in at.items():
        name = "\n".join(textwrap.wrap(shortened(label(problem.order.points[n]), 44), 22))
        masses = f"μ = {_number(problem, problem.mu[n])}, ν = {_number(problem, problem.nu[n])}"
        face, edge = ("#fbdcc4", ORANGE) if n in upset else ("white", "#444444")
        box = {"boxstyle": "round,pad=0.35", "facecolor": face, "edgecolor": edge}
        text = axes.text(x, y, f"{name}\n{masses}", ha="center", va="center", size=9, bbox=box)
        text.set_zorder(3)
        boxes[n] = text.get_bbox_patch()
    for n, m in layout.covers(problem.core):
        bend = f"arc3,rad={-0.3 if at[m][1] - at[n][1] > 1 else 0}"
        axes.add_patch(FancyArrowPatch(at[n], at[m], arrowstyle="-", connectionstyle=bend, ec=GREY))
    moved = {(n, m): mass for (n, m), mass in entries.items() if n != m}
    taken, drawn = list(at.values()), list[layout.Position]()
    colours = dict(zip(sorted({n for n, _ in moved}), cycle(_COLOURS)))
    for (n, m), mass in sorted(moved.items(), key=lambda item: -item[1]):
        bend_by, spot = _route(at[n], at[m], list(at.values()), taken, drawn)
        colour = colours[n]
        axes.add_patch(
            FancyArrowPatch(
                at[n],
                at[m],
                arrowstyle="-|>",
                connectionstyle=f"arc3,rad={bend_by}",
                mutation_scale=14,
                patchA=boxes[n],
                patchB=boxes[m],
                color=colour,
                linewidth=0.8 + 3 * float(mass / max(moved.values())),
                zorder=4,
                alpha=0.75,
                clip_on=False,
            )
        )
        halo = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": colour, "lw": 0.5}
        amount = _number(problem, mass)
        axes.text(
            *spot, amount, color=colour, size=8, ha="center", va="center", bbox=halo, zorder=5
        )
    reach = max(1.2, max(x for x, _ in at.values()) + 0.6)
    axes.set(xlim=(-reach, reach), ylim=(-0.4, max(y for _, y in at.values()) + 0.4))
    axes.set_aspect(_ASPECT)
    axes.set_axis_off()


def _route(
    start: layout.Position,
    end: layout.Position,
    boxes: list[layout.Position],
    taken: list[layout.Position],
    drawn: list[layout.Position],
) -> tuple[float, layout.Position]:
    """The bend that keeps an arrow clearest, and a free spot on it for its label.

    The spot joins `taken`, and the arrow's course joins `drawn`.
    """
    a, b = (complex(x, y * _ASPECT) for x, y in (start, end))

    def along(bend: float, t: float) -> layout.Position:
        control = (a + b) / 2 - 1j * bend * (b - a)
        point = (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b
        return point.real, point.imag / _ASPECT

    def room(spot: layout.Position, others: list[layout.Position]) -> float:
        gaps = [max(abs(spot[0] - x) / 0.38, abs(spot[1] - y) / 0.24) for x, y in others]
        return min([2.0, *gaps])

    others = [box for box in boxes if box not in (start, end)]

    def clearness(bend: float) -> float:
        course = [along(bend, t / 30) for t in range(31)]
        clear = sum(min(1.1, room(spot, others)) for spot in course)
        apart = sum(min(0.25, room(spot, drawn)) for spot in course[4:-4])
        return 10 * clear + apart - abs(bend)

    bend = max((sign * size for size in _BENDS for sign in (1, -1)), key=clearness)
    spots = [along(bend, t / 20) for t in (10, 9, 11, 8, 12, 7, 13, 6, 14, 5, 15, 4, 16)]
    spot = max(spots, key=lambda x: min(1.1, room(x, taken)) + min(0.4, room(x, drawn)))
    taken.append(spot)
    drawn += [along(bend, t / 30) for t in range(31)]
    return bend, spot
