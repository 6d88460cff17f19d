"""How a claim is written: a function that assumes hypotheses and then concludes."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from traceback import walk_stack
from typing import Any, Protocol, get_origin

from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.parameters import Parameters, annotations_of, parameters_of

Body = Callable[..., None]

_DEFINED = "__claims__"  # in a module: each claim made while it ran, even if no name holds it
_PAPERS = Path(__file__).parents[1] / "claims"


@dataclass(frozen=True)
class CheckedRoutine:
    """A user's routine that a claim is about. Z3 runs `on_terms` of its copy, not the body."""

    function: Callable[..., Any]
    on_terms: Callable[[Callable[..., Any]], Body]


@dataclass(frozen=True)
class Claim:
    """A statement. `crosshair` and `z3` give the most points of a quick and of a deep audit."""

    id: str
    statement: str
    body: Body | None  # None: not mechanised
    leaves_out: str = ""
    false: bool = False
    numbered: bool = True
    crosshair: tuple[int, int] = (0, 0)
    z3: tuple[int, int] = (0, 0)
    contracts: bool = True
    finite_part: bool = False  # The statement is about a limit, and the body is not.
    repaired: str = ""  # what was changed in the printed statement
    subject: CheckedRoutine | None = None

    @cached_property
    def is_the_papers(self) -> bool:
        code = getattr(self.body, "__code__", None)
        return not self.subject and code is not None and Path(code.co_filename).parent == _PAPERS

    @cached_property
    def parameters(self) -> Parameters:
        """The kind of each parameter, by its name."""
        return parameters_of(self.id, self.body) if self.body else {}

    @cached_property
    def _containers(self) -> dict[str, Any]:
        annotations = annotations_of(self.body) if self.body else {}
        return {
            name: get_origin(x) for name, x in annotations.items() if get_origin(x) in (list, tuple)
        }

    def arguments(self, case: Case) -> Case:
        """What the body is called with."""

        def argument(name: str, kind: str) -> Any:
            value = case["order" if kind == "order" else name]
            if kind == "pairs":  # A copy, because the claim may change it.
                return self._containers.get(name, type(value))(value)
            return value[0] if kind == "mass" else value

        return {name: argument(name, kind) for name, kind in self.parameters.items()}


def claim(
    id: str,
    *,
    false: bool = False,
    leaves_out: str = "",
    numbered: bool = True,
    crosshair: tuple[int, int] = (3, 4),
    z3: tuple[int, int] = (4, 5),
    contracts: bool = True,
    finite_part: bool = False,
    repaired: str = "",
) -> Callable[[Body], Claim]:
    """Make a function a claim about all values of its parameters. Its docstring states it.

    `false` expects a counterexample. `numbered=False` says that renumbering the points cannot
    change the claim's truth, so that one numbering of each order is enough. `contracts=False`
    runs the reference without its contracts. `finite_part` and `repaired` qualify the status.
    """
    if not isinstance(id, str):
        raise TypeError('A claim needs an id: write @claim("my-claim").')
    if not all(len(most) == 2 and 0 <= min(most) <= max(most) <= 6 for most in (crosshair, z3)):
        raise ValueError("crosshair and z3 are pairs (quick, deep) of 0 to 6 points.")

    def decorate(body: Body) -> Claim:
        statement = " ".join((body.__doc__ or id).split())
        made = Claim(
            id,
            statement,
            body,
            leaves_out,
            false,
            numbered,
            crosshair,
            z3,
            contracts,
            finite_part,
            repaired,
        )
        _ = made.parameters  # An unknown range is an error on the claim's own line.
        modules = (
            f for f, _ in walk_stack(inspect.currentframe()) if f.f_code.co_name == "<module>"
        )
        for module in islice(modules, 1):
            module.f_globals.setdefault(_DEFINED, []).append(made)
        return made

    return decorate


def claims_in(names: Mapping[str, Any]) -> list[Claim]:
    """The claims that a module names, and then those that it made but does not name."""
    named = [value for value in names.values() if isinstance(value, Claim)]
    return list(dict.fromkeys([*named, *names.get(_DEFINED, [])]))


class Listener(Protocol):
    def assume(self, name: str, holds: Any) -> None: ...
    def conclude(self, name: str, holds: Any) -> None: ...
    def twin(self, name: str, holds: Callable[[], Any]) -> None: ...


_listeners: list[Listener] = []


@contextmanager
def heard_by(listener: Listener) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.pop()


def assume(name: str, holds: bool) -> None:
    """A hypothesis. Where it fails, the claim says nothing more."""
    _listeners[-1].assume(name, holds)


def conclude(name: str, holds: bool) -> None:
    """A conclusion. Where it fails, the claim is false."""
    _listeners[-1].conclude(name, holds)


def twin(name: str, holds: Callable[[], bool]) -> None:
    """A false conclusion, stated last. A proof counts only once each of them is refuted.

    A claim without one gets the denial of its conclusions.
    """
    _listeners[-1].twin(name, holds)
