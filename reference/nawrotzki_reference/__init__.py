"""The paper, literally: one function for each definition, with every invariant as a contract.

The paper is Sokolova and Woracek, "Nawrotzki's Algorithm for the Countable Splitting Lemma,
Constructively". Numbers in parentheses are its equations. The modules `step` and `algorithm` are
its Section 2, on finite orders. `countable` is its Section 3. `bounds` adds this project's own
error bounds, which docs/bounds.md names by the letters A to F.

The functions share their argument names:

- `order` is a `FiniteOrder`, and `n` and `m` are points of it.
- `mu` is the distribution that the mass starts from, and `nu` is the one that it must reach.
- `Lambda` is the current matrix. Its entry (n, m) is the mass that has moved from n to m, so its
  column sums say where the mass is now.
- `pairs` is the sequence of the pairs (n, m) at which the algorithm takes its steps.
- `unit` is the number that stands for the total mass 1.

A call that breaks a contract raises icontract's `ViolationError`. Nothing here is optimised, so
the functions are meant for small orders.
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
