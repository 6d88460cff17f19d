"""The search of the reference's decorators finds each false condition that is planted on them."""

import ast
import runpy
import subprocess
import sys
import tomllib
from fractions import Fraction
from pathlib import Path

import pytest
from icontract import ViolationError

import nawrotzki_contracts
import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Point, Points
from nawrotzki_proofs import contract_search
from nawrotzki_proofs.contract_search import RAISES_NOTHING, arguments, report, running
from nawrotzki_proofs.contract_search.functions import DecoratedFunction, decorated_functions
from nawrotzki_reference.enforce import ensure, require

ALL_METHODS = ("hypothesis", "crosshair", "z3")
SOLVERS = ("crosshair", "z3")

PLANTED = Path(__file__).parents[4] / "tools/planted.toml"
RARELY_FALSE = tomllib.loads(PLANTED.read_text(encoding="utf-8"))["conditions"]


@pytest.fixture
def search(monkeypatch):
    """Search one function as if it were the only one in the reference, and return the report."""

    def run(decorated, methods=SOLVERS, most_points=2):
        only = {decorated.__name__: DecoratedFunction(decorated.__name__, decorated)}
        for module in (running, report):
            monkeypatch.setattr(module, "decorated_functions", lambda: only)
        tasks = [
            task
            for task in contract_search.tasks("quick", methods)
            if task.size <= most_points or task.method == "hypothesis"
        ]
        return contract_search.gather({task: contract_search.perform(task) for task in tasks})

    return run


def results_of(found, description):
    (function,) = found.functions
    (condition,) = [each for each in function.conditions if each.description == description]
    return condition.results


def statuses_of(found, description):
    return [result.status for result in results_of(found, description)]


def with_planted_condition(name, folder):
    """Decorate the body of a function of the reference with its preconditions and a false one."""
    # icontract words its error from the source of the decorator, so that must be in a file.
    file = folder / "planted.py"
    file.write_text(f'@ensure({RARELY_FALSE[name]}, "planted")\ndef holder(): ...\n')
    (planted,) = runpy.run_path(file, {"ensure": ensure})["holder"].__postconditions__
    function = decorated_functions()[name]
    decorated = ensure(planted.condition, "planted")(function.body)
    decorated.__preconditions__ = function.decorated.__preconditions__
    return decorated


def is_contract_decorator(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("require", "ensure"))


def test_no_decorated_function_is_left_out():
    folders = [Path(package.__path__[0]) for package in (paper, nawrotzki_contracts)]
    files = [file for folder in folders for file in folder.rglob("*.py")]
    in_the_source = [
        node.name
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.FunctionDef)
        and any(map(is_contract_decorator, node.decorator_list))
    ]
    for method in ALL_METHODS:
        searched = {task.function for task in contract_search.tasks("quick", [method])}
        assert sorted(searched) == sorted(in_the_source)
    assert set(RARELY_FALSE) <= set(in_the_source)
    for function in decorated_functions().values():
        assert arguments.signature_of(function)


@pytest.mark.parametrize("method", [pytest.param("crosshair", marks=pytest.mark.slow), "z3"])
@pytest.mark.parametrize("name", RARELY_FALSE)
def test_each_solver_refutes_a_rarely_false_condition(search, tmp_path, name, method):
    found = search(with_planted_condition(name, tmp_path), [method])
    (result,) = results_of(found, "planted")
    if (name, method) == ("k_0", "crosshair"):
        # CrossHair takes ε from a list, which the scope must therefore show.
        assert "the fractions -1/2, 0, 1/1000" in result.scope
        return
    assert result.status == "refuted"
    assert result.violation.error.startswith("icontract.ViolationError")
    assert "planted" in result.violation.error
    assert statuses_of(found, RAISES_NOTHING) == ["proved"]
    assert found.results[0].status == "refuted"


@pytest.mark.parametrize("name", ["alpha", "epsilon", "cut", "k_0"])
def test_the_reported_call_breaks_the_condition_when_it_is_run(search, tmp_path, name):
    decorated = with_planted_condition(name, tmp_path)
    (violation,) = search(decorated, ["z3"]).violations
    names = {**vars(nawrotzki_contracts), **vars(paper), "Fraction": Fraction, name: decorated}
    with pytest.raises(ViolationError, match="planted"):
        eval(violation.call, names)


@require(lambda mu: len(mu) > 0 and mu[0] >= 0, "the first mass is not negative")
@ensure(lambda result: result >= 0, "true")
@ensure(lambda result: result > 0, "false at 0")
@ensure(lambda result: result > 1, "false below 1")
def first_mass(mu: Measure) -> Mass:
    return mu[0]


