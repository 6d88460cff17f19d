"""`nz.conform`: the conformance run on a Python function."""

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from copy import deepcopy
from fractions import Fraction
from itertools import islice, product
from typing import Literal, TypeGuard

from icontract import ViolationError

from nawrotzki.conformance import alarm
from nawrotzki.conformance.options import EXAMPLES, STAGES, TIMEOUT, Options
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import Runner
from nawrotzki.countable.approximation import Approximation
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.runs import read_run
from nawrotzki.model.order import Order, labels_of
from nawrotzki.model.problem import Problem
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import OPS, InstanceMessage, Op, Request, UncheckedReply
from nawrotzki.reading.containers import is_container
from nawrotzki.reading.given import Answer, GivenMatrix, GivenRefusal, GivenRun
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.numbers import truth_value
from nawrotzki.reading.rationals import read_number, read_tolerance
from nawrotzki.stepping.answers import check_everything
from nawrotzki.stepping.marks import UserFunction, contract_of
from nawrotzki.stepping.parameters import FunctionKind, caller, name_of
from nawrotzki.support.text import quoted, suggestion
from nawrotzki_contracts import Pair

# The signature keeps the default that was released. If that default is left, every stage runs.
_DEFAULT_STAGES = STAGES[:3]
_KEYS_OF_SHAPE = {"grid": ("coordinates",), "bipartite": ("left",)}
_DENSE_POINTS = 300  # Up to here, a step gets a dict that has every pair.

_KIND_OF_FUNCTION: dict[Op, FunctionKind] = {
    "couple": "coupling",
    "decide": "coupling",
    "run": "coupling",
    "step": "step",
    "approximant": "approximant",
    "entry": "entry",
    "within": "within",
    "validate": "validate",
}


def conform(
    function: Callable[..., object],
    *,
    op: Op | None = None,
    canonical: bool = False,
    tolerance: object = 0,
    seed: int = 0,
    examples: int = EXAMPLES,
    stages: Sequence[str] = _DEFAULT_STAGES,
    max_bits: int | None = None,
    known_failures: Mapping[str, str] | None = None,
    shape: Literal["any", "chain", "grid", "bipartite"] = "any",
    max_points: int | None = None,
    depth: Literal["quick", "deep"] = "quick",
    timeout: float = TIMEOUT,
) -> Conformance:
    """Test a Python function on many instances, as `nawrotzki conform` tests a program.

    The function gets an `Order` on the points 0 to n − 1, and lists of `Fraction` for `mu` and
    `nu`. Each value goes to the parameter of its name, wherever that stands, or else by position.
    A parameter named `coordinates` or `left` gets that part of the shape. The function may return
    `{"unsupported": reason}` to skip a case.

    | `op` | parameters | result |
    |---|---|---|
    | `couple` | `order, mu, nu` | any answer that `check` reads, or a raised `NotDominated` |
    | `decide` | `order, mu, nu` | a Boolean, or an answer as for `couple` |
    | `step` | `order, nu, matrix, n, m` | the next matrix, or None after changing `matrix` |
    | `run` | `order, mu, nu` | a list of `(from, to, mass)` |
    | `approximant` | `order, mu, nu, k` | a matrix, or `(matrix, bound)` |
    | `entry` | `order, mu, nu, n, m, within` | `(low, high)` |
    | `within` | `order, mu, nu, within` | `(matrix, bound)` |
    | `validate` | `instance`, as parsed JSON | False or a raised `ValueError` if it is invalid |

    Args:
        function: The function to test. It needs no decorator.
        op: The operation that the function implements. By default, a function under `checked_step`
            is a step, and any other function may answer with a coupling or with a Boolean.
        canonical: Demand the coupling or the run that the paper's algorithm builds.
        tolerance: The total error to forgive. A step takes it from its `checked_step` by default.
        seed: The seed of the random instances.
        examples: The number of random instances.
        stages: Some of "vectors", "small", "search" and "scale". By default all four run.
        max_bits: Leave out instances whose common denominator has more bits than this.
        known_failures: The names of vectors that are expected to fail, each with a reason.
        shape: Send only orders of this shape.
        max_points: Leave out instances with more points than this.
        depth: How large the instances of the stage "scale" become.
        timeout: The seconds that one call may take in the stage "scale". A call that hangs in
            another stage is not stopped.

    Returns:
        The report of a run that passed. Print it to see what was covered.

    Raises:
        AssertionError: The function does not conform. The message shows the smallest failure.
        InvalidInput: An option is wrong, or the function's parameters cannot be filled.
    """
    __tracebackhide__ = True
    if not callable(function):
        raise InvalidInput(f"conform needs a function of (order, mu, nu), not {quoted(function)}.")
    allowed = read_tolerance(tolerance)
    contract = contract_of(function)
    if contract and contract.kind == "step":
        op = op or "step"
        allowed = allowed or contract.tolerance
    options = Options(
        canonical=canonical,
        tolerance=allowed,
        seed=seed,
        examples=examples,
        stages=STAGES if stages is _DEFAULT_STAGES else stages,
        max_bits=max_bits,
        known_failures={} if known_failures is None else known_failures,
        shape=shape,
        max_points=max_points,
        depth=depth,
        timeout=timeout,
    )
    report = Runner(FunctionUnderTest(function, options, op), options, flags=False).run_stages()
    if not report:
        raise AssertionError(report)
    return report


