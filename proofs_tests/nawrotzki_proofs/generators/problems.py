"""Strategies for an order with two distributions on it, in integer counts.

A problem is drawn as a matrix, whose row sums are μ and whose column sums are ν. If the matrix has
no negative entry and moves mass only upwards, then ν dominates μ by construction.
"""

from collections import Counter
from itertools import combinations, pairwise
from typing import NamedTuple

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.language.sampling import Chooser
from nawrotzki_proofs.orders import MOST_POINTS, has_related_pair
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from nawrotzki_reference import S, diagonal, pi_1, strict_pairs

# Numerical code often ignores whatever is below a threshold, and any threshold is possible. The
# largest exponent comes often, because it finds all of them. It still leaves a float above 0.
_EXPONENTS = (305, 2, 305, 4, 7, 305, 10, 13, 17, 305, 25, 60)


class DrawnProblem(NamedTuple):
    order: FiniteOrder
    coupling: Matrix  # Its row sums are μ and its column sums are ν.
    step: Pair | None = None  # the pair (n, m) for which the problem was built, if there is one


class _Amounts:
    """Draws the counts of one problem. In half of all problems they differ hugely in size."""

    def __init__(self, choose: Chooser) -> None:
        self._choose = choose
        self._exponent = choose.one_of(_EXPONENTS) if choose.one_in(2) else 0

    def between(self, least: int, most: int) -> int:
        """Draw a small integer, which in a problem with huge counts is often scaled up."""
        small = self._choose.integer(least, most)
        if small == 0 or self._exponent == 0:
            return small
        exponent = self._choose.one_of([0, self._exponent, 0, self._exponent, self._exponent // 2])
        factor: int = 10**exponent
        return small * factor


@st.composite
def counts(draw: st.DrawFn, size: int) -> list[int]:
    """Draw nonnegative integers, which often differ by many orders of magnitude."""
    amounts = _Amounts(Chooser(draw))
    return [amounts.between(0, 9) for _ in range(size)]


@st.composite
def orders(draw: st.DrawFn, most: int = MOST_POINTS, least: int = 1) -> FiniteOrder:
    """Draw any order, under any numbering, with a bias towards more points.

    Half of the orders have two levels, because the infimum often binds on those.
    """
    choose = Chooser(draw)
    size = max(choose.integer(least, most), choose.integer(least, most))
    candidates = list(combinations(range(size), 2))
    if choose.one_in(2):
        candidates = [(n, m) for n, m in candidates if n < size // 2 <= m]
    kept = [pair for pair in candidates if choose.one_of([False, True, True])]
    new_number = choose.shuffled(range(size))
    return FiniteOrder(size, [(new_number[n], new_number[m]) for n, m in kept])


@st.composite
def couplings(draw: st.DrawFn, order: FiniteOrder, fading: bool = False) -> Matrix:
    """Draw a matrix of counts that moves mass only upwards. Its many zeros make sets tight.

    With `fading`, the counts fall steadily as the numbers of the points rise, so that a cut loses
    little. Without it, they often differ by many orders of magnitude.
    """
    choose = Chooser(draw)
    places = [(n, m) for n in order.points for m in sorted(order.above[n])]
    filled_part = choose.one_of(["above", "all", "above", "all", "diagonal"])
    if filled_part == "above":
        places = [(n, m) for n, m in places if n != m]
    elif filled_part == "diagonal":
        places = [(n, m) for n, m in places if n == m]

    if fading:
        ratio, last = choose.one_of([1, 3, 30]), order.size - 1
        entries = {pair: choose.integer(0, 3) * ratio ** (last - max(pair)) for pair in places}
    else:
        amounts = _Amounts(choose)
        entries = {pair: amounts.between(0, 3) for pair in places}
    if not any(entries.values()):
        entries[0, max(order.above[0])] = 1
    return Matrix(order.size, entries)


def dominated_counts(
    order: FiniteOrder, fading: bool = False
) -> st.SearchStrategy[tuple[Measure, Measure]]:
    """Draw μ and ν in counts, so that ν dominates μ. `fading` is as in `couplings`."""
    return couplings(order, fading).map(lambda matrix: (matrix.row_sums, matrix.column_sums))


@st.composite
def sequences(draw: st.DrawFn, order: FiniteOrder) -> list[Pair]:
    """Draw a sequence that holds every pair n ≺ m, and up to three arbitrary pairs."""
    return Chooser(draw).covering_sequence(order)


@st.composite
def matrices(draw: st.DrawFn, order: FiniteOrder, columns: Measure, nu: Measure) -> Matrix:
    """Draw any matrix with these column sums and (11). Few of them lie on a real run."""
    choose, start = Chooser(draw), diagonal(columns)
    must_stay_diagonal = pi_1(BARE(S)(order, nu, start))
    entries = dict(start.entries)
    for m in order.points:
        if m in must_stay_diagonal:
            continue
        for _ in range(choose.integer(0, 2)):
            n = choose.one_of(order.points)
            part = choose.integer(0, max(0, int(entries[m, m])))
            entries[m, m] -= part
            entries[n, m] = entries.get((n, m), 0) + part
    return Matrix(order.size, entries)


@st.composite
def dominated_problems(draw: st.DrawFn, fading: bool = False) -> DrawnProblem:
    """Draw a problem with (1) and (2). `fading` is as in `couplings`."""
    order = draw(orders())
    return DrawnProblem(order, draw(couplings(order, fading)))


@st.composite
def equal_problems(draw: st.DrawFn) -> DrawnProblem:
    """Draw a problem in which μ and ν are the same distribution."""
    problem = draw(dominated_problems())
    return DrawnProblem(problem.order, diagonal(problem.coupling.row_sums))


@st.composite
def small_problems(draw: st.DrawFn) -> DrawnProblem:
    """Draw a problem with (1) and (2) on 3 or 4 points, in which up to three counts of 1 move.

    Such problems are full of zeros and ties, where a strict and a weak inequality differ.
    """
    choose = Chooser(draw)
    order = draw(orders(most=4, least=3))
    if choose.one_in(2) or not has_related_pair(order):
        order = FiniteOrder(order.size, pairwise(order.points))
    ascending = strict_pairs(order)
    moves = Counter(choose.one_of(ascending) for _ in range(choose.integer(1, 3)))
    return DrawnProblem(order, Matrix(order.size, moves), choose.one_of(ascending))


@st.composite
def undominated_problems(draw: st.DrawFn) -> DrawnProblem:
    """Draw two distributions that break (2), often by very little."""
    choose = Chooser(draw)
    order = draw(orders(least=2))
    coupling = draw(couplings(order))
    witness = choose.one_of([R for R in order.upsets if 0 < len(R) < order.size])
    slack = coupling.column_sums.of(witness) - coupling.row_sums.of(witness)
    inside = choose.one_of(sorted(witness))
    outside = choose.one_of([n for n in order.points if n not in witness])
    gap = choose.integer(1, 3)
    return DrawnProblem(order, _added(coupling, {(inside, outside): slack + gap}))


@st.composite
def signed_problems(draw: st.DrawFn) -> DrawnProblem:
    """Draw a problem that has equal totals and (2), but in which one mass is negative."""
    choose = Chooser(draw)
    order = draw(orders(least=2))
    if not has_related_pair(order):
        order = FiniteOrder(order.size, [(0, 1)])
    coupling = draw(couplings(order))
    n, m = choose.one_of(strict_pairs(order))
    # ν_n becomes negative if n sends up more than it has, and μ_m if m gets more than it wants.
    overdrawn = m if choose.one_in(4) else n
    available = coupling.column_sums[n] if overdrawn == n else coupling.row_sums[m]
    moved = available + choose.one_of([1, sum(coupling.values())])
    changes = {(n, m): moved, (overdrawn, overdrawn): -moved}
    return DrawnProblem(order, _added(coupling, changes), (n, m))


@st.composite
def problems_with_binding_term(draw: st.DrawFn, term: str) -> DrawnProblem:
    """Draw a problem with a pair (n, m) at which one term of α is less than the other two.

    `term` is "excess", "deficit" or "infimum". It may also be "blocked": then n has an excess and
    m has a deficit, but the infimum is 0 or negative, so that no mass may move.

    The point n sends mass to m and to some other *takers*. The point m gets mass from n and from
    some other *givers*. If no further points are related, the infimum is what n sends to m.
    """
    choose = Chooser(draw)
    amounts = _Amounts(choose)
    size = choose.integer(4, MOST_POINTS)
    giver, n, m, taker, *others = choose.shuffled(range(size))
    from_n_to_m, less, difference = (amounts.between(1, 3) for _ in range(3))
    more = less + difference
    if term == "blocked":
        from_n_to_m = -from_n_to_m if choose.one_of([True, True, False]) else 0
        less, more = less - from_n_to_m, more - from_n_to_m
    n_sends_less = term == "excess" or (term != "deficit" and choose.one_in(2))
    to_taker, from_giver = (less, more) if n_sends_less else (more, less)
    moves = {(n, m): from_n_to_m, (n, taker): to_taker, (giver, m): from_giver}

    pairs = list(moves)
    infimum_binds = term in ("infimum", "blocked")
    if not infimum_binds:
        pairs += [(giver, n), (m, taker)]  # On this chain the infimum is all the mass that moves.
    for other in others:
        if infimum_binds and not choose.one_in(3):
            pair = choose.one_of([(other, m), (other, m), (n, other)])
            moves[pair] = amounts.between(1, 3)
        else:
            pair = choose.one_of([giver, n, m, taker]), other
        pairs.append(pair)
    staying = {(l, l): amounts.between(0, 2) for l in range(size)}
    return DrawnProblem(FiniteOrder(size, pairs), Matrix(size, staying | moves), (n, m))


def _added(matrix: Matrix, changes: dict[Pair, Mass]) -> Matrix:
    sums = {pair: matrix[pair] + change for pair, change in changes.items()}
    return Matrix(matrix.size, {**matrix.entries, **sums})
