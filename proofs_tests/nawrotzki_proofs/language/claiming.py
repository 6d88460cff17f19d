"""How a claim is written: as a function that assumes some hypotheses and then concludes."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from traceback import walk_stack
from typing import Any, Protocol

from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.kinds import Parameters, Range, ranges_of
from nawrotzki_proofs.language.parameters import ClaimParameter, read_signature
from nawrotzki_proofs.language.values import SingleMass
from nawrotzki_proofs.orders import MOST_POINTS

Body = Callable[..., None]

# The most points that a solver covers, in a quick audit and in a deep one. 0 turns the solver off.
PointLimits = tuple[int, int]

_BUILTIN_FOLDER = Path(__file__).parents[1] / "claims"

# A module has a list of this name with each claim that it made, even if no variable holds it.
_CLAIMS_OF_MODULE = "__claims__"

_keeping_refusals = ContextVar("keeping_refusals", default=False)


@dataclass(frozen=True)
class CheckedRoutine:
    """A user's function under `nz.checked` or `nz.checked_step`, which a claim is about.

    Z3 does not run that claim's body. It makes a symbolic copy of `function`, and runs the body
    that `on_terms` builds around the copy.
    """

    function: Callable[..., Any]
    on_terms: Callable[[Callable[..., Any]], Body]


@dataclass(frozen=True)
class Claim:
    """A statement that the audit checks. The function `claim` explains most of the fields."""

    id: str
    statement: str
    body: Body | None  # None if the statement is not mechanised, or if the claim was refused
    leaves_out: str = ""
    false: bool = False
    numbered: bool = True
    crosshair: PointLimits = (0, 0)
    z3: PointLimits = (0, 0)
    contracts: bool = True
    finite_part: bool = False
    repaired: str = ""
    routine: CheckedRoutine | None = None  # the user's function that the claim is about, if any
    refused: str = ""  # why the claim cannot be audited, if it cannot

    @cached_property
    def is_builtin(self) -> bool:
        """Whether the claim is one of this package's own, and not a user's."""
        if self.routine is not None or not inspect.isfunction(self.body):
            return False
        return Path(self.body.__code__.co_filename).parent == _BUILTIN_FOLDER

    @property
    def is_conjecture(self) -> bool:
        """Whether a user wrote the claim's body."""
        return not self.is_builtin and self.routine is None

    @cached_property
    def signature(self) -> Mapping[str, ClaimParameter]:
        return read_signature(self.id, self.body) if self.body else {}

    @cached_property
    def parameters(self) -> Parameters:
        """The kind of each parameter, by its name."""
        return {name: parameter.kind for name, parameter in self.signature.items()}

    def arguments(self, case: Case) -> dict[str, object]:
        """Give the keyword arguments with which the body is called on this case."""
        return {name: self._argument(name, case) for name in self.signature}

    def _argument(self, name: str, case: Case) -> object:
        parameter = self.signature[name]
        if parameter.kind == "order":
            return case.order
        if parameter.kind == "unit":
            return case.unit
        value = case.values[name]
        if isinstance(value, SingleMass):
            return value.mass
        if parameter.kind == "pairs":
            container: Callable[[Any], object] = parameter.container or type(value)
            return container(value)  # This is a copy, because the claim may change a list.
        return value


def claim(
    id: str,
    *,
    false: bool = False,
    leaves_out: str = "",
    numbered: bool = True,
    crosshair: tuple[int, int] = Range.crosshair_points,
    z3: tuple[int, int] = Range.z3_points,
    contracts: bool = True,
    finite_part: bool = False,
    repaired: str = "",
) -> Callable[[Body], Claim]:
    """Make a function into a claim about all values of its parameters.

    The function calls `assume` for each hypothesis and `conclude` for each conclusion. Its
    docstring states the claim in words, and its annotations say what the parameters range over.

    - `id` names the claim in reports and on the command line.
    - `false=True` says that the claim is known to be false, so the audit must refute it.
    - `crosshair` and `z3` give the most points that each solver covers, first in a quick audit and
      then in a deep one. `(0, 0)` turns a solver off. The defaults are lower for a claim that has
      a `Map` or a `Kernel`.
    - `numbered=False` promises that renumbering the points cannot change the claim's truth. The
      solvers then try only one numbering of each order.
    - `contracts=False` calls the reference without its contracts.
    - `leaves_out` tells the report what the body omits of the statement, and `repaired` tells it
      how the statement differs from a printed one.
    - `finite_part=True` tells the report that the statement is about a limit, and that the body
      checks only its finite content.
    """
    if not isinstance(id, str) or not id:
        raise TypeError('A claim needs an id: write @claim("my-claim").')

    def decorate(body: Body) -> Claim:
        statement = " ".join((body.__doc__ or id).split())
        made = Claim(
            id,
            statement,
            body,
            leaves_out=leaves_out,
            false=false,
            numbered=numbered,
            crosshair=crosshair,
            z3=z3,
            contracts=contracts,
            finite_part=finite_part,
            repaired=repaired,
        )
        try:
            _check_options(made)
            made = _with_default_limits(made)
        except (TypeError, ValueError) as error:
            if not _keeping_refusals.get():
                raise
            made = Claim(id, statement, None, refused=str(error))
        _add_to_running_module(made)
        return made

    return decorate


