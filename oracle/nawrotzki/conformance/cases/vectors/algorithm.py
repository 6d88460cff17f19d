"""The vectors for the operations that follow the paper's algorithm, from `step` to `within`."""

from collections.abc import Iterator
from fractions import Fraction

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.random_instances import built
from nawrotzki.conformance.cases.shapes import chain
from nawrotzki.conformance.cases.vectors.vector import Vector
from nawrotzki.protocol.messages import Op

_OPS_THAT_TAKE_STEPS: tuple[Op, ...] = ("step", "run", "approximant", "entry", "within")

# Both givers reach the taker 2, but only the giver 1 reaches 3. So the first α, at (1, 2), is 0.
_GREEDY_TRAP = Instance.of([(0, 2), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1])
# Each giver reaches each taker, so the order of the steps alone decides the coupling.
_SQUARE = Instance.of([(0, 2), (0, 3), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1])


def algorithm_vectors() -> Iterator[Vector]:
    """Give the vectors of this module, one operation after another."""
    own = [*_steps(), *_runs(), *_approximants(), *_entries(), *_matrices_within()]
    for op in _OPS_THAT_TAKE_STEPS:
        yield from (vector for vector in own if vector.op == op)
        for name, catches, instance in _faults_of_alpha():
            yield Vector(f"{op}-{name}", catches, instance, op)


def _faults_of_alpha() -> Iterator[tuple[str, str, Instance]]:
    """Give cases for the usual faults in α. Every operation that takes steps gets each of them."""
    half = 10**30 // 2
    yield "infimum-needed", "α without the infimum", _GREEDY_TRAP
    yield (
        "infimum-over-unions",
        "an infimum over only the sets above one point",
        Instance.of([(0, 3), (0, 4), (1, 3), (2, 3)], [2, 1, 1, 0, 0], [0, 0, 0, 3, 1]),
    )
    # The first step is at (0, 3). Its maximum flow must also route the givers 1 and 2, and a scan
    # in one direction first gives their shared taker to the wrong one.
    three_moves = [1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]
    yield (
        "arcs-back",
        "a maximum flow with no arcs back, which scans the points upwards",
        Instance.of([(0, 3), (1, 4), (1, 5), (2, 4)], *three_moves),
    )
    yield (
        "arcs-back-downwards",
        "a maximum flow with no arcs back, which scans the points downwards",
        Instance.of([(0, 3), (1, 5), (2, 4), (2, 5)], *three_moves),
    )
    yield "implied-pair", "steps at the listed pairs only", chain([1, 0, 0], [0, 0, 1])
    yield (
        "against-the-numbering",
        "the numbering taken for a linear extension",
        Instance.of([(1, 0)], [0, 1], [1, 0]),
    )
    yield (
        "tiny-move",
        "a move of 1e-30 taken for rounding",
        chain([half + 1, half - 1], [half, half]),
    )


def _steps() -> Iterator[Vector]:
    for name, catches, instance in (
        ("excess-binds", "α without the excess", chain([1, 1, 0], [0, 0, 2])),
        ("deficit-binds", "α without the deficit", chain([2, 0, 0], [0, 1, 1])),
        (
            # Despite its name, the infimum never binds alone here. See step-infimum-needed.
            "infimum-binds",
            "α added to the entry (n, m), but not taken from (n, n)",
            Instance.of([(0, 2), (0, 3), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1]),
        ),
        (
            "union-binds",
            "an infimum over the set above m alone",
            Instance.of([(0, 3), (0, 4), (1, 3), (1, 2)], [2, 3, 0, 0, 0], [0, 0, 1, 3, 1]),
        ),
        ("unrelated-pair", "a move between unrelated points", _GREEDY_TRAP),
        ("negative-alpha", "a negative α, not raised to 0", chain([1, 2, 0], [1, 0, 2])),
    ):
        yield Vector(f"step-{name}", catches, instance, "step")


def _runs() -> Iterator[Vector]:
    for name, catches, instance in (
        ("nothing-to-move", "a refusal of the empty run", chain([1, 1], [1, 1])),
        ("two-hops", "mass passed on through a point between", chain([1, 1, 0], [0, 1, 1])),
        ("shared-taker", "moves that fit together, but are not steps", _SQUARE),
        ("enumeration", "another enumeration, under --canonical", _SQUARE),
    ):
        yield Vector(f"run-{name}", catches, instance, "run")


