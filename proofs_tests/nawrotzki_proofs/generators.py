"""Hypothesis strategies that construct valid inputs, so that few cases are thrown away."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Pair
from nawrotzki_proofs.following.rebinding import BARE
from nawrotzki_proofs.language.cases import MATRICES, MEASURES, Case, scaled
from nawrotzki_reference import S, diagonal, iterate, pi_1, strict_pairs

MOST_POINTS = 6


@st.composite
def orders(draw: st.DrawFn, most: int = MOST_POINTS, least: int = 1) -> FiniteOrder:
    """Any order under any numbering. Half have two levels, where the infimum often binds."""
    size = max(draw(st.integers(least, most)), draw(st.integers(least, most)))
    pairs = list(combinations(range(size), 2))
    if draw(st.booleans()):
        pairs = [(n, m) for n, m in pairs if n < size // 2 <= m]
    kept = [pair for pair in pairs if draw(st.integers(0, 2))]
    new = draw(st.permutations(range(size)))
    return FiniteOrder(size, [(new[n], new[m]) for n, m in kept])


@st.composite
def dominated_counts(
    draw: st.DrawFn, order: FiniteOrder, fading: bool = False
) -> tuple[Measure, Measure]:
    """The marginals of a random upward matrix. Its zeros give zero masses and tight sets.

    With `fading`, the masses fall off with the numbering, so that a cut loses little.
    """
    style = draw(st.sampled_from(["moving", "mixed", "moving", "mixed", "equal"]))
    ratio = draw(st.sampled_from([1, 3, 30])) if fading else 1
    entries = {}
    for n in order.points:
        for m in sorted(order.above[n]):
            if style == "mixed" or (style == "equal") == (n == m):
                entries[n, m] = draw(st.integers(0, 3)) * ratio ** (order.size - 1 - max(n, m))
    if not any(entries.values()):
        entries[0, max(order.above[0])] = 1
    matrix = Matrix(order.size, entries)
    return matrix.row_sums, matrix.column_sums


@st.composite
def sequences(draw: st.DrawFn, order: FiniteOrder) -> list[Pair]:
    """A sequence that covers ≺, with repeats and pairs that are not comparable."""
    point = st.sampled_from(order.points)
    extra = draw(st.lists(st.tuples(point, point), max_size=3))
    return draw(st.permutations(strict_pairs(order) + extra))


@st.composite
def matrices(draw: st.DrawFn, order: FiniteOrder, columns: Measure, nu: Measure) -> Matrix:
    """Any matrix with these column sums and (11). Few of them lie on a run of the algorithm."""
    pinned = pi_1(BARE(S)(order, nu, diagonal(columns)))
    entries = dict(diagonal(columns).entries)
    for m in order.points:
        for n in draw(st.lists(st.sampled_from(order.points), max_size=2 * (m not in pinned))):
            part = draw(st.integers(0, int(entries[m, m])))
            entries[m, m] -= part
            entries[n, m] = entries.get((n, m), 0) + part
    return Matrix(order.size, entries)


@st.composite
def cases(draw: st.DrawFn, parameters: Sequence[str], spoilt: bool = False) -> Case:
    """Inputs for a claim: valid by construction, except one in six or, if `spoilt`, all."""
    order = draw(orders())
    mu, nu = draw(dominated_counts(order, fading=bool({"N", "k"} & set(parameters))))
    case: Case = {"order": order, "mu": mu, "nu": nu, "unit": sum(mu)}
    if "Lambda" in parameters:
        case["Lambda"] = draw(matrices(order, mu, nu))
    _draw_shape(draw, parameters, case)
    if "L" in parameters:
        _confine(case)
    if "rival" in parameters:
        case = _with_rival(draw, case)
    if {"nu2", "Lambda2", "Lambda3"} & set(parameters):
        case = _with_neighbours(draw, case, monotone="Lambda3" in parameters)
    case = {name: x for name, x in case.items() if name in (*parameters, "order", "unit")}
    if spoilt or draw(st.integers(0, 5)) == 5:
        _spoil(draw, case)
    return scaled(case, Fraction(1, case["unit"])) if draw(st.integers(0, 3)) == 3 else case


def _draw_shape(draw: st.DrawFn, parameters: Sequence[str], case: Case) -> None:
    order, point = case["order"], st.sampled_from(case["order"].points)
    if "n" in parameters or "m" in parameters:
        active = sorted(BARE(S)(order, case["nu"], diagonal(case["mu"])))
        pool = draw(st.sampled_from([active] * 6 + [strict_pairs(order), []]))
        case["n"], case["m"] = draw(st.sampled_from(pool) if pool else st.tuples(point, point))
    others: dict[str, st.SearchStrategy[object]] = {
        "N": point,
        "k": st.integers(1, 9),
        "R1": st.sampled_from(order.upsets),
        "R2": st.sampled_from(order.upsets),
        "L": st.frozensets(point).map(frozenset(order.points).difference),
        "pairs": sequences(order),
    }
    case |= {name: draw(others[name]) for name in parameters if name in others}


def _confine(case: Case) -> None:
    """Condition (17): nothing lies outside L."""
    L = case["L"]
    case["nu"] = Measure(mass * (n in L) for n, mass in enumerate(case["nu"]))
    if matrix := case.get("Lambda"):
        inside = {pair: mass for pair, mass in matrix.entries.items() if L.issuperset(pair)}
        case["Lambda"] = Matrix(matrix.size, inside)


def _with_rival(draw: st.DrawFn, case: Case) -> Case:
    """Another coupling with the largest diagonal: the mean of two runs of the algorithm."""
    order, start = case["order"], diagonal(case["mu"])
    a, b = (BARE(iterate)(order, case["nu"], start, draw(sequences(order)))[-1] for _ in "ab")
    total = {pair: a[pair] + b[pair] for pair in (*a.entries, *b.entries)}
    return scaled(case, 2) | {"rival": Matrix(order.size, total)}


def _with_neighbours(draw: st.DrawFn, case: Case, monotone: bool) -> Case:
    """A nearby ν and Λ, or with `monotone` two further terms of a monotone sequence."""
    case = scaled(case, 8)
    first = case.get("Lambda") or diagonal(case["mu"])
    second = _nudged(draw, first, st.integers(-2, 2))
    if monotone:
        second = Matrix(first.size, {pair: max(0, x) for pair, x in second.entries.items()})
    onward = {pair: max(0, 2 * x - first[pair]) for pair, x in second.entries.items()}
    nu2 = Measure(mass + draw(st.integers(-1, 1)) for mass in case["nu"])
    return case | {"Lambda2": second, "Lambda3": Matrix(first.size, onward), "nu2": nu2}


def _nudged(draw: st.DrawFn, matrix: Matrix, amounts: st.SearchStrategy[int]) -> Matrix:
    point = st.sampled_from(range(matrix.size))
    changes = draw(st.dictionaries(st.tuples(point, point), amounts, min_size=1, max_size=3))
    return Matrix(matrix.size, {**matrix.entries, **{p: matrix[p] + x for p, x in changes.items()}})


def _spoil(draw: st.DrawFn, case: Case) -> None:
    """Change one input with no regard for the hypotheses."""
    point, amount = st.sampled_from(case["order"].points), st.integers(-3, 3)
    name = draw(st.sampled_from([name for name in case if name != "order"]))
    if name in MEASURES and draw(st.booleans()):
        case[name] = Measure(draw(st.permutations(case[name])))
    elif name in MEASURES:
        masses, moved = list(case[name]), draw(amount)
        masses[draw(point)] += moved
        masses[draw(point)] -= moved * draw(st.sampled_from([1, 1, 0]))
        case[name] = Measure(masses)
    elif name in MATRICES:
        case[name] = _nudged(draw, case[name], amount)
    elif name == "pairs":
        case[name] = draw(st.lists(st.tuples(point, point), max_size=4))
    elif isinstance(case[name], frozenset):
        case[name] = draw(st.frozensets(point))
    else:
        case[name] = draw(st.integers(1, 9) if name in ("unit", "k") else point)
