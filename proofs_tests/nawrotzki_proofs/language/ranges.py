"""The whole range of each kind of parameter, as a Hypothesis strategy."""

from fractions import Fraction
from itertools import pairwise, product

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure
from nawrotzki_proofs.language.cases import Amount
from nawrotzki_proofs.language.parameters import Kind

_SCALES: st.SearchStrategy[Mass] = st.sampled_from(
    [1, Fraction(1, 7), 100, 2**64 + 1, Fraction(1, 2**64 + 1)]
)


def anything(kind: Kind, order: FiniteOrder, plan: Matrix) -> st.SearchStrategy[object]:
    """`plan` is a coupling in counts. Some masses share its total, so that hypotheses are met."""
    point, unit = st.sampled_from(order.points), int(sum(plan.values()))
    pairs = st.lists(st.tuples(point, point), max_size=4 * order.size)
    each: dict[Kind, st.SearchStrategy[object]] = {
        "unit": st.builds(lambda count, scale: count * scale, st.integers(1, 9), _SCALES),
        "mass": _masses(1, unit).map(Amount),
        "measure": _masses(order.size, unit).map(Measure),
        "matrix": _matrices(plan, unit),
        "point": point,
        "pair": st.tuples(point, point),
        "points": st.frozensets(point)
        | st.frozensets(point).map(frozenset(order.points).difference),
        "pairs": pairs | pairs.map(tuple),
        "positive": st.integers(1, 1000),
        "natural": st.integers(0, 1000),
    }
    return each[kind]


@st.composite
def _masses(draw: st.DrawFn, size: int, unit: int) -> list[Mass]:
    """Of any sign or none negative, and of any total or the unit."""
    signed, free = draw(st.booleans()), draw(st.booleans())
    if free:
        mass = st.integers(-9 * signed, 9)
        scales = _SCALES if draw(st.booleans()) else st.just(draw(_SCALES))
        return [draw(mass) * draw(scales) for _ in range(size)]
    parts = draw(st.sampled_from([1, 1, 12, 10**6]))
    total = unit * parts
    cuts = [draw(st.integers(-total * signed, total * (1 + signed))) for _ in range(size - 1)]
    counts = [b - a for a, b in pairwise([0, *(cuts if signed else sorted(cuts)), total])]
    return [count if parts == 1 else Fraction(count, parts) for count in counts]


@st.composite
def _matrices(draw: st.DrawFn, plan: Matrix, unit: int) -> Matrix:
    """Any masses in any places, or the plan, or the product of its marginals. Stored in any way."""
    places = draw(st.permutations(list(product(range(plan.size), range(plan.size)))))
    style = draw(st.sampled_from(["some", "plan", "some", "plan", "all", "product"]))
    if style == "plan":
        zeros = draw(st.booleans())
        return Matrix(plan.size, {pair: plan[pair] for pair in places if zeros or plan[pair]})
    if style == "product":
        masses: list[Mass] = [
            Fraction(plan.row_sums[n] * plan.column_sums[m], unit) for n, m in places
        ]
    else:
        stored = len(places) if style == "all" else draw(st.integers(0, 2 * plan.size - 1))
        masses = draw(_masses(stored, unit)) if stored else []
    return Matrix(plan.size, dict(zip(places, masses, strict=False)))
