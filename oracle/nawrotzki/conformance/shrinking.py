"""Smaller instances to try in place of a failing one: fewer points, then pairs, then digits."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import chain, has_shape
from nawrotzki.engines import solving
from nawrotzki.model.results import numbered
from nawrotzki_contracts import Matrix, Pair

Plan = dict[Pair, int]


def bulk(instance: Instance) -> tuple[int, int, int]:
    return instance.size, len(instance.pairs), instance.unit


def candidates(instance: Instance, shape: str) -> Iterator[Instance]:
    """Each has the shape. Only in a bipartite or a general order can a pair go alone."""
    for candidate in _smaller(instance, shape != "chain" and instance.coordinates is None):
        if shape == "chain":
            candidate = chain(candidate.mu, candidate.nu)
        if has_shape(candidate, shape):
            yield candidate


def _smaller(instance: Instance, fewer_pairs: bool) -> Iterator[Instance]:
    plan = _plan(instance)
    for kept in _sublists(instance.size):
        if kept:
            yield from _on_fewer_points(instance, plan, kept)
    for kept in _sublists(len(instance.pairs) * fewer_pairs):
        yield replace(instance, pairs=tuple(instance.pairs[i] for i in kept))
    for simpler in _simpler_plans(plan):
        if any(simpler.values()):
            yield _marginals(instance, range(instance.size), instance.pairs, simpler)


def _sublists(length: int) -> Iterator[list[int]]:
    """The positions without one block: long blocks first, single positions last."""
    block = length
    while block:
        for start in range(0, length, block):
            yield [*range(start), *range(start + block, length)]
        block //= 2


def _plan(instance: Instance) -> Plan:
    """A matrix with the instance's marginals. Thinning an upward one keeps dominance."""
    if (coupling := solving.fastest(instance.problem).coupling) is not None:
        return {pair: int(mass) for pair, mass in numbered(coupling).items()}
    plan = {(n, n): min(both) for n, both in enumerate(zip(instance.mu, instance.nu, strict=True))}
    left = [a - b for a, b in zip(instance.mu, instance.nu, strict=True)]
    givers, takers = ([n for n, x in enumerate(left) if sign * x > 0] for sign in (1, -1))
    for n, m in [*instance.pairs, *product(givers, takers)]:
        if (moved := min(left[n], -left[m])) > 0:
            plan[n, m], left[n], left[m] = moved, left[n] - moved, left[m] + moved
    return {pair: mass for pair, mass in plan.items() if mass}


def _on_fewer_points(instance: Instance, plan: Plan, kept: list[int]) -> Iterator[Instance]:
    """The mass of the other points is dropped, or given to the first or the last kept point."""
    pairs, new = instance.pairs_within(kept), {n: position for position, n in enumerate(kept)}
    inside = {(new[n], new[m]): mass for (n, m), mass in plan.items() if n in new and m in new}
    first, last = 0, len(kept) - 1
    heirs = {(first, first), (last, last)}
    if instance.left is not None:  # μ stays on the left, and ν on the right.
        if not 0 < (left := bisect_left(kept, instance.left)) <= last:
            return
        heirs = {(first, left), (left - 1, last)}
    yield _marginals(instance, kept, pairs, inside or {min(heirs): 1})
    for giver, taker in sorted(heirs):
        mu, nu = ([side[n] for n in kept] for side in (instance.mu, instance.nu))
        mu[giver] += instance.unit - sum(mu)
        nu[taker] += instance.unit - sum(nu)
        yield instance.within(kept, pairs, mu, nu)


def _simpler_plans(plan: Plan) -> Iterator[Plan]:
    entries = list(plan.items())
    yield dict.fromkeys(plan, 1)
    for kept in _sublists(len(entries)):
        yield dict(entries[i] for i in kept)
    shift = max(plan.values()).bit_length()
    while shift := shift // 2:
        yield {pair: max(1, mass >> shift) for pair, mass in entries}
    for pair, mass in islice(entries, 20):
        for smaller in (1, mass // 2, 1 << mass.bit_length() - 1):
            yield plan | {pair: smaller}


def _marginals(
    instance: Instance, kept: Sequence[int], pairs: Sequence[Pair], plan: Plan
) -> Instance:
    matrix = Matrix(len(kept), plan)
    return instance.within(kept, pairs, matrix.row_sums, matrix.column_sums)
