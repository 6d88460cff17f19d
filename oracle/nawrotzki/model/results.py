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

# Two of the user's own points.
LabelledPair = tuple[Any, Any]

_HEADER = ("from", "to", "mass", "about")
_NOTEBOOK_ROWS = 50
_ENTRIES_IN_REPR = 20
_VIOLATIONS_IN_REPR = 5


class Entries(Mapping[LabelledPair, Fraction]):
    """The nonzero entries of a matrix, as a read-only mapping from (from, to) to `Fraction`.

    As with a `Counter`, any other pair of points reads as 0, but is not `in` the mapping.
    """

    def __init__(self, _labels: Labels, _matrix: Matrix, _unit: int, /) -> None:
        self._labels = _labels
        self._unit = _unit
        self._entries = {pair: mass for pair, mass in _matrix.entries.items() if mass != 0}

    def _numbers(self, pair: object) -> Pair | None:
        """Return the numbers of a pair's two points, or None if it is not a pair of points."""
        if not isinstance(pair, tuple) or len(pair) != 2:
            return None
        n, m = map(self._labels.find, pair)
        return None if n is None or m is None else (n, m)

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        numbers = self._numbers(pair)
        if numbers is None:
            raise KeyError(pair)
        return Fraction(self._entries.get(numbers, 0), self._unit)

    def __contains__(self, pair: object) -> bool:
        return self._numbers(pair) in self._entries

    def get(self, pair: LabelledPair, default: Any = None, /) -> Any:
        """Return the entry at this pair if it is nonzero, and otherwise `default`."""
        return self[pair] if pair in self else default  # noqa: SIM401  (This is `get`.)

    def __iter__(self) -> Iterator[LabelledPair]:
        points = self._labels.points
        return ((points[n], points[m]) for n, m in sorted(self._entries))

    def __len__(self) -> int:
        return len(self._entries)

    def items(self) -> ItemsView[LabelledPair, Fraction]:
        """Return the nonzero entries with their pairs, row by row."""
        return _Items(self)

    def _rows(self) -> Iterator[tuple[str, ...]]:
        for (lower, upper), mass in self.items():
            yield label(lower), label(upper), exact(mass), rounded(mass)

    def _caption(self) -> str:
        return entry_count(self)

    def __str__(self) -> str:
        return table(_HEADER, self._rows())

    def __repr__(self) -> str:
        first = islice(self.items(), _ENTRIES_IN_REPR)
        shown = [f"{pair!r}: {exact(mass)}" for pair, mass in first]
        if len(self) > _ENTRIES_IN_REPR:
            shown.append("…")
        return f"<{type(self).__name__} {{{', '.join(shown)}}}>"

    def _repr_html_(self) -> str:
        caption = f"{self._caption()}."
        if len(self) > _NOTEBOOK_ROWS:
            caption += f" The first {_NOTEBOOK_ROWS} are shown."
        return html_table(caption, _HEADER, islice(self._rows(), _NOTEBOOK_ROWS))


class _Items(ItemsView[LabelledPair, Fraction]):
    """A view of the items that is several times quicker than looking each pair up again."""

    _mapping: Entries

    def __iter__(self) -> Iterator[tuple[LabelledPair, Fraction]]:
        entries, unit = numbered(self._mapping), unit_of(self._mapping)
        masses = (Fraction(entries[pair], unit) for pair in sorted(entries))
        return zip(self._mapping, masses, strict=True)


class Coupling(Entries):
    """A matrix with the row sums μ and the column sums ν that moves mass only upwards.

    `couple` returns one, after the checker has accepted it. It is a read-only mapping from
    (from, to) to `Fraction`:

        coupling["low", "high"]  # the mass that moves from "low" to "high"

    It lists only its nonzero entries. Any other pair of points reads as 0, but is not `in` the
    mapping. A label that is no point raises `KeyError`. Printing it gives a table.
    """

    def _caption(self) -> str:
        return coupling_caption(self)


# The other parts need these, and users do not. As methods they would be public.


