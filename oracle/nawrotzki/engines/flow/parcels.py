"""Turn a flow along the generating pairs into masses moved from origin to destination."""

from nawrotzki.engines.flow.maxflow import Flow
from nawrotzki_contracts import FiniteOrder, Pair

Pile = list[tuple[int, int]]  # origin, amount


def parcels(order: FiniteOrder, balance: list[int], flow: Flow) -> dict[Pair, int]:
    """Go up the order with a pile of parcels at each point, and deal it out along the flow.

    Following paths one by one would take quadratic time on a chain. Here the largest outflow
    takes what is left of a pile untouched, and the smaller of two piles joins the larger.
    """
    outflows: list[list[tuple[int, int]]] = [[] for _ in order.points]
    for lower, upper, amount in flow:
        outflows[lower].append((amount, upper))
    piles: dict[int, Pile] = {}
    moved: dict[Pair, int] = {}
    for n in order.ascending:
        pile = piles.pop(n, [])
        if balance[n] > 0:
            pile.append((n, balance[n]))
        elif balance[n] < 0:
            for origin, amount in _take(pile, -balance[n]):
                moved[origin, n] = moved.get((origin, n), 0) + amount
        outflow = outflows[n]
        outflow.sort()
        for position, (amount, upper) in enumerate(outflow, 1):
            sent = pile if position == len(outflow) else _take(pile, amount)
            waiting = piles.setdefault(upper, sent)
            if waiting is not sent:
                if len(waiting) < len(sent):
                    waiting, sent = sent, waiting
                    piles[upper] = waiting
                waiting += sent
    return moved


def _take(pile: Pile, wanted: int) -> Pile:
    taken = []
    while wanted:
        origin, amount = pile.pop()
        if amount > wanted:
            pile.append((origin, amount - wanted))
            amount = wanted
        taken.append((origin, amount))
        wanted -= amount
    return taken
