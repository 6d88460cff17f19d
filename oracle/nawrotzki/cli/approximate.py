"""`nawrotzki approximate`."""

import sys
from argparse import Namespace
from contextlib import redirect_stdout
from fractions import Fraction
from typing import Any

from nawrotzki import pictures
from nawrotzki.cli.output import NO, YES, say, say_json
from nawrotzki.countable.approximation import ASSUMPTIONS, Approximation, approximation_text
from nawrotzki.countable.builtin import PROBLEMS
from nawrotzki.countable.problem import Countable, entry_with_cut
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.documents import Document, triples
from nawrotzki.formats.fields import VERSION
from nawrotzki.support import usercode
from nawrotzki.support.text import compact, exact, quoted, suggestion, table, upper_bound


def run(arguments: Namespace) -> int:
    if arguments.entry and arguments.within is None:
        raise InvalidInput("--entry goes with --within, not with -k.")
    if arguments.engine and arguments.k is None:
        raise InvalidInput("--engine goes with -k, not with --within.")
    pictures.require_drawable(arguments.plot)
    problem = _problem(arguments.problem)
    try:
        with redirect_stdout(sys.stderr):  # The user's functions may print.
            document, text = (
                _entry(problem, arguments) if arguments.entry else _matrix(problem, arguments)
            )
    except NotDominated as witness:
        document, text = _refusal(witness), str(witness)
    if arguments.json:
        say_json({"version": VERSION} | document)
    else:
        say(text)
    return NO if "upset" in document else YES


def _problem(name: str) -> Countable:
    if name in PROBLEMS:
        return PROBLEMS[name]()
    path, colon, variable = name.rpartition(":")
    if not colon:
        raise InvalidInput(
            f"There is no built-in problem {quoted(name)}.{suggestion(name, PROBLEMS)} "
            f"Give FILE.py:NAME, or one of {', '.join(PROBLEMS)}."
        )
    names = usercode.names_in(path)
    found = {key: value for key, value in names.items() if isinstance(value, Countable)}
    if variable not in found:
        hint = f" It has {', '.join(found)}." if found else ""
        raise InvalidInput(f"{path} defines no nawrotzki.Countable named {quoted(variable)}.{hint}")
    return found[variable]


def _matrix(problem: Countable, arguments: Namespace) -> tuple[Document, str]:
    result: Approximation
    if arguments.k is None:
        result = problem.within(arguments.within, budget=arguments.budget)
    else:
        engine: Any = arguments.engine or "flow"
        result = problem.approximant(arguments.k, engine=engine, budget=arguments.budget)
    _plot(problem, arguments, result.cut)
    document = {
        "k": result.k,
        "cut": result.cut,
        "matrix": triples(result),
        "bound": exact(result.bound),
        "assumes": ASSUMPTIONS,
    }
    rows = [(str(n), str(m), compact(mass, 40)) for (n, m), mass in result.items()]
    return document, approximation_text(result, table(("from", "to", "mass"), rows))


def _entry(problem: Countable, arguments: Namespace) -> tuple[Document, str]:
    n, m = arguments.entry
    low, high, cut = entry_with_cut(problem, n, m, arguments.within, arguments.budget)
    _plot(problem, arguments, cut)
    document = {
        "entry": [n, m],
        "cut": cut,
        "low": exact(low),
        "high": exact(high),
        "assumes": ASSUMPTIONS,
    }
    value = f"lies in [{_below(low)}, {upper_bound(high)}]" if low < high else f"is {exact(low)}"
    return document, f"The limit's entry ({n}, {m}) {value}, from the cut at {cut}.\n{ASSUMPTIONS}"


def _below(value: Fraction) -> str:
    return upper_bound(-value).removeprefix("-")


def _refusal(witness: NotDominated) -> Document:
    return {
        "dominated": False,
        "cut": witness.cut,
        "upset": [n for n in range((witness.cut or 0) + 1) if n in witness.upset],
        "mu": exact(witness.mu_mass),
        "nu": exact(witness.nu_mass),
        "gap": exact(witness.gap),
    }


def _plot(problem: Countable, arguments: Namespace, cut: int) -> None:
    if arguments.plot:
        from nawrotzki.pictures.errors import draw

        pictures.save(arguments.plot, lambda: draw(problem, cut, arguments.k, arguments.entry))
