"""A reply of the line protocol, as a typed language writes it."""

from typing import Any

from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import is_unused
from nawrotzki.reading.rationals import whole

# An empty list here is evidence, if poor, and is judged as such.
_EVIDENCE = ("coupling", "upset", "matrix")


def tidy_reply(request: Document, reply: Any) -> Any:
    """The reply without the fields that it does not use, and with a whole `id` as an integer."""
    if not isinstance(reply, dict):
        return reply
    tidy = {
        key: whole(value) if key == "id" else value
        for key, value in reply.items()
        if not is_unused(value) or key == "id" or (key in _EVIDENCE and value == [])
    }
    # To `validate`, an error with any text is a "no", unless the reply also says "yes".
    if request["op"] == "validate" and reply.get("error") == "" and reply.get("valid") is not True:
        tidy["error"] = ""
    return tidy
