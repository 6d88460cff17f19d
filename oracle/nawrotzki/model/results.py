"""What the public functions return, and how it looks in a terminal or a notebook."""

from collections.abc import Callable, Hashable, ItemsView, Iterator, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal

from nawrotzki.errors import NotDominated
from nawrotzki.reading.labels import Labels
from nawrotzki.support.markup import html_paragraph, html_table
from nawrotzki.support.text import counted, exact, label, rounded, table
from nawrotzki_contracts import Mass, Matrix, Pair

LabelledPair = tuple[Any, Any]

_HEADER = ("from", "to", "mass", "about")
_NOTEBOOK_ROWS = 50


class Entries(Mapping[LabelledPair, Fraction]):
    """The nonzero entries of a matrix, by (from, to).

    As with a `Counter`, any other pair of points reads as 0 but is not `in` the mapping.
    """

    def __init__(self, _labels: Labels, _matrix: Matrix, _unit: int, /) -> None:
        self._labels, self._unit = _labels, _unit
        self._entries = {pair: mass for pair, mass in _matrix.entries.items() if mass}

    def _numbers(self, pair: object) -> tuple[Any, ...]:
        return tuple(map(self._labels.find, pair)) if isinstance(pair, tuple) else ()

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        numbers = self._numbers(pair)
        if len(numbers) != 2 or None in numbers:
            raise KeyError(pair)
        return Fraction(self._entries.get(numbers, 0), self._unit)

    def __contains__(self, pair: object) -> bool:
        return self._numbers(pair) in self._entries

    def get(self, pair: LabelledPair, default: Any = None, /) -> Any:
        return self[pair] if pair in self else default  # noqa: SIM401  (This is `get`.)

    def __iter__(self) -> Iterator[LabelledPair]:
        points = self._labels.points
        return ((points[n], points[m]) for n, m in sorted(self._entries))

    def __len__(self) -> int:
        return len(self._entries)

    def items(self) -> ItemsView[LabelledPair, Fraction]:
        return _Items(self)

    def _rows(self) -> Iterator[tuple[str, ...]]:
        return ((label(a), label(b), exact(x), rounded(x)) for (a, b), x in self.items())

    def _caption(self) -> str:
        return entry_count(self)

    def __str__(self) -> str:
        return table(_HEADER, self._rows())

    def __repr__(self) -> str:
        shown = [f"{pair!r}: {exact(mass)}" for pair, mass in islice(self.items(), 20)]
        return f"<{type(self).__name__} {{{', '.join(shown)}{', …' * (len(self) > 20)}}}>"

    def _repr_html_(self) -> str:
        more = f" The first {_NOTEBOOK_ROWS} are shown." * (len(self) > _NOTEBOOK_ROWS)
        rows = islice(self._rows(), _NOTEBOOK_ROWS)
        return html_table(f"{self._caption()}.{more}", _HEADER, rows)


class _Items(ItemsView[LabelledPair, Fraction]):
    """Several times quicker than looking each pair's labels up again."""

    _mapping: Entries

    def __iter__(self) -> Iterator[tuple[LabelledPair, Fraction]]:
        entries, unit = numbered(self._mapping), self._mapping._unit  # noqa: SLF001
        masses = (Fraction(entries[pair], unit) for pair in sorted(entries))
        return zip(self._mapping, masses, strict=True)


class Coupling(Entries):
    """A matrix with row sums μ and column sums ν that moves mass only upwards."""

    def _caption(self) -> str:
        return coupling_caption(self)


def numbered(entries: Entries) -> dict[Pair, Mass]:
    """The entries by the points' numbers, in the problem's unit."""
    return entries._entries  # noqa: SLF001  (A method would be public.)


def entry_count(entries: Entries) -> str:
    return f"{len(entries):,} nonzero {'entry' if len(entries) == 1 else 'entries'}"


