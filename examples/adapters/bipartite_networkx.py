"""Lift a relation with networkx's maximum flow. Test it with `--shape bipartite`."""

from fractions import Fraction

import networkx as nx

from protocol import Instance, counts, serve_verdicts


def dominated(instance: Instance, mu: list[Fraction], nu: list[Fraction]) -> bool:
    supply, demand = counts(mu, nu)
    left = instance["left"]
    graph = nx.DiGraph([tuple(pair) for pair in instance["order"]])  # with no bound on a pair
    graph.add_edges_from(("source", n, {"capacity": supply[n]}) for n in range(left))
    graph.add_edges_from((m, "sink", {"capacity": demand[m]}) for m in range(left, len(nu)))
    return bool(nx.maximum_flow_value(graph, "source", "sink") == sum(supply))


serve_verdicts("bipartite-networkx", dominated)
