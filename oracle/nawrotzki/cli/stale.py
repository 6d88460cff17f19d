"""Keep the report of an earlier run from passing for the verdict of this one."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, takewhile
from pathlib import Path

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files

_MESSAGE = "No verdict: the last run of nawrotzki did not finish."
_JUNIT = f"""<?xml version='1.0' encoding='utf-8'?>
<testsuites tests="1" failures="0" errors="1" time="0">
  <testsuite tests="1" failures="0" errors="1" skipped="0" time="0" name="nawrotzki">
    <testcase classname="run" name="finished" time="0">
      <error message="{_MESSAGE}">{_MESSAGE}</error>
    </testcase>
  </testsuite>
</testsuites>
"""
_HTML = f'<!DOCTYPE html>\n<html lang="en"><title>No verdict</title><p>{_MESSAGE}</p></html>\n'
_EMPTY_REPORTS = {"--junit": _JUNIT, "--html": _HTML}

_FLAGS_THAT_JUDGE_NOTHING = {"-h", "--help", "--version", "--list"}


def void_reports(argv: Sequence[str]) -> None:
    """Overwrite each existing report that the command line names with one that has no verdict.

    This runs before the command line is parsed, so the words need not be valid.
    """
    our_words = list(takewhile(lambda word: word != "--", argv))
    if _FLAGS_THAT_JUDGE_NOTHING.intersection(our_words):
        return
    for flag, path in _flags_with_values(our_words):
        if flag in _EMPTY_REPORTS and _looks_like_a_report(path):
            _overwrite(path, _EMPTY_REPORTS[flag])


def _flags_with_values(words: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Every pair that could be a flag and its value, as `--flag value` or as `--flag=value`."""
    yield from pairwise(words)
    for word in words:
        flag, _, value = word.partition("=")
        yield flag, value


def _looks_like_a_report(path: str) -> bool:
    """Whether the file starts as XML or HTML does. Any other may have been named by mistake."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as stream:
            return stream.read(100).lstrip().startswith(b"<")
    except OSError:  # We overwrite nothing that we cannot read.
        return False


def _overwrite(path: str, text: str) -> None:
    try:
        files.write(path, text)
    except InvalidInput:
        # That writes a new file beside the old one, so a closed folder or a full disk stops it.
        # If writing in place fails too, the command says so when it checks its output paths.
        with suppress(OSError):
            Path(path).write_text(text)
