"""What the searches of the contracts find."""

from dataclasses import dataclass, field
from typing import Literal

from nawrotzki_contracts import Pair
from nawrotzki_proofs.symbolic_execution.contracted import Arguments

SearchMethod = Literal["hypothesis", "crosshair", "z3"]


class SearchIncomplete(Exception):
    """A search cannot cover its scope. The text says why, in the words of the report."""


@dataclass(frozen=True)
class SuspectedCall:
    """Plain arguments on which a search saw a condition fail. They have not been replayed yet."""

    arguments: Arguments
    condition: int  # by its number in `DecoratedFunction`
    error: Exception | None = None  # what the search saw being raised


@dataclass(frozen=True)
class SearchOutcome:
    """How one search ended: with a suspected call, or else with everything covered."""

    returned: int  # the number of paths or cases that met the preconditions and gave a result
    suspect: SuspectedCall | None = None


@dataclass(frozen=True)
class ContractViolation:
    """A counterexample to one condition, replayed on the real decorated function."""

    function: str
    condition: str  # its description
    call: str  # one line of Python that repeats the call
    error: str  # what the call raised, such as "icontract.ViolationError: ..."
    points: int  # of the order or the measures in the call
    pairs: tuple[Pair, ...] = ()  # that generate the order in the call, if it has one


@dataclass
class ContractEvidence:
    """What one task found. Conditions are given by their numbers in `DecoratedFunction`."""

    returned: int = 0  # the number of paths or cases that met the preconditions and gave a result
    violations: dict[int, ContractViolation] = field(default_factory=dict)
    undecided: dict[int, str] = field(default_factory=dict)  # why each was not searched in full
    incomplete: str = ""  # why the whole task stopped early, if it did
    seconds: float = 0  # of processor time
