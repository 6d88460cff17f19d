"""Write the Coq project to a folder, and overwrite nobody's work."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.support.text import printable
from nawrotzki_proofs.coq.theorems import Theorem
from nawrotzki_proofs.language.claiming import Claim

_RECORD = ".exported"  # the digest and the name of each file, as sha256sum writes them
_BUILT_SUFFIXES = (".vo", ".vos", ".vok", ".glob", ".out")
_CACHES = (".depend", ".lia.cache", ".nia.cache", ".nra.cache")


class Export(NamedTuple):
    """The names of the files that were written, and why each claim without a goal has none."""

    files: list[str]
    left_out: Mapping[str, str]


def export(
    path: str, theorems: Sequence[Theorem], goals_by_file: Mapping[str, Sequence[Claim]]
) -> Export:
    """Write our theorems, and the goals of the claims of at most one of the user's files."""
    from nawrotzki_proofs.coq import project

    if not path:
        raise InvalidInput("--export needs the name of a folder.")
    if len(goals_by_file) > 1:
        raise InvalidInput("--export takes one file of claims at a time.")
    file = next(iter(goals_by_file), None)
    claims = goals_by_file[file] if file else []
    folder = Path(path)
    try:
        built = project.build(theorems, file, claims)
        if not theorems and claims and len(built.left_out) == len(claims):
            raise InvalidInput(f"Cannot export: {printable('; '.join(built.left_out.values()))}.")
        contents = {name: text.encode() for name, text in sorted(built.files.items())}
        for old_file in _earlier_export(folder, contents):
            old_file.unlink()
    except project.Untranslatable as error:
        raise InvalidInput(f"Cannot export: {printable(str(error))}.") from None
    except OSError as error:
        where = printable(str(error.filename))
        raise InvalidInput(f"Cannot export: {where}: {error.strerror}.") from None
    record = "".join(f"{_digest(data)}  {name}\n" for name, data in contents.items())
    for name, data in {_RECORD: record.encode(), **contents}.items():
        files.write(folder / name, data, make_folder=True)
    return Export(list(contents), built.left_out)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _earlier_export(folder: Path, contents: Mapping[str, bytes]) -> list[Path]:
    """The files in the folder, which must be an unedited export and what was built from it.

    The record comes last. If deleting them is interrupted, it still vouches for the rest.
    """
    if not os.path.lexists(folder):
        return []
    if not folder.is_dir():
        raise InvalidInput(f"Cannot export to {printable(str(folder))}: it is not a folder.")
    recorded = _recorded_digests(folder / _RECORD)
    by_products = _by_products(recorded)
    found = [path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir()]
    for path in found:
        name = path.relative_to(folder).as_posix()
        harmless_digests = {_digest(contents[name])} if name in contents else set()
        if name in recorded:
            harmless_digests.add(recorded[name])
        is_unedited = (
            bool(harmless_digests)
            and path.is_file()
            and _digest(path.read_bytes()) in harmless_digests
        )
        if path.is_symlink() or not (is_unedited or name in by_products):
            why = "was edited" if recorded and harmless_digests else "is not from an export"
            raise InvalidInput(f"{printable(str(path))} {why}. Export to an empty folder.")
    return sorted(found, key=lambda path: path == folder / _RECORD)


def _recorded_digests(record: Path) -> dict[str, str]:
    """The digest that each file had when it was exported, by the file's name."""
    if not record.is_file():
        return {}
    lines = record.read_text("utf-8", "replace").splitlines()
    return {name: digest for digest, _, name in (line.partition("  ") for line in lines)}


def _by_products(recorded: Mapping[str, str]) -> set[str]:
    """The names of the record itself, and of the files that `make` builds from an export."""
    if not recorded:
        return set()
    names = {_RECORD, *_CACHES}
    for source in [Path(name) for name in recorded if name.endswith(".v")]:
        names |= {source.with_suffix(suffix).as_posix() for suffix in _BUILT_SUFFIXES}
        names.add(source.with_name(f".{source.stem}.aux").as_posix())
    return names
