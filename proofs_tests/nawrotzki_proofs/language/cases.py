"""The inputs of a claim. A case is a shape, which is discrete, filled with masses.

It holds each argument under its parameter's name, but the order always as "order", and a "unit".
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.language.parameters import Kind, Parameters, named
from nawrotzki_proofs.orders import by_covers
from nawrotzki_reference import strict_pairs

Case = dict[str, Any]

MOST_K = 4


class Amount(Measure):
    """How a case holds a single mass, which would else pass for a point or an integer."""

    __slots__ = ()


def shapes(parameters: Parameters, form: Case) -> Iterator[Case]:
    """One of `forms`, with each choice of the points, the sets and the integers."""
    points = form["order"].points
    subsets = [frozenset(R) for size in range(len(points) + 1) for R in combinations(points, size)]
    choices: dict[Kind, Sequence[object]] = {
        "point": points,
        "pair": list(product(points, points)),
        "points": subsets,
        "positive": range(1, MOST_K + 1),
        "natural": range(MOST_K + 1),
    }
    names = named(parameters, *choices)
    for values in product(*(choices[parameters[name]] for name in names)):
        yield form | dict(zip(names, values, strict=True))


def filled(parameters: Parameters, shape: Case, mass: Callable[[str], Any]) -> Case:
    """The shape with `mass(name)` in each place, the unit first."""
    points = shape["order"].points
    case = {**shape, "unit": mass("unit")}
    for name, kind in parameters.items():
        stem = name.replace("_", "'")  # Two places must never share a name.
        if kind == "mass":
            case[name] = Amount([mass(f"{stem}_0")])
        elif kind == "measure":
            case[name] = Measure([mass(f"{stem}_{n}") for n in points])
        elif kind == "matrix":
            places = shape[name] if type(shape.get(name)) is tuple else product(points, points)
            case[name] = Matrix(len(points), {(n, m): mass(f"{stem}_{n}_{m}") for n, m in places})
    return case


def scaled(case: Case, factor: int | Fraction) -> Case:
    """The same case in another unit."""

    def scale(name: str, value: Any) -> Any:
        if isinstance(value, Measure):
            return type(value)(mass * factor for mass in value)
        if isinstance(value, Matrix):
            return Matrix(value.size, {pair: x * factor for pair, x in value.entries.items()})
        return value * factor if name == "unit" else value

    return {name: scale(name, value) for name, value in case.items()}


def plainly_held(case: Case) -> Case:
    """The same case as a report shows it: covering pairs and nonzero entries, both sorted."""
    matrices = {name: x for name, x in case.items() if isinstance(x, Matrix)}
    plain = {
        name: Matrix(x.size, {p: x[p] for p in sorted(x.support)}) for name, x in matrices.items()
    }
    return case | plain | {"order": by_covers(case["order"])}


def held_otherwise(case: Case) -> Case:
    """The same case in fractions and tuples, with all pairs and no zero stored, backwards."""

    def held(value: Any) -> Any:
        if isinstance(value, FiniteOrder):
            return FiniteOrder(value.size, strict_pairs(value)[::-1])
        if isinstance(value, Matrix):
            return Matrix(value.size, {p: value[p] for p in sorted(value.support, reverse=True)})
        return tuple(value) if isinstance(value, list) else value

    return {name: held(value) for name, value in scaled(case, Fraction(1)).items()}


def weight(case: Case) -> tuple[int, ...]:
    """Orders counterexamples: fewer points, then fewer pairs, then plainer masses."""
    masses = [
        x for held in case.values() if isinstance(held, Measure | Matrix) for x in held.values()
    ]
    plainness = sum(abs(x.numerator) * x.denominator for x in [case["unit"], *masses])
    places = [pair for held in case.values() if isinstance(held, Matrix) for pair in held.support]
    spread = sum(n + m + 2 * (n != m) for n, m in places)
    return case["order"].size, len(strict_pairs(case["order"])), plainness, spread
