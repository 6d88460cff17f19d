"""Turn a satisfiable set of constraints into a case with plain, small masses."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import z3

from nawrotzki_contracts import Mass
from nawrotzki_proofs.language.cases import Case, filled
from nawrotzki_proofs.language.parameters import Parameters

_BOUNDS = (1, 2, 3, 4, 5, 6, 8, 12, 20, 50)


def solved_case(
    parameters: Parameters,
    shape: Case,
    variables: Mapping[str, Any],
    constraints: Iterable[Any],
    small: bool = True,
) -> Case | None:
    """A rational solution. With `small`, in the least integers that a short search finds."""
    solver = z3.Solver() if small else z3.SimpleSolver()
    solver.set(timeout=20_000)
    solver.add(*constraints)
    if solver.check() != z3.sat:
        return None
    model = solver.model()
    if small:
        solver.set(rlimit=1_000_000)
        sizes = [z3.FreshInt() for _ in variables]
        for x, size in zip(variables.values(), sizes, strict=True):
            solver.add(size >= 0, z3.Or(x == size, x == -size))
        for bound in _BOUNDS:
            if solver.check(z3.Sum(sizes) <= bound) == z3.sat:
                model = solver.model()
                solver.add(z3.Sum(sizes) <= bound)
                model = _with_zeros(solver, variables) or model
                break
    return modelled_case(parameters, shape, variables, model)


def modelled_case(
    parameters: Parameters, shape: Case, variables: Mapping[str, Any], model: Any
) -> Case | None:
    values = {name: model.eval(x, model_completion=True) for name, x in variables.items()}
    if any(map(z3.is_algebraic_value, values.values())):
        return None
    return filled(parameters, shape, lambda name: _mass(values[name]))


def _with_zeros(solver: Any, variables: Mapping[str, Any]) -> Any:
    """Break ties in the same way on each run: zeros off the diagonal first, then from the end."""
    model = None
    for name in sorted(variables, key=lambda x: len(set(x.split("_")[1:])))[::-1]:
        if solver.check(variables[name] == 0) == z3.sat:
            model = solver.model()
            solver.add(variables[name] == 0)
    return model


def _mass(value: Any) -> Mass:
    fraction = Fraction(value.as_string())
    return fraction.numerator if fraction.denominator == 1 else fraction
