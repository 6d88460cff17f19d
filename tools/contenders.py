"""What the benchmark times. Each contender goes from Python lists to "dominated" or not."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import nawrotzki as nz
from families import Instance

Timed = Callable[[], bool]


class Unfit(Exception):
    """The instance is outside the contender's number range or memory."""


def _order(instance: Instance) -> nz.Order:
    return nz.Order.from_pairs(instance.pairs, range(instance.size))


def _warm_up() -> None:
    nz.couple(nz.Order.from_pairs([(0, 1)]), [1, 0], [0, 1])


def decide(instance: Instance) -> Timed:
    _warm_up()
    return lambda: bool(nz.decide(_order(instance), instance.mu, instance.nu, normalize=True))


def couple(instance: Instance) -> Timed:
    def run() -> bool:
        try:
            nz.couple(_order(instance), instance.mu, instance.nu, normalize=True)
        except nz.NotDominated:
            return False
        return True

    _warm_up()
    return run


def check(instance: Instance) -> Timed:
    verdict = nz.decide(_order(instance), instance.mu, instance.nu, normalize=True)
    answer: set[int] | list[tuple[int, int, Fraction]] | Any = verdict.upset
    if verdict.coupling is not None:
        answer = [(n, m, mass) for (n, m), mass in verdict.coupling.items()]
    dominated = bool(verdict)

    def run() -> bool:
        valid = nz.check(_order(instance), instance.mu, instance.nu, answer, normalize=True)
        return dominated == bool(valid)

    return run


def _network(instance: Instance) -> tuple[list[tuple[int, int, int]], int]:
    """Arcs from a source (size) to a sink (size + 1), and the flow that dominance needs.

    Only the excess travels, and only along the generating pairs: the smallest network there is.
    """
    balance = [a - b for a, b in zip(instance.mu, instance.nu, strict=True)]
    needed = sum(mass for mass in balance if mass > 0)
    arcs = [(n, m, needed) for n, m in instance.pairs]
    arcs += [(instance.size, n, mass) for n, mass in enumerate(balance) if mass > 0]
    arcs += [(n, instance.size + 1, -mass) for n, mass in enumerate(balance) if mass < 0]
    return arcs, needed


def _require_bits(instance: Instance, bits: int) -> None:
    if sum(instance.mu) >> (bits - 1):
        raise Unfit(f"over {bits} bits")


def networkx(instance: Instance) -> Timed:
    import networkx as nx

    def run() -> bool:
        arcs, needed = _network(instance)
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(arcs, weight="capacity")
        return bool(nx.maximum_flow(graph, instance.size, instance.size + 1)[0] == needed)

    return run


def scipy(instance: Instance) -> Timed:
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    def run() -> bool:
        arcs, needed = _network(instance)
        tails, heads, capacities = np.array(arcs, np.int32).T
        graph = csr_array((capacities, (tails, heads)), shape=(instance.size + 2,) * 2)
        return bool(maximum_flow(graph, instance.size, instance.size + 1).flow_value == needed)

    _require_bits(instance, 32)
    return run


def ortools(instance: Instance) -> Timed:
    import numpy as np
    from ortools.graph.python.max_flow import SimpleMaxFlow

    def run() -> bool:
        arcs, needed = _network(instance)
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(*np.array(arcs, np.int64).T)
        solver.solve(instance.size, instance.size + 1)
        return bool(solver.optimal_flow() == needed)

    _require_bits(instance, 64)
    return run


def pot(instance: Instance) -> Timed:
    from graphlib import TopologicalSorter

    import numpy as np
    import ot

    def run() -> bool:
        uppers: dict[int, list[int]] = {n: [] for n in range(instance.size)}
        for n, m in instance.pairs:
            uppers[n].append(m)
        allowed = np.eye(instance.size, dtype=bool)
        for n in TopologicalSorter(uppers).static_order():
            for m in uppers[n]:
                allowed[n] |= allowed[m]
        mu, nu = (np.array(side, float) / sum(side) for side in (instance.mu, instance.nu))
        plan = ot.emd(mu, nu, 1.0 - allowed, numItermax=10**9)
        return bool(plan[~allowed].sum() < 1e-12)

    if instance.size > 20_000:
        raise Unfit("memory")
    return run


CONTENDERS = {run.__name__: run for run in (decide, couple, check, networkx, scipy, ortools, pot)}
