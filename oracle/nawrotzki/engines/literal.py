"""The `literal` engine: the reference with every contract on, behind a limit on its size."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import nawrotzki_reference as paper
from nawrotzki.errors import LimitExceeded
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import LabelledPair, Step, Steps
from nawrotzki.support import limits
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder, Matrix, Pair, Points, dominated, upward_closed_sets
from nawrotzki_proofs.notation import TERMS


def prepare(order: FiniteOrder, steps: int | None = None) -> None:
    """Make sure that the contracts are on, and refuse an order that would take them minutes.

    The contracts find S anew each time that mass moves, which is about once for each point, and
    S sums over every upward closed set at each pair. Each step also checks dominance.
    """
    paper.switch_on()
    advice = "Use the flow engine: it gives the same answer, without a trace."
    too_large = f"This order of {order.size:,} points is too large for the literal engine"
    if order.size**3 > limits.LITERAL_WORK:
        raise LimitExceeded(f"{too_large}. {advice}")
    pairs = sum(map(len, order.above)) - order.size
    steps = pairs if steps is None else steps
    passes = min(order.size, steps) * pairs + 10 * steps + 1
    work = steps * 2000  # the contracts' own cost
    for count, R in enumerate(upward_closed_sets(order), 1):
        work += passes * len(R)
        if count > limits.LITERAL_UPSETS or work > limits.LITERAL_WORK:
            raise LimitExceeded(
                f"{too_large}: {steps:,} steps over at least {count:,} upward closed sets. {advice}"
            )


def run(problem: Problem, pairs: list[Pair] | None) -> Matrix | Points:
    """The matrix that the algorithm reaches, or the violating set."""
    order, mu, nu = problem.core, problem.mu, problem.nu
    prepare(order, None if pairs is None else len(pairs))
    if not dominated(order, mu, nu):
        return paper.violating_set(order, mu, nu)
    every = paper.strict_pairs(order)
    if pairs is None or set(pairs).issuperset(every):
        sequence = every if pairs is None else pairs
        return paper.nawrotzki(order, mu, nu, _Watched(sequence), problem.unit)
    # Theorem 2 does not speak of a shorter sequence, which may still be long enough.
    return paper.iterate(order, nu, paper.diagonal(mu), _Watched(pairs), problem.unit)[-1]


class _Watched(list[Pair]):
    """Pairs that show progress while the reference, which knows of no terminal, walks them."""

    def __iter__(self) -> Iterator[Pair]:
        return iter(watched(super().__iter__(), "steps", len(self)))


def steps(problem: Problem, pairs: Sequence[Pair] | None) -> Steps:
    order, nu = problem.core, problem.nu
    sequence = paper.strict_pairs(order) if pairs is None else pairs
    matrices = paper.iterate(order, nu, paper.diagonal(problem.mu), sequence, problem.unit)
    points = problem.order.points
    active = {
        matrix: frozenset((points[n], points[m]) for n, m in paper.S(order, nu, matrix))
        for matrix in dict.fromkeys(matrices)
    }
    return Steps(
        _step(problem, pair, before, active[before], active[after])
        for pair, (before, after) in zip(sequence, pairwise(matrices), strict=True)
    )


def _step(
    problem: Problem,
    pair: Pair,
    matrix: Matrix,
    S_before: frozenset[LabelledPair],
    S_after: frozenset[LabelledPair],
) -> Step:
    order, nu, value = problem.core, problem.nu, problem.value
    n, m = pair
    infimum, binding, minimiser = None, [], frozenset[int]()
    if order.less(n, m):
        terms = paper.terms(order, nu, matrix, n, m)
        infimum = value(terms[2])
        binding = [name for name, term in zip(TERMS, terms, strict=True) if term == min(terms)]
        minimiser = min(paper.R_nm(order, n, m), key=lambda R: (paper.slack(nu, matrix, R), len(R)))
    return Step(
        pair=(problem.order.points[n], problem.order.points[m]),
        alpha=value(paper.alpha(order, nu, matrix, n, m)),
        excess=value(matrix.column_sums[n] - nu[n]),
        deficit=value(nu[m] - matrix.column_sums[m]),
        infimum=infimum,
        binding=tuple(binding),
        minimiser=tuple(problem.named(minimiser)),
        S_before=S_before,
        S_after=S_after,
    )
