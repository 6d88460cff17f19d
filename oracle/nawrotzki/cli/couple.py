"""`nawrotzki couple`: build the coupling of an instance, or show the set that forbids one."""

import os
from argparse import Namespace
from fractions import Fraction
from typing import Any

from nawrotzki import pictures
from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.engines import solving
from nawrotzki.engines.improving import rank
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats import documents, files
from nawrotzki.formats.fields import require_pairs
from nawrotzki.formats.instance import infers_its_points, read_instance, unpaired_point_advice
from nawrotzki.formats.jsontext import parse
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import (
    Coupling,
    LabelledPair,
    Step,
    Steps,
    Verdict,
    coupling_caption,
    numbered,
)
from nawrotzki.reading.pairs import numbered_pairs
from nawrotzki.support import collector
from nawrotzki.support.text import counted, exact, label, listed, quoted, rounded, table


def run(arguments: Namespace) -> int:
    _require_compatible_flags(arguments)
    pictures.require_drawable(arguments.plot)

    def read(document: Any) -> tuple[Problem, bool]:
        return read_instance(document, arguments.normalize), infers_its_points(document)

    with collector.paused():
        problem, points_were_inferred = files.load(arguments.instance, read)
        along = _read_along(arguments.along)
        verdict, steps = _solve(problem, along, arguments)
    if arguments.plot:
        from nawrotzki.pictures.coupling import draw

        pictures.save(arguments.plot, lambda: draw(problem, verdict))
    _print_result(problem, verdict, steps, along, arguments)
    if verdict.witness is None:
        return YES
    _advise_on_refusal(problem, verdict.witness, points_were_inferred)
    return NO


def _require_compatible_flags(arguments: Namespace) -> None:
    if arguments.run and (arguments.any or arguments.trace):
        raise InvalidInput("--run prints only the steps, so it cannot go with --any or --trace.")
    needs_the_papers_steps = (
        arguments.trace
        or arguments.along is not None
        or arguments.certify
        or arguments.engine == "literal"
    )
    if arguments.any and needs_the_papers_steps:
        raise InvalidInput(
            "--any does not follow the paper's steps, so it cannot go with --trace, --along, "
            "--certify or --engine literal."
        )
    if arguments.trace and arguments.engine == "flow":
        raise InvalidInput("--trace shows the steps of the literal engine. Drop --engine flow.")
    if arguments.instance == arguments.along == files.STANDARD_INPUT:
        raise InvalidInput("Only one of INSTANCE and --along can be standard input.")


def _read_along(given: str | None) -> list[LabelledPair] | None:
    """Read the value of --along, which is JSON itself or the name of a file of it."""
    if given is None:
        return None
    if not given.lstrip().startswith("["):
        return files.load(given, lambda pairs: require_pairs(pairs, "along"))
    try:
        return require_pairs(parse(os.fsencode(given)), "along")
    except InvalidInput as error:
        raise InvalidInput(f"--along: {error}") from None


def _solve(
    problem: Problem, along: list[LabelledPair] | None, arguments: Namespace
) -> tuple[Verdict, Steps]:
    """Run the engine that the flags ask for. There are steps only with --trace."""
    if arguments.trace:
        return solving.traced(problem, along)
    if arguments.any:
        return solving.fastest(problem), Steps()
    engine = arguments.engine or "flow"
    return solving.canonical(problem, engine, along, arguments.certify), Steps()


def _print_result(
    problem: Problem,
    verdict: Verdict,
    steps: Steps,
    along: list[LabelledPair] | None,
    arguments: Namespace,
) -> None:
    caveat = "" if arguments.any else solving.caveat(problem, arguments.certify)
    if arguments.run and verdict.coupling is not None:
        say_json(documents.run_document(_moves(problem, verdict.coupling, along), caveat))
    elif arguments.json or arguments.run:
        document = documents.answer_document(problem, verdict, caveat)
        if arguments.trace:
            document["steps"] = documents.step_documents(problem, steps)
        say_json(document)
    elif verdict.witness is not None:
        say(_refusal_text(problem, verdict.witness))
    else:
        for number, step in enumerate(steps, 1):
            say(_step_text(problem, number, step) + "\n")
        coupling = solving.coupling_of(verdict)
        say(f"{coupling_caption(coupling)}, checked exactly.")
        if caveat:
            say(caveat)
        say(f"\n{coupling}")


def _advise_on_refusal(problem: Problem, witness: NotDominated, points_were_inferred: bool) -> None:
    """Point out what may have caused a refusal that the user did not expect."""
    misspelling = unpaired_point_advice(problem) if points_were_inferred else ""
    if misspelling:
        note(misspelling)
    rounding = problem.rounding_advice(witness.gap)
    if rounding:
        note(rounding)


def _moves(
    problem: Problem, coupling: Coupling, along: list[LabelledPair] | None
) -> dict[LabelledPair, Fraction]:
    """Recover the steps from the coupling: each entry is final after the first step at its pair."""
    if along is None:
        pairs = sorted(numbered(coupling), key=rank)
    else:
        pairs = numbered_pairs(problem.labels, along, "along")
    points = problem.order.points
    labelled = [(points[n], points[m]) for n, m in pairs if n != m]
    return {pair: coupling[pair] for pair in labelled}


def _refusal_text(problem: Problem, witness: NotDominated) -> str:
    rows = [
        (label(point), exact(problem.value(problem.mu[n])), exact(problem.value(problem.nu[n])))
        for n, point in enumerate(problem.order.points)
        if point in witness.upset
    ]
    headline = (
        f"Not dominated: this upward closed set of {counted(len(rows), 'point')} holds more of "
        "mu than of nu"
    )
    if problem.rounding_advice(witness.gap):
        headline += ", by no more than a rounding error"
    lines = [f"{headline}.", "", table(("point", "mu", "nu"), rows), ""]
    totals = {"mu(set)": witness.mu_mass, "nu(set)": witness.nu_mass, "gap": witness.gap}
    for name, mass in totals.items():
        lines.append(f"{name:7} = {exact(mass)} (about {rounded(mass)})")
    return "\n".join(lines)


def _step_text(problem: Problem, number: int, step: Step) -> str:
    lower, upper = step.pair
    headline = f"Step {number}: {quoted(lower)} -> {quoted(upper)}, alpha = {exact(step.alpha)}"
    if step.infimum is None:
        return f"{headline}, because the first point is not strictly below the second."
    lost = documents.pairs_that_left_S(problem, step)
    if lost:
        pairs = ", ".join(f"({quoted(a)}, {quoted(b)})" for a, b in lost)
        change_of_S = f"S shrinks from {len(step.S_before)} to {len(step.S_after)}, losing {pairs}"
    else:
        change_of_S = f"S stays at {counted(len(step.S_after), 'pair')}"
    return (
        f"{headline}\n"
        f"  excess {exact(step.excess)}, deficit {exact(step.deficit)}, "
        f"infimum {exact(step.infimum)}; binding: {' and '.join(step.binding)}\n"
        f"  minimising set: {listed(step.minimiser, most=len(step.minimiser))}\n"
        f"  {change_of_S}"
    )
