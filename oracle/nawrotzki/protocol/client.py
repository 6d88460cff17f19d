"""The client's side of the protocol: it talks to an adapter, one request and reply at a time."""

from collections.abc import Mapping, Sequence
from typing import NoReturn, Self

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps, parse
from nawrotzki.protocol.child import Child, command_line
from nawrotzki.protocol.implementation import Breakdown, FailureKind
from nawrotzki.protocol.messages import (
    OPS,
    Op,
    Request,
    UncheckedReply,
    is_unfinished_object,
    unread_keys,
)
from nawrotzki.reading.keys import is_unused
from nawrotzki.reading.rationals import integer_if_whole
from nawrotzki.support import limits, stopping
from nawrotzki.support.text import quoted

_START_SECONDS = 10  # the least time for the reply to hello, which includes the start-up
_LOG_ADVICE = "If that is a log, write it to standard error: standard output is for replies only."


class Adapter:
    """A command under test, as a context manager. After a breakdown, it is started afresh."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.name = ""
        self.ops: Sequence[str] = ()
        self.unread_at_hello: list[str] = []
        self._command = command
        self._timeout = timeout
        self._child: Child | None = None
        self._next_id = 0

    def __enter__(self) -> Self:
        try:
            self._start()
        except Breakdown as error:
            message = f"Cannot start {command_line(self._command)}: {error}"
            if error.log:
                message += f"\nIts standard error ends:\n{error.log}"
            raise InvalidInput(message) from None
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def ask(self, request: Request, large: bool = False) -> tuple[Op, UncheckedReply]:
        """Send a request, and return its operation and the reply. Any request can time out."""
        child = self._child or self._start()
        return request["op"], self._exchange(child, request, self._timeout)

    def finish(self) -> None:
        """Close the adapter's input, and raise `Breakdown` if it still has something to say."""
        extra = self._child.exchange(None, seconds=1) if self._child else None
        if extra and extra.strip():
            fault = f"it wrote a line that no request asked for: {_excerpt(extra)}."
            self._fail("malformed", f"{fault} {_LOG_ADVICE}")
        self._stop()

    def _start(self) -> Child:
        try:
            with stopping.held():
                self._child = child = Child(self._command)
        except OSError as error:
            raise Breakdown("crash", f"{error.strerror}.") from None
        self._next_id = 0
        seconds = max(self._timeout, _START_SECONDS)
        try:
            hello = self._exchange(child, {"op": "hello", "version": VERSION}, seconds)
        except Breakdown as error:
            fault = f"at the hello request, {error}"
            if error.kind == "timeout":
                fault += " Is each line flushed? If it is only slow to start, raise --timeout."
            raise Breakdown(error.kind, fault, error.log) from None
        ops = hello.get("ops")
        if not isinstance(ops, list) or not any(op in ops for op in OPS):
            known = ", ".join(map(quoted, OPS))
            fault = f'its reply to hello must have "ops": a list of some of {known}.'
            self._fail("malformed", fault)
        self.name = str(hello.get("name", self._command[0]))
        self.ops = ops
        self.unread_at_hello = unread_keys(hello, ("name", "ops"))
        return child

    def _exchange(
        self, child: Child, request: Mapping[str, object], seconds: float
    ) -> UncheckedReply:
        request_id = self._next_id
        self._next_id += 1
        line = child.exchange(f"{dumps({'id': request_id, **request})}\n".encode(), seconds)
        if line is None:
            self._fail("timeout", f"no reply came in {seconds:g} s.")
        if not line:
            code = child.exit_code()
            ending = "closed its output" if code is None else f"ended with exit code {code}"
            self._fail("crash", f"it {ending} before it replied.")
        if len(line) > limits.REPLY_BYTES:
            most = limits.REPLY_BYTES >> 20
            self._fail("endless", f"its reply passed {most} MiB without ending.")
        reply = self._parsed(line)
        self._require_id(reply, request_id, line)
        return without_unused_fields(reply, is_validation=request["op"] == "validate")

    def _parsed(self, line: bytes) -> UncheckedReply:
        try:
            reply = parse(line)
        except InvalidInput as error:
            if is_unfinished_object(line) and line.endswith(b"\n"):
                reason = "The line ends inside the object. Print each reply on one line."
            elif line.lstrip().startswith(b'{"'):
                reason = str(error)
            else:
                reason = f"{_LOG_ADVICE} {error}"
            self._fail("malformed", f"its reply {_excerpt(line)} cannot be read. {reason}")
        if not isinstance(reply, dict):
            self._fail("malformed", f"its reply {_excerpt(line)} is no JSON object. {_LOG_ADVICE}")
        return reply

    def _require_id(self, reply: UncheckedReply, request_id: int, line: bytes) -> None:
        if "id" not in reply:
            fault = f'its reply {_excerpt(line)} lacks "id": {request_id}.'
            self._fail("wrong-id", f"{fault} {_LOG_ADVICE}")
        given = integer_if_whole(reply["id"])
        if type(given) is not int or given != request_id:
            fault = f"its reply has id {quoted(given)}, not {request_id}."
            if given == request_id - 1:
                fault += " Did the request before get two replies?"
            self._fail("wrong-id", fault)

    def _fail(self, kind: FailureKind, fault: str) -> NoReturn:
        child = self._child
        self._stop()  # The log is complete only once the child has ended.
        raise Breakdown(kind, fault, child.log if child else "")

    def _stop(self) -> None:
        with stopping.held():
            if self._child:
                self._child.kill()
                self._child = None


def without_unused_fields(reply: UncheckedReply, is_validation: bool) -> UncheckedReply:
    """Drop the empty values that a typed language writes for the fields that it does not use."""
    used = {}
    for key, value in reply.items():
        # An empty list under these keys is an answer, even if a poor one, and is judged.
        is_empty_answer = value == [] and key in ("coupling", "upset", "matrix", "steps")
        if is_empty_answer or not is_unused(value):
            used[key] = integer_if_whole(value) if key == "id" else value
    # In reply to `validate`, an error with any text is a no, unless the reply also says yes.
    if is_validation and reply.get("error") == "" and reply.get("valid") is not True:
        used["error"] = ""
    return used


def _excerpt(line: bytes) -> str:
    return quoted(line[:200].decode(errors="replace").strip())
