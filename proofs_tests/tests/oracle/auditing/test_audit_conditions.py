"""The reports of `audit contracts`, condition by condition, and of methods that disagree."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from audited import finding
from nawrotzki.auditing import page, reports
from nawrotzki.formats.junit import junit
from nawrotzki_proofs import claim, conclude, contract_search
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.contract_search import ContractEvidence, ContractViolation
from nawrotzki_proofs.contract_search.functions import decorated_functions
from nawrotzki_proofs.coq.theorems import CONTRACTS, Checked
from nawrotzki_proofs.verdicts import ClaimVerdict, by_contract_search, by_coq
from support import fits

BROKEN = decorated_functions()["phi"].description(0)
VIOLATION = ContractViolation("phi", BROKEN, "phi(<call>)", "ViolationError: <x>", 2, ((0, 1),))


def verdict_on_the_contracts(violations):
    """A verdict as if each task had passed, except that Z3 found these violations in `phi`."""
    tasks = contract_search.tasks("quick", ["hypothesis", "z3"])
    evidence = {task: ContractEvidence(returned=50) for task in tasks}
    for task in tasks:
        if (task.function, task.method, task.size) == ("phi", "z3", 2):
            evidence[task].violations.update(violations)
    report = contract_search.gather(evidence)
    results = [by_contract_search(result, 0) for result in report.results]
    return ClaimVerdict(CLAIMS["contracts"], results, contract_report=report)


def failed_cases(verdict):
    root = ElementTree.fromstring(junit("", reports.test_cases([verdict])))
    return {
        case.get("name"): x.text for case in root.iter("testcase") for x in case.iter("failure")
    }


def test_each_condition_is_listed_with_each_methods_result():
    verdict = verdict_on_the_contracts({})
    text, document = reports.text([verdict], detailed=True), reports.document([verdict], "quick")
    assert fits("audit", document) and document["as_expected"]
    functions = document["claims"][0]["functions"]
    assert [function["name"] for function in functions] == list(decorated_functions())
    for condition in [x for function in functions for x in function["conditions"]]:
        assert f"tested      proved to 3 points  {condition['description']}" in text
        assert all(result["scope"] in text for result in condition["results"])
    assert failed_cases(verdict) == {}


def test_a_broken_condition_is_named_in_every_report():
    verdict = verdict_on_the_contracts({0: VIOLATION})
    text = reports.text([verdict], detailed=False)
    assert f'phi breaks "{BROKEN}"' in text and "phi(<call>)" in text
    document = reports.document([verdict], "quick")
    assert fits("audit", document) and not document["as_expected"]
    found = document["claims"][0]["counterexample"]
    assert (found["broken"], found["case"]) == (BROKEN, {"points": [0, 1], "order": [[0, 1]]})
    failed = failed_cases(verdict)
    assert set(failed) == {"contracts", BROKEN} and "ViolationError" in failed[BROKEN]
    html = page.page([verdict], "quick")
    assert "phi(&lt;call&gt;)" in html and 'id="contracts-of-phi"' in html


def refuted_conjecture():
    @claim("small")
    def small(order):
        conclude("small", order.size < 2)

    return finding(small, methods=["hypothesis"])


def refuted_erratum():
    verdict = refuted_conjecture()
    return replace(verdict, claim=replace(verdict.claim, false=True))


@pytest.mark.parametrize(
    "refuted",
    [refuted_conjecture, refuted_erratum, lambda: verdict_on_the_contracts({0: VIOLATION})],
)
def test_a_proof_beside_a_counterexample_is_called_a_fault(refuted):
    verdict = refuted()
    verdict.add_results([by_coq(Checked(CONTRACTS, "True"))])
    text = reports.text([verdict], detailed=False, methods=["hypothesis", "coq"])
    assert "refuted (FAULT: the methods disagree)" in text
    assert "coq: proved" not in text and "coq: inconclusive: the methods contradict" in text
    document = reports.document([verdict], "quick")
    assert document["claims"][0]["contradiction"] and not document["as_expected"]
    assert "which is a fault" in failed_cases(verdict)[verdict.claim.id]


def test_the_command_searches_the_contracts(cli, monkeypatch):
    every_task = contract_search.tasks("quick", ["z3"])
    of_diagonal = [task for task in every_task if task.function == "diagonal"]
    monkeypatch.setattr(contract_search, "tasks", lambda depth, methods: of_diagonal)
    ran = cli("audit", "contracts", "--methods", "z3", "--jobs", 1, "--json")
    statuses = {
        function["name"]: {x["results"][0]["status"] for x in function["conditions"]}
        for function in ran.json["claims"][0]["functions"]
    }
    assert (statuses["diagonal"], statuses["phi"]) == ({"proved"}, {"inconclusive"})
    assert ran.code == 1  # The functions that were not searched do not pass.
