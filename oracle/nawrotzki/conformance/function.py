"""`nawrotzki.conform`: the conformance run on a Python function."""

import inspect
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext, suppress
from fractions import Fraction
from itertools import product
from typing import Any, Literal

from icontract import ViolationError

from nawrotzki.conformance import alarm
from nawrotzki.conformance.options import EXAMPLES, STAGES, TIMEOUT, Options
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import Run
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.documents import Document
from nawrotzki.model.order import Order, labels_of
from nawrotzki.protocol.subject import Breakdown
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.numbers import truth
from nawrotzki.reading.rationals import read_number, read_tolerance
from nawrotzki.stepping.marks import contract_of
from nawrotzki.support.text import quoted

# The signature keeps its released default. Left as it is, that means every stage.
_UNSTATED = STAGES[:3]


def conform(
    function: Callable[..., object],
    *,
    canonical: bool = False,
    tolerance: object = 0,
    seed: int = 0,
    examples: int = EXAMPLES,
    stages: Sequence[str] = _UNSTATED,
    max_bits: int | None = None,
    known_failures: Mapping[str, str] | None = None,
    shape: Literal["any", "chain", "grid", "bipartite"] = "any",
    max_points: int | None = None,
    depth: Literal["quick", "deep"] = "quick",
    timeout: float = TIMEOUT,
) -> Conformance:
    """Test `function(order, mu, nu)`. Raises `AssertionError` with the smallest failure.

    The points are 0..n−1, and the masses are lists of `Fraction`. A parameter named `coordinates`
    or `left` gets that key of the shape. The function returns a Boolean, any answer that `check`
    reads or `{"unsupported": reason}`, or raises `NotDominated`.

    A function under `checked_step` is tested as a step: it gets the order, ν, a dict with a
    `Fraction` for every pair, and two points.

    Unless `stages` is given, the stage "scale" runs too. Only its cases are held to `timeout`, so
    a hang elsewhere is not caught: use the command for that.
    """
    __tracebackhide__ = True
    if not callable(function):
        raise InvalidInput(f"conform needs a function of (order, mu, nu), not {quoted(function)}.")
    contract, allowed = contract_of(function), read_tolerance(tolerance)
    subject = Function
    if contract and contract.kind == "step":
        subject, allowed = StepFunction, allowed or contract.tolerance
    options = Options(
        canonical,
        allowed,
        seed,
        examples,
        STAGES if stages is _UNSTATED else stages,
        max_bits,
        known_failures or {},
        shape,
        max_points,
        depth,
        timeout,
    )
    report = Run(subject(function, options), options, flags=False).everything()
    if not report:
        raise AssertionError(report)
    return report


class Function:
    """A Boolean is a reply to `decide`, and anything else to `couple`, whichever was asked."""

    ops: Sequence[str] = ("couple",)

    def __init__(self, function: Callable[..., object], options: Options) -> None:
        self._function, self._options = function, options
        self.name = str(getattr(function, "__name__", "the function"))
        self._keys: set[str] = set()
        with suppress(TypeError, ValueError):  # It is built in, and has no signature.
            self._keys = {"coordinates", "left"} & {
                *list(inspect.signature(function).parameters)[3:]
            }

    def ask(self, request: Document, large: bool = False) -> tuple[str, Document]:
        instance = request["instance"]
        order, mu, nu = _arguments(instance)
        keys = {key: instance[key] for key in self._keys & instance.keys()}
        if "coordinates" in keys:
            keys["coordinates"] = list(map(tuple, keys["coordinates"]))
        try:
            with alarm.within(self._options.timeout) if large else nullcontext():
                result = self._function(order, mu, nu, **keys)
        except NotDominated as refusal:
            result = refusal
        except alarm.Overdue:
            raise Breakdown("timeout", f"it took over {self._options.timeout:g} s.") from None
        except (Exception, SystemExit) as error:
            raise _crash(error) from None
        if isinstance(result, Mapping) and "unsupported" in list(result)[:5]:
            return request["op"], dict(result)
        if (verdict := truth(result)) is None:
            return "couple", _evidenced(order, result)
        if verdict and self._options.canonical:
            raise Breakdown("malformed", "it returned True, but canonical=True needs a coupling.")
        self.ops = ("decide",)
        return "decide", {"dominated": verdict}

    def finish(self) -> None:
        """A function leaves no output over."""


class StepFunction(Function):
    """A function under `checked_step`, whose own contract judges each step first."""

    ops = ("step",)

    def ask(self, request: Document, large: bool = False) -> tuple[str, Document]:
        order, _, nu = _arguments(request["instance"])
        matrix = dict.fromkeys(product(order.points, repeat=2), Fraction(0))
        matrix |= {(n, m): Fraction(x) for n, m, x in request["matrix"]}
        try:
            result = self._function(order, nu, matrix, *request["pair"])
            after = read_matrix(labels_of(order), matrix if result is None else result)
        except ViolationError as error:
            raise Breakdown("wrong", str(error)) from None
        except (Exception, SystemExit) as error:
            raise _crash(error) from None
        return "step", {"matrix": _triples(after)}


def _arguments(instance: Document) -> tuple[Order, list[Fraction], list[Fraction]]:
    masses = {x: Fraction(read_number(x, "mass")) for x in {*instance["mu"], *instance["nu"]}}
    mu, nu = ([masses[x] for x in instance[side]] for side in ("mu", "nu"))
    return Order.from_pairs(instance["order"], instance["points"]), mu, nu


def _crash(error: BaseException) -> Breakdown:
    return Breakdown(
        "crash", f"it raised {type(error).__name__}: {error}", traceback.format_exc(-3)
    )


def _triples(given: GivenMatrix) -> list[list[Any]]:
    return [[n, m, Fraction(x, given.unit)] for (n, m), x in given.matrix.entries.items()]


def _evidenced(order: Order, result: object) -> Document:
    try:
        answer = read_answer(labels_of(order), result)
    except InvalidInput as error:
        raise Breakdown("malformed", str(error)) from None
    if isinstance(answer, GivenMatrix):
        return {"dominated": True, "coupling": _triples(answer)}
    gap = {} if answer.gap is None else {"gap": Fraction(answer.gap)}
    return {"dominated": False, "upset": sorted(answer.upset), **gap}
