"""The ways in which one input can be listed, which are often too many for a solver to try all.

A *form* is a shape that fixes only three things: the pairs that give the order, each sequence of
pairs, and the entries that each matrix stores, in their order. `cases.shapes` adds the rest.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, islice, permutations, product
from math import prod
from random import Random
from typing import Literal, TypeVar

from nawrotzki_contracts import FiniteOrder, Pair
from nawrotzki_proofs.language.cases import Shape
from nawrotzki_proofs.language.kinds import Parameters, names_of_kind
from nawrotzki_proofs.orders import all_pairs, by_covers
from nawrotzki_reference import strict_pairs

T = TypeVar("T")

# What a claim can see of how its input is stored: the pairs that give the order, the order in which
# the upward closed sets are listed, and the entries that a matrix stores.
View = Literal["generators", "upsets", "entries"]

MOST_PERMUTED_PAIRS = 3  # With more pairs n ≺ m, the usual forms have only the paper's enumeration.
MOST_FORMS = 2500  # `every` lists no more than this for one order.


def usual(parameters: Parameters, order: FiniteOrder) -> list[Shape]:
    """List the forms that every claim gets.

    The order is given by its covering pairs. A sequence is an ordering of all pairs n ≺ m, or it
    is empty.
    """
    pairs = strict_pairs(order)
    sequences = [pairs]
    if len(pairs) <= MOST_PERMUTED_PAIRS:
        sequences = [list(ordering) for ordering in permutations(pairs)]
    if pairs:
        sequences.append([])
    return _with_sequences(parameters, order, sequences)


def unusual(parameters: Parameters, order: FiniteOrder) -> list[Shape]:
    """List a few forms whose sequences lie outside the scope of a proof. They can only refute."""
    if not names_of_kind(parameters, "pairs"):
        return []
    ascending, every_pair = strict_pairs(order), all_pairs(order)
    sequences: list[Sequence[Pair]] = [
        tuple(ascending),
        [*every_pair[:1], *ascending, *ascending[:1], *every_pair[:1]],
        ascending * 3,
        every_pair[::-1],
        every_pair[-1:],
    ]
    return _with_sequences(parameters, order, sequences)


def every(parameters: Parameters, order: FiniteOrder, seen: Collection[View]) -> list[Shape] | None:
    """List all the forms that a claim can tell apart, or return None if they are too many.

    `seen` is what the claim can see. A sequence is any list of distinct pairs n ≺ m.
    """
    orders = _distinguishable_orders(order, seen)
    sequences = {
        name: [list(pairs) for pairs in _first_few(_arrangements(strict_pairs(order)))]
        for name in names_of_kind(parameters, "pairs")
    }
    places: dict[str, list[tuple[Pair, ...]]] = {}
    if "entries" in seen:
        for name in names_of_kind(parameters, "matrix"):
            places[name] = _first_few(_arrangements(all_pairs(order)))
    counts = [len(orders), *map(len, sequences.values()), *map(len, places.values())]
    if prod(counts) > MOST_FORMS:
        return None
    return [Shape(*form) for form in product(orders, _each_choice(sequences), _each_choice(places))]


def sample(parameters: Parameters, order: FiniteOrder, count: int) -> Iterator[Shape]:
    """Yield the form that lists everything backwards, and then random forms with a fixed seed."""
    random = Random(repr(order))
    ascending, covers = strict_pairs(order), by_covers(order).generators

    def arranged(pairs: list[Pair], turn: int) -> list[Pair]:
        if turn == 0:
            return pairs[::-1]
        takes_a_part = turn % 3 == 0
        return random.sample(pairs, random.randint(0, len(pairs)) if takes_a_part else len(pairs))

    for turn in range(count):
        yield Shape(
            FiniteOrder(order.size, arranged(ascending, turn) + covers),
            {name: arranged(ascending, turn) for name in names_of_kind(parameters, "pairs")},
            {
                name: tuple(arranged(all_pairs(order), turn))
                for name in names_of_kind(parameters, "matrix")
            },
        )


def _with_sequences(
    parameters: Parameters, order: FiniteOrder, sequences: Sequence[Sequence[Pair]]
) -> list[Shape]:
    """Give the order by its covering pairs, and let each sequence parameter take each sequence."""
    choices = dict.fromkeys(names_of_kind(parameters, "pairs"), sequences)
    given = by_covers(order)
    return [Shape(given, values) for values in _each_choice(choices)]


def _each_choice(choices: Mapping[str, Sequence[T]]) -> list[dict[str, T]]:
    return [dict(zip(choices, chosen, strict=True)) for chosen in product(*choices.values())]


def _first_few(items: Iterator[T]) -> list[T]:
    """Take just enough items to tell whether there are more than `MOST_FORMS`."""
    return list(islice(items, MOST_FORMS + 1))


def _arrangements(pairs: Sequence[Pair]) -> Iterator[tuple[Pair, ...]]:
    """Yield each subset of the pairs in each order, the largest subsets first."""
    for size in reversed(range(len(pairs) + 1)):
        yield from permutations(pairs, size)


def _distinguishable_orders(order: FiniteOrder, seen: Collection[View]) -> list[FiniteOrder]:
    """List the ways to give the order by pairs, without those that look alike to the claim."""
    if "generators" not in seen and "upsets" not in seen:
        return [by_covers(order)]
    orders = _first_few(_presentations(order))
    if "generators" in seen or len(orders) > MOST_FORMS:
        return orders
    return list({given.upsets: given for given in orders}.values())


def _presentations(order: FiniteOrder) -> Iterator[FiniteOrder]:
    """Yield each way to give the order: a point lists its covers and any other points above it."""
    ascending, covers = strict_pairs(order), by_covers(order).generators
    listings_by_point = []
    for n in order.points:
        allowed = [pair for pair in ascending if pair[0] == n]
        needed = {pair for pair in covers if pair[0] == n}
        listings_by_point.append([x for x in _arrangements(allowed) if needed.issubset(x)])
    for listings in product(*listings_by_point):
        yield FiniteOrder(order.size, chain(*listings))
