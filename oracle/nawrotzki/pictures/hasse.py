"""The Hasse diagram of a small order, with the moved mass as arrows or a set shaded."""

import textwrap
from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Patch

from nawrotzki.model import layout
from nawrotzki.model.layout import Position
from nawrotzki.model.problem import Problem
from nawrotzki.pictures import BLUE, GREY, ORANGE
from nawrotzki.support.text import exact, label, rounded, shortened
from nawrotzki_contracts import Mass, Pair, Points

_COLOURS = (BLUE, ORANGE, "#1b7837", "#8e2f9e", "#7a5c00", "#b0174b")  # one for each origin
_ASPECT = 0.55  # the height of a level, as a share of the distance between neighbours
_BOX_WIDTH = 0.38  # from the centre of a point's box to its side
_BOX_HEIGHT = 0.24  # from the centre of a point's box to its top

# An arrow bends by one of these, to either side.
_BENDS = (0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
# An arrow's label stands at one of these twentieths of its way, preferably near the middle.
_LABEL_TWENTIETHS = (10, 9, 11, 8, 12, 7, 13, 6, 14, 5, 15, 4, 16)


def diagram(axes: Axes, problem: Problem, entries: dict[Pair, Mass], upset: Points) -> None:
    """Draw the order, with an arrow for each entry off the diagonal and with `upset` shaded."""
    positions = layout.positions(problem.core)
    boxes = {n: _draw_point(axes, problem, n, positions[n], n in upset) for n in positions}
    for n, m in layout.covers(problem.core):
        _draw_edge(axes, positions[n], positions[m])
    moves = {(n, m): mass for (n, m), mass in entries.items() if n != m}
    _draw_moves(axes, problem, moves, positions, boxes)
    half_width = max(1.2, max(x for x, _ in positions.values()) + 0.6)
    top = max(y for _, y in positions.values()) + 0.4
    axes.set(xlim=(-half_width, half_width), ylim=(-0.4, top))
    axes.set_aspect(_ASPECT)
    axes.set_axis_off()


def _mass_text(problem: Problem, mass: Mass) -> str:
    value = problem.value(mass)
    return exact(value) if problem.unit <= 1000 else rounded(value, 3)


def _draw_point(
    axes: Axes, problem: Problem, n: int, position: Position, shaded: bool
) -> Patch | None:
    """Draw a box with the point's label and its two masses, and return the box."""
    name = textwrap.fill(shortened(label(problem.order.points[n]), 44), 22)
    masses = f"μ = {_mass_text(problem, problem.mu[n])}, ν = {_mass_text(problem, problem.nu[n])}"
    face, edge = ("#fbdcc4", ORANGE) if shaded else ("white", "#444444")
    box = {"boxstyle": "round,pad=0.35", "facecolor": face, "edgecolor": edge}
    text = axes.text(
        *position, f"{name}\n{masses}", ha="center", va="center", size=9, bbox=box, zorder=3
    )
    return text.get_bbox_patch()


def _draw_edge(axes: Axes, lower: Position, upper: Position) -> None:
    skips_a_level = upper[1] - lower[1] > 1
    bend = -0.3 if skips_a_level else 0
    axes.add_patch(
        FancyArrowPatch(lower, upper, arrowstyle="-", connectionstyle=f"arc3,rad={bend}", ec=GREY)
    )


def _draw_moves(
    axes: Axes,
    problem: Problem,
    moves: dict[Pair, Mass],
    positions: dict[int, Position],
    boxes: dict[int, Patch | None],
) -> None:
    """Draw a labelled arrow for each move. The largest come first, and get the clearest ways."""
    colours = dict(zip(sorted({n for n, _ in moves}), cycle(_COLOURS)))
    router = _ArrowRouter(list(positions.values()))
    for (n, m), mass in sorted(moves.items(), key=lambda item: -item[1]):
        bend, label_position = router.route(positions[n], positions[m])
        arrow = FancyArrowPatch(
            positions[n],
            positions[m],
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=14,
            patchA=boxes[n],
            patchB=boxes[m],
            color=colours[n],
            linewidth=0.8 + 3 * float(mass / max(moves.values())),
            zorder=4,
            alpha=0.75,
            clip_on=False,
        )
        axes.add_patch(arrow)
        box = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": colours[n]}
        axes.text(
            *label_position,
            _mass_text(problem, mass),
            color=colours[n],
            size=8,
            ha="center",
            va="center",
            bbox={**box, "linewidth": 0.5},
            zorder=5,
        )


class _ArrowRouter:
    """Chooses each arrow's bend and the place of its label, away from what is already drawn."""

    def __init__(self, boxes: list[Position]) -> None:
        self._boxes = boxes
        self._labels: list[Position] = []
        self._on_arrows: list[Position] = []

    def route(self, start: Position, end: Position) -> tuple[float, Position]:
        """Return the bend of a new arrow and the position of its label, and remember both."""
        bends = [side * size for size in _BENDS for side in (1, -1)]
        bend = max(bends, key=lambda bend: self._merit_of_bend(start, end, bend))
        spots = [_point_on_arc(start, end, bend, share / 20) for share in _LABEL_TWENTIETHS]
        spot = max(spots, key=self._merit_of_label_at)
        self._labels.append(spot)
        self._on_arrows += _course(start, end, bend)
        return bend, spot

    def _merit_of_bend(self, start: Position, end: Position, bend: float) -> float:
        """Score a bend. Avoiding boxes counts most, then avoiding arrows, then bending little."""
        course = _course(start, end, bend)
        other_boxes = [box for box in self._boxes if box not in (start, end)]
        from_boxes = sum(_clearance(spot, other_boxes, enough=1.1) for spot in course)
        # Arrows must meet at their ends, so only the middle of the course counts.
        from_arrows = sum(_clearance(spot, self._on_arrows, enough=0.25) for spot in course[4:-4])
        return 10 * from_boxes + from_arrows - abs(bend)

    def _merit_of_label_at(self, spot: Position) -> float:
        from_text = _clearance(spot, self._boxes + self._labels, enough=1.1)
        return from_text + _clearance(spot, self._on_arrows, enough=0.4)


def _course(start: Position, end: Position, bend: float) -> list[Position]:
    return [_point_on_arc(start, end, bend, step / 30) for step in range(31)]


def _point_on_arc(start: Position, end: Position, bend: float, t: float) -> Position:
    """Return the point at the share t of matplotlib's "arc3", a quadratic Bézier curve."""
    # The curve is drawn on the screen, where heights are scaled. Multiplying by 1j turns by 90°.
    a = complex(start[0], start[1] * _ASPECT)
    b = complex(end[0], end[1] * _ASPECT)
    control = (a + b) / 2 - 1j * bend * (b - a)
    point = (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b
    return point.real, point.imag / _ASPECT


def _clearance(spot: Position, obstacles: Sequence[Position], enough: float) -> float:
    """Return the distance to the nearest obstacle, in sizes of a box, but no more than `enough`."""
    distances = [
        max(abs(spot[0] - x) / _BOX_WIDTH, abs(spot[1] - y) / _BOX_HEIGHT) for x, y in obstacles
    ]
    return min([enough, *distances])
