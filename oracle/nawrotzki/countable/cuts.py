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
from nawrotzki_contracts import Matrix, Pair, Points, check_coupling, check_refusal
from nawrotzki_reference.bounds import interval


class Cut:
    """The points 0..N of a problem. Raises `NotDominated` if they refute dominance."""

    def __init__(self, prefix: Prefix, N: int) -> None:
        self.N, self._prefix = N, prefix
        self.problem = prefix.in_integers(N)
        self.unit = int(self.problem.unit)
        self.order = prefix.order(N)
        self._framed = paper.framed(self.problem, self.order)
        self._checked(flow.any_coupling(*self._framed))

    def approximant(self, k: int, engine: str = "flow") -> Approximation:
        """Λ_N^(k), which is Δ^(k) when N is N_k."""
        problem, size = self.problem, self.N + 1
        pairs = self._first_pairs(k)
        if engine == "literal":
            literal.prepare(self.order, len(pairs))
            matrix = paper.approximant(problem, k, size)
        else:
            mu, nu = (paper.cut(mass, self.N, self.unit) for mass in (problem.mu, problem.nu))
            matrix = certified.after_steps(self.order, mu, nu, pairs)
        return Approximation(matrix, self.unit, paper.l1_bound(problem, k, matrix), k)

    def interval(self, n: int, m: int) -> Interval:
        """Bounds on the limit's entry. Where no mass can move, they need no coupling."""
        problem, promise = self.problem, self._prefix.promise
        if self._prefix.may_move(n, m):
            inner = self._inner
        else:
            inner = paper.inner_matrix(problem, self.N, Matrix(0, {}))
        doubt = paper.tau(problem, self.N) if promise else 0
        found = Interval(Fraction(x, self.unit) for x in interval(problem, inner, n, m, doubt))
        found.cut, found.assumes = self.N, assumptions(promise)
        return found

    def nearest(self) -> Approximation:
        """The matrix of D.3 or of D.4, whichever has the smaller bound."""
        lower = paper.lower_matrix(self.problem, self._inner)
        distance = self.unit - sum(lower.values())
        bound = paper.inner_bound(self.problem, self._inner)
        matrix = lower if distance <= bound else self._inner
        found = Approximation(matrix, self.unit, min(distance, bound))
        found.assumes = assumptions(self._prefix.promise)
        return found

    @cached_property
    def _inner(self) -> Matrix:
        x = self._checked(certified.paper_coupling(*self._framed))
        return paper.inner_matrix(self.problem, self.N, x)

    def _first_pairs(self, k: int) -> list[Pair]:
        square = islice(paper.enumeration(), (self.N + 1) ** 2)
        return list(islice(((n, m) for n, m in square if n != m and self.problem.leq(n, m)), k))

    def _checked(self, outcome: Matrix | Points) -> Matrix:
        if isinstance(outcome, Matrix):
            findings = check_coupling(*self._framed, outcome, self.unit)
        elif not (findings := check_refusal(*self._framed, outcome)):
            raise self._refusal(outcome)
        if findings or not isinstance(outcome, Matrix):
            raise InternalError(f"The checker rejects the answer for a cut: {findings[0].clause}.")
        return outcome

    def _refusal(self, upset: Points) -> NotDominated:
        mu_mass, nu_mass = (Fraction(side.of(upset), self.unit) for side in self._framed[1:])
        points = sorted(n for n in upset if n <= self.N)
        message = (
            f"mu is not dominated by nu: the set {listed(points)} is upward closed within "
            f"0..{self.N} and has mu = {compact(mu_mass)}, but nu = {compact(nu_mass)} even with "
            f"all of its mass beyond {self.N}. The gap is at least {compact(mu_mass - nu_mass)}."
        )
        if promise := self._prefix.promise:
            message += (
                f" This holds for all masses of which the values have {promise} (relative_error): "
                "mu is taken at its least there, and nu at its most."
            )
        return NotDominated(message, frozenset(points), mu_mass, nu_mass, self.N)
