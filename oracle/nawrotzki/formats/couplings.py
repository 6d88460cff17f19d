"""Read a coupling from a plain value. docs/inputs.md has the rules."""

import re
from collections.abc import Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import entries
from nawrotzki.formats.fields import as_labels
from nawrotzki.model import titles
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.listings import as_pair, row_of
from nawrotzki.model.masses import by_number, labelling
from nawrotzki.model.order import Labels
from nawrotzki.reading.containers import container
from nawrotzki.reading.numbers import is_float
from nawrotzki.reading.scalars import spelt_by
from nawrotzki.reading.values import Array, Axis, Column, Names, Sparse, Table, cells_of, items_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import listed, quoted


def read_matrix(labels: Labels, given: Any, name: str = "coupling") -> GivenMatrix:
    value = container(given, name)
    if isinstance(value, Table):
        return _from_table(labels, value, name)
    if isinstance(value, Sparse):
        return _from_sparse(labels, value, name)
    if isinstance(value, Array):
        return _from_array(labels, value, name)
    if value.axis.labels is not None:
        return _from_mapping(labels, value, name)
    if _are_columns(value):
        return entries.from_columns(labels, *value.cells, name=name)
    if value.titles:
        return _from_table(labels, value.table(), name)
    rows = value.cells
    if not set(map(type, rows)) <= {list, tuple}:
        rows = [
            row_of(row, f"{name}[{i}]", "a list, [from, to, mass]") for i, row in enumerate(rows)
        ]
    return entries.from_rows(labels, rows, name)


def _are_columns(value: Column) -> bool:
    """Whether these are three arrays: of rows, of columns and of values."""
    if value.kind != "arrays" or len(value.cells) != 3 or set(map(type, value.cells)) != {list}:
        return False
    lower, upper, masses = value.cells
    alike = len(lower) == len(upper) == len(masses) and set(map(type, lower + upper)) <= {int}
    return alike and (len(masses) != 3 or all(map(is_float, masses)))


def is_nested(mapping: Column) -> bool:
    """Whether a mapping has a mapping for each row."""
    return bool(mapping.cells) and isinstance(mapping.cells[0], Column)


def _from_mapping(labels: Labels, given: Column, name: str) -> GivenMatrix:
    keys = given.axis.labels or []
    if is_nested(given):
        cells = [
            (labels.meant(a), labels.meant(b), mass)
            for a, row in zip(keys, given.cells, strict=True)
            for b, mass in zip(row.axis.labels, row.cells, strict=True)
        ]
        return entries.from_triples(labels, cells, name)
    _warn_of_ends(given.axis.names, name)
    if set(map(type, keys)) != {tuple} or set(map(len, keys)) != {2}:
        keys = [
            as_pair(spelt_by(x) if isinstance(x, str) else x, f"Each key of {name}") for x in keys
        ]
    return entries.from_columns(
        labels, [a for a, _ in keys], [b for _, b in keys], given.cells, name=name
    )


def _warn_of_ends(names: Names, name: str) -> None:
    if titles.reversed_ends(names):
        ambiguity.warn(
            f"The axes of {name} are named {titles.spelt(names)}, but mass is read as moving from "
            "the first to the second. Swap them, or rename them."
        )


def _from_array(labels: Labels, given: Array, name: str) -> GivenMatrix:
    array, size = given.cells, len(labels.points)
    if axes := [labelling(labels, axis, name) for axis in given.axes]:
        if len(axes) != 2:
            raise InvalidInput(f"{name} must have two axes, from and to, but has {len(axes)}.")
        if titles.reversed_ends([axis.names[0] for axis in given.axes]):
            axes, array = axes[::-1], array.T
        if any(axis.labels is not None for axis in axes):
            return _from_labelled(labels, axes, array, name)
    shape = tuple(map(len, labels.grid)) if array.ndim > 2 else ()
    if array.shape == 2 * shape and array.size == size * size:  # the grid's axes, and then again
        cells: Any = by_number(
            labels, Array(Array.of([*range(size)], name).cells.reshape(shape)), name
        )
        numbers = sorted(range(size), key=cells.__getitem__)
        return entries.from_array(labels, array.reshape(size, size), numbers, numbers, name)
    if array.ndim < 2 and not array.size:
        return entries.from_triples(labels, [], name)
    if array.shape[1:] == (3,):
        return entries.from_rows(labels, cells_of(array), name, listed=array.dtype.kind in "OU")
    return entries.from_dense(labels, array, name)


