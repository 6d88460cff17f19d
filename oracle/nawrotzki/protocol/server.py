"""The oracle's side of the protocol, which `nawrotzki serve` runs."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import BinaryIO, cast

from nawrotzki.countable.problem import Countable
from nawrotzki.engines import certified, solving
from nawrotzki.engines.checking import scaled_matrix
from nawrotzki.engines.improving import rank
from nawrotzki.errors import InvalidInput, LimitExceeded, NotDominated
from nawrotzki.formats.documents import answer_document, triples
from nawrotzki.formats.fields import require_list, require_pairs, require_version
from nawrotzki.formats.instance import read_instance, read_parts
from nawrotzki.formats.jsontext import parse
from nawrotzki.model.order import core_of, labels_of
from nawrotzki.model.problem import Problem, scaled
from nawrotzki.model.results import Entries, Verdict, numbered
from nawrotzki.protocol.messages import (
    OPS,
    REQUEST_KEYS,
    Op,
    Reply,
    Triples,
    is_unfinished_object,
)
from nawrotzki.reading.keys import require_keys
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.masses import masses_by_point
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.pairs import numbered_pairs
from nawrotzki.reading.rationals import integer_if_whole, read_number
from nawrotzki.support import limits
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, exact, quoted, suggestion
from nawrotzki_contracts import Mass, Pair


def replies(stream: BinaryIO) -> Iterator[Reply]:
    """Give exactly one reply for each line of the stream, whatever the line holds."""
    while line := stream.readline(limits.REPLY_BYTES + 1):
        if len(line) <= limits.REPLY_BYTES:
            yield reply(line)
            continue
        while line and not line.endswith(b"\n"):
            line = stream.readline(2**20)
        yield {"id": None, "error": f"The line is longer than {limits.REPLY_BYTES >> 20} MiB."}


def reply(line: bytes) -> Reply:
    """Return the reply to one line, with its id. A bad line gets a reply with an error."""
    request_id = None
    try:
        request = _parsed(line)
        request_id = _id_of(request)
        return {"id": request_id, **answer(request)}
    except InvalidInput as error:
        return {"id": request_id, "error": str(error)}
    except Exception as error:
        traceback.print_exc()
        return {"id": request_id, "error": f"A fault in nawrotzki: {error!r}", "fault": True}


def answer(request: object) -> Reply:
    """Return the reply to a parsed request, without an id. Raise `InvalidInput` for a bad one."""
    require_version(request, "The request")
    fields = cast("Mapping[str, object]", request)
    op = fields.get("op")
    if op == "hello":
        require_keys(fields, "The request", ["id", "op", "version"], required=[])
        return {"name": "nawrotzki", "ops": list(OPS)}
    if op not in OPS:
        known = ["hello", *OPS]
        hint = suggestion(op, known) if isinstance(op, str) else ""
        raise InvalidInput(f'"op" is {quoted(op)}, not one of {", ".join(known)}.{hint}')
    keys = REQUEST_KEYS[op]
    require_keys(fields, "The request", ["id", "op", "version", *keys], required=keys)
    try:
        return _ANSWERS[op](**{key: fields[key] for key in keys})
    except NotDominated as refusal:  # Only `couple` and `decide` have a reply that says no.
        raise InvalidInput(str(refusal)) from None


def verdict_reply(problem: Problem, verdict: Verdict) -> Reply:
    """Write a verdict with its coupling or its witness."""
    document = answer_document(problem, verdict, solving.caveat(problem))
    del document["version"]
    return cast("Reply", document)


def _parsed(line: bytes) -> object:
    try:
        return parse(line)
    except InvalidInput as error:
        if is_unfinished_object(line):
            raise InvalidInput(f"{error} Write each request on one line.") from None
        raise


def _id_of(request: object) -> int | str | None:
    given = integer_if_whole(request.get("id")) if isinstance(request, dict) else None
    if given is None or given == []:
        return None
    if isinstance(given, bool) or not isinstance(given, int | str):
        raise InvalidInput('"id" must be an integer or a string.')
    return given


# The operations on a finite instance


def _couple(instance: object) -> Reply:
    problem = read_instance(instance)
    verdict = solving.canonical(problem)
    return verdict_reply(problem, verdict) | _rounding_advice(problem, verdict)


def _decide(instance: object) -> Reply:
    problem = read_instance(instance)
    verdict = solving.fastest(problem)
    return {"dominated": bool(verdict), **_rounding_advice(problem, verdict)}


def _rounding_advice(problem: Problem, verdict: Verdict) -> Reply:
    advice = problem.rounding_advice(verdict.witness.gap) if verdict.witness else ""
    return {"description": advice} if advice else {}


def _validate(instance: object) -> Reply:
    read_instance(instance)
    return {"valid": True}


def _step(instance: object, matrix: object, pair: object) -> Reply:
    problem = read_instance(instance)
    n, m = _read_pair(problem.labels, pair)
    given = read_matrix(problem.labels, require_list(matrix, "matrix"), "matrix")
    nu = scaled(problem.nu, given.unit)
    before = scaled_matrix(given.matrix, problem.unit)
    after = certified.phi(problem.core, nu, before, n, m)
    return {"matrix": triples(Entries(problem.labels, after, problem.unit * given.unit))}


def _run(instance: object) -> Reply:
    """Give the steps of the paper's enumeration that move mass. Each entry is one such step."""
    problem = read_instance(instance)
    counts = numbered(solving.coupling_of(solving.canonical(problem)))
    moves = sorted((pair for pair in counts if pair[0] != pair[1]), key=rank)
    steps = _labelled(problem.labels, {pair: problem.value(counts[pair]) for pair in moves})
    caveat = solving.caveat(problem)
    return {"description": caveat, "steps": steps} if caveat else {"steps": steps}


