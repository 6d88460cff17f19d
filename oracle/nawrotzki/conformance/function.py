"""`nawrotzki.conform`: the conformance run on a Python function."""

import traceback
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from nawrotzki.conformance.record import STAGES
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import EXAMPLES, Options, Run
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.documents import Document
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.order import Order, labels_of
from nawrotzki.model.rationals import read_tolerance
from nawrotzki.protocol.subject import Breakdown
from nawrotzki.support.text import quoted

Implementation = Callable[[Order, list[Fraction], list[Fraction]], object]


def conform(
    function: Implementation,
    *,
    canonical: bool = False,
    tolerance: object = 0,
    seed: int = 0,
    examples: int = EXAMPLES,
    stages: Sequence[str] = STAGES,
    max_bits: int | None = None,
    known_failures: Mapping[str, str] | None = None,
) -> Conformance:
    """Test `function(order, mu, nu)`. Raises `AssertionError` with the smallest failure.

    The points are 0..n−1, and the masses are lists of `Fraction`. The function returns any answer
    that `check` reads, or raises `NotDominated`. A hang is not caught: use the command for that.
    """
    __tracebackhide__ = True
    if not callable(function):
        raise InvalidInput(f"conform needs a function of (order, mu, nu), not {quoted(function)}.")
    options = Options(
        canonical, read_tolerance(tolerance), seed, examples, stages, max_bits, known_failures or {}
    )
    report = Run(Function(function), options).everything()
    if not report:
        raise AssertionError(report)
    return report


class Function:
    ops: Sequence[str] = ("couple",)

    def __init__(self, function: Implementation) -> None:
        self._function = function
        self.name = str(getattr(function, "__name__", "the function"))

    def ask(self, request: Document) -> Document:
        instance = request["instance"]
        order = Order.from_pairs(instance["order"], instance["points"])
        mu, nu = ([Fraction(mass) for mass in instance[side]] for side in ("mu", "nu"))
        try:
            result = self._function(order, mu, nu)
        except NotDominated as refusal:
            result = refusal
        except (Exception, SystemExit) as error:
            log = traceback.format_exc(-3)
            raise Breakdown("crash", f"it raised {type(error).__name__}: {error}", log) from None
        try:
            answer = read_answer(labels_of(order), result)
        except InvalidInput as error:
            raise Breakdown("malformed", str(error)) from None
        if isinstance(answer, GivenMatrix):
            entries = answer.matrix.entries.items()
            coupling = [[n, m, Fraction(x, answer.unit)] for (n, m), x in entries]
            return {"dominated": True, "coupling": coupling}
        gap = {} if answer.gap is None else {"gap": Fraction(answer.gap)}
        return {"dominated": False, "upset": sorted(answer.upset), **gap}

    def finish(self) -> None:
        """A function leaves no output over."""
