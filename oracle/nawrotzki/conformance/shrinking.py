"""Make a failure smaller: first fewer points, then fewer pairs, then fewer digits."""

import time
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product, takewhile
from typing import NamedTuple

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import Shape, chain, has_shape
from nawrotzki.conformance.cases.small import small_instances
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.record import Failure
from nawrotzki.engines import solving
from nawrotzki.model.results import numbered
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import Matrix, Pair

# Counts by (from, to), whose row sums are μ and whose column sums are ν.
Plan = dict[Pair, int]


class Bulk(NamedTuple):
    """A key that sorts instances from small to large."""

    points: int
    pairs: int
    unit: int


def bulk(instance: Instance | None) -> Bulk:
    """Measure an instance. A failure with no instance counts as the smallest."""
    if instance is None:
        return Bulk(0, 0, 0)
    return Bulk(instance.size, len(instance.pairs), instance.unit)


def shrink(
    examiner: Examiner, failure: Failure, seconds: float, large: bool, small_points: int
) -> tuple[Failure, bool]:
    """Take any smaller instance with the same kind of failure, until there is none.

    Return the smallest failure, and whether the search ended within its time. A `large` failure
    comes from the stage `scale`. The cases of `small` on up to `small_points` are tried too.
    """
    deadline = time.monotonic() + seconds
    shape = examiner.options.shape
    tried: set[Instance] = set()
    while failure.trial and failure.instance:
        current, op = failure.instance, failure.trial.request["op"]
        for instance in with_progress_bar(_to_try(current, shape, small_points), "shrinking"):
            if time.monotonic() > deadline:
                return failure, False
            if instance in tried or bulk(instance) >= bulk(current):
                continue
            tried.add(instance)
            found = examiner.try_instance(instance, [op], large, counts=False).failure
            if found and found.kind == failure.kind:
                failure = found
                break
        else:
            break
    return failure, True


def _to_try(instance: Instance, shape: Shape, small_points: int) -> Iterator[Instance]:
    yield from candidates(instance, shape)
    most_points = min(small_points, instance.size - 1)
    yield from takewhile(lambda small: small.size <= most_points, small_instances(shape))


def candidates(instance: Instance, shape: Shape) -> Iterator[Instance]:
    """Give simpler versions of an instance, each of the same shape."""
    # In a chain or a grid, the points decide the pairs.
    may_drop_pairs = shape != "chain" and instance.coordinates is None
    for candidate in _simpler_instances(instance, may_drop_pairs):
        if shape == "chain":
            yield chain(candidate.mu, candidate.nu)
        elif has_shape(candidate, shape):
            yield candidate


def _simpler_instances(instance: Instance, may_drop_pairs: bool) -> Iterator[Instance]:
    plan = _plan(instance)
    for kept in _without_a_block(instance.size):
        if kept:
            yield from _on_fewer_points(instance, plan, kept)
    if may_drop_pairs:
        for kept in _without_a_block(len(instance.pairs)):
            yield replace(instance, pairs=tuple(instance.pairs[i] for i in kept))
    for simpler in _simpler_plans(plan):
        if any(simpler.values()):
            yield _from_plan(instance, range(instance.size), instance.pairs, simpler)


def _without_a_block(length: int) -> Iterator[list[int]]:
    """Give the positions of a list without one block, for ever shorter blocks."""
    block = length
    while block:
        for start in range(0, length, block):
            yield [*range(start), *range(start + block, length)]
        block //= 2


def _plan(instance: Instance) -> Plan:
    """Find a plan for an instance. It is a coupling if possible, so thinning it keeps dominance."""
    coupling = solving.fastest(instance.problem).coupling
    if coupling is not None:
        return {pair: int(mass) for pair, mass in numbered(coupling).items()}
    points = range(instance.size)
    plan = {(n, n): min(instance.mu[n], instance.nu[n]) for n in points}
    excess = [instance.mu[n] - instance.nu[n] for n in points]
    givers = [n for n in points if excess[n] > 0]
    takers = [n for n in points if excess[n] < 0]
    for n, m in [*instance.pairs, *product(givers, takers)]:
        moved = min(excess[n], -excess[m])
        if moved > 0:
            plan[n, m] = moved
            excess[n] -= moved
            excess[m] += moved
    return {pair: mass for pair, mass in plan.items() if mass}


def _on_fewer_points(instance: Instance, plan: Plan, kept: list[int]) -> Iterator[Instance]:
    """Keep some points. The mass of the others is dropped, or goes to the first or last of them."""
    first, last = 0, len(kept) - 1
    heirs = {(first, first), (last, last)}  # the points that get the rest of μ and the rest of ν
    if instance.left is not None:  # μ must stay on the left, and ν on the right.
        left = bisect_left(kept, instance.left)
        if not 0 < left <= last:
            return
        heirs = {(first, left), (left - 1, last)}

    pairs = instance.pairs_among(kept)
    position = {n: place for place, n in enumerate(kept)}
    plan_inside = {
        (position[n], position[m]): mass
        for (n, m), mass in plan.items()
        if n in position and m in position
    }
    yield _from_plan(instance, kept, pairs, plan_inside or {min(heirs): 1})
    for mu_heir, nu_heir in sorted(heirs):
        mu = [instance.mu[n] for n in kept]
        nu = [instance.nu[n] for n in kept]
        mu[mu_heir] += instance.unit - sum(mu)
        nu[nu_heir] += instance.unit - sum(nu)
        yield instance.restricted(kept, pairs, mu, nu)


def _simpler_plans(plan: Plan) -> Iterator[Plan]:
    """Give plans with all masses 1, with fewer entries, with fewer bits, and with one mass less."""
    entries = list(plan.items())
    yield dict.fromkeys(plan, 1)
    for kept in _without_a_block(len(entries)):
        yield dict(entries[i] for i in kept)
    dropped_bits = max(plan.values()).bit_length() // 2
    while dropped_bits:
        yield {pair: max(1, mass >> dropped_bits) for pair, mass in entries}
        dropped_bits //= 2
    for pair, mass in islice(entries, 20):
        power_of_two = 2 ** (mass.bit_length() - 1)
        for smaller in (1, mass // 2, power_of_two):
            yield plan | {pair: smaller}


def _from_plan(
    instance: Instance, kept: Sequence[int], pairs: Sequence[Pair], plan: Plan
) -> Instance:
    matrix = Matrix(len(kept), plan)
    return instance.restricted(kept, pairs, matrix.row_sums, matrix.column_sums)
