"""Try a tight family at growing sizes: how far are the replies right, and where do they fail?"""

import time
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

from nawrotzki.conformance.cases.tight import Family
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.options import TIMEOUT
from nawrotzki.conformance.record import Entry, Failure, Outcome
from nawrotzki.support.progress import with_progress_bar

_FLOAT_BITS = 1_000  # A tolerance says that the routine has floats, and those end at 2^1024.


@dataclass
class _SizeResult:
    """What the cases of one size gave."""

    failure: Failure | None = None
    stalled: str = ""  # why the size was not reached
    passed: int = 0
    forgiven: int = 0
    skipped: str = ""  # why some of its requests were declined or not sent

    @property
    def is_reached(self) -> bool:
        return self.passed > 0 and self.forgiven == 0


class FamilyTest:
    """The test of one implementation on one family."""

    def __init__(self, examiner: Examiner, family: Family) -> None:
        self._examiner = examiner
        self._options = examiner.options
        self._family = family
        self._reach = 0  # the largest size that got right replies, with none forgiven

    def run(self, bisection_seconds: float) -> Entry:
        """Try each size in turn. After a failure, spend some time on finding its threshold."""
        family = self._family
        last_size = family.least_size - 1
        any_passed, skipped = False, ""
        for size in with_progress_bar(self._sizes(), family.name):
            result = self._try(size)
            if result.failure:
                return self._bisect(last_size, size, result.failure, bisection_seconds)
            if result.stalled:
                why = f"not reached: {family.in_words(size)} ({result.stalled})"
                return self._entry("not-reached", why)
            if result.is_reached:
                self._reach = size
            any_passed = any_passed or result.passed > 0
            skipped = skipped or result.skipped
            last_size = size
        if any_passed:
            return self._entry("passed", skipped)
        return self._entry("skipped", skipped or "its smallest case has too many points or bits")

    def _entry(self, outcome: Outcome, why: str) -> Entry:
        note = f"reach {self._family.in_words(self._reach)}" if self._reach else "no reach"
        if why:
            note += f"; {why}"
        return Entry("scale", self._family.name, outcome, note, reach=self._reach)

    def _sizes(self) -> Iterator[int]:
        """Give the family's sizes. If they pass a stated limit, end with the largest within it."""
        last_size = self._family.least_size - 1
        for size in self._family.sizes(self._options.depth):
            if self._is_beyond_a_limit(size):
                between = range(last_size + 1, size)
                allowed = bisect_left(between, True, key=self._is_beyond_a_limit)
                if allowed:
                    yield between[allowed - 1]
                return
            yield size
            last_size = size

    def _is_beyond_a_limit(self, size: int) -> bool:
        options, family = self._options, self._family
        if options.tolerance and family.dimension == "bits" and size > _FLOAT_BITS:
            return True
        if not (options.max_points or options.max_bits):
            return False
        return not all(map(options.allows, family.cases(options.shape, size, options.seed)))

    def _try(self, size: int, counts: bool = True) -> _SizeResult:
        options, result = self._options, _SizeResult()
        for instance in self._family.cases(options.shape, size, options.seed):
            start = time.monotonic()
            ops = self._examiner.offered(self._family.ops)
            attempt = self._examiner.try_instance(instance, ops, large=True, counts=counts)
            if attempt.failure:
                return self._failed(attempt.failure)
            if time.monotonic() - start > 2 * max(attempt.passed, 1) * max(
                options.timeout, TIMEOUT
            ):
                return _SizeResult(stalled="a reply took too long to get and read")
            result.passed += attempt.passed
            result.forgiven += attempt.forgiven
            if attempt.declined:
                result.skipped = f"unsupported: {attempt.declined}"
            elif attempt.left_out:
                result.skipped = f"some requests need {attempt.left_out}"
        if not result.passed and not result.skipped:
            result.skipped = f"the protocol's limits allow no request at {size:,}"
        return result

    def _failed(self, failure: Failure) -> _SizeResult:
        """Slow is not wrong. Nor is a dense matrix, which is too long for a line at these sizes."""
        if failure.kind == "timeout":
            return _SizeResult(stalled=f"no reply in {self._options.timeout:g} s")
        if failure.kind == "endless":
            return _SizeResult(stalled="the reply is longer than a line may be")
        return _SizeResult(failure)

    def _bisect(self, passing: int, failing: int, failure: Failure, seconds: float) -> Entry:
        """Search between a size that did not fail and one that did."""
        deadline = time.monotonic() + seconds
        while failing - passing > 1 and time.monotonic() < deadline:
            middle = (passing + failing) // 2
            result = self._try(middle, counts=False)
            if result.stalled:
                break
            if result.failure:
                failing, failure = middle, result.failure
                continue
            passing = middle
            if result.is_reached:
                self._reach = middle
        is_exact = failing - passing == 1
        why = f"fails {'from' if is_exact else 'at'} {self._family.in_words(failing)}"
        if failure.kind != "wrong":
            why += f" ({failure.kind})"
        threshold = failing if is_exact else None
        return replace(self._entry("failed", why), failure=failure, threshold=threshold)
