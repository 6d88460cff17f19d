"""Derive Proposition 10 for every countable order, with Z3, from a few axioms.

Points and upward closed sets are uninterpreted sorts. The axioms say only that infinite sums are
additive, and that an infimum is a lower bound which some set comes arbitrarily close to.

The formulas are written over a `Vocabulary`. The derivation fills that with uninterpreted symbols.
The tests fill it with values from the reference, to check that the axioms are true of it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import z3
from z3 import And, ArithRef, BoolRef, ExprRef, If, Implies, Not

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.language.cases import Case, Shape, filled
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods import models
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.methods.evidence import Evidence

# The hypothesis that the paper leaves out. The proposition without it serves as the false twin.
NU_NONNEGATIVE = "ν ≥ 0"

_Point: TypeAlias = ExprRef
_Upset: TypeAlias = ExprRef
NamedFormulas = dict[str, BoolRef]


@dataclass(frozen=True)
class MatrixSymbols:
    """What the proposition can say of the matrix before the step, or of the one after it."""

    entry: Callable[[_Point, _Point], ArithRef]
    column_sum: Callable[[_Point], ArithRef]
    total: ArithRef
    slack: Callable[[_Upset], ArithRef]
    infimum: Callable[[_Point, _Point], ArithRef]  # for p ≺ q, of the slack over 𝓡(p, q)


@dataclass(frozen=True)
class Vocabulary:
    """The quantifiers, relations and functions in which the proposition is stated."""

    for_all_pairs: Callable[[Callable[[_Point, _Point], BoolRef]], BoolRef]
    for_all_upsets: Callable[[Callable[[_Upset], BoolRef]], BoolRef]
    same: Callable[[_Point, _Point], BoolRef]
    less: Callable[[_Point, _Point], BoolRef]
    member: Callable[[_Point, _Upset], BoolRef]
    nu: Callable[[_Point], ArithRef]
    before: MatrixSymbols
    after: MatrixSymbols
    # For p ≺ q and ε > 0, a set of 𝓡(p, q) whose slack before the step is within ε of the infimum.
    near_minimiser: Callable[[_Point, _Point, ArithRef], _Upset]
    n: _Point  # The step is taken at the pair (n, m).
    m: _Point

    def for_all_points(self, statement: Callable[[_Point], BoolRef]) -> BoolRef:
        return self.for_all_pairs(lambda p, _: statement(p))

    def alpha(self, matrix: MatrixSymbols, p: _Point, q: _Point) -> ArithRef:
        """Return the α of Definition 7 at the pair (p, q)."""
        excess = matrix.column_sum(p) - self.nu(p)
        deficit = self.nu(q) - matrix.column_sum(q)
        least = matrix.infimum(p, q)
        for term in (excess, deficit):
            least = If(term < least, term, least)
        return If(And(self.less(p, q), least > 0), least, 0)


def axioms(v: Vocabulary) -> NamedFormulas:
    """State what the derivation may use about the order, the step, sums and infima."""
    before, after, n, m = v.before, v.after, v.n, v.m
    moved = v.alpha(before, n, m)

    def moved_if(condition: BoolRef) -> ArithRef:
        return If(condition, moved, 0)

    def is_in_family(R: _Upset, p: _Point, q: _Point) -> BoolRef:
        return And(Not(v.member(p, R)), v.member(q, R))

    def upsets_are_closed(p: _Point, q: _Point) -> BoolRef:
        return v.for_all_upsets(
            lambda R: Implies(And(v.less(p, q), v.member(p, R)), v.member(q, R))
        )

    def entry_changes(p: _Point, q: _Point) -> BoolRef:
        lost = moved_if(And(v.same(p, n), v.same(q, n)))
        gained = moved_if(And(v.same(p, n), v.same(q, m)))
        return after.entry(p, q) == before.entry(p, q) - lost + gained

    def column_changes(p: _Point) -> BoolRef:
        lost, gained = moved_if(v.same(p, n)), moved_if(v.same(p, m))
        return after.column_sum(p) == before.column_sum(p) - lost + gained

    def slack_changes(R: _Upset) -> BoolRef:
        gained, lost = moved_if(v.member(n, R)), moved_if(v.member(m, R))
        return after.slack(R) == before.slack(R) + gained - lost

    def infimum_is_lower_bound(matrix: MatrixSymbols) -> BoolRef:
        def at(p: _Point, q: _Point, R: _Upset) -> BoolRef:
            applies = And(v.less(p, q), is_in_family(R, p, q))
            return Implies(applies, matrix.infimum(p, q) <= matrix.slack(R))

        return v.for_all_pairs(lambda p, q: v.for_all_upsets(lambda R: at(p, q, R)))

    def infimum_is_approached(p: _Point, q: _Point, epsilon: ArithRef) -> BoolRef:
        R = v.near_minimiser(p, q, epsilon)
        is_close = And(is_in_family(R, p, q), before.slack(R) < before.infimum(p, q) + epsilon)
        return Implies(And(v.less(p, q), epsilon > 0), is_close)

    def rise(p: _Point, q: _Point) -> ArithRef:
        return after.infimum(p, q) - before.infimum(p, q)

    # The last two axioms hold for every ε. They are stated only for the ε that the proof needs.
    return {
        "≺ is irreflexive": v.for_all_points(lambda p: Not(v.less(p, p))),
        "the sets are upward closed": v.for_all_pairs(upsets_are_closed),
        "Φ changes two entries": v.for_all_pairs(entry_changes),
        "columns add up": v.for_all_points(column_changes),
        "the total adds up": after.total == before.total,
        "slacks add up": v.for_all_upsets(slack_changes),
        "an infimum is a lower bound, before": infimum_is_lower_bound(before),
        "an infimum is a lower bound, after": infimum_is_lower_bound(after),
        "each infimum is approached": v.for_all_pairs(
            lambda p, q: infimum_is_approached(p, q, rise(p, q))
        ),
        "the step's infimum is approached": infimum_is_approached(n, m, rise(n, m) + moved),
    }


def _invariants(v: Vocabulary, matrix: MatrixSymbols) -> NamedFormulas:
    def column_is_diagonal_if_active(p: _Point, q: _Point) -> BoolRef:
        return Implies(v.alpha(matrix, p, q) > 0, matrix.column_sum(p) == matrix.entry(p, p))

    return {
        "(10) Λ ≥ 0": v.for_all_pairs(lambda p, q: matrix.entry(p, q) >= 0),
        "(10) Λ sums to 1": matrix.total == 1,
        "(11)": v.for_all_pairs(column_is_diagonal_if_active),
        "(12)": v.for_all_upsets(lambda R: matrix.slack(R) >= 0),
    }


def hypotheses(v: Vocabulary) -> NamedFormulas:
    """State the hypotheses of Proposition 10, with the repair ν ≥ 0."""
    return {
        "α > 0": v.alpha(v.before, v.n, v.m) > 0,
        NU_NONNEGATIVE: v.for_all_points(lambda p: v.nu(p) >= 0),
        **_invariants(v, v.before),
    }


def conclusions(v: Vocabulary) -> NamedFormulas:
    """State the conclusions of Proposition 10."""
    return {
        **_invariants(v, v.after),
        "S gains no pair": v.for_all_pairs(
            lambda p, q: Implies(v.alpha(v.after, p, q) > 0, v.alpha(v.before, p, q) > 0)
        ),
        "S loses the pair": v.alpha(v.after, v.n, v.m) == 0,
    }


def uninterpreted() -> Vocabulary:
    """Make a vocabulary of symbols that have no meaning but what the axioms give them."""
    point, upset = z3.DeclareSort("Point"), z3.DeclareSort("Upset")
    real, truth = z3.RealSort(), z3.BoolSort()
    p, q = z3.Consts("p q", point)
    R = z3.Const("R", upset)

    def matrix(name: str) -> MatrixSymbols:
        return MatrixSymbols(
            entry=z3.Function(f"entry_{name}", point, point, real),
            column_sum=z3.Function(f"column_{name}", point, real),
            total=z3.Real(f"total_{name}"),
            slack=z3.Function(f"slack_{name}", upset, real),
            infimum=z3.Function(f"infimum_{name}", point, point, real),
        )

    return Vocabulary(
        for_all_pairs=lambda statement: z3.ForAll([p, q], statement(p, q)),
        for_all_upsets=lambda statement: z3.ForAll([R], statement(R)),
        same=lambda first, second: first == second,
        less=z3.Function("less", point, point, truth),
        member=z3.Function("member", point, upset, truth),
        nu=z3.Function("nu", point, real),
        before=matrix("before"),
        after=matrix("after"),
        near_minimiser=z3.Function("near", point, point, real, upset),
        n=z3.Const("n", point),
        m=z3.Const("m", point),
    )


def search(claim: Claim, seconds: float) -> Evidence:
    """Derive each conclusion, and check that the axioms do not prove too much.

    They must allow an instance that meets the hypotheses, and one that refutes the false twin.
    """
    v = uninterpreted()
    known, assumed, goals = list(axioms(v).values()), hypotheses(v), conclusions(v)
    evidence = Evidence(cases=1)
    for name, goal in goals.items():
        solver = z3.Solver()
        solver.set(timeout=int(1000 * seconds))
        if solver.check(*known, *assumed.values(), Not(goal)) != z3.unsat:
            evidence.give_up(f"Z3 did not derive: {name}")

    instance = _instance_on_two_points(claim, v, [*known, *assumed.values()])
    if instance is not None:
        evidence.record_met(instance.order)

    as_printed = [formula for name, formula in assumed.items() if name != NU_NONNEGATIVE]
    some_goal_fails = Not(And(*goals.values()))
    counterexample = _instance_on_two_points(claim, v, [*known, *as_printed, some_goal_fails])
    twin = Evidence()
    if counterexample is not None:
        twin.replay(ClaimVariant(claim, without=NU_NONNEGATIVE), counterexample)
    if twin.counterexample is None:
        evidence.give_up("the false twin, which lacks ν ≥ 0, was not refuted")
    return evidence


def _instance_on_two_points(claim: Claim, v: Vocabulary, formulas: list[BoolRef]) -> Case | None:
    """Find a model of the formulas that is a real case on the order 0 ≺ 1, and can be replayed."""
    before, n, m = v.before, v.n, v.m
    masses = {"unit": before.total}
    for row, p in enumerate((n, m)):
        masses[f"nu_{row}"] = v.nu(p)
        for column, q in enumerate((n, m)):
            masses[f"Lambda_{row}_{column}"] = before.entry(p, q)
    has_only_these_points = [
        v.for_all_pairs(lambda p, q: v.less(p, q) == And(p == n, q == m)),
        *(before.column_sum(q) == before.entry(n, q) + before.entry(m, q) for q in (n, m)),
        before.total == before.column_sum(n) + before.column_sum(m),
        before.total == v.nu(n) + v.nu(m),
        before.infimum(n, m) == v.nu(m) - before.column_sum(m),
    ]
    values = models.solve(masses, [*formulas, *has_only_these_points], small=True)
    if values is None:
        return None
    shape = Shape(FiniteOrder(2, [(0, 1)]), {"n": 0, "m": 1})
    return filled(claim.parameters, shape, values.__getitem__)
