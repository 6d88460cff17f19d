"""`decide`, the shapes, `unsupported`, and the advice that comes with a failure."""

import json
import re
import shlex
import subprocess
import sys
from fractions import Fraction as F
from itertools import islice, pairwise, product
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest

import faulty
import nawrotzki as nz
from capped import SHAPED, float_sums, flow, orthants_only
from nawrotzki.conformance import shrinking
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.search import any_instances, dominated_instances
from nawrotzki.conformance.cases.small import small_instances
from nawrotzki.conformance.cases.tight import FAMILIES
from nawrotzki.conformance.cases.vectors import vectors_of
from nawrotzki.conformance.operations.verdicts import is_nearly_refuted
from nawrotzki_contracts import FiniteOrder
from support import EXAMPLES


def quirky(mode):
    return ["--", sys.executable, Path(__file__).with_name("verdicts.py"), mode]


def failure(function, **options):
    with pytest.raises(AssertionError) as caught:
        nz.conform(function, **options)
    return caught.value.args[0]


def is_within(document, shape):
    """The promises of docs/protocol.md."""
    size, pairs = len(document["points"]), list(map(tuple, document["order"]))
    extra = document.keys() - {"version", "points", "order", "mu", "nu"}
    if shape == "chain":
        return not extra and pairs == list(pairwise(range(size)))
    if shape == "bipartite":
        left = document["left"]
        outside = {*document["mu"][left:], *document["nu"][:left]}
        return extra == {"left"} and outside == {"0"} and all(n < left <= m for n, m in pairs)
    places = np.array(document["coordinates"])
    above = [set(np.flatnonzero((places >= place).all(axis=1))) for place in places]
    packed = all(set(axis) == set(range(max(axis) + 1)) for axis in places.T)
    return extra == {"coordinates"} and packed and above == list(FiniteOrder(size, pairs).above)


@pytest.mark.parametrize("shape", ["chain", "grid", "bipartite"])
def test_each_stage_and_the_shrinker_stay_within_the_shape(shape):
    drawn = list(islice(any_instances(shape, 3, 30, None), 40))
    families = [x for x in FAMILIES if shape in x.shapes]
    for instance in [
        *(x.instance for x in vectors_of(shape).values() if isinstance(x.instance, Instance)),
        *islice(small_instances(shape), 0, None, 20),
        *drawn,
        *islice(dominated_instances(shape, 3, 30, None), 40),
        *(x for f in families for size in (f.least_size, 8, 11) for x in f.cases(shape, size, 0)),
        *(x for larger in drawn[:6] for x in shrinking.candidates(larger, shape)),
    ]:
        assert sum(instance.mu) == sum(instance.nu) > 0 <= min(instance.mu + instance.nu)
        assert is_within(instance.message(), shape), instance


@pytest.mark.parametrize(("shape", "function"), SHAPED, ids=lambda x: getattr(x, "__name__", x))
def test_a_fault_on_one_shape_is_caught_and_shrunk_within_it(shape, function):
    smallest = failure(function, shape=shape, stages=["vectors"], max_points=9).smallest
    assert smallest.instance.size <= 6
    assert is_within(smallest.trial.request["instance"], shape)


def test_the_float_tie_on_a_chain_is_found_and_shown_with_its_coupling(cli):
    tie = vectors_of("chain")["chain.tie-from-below"].instance
    assert (tie.mu, tie.nu) == ((5, 1, 4), (4, 2, 4))
    report = failure(float_sums, shape="chain", stages=["small"], max_bits=10)
    assert "it said not dominated, but this is a coupling" in str(report)
    assert '"coupling": [[' in str(report)
    assert "pass tolerance=1e-9" in str(report)
    assert nz.conform(float_sums, shape="chain", tolerance=1e-9, stages=["vectors"]).forgiven


def test_a_wrong_yes_is_shown_with_its_witness_and_no_tolerance_is_advised():
    text = str(failure(orthants_only, shape="grid", stages=["vectors"], max_points=6))
    assert "it said dominated, but mu is not dominated by nu: the upward closed set" in text
    assert '"upset": [' in text
    assert "tolerance" not in text


