"""`nawrotzki check`."""

from argparse import Namespace

from nawrotzki.cli.output import NO, YES, say, say_json
from nawrotzki.engines import checking, solving
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import documents, files
from nawrotzki.formats.answers import read_answer_document
from nawrotzki.formats.instance import read_instance
from nawrotzki.formats.runs import GivenRun, is_run, read_run
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.support import collector
from nawrotzki.support.text import compact


@collector.paused()
def run(arguments: Namespace) -> int:
    if arguments.instance == arguments.answer == "-":
        raise InvalidInput("Only one of INSTANCE and ANSWER can be standard input.")
    tolerance = read_tolerance(arguments.tolerance)
    problem = files.load(
        arguments.instance, lambda x: read_instance(x, arguments.normalize, tolerance)
    )
    answer = files.load(
        arguments.answer,
        lambda x: (read_run if is_run(x) else read_answer_document)(problem.labels, x),
    )
    canonical = arguments.canonical or arguments.certify
    if isinstance(answer, GivenRun):
        from nawrotzki.stepping.runs import check_run

        report = check_run(problem, answer, canonical, tolerance)
    elif canonical:
        report = solving.check_canonical(problem, answer, tolerance, arguments.certify)
    else:
        report = checking.check_answer(problem, answer, tolerance)
    if arguments.json:
        say_json(documents.report_document(report))
    elif not report:
        say(str(report))
    elif tolerance:
        say(f"Valid within the tolerance {compact(tolerance)}. That does not decide a near-tie.")
        for found in report.forgiven:
            say(f"The tolerance forgave this: {found}.")
    elif isinstance(answer, GivenRun):
        which = "the paper's run" if canonical else "a run of the algorithm"
        say(f"Valid: {which}, which ends in a coupling of mu and nu.")
    elif isinstance(answer, GivenMatrix):
        which = "the canonical" if canonical and not report.caveat else "a"
        say(f"Valid: {which} coupling of mu and nu that moves mass only upwards.")
    else:
        say("Valid: an upward closed set that holds more of mu than of nu.")
    if report.caveat and not arguments.json:
        say(report.caveat)
    return YES if report else NO
