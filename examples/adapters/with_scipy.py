"""SciPy's maximum flow. It works in 32-bit integers."""

from fractions import Fraction
from math import lcm

from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from protocol import Pairs, Reply, closure, serve


def couple(pairs: Pairs, mu: list[Fraction], nu: list[Fraction]) -> Reply:
    size = len(mu)
    unit = lcm(*(mass.denominator for mass in mu + nu))
    above = closure(pairs, size)
    # The node n is the point n as a giver, and the node size + m is the point m as a taker.
    source, sink = 2 * size, 2 * size + 1
    arcs = [(source, n, int(mu[n] * unit)) for n in range(size)]
    arcs += [(size + m, sink, int(nu[m] * unit)) for m in range(size)]
    arcs += [(n, size + m, unit) for n in range(size) if mu[n] for m in above[n] if nu[m]]
    tails, heads, capacities = zip(*arcs, strict=True)
    graph = csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1))
    result = maximum_flow(graph, source, sink)
    if result.flow_value == unit:
        flow = result.flow[:size, size:source].tocoo()
        moved = zip(flow.row.tolist(), flow.col.tolist(), flow.data.tolist(), strict=True)
        return {"dominated": True, "coupling": [[n, m, f"{x}/{unit}"] for n, m, x in moved if x]}
    stuck = breadth_first_order(graph - result.flow > 0, source, return_predecessors=False)
    upset = {m for n in stuck if n < size for m in above[n]}
    return {"dominated": False, "upset": sorted(upset)}


if __name__ == "__main__":
    serve("scipy", couple)
