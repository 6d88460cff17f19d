"""`step`, `run`, `approximant`, `entry` and `within`: what passes, what fails, and the reports."""

import json
import shlex
import sys
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pytest

import nawrotzki as nz
import paper_programs as programs
from nawrotzki.conformance import reports, runner
from nawrotzki.conformance.cases import search
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import SHAPES, chain
from nawrotzki.conformance.cases.tight import FAMILIES
from nawrotzki.conformance.cases.vectors import vectors_of
from nawrotzki.conformance.operations import OPERATIONS, judge, trials
from nawrotzki.conformance.operations.continuations import continuations_of
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.runner import Runner
from nawrotzki.protocol import server
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import OPS, REQUEST_KEYS
from paper_programs import (
    ALGORITHM_OPS,
    FAULTY,
    InProcess,
    PapersRoute,
    RightProgram,
    first_failure,
)

VECTORS = vectors_of("any")


def report_on(program, op, **options):
    return Runner(InProcess(program, op), Options(**options)).run_stages()


def replayed(program, name, **options):
    vector = VECTORS[name]
    return Runner(InProcess(program, vector.op), Options(**options)).replay(name, vector)


def test_each_operation_has_its_keys_its_answer_and_its_test():
    assert set(OPS) == set(REQUEST_KEYS) == set(OPERATIONS) == set(server._ANSWERS)


# Right programs


