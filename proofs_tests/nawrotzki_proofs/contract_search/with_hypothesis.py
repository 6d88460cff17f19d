"""Test a function's contract with Hypothesis, on larger orders than the solvers can cover.

Arguments that are drawn one by one would hardly ever meet the preconditions of a step. So each case
starts from a state that the algorithm could be in. Most arguments are taken from that state, and
the others are drawn from the whole range of their types.
"""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from random import Random

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, magnitude
from nawrotzki_proofs import generators
from nawrotzki_proofs.contract_search import arguments
from nawrotzki_proofs.contract_search.arguments import (
    MassesOnNaturals,
    OrderOnNaturals,
    ParameterType,
    ParameterTypes,
)
from nawrotzki_proofs.contract_search.evidence import SearchOutcome, SuspectedCall
from nawrotzki_proofs.contract_search.functions import DecoratedFunction
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithPreconditions, check_call
from nawrotzki_reference import CountableProblem, strict_pairs

_MOST_STEPS = 40

# An integer may be the size of a cut, and each unrelated point doubles the upward closed sets.
_MOST_POINTS_BEYOND_THE_ORDER = 2

# Integers, and fractions across many orders of magnitude.
_ANY_MASS: st.SearchStrategy[Mass] = st.integers(-9, 9) | st.builds(
    Fraction, st.integers(-9, 9), st.sampled_from([7, 1000, 2**64 + 1])
)


def search(
    function: DecoratedFunction, most_points: int, cases: int, ignored: Collection[int]
) -> SearchOutcome:
    """Call the function on generated arguments, and shrink the first that break a condition."""
    types = arguments.signature_of(function)
    copies = WithPreconditions()
    suspects: list[SuspectedCall] = []
    returned = 0

    def breaks_a_condition(drawn: Arguments) -> bool:
        nonlocal returned
        if not all(arguments.type_promises(types, drawn)):
            return False
        outcome = check_call(copies, function.decorated, drawn, ignored)
        if outcome.returned:
            returned += 1
        broken = function.broken_by(outcome)
        if broken is not None:
            suspects.append(SuspectedCall(drawn, broken, outcome.error))
        return broken is not None

    options = settings(
        settings.get_profile("default"),  # A user's own profile must not change the audit.
        max_examples=cases,
        phases=[Phase.generate, Phase.shrink],
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
    )
    try:
        find(_calls(types, most_points), breaks_a_condition, settings=options, random=Random(0))
    except NoSuchExample:
        return SearchOutcome(returned)
    return SearchOutcome(returned, suspects[-1])  # Hypothesis runs the smallest one last.


@dataclass(frozen=True)
class _AlgorithmState:
    """Two distributions on an order, one of which dominates the other, and a pair of points."""

    order: FiniteOrder
    mu: Measure
    nu: Measure
    pair: Pair

    @property
    def unit(self) -> Mass:
        return sum(self.mu)


@st.composite
def _states(draw: st.DrawFn, most_points: int) -> _AlgorithmState:
    order = draw(generators.orders(most_points))
    mu, nu = draw(generators.dominated_counts(order))
    if draw(st.integers(0, 2)) == 2:
        mu, nu = nu, mu
    pairs = st.sampled_from(list(product(order.points, order.points)))
    if strict_pairs(order) and draw(st.integers(0, 3)) < 3:
        pairs = st.sampled_from(strict_pairs(order))
    return _AlgorithmState(order, mu, nu, draw(pairs))


@st.composite
def _calls(draw: st.DrawFn, types: ParameterTypes, most_points: int) -> Arguments:
    """Draw the arguments of one call. In half of the calls, one does not come from the state."""
    state = draw(_states(most_points))
    arbitrary = None
    is_one_arbitrary = draw(st.booleans())
    if is_one_arbitrary and types:
        arbitrary = draw(st.sampled_from(list(types)))
    drawn = {}
    for name, type_ in types.items():
        if name == arbitrary:
            drawn[name] = draw(_whole_range(type_, state))
        else:
            drawn[name] = draw(_from_state(name, type_, state))
    return drawn


