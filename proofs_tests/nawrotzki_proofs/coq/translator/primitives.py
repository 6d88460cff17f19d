"""Each operation that Primitives.v models: its types, its Gallina, and where Python raises.

A row is `(parameters, result, value, condition)`, and the first row that fits is taken. `{0}` is an
argument, `{0:o}` an operand, `{it}` the value, and `{safe}` the condition of a lambda.
"""

import ast
from collections.abc import Mapping
from itertools import accumulate, islice, product
from math import ceil

from nawrotzki_contracts.kinds import magnitude
from nawrotzki_contracts.masses import Matrix, Measure, distance, stored
from nawrotzki_contracts.order import FiniteOrder

Rows = list[tuple[str, ...]]


def _arithmetic(sign: str, condition: str = "") -> Rows:
    return [
        ("int, int", "int", f"({{0:o}} {sign} {{1:o}})%nat", condition),
        ("Mass, Mass", "Mass", f"{{0:o}} {sign} {{1:o}}"),
    ]


def _comparison(template: str) -> Rows:
    return [("int, int", "bool", f"({template})%nat"), ("Mass, Mass", "bool", template)]


_IN_ORDER = "({1:o} <? FiniteOrder.size {0})%nat"
_AS_LONG = "(length {0} =? length {1})%nat"

