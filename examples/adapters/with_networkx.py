"""networkx's maximum flow, on Python's exact integers."""

from fractions import Fraction
from math import lcm

import networkx as nx

from protocol import Pairs, Reply, closure, serve


def couple(pairs: Pairs, mu: list[Fraction], nu: list[Fraction]) -> Reply:
    size = len(mu)
    unit = lcm(*(mass.denominator for mass in mu + nu))
    above = closure(pairs, size)
    graph = nx.DiGraph()
    excess = [int((a - b) * unit) for a, b in zip(mu, nu, strict=True)]
    givers = [n for n in range(size) if excess[n] > 0]
    for n in range(size):  # What μ and ν share stays where it is. Only the excess travels.
        graph.add_edge("source", n, capacity=max(0, excess[n]))
        graph.add_edge(n, "sink", capacity=max(0, -excess[n]))
    graph.add_edges_from((n, m) for n in givers for m in above[n] if excess[m] < 0)
    value, flow = nx.maximum_flow(graph, "source", "sink")
    if value == sum(excess[n] for n in givers):
        staying = [[n, n, str(min(mu[n], nu[n]))] for n in range(size)]
        moved = [[n, m, f"{x}/{unit}"] for n in givers for m, x in flow[n].items() if x]
        return {"dominated": True, "coupling": staying + moved}
    _, (stuck, _) = nx.minimum_cut(graph, "source", "sink")
    upset = {m for n in givers if n in stuck for m in above[n]}
    return {"dominated": False, "upset": sorted(upset)}


if __name__ == "__main__":
    serve("networkx", couple)
