"""`nawrotzki couple`."""

import os
from argparse import Namespace
from typing import Any

from nawrotzki import pictures
from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.engines import solving
from nawrotzki.engines.improving import rank
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats import documents, files
from nawrotzki.formats.fields import require_pairs
from nawrotzki.formats.instance import may_have_strays, read_instance, stray_label_advice
from nawrotzki.formats.jsontext import parse
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Step, Steps, coupling_caption, numbered
from nawrotzki.support import collector
from nawrotzki.support.text import counted, exact, label, listed, quoted, rounded, table


def run(arguments: Namespace) -> int:
    _require_compatible(arguments)
    pictures.require_drawable(arguments.plot)
    with collector.paused():
        problem, strays = files.load(arguments.instance, lambda x: _read(x, arguments.normalize))
        along, steps = _along(arguments.along), Steps()
        if arguments.trace:
            verdict, steps = solving.traced(problem, along)
        elif arguments.any:
            verdict = solving.fastest(problem)
        else:
            engine = arguments.engine or "flow"
            verdict = solving.canonical(problem, engine, along, arguments.certify)
    caveat = "" if arguments.any else solving.caveat(problem, arguments.certify)
    if arguments.plot:
        from nawrotzki.pictures.coupling import draw

        pictures.save(arguments.plot, lambda: draw(problem, verdict))
    if arguments.run and verdict.coupling is not None:
        say_json(documents.run_document(_moves(problem, verdict.coupling, along), caveat))
    elif arguments.json or arguments.run:
        traced = {"steps": documents.step_documents(problem, steps)} if arguments.trace else {}
        say_json(documents.answer_document(problem, verdict, caveat) | traced)
    elif verdict.witness is not None:
        say(_refusal(problem, verdict.witness))
    else:
        for number, step in enumerate(steps, 1):
            say(_step(problem, number, step))
        coupling = solving.coupling_of(verdict)
        head = f"{coupling_caption(coupling)}, checked exactly.\n{caveat}".strip()
        say(f"{head}\n\n{coupling}")
    if verdict.witness is not None:
        stray = stray_label_advice(problem) if strays else ""
        for advice in filter(None, [stray, problem.rounding_advice(verdict.witness.gap)]):
            note(advice)
    return YES if verdict else NO


def _read(document: Any, normalize: bool) -> tuple[Problem, bool]:
    return read_instance(document, normalize), may_have_strays(document)


def _moves(problem: Problem, coupling: Coupling, along: list[Any] | None) -> dict[Any, Any]:
    """The steps that move mass, in their turn. Each entry is final after its pair's first step."""
    pairs = (
        sorted(numbered(coupling), key=rank)
        if along is None
        else problem.labels.pairs(along, "along")
    )
    points = problem.order.points
    return {(points[n], points[m]): coupling[points[n], points[m]] for n, m in pairs if n != m}


def _require_compatible(arguments: Namespace) -> None:
    if arguments.run and (arguments.any or arguments.trace):
        raise InvalidInput("--run prints only the steps, so it cannot go with --any or --trace.")
    canonical = arguments.trace, arguments.along, arguments.certify, arguments.engine == "literal"
    if arguments.any and any(canonical):
        raise InvalidInput(
            "--any does not follow the paper's steps, so it cannot go with --trace, --along, "
            "--certify or --engine literal."
        )
    if arguments.trace and arguments.engine == "flow":
        raise InvalidInput("--trace shows the steps of the literal engine. Drop --engine flow.")
    if arguments.instance == arguments.along == "-":
        raise InvalidInput("Only one of INSTANCE and --along can be standard input.")


def _along(given: str | None) -> list[Any] | None:
    if given is None:
        return None
    if not given.lstrip().startswith("["):
        return files.load(given, lambda pairs: require_pairs(pairs, "along"))
    try:
        return require_pairs(parse(os.fsencode(given)), "along")
    except InvalidInput as error:
        raise InvalidInput(f"--along: {error}") from None


def _refusal(problem: Problem, witness: NotDominated) -> str:
    rows = [
        (label(point), exact(problem.value(problem.mu[n])), exact(problem.value(problem.nu[n])))
        for n, point in enumerate(problem.order.points)
        if point in witness.upset
    ]
    totals = {"mu(set)": witness.mu_mass, "nu(set)": witness.nu_mass, "gap": witness.gap}
    barely = ", by no more than a rounding error" * bool(problem.rounding_advice(witness.gap))
    return "\n".join(
        [
            f"Not dominated: this upward closed set of {counted(len(rows), 'point')} holds more of "
            f"mu than of nu{barely}.\n",
            table(("point", "mu", "nu"), rows) + "\n",
            *(f"{name:7} = {exact(x)} (about {rounded(x)})" for name, x in totals.items()),
        ]
    )


def _step(problem: Problem, number: int, step: Step) -> str:
    head = f"Step {number}: {quoted(step.pair[0])} -> {quoted(step.pair[1])}"
    head += f", alpha = {exact(step.alpha)}"
    if step.infimum is None:
        return f"{head}, because the first point is not strictly below the second.\n"
    gone = ", ".join(f"({quoted(a)}, {quoted(b)})" for a, b in documents.left_S(problem, step))
    before, after = len(step.S_before), len(step.S_after)
    return (
        f"{head}\n"
        f"  excess {exact(step.excess)}, deficit {exact(step.deficit)}, "
        f"infimum {exact(step.infimum)}; binding: {' and '.join(step.binding)}\n"
        f"  minimising set: {listed(step.minimiser, len(step.minimiser))}\n"
        + (f"  S shrinks from {before} to {after}, losing {gone}\n" if gone else "")
        + ("" if gone else f"  S stays at {counted(after, 'pair')}\n")
    )
