"""The stand-ins and axioms of the symbolic methods, against the reference on concrete inputs."""

from fractions import Fraction
from itertools import product

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki_reference as paper
from nawrotzki_contracts import diagonal_on, distance, dominated, nonnegative, unit_mass
from nawrotzki_proofs import claim, conclude, generators
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.language.cases import Shape
from nawrotzki_proofs.methods import (
    crosshair_search,
    lifting,
    terms,
    z3_axioms,
    z3_search,
)
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.symbolic_execution.rebinding import BARE, Rebinding
from support import chain

LIFTED = Rebinding(lifting.LIFTED_FOR_CONTRACTS, lifting.LIFTED_FUNCTIONS)
NAMES = CLAIMS["proposition-10"].parameters
CASES = generators.cases(NAMES) | generators.cases(NAMES, "perturbed")


def arguments_of(case):
    return CLAIMS["proposition-10"].arguments(case).values()


def value(thing):
    if isinstance(thing, terms.Z3Mass):
        return z3.simplify(thing.expression).as_fraction()
    return truth(thing.expression) if isinstance(thing, terms.Formula) else thing


def truth(formula):
    simple = z3.simplify(formula)
    assert z3.is_true(simple) or z3.is_false(simple)
    return z3.is_true(simple)


class Constants:
    """A run on terms that are constants, so that every branch is decided."""

    defers_comparisons = True

    def branch(self, condition):
        return truth(condition)

    def add_facts(self, *facts):
        assert truth(z3.And(facts))


def observe(rebinding, case):
    """List the values of a step that the lifted code computes in its own way."""
    order, nu, Lambda, n, m, unit = arguments_of(case)
    after = rebinding(paper.phi)(order, nu, Lambda, n, m)
    S, S_after = (rebinding(paper.S)(order, nu, matrix) for matrix in (Lambda, after))
    firsts = rebinding(paper.pi_1)(S)
    return [
        *(
            rebinding(paper.alpha)(order, nu, Lambda, n, m),
            distance(Lambda, after),
            -nu[0],
            2 * nu[0],
        ),
        *(set(S), set(firsts), len(S), bool(S), (n, m) in S),
        *(S_after >= S, S_after <= S, S_after == S - {(n, m)}),
        *(
            set(rebinding(paper.pi_2)(S)),
            set(firsts & rebinding(paper.pi_2)(S_after)),
            set(S | S_after),
        ),
        *(set(after.support), after.support <= Lambda.support, S.issuperset(S_after)),
        after.support <= Lambda.support | {(n, m)},
        rebinding(diagonal_on)(Lambda, firsts),
        rebinding(dominated)(order, Lambda.column_sums, nu),
        rebinding(nonnegative)(after),
        rebinding(unit_mass)(after, unit),
    ]


@settings(max_examples=60)
@given(CASES)
def test_the_reference_on_terms_gives_its_own_values(case):
    with terms.following(Constants()):
        on_constants = case.with_masses(terms.Z3Mass.of)
        matrix = lifting.LiftedMatrix(case.order.size, on_constants.values["Lambda"].entries)
        on_terms = observe(LIFTED, on_constants.with_values({"Lambda": matrix}))
        assert [value(x) for x in on_terms] == observe(BARE, case)


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_the_merged_min_and_max_are_those_of_python(method):
    @claim("merged")
    def merged(mu):
        ascending = sorted([*mu, 0])
        conclude("min", min(*mu, 0) == min(x for x in [0, *mu]) == ascending[0])
        conclude("max", max(0, *mu) == ascending[-1] == min([0, *mu], key=lambda x: -x))

    evidence = method.search(ClaimVariant(merged), Shape(chain(3)), 60)
    assert (evidence.met, evidence.is_final) == (1, False)


def concrete(case):
    """The structure of the axioms, with each symbol read from the reference."""
    order, nu, Lambda, n, m, unit = arguments_of(case)

    def number(x):
        return terms.Z3Mass.of(Fraction(x) / unit).expression

    def family(p, q):
        return paper.R_nm(order, p, q) if order.less(p, q) else [frozenset()]

    def state(matrix):
        return z3_axioms.MatrixSymbols(
            lambda p, q: number(matrix[p, q]),
            lambda p: number(matrix.column_sums[p]),
            number(sum(matrix.values())),
            lambda R: number(paper.slack(nu, matrix, R)),
            lambda p, q: number(paper.terms(order, nu, matrix, p, q)[2] if order.less(p, q) else 0),
        )

    return z3_axioms.Vocabulary(
        lambda holds: z3.And([holds(p, q) for p, q in product(order.points, repeat=2)]),
        lambda holds: z3.And([holds(R) for R in order.upsets]),
        lambda p, q: z3.BoolVal(p == q),
        lambda p, q: z3.BoolVal(order.less(p, q)),
        lambda p, R: z3.BoolVal(p in R),
        lambda p: number(nu[p]),
        state(Lambda),
        state(BARE(paper.phi)(order, nu, Lambda, n, m)),
        lambda p, q, _: min(family(p, q), key=lambda R: paper.slack(nu, Lambda, R)),
        n,
        m,
    )


@settings(max_examples=40)
@given(CASES.filter(lambda case: case.order.size <= 5))
def test_the_axioms_hold_of_the_reference_and_say_what_it_says(case):
    order, nu, Lambda, n, m, unit = arguments_of(case)
    structure, after = concrete(case), BARE(paper.phi)(order, nu, Lambda, n, m)
    S, S_after = (paper.S(order, nu, matrix) for matrix in (Lambda, after))

    def invariants(matrix, active):
        diagonal = diagonal_on(matrix, paper.pi_1(active))
        return (
            nonnegative(matrix),
            unit_mass(matrix, unit),
            diagonal,
            dominated(order, matrix.column_sums, nu),
        )

    assert [name for name, axiom in z3_axioms.axioms(structure).items() if not truth(axiom)] == []
    assumed = [truth(x) for x in z3_axioms.hypotheses(structure).values()]
    assert assumed == [(n, m) in S, nonnegative(nu), *invariants(Lambda, S)]
    concluded = [truth(x) for x in z3_axioms.conclusions(structure).values()]
    assert concluded == [*invariants(after, S_after), S_after <= S, (n, m) not in S_after]


@given(st.data())
def test_generated_matrices_meet_the_hypotheses_of_proposition_10(data):
    order = data.draw(generators.orders())
    mu, nu = data.draw(generators.dominated_counts(order))
    matrix = data.draw(generators.matrices(order, mu, nu))
    assert nonnegative(matrix)
    assert dominated(order, matrix.column_sums, nu)
    assert diagonal_on(matrix, paper.pi_1(paper.S(order, nu, matrix)))