def test_a_tolerance_excuses_a_bare_no_exactly_near_a_tie():
    rng, seen = Random(0), set()
    for instance in islice(any_instances("any", 0, 6, 7), 150):
        problem, tolerance = instance.problem, F(rng.randint(1, 20), 100)
        if verdict := nz.decide(problem.order, instance.mu, instance.nu, normalize=True):
            proper = [R for R in problem.core.upsets if 0 < len(R) < instance.size]
            near = any(
                problem.nu.of(R) - problem.mu.of(R) < tolerance * problem.unit for R in proper
            )
            assert is_nearly_refuted(problem, verdict.coupling, tolerance) == near
            seen.add(near)
    assert seen == {True, False}


@pytest.mark.parametrize("said", [True, False])
def test_no_tolerance_excuses_a_constant_verdict(said):
    assert failure(lambda *_: said, tolerance=0.9, stages=["vectors"]).smallest.kind == "wrong"


def test_a_function_may_return_a_boolean_of_numpy_or_mix_verdicts_and_couplings():
    options = {"stages": ["search"], "examples": 20, "max_points": 9}
    assert set(nz.conform(lambda *x: np.bool_(flow(*x)), **options).passed) == {"decide"}
    mixed = nz.conform(lambda *x: nz.decide(*x).coupling or False, **options)
    assert set(mixed.passed) == {"couple", "decide"}
    assert failure(lambda *x: flow(*x) and {}, **options).smallest.kind == "wrong"
    assert "needs a coupling" in str(failure(flow, canonical=True, **options))


@pytest.mark.parametrize("name", ["chain_sums", "grid_staircases", "bipartite_networkx"])
def test_the_adapters_for_one_shape_conform(cli, name):
    path, shape = EXAMPLES / "adapters" / f"{name}.py", name.partition("_")[0]
    flags = ["--shape", shape, "--max-points", 40, "--stages", "vectors,search,scale"]
    ran = cli("conform", *flags, "--examples", 40, "--", sys.executable, path)
    assert ran.code == 0
    assert f"Only orders of the shape {shape} were sent." in ran.out
    assert "Only instances of up to 40 points were sent." in ran.out


@pytest.mark.parametrize(("mode", "code"), [("only-approximant", 0), ("only-wrong-approximant", 1)])
def test_an_implementation_may_offer_only_the_approximant(cli, mode, code):
    server = [sys.executable, Path(__file__).with_name("misbehaving.py"), mode]
    ran = cli("conform", "--json", "--stages", "search,scale", "--examples", 9, "--", *server)
    assert ran.code == code
    assert code or set(ran.json["right_replies"]) == {"approximant"}


def test_declined_cases_are_counted_by_their_reason(cli, tmp_path):
    flags = ["--shape", "chain", "--stages", "vectors", "--junit", "new/folder/out.xml"]
    ran = cli("conform", *flags, *quirky("small-only"))
    assert ran.code == 0
    assert "It declined 4 cases as unsupported:\n  4: over four points" in ran.out
    assert "- It declined 4 cases." in ran.out
    root = ElementTree.parse(tmp_path / "new/folder/out.xml").getroot()
    assert set(root.attrib) == {"tests", "failures", "errors", "time"}
    assert all(float(element.get("time")) >= 0 for element in root.iter("testcase"))
    assert float(root.get("time")) > 0 < int(root[0].get("skipped"))


@pytest.mark.parametrize("mode", ["declines", "only-validates"])
def test_a_run_that_declines_everything_does_not_pass(cli, mode):
    ran = cli("conform", "--max-points", 2, *quirky(mode))
    assert ran.code == 1
    assert "it declined every case" in ran.out
    assert "\x1b" not in ran.out
    assert "declined" in str(failure(lambda *_: {"unsupported": "no"}, stages=["vectors"]))


