"""Recognise a routine that answers another question: strict dominance, or that of orthants."""

from itertools import product

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shaped_vectors import vectors_of
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.engines import solving

_STRICT = (
    "It says no where μ = ν, so it may test strict dominance. Here a measure dominates itself: "
    "have the adapter say yes if the two are equal."
)
_ORTHANTS = (
    "It says yes wherever the {} orthants pass, so it may compare orthants only, as joint "
    "distribution functions do. That is a weaker order: dominance needs every union of them too."
)
_CORNERS = {"upper": (1,), "lower": (-1,), "upper and lower": (1, -1)}


def other_meanings(examiner: Examiner, shape: str) -> list[str] | None:
    """The meanings under which its replies to the shape's simplest vectors are right.

    None if there are no such meanings, and an empty list if the replies are right as they stand.
    """
    ops, simple = examiner.offered(), _simplest(examiner, shape)
    if not (ops and simple):
        return None
    equal = [x for x in simple if _equal(x) and solving.fastest(x.problem)]
    fooling = {name: [x for x in simple if _fools(x, signs)] for name, signs in _CORNERS.items()}
    refused, accepted, answered = [], [], set()
    for instance in simple:
        attempt = examiner.attempt(instance, ops, counting=False)
        if attempt.answered or attempt.failure:
            answered.add(instance)
        if not (failure := attempt.failure):
            continue
        said = (failure.reply or {}).get("dominated") if failure.kind == "wrong" else None
        if said is False and instance in equal:
            refused.append(instance)
        elif said is True and any(instance in cases for cases in fooling.values()):
            accepted.append(instance)
        else:
            return None
    if refused and any(x.size > 2 and x in answered and x not in refused for x in equal):
        return None
    hints = [_STRICT] * bool(refused)
    for name, cases in fooling.items() if accepted else ():
        if accepted == [x for x in cases if x in answered]:
            return [*hints, _ORTHANTS.format(name)]
    return None if accepted else hints


def _simplest(examiner: Examiner, shape: str) -> list[Instance]:
    """Those that no rounding can sway."""
    return [
        x
        for vector in vectors_of(shape).values()
        if isinstance(x := vector.instance, Instance) and vector.op == "couple"
        if x.size <= 9 and not examiner.options.excess(x)
        if x.exact_in_floats or (x.unit < 64 and not solving.fastest(x.problem))
    ]


def _equal(instance: Instance) -> bool:
    return instance.mu[: instance.left] == instance.nu[instance.left :]


def _fools(instance: Instance, signs: tuple[int, ...]) -> bool:
    """Whether it is not dominated, though no orthant in these directions shows that."""
    if not (places := instance.coordinates) or solving.fastest(instance.problem):
        return False

    def gap(corner: tuple[int, ...], sign: int) -> int:
        return sum(
            sign * (a - b)
            for place, a, b in zip(places, instance.mu, instance.nu, strict=True)
            if all(sign * (x - c) >= 0 for x, c in zip(place, corner, strict=True))
        )

    corners = product(*map(set, zip(*places, strict=True)))
    return all(gap(corner, sign) <= 0 for corner in corners for sign in signs)
