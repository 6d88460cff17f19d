"""What `conform` needs from an implementation under test, be it a process or a function."""

from collections.abc import Sequence
from typing import Literal, Protocol

from nawrotzki.protocol.messages import Op, Request, UncheckedReply

# Why a case failed. Reports show these words, in JSON too.
FailureKind = Literal["wrong", "error", "malformed", "crash", "timeout", "endless", "wrong-id"]


class Breakdown(Exception):
    """There is no reply that can be judged. This fails the case, and never counts as a refusal.

    `faults` is one sentence, or a list with one sentence for each thing that went wrong. `log` is
    the end of the implementation's standard error, or its traceback.
    """

    def __init__(self, kind: FailureKind, faults: str | Sequence[str], log: str = "") -> None:
        self.kind = kind
        self.faults = [faults] if isinstance(faults, str) else list(faults)
        self.log = log
        super().__init__(" ".join(self.faults))


class Implementation(Protocol):
    """An implementation under test. `ops` are the operations that it offers."""

    name: str
    ops: Sequence[str]

    def ask(self, request: Request, large: bool = False) -> tuple[Op, UncheckedReply]:
        """Return the operation that was answered and the reply, or raise `Breakdown`.

        The operation is that of the request, except that a function may answer `decide` where
        `couple` was asked, or the other way round. A `large` request must be able to time out.
        """

    def finish(self) -> None:
        """End the conversation, and raise `Breakdown` if any output was left over."""
