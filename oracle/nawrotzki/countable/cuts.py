"""Run the engines on the two kinds of cut: the paper's, and the framed one of docs/bounds.md."""

from fractions import Fraction
from functools import cached_property
from itertools import islice

import nawrotzki_reference as paper
from nawrotzki.countable.approximation import Approximation, Interval, assumptions
from nawrotzki.countable.prefix import Prefix
from nawrotzki.engines import certified, literal
from nawrotzki.engines.flow import couplings as flow
from nawrotzki.errors import InternalError, NotDominated
from nawrotzki.support.text import compact, listed
from nawrotzki_contracts import Finding, Matrix, Pair, Points, check_coupling, check_refusal
from nawrotzki_reference.bounds import interval


class Cut:
    """The points 0..N of a problem. Building it raises `NotDominated` if they refute dominance."""

    def __init__(self, prefix: Prefix, N: int) -> None:
        self.N = N
        self._prefix = prefix
        self._problem = prefix.in_integers(N)
        self._unit = int(self._problem.unit)
        self._order = prefix.order(N)
        self._framed = paper.framed(self._problem, self._order)
        self._checked_coupling(flow.any_coupling(*self._framed))

    def approximant(self, k: int, engine: str = "flow") -> Approximation:
        """Return the matrix after k steps on the paper's cut, which is Δ^(k) when N is N_k."""
        problem = self._problem
        pairs = self._first_pairs(k)
        if engine == "literal":
            literal.prepare(self._order, len(pairs))
            matrix = paper.approximant(problem, k, self.N + 1)
        else:
            mu = paper.cut(problem.mu, self.N, self._unit)
            nu = paper.cut(problem.nu, self.N, self._unit)
            matrix = certified.after_steps(self._order, mu, nu, pairs)
        return Approximation(matrix, self._unit, paper.l1_bound(problem, k, matrix), k)

    def interval(self, n: int, m: int) -> Interval:
        """Return bounds on the limit's entry (n, m), by consequences A, D.2 and F."""
        problem, promise = self._problem, self._prefix.promise
        if self._prefix.may_move(n, m):
            inner = self._inner_matrix
        else:  # The entry is known without solving the cut.
            inner = paper.inner_matrix(problem, self.N, Matrix(0, {}))
        error_of_masses = 0 if promise is None else paper.tau(problem, self.N)
        low, high = interval(problem, inner, n, m, error_of_masses)
        result = Interval((Fraction(low, self._unit), Fraction(high, self._unit)))
        result.cut = self.N
        result.assumes = assumptions(promise)
        return result

    def approximations(self) -> list[Approximation]:
        """Return the matrices of consequences D.3 and D.4, each with its bound."""
        inner = self._inner_matrix
        lower = paper.lower_matrix(self._problem, inner)
        results = [
            Approximation(lower, self._unit, self._unit - sum(lower.values())),
            Approximation(inner, self._unit, paper.inner_bound(self._problem, inner)),
        ]
        for result in results:
            result.assumes = assumptions(self._prefix.promise)
        return results

    def best_approximation(self) -> Approximation:
        """Return the matrix of D.3 or of D.4, whichever has the smaller bound."""
        return min(self.approximations(), key=lambda result: result.bound)

    @cached_property
    def _inner_matrix(self) -> Matrix:
        coupling = self._checked_coupling(certified.paper_coupling(*self._framed))
        return paper.inner_matrix(self._problem, self.N, coupling)

    def _first_pairs(self, k: int) -> list[Pair]:
        """Return the first k pairs n ≺ m of the paper's enumeration within the cut."""
        square = islice(paper.enumeration(), (self.N + 1) ** 2)
        strict = ((n, m) for n, m in square if n != m and self._problem.leq(n, m))
        return list(islice(strict, k))

    def _checked_coupling(self, outcome: Matrix | Points) -> Matrix:
        """Put an engine's outcome on the framed cut to the checker. A witness is raised."""
        if isinstance(outcome, Matrix):
            _require_no_findings(check_coupling(*self._framed, outcome, self._unit))
            return outcome
        _require_no_findings(check_refusal(*self._framed, outcome))
        raise self._refusal(outcome)

    def _refusal(self, upset: Points) -> NotDominated:
        _, mu, nu = self._framed
        mu_mass = Fraction(mu.of(upset), self._unit)
        nu_mass = Fraction(nu.of(upset), self._unit)
        points = sorted(n for n in upset if n <= self.N)
        message = (
            f"mu is not dominated by nu: the set {listed(points)} is upward closed within "
            f"0..{self.N} and has mu = {compact(mu_mass)}, but nu = {compact(nu_mass)} even with "
            f"all of its mass beyond {self.N}. The gap is at least {compact(mu_mass - nu_mass)}."
        )
        if self._prefix.promise is not None:
            message += (
                f" This holds for all masses of which the values have {self._prefix.promise} "
                "(relative_error): mu is taken at its least there, and nu at its most."
            )
        return NotDominated(message, frozenset(points), mu_mass, nu_mass, self.N)


def _require_no_findings(findings: list[Finding]) -> None:
    if findings:
        raise InternalError(f"The checker rejects the answer for a cut: {findings[0].clause}.")
