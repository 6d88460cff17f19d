"""Read the place and the complaint out of an error message of Coq."""

import re
from dataclasses import dataclass

_LONGEST_TERM = 240  # characters of a quoted term
_LONGEST_COMPLAINT = 1200

_PLACE = re.compile(
    r'^File "[^\n]*", lines? (\d+)(?:-\d+)?, characters (\d+-\d+):\n(?=Error:)', re.MULTILINE
)
_ERROR = re.compile(r"^Error:", re.MULTILINE)
# The variables and hypotheses that Coq lists before a complaint, such as "n, m : nat". One that is
# too long for its line goes on in indented lines.
_ENVIRONMENT = re.compile(r"In environment\s*?\n(?:[\w']+(?:,\s+[\w']+)*\s+:.*\n(?: .*\n)*)+")
_DECLARATION = re.compile(
    r" *(?:Lemma|Theorem|Corollary|Proposition|Fact|Example|Definition|Fixpoint) ([\w']+)"
)


@dataclass(frozen=True)
class CoqFailure:
    """Why a file was not compiled. `file` is empty if the failure came before Coq was run."""

    file: str
    message: str
    line: int = 0  # 0 if Coq named no line
    item: str = ""  # the name of the lemma or definition that holds the line
    text: str = ""  # the source of that item, up to the line
    characters: str = ""  # the columns in the line, such as "2-14"

    def place(self, file_name: str) -> str:
        """Describe where the failure is, with the file under the name that the reader knows."""
        parts = [file_name]
        if self.line:
            parts.append(f"line {self.line}")
        if self.characters:
            parts.append(f"characters {self.characters}")
        return ", ".join(parts)


def compiler_failure(file: str, source: str, errors: str) -> CoqFailure:
    """Make a failure of what the compiler wrote to standard error about this file."""
    place = _PLACE.search(errors)
    if place is None:
        return CoqFailure(file, _complaint(errors))
    complaint = _complaint(errors[place.end() :])
    line, characters = int(place[1]), place[2]
    lines_so_far = source.split("\n")[:line]
    for start in reversed(range(len(lines_so_far))):
        if declaration := _DECLARATION.match(lines_so_far[start]):
            text = "\n".join(lines_so_far[start:])
            return CoqFailure(file, complaint, line, declaration[1], text, characters)
    return CoqFailure(file, complaint, line, characters=characters)


def lister_failure(sources: dict[str, str], errors: str) -> CoqFailure:
    """Make a failure of what `coqdep` wrote about these files. It counts bytes, and not lines."""
    found = re.search(r'File "(?:\./)?([^"\n]*)", ?characters (\d+)-\d+:(.*)', errors)
    if found is None or found[1] not in sources:
        return CoqFailure(next(iter(sources)), _complaint(errors))
    file, offset = found[1], int(found[2])
    line = sources[file].encode()[:offset].count(b"\n") + 1
    return CoqFailure(file, _complaint(found[3]), line)


def _complaint(errors: str) -> str:
    """Return the error in one line, without earlier warnings and without the list of hypotheses."""
    if error := _ERROR.search(errors):
        errors = errors[error.end() :]
    one_line = " ".join(_ENVIRONMENT.sub("", errors).split())
    short_terms = re.sub(r'"[^"]*"', lambda term: _shortened(term[0], _LONGEST_TERM), one_line)
    return _shortened(short_terms, _LONGEST_COMPLAINT)


def _shortened(text: str, longest: int) -> str:
    """Leave out the middle of a text that is too long."""
    if len(text) <= longest:
        return text
    half = longest // 2
    return f"{text[:half]} … {text[-half:]}"
