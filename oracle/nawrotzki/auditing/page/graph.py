"""Draw which statement uses which, as an SVG in which every node is a link.

This is the usual layered drawing. A node stands one column to the right of all that it uses. An
edge that spans several columns gets a waypoint in each, so that it passes between the nodes.
Edges from one node share their waypoints.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from itertools import pairwise
from statistics import fmean

from nawrotzki.auditing.page.excerpts import as_html
from nawrotzki.support.text import shortened

_NODE_HEIGHT, _WAYPOINT_HEIGHT = 52, 2
_ROW_GAP, _COLUMN_GAP, _MARGIN = 14, 72, 6
_CHARACTER_WIDTH, _PADDING = 7.4, 12
_MOST_CHARACTERS = 34
_SWEEPS = 8


@dataclass(frozen=True)
class GraphNode:
    """`anchor` is the id of the section that it links to, and `style` is its CSS class."""

    anchor: str
    title: str
    status: str
    style: str
    scope: str = ""


@dataclass(eq=False)
class _Slot:
    """The place of a node in its column, or of an edge's waypoint if there is no node."""

    column: int
    node: GraphNode | None = None
    y: float = 0  # of its middle
    neighbours: list["_Slot"] = field(default_factory=list)

    @property
    def height(self) -> int:
        return _NODE_HEIGHT if self.node else _WAYPOINT_HEIGHT


_Waypoints = dict[tuple[_Slot, int], _Slot]  # by the start of the edges, and the column


def graph(uses: Mapping[GraphNode, Sequence[GraphNode]]) -> str:
    """The drawing of these nodes. An edge is left out if a longer path already implies it."""
    direct = _without_implied_edges(uses)
    slots = _slots_in_columns(direct)
    waypoints: _Waypoints = {}
    routes_into = {
        user: [_route(slots[used], slots[user], waypoints) for used in direct[user]]
        for user in direct
    }
    columns: list[list[_Slot]] = [[] for _ in range(max(x.column for x in slots.values()) + 1)]
    for slot in [*slots.values(), *waypoints.values()]:
        columns[slot.column].append(slot)
    height = _arrange(columns)
    spans, left = [], float(_MARGIN)
    for column in columns:
        spans.append((left, left + _width(column)))
        left += _width(column) + _COLUMN_GAP
    width = round(spans[-1][1] + _MARGIN)
    groups = []
    for node in uses:
        # A node is grouped with its edges, so that pointing at it or tabbing to it lights them up.
        edges = "".join(_edge(route, spans) for route in routes_into[node])
        groups.append(f"<g>{edges}{_box(node, slots[node].y, *spans[slots[node].column])}</g>")
    return (
        f'<svg role="group" aria-label="Which statement uses which" width="{width}" '
        f'height="{height}" viewBox="0 0 {width} {height}" style="min-width: {width * 3 // 4}px">'
        '<defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" '
        'markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/>'
        f"</marker></defs>{''.join(groups)}</svg>"
    )


def _without_implied_edges(
    uses: Mapping[GraphNode, Sequence[GraphNode]],
) -> dict[GraphNode, list[GraphNode]]:
    """The transitive reduction, with each node after all that it uses."""
    below: dict[GraphNode, set[GraphNode]] = {}
    direct = {}
    for node in TopologicalSorter(uses).static_order():
        implied = {x for used in uses[node] for x in below[used]}
        direct[node] = [used for used in uses[node] if used not in implied]
        below[node] = implied.union(uses[node])
    return direct


def _slots_in_columns(direct: Mapping[GraphNode, Sequence[GraphNode]]) -> dict[GraphNode, _Slot]:
    slots: dict[GraphNode, _Slot] = {}
    for node, used in direct.items():
        slots[node] = _Slot(max((slots[x].column + 1 for x in used), default=0), node)
    return slots


def _route(start: _Slot, end: _Slot, waypoints: _Waypoints) -> list[_Slot]:
    """The slots that an edge passes, one in each column. They become each other's neighbours."""
    between = range(start.column + 1, end.column)
    route = [start, *(waypoints.setdefault((start, x), _Slot(x)) for x in between), end]
    for left, right in pairwise(route):
        left.neighbours.append(right)
        right.neighbours.append(left)
    return route


def _arrange(columns: list[list[_Slot]]) -> int:
    """Move each slot near its neighbours, so that few edges cross. Return the drawing's height."""
    height = max(map(_height, columns)) + 2 * _MARGIN
    for column in columns:
        _spread(column, height)
    for _ in range(_SWEEPS):
        for column in [*columns, *reversed(columns)]:
            column.sort(key=lambda slot: fmean([x.y for x in slot.neighbours] or [height]))
            _spread(column, height)
    return height


def _height(column: list[_Slot]) -> int:
    return sum(slot.height + _ROW_GAP for slot in column) - _ROW_GAP


def _spread(column: list[_Slot], height: int) -> None:
    """Stack the slots in their order, and share the spare room out between them."""
    spare = (height - _height(column)) / (len(column) + 1)
    top = spare
    for slot in column:
        slot.y = top + slot.height / 2
        top += slot.height + _ROW_GAP + spare


def _width(column: list[_Slot]) -> float:
    texts = [text for x in column if x.node for text in (x.node.title, x.node.status, x.node.scope)]
    return min(max(map(len, texts)), _MOST_CHARACTERS) * _CHARACTER_WIDTH + _PADDING


def _edge(route: list[_Slot], spans: list[tuple[float, float]]) -> str:
    """A curve through each gap between two columns, and a level line through each waypoint."""
    path = f"M{spans[route[0].column][1]:.0f} {route[0].y:.0f}"
    for left, right in pairwise(route):
        start, end = spans[left.column][1], spans[right.column][0]
        middle = (start + end) / 2
        path += f"H{start:.0f}C{middle:.0f} {left.y:.0f} {middle:.0f} {right.y:.0f} "
        path += f"{end - 7:.0f} {right.y:.0f}H{end:.0f}"
    return f'<path class="edge" d="{path}" marker-end="url(#arrow)"/>'


def _box(node: GraphNode, y: float, left: float, right: float) -> str:
    middle = (left + right) / 2
    title = as_html(shortened(node.title, _MOST_CHARACTERS))
    baseline = y - 10 if node.scope else y - 3
    return (
        f'<a href="#{node.anchor}" class="{node.style}"><title>{as_html(node.title)}</title>'
        f'<rect x="{left:.0f}" y="{y - _NODE_HEIGHT / 2:.0f}" width="{right - left:.0f}" '
        f'height="{_NODE_HEIGHT}" rx="6"/>'
        f'<text x="{middle:.0f}" y="{baseline:.0f}" class="title">{title}</text>'
        f'<text x="{middle:.0f}" y="{baseline + 15:.0f}">{as_html(node.status)}</text>'
        f'<text x="{middle:.0f}" y="{baseline + 28:.0f}">{as_html(node.scope)}</text></a>'
    )
