# TEMPORARY ALIAS
from importlib import import_module
from typing import Any


def tidy_reply(request: Any, reply: Any) -> Any:
    client = import_module("nawrotzki.protocol.client")
    return client.without_unused_fields(reply, request["op"] == "validate")
