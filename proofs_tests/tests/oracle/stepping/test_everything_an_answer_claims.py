"""Whatever an answer states beside its evidence is checked: steps, a trace, and stated masses."""

import json
from fractions import Fraction as F

import pandas as pd
import pytest

import nawrotzki as nz
from support import THREE, THREE_COUPLING, fits

ORDER = nz.Order.from_pairs(THREE["order"])
MU, NU = THREE["mu"], THREE["nu"]
RUN = [["mid", "high", "1/4"], ["low", "high", "1/2"]]
OTHER_RUN = [["low", "high", "1/2"], ["mid", "high", "1/4"]]

# Both lower points are below both upper points, so there are two couplings at the corners.
SQUARE = {"order": [[0, 2], [0, 3], [1, 2], [1, 3]], "mu": [0.5, 0.5, 0, 0], "nu": [0, 0, 0.5, 0.5]}
STRAIGHT = [[0, 2, 0.5], [1, 3, 0.5]]
CROSSED = [[0, 3, 0.5], [1, 2, 0.5]]


@pytest.fixture
def check(cli, file):
    def run(answer, *flags, instance=THREE):
        return cli("check", file(instance, "i.json"), file(answer, "a.json"), "--json", *flags)

    return run


@pytest.fixture
def trace(cli, file):
    return cli("couple", file(THREE), "--trace", "--json").json


def conditions(ran):
    assert ran.code == 1
    return [violation["condition"] for violation in ran.json["violations"]]


def beside_coupling(steps, coupling=THREE_COUPLING):
    return {"dominated": True, "coupling": coupling, "steps": steps}


@pytest.mark.parametrize("steps", [RUN, OTHER_RUN, None, []])
def test_right_or_unused_steps_pass(check, steps):
    assert fits("answer", beside_coupling(steps))
    assert check(beside_coupling(steps)).code == 0


def test_a_wrong_step_beside_a_right_coupling_is_named(check):
    ran = check(beside_coupling([RUN[0], ["low", "high", "1/8"]]))
    assert "step" in conditions(ran)
    assert {violation["step"] for violation in ran.json["violations"]} == {2}


def test_steps_that_stop_early_are_blamed_and_not_the_coupling(check):
    ran = check(beside_coupling(RUN[:1]))
    assert conditions(ran) == ["column", "column"]
    assert ran.json["violations"][0]["message"].startswith('at the end of "steps"')


def test_right_steps_must_end_in_the_stated_coupling(check):
    assert check(beside_coupling(CROSSED, CROSSED), instance=SQUARE).code == 0
    assert conditions(check(beside_coupling(CROSSED, STRAIGHT), instance=SQUARE)) == ["steps"] * 4


def test_canonical_holds_the_steps_to_the_enumeration(check):
    assert check(beside_coupling(RUN), "--canonical").code == 0
    assert conditions(check(beside_coupling(OTHER_RUN), "--canonical")) == ["canonical"]


def test_steps_beside_a_refusal_are_checked_but_need_not_finish(check):
    stuck = {"order": [[0, 1]], "mu": ["1/2", 0, "1/2"], "nu": [0, 1, 0]}
    refusal = {"dominated": False, "upset": [2]}
    step = {"pair": [0, 1], "alpha": "1/2", "deficit": 1}
    assert check(refusal | {"steps": [step]}, instance=stuck).code == 0
    assert "step" in conditions(check(refusal | {"steps": [[0, 1, "1/4"]]}, instance=stuck))
    wrong_detail = refusal | {"steps": [step | {"deficit": 0}]}
    assert conditions(check(wrong_detail, instance=stuck)) == ["trace"]


@pytest.mark.parametrize("steps", [3, "many", [[0, 1]], [{"from": "low"}], [["low", "top", 1]]])
def test_steps_that_cannot_be_read_are_refused(check, steps):
    ran = check(beside_coupling(steps))
    assert ran.code == 2
    assert "steps" in ran.err


def test_our_own_trace_passes_as_an_answer_and_as_a_run(check, trace):
    run = {"steps": trace["steps"]}
    assert fits("answer", trace) and fits("run", run)
    assert check(trace, "--canonical").code == check(run).code == 0