def _check_options(made: Claim) -> None:
    for name in ("false", "numbered", "contracts", "finite_part"):
        if getattr(made, name) not in (True, False):
            raise TypeError(f"In the claim {made.id}, {name} must be True or False.")
    for name in ("leaves_out", "repaired"):
        if not isinstance(getattr(made, name), str):
            raise TypeError(f"In the claim {made.id}, {name} must be a string.")
    for limits in (made.crosshair, made.z3):
        is_pair = isinstance(limits, tuple | list) and len(limits) == 2
        if not is_pair or not all(type(x) is int and 0 <= x <= MOST_POINTS for x in limits):
            raise ValueError(
                f"In the claim {made.id}, crosshair and z3 are pairs (quick, deep) of 0 to "
                f"{MOST_POINTS} points, and {limits!r} is not."
            )


def _with_default_limits(made: Claim) -> Claim:
    """Read the signature. Lower each limit that the user did not give to what the kinds allow."""
    ranges = ranges_of(made.parameters).values()
    # A limit that the user wrote is another object than the default, even if the two are equal.
    crosshair, z3 = tuple(made.crosshair), tuple(made.z3)
    if made.crosshair is Range.crosshair_points:
        crosshair = min([crosshair, *(values.crosshair_points for values in ranges)])
    if made.z3 is Range.z3_points:
        z3 = min([z3, *(values.z3_points for values in ranges)])
    return replace(made, crosshair=(crosshair[0], crosshair[1]), z3=(z3[0], z3[1]))


def _add_to_running_module(made: Claim) -> None:
    """Note the claim in the module whose top level is running, even if a helper made the claim."""
    for frame, _ in walk_stack(inspect.currentframe()):
        if frame.f_code.co_name == "<module>":
            frame.f_globals.setdefault(_CLAIMS_OF_MODULE, []).append(made)
            return


@contextmanager
def refusals_kept() -> Iterator[None]:
    """Make `claim` return a refused claim, with the reason, where it would raise an error.

    A file is loaded in this way, so that one bad claim does not block the others.
    """
    token = _keeping_refusals.set(True)
    try:
        yield
    finally:
        _keeping_refusals.reset(token)


def claims_in(names: Mapping[str, Any]) -> list[Claim]:
    """List the claims among a module's global names, and then the others that the module made."""
    named = [value for value in names.values() if isinstance(value, Claim)]
    return list(dict.fromkeys([*named, *names.get(_CLAIMS_OF_MODULE, [])]))


class StatementHandler(Protocol):
    """Receives the calls of `assume`, `conclude` and `twin` while a claim's body runs."""

    def assume(self, name: str, holds: bool) -> None: ...
    def conclude(self, name: str, holds: bool) -> None: ...
    def twin(self, name: str, holds: Callable[[], bool]) -> None: ...


_handlers: list[StatementHandler] = []


@contextmanager
def handled_by(handler: StatementHandler) -> Iterator[None]:
    """Send the statements that are made inside the block to this handler."""
    _handlers.append(handler)
    try:
        yield
    finally:
        _handlers.pop()


def _handler_for(name: object) -> StatementHandler:
    if not _handlers:
        raise RuntimeError("assume, conclude and twin work only inside a claim that is audited.")
    if not isinstance(name, str):
        raise TypeError(f"assume, conclude and twin take a name first, not a {type(name).__name__}")
    return _handlers[-1]


def assume(name: str, holds: bool) -> None:
    """State a hypothesis of a claim. On an input where `holds` is False, the claim ends here.

    Reports use `name` when they say whether the claim needs this hypothesis.
    """
    _handler_for(name).assume(name, holds)


def conclude(name: str, holds: bool) -> None:
    """State a conclusion of a claim. An input where `holds` is False refutes the claim.

    Reports use `name` when they say which conclusion a counterexample breaks.
    """
    _handler_for(name).conclude(name, holds)


def twin(name: str, holds: Callable[[], bool]) -> None:
    """State a false twin, which is a conclusion that is known to be too strong.

    Call this after the last conclusion, with a function of no arguments. A solver's proof counts
    only once each twin is refuted, which shows that the search can fail. A claim without a twin
    gets the denial of its conclusions as one.
    """
    _handler_for(name).twin(name, holds)
