"""The reference's own contracts, as one claim. Coq proves each; this body only tests them."""

from collections.abc import Callable, Sequence

from icontract import ViolationError

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Mass, Measure, Pair, dominated, is_distribution
from nawrotzki_proofs.claims.common import in_naturals
from nawrotzki_proofs.language.claiming import assume, claim, conclude


def _keeps(call: Callable[[], object]) -> bool:
    try:
        call()
    except ViolationError:
        return False
    except paper.OverBudget:
        pass
    return True


@claim("contracts", crosshair=(0, 0), z3=(0, 0), leaves_out="Other arguments than generated ones.")
def contracts(
    order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass, pairs: Sequence[Pair], N: int, k: int
) -> None:
    """Where its preconditions hold, each function of the reference meets each postcondition."""
    assume("(1)", is_distribution(mu, unit) and is_distribution(nu, unit))
    problem, covering = in_naturals(order, mu, nu, unit), [*pairs, *paper.strict_pairs(order)]
    if dominated(order, mu, nu):
        conclude("Section 2", _keeps(lambda: paper.nawrotzki(order, mu, nu, covering, unit)))
    else:
        conclude("the witness", _keeps(lambda: paper.violating_set(order, mu, nu)))
    conclude("Λ_N^(k)", _keeps(lambda: paper.truncated(problem, N, k)))
    conclude("N_k", _keeps(lambda: paper.N_k(problem, k, order.size)))
    conclude("the framed cut", _keeps(lambda: paper.framed(problem, order)))
    conclude("the lower matrix", _keeps(lambda: paper.lower_matrix(problem, paper.diagonal(mu))))
