"""Counts that were divided by their total in floats."""

import json

import numpy as np
import pytest
from icontract import ViolationError

import nawrotzki as nz

ORDER = nz.Order.from_pairs([(n, n + 1) for n in range(4)])


def staying(order, mu, nu):
    return np.diag(mu / np.sum(mu))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_tolerance_covers_the_totals(dtype):
    tolerance = 1e-9 if dtype is np.float64 else 1e-5
    solve = nz.checked(tolerance=tolerance)(staying)
    for counts in np.random.default_rng(0).integers(1, 99, (50, 5)).astype(dtype):
        mu = counts / counts.sum()
        assert nz.check(ORDER, mu, mu, solve(ORDER, mu, mu), tolerance=tolerance)


def test_a_total_beyond_the_tolerance_needs_normalize():
    mu = np.array([1e-8, 1, 0, 0, 0])
    with pytest.raises(ViolationError, match="normalize=True"):
        nz.checked(tolerance=1e-9)(staying)(ORDER, mu, mu)
    assert nz.checked(tolerance=1e-9, normalize=True)(staying)(ORDER, 7 * mu, mu)[1, 1] > 0.9
    with pytest.raises(ViolationError, match="column sums"):
        nz.checked(tolerance=1e-9, normalize=True)(staying)(ORDER, mu, mu[::-1])


def test_on_the_command_line(cli, file):
    thirds = [1 / 3] * 3
    instance = file({"order": [], "mu": thirds, "nu": thirds})
    answer = file({"dominated": True, "coupling": np.diag(thirds).tolist()})
    assert cli("check", instance, answer, "--tolerance", "1e-9").code == 0
    assert cli("check", instance, answer, "--tolerance", "1e-17").code == 2
    assert "can turn a tie into a refusal" in cli("couple", instance).err


@pytest.mark.parametrize("write", [float, repr])
def test_a_tie_that_rounding_broke_is_a_refusal_that_says_so(cli, file, write):
    mu, nu = [write(0.7), write(0.1 + 0.2)], [write(0.7), write(0.3)]
    assert "rounding error" in repr(
        nz.decide(nz.Order.from_pairs([(0, 1)]), mu, nu, normalize=True)
    )
    instance = {"order": [[0, 1]], "mu": mu, "nu": nu, "normalize": True}
    for op in ("couple", "decide"):
        reply = cli("serve", stdin=json.dumps({"op": op, "instance": instance}).encode()).json
        assert (reply["dominated"], "rounding error" in reply["description"]) == (False, True)
    ran = cli("couple", file(instance))
    assert (ran.code, "rounding error" in ran.out, "a tie" in ran.err) == (1, True, True)


def test_a_true_gap_is_not_blamed_on_rounding():
    order = nz.Order.from_pairs([(0, 1)])
    for mu, nu in ([[0.4, 0.6], [0.5, 0.5]], [[10**20, 1], [1, 0]]):
        assert "rounding" not in str(nz.decide(order, mu, nu, normalize=True).witness)
