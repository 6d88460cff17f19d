"""Finite orders, exact masses, the paper's conditions as predicates, and the checker.

This package says what a right answer is. It does not look for one, and it uses no solver.

The paper is Sokolova and Woracek, "Nawrotzki's Algorithm for the Countable Splitting Lemma,
Constructively". Each predicate returns whether one of its numbered conditions holds:

| number | predicate | condition |
|---|---|---|
| (1), (3), (10) | `nonnegative` | No mass is negative. |
| (1), (3), (10) | `unit_mass` | The masses sum to `unit`, which stands for 1. |
| (1), (3), (10) | `is_distribution` | Both of the conditions above hold. |
| (2), (12) | `dominated` | ν gives each upward closed set at least as much mass as μ does. |
| (4) | `moves_upwards` | The entry (n, m) of the matrix is 0 unless n ≼ m. |
| (5) | `has_row_sums` | Each row n of the matrix sums to μ_n. |
| (6) | `has_column_sums` | Each column m of the matrix sums to ν_m. |
| (3) to (6) | `is_coupling` | The matrix is a coupling of μ and ν that moves mass only upwards. |
| (7) | `no_excess` | μ has no more mass at the point n than ν has. |
| (8) | `no_deficit` | μ has no less mass at the point m than ν has. |
| (9) | `has_tight_set` | Among the given sets R, the least value of ν(R) − μ(R) is 0. |
| (11) | `diagonal_on` | The column of each given point sums to its diagonal entry. |
| (17) | `supported_in` | All the mass lies on the points of L. |
| Remark 3 | `monotone` | No diagonal entry has grown, and no other entry has shrunk. |

The predicates are literal, and some take exponential time. The `check_` functions serve large
orders, and say where an answer is wrong.
"""

from nawrotzki_contracts.certificates import check_alpha, check_certificate
from nawrotzki_contracts.checker import Finding, check_coupling, check_flow, check_refusal
from nawrotzki_contracts.conditions import (
    diagonal_on,
    dominated,
    has_column_sums,
    has_row_sums,
    has_tight_set,
    is_coupling,
    is_distribution,
    is_upward_closed,
    monotone,
    moves_upwards,
    no_deficit,
    no_excess,
    nonnegative,
    supported_in,
    unit_mass,
)
from nawrotzki_contracts.kinds import Mass, Pair, Point, Points, magnitude
from nawrotzki_contracts.masses import Matrix, Measure, distance
from nawrotzki_contracts.order import Cycle, FiniteOrder, upward_closed_sets

__all__ = [
    "Cycle",
    "Finding",
    "FiniteOrder",
    "Mass",
    "Matrix",
    "Measure",
    "Pair",
    "Point",
    "Points",
    "check_alpha",
    "check_certificate",
    "check_coupling",
    "check_flow",
    "check_refusal",
    "diagonal_on",
    "distance",
    "dominated",
    "has_column_sums",
    "has_row_sums",
    "has_tight_set",
    "is_coupling",
    "is_distribution",
    "is_upward_closed",
    "magnitude",
    "monotone",
    "moves_upwards",
    "no_deficit",
    "no_excess",
    "nonnegative",
    "supported_in",
    "unit_mass",
    "upward_closed_sets",
]
