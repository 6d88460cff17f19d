"""Write the Coq project to a folder, and overwrite nobody's work."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.support.text import printable
from nawrotzki_proofs.coq.theorems import Theorem
from nawrotzki_proofs.language.claiming import Claim

_RECORD = ".exported"  # the digest and the name of each file, as sha256sum writes them
_BUILT = ("vo", "vos", "vok", "glob", "out", "aux")
_CACHES = (".depend", ".lia.cache", ".nia.cache", ".nra.cache")


def export(path: str, theorems: Sequence[Theorem], own: Mapping[str, Sequence[Claim]]) -> list[str]:
    """The names of the files. `own` has the claims of each of the user's files."""
    from nawrotzki_proofs.coq import project

    if not path:
        raise InvalidInput("--export needs the name of a folder.")
    if len(own) > 1:
        raise InvalidInput("--export takes one file of claims at a time.")
    try:
        file = next(iter(own), None)
        sources = project.files(theorems, file, own[file] if file else [])
        contents = {name: text.encode() for name, text in sorted(sources.items())}
        folder = Path(path)
        for old in _replaceable(folder, contents):
            old.unlink()
    except project.Untranslatable as error:
        raise InvalidInput(f"Cannot export: {printable(str(error))}.") from None
    except OSError as error:
        where = printable(str(error.filename))
        raise InvalidInput(f"Cannot export: {where}: {error.strerror}.") from None
    record = "".join(f"{_line(name, data)}\n" for name, data in contents.items())
    for name, data in {_RECORD: record.encode(), **contents}.items():
        files.write(folder / name, data, make_folder=True)
    return list(contents)


def _line(name: str, data: bytes) -> str:
    return f"{hashlib.sha256(data).hexdigest()}  {name}"


def _replaceable(folder: Path, contents: Mapping[str, bytes]) -> list[Path]:
    """All that the folder holds, if it is an unedited export and what was built from that."""
    if not os.path.lexists(folder):
        return []
    if not folder.is_dir():
        raise InvalidInput(f"Cannot export to {printable(str(folder))}: it is no folder.")
    record = folder / _RECORD
    lines = set(record.read_text("utf-8", "replace").splitlines() if record.is_file() else ())
    sources = [Path(line.partition("  ")[2]) for line in lines if line.endswith(".v")]
    built = {x.with_name(f"{'.' * (e == 'aux')}{x.stem}.{e}") for x in sources for e in _BUILT}
    built |= {Path(name) for name in (_RECORD, *_CACHES) if lines}
    found = []
    for path in folder.rglob("*"):
        if path.is_dir() and not path.is_symlink():
            continue
        name = path.relative_to(folder).as_posix()
        known = name in contents or any(line.endswith(f"  {name}") for line in lines)
        data = path.read_bytes() if known and path.is_file() else None
        kept = data is not None and (data == contents.get(name) or _line(name, data) in lines)
        if path.is_symlink() or not (kept or Path(name) in built):
            why = "was edited" if lines and known else "is not from an export"
            raise InvalidInput(f"{printable(str(path))} {why}. Export to an empty folder.")
        found.append(path)
    return sorted(found, key=lambda path: path == record)