def test_a_trace_along_unrelated_and_repeated_pairs_passes(cli, file, check):
    along = [["high", "low"], ["mid", "mid"], ["low", "high"], ["low", "high"], ["mid", "high"]]
    trace = cli("couple", file(THREE), "--trace", "--json", "--along", json.dumps(along)).json
    assert check(trace).code == 0
    for key, value in {"infimum": 0, "minimiser": ["low"], "binding": ["excess"]}.items():
        edited = trace | {"steps": [trace["steps"][0] | {key: value}, *trace["steps"][1:]]}
        assert conditions(check(edited)) == ["trace"]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("excess", "1/3"),
        ("deficit", 0),
        ("infimum", 1),
        ("binding", ["deficit"]),
        ("binding", ["excess", "infimum"]),
        ("binding", []),
        ("minimiser", ["mid", "high"]),
        ("minimiser", []),
        ("left_S", []),
        ("left_S", [["mid", "high"], ["low", "high"]]),
    ],
)
def test_each_edited_detail_of_a_trace_is_found(check, trace, key, value):
    trace["steps"][1][key] = value
    ran = check(trace)
    assert conditions(ran) == ["trace"]
    assert ran.json["violations"][0]["message"].startswith(f'step 2: "{key}"')


@pytest.mark.parametrize(("key", "value"), [("infimun", 1), ("binding", ["luck"]), ("alpha", None)])
def test_an_unreadable_detail_is_refused(check, trace, key, value):
    trace["steps"][1][key] = value
    assert check(trace).code == 2


def test_a_minimiser_must_attain_the_infimum_but_need_not_be_the_smallest(check):
    def with_minimiser(points):
        step = {"pair": [0, 2], "alpha": 0.5, "minimiser": points}
        return check({"steps": [step, STRAIGHT[1]]}, instance=SQUARE)

    assert with_minimiser([2]).code == with_minimiser([1, 2, 3]).code == 0
    assert conditions(with_minimiser([2, 3])) == ["trace"]


def test_a_tolerance_forgives_rounded_details_and_no_more(check):
    def with_details(**details):
        step = {"pair": [0, 2], "alpha": 0.5, **details}
        return check({"steps": [step, STRAIGHT[1]]}, "--tolerance", "1e-9", instance=SQUARE)

    left = [[0, 2], [0, 3], [1, 2]]
    assert with_details(excess=0.5 + 1e-12, binding=["deficit"], left_S=left).code == 0
    for wrong in ({"excess": 0.500001}, {"binding": []}, {"left_S": left[:2]}):
        assert conditions(with_details(**wrong)) == ["trace"]


def test_details_too_large_to_replay_are_refused(check):
    wide = {"order": [[0, 1]], "mu": [1] + [0] * 39, "nu": [0, 1] + [0] * 38}
    step = {"pair": [0, 1], "alpha": 1}
    assert check({"steps": [step]}, instance=wide).code == 0
    ran = check({"steps": [step | {"excess": 1}]}, instance=wide)
    assert ran.code == 2
    assert 'Keep only "pair" and "alpha"' in ran.err


def test_python_checks_the_steps_too(trace):
    assert nz.check(ORDER, MU, NU, trace)
    trace["steps"][1]["excess"] = 1
    assert not nz.check(ORDER, MU, NU, trace)
    assert not nz.check_run(ORDER, MU, NU, trace["steps"])


def test_a_column_of_details_in_a_frame_is_checked():
    frame = pd.DataFrame(RUN, columns=["from", "to", "mass"])
    assert nz.check_run(ORDER, MU, NU, frame.assign(deficit=["3/4", "1/2"]))
    assert not nz.check_run(ORDER, MU, NU, frame.assign(deficit=["3/4", "3/4"]))


def test_both_masses_of_a_witness_are_checked():
    def witness(mu_mass, nu_mass):
        return nz.NotDominated("", frozenset({"high"}), mu_mass, nu_mass)

    assert nz.check(ORDER, NU, MU, witness(F(3, 4), 0))
    report = nz.check(ORDER, NU, MU, witness(1, F(1, 4)))
    assert [(x.condition, x.expected) for x in report.violations] == [
        ("stated-gap", F(3, 4)),
        ("stated-gap", 0),
    ]


def test_a_verdict_with_both_kinds_of_evidence_is_refused():
    both = nz.Verdict(nz.couple(ORDER, MU, NU), nz.decide(ORDER, NU, MU).witness)
    with pytest.raises(nz.InvalidInput, match="both a coupling and a witness"):
        nz.check(ORDER, MU, NU, both)
