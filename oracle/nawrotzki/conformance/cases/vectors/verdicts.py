"""The vectors for `couple`, `decide` and `validate`."""

from collections.abc import Iterator, Mapping
from typing import cast

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.random_instances import built
from nawrotzki.conformance.cases.shapes import chain
from nawrotzki.conformance.cases.vectors.vector import Vector
from nawrotzki.protocol.messages import InstanceMessage


def verdict_vectors() -> Iterator[Vector]:
    """Give the vectors of this module, with the simplest first."""
    yield from _logic()
    yield from _ties()
    yield from _numbers()
    yield from _large()
    yield from _validation()
    yield from _ties_in_tenths()
    yield from _everyday_ties()


def _logic() -> Iterator[Vector]:
    yield Vector("one-point", "an order with no pair", Instance.of([], [1], [1]))
    yield Vector("move-up", "a transposed matrix", chain([1, 0], [0, 1]))
    yield Vector("move-down", "a reversed order, or no refusal", chain([0, 1], [1, 0]))
    yield Vector("equal-measures", "strict dominance", chain([1, 2, 3], [1, 2, 3]))
    yield Vector("incomparable", "a total order assumed", Instance.of([], [1, 0], [0, 1]))
    yield Vector("implied-pair", "no transitive closure", chain([1, 0, 0], [0, 0, 1]))
    yield Vector("implied-twice", "a closure of one round", chain([1, 0, 0, 0], [0, 0, 0, 1]))
    yield Vector(
        "against-the-numbering",
        "the numbering taken for a linear extension",
        Instance.of([(2, 1), (1, 0)], [0, 1, 2], [2, 1, 0]),
    )
    yield Vector(
        "redundant-pairs",
        "repeated, reflexive or implied pairs mishandled",
        Instance.of([(0, 1), (1, 1), (0, 2), (1, 2), (0, 1)], [2, 1, 0], [0, 1, 2]),
    )
    yield Vector("zero-masses", "points with no mass", chain([0, 1, 0, 0, 0], [0, 0, 0, 1, 0]))
    yield Vector("tight-set", "a gap of 0 as a refusal", chain([2, 0, 1, 0], [1, 1, 0, 1]))
    yield Vector(
        "infimum-binds",
        "greedy steps without the infimum",
        Instance.of([(0, 2), (0, 3), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1]),
    )
    yield Vector(
        "infimum-binds-early",
        "greedy steps without the infimum, in the paper's enumeration",
        Instance.of([(0, 2), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1]),
    )
    yield Vector(
        "two-couplings",
        "another enumeration, under --canonical",
        Instance.of([(0, 2), (0, 3), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1]),
    )
    yield Vector(
        "union-of-upsets",
        "only the sets above one point tested",
        Instance.of([(0, 2), (1, 2)], [2, 2, 0, 0], [0, 0, 3, 1]),
    )
    two_by_three = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]
    yield Vector(
        "joint-cdfs-pass",
        "joint distribution functions taken for dominance",
        Instance.of(two_by_three, [1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 0, 1]),
    )
    yield Vector(
        "witness-needs-closing",
        "a witness that is not upward closed",
        chain([0, 2, 0], [1, 0, 1]),
    )


def _ties() -> Iterator[Vector]:
    """Give exact ties on masses that floats add with no error. No tolerance excuses a refusal."""
    for name, where, instance in (
        ("equal-halves", "between equal measures", chain([1, 1], [1, 1])),
        ("incomparable", "with no pair", Instance.of([], [1, 3], [1, 3])),
        ("tight-set", "while mass moves on both sides", chain([3, 1, 3, 1], [1, 3, 1, 3])),
        ("no-mass", "on a set with no mass", chain([1, 0, 0], [0, 1, 0])),
        ("all-mass", "on a set with all the mass", chain([0, 1, 0], [0, 0, 1])),
        (
            "union",
            "on a union of the sets above two points",
            Instance.of([(0, 2), (1, 2), (3, 0), (3, 1), (3, 4)], [1, 1, 0, 2, 0], [0, 0, 2, 1, 1]),
        ),
        ("long-chain", "at size", chain([2, 0] * 32, [0, 2] * 32)),
    ):
        yield Vector(f"tie-{name}", f"≥ for >, even under a tolerance: a tie {where}", instance)