def coupling_caption(coupling: Coupling) -> str:
    return f"Dominated: a coupling with {entry_count(coupling)}"


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if μ is dominated by ν. It holds either a `coupling` or a `witness`."""

    coupling: Coupling | None
    witness: NotDominated | None

    @property
    def dominated(self) -> bool:
        return "_build" in vars(self) or self.coupling is not None

    @property
    def upset(self) -> frozenset[Hashable] | None:
        return None if self.witness is None else self.witness.upset

    @property
    def gap(self) -> Fraction | None:
        return None if self.witness is None else self.witness.gap

    def __bool__(self) -> bool:
        return self.dominated

    def __repr__(self) -> str:
        said = self.witness if self.coupling is None else coupling_caption(self.coupling)
        return f"<Verdict: {said}>"

    def _repr_html_(self) -> str:
        if self.coupling is None:
            return html_paragraph(str(self.witness))
        return self.coupling._repr_html_()

    def __getstate__(self) -> dict[str, object]:
        return {"coupling": self.coupling, "witness": self.witness}

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            """Python asks here only for what is missing, as the coupling of `deferred` is."""
            if name == "coupling" and (build := vars(self).get("_build")):
                vars(self).setdefault("coupling", build())
                vars(self).pop("_build", None)
            return object.__getattribute__(self, name)


def deferred(build: Callable[[], Coupling]) -> Verdict:
    """A true verdict, whose coupling is built when it is first read."""
    verdict = object.__new__(Verdict)
    vars(verdict).update(witness=None, _build=build)
    return verdict


if TYPE_CHECKING:
    # The two cases of a `Verdict`, so that a test of it narrows its attributes. At run time there
    # is only the one class.

    class Dominated(Verdict):
        coupling: Coupling
        witness: None
        dominated: Literal[True]
        upset: None
        gap: None

        def __bool__(self) -> Literal[True]: ...

    class Refused(Verdict):
        coupling: None
        witness: NotDominated
        dominated: Literal[False]
        upset: frozenset[Hashable]
        gap: Fraction

        def __bool__(self) -> Literal[False]: ...

    Decision = Dominated | Refused
else:
    Decision = Verdict


def _repr_of_any_size(record: Any) -> str:
    """A dataclass's own `repr`, which would fail on a fraction of over 4,300 digits."""

    def shown(x: object) -> str:
        if isinstance(x, Fraction):
            return f"Fraction({exact(x.numerator)}, {exact(x.denominator)})"
        return repr(x)

    parts = (f"{x.name}={shown(getattr(record, x.name))}" for x in fields(record) if x.repr)
    return f"{type(record).__name__}({', '.join(parts)})"


@dataclass(frozen=True, repr=False)
class Violation:
    """One broken condition: its name, the points where it breaks, and the exact values.

    In a run, `step` is the number of the wrong step, from 1.
    """

    condition: str
    place: tuple[Any, ...]
    actual: Fraction | None
    expected: Fraction | None
    message: str
    step: int | None = field(default=None, repr=False)  # The message has it too.

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return _repr_of_any_size(self)


@dataclass(frozen=True, repr=False)
class Report:
    """True if the answer is valid. Otherwise `violations` lists each broken condition.

    `forgiven` is not empty if a witness has no positive gap, and only the tolerance excused that.
    `caveat` is not empty if a large coupling equals ours, which was not certified to be canonical.
    """

    violations: tuple[Violation, ...]
    forgiven: tuple[Violation, ...] = field(default=(), compare=False)
    caveat: str = field(default="", compare=False)

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def _headline(self) -> str:
        if self and self.forgiven:
            return f"Valid only because the tolerance forgave this: {self.forgiven[0]}."
        if self:
            return f"Valid. {self.caveat}".strip()
        return f"Invalid: {counted(len(self.violations), 'violation')}."

    def __str__(self) -> str:
        return "\n  ".join([self._headline(), *map(str, self.violations)])

    def __repr__(self) -> str:
        return f"<Report: {' '.join([self._headline(), *map(str, self.violations[:5])])}>"

    def _repr_html_(self) -> str:
        if self:
            return html_paragraph(self._headline())
        rows = [(found.condition, found.message) for found in self.violations[:_NOTEBOOK_ROWS]]
        return html_table(self._headline(), ("condition", "what is wrong"), rows)


@dataclass(frozen=True, repr=False)
class Step:
    """One application of Φ at a pair n ≺ m.

    α is the least of `excess`, `deficit` and `infimum`, or 0 if that is not positive. `binding`
    names the terms that are least, and `minimiser` is a smallest set that attains the infimum.
    At any other pair α is 0, and there is no infimum.
    """

    pair: LabelledPair
    alpha: Fraction
    excess: Fraction
    deficit: Fraction
    infimum: Fraction | None
    binding: tuple[str, ...]
    minimiser: tuple[Any, ...]
    S_before: frozenset[LabelledPair]
    S_after: frozenset[LabelledPair]

    def __repr__(self) -> str:
        return _repr_of_any_size(self)


class Steps(list[Step]):
    """A list of steps that a notebook shows as a table."""

    def _repr_html_(self) -> str:
        rows = [
            (
                *map(label, step.pair),
                *(exact(x or 0) for x in (step.alpha, step.excess, step.deficit, step.infimum)),
                ", ".join(step.binding),
                f"{len(step.S_before)} → {len(step.S_after)}",
            )
            for step in self
            if step.alpha
        ]
        header = ("from", "to", "α", "excess", "deficit", "infimum", "binding", "size of S")
        return html_table(
            f"Mass moves in {len(rows)} of {counted(len(self), 'step')}.", header, rows
        )
