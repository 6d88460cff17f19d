"""Read a witness: a set of points, a list of them, or a mask."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain, compress
from operator import lt
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import as_labels, truths_in
from nawrotzki.model.answers import GivenRefusal
from nawrotzki.model.listings import titles_of
from nawrotzki.model.masses import by_number
from nawrotzki.model.order import Labels
from nawrotzki.reading.numbers import truth
from nawrotzki.reading.rationals import read_number
from nawrotzki.reading.scalars import are_truths, as_point, is_bit, number_or_none
from nawrotzki.reading.values import Array, Column, Sparse, Table, Value, items_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import quoted


def read_refusal(labels: Labels, upset: Iterable[Any], gap: object) -> GivenRefusal:
    points: set[int] = set()
    for point in as_labels(labels, [as_point(x, "upset") for x in upset], "upset"):
        n = labels.number(point, "upset")
        if n in points:
            raise InvalidInput(f"upset lists the point {quoted(point)} twice.")
        points.add(n)
    return GivenRefusal(frozenset(points), None if gap is None else read_number(gap, "gap"))


def witness_in(labels: Labels, answer: Value) -> list[Any] | None:
    """The points that a set, a list or a mask stands for. None if the answer has another form."""
    if isinstance(answer, Sparse) or (isinstance(answer, Array) and not answer.cells.size):
        return None
    if isinstance(answer, Array):
        if are_truths(answer.cells.flat):
            return _masked(labels, answer)
        if answer.cells.ndim > 2 or answer.cells.shape == (len(labels.points),) * 2:
            return None
    elif isinstance(answer, Table):
        if items_of(answer, "") and are_truths(x for y in answer.columns for x in y.cells):
            return _masked(labels, answer)
        if any(labels.find(labels.meant(x)) is not None for x in answer.titles):
            return None
        if len(answer.columns) == 1:
            answer = Column(answer.columns[0].cells, answer.index)
    keys = answer.axis.labels or [] if isinstance(answer, Column) else []
    if isinstance(answer, Column):
        if answer.kind in ("set", "view", "nodes"):
            return answer.cells
        if answer.cells and are_truths(answer.cells):
            known = any(labels.find(labels.meant(x)) is not None for x in keys)
            file = answer.kind == "mapping" and isinstance(keys[0], str)
            return None if "dominated" in keys or (file and not known) else _masked(labels, answer)
        if answer.kind == "mapping" or any(isinstance(x, tuple) for x in keys):
            return None  # masses by (from, to)
    if not (items := items_of(answer, "")) or isinstance(items[0], Mapping | Column):
        return None
    if isinstance(items[0], list | tuple):
        return _rows(labels, answer, items)
    if isinstance(items[0], Set) and labels.find(items[0]) is None:
        return None
    return _flat(labels, answer, items, bool(keys) and None not in map(labels.find, keys))


def _masked(labels: Labels, mask: Value) -> list[Any]:
    if not (isinstance(mask, Column) and mask.axis.labels) and any(
        are_truths([x]) for x in labels.points
    ):
        raise _two_readings()
    cells = by_number(labels, mask, "The mask")
    return list(compress(labels.points, (truth(x) or number_or_none(x) for x in cells)))


def _flat(labels: Labels, answer: Value, items: list[Any], by_point: bool) -> list[Any]:
    found, size = set(map(labels.find, items)), len(labels.points)
    if (len(items) == size or by_point) and all(map(is_bit, items)):
        if None not in found and len(found) == len(items):
            raise _two_readings()
        return _masked(labels, answer)
    if len(items) > size:
        raise InvalidInput(
            f"The answer is a flat list of {len(items):,} values, too many for a witness. "
            f"Give a coupling as triples, or in the shape ({size}, {size})."
        )
    return items


def _rows(labels: Labels, answer: Value, rows: list[Any]) -> list[Any] | None:
    """Rows are points only if they can be neither triples nor a square matrix."""
    width, heads = len(rows[0]), tuple(titles_of(answer))
    triples = width == 3 and labels.find(rows[0][0]) is not None
    if len(rows) == width == len(labels.points) or (triples and len(rows) > 1):
        return None
    if not all(isinstance(row, list | tuple) for row in rows):
        return None
    if width and are_truths(chain(*rows)) and not truths_in(labels.points):
        return _masked(labels, answer)
    if heads and set(heads) == set(labels.names):
        rows = [[row[heads.index(x)] for x in labels.names] for row in rows]
    grid, points = labels.grid, list(map(tuple, rows))
    known = [labels.find(point) is not None for point in points]
    if isinstance(answer, Column) and answer.kind == "arrays" and len(rows) == (len(grid) or 1):
        places = list(zip(*rows, strict=False))
        whole = all(type(x) is int and x >= 0 for x in chain(*rows))
        if whole and places != points and all(map(lt, places, places[1:])):
            fault = "The answer looks like what nonzero gives. Give the witness as a mask or a set."
            if not all(known):
                raise InvalidInput(fault)
            ambiguity.warn(f"{fault} Each of its arrays is read as one point.")
    if triples or not (all(known) or (width == len(grid) and (width != 3 or any(known)))):
        return None
    if (len(rows), width) == tuple(map(len, grid)) and all(map(is_bit, chain(*rows))):
        raise _two_readings()
    return points


def _two_readings() -> InvalidInput:
    return InvalidInput(
        "The answer could be a list of points or a mask. Give the witness as a set of points."
    )
