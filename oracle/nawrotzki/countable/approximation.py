"""The results for a countable problem: a matrix near its coupling, or bounds on one entry."""

from fractions import Fraction
from numbers import Integral

from nawrotzki.countable.laws import Promise
from nawrotzki.model.results import Entries, LabelledPair, entry_count
from nawrotzki.reading.labels import Labels
from nawrotzki.support.text import upper_bound
from nawrotzki_contracts import Mass, Matrix


def assumptions(promise: Promise | None) -> str:
    values = f", and that each value of mu and nu has {promise} (relative_error)" if promise else ""
    return (
        f"This assumes a partial order on which nu dominates mu, each of total mass 1{values}. "
        "No finite prefix can confirm that."
    )


class Interval(tuple[Fraction, Fraction]):
    """The pair (low, high), found on 0..`cut`. `assumes` says what it rests on."""

    cut: int
    assumes: str


class Approximation(Entries):
    """A matrix on 0..`cut` whose ℓ¹ distance to the limit is at most `bound`.

    `k` is set for the paper's approximants. `assumes` says what the bound rests on.
    """

    assumes = assumptions(None)

    def __init__(self, _matrix: Matrix, _unit: int, _bound: Mass, _k: int | None = None, /) -> None:
        super().__init__(Labels(range(_matrix.size)), _matrix, _unit)
        self.cut = _matrix.size - 1
        self.bound = Fraction(_bound, _unit)
        self.k = _k

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        natural = isinstance(pair, tuple) and all(isinstance(n, Integral) for n in pair)
        if natural and len(pair) == 2 and min(pair) >= 0 and max(pair) > self.cut:
            return Fraction(0)
        return super().__getitem__(pair)

    def _caption(self) -> str:
        return f"{_headline(self)}\n{self.assumes.removesuffix('.')}"

    def __str__(self) -> str:
        return approximation_text(self, super().__str__())


def approximation_text(matrix: Approximation, entries: str) -> str:
    return f"{_headline(matrix)}\n\n{entries}\n\n{matrix.assumes}"


def _headline(matrix: Approximation) -> str:
    name = "A matrix" if matrix.k is None else f"Approximant {matrix.k}"
    return (
        f"{name} on the cut at {matrix.cut:,}, with {entry_count(matrix)}.\n"
        f"Its l1 distance to the limit is at most {upper_bound(matrix.bound)}."
    )
