"""The `literal` engine: the reference with every contract on, behind a limit on its size."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import nawrotzki_reference as paper
from nawrotzki.engines.checking import Terms
from nawrotzki.errors import LimitExceeded
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import LabelledPair, Step, Steps
from nawrotzki.support import limits
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import (
    FiniteOrder,
    Matrix,
    Measure,
    Pair,
    Points,
    dominated,
    upward_closed_sets,
)

# Work is counted in masses that are added. Running the contracts of one step costs this much more.
_WORK_PER_STEP = 2000
_DOMINANCE_PASSES_PER_STEP = 10


def prepare(order: FiniteOrder, steps: int | None = None) -> None:
    """Make sure that the contracts are on, and refuse an order that would take them minutes.

    The contracts find S anew each time that mass moves, which is about once for each point. S sums
    over every upward closed set at each pair. Each step also checks dominance.
    """
    paper.switch_on()
    advice = "Use the flow engine: it gives the same answer, without a trace."
    too_large = f"This order of {order.size:,} points is too large for the literal engine"
    if order.size**3 > limits.LITERAL_WORK:
        raise LimitExceeded(f"{too_large}. {advice}")
    strict_pairs = sum(map(len, order.above)) - order.size
    if steps is None:
        steps = strict_pairs
    moving_steps = min(order.size, steps)
    passes_over_each_set = moving_steps * strict_pairs + _DOMINANCE_PASSES_PER_STEP * steps + 1
    work = steps * _WORK_PER_STEP
    for count, R in enumerate(upward_closed_sets(order), 1):
        work += passes_over_each_set * len(R)
        if count > limits.LITERAL_UPSETS or work > limits.LITERAL_WORK:
            raise LimitExceeded(
                f"{too_large}: {steps:,} steps over at least {count:,} upward closed sets. {advice}"
            )


def run(problem: Problem, pairs: list[Pair] | None) -> Matrix | Points:
    """Return the matrix that the algorithm reaches, or a witness if ν does not dominate μ."""
    order, mu, nu = problem.core, problem.mu, problem.nu
    prepare(order, None if pairs is None else len(pairs))
    if not dominated(order, mu, nu):
        return paper.violating_set(order, mu, nu)
    every_pair = paper.strict_pairs(order)
    sequence = _PairsWithProgress(every_pair if pairs is None else pairs)
    if pairs is None or set(pairs).issuperset(every_pair):
        return paper.nawrotzki(order, mu, nu, sequence, problem.unit)
    # Theorem 2 does not speak of a shorter sequence, which may still be long enough.
    return paper.iterate(order, nu, paper.diagonal(mu), sequence, problem.unit)[-1]


class _PairsWithProgress(list[Pair]):
    """A list that shows a progress bar while the reference, which knows no terminal, walks it."""

    def __iter__(self) -> Iterator[Pair]:
        return iter(with_progress_bar(super().__iter__(), "steps", len(self)))


def steps(problem: Problem, pairs: Sequence[Pair] | None) -> Steps:
    """Run the reference, and record each step with the user's labels."""
    order, nu = problem.core, problem.nu
    sequence = paper.strict_pairs(order) if pairs is None else pairs
    matrices = paper.iterate(order, nu, paper.diagonal(problem.mu), sequence, problem.unit)
    points = problem.order.points
    S_of = {
        matrix: frozenset((points[n], points[m]) for n, m in paper.S(order, nu, matrix))
        for matrix in dict.fromkeys(matrices)  # Most steps leave the matrix as it is.
    }
    return Steps(
        _record_of_step(problem, pair, before, S_of[before], S_of[after])
        for pair, (before, after) in zip(sequence, pairwise(matrices), strict=True)
    )


def terms(order: FiniteOrder, nu: Measure, matrix: Matrix, n: int, m: int) -> Terms:
    """Return α and its three terms as the reference finds them, by listing the sets."""
    if not order.less(n, m):
        columns = matrix.column_sums
        return Terms(0, columns[n] - nu[n], nu[m] - columns[m], None, frozenset())
    minimiser = min(paper.R_nm(order, n, m), key=lambda R: (paper.slack(nu, matrix, R), len(R)))
    alpha = paper.alpha(order, nu, matrix, n, m)
    return Terms(alpha, *paper.terms(order, nu, matrix, n, m), minimiser)


def _record_of_step(
    problem: Problem,
    pair: Pair,
    matrix: Matrix,
    S_before: frozenset[LabelledPair],
    S_after: frozenset[LabelledPair],
) -> Step:
    n, m = pair
    found = terms(problem.core, problem.nu, matrix, n, m)
    return Step(
        pair=(problem.order.points[n], problem.order.points[m]),
        alpha=problem.value(found.alpha),
        excess=problem.value(found.excess),
        deficit=problem.value(found.deficit),
        infimum=None if found.infimum is None else problem.value(found.infimum),
        binding=tuple(found.binding()),
        minimiser=tuple(problem.named(found.minimiser)),
        S_before=S_before,
        S_after=S_after,
    )
