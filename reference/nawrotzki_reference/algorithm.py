"""The whole algorithm on a finite order: the iteration (14) and the proof of Theorem 2."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, count, islice

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    diagonal_on,
    dominated,
    has_column_sums,
    has_row_sums,
    is_distribution,
    is_upward_closed,
    moves_upwards,
    nonnegative,
    unit_mass,
)
from nawrotzki_reference.enforce import ensure, require
from nawrotzki_reference.step import S, phi, pi_1


def enumeration() -> Iterator[Pair]:
    """The paper's walk through ℕ × ℕ: (0,0) (0,1) (1,1) (1,0) (2,0) (2,1) (2,2) (1,2) (0,2) ...

    It finishes each square {0..N}² before it leaves it, and turns round at each new edge.
    """
    for N in count():
        edge = [(N, m) for m in range(N)] + [(n, N) for n in reversed(range(N + 1))]
        yield from reversed(edge) if N % 2 else edge


def strict_pairs(order: FiniteOrder) -> list[Pair]:
    """The enumeration with only the pairs n ≺ m kept. It leads to the canonical coupling."""
    return [(n, m) for n, m in islice(enumeration(), order.size**2) if order.less(n, m)]


@ensure(lambda mu, result: has_row_sums(result, mu), "(15) the start has row sums μ")
@ensure(lambda result: all(n == m for n, m in result.support), "(15) the start is diagonal")
def diagonal(mu: Measure) -> Matrix:
    """(15): the matrix Λ^(0), with μ on its diagonal."""
    return Matrix(len(mu), {(n, n): mass for n, mass in enumerate(mu)})


@require(
    lambda order, nu, Lambda, pairs, unit: (
        len(pairs) == 0
        or (
            nonnegative(nu)
            and is_distribution(Lambda, unit)
            and diagonal_on(Lambda, pi_1(S(order, nu, Lambda)))
        )
    ),
    "Corollary 12: the first step starts from (10) and (11), with ν ≥ 0",
)
@ensure(lambda pairs, result: len(result) == len(pairs) + 1, "(14) each pair gives one matrix")
def iterate(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, pairs: Sequence[Pair], unit: Mass = 1
) -> list[Matrix]:
    """(14): the matrices Λ^(0), Λ^(1), ... along any sequence of pairs."""
    return list(
        accumulate(pairs, lambda last, p: phi(order, nu, last, p[0], p[1], unit), initial=Lambda)
    )


@require(lambda mu: nonnegative(mu), "(1) no mass of μ is negative")
@require(lambda nu: nonnegative(nu), "(1) no mass of ν is negative")
@require(lambda mu, unit: unit_mass(mu, unit), "(1) μ sums to 1")
@require(lambda nu, unit: unit_mass(nu, unit), "(1) ν sums to 1")
@require(lambda order, mu, nu: dominated(order, mu, nu), "(2) ν dominates μ")
@require(
    lambda order, pairs: set(pairs).issuperset(strict_pairs(order)),
    "Theorem 2: the sequence covers ≺",
)
@ensure(lambda result: nonnegative(result), "(3) no entry is negative")
@ensure(lambda unit, result: unit_mass(result, unit), "(3) the entries sum to 1")
@ensure(lambda order, result: moves_upwards(order, result), "(4) mass moves only upwards")
@ensure(lambda mu, result: has_row_sums(result, mu), "(5) the row sums are μ")
@ensure(lambda nu, result: has_column_sums(result, nu), "(6) the column sums are ν")
@ensure(lambda order, nu, result: not S(order, nu, result), "Theorem 2: S is empty at the end")
def nawrotzki(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass = 1
) -> Matrix:
    """Theorem 2: the coupling that the algorithm reaches along `pairs`."""
    return iterate(order, nu, diagonal(mu), pairs, unit)[-1]


@require(lambda order, mu, nu: not dominated(order, mu, nu), "(2) fails")
@ensure(lambda order, result: is_upward_closed(order, result), "(2) the witness is upward closed")
@ensure(lambda mu, nu, result: mu.of(result) > nu.of(result), "(2) the witness has more μ than ν")
def violating_set(order: FiniteOrder, mu: Measure, nu: Measure) -> Points:
    """The smallest of the upward closed sets on which μ exceeds ν the most.

    It is unique, because the sets of largest gap are closed under intersection.
    """
    return min(order.upsets, key=lambda R: (nu.of(R) - mu.of(R), len(R)))