class FunctionUnderTest:
    """Lets a Python function answer the requests of one operation of the protocol.

    Without an `op`, a Boolean counts as a reply to `decide` and anything else as a reply to
    `couple`, whichever of the two was asked.
    """

    def __init__(self, function: UserFunction, options: Options, op: Op | None = None) -> None:
        if op is not None and op not in OPS:
            raise InvalidInput(
                f"op must be one of {', '.join(OPS)}, not {quoted(op)}.{suggestion(op, OPS)}"
            )
        self.name = name_of(function)
        self.ops: Sequence[str] = (op or "couple",)
        self._op, self._options = op, options
        kind, contract = _KIND_OF_FUNCTION[op or "couple"], contract_of(function)
        if contract and contract.kind != kind:
            raise InvalidInput(
                f"{quoted(self.name)} is under the contract of a {contract.kind}, so it cannot be "
                f"tested as {quoted(op)}."
            )
        try:
            self._call = caller(function, kind, _KEYS_OF_SHAPE.get(options.shape, ()))
        except InvalidInput as error:
            if shape := _shape_that_fits(function, kind):
                raise InvalidInput(f'{error} Or pass shape="{shape}", which fills it.') from None
            if op is None and contract is None:
                advice = 'If it implements another operation, say which, as in op="step".'
                raise InvalidInput(f"{error} {advice}") from None
            raise

    def ask(self, request: Request, large: bool = False) -> tuple[Op, UncheckedReply]:
        """Call the function, and restate its result as a reply."""
        op, instance = request["op"], request["instance"]
        if op == "validate":
            with self._failures_as_breakdowns(large):
                return op, self._validate(instance)
        order = Order.from_pairs(instance["order"], instance["points"])
        arguments = _arguments(order, request)
        with self._failures_as_breakdowns(large):
            result = self._result(op, arguments, instance)
        if _is_unsupported(result):
            return op, result
        if op == "step" and result is None:
            _, _, result, _, _ = arguments
        try:
            if op in ("couple", "decide"):
                return self._verdict_reply(order, instance, result)
            if op == "run":
                run = read_run(labels_of(order), result)
                self._require_right_details(order, instance, run)
                return op, {"steps": _steps(run)}
            return op, _reply_with_numbers(op, order, result)
        except InvalidInput as error:
            raise Breakdown("malformed", str(error)) from None

    def finish(self) -> None:
        """Do nothing, because a function leaves no output over."""

    def _result(self, op: Op, arguments: list[object], instance: InstanceMessage) -> object:
        extras: dict[str, object] = {}
        if "coordinates" in instance:
            extras["coordinates"] = [tuple(point) for point in instance["coordinates"]]
        if "left" in instance:
            extras["left"] = instance["left"]
        try:
            return self._call(*arguments, **extras)
        except NotDominated as refusal:
            if op in ("couple", "decide"):
                return refusal
            raise  # The other operations get only dominated instances.

    def _validate(self, instance: InstanceMessage) -> UncheckedReply:
        """Only a `ValueError` or False rejects an instance. Any other exception is a crash."""
        try:
            result = self._call(deepcopy(instance))
        except ValueError as error:
            return {"error": f"{type(error).__name__}: {error}"}
        if _is_unsupported(result):
            return result
        if truth_value(result) is False:
            return {"error": "The function returned False."}
        return {"valid": True}

    @contextmanager
    def _failures_as_breakdowns(self, large: bool) -> Iterator[None]:
        timeout = self._options.timeout
        try:
            with alarm.within(timeout) if large else nullcontext():
                yield
        except alarm.Overdue:
            raise Breakdown("timeout", f"it took over {timeout:g} s.") from None
        except ViolationError as error:  # A decorator has judged the call before we could.
            raise Breakdown("wrong", str(error).split("\n  ")) from None
        except (Exception, SystemExit) as error:
            fault = f"it raised {type(error).__name__}: {error}"
            raise Breakdown("crash", fault, traceback.format_exc(-3)) from None

    def _verdict_reply(
        self, order: Order, instance: InstanceMessage, result: object
    ) -> tuple[Op, UncheckedReply]:
        verdict = truth_value(result)
        if verdict is None:
            answer = read_answer(labels_of(order), result)
            self._require_right_details(order, instance, answer)
            reply = _reply_with_evidence(answer)
            # In a reply to `decide`, empty evidence would be taken for none, and so would pass.
            has_evidence = bool(reply.get("coupling") or reply.get("upset"))
            return "decide" if self._op == "decide" and has_evidence else "couple", reply
        if self._op == "couple":
            raise InvalidInput(f'it returned {verdict}, but op="couple" needs evidence.')
        if verdict and self._options.canonical:
            raise InvalidInput("it returned True, but canonical=True needs a coupling.")
        self.ops = ("decide",)
        return "decide", {"dominated": verdict}

    def _require_right_details(
        self, order: Order, instance: InstanceMessage, given: Answer | GivenRun
    ) -> None:
        """Check the claims for which a reply has no key: a trace's details, and a set's masses."""
        run = given if isinstance(given, GivenRun) else given.run
        conditions = []
        if run is not None and run.details:
            conditions.append("trace")
        if isinstance(given, GivenRefusal) and given.mu_mass is not None:
            conditions.append("stated-gap")
        if not conditions:
            return
        problem = Problem.read(order, instance["mu"], instance["nu"])
        report = check_everything(problem, given, tolerance=self._options.tolerance)
        faults = [found.message for found in report.violations if found.condition in conditions]
        if faults:
            raise Breakdown("wrong", faults)


