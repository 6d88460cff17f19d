"""The client's side of the protocol: one request and one reply at a time."""

from collections.abc import Sequence
from typing import NoReturn, Self

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps, parse
from nawrotzki.formats.replies import tidy_reply
from nawrotzki.protocol.child import Child, command_line
from nawrotzki.protocol.subject import OPS, Breakdown, Kind
from nawrotzki.support import limits, stopping
from nawrotzki.support.text import quoted

_START_SECONDS = 10  # the least time for the reply to hello, which includes start-up
_LOGS = " If that is a log, write it to standard error: standard output is for replies only."


class Process:
    """A command under test. After any breakdown, the next request starts it afresh."""

    name = ""
    ops: Sequence[str] = ()

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self._child: Child | None = None
        self._id = 0

    def __enter__(self) -> Self:
        try:
            self._start()
        except Breakdown as error:
            log = f"\nIts standard error ends:\n{error.log}" if error.log else ""
            raise InvalidInput(
                f"Cannot start {command_line(self._command)}: {error}{log}"
            ) from None
        except BaseException:
            self._end()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._end()

    def ask(self, request: Document, large: bool = False) -> tuple[str, Document]:
        return request["op"], self._exchange(self._child or self._start(), request, self._timeout)

    def finish(self) -> None:
        if self._child and (extra := (self._child.exchange(None, 1) or b"").strip()):
            line = _excerpt(extra)
            self._fail("malformed", f"it wrote a line that no request asked for: {line}.{_LOGS}")
        self._end()

    def _start(self) -> Child:
        try:
            with stopping.held():
                self._child, self._id = Child(self._command), 0
        except OSError as error:
            raise Breakdown("crash", f"{error.strerror}.") from None
        seconds = max(self._timeout, _START_SECONDS)
        try:
            hello = self._exchange(self._child, {"op": "hello", "version": VERSION}, seconds)
        except Breakdown as error:
            raise Breakdown(error.kind, f"at the hello request, {error}", error.log) from None
        if not isinstance(hello.get("ops"), list) or not any(op in hello["ops"] for op in OPS):
            known = ", ".join(map(quoted, OPS))
            self._fail(
                "malformed", f'its reply to hello must have "ops": a list of some of {known}.'
            )
        self.name, self.ops = str(hello.get("name", self._command[0])), hello["ops"]
        return self._child

    def _exchange(self, child: Child, request: Document, seconds: float) -> Document:
        id, self._id = self._id, self._id + 1
        line = child.exchange(f"{dumps({'id': id} | request)}\n".encode(), seconds)
        if line is None:
            self._fail("timeout", f"no reply came in {seconds:g} s. Is each line flushed?")
        if not line:
            code = child.exit_code()
            how = "closed its output" if code is None else f"ended with exit code {code}"
            self._fail("crash", f"it {how} before it replied.")
        if len(line) > limits.REPLY_BYTES:
            self._fail(
                "endless", f"its reply passed {limits.REPLY_BYTES >> 20} MiB without ending."
            )
        try:
            reply = tidy_reply(request, parse(line))
        except InvalidInput as error:
            cure = _LOGS * (not line.lstrip().startswith(b'{"'))
            self._fail("malformed", f"its reply {_excerpt(line)} cannot be read.{cure} {error}")
        if not isinstance(reply, dict):
            self._fail("malformed", f"its reply {_excerpt(line)} is no JSON object.{_LOGS}")
        if "id" not in reply:
            self._fail("wrong-id", f'its reply {_excerpt(line)} lacks "id": {id}.{_LOGS}')
        if type(reply.get("id")) is not int or reply["id"] != id:
            twice = " Did the request before get two replies?" * (reply.get("id") == id - 1)
            self._fail("wrong-id", f"its reply has id {quoted(reply.get('id'))}, not {id}.{twice}")
        return reply

    def _fail(self, kind: Kind, message: str) -> NoReturn:
        child = self._child
        self._end()
        raise Breakdown(kind, message, child.log if child else "")

    def _end(self) -> None:
        with stopping.held():
            if self._child:
                self._child.end()
                self._child = None


def _excerpt(line: bytes) -> str:
    return quoted(line[:200].decode(errors="replace").strip())
