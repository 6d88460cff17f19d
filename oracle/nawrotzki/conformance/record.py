"""What a conformance run found.

Users may have pickled these classes, so their names and their old fields stay as they are.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.continuations import Continuation
from nawrotzki.protocol.implementation import FailureKind
from nawrotzki.protocol.messages import UncheckedReply

Outcome = Literal["passed", "failed", "known-failure", "stale", "skipped", "not-reached"]


@dataclass(frozen=True)
class Failure:
    """A request that did not get a right reply."""

    kind: FailureKind
    faults: list[str]
    trial: Trial | None = None  # None if no single request is to blame
    reply: UncheckedReply | None = None
    log: str = ""
    conditions: frozenset[str] = frozenset()  # These tell one fault from another.
    diagnosis: tuple[str, ...] = ()
    continuation: Continuation | None = None  # a whole problem for which a bound is false

    @property
    def instance(self) -> Instance | None:
        """The instance that the request was made from."""
        return self.trial.instance if self.trial else None

    @property
    def is_stall(self) -> bool:
        """Whether the reply did not come in time, or did not end."""
        return self.kind in ("timeout", "endless")


@dataclass(frozen=True)
class Entry:
    """The outcome of a named vector, of a tight family, or of a whole stage of unnamed cases."""

    stage: str
    name: str
    outcome: Outcome
    note: str = ""
    failure: Failure | None = None
    reach: int | None = None  # of a family: the largest size that got right replies
    threshold: int | None = None  # of a family: it fails at this size, and not at the one before
    seconds: float = field(default=0, compare=False)


@dataclass(repr=False)
class Record:
    """All that a run found. It is true if the implementation conforms."""

    name: str
    allowances: list[str]  # sentences that say what the run forgave or left out
    entries: list[Entry] = field(default_factory=list)
    passed: Counter[str] = field(default_factory=Counter)  # right replies, by operation
    found_by: Entry | None = None  # the entry whose failure was shrunk
    smallest: Failure | None = None
    minimal: bool = True  # False if the shrinking ran out of time
    saved: str | None = None  # the file that holds the smallest failure
    replay: str | None = None  # the command that repeats it
    tolerant: bool = False
    forgiven: int = 0  # verdicts that only the tolerance let pass
    first_forgiven: Failure | None = None
    refused_ties: int = 0  # those of them that refuse an exact tie on everyday masses
    first_refused_tie: Failure | None = None
    unsupported: Counter[str] = field(default_factory=Counter)  # declined requests, by reason
    declined: Counter[str] = field(default_factory=Counter)  # the same, by operation
    hints: list[str] = field(default_factory=list)
    unread_keys: list[str] = field(default_factory=list)  # keys of replies that were not judged

    def __setstate__(self, state: dict[str, object]) -> None:
        """Load a pickle. One from an earlier release lacks some fields, and has `cures`."""
        vars(self).update(vars(Record("", [])) | state)
        if "cures" in state:
            vars(self)["hints"] = vars(self).pop("cures")

    @property
    def cures(self) -> list[str]:
        """The hints, under the name that an earlier release gave them."""
        return self.hints

    @property
    def failed(self) -> list[Entry]:
        """The entries that failed, other than known failures."""
        return [entry for entry in self.entries if entry.outcome == "failed"]

    @property
    def first_failure(self) -> Failure | None:
        """The failure before it was shrunk, if the shrunk one breaks other conditions."""
        first = self.found_by.failure if self.found_by else None
        if first and self.smallest and first.conditions != self.smallest.conditions:
            return first
        return None

    @property
    def tested(self) -> bool:
        """Whether any reply was right. Validating does not make up for declining all else."""
        solved = self.passed.keys() - {"validate"}
        declined = self.declined.keys() - {"validate"}
        return bool(solved) or (bool(self.passed) and not declined)

    def __bool__(self) -> bool:
        is_stale = any(entry.outcome == "stale" for entry in self.entries)
        return self.tested and not self.failed and not is_stale
