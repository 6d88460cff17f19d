"""`nawrotzki conform`."""

import hashlib
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.conformance import reports
from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.shaped_vectors import vector_named, vectors_of
from nawrotzki.conformance.cases.shapes import chain, has_shape
from nawrotzki.conformance.cases.vectors import Vector
from nawrotzki.conformance.options import EXAMPLES, STAGES, TIMEOUT, Options
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import Run
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.instance import read_instance, read_pairs
from nawrotzki.formats.jsontext import dumps
from nawrotzki.formats.junit import junit
from nawrotzki.formats.shapes import stated_shape
from nawrotzki.protocol.child import command_line
from nawrotzki.protocol.process import Process
from nawrotzki.reading.rationals import read_tolerance

_NEEDS = {
    "chain": "each point below the next",
    "grid": 'the key "coordinates"',
    "bipartite": 'the key "left"',
}


def run(arguments: Namespace) -> int:
    files.require_writable(arguments.junit, make_folder=True)
    known = arguments.known_failures
    options = Options(
        arguments.canonical,
        read_tolerance(arguments.tolerance),
        arguments.seed,
        EXAMPLES if arguments.examples is None else arguments.examples,
        arguments.stages or STAGES,
        arguments.max_bits,
        {} if known is None else files.load(known, lambda document: document),
        arguments.shape,
        arguments.max_points,
        arguments.depth,
        arguments.timeout,
    )
    case = None if arguments.replay is None else _case(arguments.replay, arguments.shape)
    with Process(arguments.command, arguments.timeout) as subject:
        suite = Run(subject, options)
        report = suite.everything() if case is None else suite.replay(arguments.replay, case)
    if case is None:
        _save(report, arguments)
    if arguments.junit:
        files.write(arguments.junit, junit("nawrotzki conform", reports.test_cases(report)))
    if arguments.json:
        say_json(reports.document(report))
    else:
        say(reports.text(report))
    return YES if report else NO


def _case(name: str, shape: str) -> Vector | Instance:
    def read(document: Any) -> Instance:
        problem = read_instance(document)
        pairs = problem.labels.pairs(read_pairs(document), "order")
        coordinates, left = stated_shape(document)
        instance = replace(
            Instance.of(pairs, problem.mu, problem.nu),
            coordinates=ranked(coordinates or []) or None,
            left=left,
        )
        if shape == "chain" and all(n <= m for n, m in pairs):
            line = chain(instance.mu, instance.nu)
            instance = line if set(line.pairs) <= set(pairs) else instance
        if not has_shape(instance, shape):
            raise InvalidInput(f"With --shape {shape}, the instance needs {_NEEDS[shape]}.")
        return instance

    vector = vectors_of(shape).get(f"{shape}.{name}") or vector_named(name)
    if vector and shape != "any" and vector.name not in vectors_of(shape):
        raise InvalidInput(f"The vector {name} is not among those of --shape {shape}.")
    return vector or files.load(name, read)


def _save(report: Conformance, arguments: Namespace) -> None:
    failure = report.smallest
    if not (failure and failure.trial and report.found_by):
        return
    instance = (
        failure.instance.document() if failure.instance else failure.trial.request["instance"]
    )
    content = f"{dumps(instance)}\n"
    path = Path(arguments.save) / f"{hashlib.sha256(content.encode()).hexdigest()[:12]}.json"
    try:
        files.write(path, content, make_folder=True)
    except InvalidInput as error:  # The verdict stands, and the report shows the instance.
        note(f"nawrotzki: {error}")
        return
    report.saved = str(path)
    case = report.found_by.name if failure.trial.request["op"] == "validate" else str(path)
    flags = ["--canonical"] * arguments.canonical
    if arguments.tolerance != "0":
        flags += ["--tolerance", arguments.tolerance]
    if arguments.shape != "any":
        flags += ["--shape", arguments.shape]
    if failure.kind == "timeout" or arguments.timeout > TIMEOUT:
        flags += ["--timeout", f"{arguments.timeout:g}"]
    words = ["nawrotzki", "conform", "--replay", case, *flags, "--", *arguments.command]
    report.replay = command_line(words)
