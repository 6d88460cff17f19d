"""The paper, literally: one function for each definition, with every invariant a contract.

`step` and `algorithm` are Section 2 and `countable` is Section 3 of Sokolova and Woracek,
"Nawrotzki's Algorithm for the Countable Splitting Lemma, Constructively". `bounds` is this
project's addition.
"""

from nawrotzki_contracts import upward_closed_sets
from nawrotzki_reference.algorithm import (
    diagonal,
    enumeration,
    iterate,
    nawrotzki,
    strict_pairs,
    violating_set,
)
from nawrotzki_reference.bounds import (
    framed,
    inner_bound,
    inner_matrix,
    l1_bound,
    lower_matrix,
    residual,
    tau,
)
from nawrotzki_reference.countable import (
    R_L,
    CountableProblem,
    N_k,
    OverBudget,
    approximant,
    cut,
    epsilon,
    k_0,
    restriction,
    truncated,
)
from nawrotzki_reference.enforce import switch_on
from nawrotzki_reference.step import R_nm, S, alpha, phi, pi_1, pi_2, slack, terms

__all__ = [
    "R_L",
    "CountableProblem",
    "N_k",
    "OverBudget",
    "R_nm",
    "S",
    "alpha",
    "approximant",
    "cut",
    "diagonal",
    "enumeration",
    "epsilon",
    "framed",
    "inner_bound",
    "inner_matrix",
    "iterate",
    "k_0",
    "l1_bound",
    "lower_matrix",
    "nawrotzki",
    "phi",
    "pi_1",
    "pi_2",
    "residual",
    "restriction",
    "slack",
    "strict_pairs",
    "switch_on",
    "tau",
    "terms",
    "truncated",
    "upward_closed_sets",
    "violating_set",
]
