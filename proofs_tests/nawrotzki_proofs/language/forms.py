"""The parts of a shape that can be listed in many ways, often in too many to search them all.

A form fixes the pairs that give the order, each sequence of pairs, and the places that each matrix
stores, in their order. A matrix for which it has no places stores them all, row by row.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, permutations, product
from math import prod
from random import Random
from typing import Literal

from nawrotzki_contracts import FiniteOrder, Pair
from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.parameters import Parameters, named
from nawrotzki_proofs.orders import by_covers
from nawrotzki_reference import strict_pairs

# What a claim can see of how its input is held: the pairs that give the order, the order in which
# the upward closed sets are listed, and the places that a matrix stores.
View = Literal["generators", "upsets", "entries"]

ORDERED_PAIRS = 3  # With more pairs than this, the usual forms have only the paper's enumeration.
MOST = 2500  # forms of one order


def usual(parameters: Parameters, order: FiniteOrder) -> list[Case]:
    """The order by its covering pairs, with orderings of ≺ and the empty sequence."""
    pairs = tuple(strict_pairs(order))
    orderings = permutations(pairs) if len(pairs) <= ORDERED_PAIRS else [pairs]
    return _along(parameters, order, [*map(list, dict.fromkeys([*orderings, ()]))])


def unusual(parameters: Parameters, order: FiniteOrder) -> list[Case]:
    """A tuple, and sequences with repeats and with pairs that do not ascend."""
    if not named(parameters, "pairs"):
        return []
    pairs, places = strict_pairs(order), _places(order)
    odd = [[*places[:1], *pairs, *pairs[:1], *places[:1]], pairs * 3, places[::-1], places[-1:]]
    return _along(parameters, order, [tuple(pairs), *odd])


def every(parameters: Parameters, order: FiniteOrder, seen: Collection[View]) -> list[Case] | None:
    """All that the claim can tell apart, with each sequence of distinct strict pairs.

    None if they are too many.
    """
    orders = _limited(_presentations(order)) if {"generators", "upsets"} & {*seen} else []
    if "generators" not in seen and len(orders) <= MOST:
        orders = list({given.upsets: given for given in orders}.values())
    choices: dict[str, Sequence[object]] = {"order": orders or [by_covers(order)]}
    for name in named(parameters, "pairs"):
        choices[name] = [*map(list, islice(_arrangements(strict_pairs(order)), MOST + 1))]
    for name in named(parameters, "matrix") if "entries" in seen else []:
        choices[name] = list(islice(_arrangements(_places(order)), MOST + 1))
    return _combined(choices) if prod(map(len, choices.values())) <= MOST else None


def sample(parameters: Parameters, order: FiniteOrder, count: int) -> Iterator[Case]:
    """Everything backwards, and then random forms, which are the same on each run."""
    random, covers = Random(repr(order)), by_covers(order).generators

    def arranged(items: list[Pair], turn: int) -> list[Pair]:
        size = len(items) if turn % 3 else random.randint(0, len(items))
        return items[::-1] if turn == 0 else random.sample(items, size)

    for turn in range(count):
        form: Case = {
            "order": FiniteOrder(order.size, arranged(strict_pairs(order), turn) + covers)
        }
        form |= {name: arranged(strict_pairs(order), turn) for name in named(parameters, "pairs")}
        yield form | {x: tuple(arranged(_places(order), turn)) for x in named(parameters, "matrix")}


def _along(parameters: Parameters, order: FiniteOrder, sequences: Sequence[object]) -> list[Case]:
    names = named(parameters, "pairs")
    return _combined({"order": [by_covers(order)], **dict.fromkeys(names, sequences)})


def _combined(choices: Mapping[str, Sequence[object]]) -> list[Case]:
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def _places(order: FiniteOrder) -> list[Pair]:
    return list(product(order.points, order.points))


def _limited(orders: Iterable[FiniteOrder]) -> list[FiniteOrder]:
    return list(islice(orders, MOST + 1))


def _arrangements(items: Sequence[Pair]) -> Iterator[tuple[Pair, ...]]:
    """Each subset in each order, the largest first."""
    return chain.from_iterable(permutations(items, size) for size in range(len(items), -1, -1))


def _presentations(order: FiniteOrder) -> Iterator[FiniteOrder]:
    """Each point lists its covers and any of the other points above it, in any order."""
    pairs, covers = strict_pairs(order), by_covers(order).generators
    rows = [
        [
            row
            for row in _arrangements([pair for pair in pairs if pair[0] == n])
            if all(pair in row for pair in covers if pair[0] == n)
        ]
        for n in order.points
    ]
    return (FiniteOrder(order.size, chain(*chosen)) for chosen in product(*rows))
