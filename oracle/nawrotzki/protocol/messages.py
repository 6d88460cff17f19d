"""The operations of the protocol, and the types of their requests and replies.

To add an operation, name it and its keys here, answer it in `server.py`, and say how it is tested
in a module of `conformance/operations/`. The schemas of requests and replies describe it too.
"""

from collections.abc import Collection, Mapping
from typing import Literal, NotRequired, TypedDict, get_args

from nawrotzki.formats.fields import VERSION

Op = Literal["couple", "decide", "step", "approximant", "validate", "run", "entry", "within"]
OPS: tuple[Op, ...] = get_args(Op)
VERDICT_OPS: tuple[Op, ...] = ("couple", "decide")

# The keys that a request must have, besides "id" and "op".
REQUEST_KEYS: dict[Op, tuple[str, ...]] = {
    "couple": ("instance",),
    "decide": ("instance",),
    "step": ("instance", "matrix", "pair"),
    "approximant": ("instance", "k"),
    "validate": ("instance",),
    "run": ("instance",),
    "entry": ("instance", "pair", "within"),
    "within": ("instance", "within"),
}

# A matrix or a run, as a list of [from, to, mass]. The mass is a text such as "1/4".
Triples = list[list[int | str]]


class InstanceMessage(TypedDict):
    """An instance as `conform` sends it. The points are 0 to n − 1, and the masses are texts."""

    version: int
    points: list[int]
    order: list[list[int]]
    mu: list[str]
    nu: list[str]
    coordinates: NotRequired[list[list[int]]]
    left: NotRequired[int]


class Request(TypedDict):
    """A request as `conform` sends it, without its id. `REQUEST_KEYS` says which keys it has."""

    op: Op
    instance: InstanceMessage
    matrix: NotRequired[Triples]
    pair: NotRequired[list[int]]
    k: NotRequired[int]
    within: NotRequired[str]


class Reply(TypedDict, total=False):
    """A reply as `serve` gives it. docs/protocol.md says which keys each operation uses."""

    id: int | str | None
    name: str
    ops: list[Op]
    dominated: bool
    description: str
    coupling: Triples
    upset: list[object]
    gap: str
    matrix: Triples
    bound: str
    steps: Triples
    low: str
    high: str
    valid: bool
    error: str
    fault: bool


# A reply from the implementation under test. Nothing is known of its values until they are read.
UncheckedReply = Mapping[str, object]


def is_unfinished_object(line: bytes) -> bool:
    """Say whether a line opens a JSON object without closing it, as indented JSON does."""
    return line.lstrip().startswith(b"{") and line.count(b"{") > line.count(b"}")


def unread_keys(reply: UncheckedReply, read: Collection[str]) -> list[str]:
    """List the keys that say something in a reply, but are not among those that are `read`.

    A typed language writes false or 0 for a field that it does not use, which says nothing.
    """
    unread = []
    for key, value in reply.items():
        is_common = key in ("id", "description") or (key == "version" and value == VERSION)
        says_nothing = value is None or (isinstance(value, int | str | list) and not value)
        if not (key in read or is_common or says_nothing):
            unread.append(key)
    return unread
