"""The operations that Primitives.v models: their types, their Gallina, and where Python raises."""

from collections.abc import Mapping
from itertools import accumulate, islice, product
from math import ceil
from typing import NamedTuple

from nawrotzki_contracts.kinds import magnitude
from nawrotzki_contracts.masses import Matrix, Measure, distance, stored
from nawrotzki_contracts.order import FiniteOrder


class Overload(NamedTuple):
    """One use of a primitive, on arguments of certain types.

    `value` and `condition` are templates. In them, `{0}` is the first argument, with parentheses if
    a function needs them, and `{0:op}` is the same beside an infix operator. A condition may also
    use `{value}`, and `{lambda_ok}` for the function that gives the conditions of a lambda.
    """

    parameters: str  # the types, written like the arguments of a call
    result: str
    value: str
    condition: str = ""  # Where this is true, Python returns the value.


def _arithmetic(operator: str, condition_on_ints: str = "") -> list[Overload]:
    template = "{0:op} " + operator + " {1:op}"
    return [
        Overload("int, int", "int", f"({template})%nat", condition_on_ints),
        Overload("Mass, Mass", "Mass", template),
    ]


def _comparison(template: str) -> list[Overload]:
    return [
        Overload("int, int", "bool", f"({template})%nat"),
        Overload("Mass, Mass", "bool", template),
    ]


_INDEX_IN_RANGE = "({1:op} <? length {0})%nat"
_POINT_IN_ORDER = "({1:op} <? FiniteOrder.size {0})%nat"
_NOT_EMPTY = "Py.nonempty {0}"

