"""Turn a function under `nz.checked` or `nz.checked_step` into a claim that it is always right."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial, wraps
from itertools import product
from types import MethodType

from icontract import ViolationError

from nawrotzki.auditing.discovery import CheckedFunction, UnusedDecoration
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.model.order import Order
from nawrotzki.stepping.marks import Contract, UserFunction
from nawrotzki.stepping.parameters import caller
from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Points
from nawrotzki_proofs.claims import routines
from nawrotzki_proofs.language.claiming import Body, CheckedRoutine, Claim
from nawrotzki_proofs.methods.symbols import NotFollowed

# The most points on which Z3 follows a function, in a quick and in a deep audit. A step's infimum
# first matters on 4 points. A whole coupling has too many paths there.
_Z3_POINTS = {"step": (4, 5), "coupling": (3, 4)}
_STATEMENTS = {"step": routines.STEP, "coupling": routines.COUPLING}
_BODIES = {"step": routines.step, "coupling": routines.coupling}


def claim_about(checked: CheckedFunction) -> Claim:
    """The claim that the function keeps its contract. It is refused if we cannot call it."""
    contract, statement = checked.contract, _STATEMENTS[checked.contract.kind]
    routine = CheckedRoutine(contract.function, partial(_body_for_z3, contract))
    try:
        functions = _callable_by_us(checked)
    except InvalidInput as error:
        return Claim(checked.name, statement, None, routine=routine, refused=_not_audited(error))
    # Z3 follows the function as it was written, so nothing else may stand around it.
    z3_can_follow = checked.is_bare and contract.answer is None
    return Claim(
        checked.name,
        statement,
        _BODIES[contract.kind](partial(_first_fault, checked, functions)),
        z3=_Z3_POINTS[contract.kind] if z3_can_follow else (0, 0),
        routine=routine,
    )


def claim_about_unused(id: str, unused: UnusedDecoration) -> Claim:
    """A refused claim that stands for a checked function which the file never made."""
    reason = (
        f"Line {unused.line} puts a function under a contract, but that line does not run when "
        "the file is loaded. Make the function at the top level of the file, for example by "
        "calling its factory there."
    )
    return Claim(id, "The function keeps its contract.", None, refused=_not_audited(reason))


def _not_audited(reason: object) -> str:
    return f"not audited: {reason}"


def _callable_by_us(checked: CheckedFunction) -> list[UserFunction]:
    """Those of the function's forms whose arguments we can build. Raises if there is none."""
    usable, errors = [], []
    for function in checked.callables:
        try:
            # Any object can stand for `self` here, since only the signature is read.
            caller(_bound(function, object() if checked.receiver else None), checked.contract.kind)
            usable.append(function)
        except InvalidInput as error:
            errors.append(error)
    if not usable:
        raise errors[0]
    if checked.obstacle:
        raise InvalidInput(checked.obstacle)
    return usable


def _bound(function: UserFunction, receiver: object) -> UserFunction:
    return function if receiver is None else MethodType(function, receiver)


def _public_arguments(order: FiniteOrder, *others: object) -> list[object]:
    """The arguments as `nz.conform` gives them: an `nz.Order`, lists, and a dict by pair."""

    def public(value: object) -> object:
        if isinstance(value, Matrix):
            pairs = product(order.points, order.points)
            return {pair: value.entries.get(pair, Fraction(0)) for pair in pairs}
        return list(value) if isinstance(value, Measure) else value

    return [Order.from_pairs(order.generators, order.points), *map(public, others)]


def _first_fault(
    checked: CheckedFunction, functions: list[UserFunction], order: FiniteOrder, *others: object
) -> str:
    """Call the function under its contract. Return what went wrong, or "" if nothing did."""
    for function in functions:
        receiver = checked.receiver() if checked.receiver else None
        call = caller(_bound(function, receiver), checked.contract.kind)
        if fault := _fault_of(partial(call, *_public_arguments(order, *others))):
            return fault
    return ""


def _fault_of(call: UserFunction) -> str:
    try:
        call()
    except NotDominated:
        return ""  # The contract has confirmed the refusal.
    except ViolationError as error:
        return "; ".join(line.strip() for line in str(error).splitlines())
    except (Exception, SystemExit) as error:
        return f"it raised {type(error).__name__}: {error}"
    return ""


def _body_for_z3(contract: Contract, symbolic_copy: UserFunction) -> Body:
    """The claim's body for Z3, which calls a copy of the function that has no contract."""

    @wraps(contract.function)
    def with_the_signature(*args: object, **kwargs: object) -> object:
        return symbolic_copy(*args, **kwargs)

    call = caller(with_the_signature, contract.kind)
    if contract.kind == "step":
        return routines.step_on_terms(partial(_next_matrix, call))
    return routines.coupling_on_terms(partial(_answer, call), contract.canonical)


def _next_matrix(step: UserFunction, order: FiniteOrder, *others: object) -> Matrix:
    public_order, nu, matrix, n, m = _public_arguments(order, *others)
    result = step(public_order, nu, matrix, n, m)
    return _as_matrix(order, matrix if result is None else result)


def _answer(solve: UserFunction, order: FiniteOrder, *others: object) -> Matrix | Points:
    result = solve(*_public_arguments(order, *others))
    return frozenset(result) if isinstance(result, set | frozenset) else _as_matrix(order, result)


def _as_matrix(order: FiniteOrder, result: object) -> Matrix:
    if not isinstance(result, Mapping) or not all(type(key) is tuple for key in result):
        raise NotFollowed("a result that is not a dict by pair")
    return Matrix(order.size, result)
