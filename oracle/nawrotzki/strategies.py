"""Hypothesis strategies and a state machine, for your own property tests.

The points of every order are 0, 1, 2, ..., and every mass is a `Fraction`.
"""

from fractions import Fraction
from itertools import product

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import nawrotzki_reference as paper
from nawrotzki.errors import InvalidInput
from nawrotzki.model.layout import covers
from nawrotzki.model.order import Order, core_of, labels_of
from nawrotzki.model.results import Violation
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.stepping.marks import UserFunction, contract_of
from nawrotzki.stepping.parameters import caller
from nawrotzki.stepping.steps import StepCheck
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points
from nawrotzki_proofs import generators

__all__ = ["distributions", "instances", "orders", "step_machine"]

_Instance = tuple[Order, list[Fraction], list[Fraction]]

_MOST_POINTS = 40  # Each pair of points is a draw, and Hypothesis limits the draws of one example.
_STEPS_PER_RUN = 12
_POINTS_FOR_THE_INFIMUM = 4  # On fewer points, the infimum is never the least term alone.


def orders(*, min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Order]:
    """Generate any partial order on the points 0 to n − 1, under any numbering.

    Args:
        min_points: The least number of points.
        max_points: The largest number of points, which can be up to 40.
    """
    _require_sizes(min_points, max_points)
    return generators.orders(max_points, min_points).map(_public_order)


def _require_sizes(min_points: int, max_points: int) -> None:
    if not 1 <= min_points <= max_points <= _MOST_POINTS:
        raise InvalidInput(
            f"The sizes must obey 1 <= min_points <= max_points <= {_MOST_POINTS}, "
            f"not {min_points} and {max_points}."
        )


def _public_order(order: FiniteOrder) -> Order:
    return Order.from_pairs(covers(order), order.points)


def distributions(order: Order) -> st.SearchStrategy[list[Fraction]]:
    """Generate any distribution on an order, as a list with one mass for each of its points.

    Many masses are 0, and the others often differ by many orders of magnitude.
    """
    return generators.counts(len(order)).map(_normalised)


def _normalised(counts: list[int]) -> list[Fraction]:
    """Divide the counts by their total. If they are all 0, the first point gets all the mass."""
    if not any(counts):
        counts = [1, *counts[1:]]
    total = sum(counts)
    return [Fraction(count, total) for count in counts]


@st.composite
def instances(
    draw: st.DrawFn, *, dominated: bool | None = None, min_points: int = 1, max_points: int = 8
) -> _Instance:
    """Generate `(order, mu, nu)`, where `mu` and `nu` are lists with one mass for each point.

    Ties are common, and masses and gaps range over many orders of magnitude.

    Args:
        dominated: True gives only instances that have a coupling, and False only instances that
            have none. By default both kinds come.
        min_points: The least number of points.
        max_points: The largest number of points, which can be up to 40.
    """
    if dominated is None:
        dominated = max_points == 1 or draw(st.sampled_from([True, True, False]))
    if not dominated:
        min_points = max(min_points, 2)  # On one point there is always a coupling.
    order = draw(orders(min_points=min_points, max_points=max_points))
    dominated_mu, dominated_nu = draw(generators.dominated_counts(core_of(order)))
    mu, nu = list(map(int, dominated_mu)), list(map(int, dominated_nu))
    if not dominated:
        # Give μ one count more in the set than the set's slack, and give ν as much outside it.
        inside = draw(_proper_upward_closed_sets(core_of(order)))
        outside = [n for n in order.points if n not in inside]
        extra = sum(nu[n] - mu[n] for n in inside) + 1
        mu[draw(st.sampled_from(sorted(inside)))] += extra
        nu[draw(st.sampled_from(outside))] += extra
    return order, _normalised(mu), _normalised(nu)


@st.composite
def _proper_upward_closed_sets(draw: st.DrawFn, order: FiniteOrder) -> Points:
    """Generate the set above one or two points. It is never the whole order."""
    upset = draw(st.sampled_from([R for R in order.above if len(R) < order.size]))
    if draw(st.booleans()):
        wider = upset | draw(st.sampled_from(order.above))
        if len(wider) < order.size:
            return wider
    return upset


@st.composite
def _instances_with_one_coupling(draw: st.DrawFn, min_points: int, max_points: int) -> _Instance:
    """Generate an order of two levels whose pairs form a tree, with some mass to move on each pair.

    Only one coupling exists then, so a step that ignores the infimum soon moves too much.
    """
    size = draw(st.integers(min_points, max_points))
    first_giver, first_taker, *others = draw(st.permutations(range(size)))
    givers, takers, pairs = [first_giver], [first_taker], [(first_giver, first_taker)]
    for point in others:
        if len(givers) <= len(takers):
            pairs.append((point, draw(st.sampled_from(takers))))
            givers.append(point)
        else:
            pairs.append((draw(st.sampled_from(givers)), point))
            takers.append(point)
    mu, nu = [0] * size, [0] * size
    for (n, m), count in zip(pairs, draw(generators.counts(len(pairs))), strict=True):
        mu[n] += count + 1
        nu[m] += count + 1
    return Order.from_pairs(pairs, range(size)), _normalised(mu), _normalised(nu)


