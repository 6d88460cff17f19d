"""The named vectors. A released name keeps its instance: add vectors, never change one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from nawrotzki.conformance.cases.families import built
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import chain
from nawrotzki.formats.documents import Document


@dataclass(frozen=True)
class Vector:
    name: str
    catches: str
    instance: Instance | Document  # A document is an invalid instance.
    op: str = "couple"  # One for `couple` serves `decide` too.


_GREEDY = Instance.of([(0, 2), (0, 3), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1])
_SQUARE = Instance.of([(0, 2), (0, 3), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1])
_GRID = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]


def _logic() -> Iterator[Vector]:
    of = Instance.of
    yield Vector("one-point", "an order with no pair", of([], [1], [1]))
    yield Vector("move-up", "a transposed matrix", chain([1, 0], [0, 1]))
    yield Vector("move-down", "a reversed order, or no refusal", chain([0, 1], [1, 0]))
    yield Vector("equal-measures", "strict dominance", chain([1, 2, 3], [1, 2, 3]))
    yield Vector("incomparable", "a total order assumed", of([], [1, 0], [0, 1]))
    yield Vector("implied-pair", "no transitive closure", chain([1, 0, 0], [0, 0, 1]))
    yield Vector("implied-twice", "a closure of one round", chain([1, 0, 0, 0], [0, 0, 0, 1]))
    yield Vector(
        "against-the-numbering",
        "the numbering taken for a linear extension",
        of([(2, 1), (1, 0)], [0, 1, 2], [2, 1, 0]),
    )
    yield Vector(
        "redundant-pairs",
        "repeated, reflexive or implied pairs mishandled",
        of([(0, 1), (1, 1), (0, 2), (1, 2), (0, 1)], [2, 1, 0], [0, 1, 2]),
    )
    yield Vector("zero-masses", "points with no mass", chain([0, 1, 0, 0, 0], [0, 0, 0, 1, 0]))
    yield Vector("tight-set", "a gap of 0 as a refusal", chain([2, 0, 1, 0], [1, 1, 0, 1]))
    yield Vector("infimum-binds", "greedy steps without the infimum", _GREEDY)
    yield Vector(
        "infimum-binds-early",
        "greedy steps without the infimum, in the paper's enumeration",
        of([(0, 2), (1, 2), (1, 3)], [1, 1, 0, 0], [0, 0, 1, 1]),
    )
    yield Vector("two-couplings", "another enumeration, under --canonical", _SQUARE)
    yield Vector(
        "union-of-upsets",
        "only the sets above one point tested",
        of([(0, 2), (1, 2)], [2, 2, 0, 0], [0, 0, 3, 1]),
    )
    yield Vector(
        "joint-cdfs-pass",
        "joint distribution functions taken for dominance",
        of(_GRID, [1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 0, 1]),
    )
    yield Vector(
        "witness-needs-closing",
        "a witness that is not upward closed",
        chain([0, 2, 0], [1, 0, 1]),
    )


def _ties() -> Iterator[Vector]:
    """Dominated, with a gap of exactly 0 and `exact_in_floats`: no tolerance excuses a refusal."""
    of = Instance.of
    for name, where, instance in (
        ("equal-halves", "between equal measures", chain([1, 1], [1, 1])),
        ("incomparable", "with no pair", of([], [1, 3], [1, 3])),
        ("tight-set", "while mass moves on both sides", chain([3, 1, 3, 1], [1, 3, 1, 3])),
        ("no-mass", "on a set with no mass", chain([1, 0, 0], [0, 1, 0])),
        ("all-mass", "on a set with all the mass", chain([0, 1, 0], [0, 0, 1])),
        (
            "union",
            "on a union of the sets above two points",
            of([(0, 2), (1, 2), (3, 0), (3, 1), (3, 4)], [1, 1, 0, 2, 0], [0, 0, 2, 1, 1]),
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
    for bits in (31, 32, 53, 63, 64, 200):
        instance = chain([2**bits + 5, 1], [1, 2**bits + 5])
        yield Vector(f"counts-2-to-{bits}", f"numbers of {bits} bits overflowing", instance)
    p, q = 2**40 + 15, 2**40 - 87
    yield Vector(
        "coprime-denominators",
        "a common denominator that overflows where no single one does",
        chain([f"{p - 1}/{p}", f"1/{p}"], [f"1/{q}", f"{q - 1}/{q}"]),
    )


def _verdicts() -> Iterator[Vector]:
    """Ties that floats break. A coupling would show its rounding on any masses in tenths."""
    for name, mu, nu in (
        ("from-below", [5, 1, 4], [4, 2, 4]),
        ("from-above", [4, 2, 4], [4, 1, 5]),
        ("three-tenths", [3, 0, 7], [1, 2, 7]),
        ("three-tenths-above", [7, 2, 1], [7, 0, 3]),
    ):
        yield Vector(f"decide-tie-{name}", "a tie lost in float sums", chain(mu, nu), "decide")


def _everyday() -> Iterator[Vector]:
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
        ("fence", "long augmenting paths", built("fence", 201)),
        ("two-levels", "greedy steps, at size", built("two-levels", 120, "tight")),
        ("grid", "more points than a 64-bit mask holds", built("grid", 225)),
        ("cube-cluttered", "redundant pairs, at size", built("cube", 128, cluttered=True)),
        ("sparse-shuffled", "indices past 255", built("sparse", 400, numbering="shuffled")),
        ("grid-gap-1e-30", "a tiny gap, at size", built("grid", 144, "barely-not", 10**30)),
        ("sparse-200-bit", "large numbers, at size", built("sparse", 150, unit=2**200 + 235)),
    ):
        yield Vector(name, catches, instance)


def _optional() -> Iterator[Vector]:
    for name, catches, instance in (
        ("excess-binds", "α without the excess", chain([1, 1, 0], [0, 0, 2])),
        ("deficit-binds", "α without the deficit", chain([2, 0, 0], [0, 1, 1])),
        ("infimum-binds", "α without the infimum", _GREEDY),
        (
            "union-binds",
            "an infimum over the set above m alone",
            Instance.of([(0, 3), (0, 4), (1, 3), (1, 2)], [2, 3, 0, 0, 0], [0, 0, 1, 3, 1]),
        ),
    ):
        yield Vector(f"step-{name}", catches, instance, "step")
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
        yield Vector(f"approximant-{name}", catches, instance, "approximant")


def _invalid() -> Iterator[Vector]:
    valid = chain([1, 0], [0, 1])
    yield Vector("validate-valid", "a valid instance refused", valid, "validate")
    faults: dict[str, Document] = {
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
    yield from refused(valid, faults)


def refused(valid: Instance, faults: dict[str, Document]) -> Iterator[Vector]:
    for name, change in faults.items():
        catches = f"an invalid instance accepted: {name.replace('-', ' ', 2)}"
        yield Vector(f"validate-{name}", catches, valid.document() | change, "validate")


@cache
def vectors() -> dict[str, Vector]:
    groups = (_logic, _ties, _numbers, _large, _optional, _invalid, _verdicts, _everyday)
    return {vector.name: vector for group in groups for vector in group()}
