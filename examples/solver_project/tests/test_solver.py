"""The team's own unit tests. They know nothing of the contracts, which check each call anyway."""

from collections.abc import Hashable
from fractions import Fraction

from uplift.solver import Solver

import nawrotzki as nz

# A developer can become a lead or an architect. A tester can only become a lead.
CAREERS = nz.Order.from_pairs(
    [("developer", "lead"), ("developer", "architect"), ("tester", "lead")]
)


def shares(**counts: int) -> dict[Hashable, Fraction]:
    total = sum(counts.values())
    return {role: Fraction(counts.get(role, 0), total) for role in CAREERS.points}


TODAY = shares(developer=3, tester=2)
NEXT_YEAR = shares(lead=3, architect=2)


def test_a_step_moves_people_off_the_diagonal() -> None:
    solver = Solver(CAREERS, TODAY, NEXT_YEAR)
    solver.advance("tester", "lead")
    assert solver.table["tester", "tester"] == 0


def test_everyone_is_promoted() -> None:
    _, log = Solver(CAREERS, TODAY, NEXT_YEAR).solve()
    assert sum(amount for _, _, amount in log) == 1


def test_testers_cannot_fill_the_posts_of_architects() -> None:
    answer, _ = Solver(CAREERS, TODAY, shares(lead=1, architect=4)).solve()
    assert answer == {"tester", "lead"}
