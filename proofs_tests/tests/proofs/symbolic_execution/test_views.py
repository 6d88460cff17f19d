"""No function of the core shows how an input is held, unless the audit knows that it does."""

import inspect

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki_contracts import FiniteOrder, Matrix, check_certificate, is_coupling
from nawrotzki_proofs.generators import cases
from nawrotzki_proofs.language.kinds import KIND_BY_NAME
from nawrotzki_proofs.symbolic_execution import views
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from nawrotzki_reference import CountableProblem, R_nm, nawrotzki, strict_pairs

CORE = vars(nawrotzki_contracts) | vars(nawrotzki_reference)
KINDS = {
    name: KIND_BY_NAME[name] for name in ("mu", "nu", "Lambda", "Lambda2", "n", "m", "R1", "k")
}


@pytest.mark.parametrize(
    ("function", "shown"),
    [
        (check_certificate, {"generators", "entries"}),
        (R_nm, {"upsets"}),
        (is_coupling, set()),
        (nawrotzki, set()),
        (sorted, set()),
    ],
)
def test_a_function_shows_what_its_code_and_its_callees_do(function, shown):
    assert views.through_callable(function) == shown


def results(names, case, order, matrix):
    """Call each named function on the case, with the order and the matrix that are given."""
    values = {**case.values, "unit": case.unit}
    mu, nu, n, m = (values[name] for name in ("mu", "nu", "n", "m"))
    problem = CountableProblem(order.leq, mu.__getitem__, nu.__getitem__, case.unit)
    values |= dict.fromkeys(("Lambda", "masses", "first", "before", "inner", "x"), matrix)
    values |= dict.fromkeys(("second", "after"), values["Lambda2"])
    values |= {"order": order, "leq": order.leq, "problem": problem, "N": order.size - 1}
    values |= {"R": values["R1"], "L": values["R1"] | {n, m}}
    return {
        name: BARE(CORE[name])(*(values[x] for x in inspect.signature(CORE[name]).parameters))
        for name in names
        if name != "terms" or order.less(n, m)
    }


@given(st.sampled_from(["valid", "free"]).flatmap(lambda style: cases(KINDS, style)))
def test_the_listed_functions_do_not_depend_on_how_their_input_is_stored(case):
    order, matrix = case.order, case.values["Lambda"]
    places = [(n, m) for n in order.points for m in order.points][::-1]
    again = FiniteOrder(order.size, strict_pairs(order)[::-1])
    full = Matrix(order.size, {pair: matrix[pair] for pair in places})
    listed = views.INDEPENDENT_OF_STORAGE
    assert results(listed, case, order, matrix) == results(listed, case, again, full)
