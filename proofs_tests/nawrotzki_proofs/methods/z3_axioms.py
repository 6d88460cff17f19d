"""Method 3 for every countable order: Z3 derives Proposition 10 from axioms.

Points and upward closed sets are uninterpreted sorts. Of infinite sums the axioms use only that
they are additive, and of an infimum that it is a lower bound with near-minimisers. The formulas
are written over a `Structure`, so that the tests can evaluate them on the reference itself.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import z3
from z3 import And, If, Implies, Not

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.models import solved_case
from nawrotzki_proofs.methods.questions import Question

Function = Callable[..., Any]
NU_NONNEGATIVE = "ν ≥ 0"


@dataclass(frozen=True)
class State:
    """A matrix, before or after the step, as far as the proposition looks at it."""

    entry: Function  # of two points
    column: Function  # of a point
    total: Any
    slack: Function  # of an upward closed set
    infimum: Function  # of two points p ≺ q: over 𝓡(p, q)


@dataclass(frozen=True)
class Structure:
    all_points: Function  # takes a formula in two points
    all_sets: Function  # takes a formula in one upward closed set
    same: Function
    less: Function
    member: Function
    nu: Function
    before: State
    after: State
    near: Function  # of p ≺ q and ε > 0: a set of 𝓡(p, q) within ε of the infimum before
    n: Any
    m: Any


def alpha(s: Structure, state: State, p: Any, q: Any) -> Any:
    """Definition 7."""
    least = state.infimum(p, q)
    for term in (state.column(p) - s.nu(p), s.nu(q) - state.column(q)):
        least = If(term < least, term, least)
    return If(And(s.less(p, q), least > 0), least, 0)


def axioms(s: Structure) -> dict[str, Any]:
    old, new, n, m = s.before, s.after, s.n, s.m

    def moved(where: Any) -> Any:
        return If(where, alpha(s, old, n, m), 0)

    def separates(R: Any, p: Any, q: Any) -> Any:
        return And(Not(s.member(p, R)), s.member(q, R))

    def lower_bound(state: State) -> Any:
        return s.all_points(
            lambda p, q: s.all_sets(
                lambda R: Implies(
                    And(s.less(p, q), separates(R, p, q)), state.infimum(p, q) <= state.slack(R)
                )
            )
        )

    def approached(p: Any, q: Any, eps: Any) -> Any:
        R = s.near(p, q, eps)
        close = And(separates(R, p, q), old.slack(R) < old.infimum(p, q) + eps)
        return Implies(And(s.less(p, q), eps > 0), close)

    def rise(p: Any, q: Any) -> Any:
        return new.infimum(p, q) - old.infimum(p, q)

    return {
        "≺ is irreflexive": s.all_points(lambda p, _: Not(s.less(p, p))),
        "the sets are upward closed": s.all_points(
            lambda p, q: s.all_sets(
                lambda R: Implies(And(s.less(p, q), s.member(p, R)), s.member(q, R))
            )
        ),
        "Φ changes two entries": s.all_points(
            lambda p, q: (
                new.entry(p, q)
                == old.entry(p, q)
                - moved(And(s.same(p, n), s.same(q, n)))
                + moved(And(s.same(p, n), s.same(q, m)))
            )
        ),
        "columns add up": s.all_points(
            lambda p, _: new.column(p) == old.column(p) - moved(s.same(p, n)) + moved(s.same(p, m))
        ),
        "the total adds up": new.total == old.total,
        "slacks add up": s.all_sets(
            lambda R: new.slack(R) == old.slack(R) + moved(s.member(n, R)) - moved(s.member(m, R))
        ),
        "an infimum is a lower bound, before": lower_bound(old),
        "an infimum is a lower bound, after": lower_bound(new),
        "each infimum is approached": s.all_points(lambda p, q: approached(p, q, rise(p, q))),
        "the step's infimum is approached": approached(n, m, rise(n, m) + alpha(s, old, n, m)),
    }


def _invariants(s: Structure, state: State) -> dict[str, Any]:
    return {
        "(10) Λ ≥ 0": s.all_points(lambda p, q: state.entry(p, q) >= 0),
        "(10) Λ sums to 1": state.total == 1,
        "(11)": s.all_points(
            lambda p, q: Implies(alpha(s, state, p, q) > 0, state.column(p) == state.entry(p, p))
        ),
        "(12)": s.all_sets(lambda R: state.slack(R) >= 0),
    }


def hypotheses(s: Structure) -> dict[str, Any]:
    return {
        "α > 0": alpha(s, s.before, s.n, s.m) > 0,
        NU_NONNEGATIVE: s.all_points(lambda p, _: s.nu(p) >= 0),
        **_invariants(s, s.before),
    }


def conclusions(s: Structure) -> dict[str, Any]:
    return {
        **_invariants(s, s.after),
        "S gains no pair": s.all_points(
            lambda p, q: Implies(alpha(s, s.after, p, q) > 0, alpha(s, s.before, p, q) > 0)
        ),
        "S loses the pair": alpha(s, s.after, s.n, s.m) == 0,
    }


def uninterpreted() -> Structure:
    point, upset = z3.DeclareSort("Point"), z3.DeclareSort("Upset")
    real, truth = z3.RealSort(), z3.BoolSort()
    (p, q), R = z3.Consts("p q", point), z3.Const("R", upset)

    def state(name: str) -> State:
        return State(
            z3.Function(f"entry_{name}", point, point, real),
            z3.Function(f"column_{name}", point, real),
            z3.Real(f"total_{name}"),
            z3.Function(f"slack_{name}", upset, real),
            z3.Function(f"infimum_{name}", point, point, real),
        )

    return Structure(
        lambda holds: z3.ForAll([p, q], holds(p, q)),
        lambda holds: z3.ForAll([R], holds(R)),
        lambda a, b: a == b,
        z3.Function("less", point, point, truth),
        z3.Function("member", point, upset, truth),
        z3.Function("nu", point, real),
        state("before"),
        state("after"),
        z3.Function("near", point, point, real, upset),
        *z3.Consts("n m", point),
    )


def search(claim: Claim, seconds: float) -> Evidence:
    """The derivation, once the axioms are seen to allow both a true and a false instance."""
    s = uninterpreted()
    known, assumed, goals = list(axioms(s).values()), hypotheses(s), conclusions(s)
    evidence = Evidence(cases=1)
    for name, goal in goals.items():
        solver = z3.Solver()
        solver.set(timeout=int(1000 * seconds))
        if solver.check(*known, *assumed.values(), Not(goal)) != z3.unsat:
            evidence.doubt = f"Z3 did not derive: {name}"
    evidence.met = _on_two_points(claim, s, [*known, *assumed.values()]) is not None
    del assumed[NU_NONNEGATIVE]
    false = _on_two_points(claim, s, [*known, *assumed.values(), Not(And(*goals.values()))])
    twin = Evidence()
    if false:
        twin.replay(Question(claim, without=NU_NONNEGATIVE), false)
    if twin.counterexample is None:
        evidence.doubt = "the false twin, which lacks ν ≥ 0, was not refuted"
    return evidence


def _on_two_points(claim: Claim, s: Structure, formulas: list[Any]) -> dict[str, Any] | None:
    """A model that is a real instance on the order 0 ≺ 1, so that it can be replayed."""
    old, points = s.before, (s.n, s.m)
    masses = {"unit": old.total}
    for i, p in enumerate(points):
        masses[f"nu_{i}"] = s.nu(p)
        masses |= {f"Lambda_{i}_{j}": old.entry(p, q) for j, q in enumerate(points)}
    instance = [
        s.all_points(lambda p, q: s.less(p, q) == And(p == s.n, q == s.m)),
        *(old.column(q) == old.entry(s.n, q) + old.entry(s.m, q) for q in points),
        old.total == old.column(s.n) + old.column(s.m),
        old.total == s.nu(s.n) + s.nu(s.m),
        old.infimum(s.n, s.m) == s.nu(s.m) - old.column(s.m),
    ]
    shape = {"order": FiniteOrder(2, [(0, 1)]), "n": 0, "m": 1}
    return solved_case(claim.parameters, shape, masses, [*formulas, *instance])
