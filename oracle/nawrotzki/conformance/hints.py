"""The likely cure of a failure, where the failure shows one."""

from collections.abc import Iterator
from fractions import Fraction

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import SHAPES, has_shape
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.judging import judge
from nawrotzki.conformance.meanings import other_meanings
from nawrotzki.conformance.record import Failure, Record

_TOLERANCES = ("1e-9", "1e-5")  # for floats of 64 and of 32 bits
_WIDTHS = (16, 32, 64, 128, 256, 512, 1024)
_TOO_DEEP = ("RecursionError", "StackOverflowError", "call stack size", "overflowed its stack")
_WORKS_ON = {"chain": "chains", "grid": "grids", "bipartite": "the lifting of a relation"}


def cures(examiner: Examiner, record: Record, flags: bool) -> Iterator[str]:
    """Each names an option: as a flag of the command, or else as a keyword of the function."""

    def option(name: str, value: object) -> str:
        shown = f'"{value}"' if name == "shape" else value
        return f"--{name} {value}" if flags else f"{name.replace('-', '_')}={shown}"

    failure = record.smallest
    if not (failure and failure.trial and (instance := failure.instance)):
        return
    failed = {entry.name: entry for entry in record.entries if entry.outcome == "failed"}
    failures = [failure, *(entry.failure for entry in failed.values() if entry.failure)]
    said = " ".join([*failure.faults, failure.log])
    if failure.kind == "wrong" and (meanings := other_meanings(examiner, examiner.options.shape)):
        yield from meanings
    elif shape := _shape(examiner, failure, instance):
        yield (
            f"It makes sense of the simplest {shape} vectors. If it is meant only for "
            f"{_WORKS_ON[shape]}, pass {option('shape', shape)}."
        )
    elif "so it needs its evidence" in said and flags:
        yield 'If it gives only a verdict, offer "decide" in place of "couple" at hello.'
    elif "set_int_max_str_digits" in said:
        yield "Python limits the digits of an integer in text. Call sys.set_int_max_str_digits(0)."
    elif any(words in said for words in _TOO_DEEP):
        yield "It recurses as deep as the instance is large. Use a loop, or allow a deeper stack."
    elif failure.kind == "error":
        yield 'If it declines such a case on purpose, reply {"unsupported": "reason"}.'
    if tolerance := _tolerance(examiner, failures):
        yield (
            "The errors are as small as rounding. If it works in floats, pass "
            f"{option('tolerance', tolerance)}. That excuses a wrong verdict at a tie, and "
            "does not cure it."
        )
    sizes = [x.instance.unit.bit_length() for x in failures if x.instance]
    bits = min(sizes) - 1
    usual = any(width - 2 <= bits <= width for width in _WIDTHS)
    if bits >= 14 and instance.size <= 6 and (usual or not tolerance):
        yield (
            f"Each failure has a denominator of more than {bits:,} bits. If its integers have a "
            f"fixed width, pass {option('max-bits', bits)}."
        )
    if "points" in failed and (threshold := failed["points"].threshold or 0) > 7:
        yield f"If its size is limited on purpose, pass {option('max-points', threshold - 1)}."


def _tolerance(examiner: Examiner, failures: list[Failure]) -> str:
    """The least of the usual tolerances that excuses each wrong reply, the smallest among them."""
    options, wrong = examiner.options, [x for x in failures if x.kind == "wrong"]
    for text in _TOLERANCES if failures[0].kind == "wrong" and failures[0].reply else ():
        if Fraction(text) > options.tolerance and not any(
            judge(x.trial, x.reply, options.canonical, Fraction(text)).faults
            for x in wrong
            if x.trial and x.reply
        ):
            return text
    return ""


def _shape(examiner: Examiner, failure: Failure, instance: Instance) -> str:
    """A routine for another shape fails at once, and is right on the simplest of its own."""
    if (
        examiner.options.shape != "any"
        or failure.kind == "timeout"
        or instance.size > 3
        or instance.unit > 2
    ):
        return ""
    for shape in SHAPES[1:]:
        if has_shape(instance, shape) or (shape == "chain" and instance.size > 2):
            continue
        if other_meanings(examiner, shape) is not None:
            return shape
    return ""
