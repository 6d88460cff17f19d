"""Tests on instances that nawrotzki makes up."""

from uplift.wrappers import step

import nawrotzki as nz


def test_the_step_conforms() -> None:
    nz.conform(step, stages=["vectors"], max_points=6)


TestStepsInAnyOrder = nz.strategies.step_machine(step).TestCase