def _approximants() -> Iterator[Vector]:
    for name, catches, instance in (
        ("chain", "a wrong N_k, or a wrong cut", built("chain", 16, "fading")),
        ("grid", "dropped pairs counted as steps", built("grid", 16, "fading")),
        ("no-pairs", "a search for the k-th pair", built("antichain", 16, "fading")),
        (
            "undominated-cut",
            "dominance demanded of a cut",
            Instance.of([(0, 1), (0, 3)], [60, 0, 40, 0], [0, 59, 40, 1]),
        ),
    ):
        yield Vector(f"approximant-{name}", catches, instance, "approximant", released_cases=5)
    for name, catches, instance in (
        ("tie", "< for ≤ in the definition of N_k, at k = 1", _with_epsilon(Fraction(1, 3))),
        ("tie-at-4", "< for ≤ in the definition of N_k, at k = 4", _with_epsilon(Fraction(1, 324))),
        ("k-17", "k·3^k in 32 bits", _just_short_of(17)),
        ("k-31", "k·3^k in a float", _just_short_of(31)),
        ("k-38", "k·3^k in 64 bits", _just_short_of(38)),
        ("enumeration", "an enumeration that never turns round", _turning_point()),
        ("idle-steps", "steps that move nothing not counted", chain([0, 1, 0], [0, 0, 1])),
        ("bound", "a bound of 0", chain([1, 0, 0], [0, 0, 1])),
        ("bound-needs-the-tail", "a bound that ignores the tail", chain([9, 0], [8, 1])),
    ):
        yield Vector(f"approximant-{name}", catches, instance, "approximant")


def _with_epsilon(epsilon: Fraction) -> Instance:
    """Make a chain of two points with this ε_0. Whether the cut is at 0 or at 1 shows in Δ."""
    mu_tail, nu_tail = epsilon / 6, epsilon / 3
    return chain([1 - mu_tail, mu_tail], [1 - nu_tail, nu_tail])


def _just_short_of(k: int) -> Instance:
    """Make a chain whose ε_0 is above 1/(k·3^k) by less than a float can tell, for a large k."""
    return _with_epsilon(Fraction(2, 2 * k * 3**k - 1))


def _turning_point() -> Instance:
    """Make two givers compete for the taker 3, where the enumeration turns round."""
    pairs = [(0, 3), (1, 3), (0, 4), (1, 4), (2, 4)]
    return Instance.of(pairs, [1, 1, 1, 0, 0], [0, 0, 0, 1, 2])


def _hidden_taker() -> Instance:
    """Make the last point take 1/10 from the giver 1, which the framed cut takes from the giver 0.

    If that point is hidden, τ is 1/10, and both entries of the column 2 are off by exactly τ.
    """
    return Instance.of([(0, 2), (1, 2), (1, 3)], [5, 5, 0, 0], [0, 0, 9, 1])


def _hidden_giver() -> Instance:
    """Make the last point give 1/10 to the taker 1, which the framed cut gives to the taker 2."""
    return Instance.of([(0, 1), (0, 2), (3, 1)], [9, 0, 0, 1], [0, 5, 5, 0])


def _entries() -> Iterator[Vector]:
    for name, catches, instance in (
        ("half-width", "an interval that is half as wide as D.2 allows", _hidden_taker()),
        ("tail-of-mu", "an interval that allows only for the tail of ν", _hidden_giver()),
        ("tail-of-nu", "an interval that allows only for the tail of μ", _hidden_taker()),
        ("too-wide", "an interval that is wider than asked for", _hidden_taker()),
        ("diagonal", "k₀ used on the diagonal", chain([1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1])),
        ("enumeration", "the entry of another coupling", _SQUARE),
    ):
        yield Vector(f"entry-{name}", catches, instance, "entry")


def _matrices_within() -> Iterator[Vector]:
    needs_k = Instance.of(  # This is the example after D.4 in docs/bounds.md.
        [(6, 1), (6, 3), (6, 4), (2, 3), (2, 4), (0, 1), (0, 3), (0, 4), (0, 5)],
        [12, 0, 6, 0, 0, 0, 3],
        [0, 6, 0, 8, 2, 5, 0],
    )
    for name, catches, instance in (
        ("bound-0", "a bound of 0", chain([9, 0], [8, 1])),
        ("missing-mass", "the missing mass taken for the whole error", _hidden_taker()),
        ("needs-k", "the bound of D.4 without its factor K", needs_k),
        ("too-large", "a bound that is larger than asked for", _hidden_taker()),
        ("enumeration", "the matrix of another coupling", _SQUARE),
    ):
        yield Vector(f"within-{name}", catches, instance, "within")
