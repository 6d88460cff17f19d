"""The public functions for finite orders."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, cast

from nawrotzki.engines import checking, solving
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.couplings import read_matrix
from nawrotzki.formats.runs import read_run
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Decision, Report, Step
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.support import collector

Masses = Mapping[Any, Any] | Iterable[Any]
Pairs = Iterable[Iterable[Hashable]]


@collector.paused()
def couple(
    order: Order,
    mu: Masses,
    nu: Masses,
    *,
    engine: Literal["flow", "literal"] = "flow",
    along: Pairs | None = None,
    normalize: bool = False,
    certify: bool = False,
) -> Coupling:
    """The coupling that the paper's algorithm builds. Raises `NotDominated` if there is none.

    `mu` and `nu` are mappings by point, or sequences in the order of the points; `normalize`
    divides each by its total. `along` replaces the paper's enumeration of the pairs. Both
    engines give the same matrix: "literal" is the reference under its contracts, for small orders.

    The matrix is always checked to be a coupling. That it is the algorithm's own is checked up to
    2,000 points, and with `certify` at any size, in quadratic time.
    """
    problem = Problem.read(order, mu, nu, normalize)
    return solving.coupling_of(solving.canonical(problem, engine, along, certify))


@collector.paused()
def decide(order: Order, mu: Masses, nu: Masses, *, normalize: bool = False) -> Decision:
    """The fastest exact answer: true with some coupling, or false with the witness."""
    return cast("Decision", solving.fastest(Problem.read(order, mu, nu, normalize)))


def trace(
    order: Order, mu: Masses, nu: Masses, *, along: Pairs | None = None, normalize: bool = False
) -> list[Step]:
    """Each step of the literal engine. Raises `NotDominated` if there is no coupling."""
    verdict, steps = solving.traced(Problem.read(order, mu, nu, normalize), along)
    solving.coupling_of(verdict)
    return steps


@collector.paused()
def check(
    order: Order,
    mu: Masses,
    nu: Masses,
    answer: object,
    *,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
    certify: bool = False,
) -> Report:
    """Check anyone's answer. The report is true if it is valid, and lists each broken condition.

    A coupling is a mapping by (from, to), a list of (from, to, mass) or a dense matrix. A refusal
    is a set of points or a `NotDominated`. A `Verdict` or a parsed answer file may be either.
    `certify` is as for `couple`, and implies `canonical`.
    """
    allowed = read_tolerance(tolerance)
    problem = Problem.read(order, mu, nu, normalize, allowed)
    given = read_answer(problem.labels, answer)
    if canonical or certify:
        return solving.check_canonical(problem, given, allowed, certify)
    return checking.check_answer(problem, given, allowed)


def check_step(
    order: Order,
    nu: Masses,
    before: object,
    pair: Iterable[Hashable],
    after: object,
    tolerance: object = 0,
) -> Report:
    """Check that `after` is Φ of `before` at `pair`, or within the tolerance of it in ℓ¹.

    If it is not, the report lists each invariant that it breaks. The matrices come in any form
    that `check` reads. A `before` that breaks (10) or (11) is `InvalidInput`.
    """
    from nawrotzki.stepping.steps import StepCheck

    start = StepCheck.read(order, nu, before, pair, read_tolerance(tolerance))
    return start.judge(read_matrix(start.problem.labels, after, "after"))


@collector.paused()
def check_run(
    order: Order,
    mu: Masses,
    nu: Masses,
    steps: object,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
) -> Report:
    """Check a log of (from, to, mass). The report is about the first wrong step, if there is one.

    Pairs may come in any order and may repeat, and steps that move nothing may be left out. With
    `canonical`, those that move mass must follow the paper's enumeration.
    """
    from nawrotzki.stepping import runs

    allowed = read_tolerance(tolerance)
    problem = Problem.read(order, mu, nu, normalize, allowed)
    return runs.check_run(problem, read_run(problem.labels, steps), canonical, allowed)
