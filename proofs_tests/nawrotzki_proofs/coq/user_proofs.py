"""Read a user's file of proofs, and the other `.v` files beside it that it imports."""

import re
from collections.abc import Iterator
from pathlib import Path

from nawrotzki_proofs.coq.kernel import USER_FOLDER
from nawrotzki_proofs.coq.theorems import THEORIES

PROOFS = "Proofs.v"  # the name of the user's file of proofs in the workspace
USUAL_IMPORTS = "From Nawrotzki Require Import Library Goals.\n"

_GENERATED_MODULES = {"Agreement", "Generated", "Goals", "Probes", "Proofs"}
_REQUIRE = re.compile(
    r"(?:\bFrom\s+(?P<root>\S+)\s+)?\bRequire\s(?P<names>.*?)\.(?=\s|$)", re.DOTALL
)
_COMMENT_TOKEN = re.compile(r'("[^"]*"|\(\*|\*\))')
# `Print Assumptions` lists a switched-off check only if the theorem used it. These need no use.
_SWITCH = re.compile(r"\bUnset\s+(Guard|Positivity|Universe)\s+Checking|\bbypass_check\b")


class UserProofs:
    """The proofs of the claims in `mine.py`: `mine.v`, and the files beside it that it imports.

    `sources` and `paths` go by the name that a file has in the workspace. If there is no `mine.v`,
    its source is just the usual imports.
    """

    def __init__(self, claims_file: str) -> None:
        self.path = Path(claims_file).with_suffix(".v")
        self.paths = {PROOFS: self.path}
        self.sources = {PROOFS: _read(self.path) if self.path.exists() else USUAL_IMPORTS}
        self.name_clash = ""  # describes an imported file that has the name of one of ours
        self._our_modules = _GENERATED_MODULES | {path.stem for path in THEORIES.rglob("*.v")}
        self._add_imports_of(PROOFS)

    def mentions(self, name: str) -> bool:
        """Tell whether `mine.v` has this name outside its comments."""
        code = _without_comments(self.sources[PROOFS])
        return re.search(rf"(?<![\w']){name}(?![\w'])", code) is not None

    def switched_off_check(self) -> str:
        """Describe a command in these files that switches off a check of the kernel, if any."""
        for file, source in self.sources.items():
            if switch := _SWITCH.search(source):
                return f"{self.paths[file]} switches off a check of the kernel: {switch[0]}"
        return ""

    def _add_imports_of(self, file: str) -> None:
        for root, module in _required_modules(self.sources[file]):
            path = self.path.with_name(f"{module}.v")
            imported = f"{USER_FOLDER}/{module}.v"
            if root not in (None, "Nawrotzki") or imported in self.sources or not path.is_file():
                continue  # Coq looks for it in the libraries, and complains if it is not there.
            if module not in self._our_modules:
                self.paths[imported] = path
                self.sources[imported] = _read(path)
                self._add_imports_of(imported)
            elif root is None:
                self.name_clash = (
                    f"{self.paths[file]} imports {path}, but our library has a module called "
                    f"{module} too. Rename your file"
                )


def _read(path: Path) -> str:
    # Coq rejects a replaced byte anywhere but in a comment or a string.
    return path.read_text("utf-8-sig", errors="replace")


def _required_modules(source: str) -> Iterator[tuple[str | None, str]]:
    """Yield the root after `From`, if any, and the name of each module required by a short name."""
    for command in _REQUIRE.finditer(_without_comments(source)):
        for word in command["names"].split():
            module = word.partition("(")[0]  # `Helpers(a, b)` imports two names of Helpers.
            if module not in ("Import", "Export") and re.fullmatch(r"[\w']+", module):
                yield command["root"], module


def _without_comments(source: str) -> str:
    """Replace each comment by a space. Comments may be nested, and a string hides their marks."""
    kept = []
    depth = 0
    for piece in _COMMENT_TOKEN.split(source):
        if piece == "(*":
            depth += 1
        elif piece == "*)" and depth > 0:
            depth -= 1
            kept.append(" ")
        elif depth == 0:
            kept.append(piece)
    return "".join(kept)
