"""Answer questions about one matrix of a run: α at a pair, the largest gap, and the pairs of S.

On a small order the reference answers them. On a larger order they come from certified flows.
Those modules are imported where they are used, because they load OR-Tools.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice, product

import nawrotzki_reference as paper
from nawrotzki.engines import literal
from nawrotzki.engines.checking import Terms
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points

_REFERENCE_POINTS = 8  # The reference lists every upward closed set, so it serves only so far.
_EXHAUSTIVE_POINTS = 16  # Up to here, a search of S tries every pair.

# On a larger order, each pair that a search tries costs a maximum flow. A quick search may waste
# flows on this many points in all, and looks at only so many pairs. A thorough one wastes any.
_WASTED_POINTS = 1000
_PAIRS_IN_A_QUICK_SEARCH = 2500
_PAIRS_IN_A_THOROUGH_SEARCH = 1_000_000


class MatrixState:
    """A matrix and ν on an order, in integers over one unit.

    A *giver* is a point with an excess, and a *taker* is a point with a deficit.
    """

    def __init__(self, order: FiniteOrder, nu: Measure, matrix: Matrix) -> None:
        self.order, self.nu, self.matrix = order, nu, matrix
        self._known_terms: dict[Pair, Terms] = {}

    @cached_property
    def excesses(self) -> list[Mass]:
        """Each column's sum minus ν. A deficit is a negative excess."""
        columns = zip(self.matrix.column_sums, self.nu, strict=True)
        return [column - wanted for column, wanted in columns]

    @property
    def is_searched_exhaustively(self) -> bool:
        return self.order.size <= _EXHAUSTIVE_POINTS

    @property
    def _uses_reference(self) -> bool:
        return self.order.size <= _REFERENCE_POINTS

    def gap(self, R: Points) -> Mass:
        """Return the mass that the columns give a set, minus the mass that ν gives it."""
        excesses = self.excesses
        return sum(excesses[n] for n in R)

    def givers(self, above: int) -> list[int]:
        """List the points whose excess is above a bound."""
        return [n for n, excess in enumerate(self.excesses) if excess > above]

    def takers(self, above: int) -> list[int]:
        """List the points whose deficit is above a bound."""
        return [m for m, excess in enumerate(self.excesses) if -excess > above]

    def alpha(self, n: int, m: int) -> Mass:
        """Return the mass that a step from n to m moves."""
        if self.excesses[n] <= 0 or self.excesses[m] >= 0:
            return 0
        if self._uses_reference:
            return paper.alpha(self.order, self.nu, self.matrix, n, m)
        return self.terms(n, m).alpha

    def terms(self, n: int, m: int) -> Terms:
        """Return α with its three terms."""
        if self._uses_reference:
            return literal.terms(self.order, self.nu, self.matrix, n, m)
        from nawrotzki.engines import certified

        if (n, m) not in self._known_terms:
            columns = self.matrix.column_sums
            self._known_terms[n, m] = certified.terms(self.order, self.nu, columns, n, m)
        return self._known_terms[n, m]

    def inherit_terms(self, earlier: "MatrixState", n: int, m: int) -> None:
        """Save a flow by taking the terms from a state that differs only in the columns n and m.

        Every set in 𝓡(n, m) holds m but not n, so all their slacks differ by the same amount.
        """
        old = earlier.terms(n, m)
        if old.infimum is not None:
            excess, deficit = self.excesses[n], -self.excesses[m]
            infimum = old.infimum + deficit - old.deficit
            alpha = max(0, min(excess, deficit, infimum))
            self._known_terms[n, m] = Terms(alpha, excess, deficit, infimum, old.minimiser)

    def set_of_largest_gap(self) -> Points:
        """Return an upward closed set whose gap is the largest."""
        return self.heaviest_set(self.excesses)

    def heaviest_set(self, weights: list[Mass]) -> Points:
        """Return the smallest of the upward closed sets whose total weight is the largest."""
        if self._uses_reference:
            return min(self.order.upsets, key=lambda R: (-sum(weights[n] for n in R), len(R)))
        from nawrotzki.engines import certified

        return certified.heaviest(self.order, weights).points

    def all_in_S(self, pairs: Iterable[Pair], above: int) -> Iterator[Pair]:
        """Yield each of the pairs at which α is above a bound."""
        return (pair for pair in pairs if self.alpha(*pair) > above)

    def find_in_S(
        self, groups: list[tuple[list[int], list[int]]], above: int, thorough: bool
    ) -> Pair | None:
        """Look for one pair at which α is above a bound, without a flow for every pair.

        Each group is a list of givers and a list of takers, and the pair must join the two lists
        of some group. If ν dominates the columns, both have the same total, and the bound is 0,
        then such a pair is found whenever there is one. Otherwise a quick search may miss it.
        """
        groups = [(givers, takers) for givers, takers in groups if givers and takers]
        if not groups:
            return None
        most_pairs = _PAIRS_IN_A_THOROUGH_SEARCH if thorough else _PAIRS_IN_A_QUICK_SEARCH
        blocking_sets: list[Points] = []  # Each has too little slack to let such a pair enter it.

        def is_blocked(n: int, m: int) -> bool:
            return any(m in R and n not in R for R in blocking_sets)

        for n, m in self._related_pairs(groups, most_pairs):
            if is_blocked(n, m):
                continue
            terms = self.terms(n, m)
            if terms.alpha > above:
                return n, m
            blocking_sets.append(terms.minimiser)
            if not thorough and len(blocking_sets) * self.order.size >= _WASTED_POINTS:
                break
        return None

    def _related_pairs(
        self, groups: list[tuple[list[int], list[int]]], most_pairs: int
    ) -> Iterator[Pair]:
        """Yield pairs n ≺ m from the groups. Those that are most likely to be in S come first."""
        is_wanted = _membership_test(groups)
        known = [pair for pair, terms in self._known_terms.items() if terms.alpha > 0]
        yield from filter(is_wanted, known)
        moves = self._moves_of_a_maximum_flow
        yield from sorted(filter(is_wanted, moves), key=lambda pair: -moves[pair])
        every_pair = (pair for givers, takers in groups for pair in product(givers, takers))
        pairs = list(islice(every_pair, most_pairs))
        unrelated = set(self.order.unrelated(pairs))
        yield from (pair for pair in pairs if pair not in unrelated)

    @cached_property
    def _moves_of_a_maximum_flow(self) -> dict[Pair, int]:
        """One way to move the excesses up to the deficits. It is only a hint, so is not checked."""
        from nawrotzki.engines.flow import couplings

        return couplings.most_moves(self.order, self.excesses)


def _membership_test(groups: list[tuple[list[int], list[int]]]) -> Callable[[Pair], bool]:
    """Return a test of whether a pair joins a giver and a taker of one group."""
    sets = [(set(givers), set(takers)) for givers, takers in groups]
    return lambda pair: any(pair[0] in givers and pair[1] in takers for givers, takers in sets)
