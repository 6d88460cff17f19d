"""Hypothesis strategies for the inputs of a claim.

Some construct inputs that meet the usual hypotheses. Others give a parameter its whole range.
"""

from fractions import Fraction
from itertools import combinations, product
from typing import Any

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Pair
from nawrotzki_proofs.language.cases import Amount, Case, scaled
from nawrotzki_proofs.language.parameters import NAMED, Kind, Parameters, named
from nawrotzki_proofs.language.ranges import anything, sharing_sums
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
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


def dominated_counts(
    order: FiniteOrder, fading: bool = False
) -> st.SearchStrategy[tuple[Measure, Measure]]:
    """The marginals of one of `couplings`."""
    return couplings(order, fading).map(lambda plan: (plan.row_sums, plan.column_sums))


@st.composite
def couplings(draw: st.DrawFn, order: FiniteOrder, fading: bool = False) -> Matrix:
    """A random upward matrix of counts. Its zeros give zero masses and tight sets.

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
    return Matrix(order.size, entries)


@st.composite
def contests(draw: st.DrawFn, term: str) -> tuple[FiniteOrder, Matrix, Pair]:
    """An order, a coupling, and a pair (n, m) at which this term of α is the least alone.

    n also gives to a second taker, and m also takes from a second giver. What n gives to m is the
    infimum, unless the four form a chain. Further points lie above them and keep their mass.
    """
    size = draw(st.integers(4, MOST_POINTS))
    giver, n, m, taker, *rest = draw(st.permutations(range(size)))
    shared, less, more = (draw(st.integers(1, 3)) for _ in range(3))
    given, taken = (less, less + more) if term == "excess" else (less + more, less)
    moves = {(n, m): shared, (n, taker): given, (giver, m): taken}
    pairs = [*moves, *([] if term == "infimum" else [(giver, n), (m, taker)])]
    pairs += [(draw(st.sampled_from([giver, n, m, taker])), top) for top in rest]
    kept = {(l, l): draw(st.integers(0, 2)) for l in range(size)}
    return FiniteOrder(size, pairs), Matrix(size, kept | moves), (n, m)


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
def cases(draw: st.DrawFn, parameters: Parameters, style: str = "valid") -> Case:
    """Inputs for a claim.

    The style "valid" meets the usual hypotheses by construction. So do "equal", with μ = ν, and
    the name of a term of α, which is then the least at (n, m). "spoilt" changes one input a little,
    and "loose" draws any of them afresh. "marginals" gives matrices no more than the sums μ or ν.
    """
    usual = {name for name, kind in parameters.items() if NAMED.get(name) == kind}
    if style in TERMS:
        order, plan, pair = draw(contests(style))
    elif style == "equal":
        order, pair = draw(orders()), None
        plan = diagonal(draw(couplings(order)).row_sums)
    else:
        order, pair = draw(orders()), None
        plan = draw(couplings(order, fading=bool({"N", "k"} & usual)))
    mu, nu = plan.row_sums, plan.column_sums
    case: Case = {"order": order, "mu": mu, "nu": nu, "unit": sum(mu), "a coupling": plan}
    if named(parameters, "matrix"):
        case["Lambda"] = draw(matrices(order, mu, nu))
    if named(parameters, "point", "pair"):
        case["n"], case["m"] = pair or draw(_steps(order, mu, nu))
    if "L" in usual:
        case["L"] = frozenset(order.points) - draw(st.frozensets(st.sampled_from(order.points)))
        _confine(case)
    if "rival" in usual:
        case = _with_rival(draw, case)
    if {"nu2", "Lambda2", "Lambda3"} & usual:
        case = _with_neighbours(draw, case, monotone="Lambda3" in usual)
    plan, own = case["a coupling"], {name: case[name] for name in usual & case.keys()}
    rest = {x: kind for x, kind in parameters.items() if x not in own and kind != "order"}
    own |= _valid(draw, rest, case)
    kinds: dict[str, Kind] = {x: kind for x, kind in parameters.items() if kind != "order"}
    case = {"order": order, **{name: own[name] for name in kinds}, "unit": case["unit"]}
    if style == "spoilt":
        _spoil(draw, kinds | {"unit": "unit"}, case, plan)
    elif style == "loose":
        _loosen(draw, kinds, case, plan)
    elif style == "marginals":
        for name in named(parameters, "matrix"):
            case[name] = draw(sharing_sums(order, plan))
    return scaled(case, 1 / Fraction(case["unit"])) if draw(st.integers(0, 3)) == 3 else case


def _steps(order: FiniteOrder, mu: Measure, nu: Measure) -> st.SearchStrategy[Pair]:
    """Mostly a pair at which mass moves."""
    active, every = sorted(BARE(S)(order, nu, diagonal(mu))), [*product(order.points, order.points)]
    pools = st.sampled_from([active] * 6 + [strict_pairs(order), every])
    return pools.flatmap(lambda pool: st.sampled_from(pool or every))


def _valid(draw: st.DrawFn, parameters: Parameters, case: Case) -> Case:
    """Values for the parameters that have no part of their own in the case.

    `mu_low` and `nu_low` lie below μ and ν. Other measures mostly dominate those before them, and
    the first two points are mostly a step.
    """
    order, values = case["order"], dict[str, Any]()
    point = st.sampled_from(order.points)
    for name in ("mu", "nu"):
        if parameters.get(f"{name}_low") == "measure":
            most = draw(st.sampled_from([2, 0, 2, 16]))
            lowered = (mass - Fraction(draw(st.integers(0, most)), 8) for mass in case[name])
            values[f"{name}_low"] = Measure(max(0, mass) for mass in lowered)
    if names := [name for name in named(parameters, "measure") if name not in values]:
        rising = [case["mu"], case["nu"]]
        while len(rising) < len(names) + 2:
            rising.append(_lifted(draw, order, rising[-1]))
        rising = draw(st.sampled_from([rising, rising, rising[2:], rising[: len(names)][::-1]]))
        values |= zip(names, rising, strict=False)
    if (names := [x for x in named(parameters, "point") if x != "N"]) and draw(
        st.integers(0, 3)
    ) < 3:
        values |= zip(names, (case["n"], case["m"]), strict=False)
    each: dict[Kind, st.SearchStrategy[object]] = {
        "mass": st.integers(0, case["unit"]).map(lambda mass: Amount([mass])),
        "matrix": st.sampled_from([case["a coupling"], case.get("Lambda")]),
        "point": point,
        "pair": st.just((case.get("n"), case.get("m"))),
        "points": st.sampled_from(order.upsets),
        "pairs": sequences(order),
        "positive": st.integers(1, 9),
        "natural": st.integers(0, 9),
    }
    return values | {x: draw(each[kind]) for x, kind in parameters.items() if x not in values}


def _lifted(draw: st.DrawFn, order: FiniteOrder, counts: Measure) -> Measure:
    """Each point sends a part of its count upwards."""
    lifted = list(counts)
    for n in order.points:
        part = draw(st.integers(0, int(counts[n])))
        lifted[n] -= part
        lifted[draw(st.sampled_from(sorted(order.above[n])))] += part
    return Measure(lifted)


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


def _spoil(draw: st.DrawFn, kinds: Parameters, case: Case, plan: Matrix) -> None:
    """Change one input with no regard for the hypotheses, and its masses only a little."""
    point, amount = st.sampled_from(case["order"].points), st.integers(-3, 3)
    name = draw(st.sampled_from(list(kinds)))
    if kinds[name] == "measure" and draw(st.booleans()):
        case[name] = Measure(draw(st.permutations(case[name])))
    elif kinds[name] == "measure":
        masses, moved = list(case[name]), draw(amount)
        masses[draw(point)] += moved
        masses[draw(point)] -= moved * draw(st.sampled_from([1, 1, 0]))
        case[name] = Measure(masses)
    elif kinds[name] == "matrix":
        case[name] = _nudged(draw, case[name], amount)
    else:
        case[name] = draw(anything(kinds[name], case["order"], plan))


def _loosen(draw: st.DrawFn, kinds: Parameters, case: Case, plan: Matrix) -> None:
    """Draw one input afresh, or several, or all, and give the order by other pairs."""
    order, names = case["order"], draw(st.permutations(list(kinds)))
    for name in names[: draw(st.sampled_from([len(names), 1, 1, 2]))]:
        case[name] = draw(anything(kinds[name], order, plan))
    implied = [pair for pair in strict_pairs(order) if draw(st.booleans())]
    case["order"] = FiniteOrder(order.size, draw(st.permutations(order.generators + implied)))