def _from_labelled(labels: Labels, axes: Sequence[Axis], array: Any, name: str) -> GivenMatrix:
    titles.warn_of_levels(f"the rows of {name}", axes[0].names, "the order", labels.names)
    other = ("the order", labels.names) if labels.names else ("its rows", axes[0].names)
    titles.warn_of_levels(f"the columns of {name}", axes[1].names, *other)
    sides = []
    for axis, length in zip(axes, array.shape, strict=True):
        if axis.labels is None:
            if length != len(labels.points):
                raise entries.not_square(labels, name)
            labels.warn_of_positions(name)
        points = labels.points if axis.labels is None else as_labels(labels, axis.labels, name)
        sides.append([labels.number(labels.meant(x), f"A label of {name}") for x in points])
        if len(set(sides[-1])) < length:
            raise InvalidInput(f"An axis of {name} has some point twice. Add the masses up.")
    return entries.from_array(labels, array, sides[0], sides[1], name)


def _from_table(labels: Labels, table: Table, name: str) -> GivenMatrix:
    heads, index, size = table.titles, table.index.labels, len(labels.points)
    numbers = [labels.find(labels.meant(title)) for title in heads]
    by_point, rows = index is not None and None not in numbers, items_of(table, name)
    counts = index is None or index == list(range(len(index)))  # as a frame's rows do by default
    if len(heads) == 1 and index is not None and not by_point:
        return _from_mapping(labels, Column(table.columns[0].cells, table.index), name)
    if by_point and counts and heads in ([0, 1, 2], ["0", "1", "2"]) and rows:
        if entries.are_triples(labels, rows, name, listed=False):
            return entries.from_triples(labels, rows, name)
    elif not by_point and (roles := titles.roles(heads)):
        return entries.from_columns(labels, *(table.columns[i].cells for i in roles), name=name)
    if not by_point and (index is None or len(heads) == 3):
        if not entries.are_dense(labels, rows, name):
            return entries.from_triples(labels, rows, name)
        if counts and None not in numbers and numbers != list(range(size)):
            raise InvalidInput(
                f"The columns of {name} name the points in another order, and its rows have no "
                "labels. Put rows and columns in the order of the points."
            )
        if counts:
            _warn_of_titles(labels, table, numbers, name)
            return entries.from_dense(labels, table.array().cells, name)
    _warn_of_ends(table.index.names + table.names, name)
    return _from_labelled(labels, (array := table.array()).axes, array.cells, name)


def _warn_of_titles(labels: Labels, table: Table, numbers: list[int | None], name: str) -> None:
    """A frame must have titles. With no index, words beside numbers are as mute as column_0."""
    heads = table.titles
    words = all(isinstance(x, str) and spelt_by(x) is x for x in heads)
    stems = {re.sub(f"(?<=.){n}$", "", str(x)) for n, x in enumerate(heads)}
    mute = words and (
        len(stems) == 1 or not (table.index.labels or str in map(type, labels.points))
    )
    if None in numbers and not mute:
        ambiguity.warn(
            f"{name} is read by position, since its titles {listed(heads)} are not the points. "
            "Label its rows and columns by the points, or give a bare array."
        )


def _from_sparse(labels: Labels, given: Sparse, name: str) -> GivenMatrix:
    square = given.shape == (len(labels.points),) * 2
    pairs: list[Any] = list(given.cells)
    masses = list(given.cells.values())
    # A sparse dictionary of keys is also a mapping by (from, to), and the two may differ.
    ends = {x: labels.find(x) for pair in pairs for x in pair} if given.keyed else {0: None}
    if None not in ends.values() and not (square and list(ends) == list(ends.values())):
        ambiguity.warn(
            f"The keys of {name} are read as points, not as positions among the points. "
            "Convert it with tocsr() for positions, or with dict() for points."
        )
        return _from_mapping(labels, Column(masses, Axis(labels=pairs)), name)
    if not square:
        raise InvalidInput(
            f"{name} has the shape {given.shape}, but needs a row and a column for each point: "
            f"{(len(labels.points),) * 2}."
        )
    if given.fill != 0:
        raise InvalidInput(f"{name} must be 0 where it lists nothing, not {quoted(given.fill)}.")
    labels.warn_of_positions(name)
    return entries.from_entries(labels, pairs, masses, name)
