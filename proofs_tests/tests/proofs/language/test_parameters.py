"""What a claim's signature says is used, or it is refused by name."""

import sys
import typing
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, get_args

import pytest

from audited import finding, small
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Point, Points
from nawrotzki_proofs import Kernel, Map, assume, claim, conclude, verdicts
from nawrotzki_proofs.language.claiming import Claim, refusals_kept
from nawrotzki_proofs.language.kinds import KINDS, Kind
from nawrotzki_proofs.planning.tasks import DEPTHS


def kinds_of(body):
    return list(Claim("mine", "", body).parameters.values())


@pytest.fixture
def function_in(file):
    """Run the text as a file, and return its function `body`."""

    def load(text):
        path, names = file(text, "mine.py"), {}
        exec(compile(text, str(path), "exec"), names)
        return names["body"]

    return load


def test_every_kind_has_a_range():
    assert {"order", "unit", *KINDS} == set(get_args(Kind))


def test_the_range_is_read_from_the_annotation_and_else_from_the_name():
    def free(
        poset: FiniteOrder,
        m: Measure,
        L: "Matrix",
        t: Mass,
        unit: Mass,
        a: Point,
        k: Point,
        n: int,
        j: int,
        step: Pair,
        A: Points,
        walk: Sequence[Pair],
        nu,
    ):
        """Only the parameters matter."""

    kinds = "order measure matrix mass unit point point point natural pair points pairs measure"
    assert kinds_of(free) == kinds.split()


def test_maps_kernels_and_the_spellings_of_typing():
    def body(f: Map, K: Kernel, walk: typing.List[Pair], mu: Any, n: object, unit=1): ...  # noqa: UP006

    assert kinds_of(body) == ["map", "kernel", "pairs", "measure", "point", "unit"]


def test_a_name_does_not_turn_an_integer_into_something_else():
    def body(mu: int, L: int, Lambda: int, pairs: int): ...

    assert kinds_of(body) == ["natural"] * 4


ONLY_FOR_TYPES = """from __future__ import annotations
from typing import TYPE_CHECKING
if TYPE_CHECKING:
    {}
def body({}): ...
"""


@pytest.mark.parametrize(
    ("imports", "signature", "kinds"),
    [
        ("from nawrotzki_contracts import Mass", "m: Mass", ["mass"]),
        ("from nawrotzki_contracts import Mass", "m: 'Mass'", ["mass"]),
        ("from nawrotzki_contracts import Measure as Mass", "m: Mass", ["measure"]),
        ("import nawrotzki_contracts as c", "k: c.Mass, j: c.Point", ["mass", "point"]),
        ("from nawrotzki_proofs import Kernel, Map", "n: Kernel, m: Map", ["kernel", "map"]),
        ("pass", "mu: Sequence[Pair], k: Point, nu: Any", ["pairs", "point", "measure"]),
    ],
)
def test_our_types_are_understood_as_text(function_in, imports, signature, kinds):
    assert kinds_of(function_in(ONLY_FOR_TYPES.format(imports, signature))) == kinds


@pytest.mark.parametrize(
    ("imports", "signature", "words"),
    [
        ("from fractions import Fraction", "k: Fraction", "Fraction has no known range"),
        ("from mine import Matrix", "Lambda: Matrix", "Matrix comes from mine"),
        ("Mass = float", "m: Mass", "the file's own Mass"),
        ("pass", "n: Pont", "Pont is not defined"),
    ],
)
def test_other_text_is_refused(function_in, imports, signature, words):
    with pytest.raises(TypeError, match=words):
        kinds_of(function_in(ONLY_FOR_TYPES.format(imports, signature)))


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs Python 3.14's lazy annotations")
def test_a_lazy_annotation_may_name_a_type_that_is_not_imported(function_in):
    text = ONLY_FOR_TYPES.format("from nawrotzki_contracts import Mass, Point", "m: Mass, k: Point")
    lazy = text.removeprefix("from __future__ import annotations\n")
    assert kinds_of(function_in(lazy)) == ["mass", "point"]


def test_another_type_with_the_name_point_is_refused(function_in):
    with pytest.raises(TypeError, match="float has no known range"):
        kinds_of(function_in("Point = float\ndef body(n: Point): ..."))


def two_orders(order, other: FiniteOrder): ...
def unknown(x: float): ...
def unnamed(x): ...
def no_unit(unit: Measure): ...
def no_order(order: int): ...
def a_fraction(k: Fraction): ...
def a_list_of_masses(mu: list[Mass]): ...
def optional(n: Point | None): ...
def a_default(k=0): ...
def starred(*mu): ...
def positional(mu, /): ...


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (two_orders, "two orders"),
        (unknown, "Annotate"),
        (unnamed, "parameter x, whose range is not known"),
        (no_unit, "only the unit"),
        (no_order, "only the order"),
        (a_fraction, "parameter k, whose annotation fractions.Fraction"),
        (a_list_of_masses, "parameter mu, whose annotation list"),
        (optional, "parameter n, whose annotation"),
        (a_default, "parameter k, whose default would be ignored"),
        (starred, "parameter mu, which cannot be passed by its name"),
        (positional, "parameter mu, which cannot be passed by its name"),
    ],
)
def test_a_parameter_without_a_clear_range_is_refused(body, words):
    with pytest.raises(TypeError, match=words):
        claim("mine")(body)


@pytest.mark.parametrize(
    "options",
    [{"z3": 3}, {"z3": (3, 7)}, {"crosshair": (2.5, 3)}, {"false": "no"}, {"leaves_out": 1}],
)
def test_a_bad_option_is_refused_by_name(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        claim("mine", **options)(lambda mu: None)


def test_a_kept_refusal_fails_the_audit_with_its_reason():
    with refusals_kept():
        refused = claim("mine", false=True)(a_fraction)
    verdict = verdicts.judge(refused, DEPTHS["quick"], {})
    assert (verdict.status, verdict.as_expected) == ("inconclusive", False)
    assert "parameter k" in verdict.deciding.scope


def test_a_map_or_a_kernel_lowers_only_the_limits_that_were_not_given():
    def body(f: Map, K: Kernel): ...

    assert (claim("mine")(body).crosshair, claim("mine")(body).z3) == ((0, 0), (2, 3))
    assert claim("mine", z3=(4, 5))(body).z3 == (4, 5)


def below_the_size(order, n: int):
    conclude("below the size", n < order.size)


def at_least_one(order, k: int):
    conclude("at least 1", k >= 1)


def a_small_set(order, R: frozenset[int]):
    conclude("a set of points", set(order.points) >= R)


@pytest.mark.parametrize("body", [below_the_size, at_least_one, a_small_set])
def test_an_int_that_is_true_only_in_its_narrow_reading_does_not_pass(body):
    found = finding(small(body), methods=["hypothesis"])
    assert found.status == "inconclusive"
    assert "`int` in the annotation" in found.deciding.scope


def indexes(order, n: int):
    conclude("reflexive", n in order.above[n])


def assumes_it(order, k: int):
    assume("k ≥ 1", k >= 1)
    conclude("at least 1", k * k >= 1)


@pytest.mark.parametrize("body", [indexes, assumes_it])
def test_an_int_that_can_only_be_meant_narrowly_passes(body):
    assert finding(small(body), methods=["hypothesis", "z3"]).status == "proved"