def numbered(entries: Entries) -> dict[Pair, Mass]:
    """Return the entries by the points' numbers, as multiples of 1 / `unit_of(entries)`."""
    return entries._entries  # noqa: SLF001


def unit_of(entries: Entries) -> int:
    return entries._unit  # noqa: SLF001


def entry_count(entries: Entries) -> str:
    return "1 nonzero entry" if len(entries) == 1 else f"{len(entries):,} nonzero entries"


def coupling_caption(coupling: Coupling) -> str:
    return f"Dominated: a coupling with {entry_count(coupling)}"


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of `decide`. It is true if ν dominates μ, and it holds the evidence either way.

    Attributes:
        coupling: A coupling if the verdict is true, and otherwise None. It is built and checked
            when it is first read, so a caller who needs only the verdict does not wait for it.
        witness: If the verdict is false, a `NotDominated` with the set that forbids a coupling.
            Otherwise it is None.
    """

    coupling: Coupling | None
    witness: NotDominated | None

    @property
    def dominated(self) -> bool:
        """Whether ν dominates μ. This is the same as `bool(verdict)`."""
        coupling_is_deferred = "_build" in vars(self)
        return coupling_is_deferred or self.coupling is not None

    @property
    def upset(self) -> frozenset[Hashable] | None:
        """The upward closed set that holds more of μ than of ν, or None if there is none."""
        return None if self.witness is None else self.witness.upset

    @property
    def gap(self) -> Fraction | None:
        """How much more μ gives `upset` than ν does, or None if the verdict is true."""
        return None if self.witness is None else self.witness.gap

    def __bool__(self) -> bool:
        return self.dominated

    def __repr__(self) -> str:
        summary = self.witness if self.coupling is None else coupling_caption(self.coupling)
        return f"<Verdict: {summary}>"

    def _repr_html_(self) -> str:
        if self.coupling is None:
            return html_paragraph(str(self.witness))
        return self.coupling._repr_html_()

    def __getstate__(self) -> dict[str, object]:
        """Build a deferred coupling before pickling, since the function for it cannot be stored."""
        return {"coupling": self.coupling, "witness": self.witness}

    if not TYPE_CHECKING:  # Otherwise mypy would allow every attribute.

        def __getattr__(self, name: str) -> object:
            """Build a deferred coupling. Python calls this only for a missing attribute."""
            build = vars(self).get("_build")
            if name == "coupling" and build is not None:
                # If two threads build it at once, both get the coupling that was stored first.
                vars(self).setdefault("coupling", build())
                vars(self).pop("_build", None)
            return object.__getattribute__(self, name)


def deferred(build: Callable[[], Coupling]) -> Verdict:
    """Return a true verdict whose coupling is built when it is first read."""
    verdict = object.__new__(Verdict)
    vars(verdict).update(witness=None, _build=build)
    return verdict


if TYPE_CHECKING:
    # These are the two cases of a `Verdict`, so that `if verdict:` narrows its attributes for
    # mypy. At run time there is only the one class.

    class TrueVerdict(Verdict):
        coupling: Coupling
        witness: None
        dominated: Literal[True]
        upset: None
        gap: None

        def __bool__(self) -> Literal[True]: ...

    class FalseVerdict(Verdict):
        coupling: None
        witness: NotDominated
        dominated: Literal[False]
        upset: frozenset[Hashable]
        gap: Fraction

        def __bool__(self) -> Literal[False]: ...

    Decision = TrueVerdict | FalseVerdict
else:
    Decision = Verdict


@dataclass(frozen=True, repr=False)
class Violation:
    """One condition that an answer breaks. A `Report` lists them.

    Attributes:
        condition: The name of the condition, such as "row" or "upward-closed".
        place: The points at which it breaks. It is empty for a condition on the whole answer.
        actual: The value that the answer has there, or None if the condition compares no values.
        expected: The value that the condition asks for, or None.
        message: All of this in words. `str(violation)` gives the same.
        step: In a run, the number of the wrong step, counted from 1. Otherwise it is None.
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
        return _dataclass_repr(self)


