"""Each clause of the checker is tripped by a corrupted answer."""

from fractions import Fraction as F

import pytest

from nawrotzki_contracts import Finding, FiniteOrder, check_coupling, check_flow, check_refusal
from support import chain, dense, measure

MU, NU = measure(5, 3), measure(2, 6)


def coupling(*rows, tolerance=0):
    return check_coupling(chain(2), MU, NU, dense(*rows), 8, tolerance)


def test_a_right_coupling_has_no_findings():
    assert coupling([2, 3], [0, 3]) == []
    one = measure(1)
    assert check_coupling(chain(1), one, one, dense([1])) == []
    assert len(check_coupling(chain(1), one, one, dense([F(99, 100)]))) == 3


def test_a_downward_move():
    assert coupling([1, 4], [1, 2]) == [Finding("support", (1, 0), 1, 0)]


def test_the_support_is_the_entries_that_are_not_zero():
    antichain, rows, columns = FiniteOrder(2, []), measure(2, 0), measure(2, 0)
    found = check_coupling(antichain, rows, columns, dense([3, -1], [0, 0]), 2)
    assert [x.place for x in found if x.clause == "support"] == [(0, 1)]


def test_a_negative_entry():
    assert coupling([F(5, 2), F(5, 2)], [F(-1, 2), F(7, 2)]) == [
        Finding("nonnegative", (1, 0), F(-1, 2), 0),
        Finding("support", (1, 0), F(-1, 2), 0),
    ]
    negative = dense([2, -1], [0, 1])
    found = check_coupling(chain(2), measure(1, 1), measure(2, 0), negative, 2)
    assert found == [Finding("nonnegative", (0, 1), -1, 0)]


def test_only_broken_places_are_reported():
    big = measure(1000, 1000)
    found = check_coupling(chain(2), big, big, dense([1000, 0], [0, -1]), 2000)
    assert [finding.place for finding in found] == [(1, 1), (), (1,), (1,)]


def test_wrong_rows_columns_and_total():
    assert coupling([2, 4], [0, 2]) == [Finding("row", (0,), 6, 5), Finding("row", (1,), 2, 3)]
    assert coupling([3, 2], [0, 3]) == [
        Finding("column", (0,), 3, 2),
        Finding("column", (1,), 5, 6),
    ]
    assert coupling([2, 3], [0, 4]) == [
        Finding("total", (), 9, 8),
        Finding("row", (1,), 4, 3),
        Finding("column", (1,), 7, 6),
    ]


def test_a_measure_of_another_length_is_an_error():
    with pytest.raises(ValueError, match="zip"):
        check_coupling(chain(2), measure(1), measure(1), dense([1, 0], [0, 0]))


def test_the_tolerance_bounds_the_sum_of_a_clauses_errors():
    assert len(coupling([2, 4], [0, 2], tolerance=F(3, 2))) == 2
    assert coupling([2, 4], [0, 2], tolerance=2) == coupling([2, 4], [0, 2], tolerance=3) == []


def test_a_tolerance_can_hide_a_gap_four_times_as_large():
    nu, matrix = measure(7, 4), dense([6, -1], [1, 6])
    assert check_coupling(chain(2), measure(5, 8), nu, matrix, 12, 1) == []
    assert check_coupling(chain(2), measure(5, 9), nu, matrix, 12, 1) != []


def refusal(points, *rest, mu=(1, 7, 5), nu=(9, 2, 2)):
    return check_refusal(chain(3), measure(*mu), measure(*nu), frozenset(points), *rest)


def test_a_right_refusal_has_no_findings():
    assert refusal({2}) == refusal({2}, 3) == refusal({1, 2}, 8) == []
    assert refusal({2}, mu=(1, 0, F(1, 9)), nu=(1, F(1, 9), 0)) == []


def test_a_set_that_is_not_upward_closed():
    assert refusal({1}) == [Finding("upward-closed", (1, 2), 0, 0)]


def test_a_set_without_a_gap():
    assert refusal({2}, nu=(8, 0, 5)) == [Finding("gap", (), 5, 5)]
    assert refusal({2}, nu=(7, 0, 6)) == [Finding("gap", (), 5, 6)]


@pytest.mark.parametrize("stated", [0, 2, 4, -3, F(301, 100)])
def test_a_wrong_stated_gap(stated):
    assert refusal({2}, stated) == [Finding("stated-gap", (), stated, 3)]


def test_a_near_tie_passes_within_the_tolerance():
    assert refusal({2}, None, 3, nu=(6, 0, 7)) == []
    assert refusal({2}, None, 2, nu=(6, 0, 7)) == [Finding("gap", (), 5, 7)]
    assert refusal({2}, 4, 1) == refusal({2}, 4, 2) == []


@pytest.mark.parametrize("points", [(), (0, 1, 2)])
def test_no_tolerance_admits_the_empty_set_or_the_whole_order(points):
    assert [finding.clause for finding in refusal(points, None, 99)] == ["gap"]


@pytest.mark.parametrize("point", [-1, 2])
def test_a_point_outside_the_order_is_an_error(point):
    with pytest.raises(IndexError):
        check_refusal(FiniteOrder(2, []), MU, NU, frozenset({point}))


def test_a_flow_that_turns_mu_into_nu():
    pairs, mu, nu = [(0, 1), (1, 2), (0, 1)], measure(5, 3, 0), measure(2, 2, 4)
    assert check_flow(pairs, mu, nu, [3, 4, 0]) == []
    assert check_flow(pairs, mu, nu, [F(1, 2), 4, F(5, 2)]) == []
    assert check_flow(pairs, mu, nu, [F(7, 2), 4, F(-1, 2)]) == [
        Finding("nonnegative", (0, 1), F(-1, 2), 0)
    ]
    assert check_flow(pairs, mu, nu, [3, 5, 0]) == [
        Finding("balance", (1,), 2, 1),
        Finding("balance", (2,), -5, -4),
    ]


@pytest.mark.parametrize("pair", [(0, 2), (2, 0), (0, 3), (3, 0), (-1, 0), (0, -1)])
def test_a_flow_stays_on_the_points(pair):
    with pytest.raises(IndexError) as caught:
        check_flow([pair], MU, NU, [3])
    assert caught.value.args == pair


@pytest.mark.parametrize(("nu", "flow"), [(NU, []), (NU, [3, 0]), (measure(2, 6, 0), [3])])
def test_a_flow_of_the_wrong_length(nu, flow):
    with pytest.raises(ValueError, match="zip"):
        check_flow([(0, 1)], MU, nu, flow)
