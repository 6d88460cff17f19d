"""The whole range of each kind of parameter, as a Hypothesis strategy."""

from fractions import Fraction
from itertools import combinations, pairwise, product

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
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
        independent = _independent(plan)
        masses = [independent[pair] for pair in places]
    else:
        stored = len(places) if style == "all" else draw(st.integers(0, 2 * plan.size - 1))
        masses = draw(_masses(stored, unit)) if stored else []
    return Matrix(plan.size, dict(zip(places, masses, strict=False)))


@st.composite
def sharing_sums(draw: st.DrawFn, order: FiniteOrder, plan: Matrix) -> Matrix:
    """A matrix of any signs with the plan's row sums, or column sums, or both."""
    entries = dict(draw(st.sampled_from([plan.entries, _independent(plan)])))
    kept = draw(st.sampled_from(["both", "rows", "both", "columns"]))
    point = st.sampled_from(order.points)
    corners = st.tuples(point, point, point, point)
    if upwards := [
        (n, p, m, q)
        for n, p in combinations(order.points, 2)
        for m, q in combinations(sorted(order.above[n] & order.above[p]), 2)
    ]:
        corners = st.sampled_from(upwards) | corners
    for _ in range(draw(st.sampled_from([1, 0, 1, 2]))):
        n, p, m, q = draw(corners)
        spare = min(entries.get((n, q), 0), entries.get((p, m), 0))  # Moving it keeps the signs.
        x = draw(st.sampled_from([spare, 9, spare, -9, -1]))
        row, column = [((n, q), -x)], [((p, m), -x)]
        balance = {"rows": row, "columns": column, "both": [*row, *column, ((p, q), x)]}
        for pair, change in [((n, m), x), *balance[kept]]:
            entries[pair] = entries.get(pair, 0) + change
    return Matrix(plan.size, entries)


def _independent(plan: Matrix) -> dict[Pair, Mass]:
    """The product of the plan's marginals."""
    rows, columns, unit = enumerate(plan.row_sums), enumerate(plan.column_sums), sum(plan.values())
    return {(n, m): Fraction(x * y, unit) for (n, x), (m, y) in product(rows, columns)}
