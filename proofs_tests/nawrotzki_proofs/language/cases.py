"""The inputs of a claim. A case is a shape, which is discrete, filled with masses."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from typing import Any

from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Pair
from nawrotzki_reference import strict_pairs

Case = dict[str, Any]

MEASURES = ("mu", "nu", "nu2")
MATRICES = ("Lambda", "Lambda2", "Lambda3", "rival")
POINTS = ("n", "m", "N")
SETS = ("R1", "R2", "L")
PARAMETERS = ("order", "unit", *MEASURES, *MATRICES, *POINTS, *SETS, "pairs", "k")

MOST_K = 4


def shapes(parameters: Sequence[str], order: FiniteOrder, unusual: bool = False) -> Iterator[Case]:
    """Each choice of the discrete parameters.

    With `unusual`, `pairs` comes as a tuple too, and once with a repeat and a pair (n, n).
    """
    sizes = range(order.size + 1)
    subsets = [frozenset(R) for size in sizes for R in combinations(order.points, size)]
    sequences = _sequences(order)
    repeating = [(0, 0), *sequences[0], *sequences[0][:1], (0, 0)]
    choices: dict[str, Sequence[object]] = {
        **dict.fromkeys(POINTS, order.points),
        **dict.fromkeys(SETS, subsets),
        "pairs": [*map(list, sequences), *([*sequences, repeating] if unusual else ())],
        "k": range(1, MOST_K + 1),
    }
    names = [name for name in parameters if name in choices]
    for values in product(*(choices[name] for name in names)):
        yield {"order": order, **dict(zip(names, values, strict=True))}


def _sequences(order: FiniteOrder) -> list[tuple[Pair, ...]]:
    every = tuple(strict_pairs(order))
    return list(dict.fromkeys([*(permutations(every) if len(every) <= 3 else [every]), ()]))


def coverage(parameters: Sequence[str]) -> list[str]:
    """What `shapes` leaves out, in words."""
    limits = {
        "pairs": "each ordering of the strict pairs if there are at most 3, else the paper's",
        "k": f"k up to {MOST_K}",
        **dict.fromkeys(MATRICES, "matrices that store every entry"),
    }
    return list(dict.fromkeys(words for name, words in limits.items() if name in parameters))


def filled(parameters: Sequence[str], shape: Case, mass: Callable[[str], Any]) -> Case:
    """The shape with `mass(name)` in each place, the unit first."""
    points = shape["order"].points
    case = {**shape, "unit": mass("unit")}
    for name in parameters:
        if name in MEASURES:
            case[name] = Measure([mass(f"{name}_{n}") for n in points])
        elif name in MATRICES:
            entries = {(n, m): mass(f"{name}_{n}_{m}") for n in points for m in points}
            case[name] = Matrix(len(points), entries)
    return case


def scaled(case: Case, factor: int | Fraction) -> Case:
    """The same case in another unit."""

    def scale(name: str, value: Any) -> Any:
        if name in MEASURES:
            return Measure(mass * factor for mass in value)
        if name in MATRICES:
            return Matrix(value.size, {pair: x * factor for pair, x in value.entries.items()})
        return value * factor if name == "unit" else value

    return {name: scale(name, value) for name, value in case.items()}


def sparse(case: Case) -> Case:
    """The same case, with no zero stored in a matrix."""
    matrices = {name: case[name] for name in MATRICES if name in case}
    return case | {
        name: Matrix(matrix.size, {pair: x for pair, x in matrix.entries.items() if x})
        for name, matrix in matrices.items()
    }


def weight(case: Case) -> tuple[int, ...]:
    """Orders counterexamples: fewer points, then fewer pairs, then plainer masses."""
    masses = [x for name in (*MEASURES, *MATRICES) if name in case for x in case[name].values()]
    plainness = sum(abs(x.numerator) * x.denominator for x in [case["unit"], *masses])
    places = [pair for name in MATRICES if name in case for pair in case[name].support]
    spread = sum(n + m + 2 * (n != m) for n, m in places)
    return case["order"].size, len(strict_pairs(case["order"])), plainness, spread
