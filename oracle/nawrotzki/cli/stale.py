"""Keep the report of an earlier run from passing for the verdict of this one."""

import os
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise, takewhile
from pathlib import Path

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files

_WORDS = "No verdict: the last run of nawrotzki did not finish."
_NO_VERDICT = {
    "--junit": f"""<?xml version='1.0' encoding='utf-8'?>
<testsuites tests="1" failures="0" errors="1" time="0">
  <testsuite tests="1" failures="0" errors="1" skipped="0" time="0" name="nawrotzki">
    <testcase classname="run" name="finished" time="0"><error message="{_WORDS}" /></testcase>
  </testsuite>
</testsuites>
""",
    "--html": f'<!DOCTYPE html>\n<html lang="en"><title>No verdict</title><p>{_WORDS}</p></html>\n',
}


def void_reports(argv: Sequence[str]) -> None:
    """Replace each report that the words name. They need not be a valid command line."""
    words = list(takewhile(lambda word: word != "--", argv))
    if {"-h", "--help", "--version", "--list"}.isdisjoint(words):
        for flag, path in [*pairwise(words), *(word.partition("=")[::2] for word in words)]:
            if flag in _NO_VERDICT and _is_markup(path):
                try:
                    files.write(path, _NO_VERDICT[flag])
                except InvalidInput:  # Its folder may be closed to us, or the disk full.
                    with suppress(OSError):
                        Path(path).write_text(_NO_VERDICT[flag])


def _is_markup(path: str) -> bool:
    """Any other file is no report, and may have been named by mistake."""
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as stream:
            return stream.read(100).lstrip().startswith(b"<")
    return False
