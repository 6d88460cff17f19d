"""Keep Hypothesis's caches out of the user's folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

_VARIABLE = "HYPOTHESIS_STORAGE_DIRECTORY"


@contextmanager
def hypothesis_scratch() -> Iterator[None]:
    """Give Hypothesis a temporary folder inside the block, unless the user has chosen one."""
    if _VARIABLE in os.environ:
        yield
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ[_VARIABLE] = folder
        try:
            yield
        finally:
            del os.environ[_VARIABLE]
