"""The certificates accept the algorithm's own results, and each clause trips on another."""

from collections import Counter
from fractions import Fraction as F
from itertools import combinations, islice, permutations, product
from random import Random

import pytest

import nawrotzki_reference as paper
from nawrotzki_contracts import (
    Finding,
    FiniteOrder,
    Matrix,
    Measure,
    check_alpha,
    check_certificate,
    check_coupling,
)
from nawrotzki_contracts.optimised.certificate_sweep import rank_of
from support import chain, dense, measure

MU, NU = measure(1, 1, 0, 0), measure(0, 0, 1, 1)
CROSSED, NESTED = Matrix(4, {(0, 2): 1, (1, 3): 1}), Matrix(4, {(1, 2): 1, (0, 3): 1})


def certificate(matrix, line=(0, 1, 2, 3), pairs=None):
    return check_certificate(chain(4), MU, NU, matrix, line, pairs, 2)


def test_the_rank_is_the_place_in_the_enumeration():
    ranks = [rank_of(None, {}, *pair) for pair in islice(paper.enumeration(), 49)]
    assert ranks == list(range(49))


def test_only_the_coupling_of_that_sequence_is_accepted():
    assert certificate(NESTED) == certificate(CROSSED, pairs=[(0, 2), (1, 2), (1, 3)]) == []
    assert certificate(CROSSED) == [Finding("step", (1, 2), 0, 0)]
    assert certificate(NESTED, pairs=[(0, 2), (1, 2), (0, 3)]) == [Finding("step", (0, 2), 0, 0)]
    assert check_certificate(chain(1), measure(1), measure(1), dense([1]), [0]) == []


def test_a_pair_counts_where_it_first_occurs():
    assert certificate(CROSSED, pairs=[(0, 2), (1, 2), (1, 3), (0, 2), (2, 0), (1, 1)]) == []
    assert certificate(NESTED, pairs=[(0, 2), (1, 2), (0, 3), (0, 2)]) != []


def test_each_move_must_occur_in_the_sequence():
    assert certificate(CROSSED, pairs=[(0, 2)]) == [Finding("unvisited", (1, 3), 1, 0)]
    assert certificate(CROSSED, pairs=[(0, 2)] * 300) == [Finding("unvisited", (1, 3), 1, 0)]


def test_it_must_be_a_coupling():
    wrong = Matrix(4, {(0, 2): 1, (1, 2): 1})
    assert certificate(wrong) == check_coupling(chain(4), MU, NU, wrong, 2) != []


@pytest.mark.parametrize(
    "line", [(), (0, 1, 2), (0, 1, 2, 2), (0, 1, 2, 3, 3), (0, 1, 2, 4), (0, 1, 2, -1)]
)
def test_the_line_names_each_point_once(line):
    assert certificate(CROSSED, line) == [Finding("line", (), 0, 0)]


def test_the_line_ascends():
    assert certificate(NESTED, (0, 1, 3, 2)) == [Finding("line", (2, 3), 0, 0)]


def test_no_mass_passes_through_a_point():
    relay = dense([0, 1, 0], [0, 0, 1], [0, 0, 0])
    found = check_certificate(
        chain(3), measure(1, 1, 0), measure(0, 1, 1), relay, range(3), None, 2
    )
    assert found == [Finding("diagonal", (1,), 0, 1)]


def test_a_tight_set_needs_the_right_line():
    pairs = [(0, 2), (0, 3), (1, 2)]
    order = FiniteOrder(4, pairs)
    assert check_certificate(order, MU, NU, NESTED, [0, 3, 1, 2], pairs, 2) == []
    assert check_certificate(order, MU, NU, NESTED, [0, 1, 3, 2], pairs, 2) != []


def random_coupling(seed):
    """Return the generator, an order, and any coupling that moves mass from low to high points."""
    random = Random(seed)
    size = random.randint(4, 5)
    new = random.sample(range(size), size)
    pairs = [(new[n], new[m]) for n, m in combinations(range(size), 2) if random.random() < 0.7]
    order, middle = FiniteOrder(size, pairs), random.randint(2, size - 2)
    moves = [(n, m) for n, m in product(new[:middle], new[middle:]) if order.less(n, m)]
    matrix = Matrix(size, {pair: random.randrange(3) for pair in [*moves, (0, 0)]})
    return random, order, matrix


def test_some_line_is_accepted_exactly_for_the_references_coupling():
    seen = Counter()
    for seed in range(60):
        random, order, rival = random_coupling(seed)
        mu, nu, unit = rival.row_sums, rival.column_sums, sum(rival.values())
        steps = paper.strict_pairs(order)
        pairs = None  # This stands for the paper's enumeration.
        if seed % 2:
            pairs = steps = random.sample(steps, len(steps))
        right = paper.nawrotzki(order, mu, nu, steps, unit)
        for matrix in (right, rival):
            lines = permutations(order.points)
            accepted = any(
                check_certificate(order, mu, nu, matrix, line, pairs, unit) == [] for line in lines
            )
            assert accepted == (matrix == right)
            seen[accepted] += 1
    assert seen[False] > 10


