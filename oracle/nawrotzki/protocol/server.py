"""The oracle's side of the protocol."""

import traceback
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from nawrotzki.countable.problem import Countable, prefix_of
from nawrotzki.engines import certified, solving
from nawrotzki.engines.checking import scaled, scaled_matrix
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.answers import read_matrix
from nawrotzki.formats.documents import Document, answer_document, triples
from nawrotzki.formats.fields import require_keys, require_list, require_pairs, require_version
from nawrotzki.formats.instance import read_instance, read_parts
from nawrotzki.formats.jsontext import parse
from nawrotzki.model.masses import by_number
from nawrotzki.model.order import core_of, labels_of
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Entries, Verdict
from nawrotzki.reading.rationals import read_number, whole
from nawrotzki.support import limits
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, quoted, suggestion


def replies(stream: BinaryIO) -> Iterator[Document]:
    """Exactly one reply for each line, whatever the line holds."""
    while line := stream.readline(limits.REPLY_BYTES + 1):
        if len(line) <= limits.REPLY_BYTES:
            yield reply(line)
            continue
        while line and not line.endswith(b"\n"):
            line = stream.readline(2**20)
        yield {"id": None, "error": f"The line is longer than {limits.REPLY_BYTES >> 20} MiB."}


def reply(line: bytes) -> Document:
    id = None
    try:
        request = parse(line)
        if isinstance(request, dict) and "id" in request:
            given = None if request["id"] == [] else whole(request["id"])
            if type(given) not in (int, str, type(None)):
                raise InvalidInput('"id" must be an integer or a string.')
            id = given
        return {"id": id} | answer(request)
    except InvalidInput as error:
        return {"id": id, "error": str(error)}
    except Exception as error:
        traceback.print_exc()
        return {"id": id, "error": f"A fault in nawrotzki: {error!r}", "fault": True}


def answer(request: Any) -> Document:
    require_version(request, "The request")
    op = request.get("op")
    if not isinstance(op, str) or op not in _OPS:
        hint = suggestion(op, _OPS) if isinstance(op, str) else ""
        raise InvalidInput(f'"op" is {quoted(op)}, not one of {", ".join(_OPS)}.{hint}')
    respond, keys = _OPS[op]
    require_keys(request, "The request", ["id", "op", "version", *keys], keys)
    return respond(*(request[key] for key in keys))


def _hello() -> Document:
    return {"name": "nawrotzki", "ops": [op for op in _OPS if op != "hello"]}


def _couple(instance: Any) -> Document:
    problem = read_instance(instance)
    verdict = solving.canonical(problem)
    document = answer_document(problem, verdict, solving.caveat(problem)) | _advice(
        problem, verdict
    )
    return {key: value for key, value in document.items() if key != "version"}


def _decide(instance: Any) -> Document:
    problem = read_instance(instance)
    verdict = solving.fastest(problem)
    return {"dominated": bool(verdict)} | _advice(problem, verdict)


def _advice(problem: Problem, verdict: Verdict) -> Document:
    advice = verdict.witness and problem.rounding_advice(verdict.witness.gap)
    return {"description": advice} if advice else {}


def _validate(instance: Any) -> Document:
    read_instance(instance)
    return {"valid": True}


def _step(instance: Any, matrix: Any, pair: Any) -> Document:
    problem = read_instance(instance)
    ((n, m),) = problem.labels.pairs(require_pairs([pair], "pair"), "pair")
    given = read_matrix(problem.labels, require_list(matrix, "matrix"), "matrix")
    nu, before = scaled(problem.nu, given.unit), scaled_matrix(given.matrix, problem.unit)
    after = certified.phi(problem.core, nu, before, n, m)
    return {"matrix": triples(Entries(problem.labels, after, problem.unit * given.unit))}


def _approximant(instance: Any, k: Any) -> Document:
    order, *sides, counts = read_parts(instance)
    if counts or not len(order):
        raise InvalidInput("A prefix needs at least one point, and cannot be normalised.")
    limits.at_most(len(order), limits.COUNTABLE_POINTS, "The points of a prefix")
    k = read_integer(whole(k), "k", 1)
    limits.at_most(k, limits.COUNTABLE_K, "k")
    labels = labels_of(order)
    mu, nu = (
        [read_number(x, f"{name}[{n}]") for n, x in enumerate(by_number(labels, side, name))]
        for name, side in zip(("mu", "nu"), sides, strict=True)
    )
    problem = Countable(core_of(order).leq, mu.__getitem__, nu.__getitem__, budget=len(order))
    if 2 * (rest := prefix_of(problem).tau(len(order) - 1)) * k * 3**k > 1:
        raise InvalidInput(
            f"The prefix is too short for k = {k}: it lacks {compact(rest)} of mass."
        )
    try:
        matrix = problem.approximant(k)
    except NotDominated as error:
        raise InvalidInput(str(error)) from None
    return {"matrix": [[order.points[n], order.points[m], x] for n, m, x in triples(matrix)]}


_OPS: dict[str, tuple[Callable[..., Document], list[str]]] = {
    "hello": (_hello, []),
    "couple": (_couple, ["instance"]),
    "decide": (_decide, ["instance"]),
    "step": (_step, ["instance", "matrix", "pair"]),
    "approximant": (_approximant, ["instance", "k"]),
    "validate": (_validate, ["instance"]),
}
