"""`nawrotzki conform`: test a program over the protocol."""

import hashlib
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.conformance import reports
from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.shapes import Shape, chain, has_shape
from nawrotzki.conformance.cases.vectors import Vector, vector_named, vectors_of
from nawrotzki.conformance.options import EXAMPLES, STAGES, TIMEOUT, Options
from nawrotzki.conformance.record import Failure
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.runner import Runner
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.documents import Document
from nawrotzki.formats.instance import read_instance, read_pairs
from nawrotzki.formats.jsontext import dumps
from nawrotzki.formats.junit import junit
from nawrotzki.formats.shapes import stated_shape
from nawrotzki.protocol.child import command_line
from nawrotzki.protocol.client import Adapter
from nawrotzki.reading.pairs import numbered_pairs
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.support.watchdog import guarding_children

_WHAT_A_SHAPE_NEEDS = {
    "chain": "each point below the next",
    "grid": 'the key "coordinates"',
    "bipartite": 'the key "left"',
}


def run(arguments: Namespace) -> int:
    """Run the subcommand, and return its exit code."""
    files.require_writable(arguments.junit, make_folder=True)
    options = _options(arguments)
    replayed = None
    if arguments.replay is not None:
        replayed = _case_to_replay(arguments.replay, options.shape)
        _name_flags_without_effect(arguments)
    with guarding_children(), Adapter(arguments.command, arguments.timeout) as adapter:
        runner = Runner(adapter, options)
        if replayed is None:
            report = runner.run_stages()
        else:
            report = runner.replay(arguments.replay, replayed)
    report.unread_keys = list(dict.fromkeys(adapter.unread_at_hello + report.unread_keys))
    if replayed is None:
        _save_smallest_failure(report, arguments)
    if arguments.junit:
        files.write(arguments.junit, junit("nawrotzki conform", reports.test_cases(report)))
    if arguments.json:
        say_json(reports.document(report))
    else:
        say(reports.text(report))
    return YES if report else NO


def _options(arguments: Namespace) -> Options:
    known_failures = {}
    if arguments.known_failures is not None:
        known_failures = files.load(arguments.known_failures, lambda document: document)
    return Options(
        canonical=arguments.canonical,
        tolerance=read_tolerance(arguments.tolerance),
        seed=arguments.seed,
        examples=EXAMPLES if arguments.examples is None else arguments.examples,
        stages=arguments.stages or STAGES,
        max_bits=arguments.max_bits,
        known_failures=known_failures,
        shape=arguments.shape,
        max_points=arguments.max_points,
        depth=arguments.depth,
        timeout=arguments.timeout,
    )


def _name_flags_without_effect(arguments: Namespace) -> None:
    """Warn of flags that only choose cases. A script may well pass them along with --replay."""
    is_given = {
        "--stages": arguments.stages is not None,
        "--examples": arguments.examples is not None,
        "--seed": arguments.seed != 0,
        "--depth": arguments.depth != "quick",
    }
    for flag, given in is_given.items():
        if given:
            note(f"nawrotzki: {flag} has no effect with --replay, which runs one case.")


def _case_to_replay(name: str, shape: Shape) -> Vector | Instance:
    """Find the vector of this name, or else read the instance file."""
    of_the_shape = vectors_of(shape)
    vector = of_the_shape.get(f"{shape}.{name}") or vector_named(name)
    if vector is None:
        return files.load(name, partial(_read_instance, shape=shape))
    if shape != "any" and vector.name not in of_the_shape:
        raise InvalidInput(f"The vector {name} is not among those of --shape {shape}.")
    return vector


def _read_instance(document: Document, shape: Shape) -> Instance:
    problem = read_instance(document)
    pairs = numbered_pairs(problem.labels, read_pairs(document), "order")
    coordinates, left = stated_shape(document)
    instance = replace(Instance.of(pairs, problem.mu, problem.nu), left=left)
    if coordinates is not None:
        instance = replace(instance, coordinates=ranked(coordinates))
    if shape == "chain":  # A file may list the pairs of a chain in any order, and implied ones too.
        line = chain(instance.mu, instance.nu)
        if set(line.pairs) <= set(pairs):
            instance = line
    if not has_shape(instance, shape):
        raise InvalidInput(
            f"With --shape {shape}, the instance needs {_WHAT_A_SHAPE_NEEDS[shape]}."
        )
    return instance


def _save_smallest_failure(report: Conformance, arguments: Namespace) -> None:
    """Save its instance, and note in the report where it is and how to replay it."""
    failure = report.smallest
    if failure is None or failure.trial is None or report.found_by is None:
        return
    request = failure.trial.request
    content = f"{dumps(failure.instance.message() if failure.instance else request['instance'])}\n"
    digest = hashlib.sha256(content.encode()).hexdigest()[:12]
    path = Path(arguments.save) / f"{digest}.json"
    try:
        files.write(path, content, make_folder=True)
    except InvalidInput as error:  # The verdict stands, and the report shows the instance.
        note(f"nawrotzki: {error}")
        return
    report.saved = str(path)
    # An invalid instance cannot be read back, so it is replayed by the name of its vector.
    case = report.found_by.name if request["op"] == "validate" else str(path)
    flags = _flags_to_replay(failure, arguments)
    words = ["nawrotzki", "conform", "--replay", case, *flags, "--", *arguments.command]
    report.replay = command_line(words)


def _flags_to_replay(failure: Failure, arguments: Namespace) -> list[str]:
    flags = []
    if arguments.canonical:
        flags.append("--canonical")
    if arguments.tolerance != "0":
        flags += ["--tolerance", arguments.tolerance]
    if arguments.shape != "any":
        flags += ["--shape", arguments.shape]
    if arguments.max_bits is not None:
        flags += ["--max-bits", str(arguments.max_bits)]
    if failure.kind == "timeout" or arguments.timeout > TIMEOUT:
        flags += ["--timeout", f"{arguments.timeout:g}"]
    return flags
