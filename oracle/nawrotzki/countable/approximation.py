"""The results for a countable problem: a matrix near its limit, or bounds on one entry."""

from fractions import Fraction
from numbers import Integral

from nawrotzki.countable.laws import Promise
from nawrotzki.model.results import Entries, LabelledPair, entry_count
from nawrotzki.reading.labels import Labels
from nawrotzki.support.text import upper_bound
from nawrotzki_contracts import Mass, Matrix


def assumptions(promise: Promise | None) -> str:
    """Return the sentences that say what a bound rests on."""
    assumed = "a partial order on which nu dominates mu, each of total mass 1"
    if promise is not None:
        assumed += f", and that each value of mu and nu has {promise} (relative_error)"
    return f"This assumes {assumed}. No finite prefix can confirm that."


class Interval(tuple[Fraction, Fraction]):
    """The pair (low, high) that `Countable.entry` returns. The limit's entry lies between them.

    Attributes:
        cut: The last point of the cut on which the interval was found.
        assumes: A sentence that says what the interval rests on.
    """

    cut: int
    assumes: str


class Approximation(Entries):
    """A finite matrix near the limit of a countable problem, with a guaranteed error.

    `Countable.approximant` and `Countable.within` return one. It is a read-only mapping from
    (from, to) to `Fraction`. It lists only its nonzero entries, and any other pair of natural
    numbers reads as 0.

    Attributes:
        bound: The ℓ¹ distance from this matrix to the limit is at most this number.
        cut: The last point that the matrix covers.
        k: The number of steps, if this is the paper's k-th approximant. Otherwise it is None.
        assumes: A sentence that says what the bound rests on.
    """

    assumes = assumptions(None)

    def __init__(self, _matrix: Matrix, _unit: int, _bound: Mass, _k: int | None = None, /) -> None:
        super().__init__(Labels(range(_matrix.size)), _matrix, _unit)
        self.cut = _matrix.size - 1
        self.bound = Fraction(_bound, _unit)
        self.k = _k

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        if _is_pair_of_natural_numbers(pair) and max(pair) > self.cut:
            return Fraction(0)
        return super().__getitem__(pair)

    def _caption(self) -> str:
        return f"{_headline(self)}\n{self.assumes.removesuffix('.')}"

    def __str__(self) -> str:
        return approximation_text(self, super().__str__())


def approximation_text(matrix: Approximation, table_of_entries: str) -> str:
    """Put a table of the matrix's entries between its bound and what that bound assumes."""
    return f"{_headline(matrix)}\n\n{table_of_entries}\n\n{matrix.assumes}"


def _headline(matrix: Approximation) -> str:
    name = "A matrix" if matrix.k is None else f"Approximant {matrix.k}"
    return (
        f"{name} on the cut at {matrix.cut:,}, with {entry_count(matrix)}.\n"
        f"Its l1 distance to the limit is at most {upper_bound(matrix.bound)}."
    )


def _is_pair_of_natural_numbers(pair: object) -> bool:
    if not isinstance(pair, tuple) or len(pair) != 2:
        return False
    return all(isinstance(n, Integral) and int(n) >= 0 for n in pair)
