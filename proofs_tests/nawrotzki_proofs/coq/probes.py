"""Small functions that use each primitive, so that Python and its model can be run side by side.

A primitive is an operator, a built-in or a member of our classes that Primitives.v models. These
functions are translated as the core is, and agreement.py compares the two sides. Their results mean
nothing. The names of their parameters tell samples.py what to draw.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, count, islice, product
from math import ceil

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    distance,
    magnitude,
)
from nawrotzki_contracts.masses import stored

# Numbers


def ints(n: int, m: int) -> list[int]:
    return [n + m, n * m, n**m, n % 3, min(n, m), max(n, m)]


def bits(n: int, m: int) -> list[int]:
    return [n << m, n >> m, n | m, n & m]


def difference(n: int, m: int) -> int:
    return n - m


def masses(x: Mass, y: Mass, n: int) -> list[Mass]:
    return [x + y, x - y, x * y, x + n, min(x, y), max(x, y), magnitude(x)]


def quotient(x: Mass, n: int, eps: Fraction) -> Fraction:
    return x / (n + eps)


def rounded(x: Mass) -> int:
    return ceil(x)


def comparisons(n: int, m: int, x: Mass, y: Mass) -> list[bool]:
    of_ints = [n == m, n != m, n <= m, n < m, n >= m, n > m, not n, (n < m) == (x < y)]
    of_masses = [x == y, x != y, x <= y, x < y, x >= y, x > y]
    return of_ints + of_masses


def chained(n: int, m: int, x: Mass) -> bool:
    return x <= n < m


def short_circuits(mu: Measure, n: int, m: int) -> tuple[bool, bool, Mass]:
    return n < len(mu) and mu[n] > 0, m >= len(mu) or mu[m] > 0, mu[n] if n < m else 0


# Sets and dicts


def sets(R: Points, T: Points) -> tuple[Points, Points, list[int]]:
    return R | T, R & T, sorted(R)


def set_tests(R: Points, T: Points, n: int) -> list[bool]:
    return [R == T, R <= T, R.issuperset(T), n in R, n not in R, not R, R in {T, R & T}]


def pair_sets(pairs: Sequence[Pair], n: int, m: int) -> tuple[frozenset[Pair], int, bool]:
    return frozenset(pairs), len(set(pairs)), (n, m) in pairs


def sorted_sets(pairs: Sequence[Pair], R: Points, L: Sequence[int]) -> tuple[list[Pair], list[int]]:
    return sorted(set(pairs)), sorted(R.difference(L))


def last_place(pairs: Sequence[Pair], n: int, m: int) -> int:
    places = {pairs[k]: k for k in range(len(pairs))}
    return places.get((n, m), n + 50)


# Sequences, and the loops that fill them


def slices_and_ranges(L: Sequence[int], n: int, m: int, k: int) -> list[Sequence[int]]:
    return [L[n:m], range(n, m), range(n, 3 * m, k), list(islice((l for l in L), n))]


def extremes(L: Sequence[int]) -> tuple[int, int]:
    return min(L), max(L)


def table_of_masses(size: int, pairs: Sequence[Pair], mu: Measure) -> list[Mass]:
    table: list[Mass] = [1] * size
    for n, m in pairs:
        if n == m:
            raise ValueError
        if n < m:
            table[n] -= table[m]
        else:
            table[m] = mu[n]
        table[m] += table[n]
    for n, x in enumerate(mu):
        table[n] += x
    return table


def table_of_lists(size: int, pairs: Sequence[Pair]) -> list[list[int]]:
    table: list[list[int]] = [[] for _ in range(size)]
    for n, m in pairs:
        table[n].append(m)
    return table


def indexed(L: Sequence[int], n: int) -> int:
    return L[n]


def last_item(L: Sequence[int]) -> int:
    return L[-1]


def position(L: Sequence[int], n: int) -> int:
    return L.index(n)


def sequences(L: Sequence[int], n: int) -> tuple[Sequence[int], list[int], list[Pair], list[Pair]]:
    return L[:n], list(reversed(L)), list(enumerate(L)), list(product(L, range(n)))


def zipped(mu: Measure, nu: Measure) -> list[Mass]:
    return [x - y for x, y in zip(mu, nu, strict=True)]


def folds(mu: Measure) -> tuple[bool, bool, Mass, list[Mass]]:
    return all(x > 0 for x in mu), any(x > 0 for x in mu), sum(mu), list(accumulate(mu))


def least(mu: Measure) -> Mass:
    return min(mu)


def least_by(L: Sequence[int], mu: Measure, nu: Measure) -> int:
    return min(L, key=lambda n: (mu[n], nu[n]))


def running_values(L: Sequence[int], mu: Measure, x: Mass) -> list[Mass]:
    return list(accumulate(L, lambda last, n: 2 * last - mu[n], initial=x))


# Endless generators, and loops that search


def rounds() -> Iterator[int]:
    for n in count():
        yield from [n, n * n]


def first_rounds(n: int) -> list[int]:
    return list(islice(rounds(), n))


def search(mu: Measure, x: Mass) -> int:
    for n, mass in enumerate(mu):
        if mass > x:
            return n
    raise LookupError


# Orders


def new_order(size: int, pairs: Sequence[Pair]) -> FiniteOrder:
    return FiniteOrder(size, pairs)


def order_points(order: FiniteOrder) -> tuple[int, Sequence[int], Iterable[Pair]]:
    return order.size, order.points, order.generators


def neighbours(order: FiniteOrder, n: int) -> tuple[Iterable[int], Points]:
    return order.successors[n], order.above[n]


def upsets(order: FiniteOrder) -> Iterable[Points]:
    return order.upsets


def related(order: FiniteOrder, n: int, m: int) -> tuple[bool, bool]:
    return order.leq(n, m), order.less(n, m)


def unrelated(order: FiniteOrder, pairs: Sequence[Pair]) -> Iterable[Pair]:
    return order.unrelated(pairs)


# Measures and matrices


def measure_of(mu: Measure, R: Points) -> Mass:
    return Measure(x for x in mu).of(R)


def same_measures(mu: Measure, nu: Measure) -> list[bool]:
    return [mu == nu, mu != nu, mu == Measure(x for x in mu), mu == Measure(mu[:1])]


def new_matrix(A: Matrix, n: int, m: int, x: Mass, y: Mass) -> Matrix:
    changes = {(n, m): x, (m, n): y}
    return Matrix(A.size, {**A.entries, **changes})


def entries(A: Matrix, n: int, m: int) -> tuple[Mass, Iterable[Mass], Iterable[tuple[Pair, Mass]]]:
    return A[n, m], A.values(), A.entries.items()


def entry_or_default(A: Matrix, n: int, m: int, x: Mass) -> Mass:
    return A.entries.get((n, m), x)


def marginals(A: Matrix) -> tuple[frozenset[Pair], Measure, Measure]:
    return A.support, A.row_sums, A.column_sums


def either_values(given: Measure | Matrix) -> Iterable[Mass]:
    return given.values()


def distances(A: Matrix, B: Matrix, mu: Measure, nu: Measure) -> tuple[Iterable[Pair], Mass, Mass]:
    return stored(A, B), distance(A, B), distance(mu, nu)