def test_a_finding_names_the_first_related_pair_that_later_moves_leave_open():
    counts, every = Counter(), list(product(range(4), range(4, 8)))
    for seed in range(60):
        random = Random(seed)
        related = sorted(random.sample(every, 9))
        order = FiniteOrder(8, related)
        pairs, moves = random.sample(every, 16), random.sample(related, 5)
        unsettled = []
        for n, m in related:  # A move from n and a move to m cross each gap between them.
            later = [move for move in moves if pairs.index(move) > pairs.index((n, m))]
            if n in paper.pi_1(later) and m in paper.pi_2(later):
                unsettled.append(Finding("step", (n, m), 0, 0))
        x = Matrix(8, dict.fromkeys(moves, 1))
        found = check_certificate(order, x.row_sums, x.column_sums, x, range(8), pairs, 5)
        assert found == unsettled[:1]
        counts[len(unsettled)] += 1
    assert min(counts[0], counts[1], counts[2]) > 3


def test_equal_numbers_need_not_be_one_object():
    mu, matrix = measure(*[0] * 300, 1000), Matrix(301, {(300, int("300")): int("1000")})
    assert check_certificate(chain(301), mu, mu, matrix, range(301), [], 1000) == []
    assert alpha(F(3)) == []


# 0 ≺ 2, 0 ≺ 3 and 1 ≺ 2, with 4 beside them. At (0, 2) the terms are 9, 8 and 3, on the set {1, 2}.
FORK = FiniteOrder(5, [(0, 2), (0, 3), (1, 2)])
COLUMNS, WANTED = measure(10, 7, 3, 4, 1), measure(1, 2, 11, 9, 2)


def alpha(amount, R=(1, 2), flow=(((1, 2), 5),), pair=(0, 2), mu=COLUMNS, nu=WANTED):
    """Return the findings on α = `amount`. The flow is given as (pair, mass) items."""
    pairs, masses = [p for p, _ in flow], [x for _, x in flow]
    return check_alpha(FORK, mu, nu, *pair, amount, frozenset(R), pairs, masses)


def test_a_set_and_a_flow_show_alpha():
    assert alpha(3) == []
    assert alpha(F(7, 2)) == [Finding("alpha", (0, 2), F(7, 2), 3)]
    assert alpha(2) == [Finding("alpha", (0, 2), 2, 3)]
    assert alpha(1, (), (), (2, 0)) == [Finding("alpha", (2, 0), 1, 0)]
    assert alpha(1, (), (), (2, 2)) == [Finding("alpha", (2, 2), 1, 0)]


def test_the_excess_or_the_deficit_needs_no_set():
    assert alpha(2, (), mu=measure(3, 7, 3, 4, 1)) == []
    assert alpha(6, (), (), mu=measure(10, 2, 5, 4, 1)) == []


@pytest.mark.parametrize("R", [(), (1,), (0, 1, 2, 3), (2,), (1, 2, -4), (1, 2, 5)])
def test_a_set_that_is_not_the_tightest_in_the_family_shows_nothing(R):
    assert all(alpha(amount, R) != [] for amount in range(-1, 10))


@pytest.mark.parametrize("flow", [[((1, 3), 5)], [((0, 2), F(-1, 2))], [((0, 2), -5)]])
def test_a_flow_that_does_not_go_upwards_shows_nothing(flow):
    assert all(alpha(amount, R, flow) != [] for amount in range(-1, 10) for R in [(), (1, 2)])
    assert alpha(1, (), flow, mu=measure(2, 7, 3, 4, 1)) != []


def test_alpha_agrees_with_the_reference_on_data_that_are_not_dominated():
    random, seen = Random(0), Counter()
    for _ in range(40):
        mu, nu = (Measure(random.randrange(5) for _ in range(5)) for _ in range(2))
        flows = [[((1, 2), x), ((0, 3), y), ((0, 2), 0)] for x, y in product(range(5), (0, 1))]
        for pair in [(0, 2), (1, 2), (1, 3), (2, 2)]:
            right = paper.alpha(FORK, nu, paper.diagonal(mu), *pair)
            evidence = list(product([(), (2,), (1, 2), (2, 4), (1, 2, 4), (2, 3)], flows))
            for amount in {right - 1, right, right + 1, 0}:
                if any(alpha(amount, R, flow, pair, mu, nu) == [] for R, flow in evidence):
                    assert amount == right
                    seen[right > 0] += 1
    assert seen[False] > 100 and seen[True] > 5
