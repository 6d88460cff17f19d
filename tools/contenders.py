"""What the benchmark times.

A *contender* takes an instance, does whatever is not to be timed, and returns a `Task`. A task goes
from the instance's arrays to an answer.
"""

import gc
import logging
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Literal

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import nawrotzki as nz
from families import Array, BenchInstance, instance
from nawrotzki.engines import certified, solving
from nawrotzki.engines.flow import residual
from nawrotzki.engines.flow.walks import Walker
from nawrotzki.engines.improving import rank
from nawrotzki.model.packed import PackedOrder
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import numbered
from nawrotzki.support import collector

# The result of a task is true if it finds μ dominated. The benchmark rejects a wrong result.
Task = Callable[[], object]
Contender = Callable[[BenchInstance], Task]
StepFault = Literal["none", "half", "overshoot", "lost"]

_FLOAT_TOLERANCE = 1e-9
_TRIES_TO_BREAK_A_TIE = 20
_MOST_POINTS_FOR_POT = 20_000  # It needs a cost for every pair of points.


class Unfit(Exception):
    """The instance is outside the contender's number range or memory."""


def _order(given: BenchInstance) -> nz.Order:
    return nz.Order.from_pairs(given.pairs, range(given.size))


def _problem(given: BenchInstance) -> tuple[nz.Order, Array, Array]:
    return _order(given), given.mu, given.nu


def load_machine_code() -> None:
    """Load each compiled loop. This counts as an import, for which no contender is timed."""
    walker, pairs = Walker(PackedOrder(2, [(0, 1)])), np.array([[0, 1]])
    walker.search(pairs, 1, 1)
    walker.along_axes(pairs, 1)
    usual = residual._TRIAL, residual._WORTHWHILE
    residual._TRIAL = residual._WORTHWHILE = 0
    nz.couple(*_problem(instance("chain", 9, "dominated")), normalize=True)
    residual._TRIAL, residual._WORTHWHILE = usual


def hide_numba() -> None:
    """Make this process behave as if the extra "fast" were not installed."""
    sys.modules["numba"] = None  # type: ignore[assignment]
    logging.disable()


# Verdicts and couplings


def decide(given: BenchInstance) -> Task:
    nz.decide(*_problem(instance("chain", 9, "dominated")), normalize=True)  # loads the solver
    return lambda: nz.decide(*_problem(given), normalize=True)


def coupling(given: BenchInstance) -> Task:
    load_machine_code()
    return lambda: nz.decide(*_problem(given), normalize=True).coupling


def check(given: BenchInstance) -> Task:
    """Check the answer of `decide`, given as a set or as a sorted list of (from, to, Fraction)."""
    verdict = nz.decide(*_problem(given), normalize=True)
    answer: object = verdict.upset
    dominated = bool(verdict)
    if verdict:
        with collector.paused():
            entries = numbered(verdict.coupling)
            unit = sum(entries.values())
            answer = [(*pair, Fraction(entries[pair], unit)) for pair in sorted(entries)]
        gc.freeze()  # The collector would have passed over these as they were made.
    load_machine_code()
    return lambda: dominated == bool(nz.check(*_problem(given), answer, normalize=True))


def canonical_coupling(given: BenchInstance, certify: bool) -> Task:
    def task() -> bool:
        try:
            return bool(nz.couple(*_problem(given), normalize=True))
        except nz.NotDominated:
            return False

    solving.CERTIFIED_POINTS = given.size if certify else 0
    load_machine_code()
    return task


# Steps and runs