@dataclass(frozen=True, repr=False)
class Report:
    """The result of `check`, `check_step` and `check_run`. It is true if what they got is valid.

    Printing it gives the verdict, with one line for each violation.

    Attributes:
        violations: Each broken condition. It is empty if the answer is valid.
        forgiven: If a witness has no positive gap and only the tolerance let it pass, this holds
            the violation that was forgiven.
        caveat: A sentence if a large coupling equals ours, but ours was not certified to be the
            canonical one. Otherwise it is empty.
    """

    violations: tuple[Violation, ...]
    forgiven: tuple[Violation, ...] = field(default=(), compare=False)
    caveat: str = field(default="", compare=False)

    @property
    def valid(self) -> bool:
        """Whether no condition is broken. This is the same as `bool(report)`."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def _headline(self) -> str:
        if not self.valid:
            return f"Invalid: {counted(len(self.violations), 'violation')}."
        if self.forgiven:
            return f"Valid only because the tolerance forgave this: {self.forgiven[0]}."
        return f"Valid. {self.caveat}" if self.caveat else "Valid."

    def __str__(self) -> str:
        return "\n  ".join([self._headline(), *map(str, self.violations)])

    def __repr__(self) -> str:
        parts = [self._headline(), *map(str, self.violations[:_VIOLATIONS_IN_REPR])]
        return f"<Report: {' '.join(parts)}>"

    def _repr_html_(self) -> str:
        if self.valid:
            return html_paragraph(self._headline())
        shown = self.violations[:_NOTEBOOK_ROWS]
        rows = [(violation.condition, violation.message) for violation in shown]
        return html_table(self._headline(), ("condition", "what is wrong"), rows)


@dataclass(frozen=True, repr=False)
class Step:
    """One step of the algorithm, at a pair of points n and m. `trace` returns a list of them.

    If n is strictly below m, the step moves the mass α from n to m. That is the least of the three
    terms `excess`, `deficit` and `infimum`, or 0 if the least is negative. At any other pair,
    α is 0.

    Attributes:
        pair: The two points (n, m).
        alpha: The mass that moves.
        excess: The mass that is at n before the step, minus the mass that ν wants there.
        deficit: The mass that ν wants at m, minus the mass that is there before the step.
        infimum: The least room that is left in any upward closed set that holds m but not n. It
            is None unless n is strictly below m.
        binding: The names of the terms that are least.
        minimiser: The points of the smallest set that attains the infimum.
        S_before: The pairs at which a step would move mass, before this step.
        S_after: The same pairs after this step.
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
        return _dataclass_repr(self)


class Steps(list[Step]):
    """A list of steps. A notebook shows those that move mass as a table."""

    def _repr_html_(self) -> str:
        header = ("from", "to", "α", "excess", "deficit", "infimum", "binding", "size of S")
        rows = [_notebook_row(step) for step in self if step.alpha > 0]
        caption = f"Mass moves in {len(rows)} of {counted(len(self), 'step')}."
        return html_table(caption, header, rows)


def _notebook_row(step: Step) -> list[str]:
    masses = (step.alpha, step.excess, step.deficit, step.infimum or 0)
    size_of_S = f"{len(step.S_before)} → {len(step.S_after)}"
    return [*map(label, step.pair), *map(exact, masses), ", ".join(step.binding), size_of_S]


def _dataclass_repr(record: Violation | Step) -> str:
    """Write what a dataclass's own `repr` would, which fails on a fraction of over 4,300 digits."""
    parts = []
    for attribute in fields(record):
        if attribute.repr:
            parts.append(f"{attribute.name}={_repr_of_any_size(getattr(record, attribute.name))}")
    return f"{type(record).__name__}({', '.join(parts)})"


def _repr_of_any_size(value: object) -> str:
    if isinstance(value, Fraction):
        return f"Fraction({exact(value.numerator)}, {exact(value.denominator)})"
    return repr(value)
