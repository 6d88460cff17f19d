"""Read an answer, in any of the forms that people give one, without judging it."""

from collections.abc import Mapping, Set
from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.fields import require_keys, require_labels, require_list, require_version
from nawrotzki.model.answers import Answer, GivenMatrix, GivenRefusal
from nawrotzki.model.containers import as_list
from nawrotzki.model.order import Labels, as_pair
from nawrotzki.model.rationals import read_number, read_numbers
from nawrotzki.model.results import Verdict
from nawrotzki.support import limits
from nawrotzki.support.text import counted, quoted
from nawrotzki_contracts import Matrix, Pair

_KEYS = ("version", "description", "id", "dominated", "coupling", "upset", "gap", "steps")


def read_answer(labels: Labels, answer: Any) -> Answer:
    if isinstance(answer, Verdict):
        answer = answer.coupling if answer else answer.witness
    if isinstance(answer, NotDominated):
        return _refusal(labels, answer.upset, answer.gap)
    if isinstance(answer, Set):
        return _refusal(labels, answer, None)
    if isinstance(answer, Mapping) and isinstance(next(iter(answer), None), str):
        return read_answer_document(labels, answer)
    return read_matrix(labels, answer)


def read_answer_document(labels: Labels, document: Any) -> Answer:
    """An answer in the format of schemas/answer.schema.json."""
    require_version(document, "The answer")
    require_keys(document, "The answer", _KEYS, required=["dominated"])
    dominated = document["dominated"]
    if not isinstance(dominated, bool):
        raise InvalidInput(f'"dominated" must be true or false, not {quoted(dominated)}.')
    needed, excluded = ("coupling", ("upset", "gap")) if dominated else ("upset", ("coupling",))
    says = f'The answer says "dominated": {str(dominated).lower()}'
    if document.get(needed) is None:
        raise InvalidInput(f'{says}, so it needs its evidence under "{needed}".')
    for key in excluded:
        if document.get(key) is not None:
            raise InvalidInput(f'{says}, so it cannot have "{key}".')
    if dominated:
        return read_matrix(labels, document["coupling"])
    upset = document["upset"]
    if not isinstance(upset, Set | tuple):
        require_list(upset, "upset")
    return _refusal(labels, upset, document.get("gap"))


def read_matrix(labels: Labels, given: Any, name: str = "coupling") -> GivenMatrix:
    """A mapping by pair, a list of triples, a dense matrix or a pandas DataFrame."""
    if hasattr(given, "columns"):
        cells = zip(given.index, given.to_numpy(), strict=True)
        rows = [(a, b, x) for a, row in cells for b, x in zip(given.columns, row, strict=True)]
    elif hasattr(given, "items"):
        rows = [(*as_pair(pair, f"Each key of {name}"), mass) for pair, mass in given.items()]
    elif hasattr(given, "ndim") or hasattr(given, "toarray"):
        # `A` makes a plain array of a `numpy.matrix`, whose rows would be matrices again.
        array = given.toarray() if hasattr(given, "toarray") else getattr(given, "A", given)
        listing = _rows(array, name)
        if array.dtype.kind in "OU" and not _is_dense(labels, listing):
            return _sparse(labels, listing, name)
        return _dense(labels, listing, name)
    else:
        listing = _rows(given, name)
        return (_dense if _is_dense(labels, listing) else _sparse)(labels, listing, name)
    return _sparse(labels, rows, name)


def _rows(given: Any, name: str) -> list[Any]:
    rows = as_list(given, name)
    if set(map(type, rows)) <= {list, tuple}:
        return rows
    for i, row in enumerate(rows):
        if isinstance(row, Mapping | Set):
            raise InvalidInput(f"{name}[{i}] must be a list, [from, to, mass].")
    return [as_list(row, f"{name}[{i}]") for i, row in enumerate(rows)]


def _is_dense(labels: Labels, rows: list[Any]) -> bool:
    size = len(labels.points)
    if len(rows) != size or any(len(row) != 3 for row in rows):
        return (bool(rows) and len(rows[0]) == size != 3) or (len(rows) == size == 3)
    if size != 3:
        return False
    # Three rows of three could be either. A dense coupling whose first two columns hold only
    # integers repeats the row start (0, 0), which a list of triples cannot do.
    starts = [x for row in rows for x in row[:2]]
    if any(isinstance(x, str) and x[:1].isalpha() for x in starts):
        return False
    if set(map(type, starts)) == {int} and max(starts) > 1 and type(rows[0][2]) is not int:
        return False  # Triples, perhaps with a wrong point: no mass of a coupling is above 1.
    pairs = {tuple(labels.find(x) if type(x) is not float else None for x in r[:2]) for r in rows}
    return len(pairs) < 3 or any(None in pair for pair in pairs)


def _dense(labels: Labels, rows: list[Any], name: str) -> GivenMatrix:
    size = len(labels.points)
    if len(rows) != size or any(len(row) != size for row in rows):
        raise InvalidInput(
            f"As a dense matrix, {name} needs {counted(size, 'row')} of that length. "
            "Otherwise list [from, to, mass] for each nonzero entry."
        )
    pairs = [
        (n, m)
        for n, row in enumerate(rows)
        for m, x in enumerate(row)
        if not (isinstance(x, int | float) and not isinstance(x, bool) and x == 0)
    ]
    return _matrix(labels, pairs, [rows[n][m] for n, m in pairs], name)


def _sparse(labels: Labels, rows: list[Any], name: str) -> GivenMatrix:
    for i, row in enumerate(rows):
        if len(row) != 3:
            raise InvalidInput(f"{name}[{i}] must be a list of three, [from, to, mass].")
    ends = [(row[0], row[1]) for row in rows]
    _refuse_booleans(labels, [point for pair in ends for point in pair], name)
    return _matrix(labels, labels.pairs(ends, name), [row[2] for row in rows], name)


def _matrix(labels: Labels, pairs: list[Pair], masses: list[object], name: str) -> GivenMatrix:
    def place(i: int) -> str:
        n, m = pairs[i]
        return f"The entry of {name} from {quoted(labels.points[n])} to {quoted(labels.points[m])}"

    # A coupling has a few entries for each point, so it gets a few times an instance's room.
    parts, unit = read_numbers(masses, place, 4 * limits.TOTAL_DIGITS)
    entries = dict(zip(pairs, parts, strict=True))
    if len(entries) < len(pairs):
        first: dict[Pair, int] = {}
        again = next(i for i, pair in enumerate(pairs) if first.setdefault(pair, i) != i)
        raise InvalidInput(f"{place(again)} is given twice. Add the masses up.")
    return GivenMatrix(Matrix(len(labels.points), entries), unit)


def _refusal(labels: Labels, upset: Any, gap: object) -> GivenRefusal:
    _refuse_booleans(labels, list(upset), "upset")
    points: set[int] = set()
    for point in upset:
        n = labels.number(point, "upset")
        if n in points:
            raise InvalidInput(f"upset lists the point {quoted(point)} twice.")
        points.add(n)
    return GivenRefusal(frozenset(points), None if gap is None else read_number(gap, "gap"))


def _refuse_booleans(labels: Labels, points: list[object], name: str) -> None:
    """Python takes true for the point 1, which would silently misread a mask as a list."""
    if bool in set(map(type, points)) and bool not in set(map(type, labels.points)):
        require_labels([point for point in points if isinstance(point, bool)], name)
