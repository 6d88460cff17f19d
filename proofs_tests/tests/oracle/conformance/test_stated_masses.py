"""`nz.conform` checks the two masses that a `NotDominated` states, not only their difference."""

import pytest

import nawrotzki as nz


def solver_with_masses_off_by(error):
    def solve(order, mu, nu):
        verdict = nz.decide(order, mu, nu)
        if verdict:
            return verdict
        right = verdict.witness
        raise nz.NotDominated("no", right.upset, right.mu_mass + error, right.nu_mass + error)

    return solve


def test_right_masses_conform():
    assert nz.conform(solver_with_masses_off_by(0), stages=["vectors"], max_points=3)


def test_a_right_gap_does_not_hide_wrong_masses():
    with pytest.raises(AssertionError, match="the stated mu_mass is"):
        nz.conform(solver_with_masses_off_by(1), stages=["vectors"], max_points=3)
