"""What the benchmark times. Each contender goes from an instance's arrays to "dominated" or not."""

import gc
import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import nawrotzki as nz
from families import Array, Instance, instance
from nawrotzki.engines import solving
from nawrotzki.engines.flow import residual
from nawrotzki.engines.flow.walks import Walker
from nawrotzki.engines.improving import rank
from nawrotzki.model.packed import PackedOrder
from nawrotzki.model.results import numbered
from nawrotzki.support import collector

Timed = Callable[[], Any]  # Its result is true if μ is dominated.


class Unfit(Exception):
    """The instance is outside the contender's number range or memory."""


def _problem(given: Instance) -> tuple[nz.Order, Array, Array]:
    return nz.Order.from_pairs(given.pairs, range(given.size)), given.mu, given.nu


def load_machine_code() -> None:
    """This counts as an import, which no contender is timed for."""
    walker, pairs = Walker(PackedOrder(2, [(0, 1)])), np.array([[0, 1]])
    walker.search(pairs, 1, 1)
    walker.along_axes(pairs, 1)
    usual = residual._TRIAL, residual._WORTHWHILE
    residual._TRIAL = residual._WORTHWHILE = 0
    nz.couple(*_problem(instance("chain", 9, "dominated")), normalize=True)
    residual._TRIAL, residual._WORTHWHILE = usual


def hide_numba() -> None:
    sys.modules["numba"] = None  # type: ignore[assignment]
    logging.disable()


def decide(given: Instance) -> Timed:
    nz.decide(*_problem(instance("chain", 9, "dominated")), normalize=True)
    return lambda: nz.decide(*_problem(given), normalize=True)


def coupling(given: Instance) -> Timed:
    load_machine_code()
    return lambda: nz.decide(*_problem(given), normalize=True).coupling


def check(given: Instance) -> Timed:
    """Of the answer of `decide`, given as a set or as sorted (from, to, Fraction)."""
    verdict = decide(given)()
    answer, dominated = verdict.upset, bool(verdict)
    if dominated:
        with collector.paused():
            entries = numbered(verdict.coupling)
            unit = sum(entries.values())
            answer = [(*pair, Fraction(entries[pair], unit)) for pair in sorted(entries)]
        gc.freeze()  # The collector would have passed over these as they were made.
    load_machine_code()
    return lambda: dominated == bool(nz.check(*_problem(given), answer, normalize=True))


def uncertified(given: Instance, points: int = 0) -> Timed:
    """The canonical coupling, with a certificate up to that many points."""

    def run() -> bool:
        with suppress(nz.NotDominated):
            return bool(nz.couple(*_problem(given), normalize=True))
        return False

    solving.CERTIFIED_POINTS = points
    load_machine_code()
    return run


def certified(given: Instance) -> Timed:
    return uncertified(given, given.size)


def run_log(given: Instance, halve: bool = False) -> Timed:
    """`check_run` of the canonical run. With `halve`, it must name the step in the middle."""
    entries = nz.couple(*_problem(given), normalize=True)
    steps = [(*pair, entries[pair]) for pair in sorted(entries, key=rank) if pair[0] != pair[1]]
    middle = len(steps) // 2
    n, m, mass = steps[middle]
    steps[middle] = n, m, mass / (1 + halve)

    def run() -> bool:
        report = nz.check_run(*_problem(given), steps, normalize=True)
        return {found.step for found in report.violations} == ({middle + 1} if halve else set())

    load_machine_code()
    return run


def _network(given: Instance) -> tuple[Array, Array, Array, int]:
    """Arcs from a source (size) to a sink (size + 1), and the flow that dominance needs.

    Only the excess travels, and only along the generating pairs: the smallest network there is.
    """
    balance = given.mu - given.nu
    givers, takers = np.flatnonzero(balance > 0), np.flatnonzero(balance < 0)
    needed = int(balance[givers].sum())
    tails = [given.pairs[:, 0], np.full(len(givers), given.size), takers]
    heads = [given.pairs[:, 1], givers, np.full(len(takers), given.size + 1)]
    amounts = [np.full(len(given.pairs), needed, balance.dtype), balance[givers], -balance[takers]]
    ends = (np.concatenate(side, dtype=np.int32) for side in (tails, heads))
    return next(ends), next(ends), np.concatenate(amounts), needed


def _require_bits(given: Instance, bits: int) -> None:
    if int(given.mu.sum()) >> (bits - 1):
        raise Unfit(f"over {bits} bits")


def networkx(given: Instance) -> Timed:
    import networkx as nx

    def run() -> bool:
        *arcs, needed = _network(given)
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(zip(*(x.tolist() for x in arcs), strict=True), "capacity")
        return bool(nx.maximum_flow(graph, given.size, given.size + 1)[0] == needed)

    return run


def scipy(given: Instance) -> Timed:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    def run() -> bool:
        tails, heads, capacities, needed = _network(given)
        graph = csr_array((capacities.astype(np.int32), (tails, heads)), (given.size + 2,) * 2)
        return bool(maximum_flow(graph, given.size, given.size + 1).flow_value == needed)

    _require_bits(given, 32)
    return run


def ortools(given: Instance) -> Timed:
    def run() -> bool:
        *arcs, needed = _network(given)
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(*arcs)
        solver.solve(given.size, given.size + 1)
        return bool(solver.optimal_flow() == needed)

    _require_bits(given, 64)
    return run


def pot(given: Instance) -> Timed:
    from graphlib import TopologicalSorter

    import ot

    def run() -> bool:
        uppers: dict[int, list[int]] = {n: [] for n in range(given.size)}
        for n, m in given.pairs.tolist():
            uppers[n].append(m)
        allowed = np.eye(given.size, dtype=bool)
        for n in TopologicalSorter(uppers).static_order():
            for m in uppers[n]:
                allowed[n] |= allowed[m]
        mu, nu = (np.array(side, float) / float(side.sum()) for side in (given.mu, given.nu))
        plan = ot.emd(mu, nu, 1.0 - allowed, numItermax=10**9)
        return bool(plan[~allowed].sum() < 1e-12)

    if given.size > 20_000:
        raise Unfit("memory")
    return run


OURS: dict[str, Callable[[Instance], Timed]] = {
    "decide": decide,
    "coupling": coupling,
    "check": check,
    "uncertified": uncertified,
    "certified": certified,
    "run": run_log,
    "wrong-run": partial(run_log, halve=True),
}
ALL = OURS | {run.__name__: run for run in (ortools, networkx, scipy, pot)}
