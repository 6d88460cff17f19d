"""`nawrotzki approximate`: approximate the limit of a countable problem, with a known error."""

import sys
from argparse import Namespace
from contextlib import redirect_stdout
from typing import Literal, NamedTuple

from nawrotzki import pictures
from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.countable.approximation import approximation_text
from nawrotzki.countable.builtin import PROBLEMS
from nawrotzki.countable.problem import Countable, prefix_of
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.documents import Document, triples
from nawrotzki.formats.fields import VERSION
from nawrotzki.support import usercode
from nawrotzki.support.text import compact, enclosure_text, exact, quoted, suggestion, table


class _Printout(NamedTuple):
    """One result in its two forms: for --json, and for a person."""

    document: Document
    text: str


def run(arguments: Namespace) -> int:
    if arguments.entry and arguments.within is None:
        raise InvalidInput("--entry goes with --within, not with -k.")
    if arguments.engine and arguments.k is None:
        raise InvalidInput("--engine goes with -k, not with --within.")
    pictures.require_drawable(arguments.plot)
    problem = _load_problem(arguments.problem)
    code = YES
    try:
        with redirect_stdout(sys.stderr):  # The user's functions may print.
            printout = (
                _entry(problem, arguments) if arguments.entry else _matrix(problem, arguments)
            )
    except NotDominated as witness:
        code, printout = NO, _refusal(problem, witness)
        if arguments.plot:
            note(f"{arguments.plot} was not drawn, because a refutation has no error to plot.")
    if arguments.json:
        say_json({"version": VERSION, **printout.document})
    else:
        say(printout.text)
    return code


def _load_problem(name: str) -> Countable:
    """Return the built-in problem of this name, or the one that FILE.py:NAME defines."""
    if name in PROBLEMS:
        return PROBLEMS[name]()
    path, colon, variable = name.rpartition(":")
    if not colon:
        raise InvalidInput(
            f"There is no built-in problem {quoted(name)}.{suggestion(name, PROBLEMS)} "
            f"Give FILE.py:NAME, or one of {', '.join(PROBLEMS)}."
        )
    names = usercode.names_in(path)
    problems = {key: value for key, value in names.items() if isinstance(value, Countable)}
    if variable not in problems:
        hint = f" It has {', '.join(problems)}." if problems else ""
        raise InvalidInput(f"{path} defines no nawrotzki.Countable named {quoted(variable)}.{hint}")
    return problems[variable]


def _matrix(problem: Countable, arguments: Namespace) -> _Printout:
    if arguments.k is None:
        result = problem.within(arguments.within, budget=arguments.budget)
    else:
        engine: Literal["flow", "literal"] = arguments.engine or "flow"
        result = problem.approximant(arguments.k, engine=engine, budget=arguments.budget)
    _plot(problem, arguments, result.cut)
    document = {
        "k": result.k,
        "cut": result.cut,
        "matrix": triples(result),
        "bound": exact(result.bound),
        "assumes": result.assumes,
    }
    rows = [(str(n), str(m), compact(mass, 40)) for (n, m), mass in result.items()]
    return _Printout(document, approximation_text(result, table(("from", "to", "mass"), rows)))


def _entry(problem: Countable, arguments: Namespace) -> _Printout:
    n, m = arguments.entry
    interval = problem.entry(n, m, arguments.within, budget=arguments.budget)
    low, high = interval
    _plot(problem, arguments, interval.cut)
    document = {
        "entry": [n, m],
        "cut": interval.cut,
        "low": exact(low),
        "high": exact(high),
        "assumes": interval.assumes,
    }
    text = (
        f"The limit's entry ({n}, {m}) {enclosure_text(low, high)}, from the cut at "
        f"{interval.cut}.\n{interval.assumes}"
    )
    return _Printout(document, text)


def _refusal(problem: Countable, witness: NotDominated) -> _Printout:
    last_point = witness.cut or 0
    document: Document = {
        "dominated": False,
        "cut": witness.cut,
        "upset": [n for n in range(last_point + 1) if n in witness.upset],
        "mu": exact(witness.mu_mass),
        "nu": exact(witness.nu_mass),
        "gap": exact(witness.gap),
    }
    promise = prefix_of(problem).promise
    if promise is not None:
        document["assumes"] = f"This assumes that each value has {promise}."
    return _Printout(document, str(witness))


def _plot(problem: Countable, arguments: Namespace, cut: int) -> None:
    if arguments.plot:
        from nawrotzki.pictures.error_curves import draw

        pictures.save(arguments.plot, lambda: draw(problem, cut, arguments.k, arguments.entry))