def _from_state(
    name: str, type_: ParameterType, state: _AlgorithmState
) -> st.SearchStrategy[object]:
    """Give a parameter a value that is likely to meet the preconditions.

    The paper's names say which part of the state is meant.
    """
    order = state.order
    measure = state.nu if name == "nu" else state.mu
    match type_:
        case ParameterType.POINT | ParameterType.INTEGER if name in ("n", "m"):
            return st.just(state.pair[0] if name == "n" else state.pair[1])
        case ParameterType.INTEGER if name == "k":
            return st.integers(1, order.size) | st.integers(1, _MOST_STEPS)
        case ParameterType.INTEGER:
            return st.integers(1, order.size + 1)
        case ParameterType.PAIR:
            return st.just(state.pair)
        case ParameterType.UNIT:
            return st.just(state.unit)
        case ParameterType.MASS:
            return _ANY_MASS.map(magnitude)
        case ParameterType.FRACTION:
            return _ANY_MASS.map(Fraction).map(abs)
        case ParameterType.MEASURE:
            return st.just(measure)
        case ParameterType.MASS_FUNCTION:
            return st.just(MassesOnNaturals(measure))
        case ParameterType.COUNTABLE_PROBLEM:
            return st.just(_problem(state, state.unit))
        case ParameterType.MATRIX:
            return generators.matrices(order, state.mu, state.nu)
        case ParameterType.SET_OF_POINTS:
            return st.frozensets(st.sampled_from(order.points)).map(frozenset(state.pair).union)
        case ParameterType.SEQUENCE_OF_POINTS:
            return st.lists(st.integers(0, order.size), unique=True)
        case ParameterType.SEQUENCE_OF_PAIRS:
            return generators.sequences(order)
    return _whole_range(type_, state)


def _whole_range(type_: ParameterType, state: _AlgorithmState) -> st.SearchStrategy[object]:
    """Give a parameter any value of its type, on the state's order."""
    order = state.order
    point = st.sampled_from(order.points)
    pair = st.tuples(point, point)
    positive_mass = _ANY_MASS.map(magnitude).filter(bool)
    match type_:
        case ParameterType.ORDER:
            return st.just(order)
        case ParameterType.COUNTABLE_ORDER:
            return st.just(OrderOnNaturals(order))
        case ParameterType.COUNTABLE_PROBLEM:
            return positive_mass.map(lambda tail: _problem(state, state.unit + tail))
        case ParameterType.UNIT:
            return positive_mass.map(lambda tail: state.unit + tail)
        case ParameterType.MASS:
            return _ANY_MASS
        case ParameterType.FRACTION:
            return _ANY_MASS.map(Fraction)
        case ParameterType.MEASURE:
            return st.lists(_ANY_MASS, min_size=order.size, max_size=order.size).map(Measure)
        case ParameterType.MASS_FUNCTION:
            return st.permutations(state.mu).map(Measure).map(MassesOnNaturals)
        case ParameterType.MATRIX:
            return st.builds(Matrix, st.just(order.size), st.dictionaries(pair, _ANY_MASS))
        case ParameterType.INTEGER:
            return st.integers(0, order.size + _MOST_POINTS_BEYOND_THE_ORDER)
        case ParameterType.POINT:
            return point
        case ParameterType.PAIR:
            return pair
        case ParameterType.SET_OF_POINTS:
            return st.frozensets(point)
        case ParameterType.SEQUENCE_OF_POINTS:
            return st.lists(point)
        case ParameterType.SEQUENCE_OF_PAIRS:
            return st.lists(pair)


def _problem(state: _AlgorithmState, unit: Mass) -> CountableProblem:
    """Put the state at the start of ℕ. With a larger unit, the rest of the mass is in a tail."""
    mu, nu = MassesOnNaturals(state.mu), MassesOnNaturals(state.nu)
    return CountableProblem(OrderOnNaturals(state.order), mu, nu, unit)