def _shape_that_fits(function: UserFunction, kind: FunctionKind) -> str | None:
    """Return the shape whose keys would fill the function's other parameters, if there is one."""
    for shape, keys in _KEYS_OF_SHAPE.items():
        try:
            caller(function, kind, keys)
        except InvalidInput:
            continue
        return shape
    return None


class _SparseMatrix(dict[Pair, Fraction]):
    """The matrix of a large step. A pair that is not stored reads as 0."""

    def __missing__(self, pair: Pair) -> Fraction:
        return Fraction(0)

    def copy(self) -> "_SparseMatrix":
        return _SparseMatrix(self)


def _arguments(order: Order, request: Request) -> list[object]:
    """Return the values for the function's roles, in their usual order."""
    instance = request["instance"]
    texts = {*instance["mu"], *instance["nu"]}  # Masses repeat, and reading one is slow.
    value_of = {text: _fraction(text) for text in texts}
    mu = [value_of[text] for text in instance["mu"]]
    nu = [value_of[text] for text in instance["nu"]]
    match request["op"]:
        case "step":
            return [order, nu, _matrix_of_step(order, request), *request["pair"]]
        case "approximant":
            return [order, mu, nu, request["k"]]
        case "entry":
            return [order, mu, nu, *request["pair"], _fraction(request["within"])]
        case "within":
            return [order, mu, nu, _fraction(request["within"])]
        case _:
            return [order, mu, nu]


