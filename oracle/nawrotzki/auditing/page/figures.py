"""Draw a counterexample: the Hasse diagram of its order, with its masses beside the points."""

from nawrotzki.auditing import reports
from nawrotzki.auditing.page.excerpts import as_html
from nawrotzki.model import layout
from nawrotzki_contracts import Measure, Point
from nawrotzki_proofs.language.values import Map
from nawrotzki_proofs.methods.evidence import Counterexample

_SYMBOLS = {"mu": "μ", "nu": "ν"}
_MOST_LABELS = 3  # beside one point
_MARGIN, _RADIUS, _LEVEL_HEIGHT, _LINE_HEIGHT, _CHARACTER_WIDTH = 24, 13, 70, 15, 8


def figure(found: Counterexample) -> str:
    """The drawing, with the whole counterexample in words as its caption."""
    caption = f"<figcaption>{as_html(reports.in_words(found))}</figcaption>"
    if found.case.order.size == 0:
        return f"<figure>{caption}</figure>"
    return f"<figure>{_diagram(found)}{caption}</figure>"


def _diagram(found: Counterexample) -> str:
    order = found.case.order
    labels = {point: _labels(found, point) for point in order.points}
    longest = max((len(label) for each in labels.values() for label in each), default=0)
    spacing = 3 * _RADIUS + _CHARACTER_WIDTH * longest + 10
    places = layout.positions(order)
    leftmost = min(x for x, _ in places.values())
    top_level = max(level for _, level in places.values())
    centres = {
        point: (_MARGIN + spacing * (x - leftmost), _MARGIN + _LEVEL_HEIGHT * (top_level - level))
        for point, (x, level) in places.items()
    }
    shapes = []
    for lower, upper in layout.covers(order):
        (x1, y1), (x2, y2) = centres[lower], centres[upper]
        shapes.append(f'<line x1="{x1:g}" y1="{y1:g}" x2="{x2:g}" y2="{y2:g}"/>')
    step_pair = [found.case.values.get(name) for name in ("n", "m")]
    for point, (x, y) in centres.items():
        shapes.append(_point(point, x, y, labels[point], is_shaded=point in step_pair))
    width = max(x for x, _ in centres.values()) + spacing - _RADIUS
    height = _LEVEL_HEIGHT * top_level + 2 * _MARGIN
    return (
        f'<svg role="img" aria-label="The order of the counterexample" width="{width:g}" '
        f'height="{height:g}" viewBox="0 0 {width:g} {height:g}">{"".join(shapes)}</svg>'
    )


def _labels(found: Counterexample, point: Point) -> list[str]:
    """The point's mass under each measure, and its image under each map."""
    labels = []
    for name, value in found.case.values.items():
        if isinstance(value, Measure):
            mass = reports.mass_in_words(found, value[point])
            labels.append(f"{_SYMBOLS.get(name, name)} = {mass}")
        elif isinstance(value, Map):
            labels.append(f"{name} ↦ {value[point]}")
    return labels[:_MOST_LABELS]


def _point(point: Point, x: float, y: float, labels: list[str], is_shaded: bool) -> str:
    shading = ' class="marked"' if is_shaded else ""
    shapes = [
        f'<circle cx="{x:g}" cy="{y:g}" r="{_RADIUS}"{shading}/>',
        f'<text x="{x:g}" y="{y + 4:g}" class="point">{point}</text>',
    ]
    first_baseline = y + 4 - _LINE_HEIGHT * (len(labels) - 1) / 2
    for row, label in enumerate(labels):
        baseline = first_baseline + _LINE_HEIGHT * row
        shapes.append(f'<text x="{x + _RADIUS + 5:g}" y="{baseline:g}">{as_html(label)}</text>')
    return "".join(shapes)