def step_machine(
    step: UserFunction | None = None,
    *,
    tolerance: object = 0,
    min_points: int = 2,
    max_points: int = 6,
) -> type[RuleBasedStateMachine]:
    """Make a Hypothesis state machine that takes steps at arbitrary pairs of a generated order.

    The machine starts with μ on the diagonal, for a ν that dominates it. After each step it checks
    the five invariants, and then that the step is the paper's. To run it under pytest, write
    `TestMyStep = nz.strategies.step_machine(my_step).TestCase`.

    Args:
        step: A function of `(order, nu, matrix, n, m)`. It gets a dict with a `Fraction` for every
            pair, and it returns the next matrix or changes that dict and returns None. By default
            the machine runs the reference's own step.
        tolerance: The error to forgive in each step. By default it is the tolerance of the
            function's `checked_step`, if it has one.
        min_points: The least number of points.
        max_points: The largest number of points, which can be up to 40.
    """
    _require_sizes(min_points, max_points)
    if step is not None and not callable(step):
        raise InvalidInput("step_machine needs a function of (order, nu, matrix, n, m).")
    allowed = read_tolerance(tolerance)
    if not allowed and (contract := contract_of(step)):
        allowed = contract.tolerance
    take_step = _reference_step if step is None else caller(step, "step")
    starts = instances(dominated=True, min_points=min_points, max_points=max_points)
    if max_points >= _POINTS_FOR_THE_INFIMUM:
        starts |= _instances_with_one_coupling(max(min_points, _POINTS_FOR_THE_INFIMUM), max_points)

    class StepMachine(_FiveInvariants):
        @initialize(instance=starts)
        def start(self, instance: _Instance) -> None:
            self.order, mu, self.nu = instance
            self.entries = {(n, n): mass for n, mass in enumerate(mu)}

        @rule(pair=st.runner().flatmap(_FiveInvariants.pairs))
        def step(self, pair: Pair) -> None:
            self.advance(take_step, pair, allowed)

    StepMachine.TestCase.settings = settings(
        StepMachine.TestCase.settings, stateful_step_count=_STEPS_PER_RUN
    )
    return StepMachine


class _FiveInvariants(RuleBasedStateMachine):
    """The state of a run and its invariants, which Hypothesis checks in the order of names."""

    order: Order
    nu: list[Fraction]
    entries: dict[Pair, Fraction]

    def __init__(self) -> None:
        super().__init__()
        self._violations_of_last_step: list[Violation] = []

    def pairs(self) -> st.SearchStrategy[Pair]:
        """Generate any pair of points, but mostly one that leads from an excess up to a deficit."""
        order = core_of(self.order)
        columns = Matrix(order.size, self.entries).column_sums
        every_pair = list(product(order.points, order.points))
        promising = [
            (n, m)
            for n, m in every_pair
            if order.less(n, m) and columns[n] > self.nu[n] and columns[m] < self.nu[m]
        ]
        pools = [promising or every_pair] * 3 + [every_pair]
        return st.sampled_from(pools).flatmap(st.sampled_from)

    def advance(self, take_step: UserFunction, pair: Pair, tolerance: Mass) -> None:
        """Take one step, and note everything that is wrong with the matrix that it leads to."""
        check = StepCheck.read(self.order, self.nu, self.entries, pair, tolerance)
        matrix = dict.fromkeys(product(self.order.points, repeat=2), Fraction(0)) | self.entries
        result = take_step(self.order, list(self.nu), matrix, *pair)
        if result is None:
            result = matrix
        after = read_matrix(labels_of(self.order), result, "the next matrix")
        self._violations_of_last_step = check.examine(after)
        self.entries = {
            place: Fraction(mass, after.unit) for place, mass in after.matrix.entries.items()
        }

    def _require(self, condition: str) -> None:
        for violation in self._violations_of_last_step:
            if violation.condition == condition:
                raise AssertionError(violation.message)

    @invariant()
    def invariant_1_no_entry_is_negative(self) -> None:
        self._require("nonnegative")

    @invariant()
    def invariant_2_the_entries_sum_to_1(self) -> None:
        self._require("total")

    @invariant()
    def invariant_3_the_columns_of_pi_1_of_S_are_diagonal(self) -> None:
        self._require("diagonal")

    @invariant()
    def invariant_4_nu_dominates_the_columns(self) -> None:
        self._require("dominance")

    @invariant()
    def invariant_5_S_shrinks(self) -> None:
        self._require("shrinking")

    @invariant()
    def the_step_is_phi(self) -> None:
        """A step can keep all five and still be wrong, for example if it changes the row sums."""
        self._require("step")


def _reference_step(
    order: Order, nu: list[Fraction], matrix: dict[Pair, Fraction], n: int, m: int
) -> dict[Pair, Mass]:
    return dict(paper.phi(core_of(order), Measure(nu), Matrix(len(order), matrix), n, m).entries)