def _fraction(text: object) -> Fraction:
    """Read a mass. `Fraction` itself would refuse a text of over 4,300 digits."""
    return Fraction(read_number(text, "mass"))


def _matrix_of_step(order: Order, request: Request) -> dict[Pair, Fraction]:
    entries = {(int(n), int(m)): _fraction(mass) for n, m, mass in request["matrix"]}
    if len(order) > _DENSE_POINTS:
        return _SparseMatrix(entries)
    return dict.fromkeys(product(order.points, order.points), Fraction(0)) | entries


def _is_unsupported(result: object) -> TypeGuard[UncheckedReply]:
    # A large matrix is not searched, and a `Coupling` cannot be asked for a key that is no pair.
    return isinstance(result, Mapping) and "unsupported" in islice(result, 5)


def _reply_with_evidence(answer: Answer) -> UncheckedReply:
    reply: dict[str, object]
    if isinstance(answer, GivenMatrix):
        reply = {"dominated": True, "coupling": _triples(answer)}
    else:
        reply = {"dominated": False, "upset": sorted(answer.upset)}
        if answer.gap is not None:
            reply["gap"] = Fraction(answer.gap)
    if answer.run is not None:
        reply["steps"] = _steps(answer.run)
    return reply


def _reply_with_numbers(op: Op, order: Order, result: object) -> UncheckedReply:
    """Restate the result of a step, an approximant, an entry or a matrix within a bound."""
    labels = labels_of(order)
    if op == "entry":
        low, high = _parts(result, ("low", "high"))
        return {"low": read_number(low, "low"), "high": read_number(high, "high")}
    if isinstance(result, Approximation) and op != "step":
        result = dict(result), result.bound
    if op == "within" or (op == "approximant" and _has_a_bound(result)):
        matrix, bound = _parts(result, ("matrix", "bound"))
        entries = _triples(read_matrix(labels, matrix, "matrix"))
        return {"matrix": entries, "bound": read_number(bound, "bound")}
    return {"matrix": _triples(read_matrix(labels, result, "matrix"))}


def _has_a_bound(result: object) -> bool:
    """Tell `(matrix, bound)` from a matrix. No form of a matrix has a number as its second row."""
    if isinstance(result, Mapping):
        return "bound" in islice(result, 5)
    return isinstance(result, tuple | list) and len(result) == 2 and not is_container(result[1])


def _parts(result: object, names: tuple[str, str]) -> tuple[object, object]:
    """Return the two parts of a result, which is a pair or a dict with these two keys."""
    first, second = names
    if isinstance(result, Mapping) and len(result) == 2 and set(result) == set(names):
        return result[first], result[second]
    if isinstance(result, tuple | list) and len(result) == 2:
        return result[0], result[1]
    raise InvalidInput(f"it must return ({first}, {second}), not {quoted(result)}.")


def _triples(given: GivenMatrix) -> list[list[int | Fraction]]:
    return [[n, m, Fraction(mass, given.unit)] for (n, m), mass in given.matrix.entries.items()]


def _steps(run: GivenRun) -> list[list[int | Fraction]]:
    steps = zip(run.pairs, run.masses, strict=True)
    return [[n, m, Fraction(mass, run.unit)] for (n, m), mass in steps]
