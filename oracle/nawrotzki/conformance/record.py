"""What a conformance run found."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.formats.documents import Document
from nawrotzki.protocol.subject import Kind

Outcome = Literal["passed", "failed", "known-failure", "stale", "skipped", "not-reached"]


@dataclass(frozen=True)
class Failure:
    kind: Kind
    faults: list[str]
    trial: Trial | None = None  # None: no single request is to blame
    reply: Document | None = None
    log: str = ""

    @property
    def instance(self) -> Instance | None:
        return self.trial.instance if self.trial else None


@dataclass(frozen=True)
class Entry:
    """A named vector, a tight family, or a whole stage of unnamed instances."""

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
    """True if the implementation conforms."""

    name: str
    allowances: list[str]  # in words, what the run forgave or left out
    entries: list[Entry] = field(default_factory=list)
    passed: Counter[str] = field(default_factory=Counter)  # right replies, by op
    found_by: Entry | None = None
    smallest: Failure | None = None
    minimal: bool = True  # False if the shrinking ran out of budget
    saved: str | None = None
    replay: str | None = None
    tolerant: bool = False
    forgiven: int = 0  # verdicts that only the tolerance let pass
    first_forgiven: Failure | None = None
    refused_ties: int = 0  # those of them that refuse an exact tie on everyday masses
    first_refused_tie: Failure | None = None
    unsupported: Counter[str] = field(default_factory=Counter)  # declined requests, by reason
    declined: Counter[str] = field(default_factory=Counter)  # the same, by op
    cures: list[str] = field(default_factory=list)

    def __setstate__(self, state: dict[str, object]) -> None:
        """A stored report may lack the later fields."""
        vars(self).update(vars(Record("", [])) | state)

    @property
    def tested(self) -> bool:
        """Validating instances does not make up for declining to solve every one of them."""
        solved, declined = (counts.keys() - {"validate"} for counts in (self.passed, self.declined))
        return bool(solved or (self.passed and not declined))

    def __bool__(self) -> bool:
        bad = any(entry.outcome in ("failed", "stale") for entry in self.entries)
        return self.tested and not bad
