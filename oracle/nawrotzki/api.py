"""The public functions for finite orders."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, cast

from nawrotzki.engines import solving
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.runs import read_run
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Decision, Report, Step
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.stepping.answers import check_everything
from nawrotzki.support import collector

Masses = Mapping[Any, Any] | Iterable[Any]  # The user's points and numbers may be of any type.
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
    """Build the coupling of `mu` and `nu` that the paper's algorithm builds.

    The result maps each pair `(lower, upper)` to the exact mass that moves from `lower` to `upper`.
    An independent checker always confirms that it is a coupling. On up to 2,000 points, the checker
    also confirms that it is the algorithm's own.

    Args:
        order: The partial order.
        mu: The distribution that the mass starts in. It is a mapping from points to masses, or a
            sequence with one mass for each point of `order.points`.
        nu: The distribution that the mass ends in, given in the same way.
        engine: Both engines give the same matrix. "literal" runs the paper's definitions with every
            contract on, and is only for small orders.
        along: The pairs at which to take steps, in place of the paper's enumeration.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.
        certify: Confirm that the coupling is the algorithm's own above 2,000 points too. This takes
            quadratic time.

    Raises:
        NotDominated: No coupling moves mass only upwards. The exception holds a set that shows it.
        InvalidInput: The input cannot be used. The message says why.
    """
    problem = Problem.read(order, mu, nu, normalize)
    return solving.coupling_of(solving.canonical(problem, engine, along, certify))


@collector.paused()
def decide(order: Order, mu: Masses, nu: Masses, *, normalize: bool = False) -> Decision:
    """Decide exactly, and as quickly as possible, whether mass can move up from `mu` to `nu`.

    The result is a `Verdict`. If it is true, its `coupling` is some valid coupling, which need not
    be the one that `couple` builds. If it is false, its `upset` is an upward closed set to which
    `mu` gives `gap` more mass than `nu` does.

    Args:
        order: The partial order.
        mu: A mapping from points to masses, or a sequence with one mass for each point.
        nu: The distribution that should dominate `mu`, given in the same way.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.

    Raises:
        InvalidInput: The input cannot be used. The message says why.
    """
    return cast("Decision", solving.fastest(Problem.read(order, mu, nu, normalize)))


def trace(
    order: Order, mu: Masses, nu: Masses, *, along: Pairs | None = None, normalize: bool = False
) -> list[Step]:
    """Run the paper's algorithm literally on a small order, and return a record of each step.

    Args:
        order: The partial order.
        mu: A mapping from points to masses, or a sequence with one mass for each point.
        nu: The distribution that the mass ends in, given in the same way.
        along: The pairs at which to take steps, in place of the paper's enumeration.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.

    Raises:
        NotDominated: No coupling moves mass only upwards. The exception holds a set that shows it.
        LimitExceeded: The order has too many upward closed sets to list them.
        InvalidInput: The input cannot be used. The message says why.
    """
    verdict, steps = solving.traced(Problem.read(order, mu, nu, normalize), along)
    if verdict.witness is not None:
        raise verdict.witness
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
    """Check anyone's answer: a coupling of `mu` and `nu`, or a set that shows there is none.

    The report is true if the answer is valid. Otherwise it lists each broken condition.

    Args:
        order: The partial order.
        mu: A mapping from points to masses, or a sequence with one mass for each point.
        nu: The distribution that the mass ends in, given in the same way.
        answer: A coupling is a mapping by `(from, to)`, a list of `(from, to, mass)` or a dense
            matrix. A refusal is a set of points or a `NotDominated`. A `Verdict` or a parsed
            answer file may hold either. If the answer comes with steps, they are checked too.
        canonical: Demand the coupling that `couple` builds, and not just any valid one.
        tolerance: The total error to forgive in each condition, for an answer in floats.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.
        certify: Demand the canonical coupling, and confirm ours to be canonical at any size.

    Raises:
        InvalidInput: The problem or the answer cannot be read. The message says why.
    """
    allowed = read_tolerance(tolerance)
    problem = Problem.read(order, mu, nu, normalize, allowed)
    given = read_answer(problem.labels, answer)
    return check_everything(problem, given, canonical, allowed, certify)


@collector.paused()
def check_step(
    order: Order,
    nu: Masses,
    before: object,
    pair: Iterable[Hashable],
    after: object,
    tolerance: object = 0,
) -> Report:
    """Check one step of the algorithm, from the matrix `before` to the matrix `after`.

    The report is true if `after` is the matrix that the paper's step leads to. Otherwise it lists
    each invariant that `after` breaks, and says how much mass should have moved and why.

    Args:
        order: The partial order.
        nu: The distribution that the column sums should end in.
        before: The matrix before the step, in any form that `check` reads.
        pair: The two points of the step, as `(from, to)`.
        after: The matrix after the step, in any form that `check` reads.
        tolerance: The largest ℓ¹ distance from the right matrix that still passes.

    Raises:
        InvalidInput: The input cannot be read, or no step may start from `before`. That is so if
            `before` is no distribution, or if a column that can still give mass is not diagonal.
    """
    from nawrotzki.stepping.steps import StepCheck  # It loads the reference, which is slow.

    step = StepCheck.read(order, nu, before, pair, read_tolerance(tolerance))
    return step.judge(read_matrix(step.problem.labels, after, "after"))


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
    """Check a logged run of the algorithm, which starts with `mu` on the diagonal.

    The report is true if each step moves the right mass and the run ends in a coupling. Otherwise
    it is about the first wrong step, and each violation's `step` is that step's number, from 1.

    Args:
        order: The partial order.
        mu: A mapping from points to masses, or a sequence with one mass for each point.
        nu: The distribution that the mass ends in, given in the same way.
        steps: A list of `(from, to, mass)`. Pairs may come in any order and may repeat. Steps that
            move nothing may be left out.
        canonical: Demand that the steps which move mass follow the paper's enumeration.
        tolerance: How far the logged matrix may be from the exact one in ℓ¹, after any step.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.

    Raises:
        InvalidInput: The problem or the steps cannot be read. The message says why.
    """
    allowed = read_tolerance(tolerance)
    problem = Problem.read(order, mu, nu, normalize, allowed)
    return check_everything(problem, read_run(problem.labels, steps), canonical, allowed)
