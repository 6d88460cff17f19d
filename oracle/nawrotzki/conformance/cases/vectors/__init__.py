"""The named vectors. A released name keeps its cases: add vectors, but never change one.

A new vector goes into `verdicts.py` if it is for `couple`, `decide` or `validate`, into
`algorithm.py` if it is for another operation, and into `shaped.py` if it is for one shape only. The
tests then ask for its digest, and for a program with the fault that it names.
"""

from functools import cache

from nawrotzki.conformance.cases.shapes import SHAPES, Shape
from nawrotzki.conformance.cases.vectors.algorithm import algorithm_vectors
from nawrotzki.conformance.cases.vectors.shaped import shaped_vectors
from nawrotzki.conformance.cases.vectors.vector import Vector
from nawrotzki.conformance.cases.vectors.verdicts import verdict_vectors

__all__ = ["Vector", "vector_named", "vectors_of"]


@cache
def vectors_of(shape: Shape) -> dict[str, Vector]:
    """Return the vectors of a shape by name. Unless the shape is "any", it prefixes each name."""
    if shape == "any":
        vectors = [*verdict_vectors(), *algorithm_vectors()]
    else:
        vectors = list(shaped_vectors(shape, vectors_of("any").values()))
    return {vector.name: vector for vector in vectors}


def vector_named(name: str) -> Vector | None:
    """Find a vector of any shape by its full name, such as "move-up" or "grid.parity"."""
    for shape in SHAPES:
        if name.startswith(f"{shape}."):
            return vectors_of(shape).get(name)
    return vectors_of("any").get(name)
