"""What must be true: the objects, the paper's conditions and the checker. No solver.

Numbers in parentheses are the printed equation numbers of Sokolova and Woracek, "Nawrotzki's
Algorithm for the Countable Splitting Lemma, Constructively".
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
