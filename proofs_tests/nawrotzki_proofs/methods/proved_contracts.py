"""Decide whether a user's proof may skip the postconditions of a call of the reference.

It may skip them only if the source that is loaded now has been proved to keep them, for a call like
this one. There are two such proofs.

1. Coq proves every contract for arguments of one size, on every finite order. That counts only
   while the core's code has the digest that is recorded here.
2. After any edit of the core, Z3 tries to prove the contracts of the one call, with the call's own
   order, points and stored entries, for all real masses that meet the preconditions.

If neither proof is there, the user's search follows the postconditions itself.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import cast

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.methods import terms
from nawrotzki_proofs.methods.lifting import LIFTED_FOR_CONTRACTS, LIFTED_FUNCTIONS, LiftedMatrix
from nawrotzki_proofs.methods.symbols import SymbolicMass
from nawrotzki_proofs.methods.terms import Z3Mass
from nawrotzki_proofs.methods.z3_paths import Z3GaveUp, all_paths
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithContracts, check_call
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction

# The `core.digest()` of the code for which Coq has proved the theorem `contracts`. A test in
# `make proofs` checks that theorem again, and prints the new digest only once the proof has passed.
DIGEST_PROVED_IN_COQ = "e1ef0336b6bf12c9"

_SECONDS_FOR_ONE_PROOF = 20


@dataclass(frozen=True)
class _AnyMass:
    pass


@dataclass(frozen=True)
class _AnyMeasure:
    size: int


@dataclass(frozen=True)
class _AnyMatrix:
    size: int
    stored: tuple[Pair, ...]  # the places that it stores, in its own order


@dataclass(frozen=True)
class _ThesePairs:
    container: type[list[Pair]] | type[tuple[Pair, ...]]
    pairs: tuple[Pair, ...]


# All that there is to know about an argument, apart from the values of its masses.
_Outline = FiniteOrder | int | _AnyMass | _AnyMeasure | _AnyMatrix | _ThesePairs
_CallOutline = tuple[tuple[str, _Outline], ...]  # with the name of each parameter


def is_proved(function: AnyFunction, arguments: Arguments) -> bool:
    """Tell whether it is proved that no contract fails in a call like this, for any masses.

    That covers the function's postconditions, and the contracts of every call inside it.
    """
    outlines = []
    for name, argument in arguments.items():
        outline = _AnyMass() if name == "unit" and _is_mass(argument) else _outline(argument)
        if outline is None:
            return False
        outlines.append((name, outline))
    if core.digest() == DIGEST_PROVED_IN_COQ and _has_one_size(each for _, each in outlines):
        return True
    return _prove_with_z3(function, tuple(outlines))


def _outline(argument: object) -> _Outline | None:
    """Describe an argument, or return None if it is of another type, such as a function."""
    if type(argument) is int or type(argument) is FiniteOrder:
        return argument
    if _is_mass(argument):
        return _AnyMass()
    if type(argument) is Measure and all(map(_is_mass, argument)):
        return _AnyMeasure(len(argument))
    if isinstance(argument, Matrix) and all(map(_is_mass, argument.values())):
        return _AnyMatrix(argument.size, tuple(argument.entries))
    if (type(argument) is list or type(argument) is tuple) and all(map(_is_pair, argument)):
        return _ThesePairs(type(argument), tuple(argument))
    return None


def _is_mass(value: object) -> bool:
    return type(value) is int or isinstance(value, SymbolicMass | Fraction)


def _is_pair(value: object) -> bool:
    return type(value) is tuple and [type(point) for point in value] == [int, int]


def _has_one_size(outlines: Iterable[_Outline]) -> bool:
    """Tell whether the arguments have one size, and every point is below it, as Coq assumes."""
    sizes: set[int] = set()
    points: list[int] = []
    for outline in outlines:
        match outline:
            case FiniteOrder(size=size) | _AnyMeasure(size=size) | _AnyMatrix(size=size):
                sizes.add(size)
            case int():
                points.append(outline)
            case _ThesePairs(pairs=pairs):
                points += [point for pair in pairs for point in pair]
    return len(sizes) == 1 and all(0 <= point < min(sizes) for point in points)


# The calls that a function makes are treated in the same way, so `iterate` rests on `phi`.
_WITH_CONTRACTS = WithContracts(LIFTED_FOR_CONTRACTS, is_proved, LIFTED_FUNCTIONS)


@cache
def _prove_with_z3(function: AnyFunction, call: _CallOutline) -> bool:
    arguments = {name: _with_variables(name, outline) for name, outline in call}
    try:
        for path in all_paths(_SECONDS_FOR_ONE_PROOF, defers_comparisons=True):
            with terms.following(path):
                if check_call(_WITH_CONTRACTS, function, arguments).failed:
                    return False
    except Z3GaveUp:
        return False  # Nothing is proved, so the caller follows the contracts itself.
    return True


def _with_variables(name: str, outline: _Outline) -> object:
    """Build an argument of this outline, with a new variable for each mass."""

    def variable(place: object) -> Mass:
        return cast("Mass", Z3Mass.variable(f"{name}[{place}]"))

    match outline:
        case _AnyMass():
            return variable("")
        case _AnyMeasure(size=size):
            return Measure(variable(n) for n in range(size))
        case _AnyMatrix(size=size, stored=stored):
            return LiftedMatrix(size, {pair: variable(pair) for pair in stored})
        case _ThesePairs(container=container, pairs=pairs):
            return container(pairs)
    return outline