def _numbers() -> Iterator[Vector]:
    yield Vector("tenths", "decimals read as floats", chain([1, 2, 7], [1, 1, 8]))
    yield Vector("thirds", "rounded output", chain([1, 1, 1], [0, 1, 2]))
    half = 5 * 10**7
    yield Vector("gap-1e-8", "a built-in tolerance", chain([half - 1, half + 1], [half, half]))
    for digits in (17, 30):
        instance = chain([10**digits - 1, 1], [10**digits, 0])
        yield Vector(f"gap-1e-{digits}", "a gap below the resolution of a float", instance)
    for digits in (6, 13, 30):
        instance = chain([10**digits, 0], [10**digits - 1, 1])
        yield Vector(f"move-1e-{digits}", f"a move of 1e-{digits} taken for rounding", instance)
    for bits in (31, 32, 53, 63, 64, 200):
        instance = chain([2**bits + 5, 1], [1, 2**bits + 5])
        yield Vector(f"counts-2-to-{bits}", f"numbers of {bits} bits overflowing", instance)
    p, q = 2**40 + 15, 2**40 - 87
    yield Vector(
        "coprime-denominators",
        "a common denominator that overflows where no single one does",
        chain([f"{p - 1}/{p}", f"1/{p}"], [f"1/{q}", f"{q - 1}/{q}"]),
    )


def _ties_in_tenths() -> Iterator[Vector]:
    """Give ties that floats break. They are for `decide`, as any coupling would show rounding."""
    for name, mu, nu in (
        ("from-below", [5, 1, 4], [4, 2, 4]),
        ("from-above", [4, 2, 4], [4, 1, 5]),
        ("three-tenths", [3, 0, 7], [1, 2, 7]),
        ("three-tenths-above", [7, 2, 1], [7, 0, 3]),
    ):
        yield Vector(f"decide-tie-{name}", "a tie lost in float sums", chain(mu, nu), "decide")


def _everyday_ties() -> Iterator[Vector]:
    for name, mu, nu in (
        ("total-in-hundredths", [1, 29, 70], [0, 0, 100]),
        ("total-in-tenths", [7, 2, 1], [0, 0, 10]),
        ("percentages", [6, 57, 37], [1, 62, 37]),
        ("thirds", [1, 1, 1], [0, 2, 1]),
        ("counts", [3, 3, 1], [1, 5, 1]),
    ):
        yield Vector(f"everyday-{name}", "a tie on everyday masses lost in floats", chain(mu, nu))


def _large() -> Iterator[Vector]:
    for name, catches, instance in (
        (
            "long-chain",
            "recursion as deep as the chain",
            chain([1] + [0] * 1199, [0] * 1199 + [1]),
        ),
        ("chain-descending", "the numbering, at size", built("chain", 200, numbering="descending")),
        ("wide-antichain", "upward closed sets listed", built("antichain", 300, "equal")),
        ("wide-barely-not", "a small gap among many sets", built("antichain", 300, "barely-not")),
        ("fence", "the numbering, in a long fence", built("fence", 201)),
        ("two-levels", "greedy steps, at size", built("two-levels", 120, "tight")),
        ("grid", "more points than a 64-bit mask holds", built("grid", 225)),
        ("cube-cluttered", "redundant pairs, at size", built("cube", 128, cluttered=True)),
        ("sparse-shuffled", "indices past 255", built("sparse", 400, numbering="shuffled")),
        ("grid-gap-1e-30", "a tiny gap, at size", built("grid", 144, "barely-not", 10**30)),
        ("sparse-200-bit", "large numbers, at size", built("sparse", 150, unit=2**200 + 235)),
    ):
        yield Vector(name, catches, instance)


def _validation() -> Iterator[Vector]:
    valid = chain([1, 0], [0, 1])
    yield Vector("validate-valid", "a valid instance refused", valid, "validate")
    changes: dict[str, dict[str, object]] = {
        "cycle": {"order": [[0, 1], [1, 0]]},
        "unknown-point": {"order": [[0, 2]]},
        "negative-mass": {"nu": ["-1", "2"]},
        "total-below-1": {"mu": ["1/2", "0"], "nu": ["0", "1/2"]},
        "total-off-by-1e-30": {"mu": ["1", f"1/{10**30}"]},
        "no-mass": {"mu": ["0", "0"], "nu": ["0", "0"]},
        "short-list": {"mu": ["1"]},
        "zero-denominator": {"mu": ["1", "0/0"]},
        "not-a-number": {"mu": ["1", "NaN"]},
    }
    yield from invalid_vectors(valid, changes)


def invalid_vectors(valid: Instance, changes: Mapping[str, dict[str, object]]) -> Iterator[Vector]:
    """Make a vector for each named change, which replaces some keys of a valid instance."""
    for name, change in changes.items():
        words = name.replace("-", " ").replace("1e ", "1e-")
        catches = f"an invalid instance accepted: {words}"
        invalid = cast("InstanceMessage", {**valid.message(), **change})
        yield Vector(f"validate-{name}", catches, invalid, "validate")