# Each primitive goes by the way in which it is written. The first overload that fits is taken.
# For an attribute or a method, the first argument is the object.
PRIMITIVES: Mapping[str, list[Overload]] = {
    # Operators
    "+": [
        Overload("Mass, Fraction", "Fraction", "{0:op} + {1:op}"),
        *_arithmetic("+"),
        Overload("list[T], list[T]", "list[T]", "{0:op} ++ {1:op}"),
    ],
    "-": _arithmetic("-", "({1:op} <=? {0:op})%nat"),  # A negative int is outside the model.
    "*": _arithmetic("*"),
    # A mass may be an int, and the quotient of two ints is a float.
    "/": [Overload("Mass, Fraction", "Fraction", "{0:op} / {1:op}", "negb ({1:op} =? 0)")],
    "**": [Overload("int, int", "int", "({0:op} ^ {1:op})%nat")],
    "%": [Overload("int, int", "int", "({0:op} mod {1:op})%nat")],  # only by a positive literal
    "<<": [Overload("int, int", "int", "Nat.shiftl {0} {1}")],
    ">>": [Overload("int, int", "int", "Nat.shiftr {0} {1}")],
    "|": [
        Overload("int, int", "int", "Nat.lor {0} {1}"),
        Overload("frozenset[E], set[E]", "frozenset[E]", "Py.union {0} {1}"),
    ],
    "&": [
        Overload("int, int", "int", "Nat.land {0} {1}"),
        Overload("frozenset[E], set[E]", "frozenset[E]", "Py.intersection {0} {1}"),
    ],
    "==": [
        *_comparison("{0:op} =? {1:op}"),
        Overload("bool, bool", "bool", "Bool.eqb {0} {1}"),
        Overload("E, E", "bool", "Py.equal {0} {1}"),
        Overload("Measure, Measure", "bool", "Measure.equal {0} {1}"),
    ],
    "<=": [
        *_comparison("{0:op} <=? {1:op}"),
        Overload("set[E], set[E]", "bool", "Py.subset {0} {1}"),
    ],
    "<": _comparison("{0:op} <? {1:op}"),
    ">=": _comparison("{1:op} <=? {0:op}"),
    ">": _comparison("{1:op} <? {0:op}"),
    "in": [Overload("E, Collection[E]", "bool", "Py.mem {0} {1}")],
    # Indices and slices
    "[]": [
        Overload("Matrix, Pair", "Mass", "Matrix.get {0} {1}"),
        Overload("Sequence[T], int", "T", "Py.item {0} {1}", _INDEX_IN_RANGE),
    ],
    "[-1]": [Overload("Sequence[T]", "T", "Py.last {0}", _NOT_EMPTY)],
    "[] =": [Overload("list[T], int, T", "list[T]", "Py.put {0} {1} {2}", _INDEX_IN_RANGE)],
    "[:]": [
        Overload("Sequence[T], int", "Sequence[T]", "firstn {1} {0}"),
        Overload("Sequence[T], int, int", "Sequence[T]", "Py.slice {0} {1} {2}"),
    ],
    # Functions of Python's own
    "bool()": [
        Overload("bool", "bool", "{0:op}"),
        Overload("int", "bool", "(0 <? {0:op})%nat"),
        Overload("Collection[T]", "bool", "Py.nonempty {0}"),
    ],
    "all()": [Overload("Iterable[bool]", "bool", "Py.all {0}")],
    "any()": [Overload("Iterable[bool]", "bool", "Py.any {0}")],
    "sum()": [Overload("Iterable[Mass]", "Mass", "Py.sum {0}")],
    "min()": [
        Overload("int, int", "int", "Nat.min {0} {1}"),
        Overload("Mass, Mass", "Mass", "Qmin {0} {1}"),
        Overload("Iterable[int]", "int", "Py.lowest {0}", _NOT_EMPTY),
        Overload("Iterable[Mass]", "Mass", "Py.min {0}", _NOT_EMPTY),
        Overload(
            "Iterable[E], key=Callable[[E], Sequence[Mass]]",
            "E",
            "Py.min_by {1} {0}",
            "forallb {lambda_ok} {0} && Py.one_least {1} {0}",
        ),
    ],
    "max()": [
        Overload("int, int", "int", "Nat.max {0} {1}"),
        Overload("Mass, Mass", "Mass", "Qmax {0} {1}"),
        Overload("Iterable[int]", "int", "List.list_max {0}", _NOT_EMPTY),
    ],
    "len()": [Overload("Collection[T]", "int", "length {0}")],
    "range()": [
        Overload("int", "Sequence[int]", "Py.range {0}"),
        Overload("int, int", "Sequence[int]", "Py.between {0} {1}"),
        Overload("int, int, int", "Sequence[int]", "Py.every {0} {1} {2}", "(0 <? {2:op})%nat"),
    ],
    "list()": [Overload("Iterator[T]", "list[T]", "{0:op}")],
    "set()": [Overload("Iterable[E]", "set[E]", "Py.set {0}")],
    "frozenset()": [Overload("Iterable[E]", "frozenset[E]", "Py.set {0}")],
    "sorted()": [
        Overload("set[int]", "list[int]", "Py.sorted {0}"),
        Overload("set[Pair]", "list[Pair]", "Py.sorted_pairs {0}"),
    ],
    "reversed()": [Overload("Sequence[T]", "Iterator[T]", "rev {0}")],
    "enumerate()": [Overload("Iterator[T]", "Iterator[tuple[int, T]]", "Py.enumerate {0}")],
    "zip()": [
        Overload(
            "Iterator[T], Iterator[U], strict=bool",
            "Iterator[tuple[T, U]]",
            "combine {0} {1}",
            "(length {0} =? length {1})%nat",
        )
    ],
    "product()": [
        Overload("Iterator[T], Iterator[U]", "Iterator[tuple[T, U]]", "list_prod {0} {1}")
    ],
    "islice()": [
        Overload(
            "Endless[T], int", "Iterator[T]", "Py.islice {0} {1}", "(length {value} =? {1:op})%nat"
        ),
        Overload("Iterator[T], int", "Iterator[T]", "firstn {1} {0}"),
    ],
    "accumulate()": [
        Overload("Iterator[Mass]", "Iterator[Mass]", "Py.running_sums {0}"),
        Overload(
            "Iterator[U], Callable[[T, U], T], initial=T",
            "Iterator[T]",
            "Py.accumulate {1} {0} {2}",
            "Py.accumulate_ok {lambda_ok} {1} {0} {2}",
        ),
    ],
    "ceil()": [Overload("Mass", "int", "Py.ceil {0}", "0 <=? {0:op}")],
    # Methods of Python's containers
    ".index()": [Overload("Sequence[int], int", "int", "Py.index {0} {1}", "Py.mem {1} {0}")],
    ".issuperset()": [Overload("set[E], Iterable[E]", "bool", "Py.subset {1} {0}")],
    ".difference()": [Overload("set[E], Iterable[E]", "set[E]", "Py.difference {0} {1}")],
    ".get()": [
        Overload("Places, Pair, int", "int", "Py.lookup {0} {1} {2}"),
        Overload("dict, Pair, Mass", "Mass", "Py.lookup {0} {1} {2}"),
    ],
    ".items()": [Overload("dict", "Iterable[tuple[Pair, Mass]]", "Py.items {0}")],
    # Orders
    "FiniteOrder()": [
        Overload(
            "int, Iterable[Pair]",
            "FiniteOrder",
            "FiniteOrder.make {0} {1}",
            "FiniteOrder.valid {value}",
        )
    ],
    ".size": [
        Overload("FiniteOrder", "int", "FiniteOrder.size {0}"),
        Overload("Matrix", "int", "Matrix.size {0}"),
    ],
    ".points": [Overload("FiniteOrder", "Sequence[int]", "FiniteOrder.points {0}")],
    ".generators": [Overload("FiniteOrder", "Collection[Pair]", "FiniteOrder.generators {0}")],
    ".successors": [
        Overload("FiniteOrder", "Sequence[Collection[int]]", "FiniteOrder.successors {0}")
    ],
    ".above": [Overload("FiniteOrder", "Sequence[Points]", "FiniteOrder.above {0}")],
    ".upsets": [Overload("FiniteOrder", "Collection[Points]", "FiniteOrder.upsets {0}")],
    ".leq()": [
        Overload("FiniteOrder, int, int", "bool", "FiniteOrder.leq {0} {1} {2}", _POINT_IN_ORDER)
    ],
    ".less()": [
        Overload("FiniteOrder, int, int", "bool", "FiniteOrder.less {0} {1} {2}", _POINT_IN_ORDER)
    ],
    ".unrelated()": [
        Overload(
            "FiniteOrder, Iterable[Pair]",
            "Collection[Pair]",
            "FiniteOrder.unrelated {0} {1}",
            "forallb (Py.within (FiniteOrder.size {0})) {1}",
        )
    ],
    # Measures and matrices
    "Measure()": [Overload("Iterator[Mass]", "Measure", "{0:op}")],
    ".of()": [
        Overload(
            "Measure, Iterable[int]",
            "Mass",
            "Measure.of {0} {1}",
            "Py.subset {1} (Py.range (length {0}))",
        )
    ],
    "Matrix()": [Overload("int, dict", "Matrix", "Matrix.make {0} {1}", "Matrix.valid {value}")],
    ".entries": [Overload("Matrix", "dict", "Matrix.entries {0}")],
    ".values()": [
        Overload("Matrix", "Iterable[Mass]", "Matrix.values {0}"),
        Overload("Masses", "Iterable[Mass]", "Masses.values {0}"),
    ],
    ".support": [Overload("Matrix", "frozenset[Pair]", "Matrix.support {0}")],
    ".row_sums": [Overload("Matrix", "Measure", "Matrix.row_sums {0}")],
    ".column_sums": [Overload("Matrix", "Measure", "Matrix.column_sums {0}")],
    "stored()": [Overload("Matrix, Matrix", "Collection[Pair]", "Matrix.stored {0} {1}")],
    "magnitude()": [Overload("Mass", "Mass", "Qabs {0}")],
    "distance()": [
        Overload("Measure, Measure", "Mass", "Measure.distance {0} {1}"),
        Overload("Matrix, Matrix", "Mass", "Matrix.distance {0} {1}"),
    ],
}

# The functions and classes that the table means by their names.
_BUILT_IN_FUNCTIONS = (all, any, sum, min, max, len, sorted, ceil)
_BUILT_IN_CLASSES = (bool, range, list, set, frozenset, reversed, enumerate, zip)
_FROM_ITERTOOLS = (product, islice, accumulate)
_FROM_THE_CORE = (FiniteOrder, Measure, Matrix, stored, magnitude, distance)
_NAMES_BY_IDENTITY = {
    id(function): f"{function.__name__}()"
    for function in (*_BUILT_IN_FUNCTIONS, *_BUILT_IN_CLASSES, *_FROM_ITERTOOLS, *_FROM_THE_CORE)
}


def primitive_name(function: object) -> str | None:
    """Return the key in `PRIMITIVES` of this very function. A namesake of it has none."""
    return _NAMES_BY_IDENTITY.get(id(function))
