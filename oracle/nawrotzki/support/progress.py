"""Progress bars. They appear only under the command line, on a terminal, after a second."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_WANTED = ContextVar("progress", default=False)


@contextmanager
def shown() -> Iterator[None]:
    token = _WANTED.set(sys.stderr is not None and sys.stderr.isatty())
    try:
        yield
    finally:
        _WANTED.reset(token)


def watched(items: Iterable[T], doing: str, total: int | None = None) -> Iterable[T]:
    if not _WANTED.get():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=doing, total=total, delay=1, leave=False, unit="", miniters=1)
