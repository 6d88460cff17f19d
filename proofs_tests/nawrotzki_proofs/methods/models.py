"""Turn a solver's model into exact masses, and make a counterexample's masses small."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

import z3

Variables = Mapping[str, z3.ArithRef]  # Each is named after its place, as in "Lambda_0_1".
MassValues = dict[str, Fraction]  # by the same names

_MILLISECONDS = 20_000
_EFFORT_FOR_SMALL_MASSES = 1_000_000  # in Z3's own count of steps, which no load can change
_TOTALS_TO_TRY = (1, 2, 3, 4, 5, 6, 8, 12, 20, 50, 500)


def masses_in(model: z3.ModelRef, variables: Variables) -> MassValues | None:
    """Read the masses off a model. Return None if one of them is irrational.

    A whole mass is a `Fraction` too, so that dividing it gives no float.
    """
    values = {name: model.eval(each, model_completion=True) for name, each in variables.items()}
    if not all(z3.is_int_value(each) or z3.is_rational_value(each) for each in values.values()):
        return None
    return {name: Fraction(value.as_string()) for name, value in values.items()}


def solve(variables: Variables, facts: Iterable[z3.BoolRef], small: bool) -> MassValues | None:
    """Find rational masses that satisfy the facts, or return None.

    With `small`, a short search looks for whole masses with the least total.
    """
    solver = z3.Solver() if small else z3.SimpleSolver()
    solver.set(timeout=_MILLISECONDS)
    solver.add(*facts)
    if solver.check() != z3.sat:
        return None
    model = solver.model()
    if small:
        smaller = _small_model(solver, variables)
        if smaller is not None:
            model = smaller
    return masses_in(model, variables)


def _small_model(solver: z3.Solver, variables: Variables) -> z3.ModelRef | None:
    solver.set(rlimit=_EFFORT_FOR_SMALL_MASSES)
    magnitudes = [z3.FreshInt() for _ in variables]
    for variable, magnitude in zip(variables.values(), magnitudes, strict=True):
        solver.add(magnitude >= 0, z3.Or(variable == magnitude, variable == -magnitude))
    for total in _TOTALS_TO_TRY:
        is_small = z3.Sum(magnitudes) <= total
        if solver.check(is_small) == z3.sat:
            model = solver.model()
            solver.add(is_small)
            return _with_most_zeros(solver, variables, model)
    return None


def _with_most_zeros(solver: z3.Solver, variables: Variables, model: z3.ModelRef) -> z3.ModelRef:
    """Set one mass after another to 0 where the facts allow it, so that each run gives one result.

    The entries off the diagonal come first, and otherwise the later variables.
    """
    backwards = list(variables)[::-1]
    for name in sorted(backwards, key=_count_distinct_points, reverse=True):
        if solver.check(variables[name] == 0) == z3.sat:
            model = solver.model()
            solver.add(variables[name] == 0)
    return model


def _count_distinct_points(variable_name: str) -> int:
    _parameter, *points = variable_name.split("_")
    return len(set(points))