@pytest.mark.parametrize("op", ALGORITHM_OPS)
def test_a_right_program_passes_the_search_and_the_first_sizes(op):
    assert (
        first_failure(RightProgram(), op, ["search", "scale"], examples=24, max_points=40) is None
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("op", ["run", "approximant", "entry", "within"])
def test_the_oracle_can_answer_each_request_and_passes(op, shape):
    options = {"shape": shape, "examples": 12, "max_points": 12, "canonical": True}
    assert first_failure(server.answer, op, ["search"], **options) is None


@pytest.mark.parametrize("op", ["entry", "within"])
def test_some_prefixes_with_a_tail_are_long_enough_for_the_papers_route(op):
    answered_with_a_tail = []

    def answer(request):
        reply = PapersRoute()(request)
        if sum(map(Fraction, request["instance"]["nu"])) < 1 and "unsupported" not in reply:
            answered_with_a_tail.append(reply)
        return reply

    report = report_on(answer, op, stages=["vectors", "search"], examples=40, max_points=8)
    assert report
    assert report.unsupported
    assert any("matrix" in reply or reply["low"] != reply["high"] for reply in answered_with_a_tail)


def test_on_a_chain_a_program_may_rely_on_the_hidden_points_being_on_top():
    class ExactOnChains(RightProgram):
        def radius(self, problem, N):
            return 0

    assert (
        first_failure(ExactOnChains(), "entry", ["vectors", "search"], shape="chain", examples=40)
        is None
    )
    assert first_failure(ExactOnChains(), "entry", ["vectors"])


def test_a_run_may_take_the_pairs_in_any_order_unless_it_must_be_canonical():
    assert replayed(programs.OtherEnumeration(), "run-enumeration")
    assert not replayed(programs.OtherEnumeration(), "run-enumeration", canonical=True)


def test_an_empty_run_may_be_left_out_but_no_other():
    assert replayed(lambda request: {}, "run-nothing-to-move")
    assert 'lacks the key "steps"' in str(replayed(lambda request: {}, "run-two-hops"))


def in_floats(request):
    reply = RightProgram()(request)
    for key, value in reply.items():
        if isinstance(value, str):
            reply[key] = float(Fraction(value))
        else:
            reply[key] = [[n, m, float(Fraction(mass))] for n, m, mass in value]
    return reply


@pytest.mark.parametrize("op", ALGORITHM_OPS)
def test_a_tolerance_forgives_rounded_replies(op):
    stages = ["vectors", "search"]
    assert (
        first_failure(
            in_floats, op, stages, examples=10, max_points=8, tolerance=Fraction(1, 10**9)
        )
        is None
    )
    assert first_failure(in_floats, op, stages, examples=10, max_points=8)


def test_a_tolerance_forgives_the_other_cut_at_a_tie_and_says_so():
    report = replayed(programs.CutsLateAtATie(), "approximant-tie", tolerance=Fraction(1, 10**9))
    assert report
    assert "forgiven: it cut at 1, not at N_k = 0" in str(report)


def test_max_bits_covers_k_times_3_to_the_k():
    options = {"stages": ["vectors", "search"], "examples": 20, "max_points": 8}
    assert first_failure(programs.ScaleIn32Bits(), "approximant", max_bits=31, **options) is None
    *_, hint = report_on(programs.ScaleIn32Bits(), "approximant", stages=["vectors"]).hints
    assert "pass --max-bits 31." in hint


# Faulty programs


def test_each_operation_has_at_least_six_faulty_programs():
    assert all(sum(op in x.ops for x in FAULTY) >= 6 for op in ALGORITHM_OPS)


@pytest.mark.parametrize(
    ("program", "op"),
    [
        (programs.SkipsTinyMoves, "step"),
        (programs.PrincipalSets, "run"),
        (programs.CutsLateAtATie, "approximant"),
        (programs.ScaleIn64Bits, "approximant"),
        (programs.BoundOf0, "approximant"),
        (programs.NearlyFullWidth, "entry"),
        (programs.TailOfNuAlone, "entry"),
        (programs.MissingMassAlone, "within"),
    ],
)
def test_the_search_alone_finds_the_fault(program, op):
    assert first_failure(program(), op, ["search"]).failure.kind == "wrong"


def test_the_small_stage_alone_finds_a_step_that_skips_tiny_moves():
    assert first_failure(programs.SkipsTinyMoves(), "step", ["small"]).failure.kind == "wrong"


@pytest.mark.parametrize("shape", SHAPES)
def test_the_searches_draw_amounts_of_many_magnitudes(shape):
    for stream in (search.any_instances, search.dominated_instances):
        digits = set()
        for instance in islice(stream(shape, 0, 8, None), 150):
            differences = {abs(a - b) for a, b in zip(instance.mu, instance.nu, strict=True)}
            digits |= {len(str(instance.unit // x)) // 5 for x in differences if x}
        assert digits >= set(range(6))


@pytest.mark.parametrize("op", ["step", "run", "approximant"])
def test_a_fixed_buffer_gets_its_threshold(monkeypatch, op):
    monkeypatch.setattr(runner, "FAMILIES", [x for x in FAMILIES if x.name == f"{op}-successors"])
    monkeypatch.setattr(runner, "_MOST_POINTS_TO_SHRINK", 0)
    report = report_on(programs.RoomFor64Successors(), op, stages=["scale"])
    assert "reach 64 successors; fails from 65 successors" in str(report)


# Continuations


def test_each_continuation_starts_with_the_prefix_and_has_its_true_limit():
    with_several_limits = 0
    for instance in islice(search.dominated_instances("any", 5, 7, None), 30):
        points = instance.size - 2
        if points < 1:
            continue
        found = continuations_of(instance, points, "any")
        if len(found) > 1:
            with_several_limits += 1
        for continuation in found:
            whole = continuation.instance
            assert (whole.mu[:points], whole.nu[:points]) == (
                instance.mu[:points],
                instance.nu[:points],
            )
            assert whole.enumerated_pairs(points - 1) == instance.enumerated_pairs(points - 1)
            limit = nz.couple(
                whole.problem.order, whole.mu, whole.nu, normalize=True, engine="literal"
            )
            assert dict(limit) == {
                pair: continuation.entry(pair) for pair in continuation.limit.support
            }
    assert with_several_limits > 0


def test_an_interval_must_hold_for_endings_other_than_the_instances_own():
    harmless = Instance.of([(0, 2), (1, 2), (2, 3)], [5, 5, 0, 0], [0, 0, 9, 1])
    asked = [x for x in trials("entry", harmless) if x.points_shown == 3]
    (trial,) = (x for x in asked if x.request["pair"] == [0, 2])
    assert not judge(trial, {"low": "2/5", "high": "1/2"}, Options()).faults
    found = judge(trial, {"low": "2/5", "high": "49/100"}, Options())
    assert found.continuation.instance != harmless
    assert found.continuation.entry((0, 2)) == Fraction(1, 2)


@pytest.mark.parametrize(
    ("op", "reply", "words"),
    [
        ("entry", {"low": 0}, 'lacks the key "high"'),
        ("entry", {"low": "none", "high": 1}, "low"),
        ("within", {"matrix": []}, 'lacks the key "bound"'),
        ("within", {"matrix": [[0, 9, 1]], "bound": 0}, "9"),
        ("approximant", {"matrix": [[0, 1, 1]], "bound": "small"}, "bound"),
        ("run", {"steps": [[0, 1]]}, "steps"),
    ],
)
def test_a_malformed_reply_is_named(op, reply, words):
    *_, trial = trials(op, chain([1, 0], [0, 1]))
    with pytest.raises(Breakdown, match=words) as caught:
        judge(trial, reply, Options())
    assert caught.value.kind == "malformed"


# Reports


def test_a_false_interval_is_shown_with_the_whole_problem_and_its_limit():
    report = replayed(programs.HalfWidth(), "entry-half-width")
    found = reports.document(report)["smallest_failure"]
    whole = found["whole_problem"]
    coupling = nz.couple(
        nz.Order.from_pairs(whole["order"], whole["points"]), whole["mu"], whole["nu"]
    )
    assert {(n, m): Fraction(mass) for n, m, mass in found["limit"]} == dict(coupling)
    entry = coupling[tuple(found["request"]["pair"])]
    assert not Fraction(found["reply"]["low"]) <= entry <= Fraction(found["reply"]["high"])
    assert f"whole:     {json.dumps(whole)}" in str(report)
    assert f"limit:     {json.dumps(found['limit'])}" in str(report)


class KeepsTheTail(RightProgram):
    def answer_approximant(self, request):
        problem = programs.CountedProblem.read(request["instance"])
        N = self.N_k(problem, request["k"])
        return {"matrix": problem.written({(n, n): problem.mu[n] for n in range(N + 1)})}


@pytest.mark.parametrize(
    ("program", "vector", "words"),
    [
        (programs.CutsLateAtATie, "tie", "The cut is the first thing that differs: its matrix is"),
        (KeepsTheTail, "no-pairs", "does not take exactly the mass of μ from there on"),
        (programs.CountsOnlyMoves, "idle-steps", "The enumeration is the first thing that differs"),
        (
            programs.OtherEnumeration,
            "enumeration",
            "The enumeration is the first thing that differs",
        ),
        (programs.ListedPairsOnly, "implied-pair", "it leaves out the pair (0, 2)"),
        (programs.ListedPairsOnly, "implied-pair", "But the cut at 0 would give this matrix too"),
        (programs.NoInfimum, "infimum-needed", "step 1, at (1, 2), has α = 0, but it moved 1/2"),
    ],
)
def test_a_wrong_approximant_is_diagnosed(program, vector, words):
    cut, pairs, finding = replayed(program(), f"approximant-{vector}").smallest.diagnosis
    assert "the cut is at N_k = " in cut
    assert "ε_N = " in cut
    assert pairs.startswith("The steps are at these pairs")
    assert words in finding


def test_the_first_failure_is_kept_if_shrinking_slides_to_another_fault():
    def two_faults(request):
        reply = RightProgram()(request)
        if len(request["instance"]["points"]) > 2:
            return reply | {"bound": "3"}
        return reply | {"matrix": []} if len(request["instance"]["points"]) == 1 else reply

    options = {"stages": ["search"], "examples": 4}
    report = report_on(two_faults, "within", **options)
    assert (report.first_failure.conditions, report.smallest.conditions) == ({"within"}, {"bound"})
    assert "The first failure, on " in str(report)
    assert "allows only" in reports.document(report)["first_failure"]["faults"][0]
    assert (
        report_on(lambda x: RightProgram()(x) | {"bound": "3"}, "within", **options).first_failure
        is None
    )


def test_a_slow_program_is_told_about_the_timeout_and_nothing_else(monkeypatch):
    class SlowOnLongNumbers(InProcess):
        def ask(self, request, large=False):
            if len(request["instance"]["mu"][0]) > 20:
                raise Breakdown("timeout", "no reply came in 10 s.")
            return super().ask(request)

    monkeypatch.setattr(runner, "_SHRINK_SECONDS", 0)
    report = Runner(
        SlowOnLongNumbers(RightProgram(), "step"), Options(stages=["vectors"])
    ).run_stages()
    assert report.hints == [
        "If it is only slow, give it more seconds for each reply: pass --timeout 100."
    ]


def test_a_failure_of_size_is_saved_and_replayed(cli, file, monkeypatch):
    monkeypatch.setattr(runner, "FAMILIES", [x for x in FAMILIES if x.name == "step-path"])
    monkeypatch.setattr(runner, "_MOST_POINTS_TO_SHRINK", 0)
    adapter = f"""
import json, sys
sys.path.insert(0, {str(Path(__file__).parent)!r})
from paper_programs import NoInfimumFrom41Points
for request in map(json.loads, sys.stdin):
    reply = {{"ops": ["step"]}} if request["op"] == "hello" else NoInfimumFrom41Points()(request)
    print(json.dumps({{"id": request["id"], **reply}}), flush=True)
"""
    command = ["--timeout", 60, "--", sys.executable, file(adapter, "adapter.py")]
    ran = cli("conform", "--stages", "scale", "--json", *command)
    assert (ran.code, ran.json["thresholds"]) == (1, {"step-path": 19})
    assert cli(*shlex.split(ran.json["smallest_failure"]["replay"])[1:]).code == 1
