"""Progress bars. They appear only under the command line, on a terminal, after a second."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_BARS_ARE_SHOWN = ContextVar("progress", default=False)


@contextmanager
def shown() -> Iterator[None]:
    """Show progress bars inside the block, if standard error is a terminal."""
    token = _BARS_ARE_SHOWN.set(sys.stderr is not None and sys.stderr.isatty())
    try:
        yield
    finally:
        _BARS_ARE_SHOWN.reset(token)


def with_progress_bar(items: Iterable[T], title: str, total: int | None = None) -> Iterable[T]:
    """The same items. Where bars are shown, a bar with this title advances as they are read."""
    if not _BARS_ARE_SHOWN.get():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=title, total=total, delay=1, leave=False, unit="", miniters=1)


@contextmanager
def bars_hidden() -> Iterator[None]:
    """Take the bars off the terminal while the block prints a line."""
    if not _BARS_ARE_SHOWN.get():
        yield
        return
    from tqdm import tqdm

    with tqdm.external_write_mode(file=sys.stderr):
        yield
