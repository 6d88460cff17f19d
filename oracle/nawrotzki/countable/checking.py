"""Check someone else's claim about the limit: an interval for one entry, or a matrix with a bound.

Both claims say that some quantity lies in a range. Each cut encloses that quantity, and a larger
cut encloses it more tightly. The claim holds once the enclosure is inside the range, and is broken
once the two are disjoint.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Literal, NamedTuple

from nawrotzki.countable.approximation import Approximation, assumptions
from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.prefix import Prefix
from nawrotzki.countable.search import masses_are_exhausted
from nawrotzki.model.results import numbered, unit_of
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.support.text import compact, enclosure_text
from nawrotzki_contracts import Mass, Matrix, distance

BoundStatus = Literal["holds", "broken", "undecided within the budget"]

# Even if fewer points would decide a claim, this cut is inspected. It may refute dominance.
_FIRST_CUT = 63


@dataclass(frozen=True, repr=False)
class BoundCheck:
    """The result of checking a claimed interval or error bound. It is true only if that holds.

    `Countable.check_entry` and `Countable.check_within` return one.

    Attributes:
        status: "holds", "broken" or "undecided within the budget". An undecided claim may be
            true or false, so it never counts as a pass.
        low: A lower bound on the quantity that the claim is about. That is the limit's entry, or
            the ℓ¹ distance from the claimed matrix to the limit.
        high: An upper bound on the same quantity.
        cut: The last point that was inspected.
        message: The result in words.
        assumes: A sentence that says what "holds" and "broken" rest on.
    """

    status: BoundStatus
    low: Fraction
    high: Fraction
    cut: int
    message: str
    assumes: str

    def __bool__(self) -> bool:
        return self.status == "holds"

    def __str__(self) -> str:
        return f"{self.message}\n{self.assumes}"

    def __repr__(self) -> str:
        return f"<BoundCheck: {self.message}>"


class _Range(NamedTuple):
    """The numbers from `low` to `high`. There are none if `low` is above `high`."""

    low: Mass
    high: Mass

    @property
    def is_empty(self) -> bool:
        return self.low > self.high

    def intersection(self, other: "_Range") -> "_Range":
        return _Range(max(self.low, other.low), min(self.high, other.high))


@dataclass(frozen=True)
class _RangeClaim:
    """The claim that a quantity lies in a range, and the means to enclose that quantity."""

    words: str
    quantity: str
    claimed: _Range
    last_point: int  # the largest point that the claim speaks of
    enclose: Callable[[Cut], _Range]


def check_entry(prefix: Prefix, n: int, m: int, low: Mass, high: Mass, budget: int) -> BoundCheck:
    """Check that the limit's entry (n, m) lies between `low` and `high`."""

    def enclose(cut: Cut) -> _Range:
        if max(n, m) > cut.N:  # The entry's row or its column is part of a tail.
            return _Range(0, prefix.tau(cut.N))
        return _Range(*cut.interval(n, m))

    words = f"the limit's entry ({n}, {m}) lies in [{compact(low)}, {compact(high)}]"
    claim = _RangeClaim(words, "the entry", _Range(low, high), max(n, m), enclose)
    return _decide(prefix, claim, budget)


def check_distance(prefix: Prefix, given: GivenMatrix, bound: Mass, budget: int) -> BoundCheck:
    """Check that the ℓ¹ distance from a matrix to the limit is at most `bound`."""
    total = Fraction(sum(given.matrix.values()), given.unit)

    def enclose(cut: Cut) -> _Range:
        # The limit has the total 1. The other bounds come from the triangle inequality.
        lower_bounds = [abs(1 - total)]
        upper_bounds = []
        for ours in cut.approximations():
            between = _distance(given, ours)
            lower_bounds.append(between - ours.bound)
            upper_bounds.append(between + ours.bound)
        return _Range(max(lower_bounds), min(upper_bounds))

    words = f"the matrix is within {compact(bound)} of the limit"
    last_point = max((max(pair) for pair in given.matrix.support), default=0)
    claim = _RangeClaim(words, "their l1 distance", _Range(0, bound), last_point, enclose)
    return _decide(prefix, claim, budget)


def _distance(given: GivenMatrix, ours: Approximation) -> Fraction:
    """Return the ℓ¹ distance between two finite matrices, which need not have the same size."""
    our_unit = unit_of(ours)
    first = {pair: mass * our_unit for pair, mass in given.matrix.entries.items()}
    second = {pair: mass * given.unit for pair, mass in numbered(ours).items()}
    between = distance(Matrix(given.matrix.size, first), Matrix(ours.cut + 1, second))
    return Fraction(between, given.unit * our_unit)


def _decide(prefix: Prefix, claim: _RangeClaim, budget: int) -> BoundCheck:
    """Enclose the quantity on larger and larger cuts, until that decides the claim."""
    enclosures = []
    for N in _cuts_to_try(claim.last_point, budget):
        enclosures.append(claim.enclose(Cut(prefix, N)))
        known = reduce(_Range.intersection, enclosures)
        status = _status(known, claim.claimed)
        no_later_cut_helps = claim.last_point <= N and masses_are_exhausted(prefix, N)
        if status != "undecided within the budget" or no_later_cut_helps:
            break
    low, high = Fraction(known.low), Fraction(known.high)
    verb = "holds" if status == "holds" else f"is {status}"
    message = (
        f"The claim that {claim.words} {verb}: the cut at {N:,} shows that {claim.quantity} "
        f"{enclosure_text(low, high, most_digits=30)}."
    )
    return BoundCheck(status, low, high, N, message, assumptions(prefix.promise))


def _status(known: _Range, claimed: _Range) -> BoundStatus:
    common = known.intersection(claimed)
    if common.is_empty:
        return "broken"
    if common == known:
        return "holds"
    return "undecided within the budget"


def _cuts_to_try(last_point: int, budget: int) -> list[int]:
    """Return cuts that double up to the budget, and the first cut that covers the claim."""
    cuts = {max(last_point, _FIRST_CUT), budget - 1}
    N = _FIRST_CUT
    while budget > N:
        cuts.add(N)
        N = 2 * N + 1
    return sorted(cut for cut in cuts if cut < budget)
