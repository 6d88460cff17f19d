"""The Hasse diagram of a small order, with the moved mass as arrows or a set shaded."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from nawrotzki import layout
from nawrotzki.pictures import BLUE, GREY, ORANGE
from nawrotzki.problem import Problem
from nawrotzki.text import exact, label, rounded, shortened
from nawrotzki_contracts import Mass, Pair, Points

_ASPECT = 0.55  # the height of a level, as a share of the distance between neighbours


def _number(problem: Problem, mass: Mass) -> str:
    text = exact(problem.value(mass))
    return text if len(text) <= 7 else rounded(problem.value(mass), 3)


def diagram(axes: Axes, problem: Problem, entries: dict[Pair, Mass], upset: Points) -> None:
    at = layout.positions(problem.core)
    boxes = {}
    for n, (x, y) in at.items():
        name = "\n".join(textwrap.wrap(shortened(label(problem.order.points[n]), 44), 22))
        masses = f"μ {_number(problem, problem.mu[n])}   ν {_number(problem, problem.nu[n])}"
        face, edge = ("#fbdcc4", ORANGE) if n in upset else ("white", "#444444")
        box = {"boxstyle": "round,pad=0.35", "facecolor": face, "edgecolor": edge}
        text = axes.text(x, y, f"{name}\n{masses}", ha="center", va="center", size=9, bbox=box)
        text.set_zorder(3)
        boxes[n] = text.get_bbox_patch()
    for n, m in layout.covers(problem.core):
        bend = f"arc3,rad={-0.3 if at[m][1] - at[n][1] > 1 else 0}"
        axes.add_patch(FancyArrowPatch(at[n], at[m], arrowstyle="-", connectionstyle=bend, ec=GREY))
    moved = {(n, m): mass for (n, m), mass in entries.items() if n != m}
    taken = list(at.values())
    for (n, m), mass in sorted(moved.items(), key=lambda item: -item[1]):
        bend_by, spot = _route(at[n], at[m], list(at.values()), taken)
        taken.append(spot)
        axes.add_patch(
            FancyArrowPatch(
                at[n],
                at[m],
                arrowstyle="-|>",
                connectionstyle=f"arc3,rad={bend_by}",
                mutation_scale=14,
                patchA=boxes[n],
                patchB=boxes[m],
                color=BLUE,
                linewidth=0.8 + 3 * float(mass / max(moved.values())),
                zorder=4,
                alpha=0.75,
            )
        )
        halo = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": BLUE, "lw": 0.5}
        amount = _number(problem, mass)
        axes.text(*spot, amount, color=BLUE, size=8, ha="center", va="center", bbox=halo, zorder=5)
    reach = max(1.2, max(x for x, _ in at.values()) + 0.6)
    axes.set(xlim=(-reach, reach), ylim=(-0.4, max(y for _, y in at.values()) + 0.4))
    axes.set_aspect(_ASPECT)
    axes.set_axis_off()


def _route(
    start: layout.Position,
    end: layout.Position,
    boxes: list[layout.Position],
    taken: list[layout.Position],
) -> tuple[float, layout.Position]:
    """The bend that keeps an arrow clearest of other boxes, and a free spot on it for its label."""
    a, b = (complex(x, y * _ASPECT) for x, y in (start, end))

    def along(bend: float, t: float) -> layout.Position:
        control = (a + b) / 2 - 1j * bend * (b - a)
        point = (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b
        return point.real, point.imag / _ASPECT

    def room(spot: layout.Position, others: list[layout.Position]) -> float:
        gaps = [max(abs(spot[0] - x) / 0.38, abs(spot[1] - y) / 0.24) for x, y in others]
        return min([2.0, *gaps])

    others = [box for box in boxes if box not in (start, end)]
    bend = max(
        (0.12, -0.12, 0.25, -0.25, 0.4, -0.4, 0.6, -0.6, 0.8, -0.8),
        key=lambda r: sum(min(1.1, room(along(r, t / 40), others)) for t in range(41)) - abs(r),
    )
    spots = [along(bend, t / 20) for t in (10, 9, 11, 8, 12, 7, 13, 6, 14, 5, 15, 4, 16)]
    return bend, max(spots, key=lambda spot: room(spot, taken))