# A function is known by identity, and the rest by how it is written. A lambda is read last.
PRIMITIVES: Mapping[object, Rows] = {
    ast.Add: [
        ("Mass, Fraction", "Fraction", "{0:o} + {1:o}"),
        *_arithmetic("+"),
        ("list[T], list[T]", "list[T]", "{0:o} ++ {1:o}"),
    ],
    ast.Sub: _arithmetic("-", "({1:o} <=? {0:o})%nat"),  # A negative int is outside the model.
    ast.Mult: _arithmetic("*"),
    ast.Div: [("Mass, Fraction", "Fraction", "{0:o} / {1:o}", "negb ({1:o} =? 0)")],
    ast.Pow: [("int, int", "int", "({0:o} ^ {1:o})%nat")],
    ast.Mod: [("int, int", "int", "({0:o} mod {1:o})%nat")],  # by a positive literal only
    ast.LShift: [("int, int", "int", "Nat.shiftl {0} {1}")],
    ast.RShift: [("int, int", "int", "Nat.shiftr {0} {1}")],
    ast.BitOr: [
        ("int, int", "int", "Nat.lor {0} {1}"),
        ("frozenset[E], set[E]", "frozenset[E]", "Py.union {0} {1}"),
    ],
    ast.BitAnd: [
        ("int, int", "int", "Nat.land {0} {1}"),
        ("frozenset[E], set[E]", "frozenset[E]", "Py.intersection {0} {1}"),
    ],
    ast.Eq: [
        *_comparison("{0:o} =? {1:o}"),
        ("bool, bool", "bool", "Bool.eqb {0} {1}"),
        ("E, E", "bool", "Py.equal {0} {1}"),
    ],
    ast.LtE: [
        *_comparison("{0:o} <=? {1:o}"),
        ("set[E], set[E]", "bool", "Py.subset {0} {1}"),
    ],
    ast.Lt: _comparison("{0:o} <? {1:o}"),
    ast.GtE: _comparison("{1:o} <=? {0:o}"),
    ast.Gt: _comparison("{1:o} <? {0:o}"),
    ast.In: [("E, Collection[E]", "bool", "Py.mem {0} {1}")],
    bool: [
        ("bool", "bool", "{0:o}"),
        ("int", "bool", "(0 <? {0:o})%nat"),
        ("Collection[T]", "bool", "Py.nonempty {0}"),
    ],
    "[]": [
        ("Matrix, Pair", "Mass", "Matrix.get {0} {1}"),
        ("Sequence[T], int", "T", "Py.item {0} {1}", "({1:o} <? length {0})%nat"),
    ],
    "[-1]": [("Sequence[T]", "T", "Py.last {0}", "Py.nonempty {0}")],
    "[]=": [("list[T], int, T", "list[T]", "Py.put {0} {1} {2}", "({1:o} <? length {0})%nat")],
    "[:]": [
        ("Sequence[T], int", "Sequence[T]", "firstn {1} {0}"),
        ("Sequence[T], int, int", "Sequence[T]", "Py.slice {0} {1} {2}"),
    ],
    all: [("Iterable[bool]", "bool", "Py.all {0}")],
    any: [("Iterable[bool]", "bool", "Py.any {0}")],
    sum: [("Iterable[Mass]", "Mass", "Py.sum {0}")],
    min: [
        ("int, int", "int", "Nat.min {0} {1}"),
        ("Mass, Mass", "Mass", "Qmin {0} {1}"),
        ("Iterable[int]", "int", "Py.lowest {0}", "Py.nonempty {0}"),
        ("Iterable[Mass]", "Mass", "Py.min {0}", "Py.nonempty {0}"),
        (
            "Iterable[E], key=Callable[[E], Sequence[Mass]]",
            "E",
            "Py.min_by {1} {0}",
            "forallb {safe} {0} && Py.one_least {1} {0}",
        ),
    ],
    max: [
        ("int, int", "int", "Nat.max {0} {1}"),
        ("Mass, Mass", "Mass", "Qmax {0} {1}"),
        ("Iterable[int]", "int", "List.list_max {0}", "Py.nonempty {0}"),
    ],
    len: [("Collection[T]", "int", "length {0}")],
    range: [
        ("int", "Sequence[int]", "Py.range {0}"),
        ("int, int", "Sequence[int]", "Py.between {0} {1}"),
        ("int, int, int", "Sequence[int]", "Py.every {0} {1} {2}", "(0 <? {2:o})%nat"),
    ],
    list: [("Iterator[T]", "list[T]", "{0:o}")],
    set: [("Iterable[E]", "set[E]", "Py.set {0}")],
    frozenset: [("Iterable[E]", "frozenset[E]", "Py.set {0}")],
    sorted: [
        ("set[int]", "list[int]", "Py.sorted {0}"),
        ("set[Pair]", "list[Pair]", "Py.sorted_pairs {0}"),
    ],
    reversed: [("Sequence[T]", "Iterator[T]", "rev {0}")],
    enumerate: [("Iterator[T]", "Iterator[tuple[int, T]]", "Py.enumerate {0}")],
    zip: [
        (
            "Iterator[T], Iterator[U], strict=bool",
            "Iterator[tuple[T, U]]",
            "combine {0} {1}",
            _AS_LONG,
        )
    ],
    product: [("Iterator[T], Iterator[U]", "Iterator[tuple[T, U]]", "list_prod {0} {1}")],
    islice: [
        ("Endless[T], int", "Iterator[T]", "Py.islice {0} {1}", "(length {it} =? {1:o})%nat"),
        ("Iterator[T], int", "Iterator[T]", "firstn {1} {0}"),
    ],
    accumulate: [
        ("Iterator[Mass]", "Iterator[Mass]", "Py.running_sums {0}"),
        (
            "Iterator[U], Callable[[T, U], T], initial=T",
            "Iterator[T]",
            "Py.accumulate {1} {0} {2}",
            "Py.accumulate_ok {safe} {1} {0} {2}",
        ),
    ],
    ceil: [("Mass", "int", "Py.ceil {0}", "0 <=? {0:o}")],
    ".index()": [("Sequence[int], int", "int", "Py.index {0} {1}", "Py.mem {1} {0}")],
    ".issuperset()": [("set[E], Iterable[E]", "bool", "Py.subset {1} {0}")],
    ".difference()": [("set[E], Iterable[E]", "set[E]", "Py.difference {0} {1}")],
    ".get()": [
        ("Places, Pair, int", "int", "Py.lookup {0} {1} {2}"),
        ("dict, Pair, Mass", "Mass", "Py.lookup {0} {1} {2}"),
    ],
    ".items()": [("dict", "Iterable[tuple[Pair, Mass]]", "Py.items {0}")],
    FiniteOrder: [
        ("int, Iterable[Pair]", "FiniteOrder", "FiniteOrder.make {0} {1}", "FiniteOrder.valid {it}")
    ],
    ".size": [("FiniteOrder", "int", "FiniteOrder.size {0}"), ("Matrix", "int", "Matrix.size {0}")],
    ".points": [("FiniteOrder", "Sequence[int]", "FiniteOrder.points {0}")],
    ".generators": [("FiniteOrder", "Collection[Pair]", "FiniteOrder.generators {0}")],
    ".successors": [("FiniteOrder", "Sequence[Collection[int]]", "FiniteOrder.successors {0}")],
    ".above": [("FiniteOrder", "Sequence[Points]", "FiniteOrder.above {0}")],
    ".upsets": [("FiniteOrder", "Collection[Points]", "FiniteOrder.upsets {0}")],
    ".leq()": [("FiniteOrder, int, int", "bool", "FiniteOrder.leq {0} {1} {2}", _IN_ORDER)],
    ".less()": [("FiniteOrder, int, int", "bool", "FiniteOrder.less {0} {1} {2}", _IN_ORDER)],
    ".unrelated()": [
        (
            "FiniteOrder, Iterable[Pair]",
            "Collection[Pair]",
            "FiniteOrder.unrelated {0} {1}",
            "forallb (Py.within (FiniteOrder.size {0})) {1}",
        )
    ],
    Measure: [("Iterator[Mass]", "Measure", "{0:o}")],
    ".of()": [
        (
            "Measure, Iterable[int]",
            "Mass",
            "Measure.of {0} {1}",
            "Py.subset {1} (Py.range (length {0}))",
        )
    ],
    Matrix: [("int, dict", "Matrix", "Matrix.make {0} {1}", "Matrix.valid {it}")],
    ".entries": [("Matrix", "dict", "Matrix.entries {0}")],
    ".values()": [
        ("Matrix", "Iterable[Mass]", "Matrix.values {0}"),
        ("Masses", "Iterable[Mass]", "Masses.values {0}"),
    ],
    ".support": [("Matrix", "frozenset[Pair]", "Matrix.support {0}")],
    ".row_sums": [("Matrix", "Measure", "Matrix.row_sums {0}")],
    ".column_sums": [("Matrix", "Measure", "Matrix.column_sums {0}")],
    stored: [("Matrix, Matrix", "Collection[Pair]", "Matrix.stored {0} {1}")],
    magnitude: [("Mass", "Mass", "Qabs {0}")],
    distance: [
        ("Measure, Measure", "Mass", "Measure.distance {0} {1}"),
        ("Matrix, Matrix", "Mass", "Matrix.distance {0} {1}"),
    ],
}
