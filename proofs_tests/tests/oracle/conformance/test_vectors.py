import hashlib
import json
from pathlib import Path

import pytest

import nawrotzki_reference as paper
from nawrotzki.conformance.cases.shapes import SHAPES
from nawrotzki.conformance.cases.vectors import vectors_of
from nawrotzki.conformance.operations import vector_trials
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.runner import Runner
from paper_programs import ALGORITHM_OPS, FAULTY, InProcess, RightProgram
from support import fits
from verdict_programs import PROGRAMS, validate


@pytest.mark.parametrize("shape", SHAPES)
def test_the_export_fits_its_schemas_and_keeps_each_released_vector(cli, tmp_path, shape):
    assert cli("vectors", "suite", "--shape", shape).code == 0
    index = json.loads((tmp_path / "suite/index.json").read_text())
    assert fits("index", index)
    assert (tmp_path / "suite/schemas/instance.schema.json").is_file()
    digests = {}
    for entry in index["vectors"]:
        vector = json.loads((tmp_path / "suite" / entry["file"]).read_text())
        assert fits("vector", vector)
        for case in vector["cases"][:3]:
            assert fits("request", case["request"])
            assert fits("reply", {"id": 1} | case["expected"])
        # The wording of an error may change.
        kept = [
            (case["request"], True if "error" in case["expected"] else case["expected"])
            for case in vector["cases"]
        ]
        digests[entry["name"]] = hashlib.sha256(json.dumps(kept).encode()).hexdigest()[:12]
    stored = json.loads(Path(__file__).with_name("vector-digests.json").read_text())
    assert digests == {
        name: x for name, x in stored.items() if (name.rpartition(".")[0] or "any") == shape
    }


def test_the_export_replaces_no_other_index(cli, file, tmp_path):
    index = file("{}", "index.json")
    assert cli("vectors", tmp_path).code == 2
    assert index.read_text() == "{}"
    assert [cli("vectors", "suite", "--shape", "chain").code for _ in range(2)] == [0, 0]


def replayed(answer, vector, shape):
    """Run one vector on a program. A verdict needs no evidence, so it goes to `decide`."""
    op = "decide" if vector.op == "couple" else vector.op
    options = Options(shape=shape, canonical="--canonical" in vector.catches)
    return Runner(InProcess(answer, op), options).replay(vector.name, vector)


def program_with_the_fault_of(vector):
    if vector.op not in ALGORITHM_OPS:
        return PROGRAMS[vector.catches]
    (found,) = (x for x in FAULTY if vector.catches in x.faults and vector.op in x.ops)
    return found.program


@pytest.mark.parametrize("shape", SHAPES)
def test_each_vector_catches_a_program_with_the_fault_that_it_names(shape):
    vectors = vectors_of(shape).values()
    missed, always_wrong = [], []
    for vector in vectors:
        program = program_with_the_fault_of(vector)
        if not replayed(program, vector, shape).failed:
            missed.append(vector.name)
        # A program that is wrong everywhere would show nothing about the vector.
        ops = ("couple", "decide") if vector.op == "decide" else (vector.op,)
        others = (other for other in vectors if other.op in ops)
        if not any(replayed(program, other, shape).passed for other in others):
            always_wrong.append(vector.name)
    assert missed == []
    assert always_wrong == []


@pytest.mark.parametrize("shape", SHAPES)
def test_the_programs_pass_each_vector_without_their_faults(shape):
    for vector in vectors_of(shape).values():
        if vector.op in ALGORITHM_OPS:
            assert replayed(RightProgram(), vector, shape), vector.name
        elif vector.op == "validate":
            assert replayed(validate, vector, shape), vector.name


def test_there_are_cases_in_which_each_term_of_alpha_binds_alone():
    binding_alone = set()
    for vector in vectors_of("any").values():
        if vector.op != "step":
            continue
        for trial in vector_trials("step", vector):
            problem, pair = trial.instance.problem, trial.request["pair"]
            if problem.core.less(*pair):
                terms = paper.terms(problem.core, problem.nu, trial.before, *pair)
                if min(terms) > 0 and terms.count(min(terms)) == 1:
                    binding_alone.add(terms.index(min(terms)))
    assert binding_alone == {0, 1, 2}


def test_an_exported_interval_comes_with_limits_that_refute_a_narrower_one(cli, tmp_path):
    assert cli("vectors", "suite", "--shape", "bipartite").code == 0
    vector = json.loads((tmp_path / "suite/vectors/bipartite.entry-half-width.json").read_text())
    (case,) = (
        case
        for case in vector["cases"]
        if case["request"]["pair"] == [0, 2] and len(case["request"]["instance"]["mu"]) == 3
    )
    assert case["expected"] == {"low": "3/10", "high": "1/2"}
    assert [0, 2, "1/2"] in case["continuations"][0]["limit"]
