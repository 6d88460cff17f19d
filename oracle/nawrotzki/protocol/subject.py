"""The implementation under test, whether a process or a function."""

from collections.abc import Sequence
from typing import Literal, Protocol

from nawrotzki.formats.documents import Document

VERDICT_OPS = ("couple", "decide")
OPS = (*VERDICT_OPS, "step", "approximant", "validate")

Kind = Literal["wrong", "error", "malformed", "crash", "timeout", "endless", "wrong-id"]


class Breakdown(Exception):
    """There is no reply to judge. This fails the case, and is never a refusal."""

    def __init__(self, kind: Kind, message: str, log: str = "") -> None:
        super().__init__(message)
        self.kind, self.log = kind, log


class Subject(Protocol):
    name: str
    ops: Sequence[str]

    def ask(self, request: Document, large: bool = False) -> tuple[str, Document]:
        """The op that it answered, and its reply. A `large` case must be able to time out."""

    def finish(self) -> None:
        """End the conversation. Raises `Breakdown` if output was left over."""
