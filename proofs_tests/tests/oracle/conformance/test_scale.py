"""The tight families: what they catch, what they report, and whom they let pass."""

import signal
import sys
import threading
import time
from itertools import combinations
from pathlib import Path

import pytest

import nawrotzki as nz
from capped import CAPPED, Capped, flow
from nawrotzki.conformance import reports, runner
from nawrotzki.conformance.cases.tight import VERDICT_FAMILIES
from nawrotzki.support import limits

FAMILY = {family.name: family for family in VERDICT_FAMILIES}


@pytest.fixture
def only(monkeypatch):
    monkeypatch.setattr(runner, "_MOST_POINTS_TO_SHRINK", 0)
    return lambda *names: monkeypatch.setattr(runner, "FAMILIES", [FAMILY[x] for x in names])


def failure(function, **options):
    with pytest.raises(AssertionError) as caught:
        nz.conform(function, **options)
    return caught.value.args[0]


@pytest.mark.parametrize(
    "routine", [x for x in CAPPED if x.cap not in (1100, 5000) or x.shape == "any"], ids=str
)
def test_each_cap_is_caught(routine):
    """tools/faults.py does this on ten seeds, and with the highest caps in each shape."""
    entry = routine.family_entry(seed=0)
    assert entry.outcome == "failed"
    assert entry.failure.kind == "wrong"
    assert entry.reach >= routine.cap // 5 or routine.cap < 18  # It is right on smaller cases.


@pytest.mark.parametrize("name", FAMILY)
def test_the_threshold_is_one_past_the_cap(name):
    entry = Capped(FAMILY[name].shapes[-1], name, 12, False).family_entry(
        seed=1, bisection_seconds=600
    )
    assert (entry.reach, entry.threshold) == (12, 13)


def test_a_whole_run_states_the_threshold_and_the_reach(only):
    only("successors", "bits")
    report = failure(Capped("any", "successors", 32, False), stages=["scale"])
    assert "reach 32 successors; fails from 33 successors" in str(report)
    assert report.smallest.instance.size == 34
    document = reports.document(report)
    assert document["reach"] == {"successors": 32, "bits": 1200}
    assert document["thresholds"] == {"successors": 33}


def test_a_failure_of_an_earlier_stage_gets_its_threshold_too():
    report = failure(Capped("any", "bits", 63, False), stages=["vectors", "scale"])
    assert "fails from 64 bits" in str(report)
    assert "pass max_bits=63" in str(report)


@pytest.mark.parametrize("name", ["successors", "predecessors", "path", "reroutes", "pairs"])
def test_each_pair_is_needed(name):
    for x in FAMILY[name].cases("bipartite", 7, seed=0):
        if not x.is_dominated:
            continue
        for pair in x.pairs:
            order = nz.Order.from_pairs(set(x.pairs) - {pair}, range(x.size))
            assert not nz.decide(order, x.mu, x.nu, normalize=True)


def test_halls_condition_breaks_only_as_a_whole():
    _, x = FAMILY["generators"].cases("bipartite", 10, seed=0)
    broken = [
        S
        for size in range(11)
        for S in combinations(range(x.left), size)
        if sum(x.mu[n] for n in S) > sum(x.nu[m] for m in {m for n, m in x.pairs if n in S})
    ]
    assert broken == [tuple(range(10))]


def test_a_greedy_start_in_any_order_leaves_a_thousand_reroutes():
    *_, x = FAMILY["reroutes"].cases("any", 1200, seed=0)
    left = [a - b for a, b in zip(x.mu, x.nu, strict=True)]
    for n, m in sorted(x.pairs, key=lambda pair: (pair[0], pair[1] % 8)):
        moved = min(left[n], -left[m])
        left[n], left[m] = left[n] - moved, left[m] + moved
    assert 1024 < sum(mass < 0 for mass in left) <= 1200


def test_the_depths():
    assert {x.sizes("quick")[-1] for x in VERDICT_FAMILIES} == {1200, 5200}
    assert {x.sizes("deep")[-1] for x in VERDICT_FAMILIES if x.name != "bits"} == {70_000}
    most = FAMILY["bits"].sizes("deep")[-1]
    assert 2**most < 10**limits.DIGITS < 2 ** (most + 1)


def test_a_family_goes_right_up_to_a_stated_limit():
    report = nz.conform(flow, stages=["scale"], max_points=30, max_bits=40)
    reach = reports.document(report)["reach"]
    assert (reach["points"], reach["bits"], reach["successors"]) == (30, 40, 28)


def slow(order, mu, nu):
    try:
        if len(order) > 30:
            time.sleep(300)
    except BaseException as error:
        raise RuntimeError from error
    return flow(order, mu, nu)


def test_a_slow_function_conforms_and_only_its_family_ends(only):
    only("successors", "bits")
    handler = signal.getsignal(signal.SIGALRM)
    report = nz.conform(slow, stages=["scale"], timeout=1)
    assert "reach 18 successors; not reached: 75 successors" in str(report)
    assert reports.document(report)["reach"]["bits"] == 1200
    assert signal.getsignal(signal.SIGALRM) is handler
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_in_another_thread_a_late_reply_ends_the_family(only):
    def late(order, mu, nu):
        if len(order) > 30:
            time.sleep(1.1)
        return flow(order, mu, nu)

    only("successors")
    found = []
    thread = threading.Thread(
        target=lambda: found.append(nz.conform(late, stages=["scale"], timeout=1))
    )
    thread.start()
    thread.join()
    assert "not reached: 75 successors" in str(found[0])


@pytest.mark.parametrize("mode", ["slow-at-size", "dense-at-size"])
def test_a_process_that_stalls_at_size_conforms(cli, only, monkeypatch, mode):
    only("successors", "points")
    monkeypatch.setattr(limits, "REPLY_BYTES", 10**5)
    server = [sys.executable, Path(__file__).with_name("verdicts.py"), mode]
    ran = cli("conform", "--stages", "scale", "--timeout", 1, "--json", "--", *server)
    assert ran.code == 0
    assert [x["outcome"] for x in ran.json["results"][3:]] == ["not-reached"] * 2
    assert ran.json["reach"] == {"successors": 75, "points": 80}


def test_a_family_can_be_a_known_failure(only):
    only("successors")
    options = {"stages": ["scale"], "known_failures": {"successors": "a buffer"}, "max_points": 50}
    report = nz.conform(Capped("any", "successors", 32, False), **options)
    assert "a buffer (reach 32 successors; fails from 33" in str(report)
    assert "stale" in str(failure(flow, **options))


def test_a_tolerance_does_not_hide_a_cap(only):
    for dimension in ("path", "pairs"):
        only(dimension)
        report = failure(Capped("any", dimension, 12, False), stages=["scale"], tolerance=1e-9)
        assert reports.document(report)["thresholds"][dimension] == 13
