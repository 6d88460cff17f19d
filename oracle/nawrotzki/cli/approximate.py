"""`nawrotzki approximate`."""

import sys
from argparse import Namespace
from contextlib import redirect_stdout
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import Any

from nawrotzki import pictures
from nawrotzki.cli.output import NO, YES, say, say_json
from nawrotzki.countable.approximation import Approximation, approximation_text
from nawrotzki.countable.builtin import PROBLEMS
from nawrotzki.countable.problem import Countable, prefix_of
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.documents import Document, triples
from nawrotzki.formats.fields import VERSION
from nawrotzki.support import usercode
from nawrotzki.support.text import compact, exact, quoted, rounded, suggestion, table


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
        document, text = _refusal(problem, witness), str(witness)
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
        "assumes": result.assumes,
    }
    rows = [(str(n), str(m), compact(mass, 40)) for (n, m), mass in result.items()]
    return document, approximation_text(result, table(("from", "to", "mass"), rows))


def _entry(problem: Countable, arguments: Namespace) -> tuple[Document, str]:
    n, m = arguments.entry
    low, high = result = problem.entry(n, m, arguments.within, budget=arguments.budget)
    _plot(problem, arguments, result.cut)
    document = {
        "entry": [n, m],
        "cut": result.cut,
        "low": exact(low),
        "high": exact(high),
        "assumes": result.assumes,
    }
    value = f"lies in {_outwards(low, high)}" if low < high else f"is {exact(low)}"
    found = f"The limit's entry ({n}, {m}) {value}, from the cut at {result.cut}."
    return document, f"{found}\n{result.assumes}"


def _outwards(low: Fraction, high: Fraction) -> str:
    """Long ends are rounded outwards, to enough digits to tell them apart."""
    digits = max(6, len(exact(high // (high - low))) + 2)
    ends = (
        exact(x) if len(exact(x)) <= 12 else rounded(x, digits, way)
        for x, way in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return f"[{', '.join(ends)}]"


def _refusal(problem: Countable, witness: NotDominated) -> Document:
    promise = prefix_of(problem).promise
    return {
        "dominated": False,
        "cut": witness.cut,
        "upset": [n for n in range((witness.cut or 0) + 1) if n in witness.upset],
        "mu": exact(witness.mu_mass),
        "nu": exact(witness.nu_mass),
        "gap": exact(witness.gap),
        **({"assumes": f"This assumes that each value has {promise}."} if promise else {}),
    }


def _plot(problem: Countable, arguments: Namespace, cut: int) -> None:
    if arguments.plot:
        from nawrotzki.pictures.errors import draw

        pictures.save(arguments.plot, lambda: draw(problem, cut, arguments.k, arguments.entry))