def test_each_condition_has_a_result_of_its_own(search):
    found = search(first_mass, ALL_METHODS)
    (function,) = found.functions
    assert function.preconditions == ("the first mass is not negative",)
    assert [each.description for each in function.conditions] == [
        "true",
        "false at 0",
        "false below 1",
        RAISES_NOTHING,
    ]
    assert statuses_of(found, "true") == ["tested", "proved", "proved"]
    for description in ("false at 0", "false below 1"):
        assert statuses_of(found, description) == ["refuted"] * 3
        assert all(description in each.violation.error for each in results_of(found, description))


@ensure(lambda result: len(result) > 0, "not empty")
def any_family(order: FiniteOrder, n: Point, m: Point) -> list[Points]:
    return paper.R_nm(order, n, m)


def test_a_callees_broken_precondition_is_found(search):
    found = search(any_family, ALL_METHODS)
    assert statuses_of(found, RAISES_NOTHING) == ["refuted"] * 3
    assert statuses_of(found, "not empty") == ["inconclusive"] * 3
    assert "Definition 4: n ≺ m" in found.violations[0].error


@require(lambda mu: sum(mu) < sum(mu), "absurd")
@ensure(lambda result: result == 1, "anything")
def never_called(mu: Measure) -> Mass:
    return 0


def test_preconditions_that_cannot_be_met_prove_nothing(search):
    for result in search(never_called, ALL_METHODS).results:
        assert result.status == "inconclusive"
        assert "vacuous" in result.scope


@ensure(lambda result: not isinstance(result, Fraction | int) or 101 * result != 37, "hidden")
@ensure(lambda result: result not in {Fraction(37, 101)}, "hashed")
@ensure(lambda x, result: result == x, "true")
def identity(x: Mass) -> Mass:
    return x


def test_a_condition_that_the_solvers_cannot_follow_is_not_proved(search):
    found = search(identity)
    assert statuses_of(found, "true") == ["proved"] * 2
    assert statuses_of(found, "hashed") == statuses_of(found, "hidden") == ["inconclusive"] * 2
    assert "`isinstance` (test_contract_search.py" in results_of(found, "hidden")[0].scope


@ensure(lambda result: result >= 0)
def length(text: str) -> int:
    return len(text)


def test_a_parameter_of_an_unknown_type_is_refused_by_name(search):
    for result in results_of(search(length, ALL_METHODS), "result >= 0"):
        assert result.status == "inconclusive"
        assert "parameter text, whose annotation is str" in result.scope


@ensure(lambda Lambda, result: result.support <= Lambda.support, "no new place")
@ensure(lambda Lambda, pair, result: result.support <= Lambda.support | {pair}, "one new place")
@ensure(lambda Lambda, result: Lambda.support.issubset(result.support), "no place is lost")
def with_entry(Lambda: Matrix, pair: Pair, x: Mass) -> Matrix:
    return Matrix(Lambda.size, {**Lambda.entries, pair: x})


def test_the_solvers_own_supports_are_those_of_a_matrix(search):
    found = search(with_entry, most_points=1)
    assert statuses_of(found, "one new place") == ["proved"] * 2
    assert statuses_of(found, "no new place") == ["refuted"] * 2
    assert statuses_of(found, "no place is lost") == ["refuted"] * 2


@pytest.mark.parametrize("method", SOLVERS)
def test_a_search_that_runs_out_reports_the_size_that_it_finished(method):
    tasks = [task for task in contract_search.tasks("deep", [method]) if task.function == "alpha"]
    found = {task: contract_search.perform(task) for task in tasks[:3]}

    def result():
        (alpha,) = [
            each for each in contract_search.gather(found).functions if each.name == "alpha"
        ]
        return alpha.conditions[0].results[0]

    assert (result().status, result().points) == ("proved", 2)
    found[tasks[3]] = contract_search.perform(tasks[3], seconds=1e-9)
    assert result().status == "inconclusive"
    assert result().scope == "the time ran out (the search is complete up to 2 points)"
    assert contract_search.gather(found).results[0].status == "inconclusive"


def test_crosshairs_search_loads_none_of_the_z3_search():
    script = (
        "import sys, nawrotzki_proofs.contract_search as search\n"
        "assert search.perform(search.ContractTask('alpha', 'crosshair', 2)).returned\n"
        "print([name for name in sys.modules if name.startswith('nawrotzki_proofs.methods')])"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stdout == "[]\n"