def one_step(given: BenchInstance, fault: StepFault) -> Task:
    """Check a first step that moves mass. The result is true if the verdict on it is right."""
    problem = Problem.read(*_problem(given), normalize=True)
    moves = sorted(numbered(solving.coupling_of(solving.fastest(problem))))
    n, m = next((n, m) for n, m in moves[len(moves) // 2 :] if n != m)
    terms = certified.terms(problem.core, problem.nu, problem.mu, n, m)
    alpha = problem.value(terms.alpha)
    too_much = problem.value(terms.infimum or 0) + alpha
    taken, added = {
        "none": (alpha, alpha),
        "half": (alpha / 2, alpha / 2),
        "overshoot": (too_much, too_much),
        "lost": (alpha, Fraction(0)),
    }[fault]
    nu = [problem.value(mass) for mass in problem.nu]
    before = {(point, point): problem.value(mass) for point, mass in enumerate(problem.mu)}
    after = before | {(n, n): before[n, n] - taken, (n, m): added}
    gc.freeze()

    def task() -> bool:
        return nz.check_step(_order(given), nu, before, (n, m), after).valid == (fault == "none")

    return task


def _canonical_steps(given: BenchInstance) -> list[tuple[int, int, Fraction]]:
    entries = nz.couple(*_problem(given), normalize=True)
    return [(n, m, entries[n, m]) for n, m in sorted(entries, key=rank) if n != m]


def exact_run(given: BenchInstance) -> Task:
    steps = _canonical_steps(given)
    load_machine_code()
    return lambda: nz.check_run(*_problem(given), steps, normalize=True)


def wrong_run(given: BenchInstance) -> Task:
    """Check a run whose middle step is halved. The result is true if that step is named."""
    steps = _canonical_steps(given)
    middle = len(steps) // 2
    n, m, mass = steps[middle]
    steps[middle] = n, m, mass / 2

    def task() -> bool:
        report = nz.check_run(*_problem(given), steps, normalize=True)
        return {violation.step for violation in report.violations} == {middle + 1}

    load_machine_code()
    return task


def _floats_that_break_a_tie(given: BenchInstance) -> tuple[Array, Array]:
    """Round μ and ν to floats. If that keeps dominance, round μ a little differently."""
    rng = np.random.default_rng(0)
    mu, nu = given.mu / given.mu.sum(), given.nu / given.nu.sum()
    for _ in range(_TRIES_TO_BREAK_A_TIE):
        if not nz.decide(_order(given), mu, nu, normalize=True):
            return mu, nu
        mu = np.nextafter(mu, rng.integers(2, size=given.size))
    raise Unfit("no tie")


def float_run(given: BenchInstance) -> Task:
    """Check the canonical run in floats, on masses whose rounding has broken a tie."""
    steps = [(n, m, float(mass)) for n, m, mass in _canonical_steps(given)]
    mu, nu = _floats_that_break_a_tie(given)
    load_machine_code()
    return lambda: nz.check_run(_order(given), mu, nu, steps, tolerance=_FLOAT_TOLERANCE)


# The decorators. Each function returns a stored answer, so that only the contract is timed.


def checked_call(given: BenchInstance) -> Task:
    order = _order(given)
    total = int(given.mu.sum())
    mu, nu = ([Fraction(int(count), total) for count in side] for side in (given.mu, given.nu))
    answer = dict(nz.couple(order, mu, nu))
    solve = nz.checked(lambda order, mu, nu: answer)
    return lambda: solve(order, mu, nu)


def checked_step_call(given: BenchInstance, moves_mass: bool) -> Task:
    order = _order(given)
    total = int(given.mu.sum())
    nu = [Fraction(int(count), total) for count in given.nu]
    before = {(n, n): Fraction(int(count), total) for n, count in enumerate(given.mu)}
    n, m, alpha = _canonical_steps(given)[0]
    after = before | {(n, n): before[n, n] - alpha, (n, m): alpha}
    if not moves_mass:
        n, m, after = m, n, before
    step = nz.checked_step(lambda order, nu, matrix, n, m: after)
    return lambda: step(order, nu, before, n, m)


# The peers


def _network(given: BenchInstance) -> tuple[Array, Array, Array, int]:
    """Return the tails, heads and capacities of a network, and the flow that dominance needs.

    The source is the node `size`, and the sink is `size + 1`. Only the excess travels, and only
    along the generating pairs, so this is the smallest network there is.
    """
    source, sink = given.size, given.size + 1
    balance = given.mu - given.nu
    givers, takers = np.flatnonzero(balance > 0), np.flatnonzero(balance < 0)
    needed = int(balance[givers].sum())
    tails = [given.pairs[:, 0], np.full(len(givers), source), takers]
    heads = [given.pairs[:, 1], givers, np.full(len(takers), sink)]
    amounts = [np.full(len(given.pairs), needed, balance.dtype), balance[givers], -balance[takers]]
    return (
        np.concatenate(tails, dtype=np.int32),
        np.concatenate(heads, dtype=np.int32),
        np.concatenate(amounts),
        needed,
    )


def _require_bits(given: BenchInstance, bits: int) -> None:
    if int(given.mu.sum()) >= 2 ** (bits - 1):
        raise Unfit(f"over {bits} bits")


def networkx(given: BenchInstance) -> Task:
    import networkx as nx

    def task() -> bool:
        tails, heads, capacities, needed = _network(given)
        graph = nx.DiGraph()
        arcs = zip(tails.tolist(), heads.tolist(), capacities.tolist(), strict=True)
        graph.add_weighted_edges_from(arcs, "capacity")
        value, _ = nx.maximum_flow(graph, given.size, given.size + 1)
        return bool(value == needed)

    return task


def scipy(given: BenchInstance) -> Task:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    def task() -> bool:
        tails, heads, capacities, needed = _network(given)
        nodes = given.size + 2
        graph = csr_array((capacities.astype(np.int32), (tails, heads)), (nodes, nodes))
        return bool(maximum_flow(graph, given.size, given.size + 1).flow_value == needed)

    _require_bits(given, 32)
    return task


def ortools(given: BenchInstance) -> Task:
    def task() -> bool:
        tails, heads, capacities, needed = _network(given)
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(tails, heads, capacities)
        solver.solve(given.size, given.size + 1)
        return bool(solver.optimal_flow() == needed)

    _require_bits(given, 64)
    return task


def pot(given: BenchInstance) -> Task:
    from graphlib import TopologicalSorter

    import ot

    def task() -> bool:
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

    if given.size > _MOST_POINTS_FOR_POT:
        raise Unfit("memory")
    return task


OURS: dict[str, Contender] = {
    "decide": decide,
    "coupling": coupling,
    "check": check,
    "uncertified": partial(canonical_coupling, certify=False),
    "certified": partial(canonical_coupling, certify=True),
    "step": partial(one_step, fault="none"),
    "half-step": partial(one_step, fault="half"),
    "overshooting-step": partial(one_step, fault="overshoot"),
    "losing-step": partial(one_step, fault="lost"),
    "run": exact_run,
    "wrong-run": wrong_run,
    "float-run": float_run,
    "checked": checked_call,
    "checked-step": partial(checked_step_call, moves_mass=True),
    "checked-idle-step": partial(checked_step_call, moves_mass=False),
}
PEERS: dict[str, Contender] = {"ortools": ortools, "scipy": scipy, "networkx": networkx, "pot": pot}
ALL = OURS | PEERS