def _read_pair(labels: Labels, pair: object) -> Pair:
    (numbers,) = numbered_pairs(labels, require_pairs([pair], "pair"), "pair")
    return numbers


def _labelled(labels: Labels, masses: Mapping[Pair, Mass]) -> Triples:
    """Write masses by pairs of numbers as [from, to, mass], with the points' own labels."""
    points = labels.points
    return triples({(points[n], points[m]): Fraction(mass) for (n, m), mass in masses.items()})


# The operations on a prefix of a countable problem


class _GivenPrefix:
    """The first points of a countable problem, read from a request."""

    def __init__(self, instance: object) -> None:
        order, mu_given, nu_given, normalize = read_parts(instance)
        if normalize or not len(order):
            raise InvalidInput("A prefix needs at least one point, and cannot be normalised.")
        limits.at_most(len(order), limits.COUNTABLE_POINTS, "The points of a prefix")
        self.labels = labels_of(order)
        mu, nu = self._masses(mu_given, "mu"), self._masses(nu_given, "nu")
        self.tail = 2 - sum(mu) - sum(nu)
        leq = core_of(order).leq
        self.problem = Countable(leq, mu.__getitem__, nu.__getitem__, budget=len(order))

    def too_short(self, purpose: str) -> InvalidInput:
        """Return the error for a request that needs more points than the prefix has."""
        lacking = compact(self.tail)
        return InvalidInput(f"The prefix is too short for {purpose}: it lacks {lacking} of mass.")

    def _masses(self, given: object, name: str) -> list[Mass]:
        """Read one side. All of it is checked, though a request may need only its first points."""
        cells = masses_by_point(self.labels, given, name)
        masses = [read_number(cell, f"{name}[{n}]") for n, cell in enumerate(cells)]
        for n, mass in enumerate(masses):
            if mass < 0:
                raise InvalidInput(f"{name}[{n}] is {compact(mass)}: a mass cannot be negative.")
        if sum(masses) > 1:
            raise InvalidInput(f"{name} sums to {compact(sum(masses))}, which is more than 1.")
        return masses


def _approximant(instance: object, k: object) -> Reply:
    prefix = _GivenPrefix(instance)
    steps = read_integer(integer_if_whole(k), "k", 1)
    limits.at_most(steps, limits.COUNTABLE_K, "k")
    if 2 * prefix.tail * steps * 3**steps > 1:
        raise prefix.too_short(f"k = {steps}")
    matrix = prefix.problem.approximant(steps)
    entries = cast("Mapping[Pair, Mass]", matrix)
    return {"matrix": _labelled(prefix.labels, entries), "bound": exact(matrix.bound)}


def _entry(instance: object, pair: object, within: object) -> Reply:
    prefix = _GivenPrefix(instance)
    n, m = _read_pair(prefix.labels, pair)
    width = read_number(within, "within")
    try:
        low, high = prefix.problem.entry(n, m, width)
    except LimitExceeded:
        if not prefix.tail:
            raise
        raise prefix.too_short(f"an interval of width {compact(width)}") from None
    return {"low": exact(low), "high": exact(high)}


def _within(instance: object, within: object) -> Reply:
    prefix = _GivenPrefix(instance)
    error = read_number(within, "within")
    try:
        matrix = prefix.problem.within(error)
    except LimitExceeded:
        if not prefix.tail:
            raise
        raise prefix.too_short(f"an l1 error of {compact(error)}") from None
    entries = cast("Mapping[Pair, Mass]", matrix)
    return {"matrix": _labelled(prefix.labels, entries), "bound": exact(matrix.bound)}


# Each function takes the keys in `REQUEST_KEYS` as its parameters.
_ANSWERS: dict[Op, Callable[..., Reply]] = {
    "couple": _couple,
    "decide": _decide,
    "step": _step,
    "approximant": _approximant,
    "validate": _validate,
    "run": _run,
    "entry": _entry,
    "within": _within,
}
