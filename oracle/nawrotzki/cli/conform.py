"""`nawrotzki conform`."""

import hashlib
import shlex
from argparse import Namespace
from pathlib import Path
from typing import Any

from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.cli.scratch import hypothesis_scratch
from nawrotzki.conformance import reports
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.vectors import Vector, vectors
from nawrotzki.conformance.record import STAGES
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import EXAMPLES, Options, Run
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.instance import read_instance
from nawrotzki.formats.jsontext import dumps
from nawrotzki.formats.junit import junit
from nawrotzki.model.rationals import read_tolerance
from nawrotzki.protocol.process import Process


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
    )
    case = None if arguments.replay is None else _case(arguments.replay)
    with Process(arguments.command, arguments.timeout) as subject, hypothesis_scratch():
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


def _case(name: str) -> Vector | Instance:
    def read(document: Any) -> Instance:
        problem = read_instance(document)
        return Instance.of(problem.labels.pairs(document["order"], "order"), problem.mu, problem.nu)

    return vectors().get(name) or files.load(name, read)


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
    if failure.kind == "timeout":
        flags += ["--timeout", f"{arguments.timeout:g}"]
    words = ["nawrotzki", "conform", "--replay", case, *flags, "--", *arguments.command]
    report.replay = shlex.join(words)
