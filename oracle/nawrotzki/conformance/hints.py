"""Hints at the cause of a failure, where the failure shows one."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import Shape, has_shape
from nawrotzki.conformance.cases.small import is_exact_in_floats
from nawrotzki.conformance.cases.tight import FAMILIES
from nawrotzki.conformance.cases.vectors import vectors_of
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.operations import judge
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Failure, Record
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import VERDICT_OPS

_USUAL_TOLERANCES = ("1e-9", "1e-5")  # for floats of 64 and of 32 bits
_USUAL_WIDTHS = (16, 32, 64, 128, 256, 512, 1024)
_SHAPES_IN_WORDS: dict[Shape, str] = {
    "chain": "chains",
    "grid": "grids",
    "bipartite": "the lifting of a relation",
}

# What other people's runtimes print. These are the only texts that a hint looks for.
_TOO_MANY_DIGITS = "set_int_max_str_digits"
_TOO_DEEP = ("RecursionError", "StackOverflowError", "call stack size", "overflowed its stack")


class Hints:
    """The hints for one run. With `flags` they name flags of the command, and else keywords."""

    def __init__(self, examiner: Examiner, record: Record, flags: bool) -> None:
        self._examiner = examiner
        self._options = examiner.options
        self._record = record
        self._flags = flags

    def all(self) -> list[str]:
        """Return the hints for the smallest failure. Finding some takes a few more requests."""
        smallest = self._record.smallest
        if smallest is None or smallest.instance is None:
            return []
        if smallest.kind == "timeout":  # Nothing shows that the program is wrong.
            return [self.about_time()]
        failures = [smallest]
        for entry in self._record.failed:
            if entry.failure and entry.failure.kind != "timeout":
                failures.append(entry.failure)
        tolerance = self._about_rounding(failures)
        hints = [
            *self._about_the_cause(smallest, smallest.instance),
            tolerance,
            self._about_bits(failures, rounding_explains=bool(tolerance)),
            self._about_points(),
        ]
        return [hint for hint in hints if hint]

    def about_time(self) -> str:
        """Return the hint for a reply that did not come in time."""
        option = self._option("timeout", f"{10 * self._options.timeout:g}")
        return f"If it is only slow, give it more seconds for each reply: pass {option}."

    def _option(self, name: str, value: object) -> str:
        if self._flags:
            return f"--{name} {value}"
        literal = f'"{value}"' if name == "shape" else value
        return f"{name.replace('-', '_')}={literal}"

    def _about_the_cause(self, failure: Failure, instance: Instance) -> list[str]:
        if failure.trial and failure.trial.request["op"] in VERDICT_OPS:
            hints = self._about_the_question(failure, instance)
            if hints:
                return hints
        output = " ".join([*failure.faults, failure.log])
        if _TOO_MANY_DIGITS in output:
            return [
                f"Python limits the digits of an integer in text. Call sys.{_TOO_MANY_DIGITS}(0)."
            ]
        if any(words in output for words in _TOO_DEEP):
            return [
                "It recurses as deep as the instance is large. Use a loop, or allow a deeper stack."
            ]
        if failure.kind == "error":
            return ['If it declines such a case on purpose, reply {"unsupported": "reason"}.']
        return []

    def _about_the_question(self, failure: Failure, instance: Instance) -> list[str]:
        """Find out whether the routine answers another question than the one that was asked."""
        if failure.kind == "wrong":
            meanings = _other_meanings(self._examiner, self._options.shape)
            if meanings:
                return meanings
        shape = self._likely_shape(instance)
        if shape is not None:
            return [
                f"It makes sense of the simplest {shape} vectors. If it is meant only for "
                f"{_SHAPES_IN_WORDS[shape]}, pass {self._option('shape', shape)}."
            ]
        if self._flags and _is_a_bare_verdict_to_couple(failure):
            return ['If it gives only a verdict, offer "decide" in place of "couple" at hello.']
        return []

    def _likely_shape(self, failing: Instance) -> Shape | None:
        """Find a shape whose simplest vectors the routine gets right, if it fails at once here."""
        fails_at_once = failing.size <= 3 and failing.unit <= 2
        if self._options.shape != "any" or not fails_at_once:
            return None
        for shape in _SHAPES_IN_WORDS:
            # A routine for chains would have failed on two points already.
            is_ruled_out = has_shape(failing, shape) or (shape == "chain" and failing.size > 2)
            if not is_ruled_out and _other_meanings(self._examiner, shape) is not None:
                return shape
        return None

    def _about_rounding(self, failures: list[Failure]) -> str:
        """Propose the least usual tolerance that excuses every wrong reply."""
        smallest = failures[0]
        if smallest.kind != "wrong" or not smallest.reply:
            return ""
        wrong = [failure for failure in failures if failure.kind == "wrong"]
        for text in _USUAL_TOLERANCES:
            looser = replace(self._options, tolerance=Fraction(text))
            is_looser = looser.tolerance > self._options.tolerance
            if is_looser and all(_is_excused(failure, looser) for failure in wrong):
                return (
                    "The errors are as small as rounding. If it works in floats, pass "
                    f"{self._option('tolerance', text)}. That excuses a wrong verdict at a tie, "
                    "and does not cure it."
                )
        return ""

    def _about_bits(self, failures: list[Failure], rounding_explains: bool) -> str:
        smallest = failures[0].instance
        bits = min(x.trial.bits for x in failures if x.trial and x.instance) - 1
        if bits < 14 or smallest is None or smallest.size > 6:
            return ""
        is_usual_width = any(width - 2 <= bits <= width for width in _USUAL_WIDTHS)
        if rounding_explains and not is_usual_width:
            return ""
        return (
            f"Each failure has a denominator of more than {bits:,} bits. If its integers have a "
            f"fixed width, pass {self._option('max-bits', bits)}."
        )

    def _about_points(self) -> str:
        names = {family.name for family in FAMILIES if family.dimension == "points"}
        for entry in self._record.failed:
            if entry.name in names and entry.threshold and entry.threshold > 7:
                option = self._option("max-points", entry.threshold - 1)
                return f"If its size is limited on purpose, pass {option}."
        return ""


def _is_a_bare_verdict_to_couple(failure: Failure) -> bool:
    reply = failure.reply or {}
    is_to_couple = failure.trial is not None and failure.trial.request["op"] == "couple"
    has_evidence = "coupling" in reply or "upset" in reply
    return is_to_couple and isinstance(reply.get("dominated"), bool) and not has_evidence


def _is_excused(failure: Failure, options: Options) -> bool:
    """Say whether a wrong reply would pass under other options."""
    if failure.trial is None or failure.reply is None:
        return True
    try:
        return not judge(failure.trial, failure.reply, options).faults
    except Breakdown:  # A part of the reply that was not read before is malformed.
        return False


# Other meanings of dominance

_STRICT = (
    "It says no where μ = ν, so it may test strict dominance. Here a measure dominates itself: "
    "have the adapter say yes if the two are equal."
)
_ORTHANTS = (
    "It says yes wherever the {} orthants pass, so it may compare orthants only, as joint "
    "distribution functions do. That is a weaker order: dominance needs every union of them too."
)
_ORTHANT_DIRECTIONS = {"upper": (1,), "lower": (-1,), "upper and lower": (1, -1)}


def _other_meanings(examiner: Examiner, shape: Shape) -> list[str] | None:
    """Find the meanings of dominance under which its replies to the simplest vectors are right.

    Return a hint for each. The list is empty if the replies are right as they stand, and the
    result is None if no known meaning explains them.
    """
    ops, simplest = examiner.offered(VERDICT_OPS), _simplest_instances(examiner.options, shape)
    if not ops or not simplest:
        return None
    answered, wrong_no, wrong_yes = [], [], []
    for instance in simplest:
        attempt = examiner.try_instance(instance, ops, counts=False)
        if attempt.passed or attempt.failure:
            answered.append(instance)
        if attempt.failure is None:
            continue
        said = (attempt.failure.reply or {}).get("dominated")
        if attempt.failure.kind != "wrong":
            return None
        if said is False and _has_equal_measures(instance):
            wrong_no.append(instance)
        elif said is True and not instance.is_dominated:
            wrong_yes.append(instance)
        else:
            return None

    hints = []
    if wrong_no:
        # Strict dominance explains them only if it refuses equal measures on larger orders too.
        equal = [x for x in answered if x.size > 2 and _has_equal_measures(x)]
        if any(instance not in wrong_no for instance in equal):
            return None
        hints.append(_STRICT)
    if not wrong_yes:
        return hints
    for name, directions in _ORTHANT_DIRECTIONS.items():
        if wrong_yes == [
            instance for instance in answered if _fools_orthants(instance, directions)
        ]:
            return [*hints, _ORTHANTS.format(name)]
    return None


def _simplest_instances(options: Options, shape: Shape) -> list[Instance]:
    """List the small vectors of a shape on which rounding cannot change the verdict."""
    instances = []
    for vector in vectors_of(shape).values():
        instance = vector.instance
        if vector.op != "couple" or not isinstance(instance, Instance):
            continue
        if instance.size > 9 or not options.allows(instance):
            continue
        has_a_wide_gap = instance.unit < 64 and not instance.is_dominated
        if is_exact_in_floats(instance.unit) or has_a_wide_gap:
            instances.append(instance)
    return instances


def _has_equal_measures(instance: Instance) -> bool:
    """Say whether it is dominated with μ = ν. In a relation, compare the left with the right."""
    left = instance.left
    return instance.mu[:left] == instance.nu[left:] and instance.is_dominated


def _fools_orthants(instance: Instance, directions: tuple[int, ...]) -> bool:
    """Say whether it is not dominated, although no orthant in these directions shows that."""
    places = instance.coordinates
    if places is None or instance.is_dominated:
        return False
    corners = product(*(set(axis) for axis in zip(*places, strict=True)))
    for corner, direction in product(corners, directions):
        gap = 0
        for place, mu, nu in zip(places, instance.mu, instance.nu, strict=True):
            if all(direction * (x - c) >= 0 for x, c in zip(place, corner, strict=True)):
                gap += direction * (mu - nu)
        if gap > 0:
            return False
    return True
