"""Climb one tight family: how far the replies are right, and from which size they are wrong."""

import time
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

from nawrotzki.conformance.cases.tight import Family
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.options import TIMEOUT
from nawrotzki.conformance.record import Entry, Failure, Outcome
from nawrotzki.support.progress import watched

_FLOAT_BITS = 1_000  # A tolerance says that the routine has floats, and these end at 2^1024.


@dataclass
class _Rung:
    """What the cases of one size gave."""

    failure: Failure | None = None
    stalled: str = ""  # why the size was not reached
    right: bool = False
    declined: str = ""


def climb(examiner: Examiner, family: Family, patience: float) -> Entry:
    """`patience` is the seconds to spend on finding the threshold of a failure."""
    reach, below, declined = 0, family.least - 1, ""
    for size in watched(_sizes(examiner, family), family.name):
        rung = _try(examiner, family, size)
        if rung.failure:
            return _threshold(examiner, family, (reach, below, size), rung.failure, patience)
        if rung.stalled:
            why = f"not reached: {family.worded(size)} ({rung.stalled})"
            return _entry(family, "not-reached", reach, why)
        declined = declined or (rung.declined and f"unsupported: {rung.declined}")
        reach, below = size if rung.right else reach, size
    if below < family.least:
        return _entry(family, "skipped", 0, "beyond the points or bits allowed")
    return _entry(family, "skipped" if declined and not reach else "passed", reach, declined)


def _entry(family: Family, outcome: Outcome, reach: int, why: str) -> Entry:
    note = f"reach {family.worded(reach)}" if reach else "no reach"
    return Entry("scale", family.name, outcome, f"{note}; {why}" if why else note, reach=reach)


def _sizes(examiner: Examiner, family: Family) -> Iterator[int]:
    """The family's sizes, but where they pass a stated limit, the largest that is within it."""
    options, below = examiner.options, family.least - 1

    def beyond(size: int) -> bool:
        if options.tolerance and family.name == "bits" and size > _FLOAT_BITS:
            return True
        limited = options.max_points or options.max_bits
        cases = family.cases(options.shape, size, options.seed) if limited else ()
        return any(map(options.excess, cases))

    for size in family.sizes(options.depth):
        if beyond(size):
            if within := bisect_left(range(below + 1, size), True, key=beyond):
                yield below + within
            return
        yield (below := size)


def _try(examiner: Examiner, family: Family, size: int, counting: bool = True) -> _Rung:
    options, rung = examiner.options, _Rung()
    answered = forgiven = 0
    for instance in family.cases(options.shape, size, options.seed):
        if options.excess(instance):
            continue
        start = time.monotonic()
        attempt = examiner.attempt(instance, ops := examiner.offered(), counting, large=True)
        if failure := attempt.failure:
            # A dense matrix is a fair reply, and passes the limit of a line at these sizes.
            stalls = {
                "timeout": f"no reply in {options.timeout:g} s",
                "endless": "the reply is longer than a line may be",
            }
            return _Rung(stalled=stalls[failure.kind]) if failure.kind in stalls else _Rung(failure)
        if time.monotonic() - start > 2 * len(ops) * max(options.timeout, TIMEOUT):
            return _Rung(stalled="a reply took too long to get and read")
        answered, forgiven = answered + attempt.answered, forgiven + attempt.forgiven
        rung.declined = rung.declined or attempt.declined
    rung.right = answered > 0 and not forgiven
    return rung


def _threshold(
    examiner: Examiner,
    family: Family,
    sizes: tuple[int, int, int],
    failure: Failure,
    patience: float,
) -> Entry:
    """Bisect between a size that did not fail and one that did."""
    (reach, low, high), deadline = sizes, time.monotonic() + patience
    while high - low > 1 and time.monotonic() < deadline:
        middle = (low + high) // 2
        rung = _try(examiner, family, middle, counting=False)
        if rung.stalled:
            break
        if rung.failure:
            high, failure = middle, rung.failure
        else:
            reach, low = middle if rung.right else reach, middle
    exact = high - low == 1
    how = f" ({failure.kind})" * (failure.kind != "wrong")
    why = f"fails {'from' if exact else 'at'} {family.worded(high)}{how}"
    entry = _entry(family, "failed", reach, why)
    return replace(entry, failure=failure, threshold=high if exact else None)