@pytest.mark.parametrize(
    ("mode", "shape", "words"),
    [
        ("logs", "chain", "write it to standard error"),
        ("indents", "chain", "Print each reply on one line."),
        ("no-evidence", "chain", 'offer "decide"'),
        ("number", "chain", '"dominated" must be true or false, not 1'),
        ("plain", "any", "pass --shape chain"),
    ],
)
def test_the_likely_cause_is_named(cli, mode, shape, words):
    ran = cli("conform", "--shape", shape, "--max-points", 2, *quirky(mode))
    assert ran.code == 1
    assert words in ran.out
    again = cli(*shlex.split(ran.out.split("replay:")[1].splitlines()[0])[1:])
    assert again.code == 1


def test_keys_that_are_not_checked_are_named(cli):
    flags = ["--shape", "chain", "--replay", "move-up"]
    assert (
        'not checked: "language", "seconds", "steps".'
        in cli("conform", *flags, *quirky("own-keys")).out
    )
    assert cli("conform", *flags, "--json", *quirky("plain")).json["unread_keys"] == []


def test_the_report_says_why_vectors_were_skipped():
    text = str(nz.conform(flow, stages=["vectors"], max_points=2))
    assert re.search(r"\n  skipped \d+: for an operation that is not offered\n", text)
    assert re.search(r"\n  skipped \d+: more points than are allowed\n", text)


def test_options_that_have_no_effect_are_named(cli, file):
    ran = cli("conform", "--shape", "chain", "--replay", "move-up", "--seed", 1, *quirky("plain"))
    assert "--seed has no effect with --replay" in ran.err
    report = nz.conform(flow, stages=["vectors"], max_points=2, known_failures={"fence": "slow"})
    assert "These known failures were not tried: fence." in str(report)


def test_a_function_for_one_shape_is_told_so_and_a_wrong_one_is_not():
    options = {"stages": ["vectors"], "max_points": 8}
    with pytest.raises(nz.InvalidInput, match='shape="grid"'):
        nz.conform(lambda o, a, b, coordinates: flow(o, a, b), **options)
    with pytest.raises(nz.InvalidInput, match='shape="bipartite"'):
        nz.conform(lambda o, a, b, left: flow(o, a, b), **options)
    assert not failure(faulty.principal_sets_only, **options).hints
    assert not failure(faulty.tight_set_refused, **options).hints


def test_an_adapter_for_grids_is_told_to_name_its_shape(cli):
    adapter = [sys.executable, EXAMPLES / "adapters/grid_staircases.py"]
    ran = cli("conform", "--stages", "vectors", "--max-points", 4, "--", *adapter)
    assert "pass --shape grid" in ran.out


def test_a_replay_keeps_the_shape(cli, file):
    adapter = ["--", sys.executable, EXAMPLES / "adapters/grid_staircases.py"]
    saved = file(vectors_of("grid")["grid.holes"].instance.message())
    assert cli("conform", "--replay", saved, "--shape", "grid", *adapter).code == 0
    assert cli("conform", "--replay", "move-up", "--shape", "grid", *adapter).code == 0
    for case, shape in product([saved, "fence"], ["chain", "bipartite"]):
        assert cli("conform", "--replay", case, "--shape", shape, *adapter).code == 2


@pytest.mark.parametrize(
    ("option", "value"), [("shape", "tree"), ("depth", 3), ("max_points", 0), ("timeout", "1")]
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(nz.InvalidInput, match=f"^{option} must be"):
        nz.conform(flow, **{option: value})


def test_a_run_leaves_the_interpreter_and_the_folder_alone(tmp_path):
    program = """
import json, sys, nawrotzki as nz
sys.setrecursionlimit(54321)
limits = set()
def decide(order, mu, nu):
    limits.add(sys.getrecursionlimit())
    return nz.decide(order, mu, nu)
nz.conform(decide, stages=["search"], examples=4)
print(json.dumps([list(limits), "hypothesis" in sys.modules]))
"""
    ran = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert json.loads(ran.stdout) == [[54321], False]
    assert list(tmp_path.iterdir()) == []
