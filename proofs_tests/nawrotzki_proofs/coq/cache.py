"""Keep the compiled files of our Coq library between runs.

Each compiled file is one entry. Its key is a digest of the prover, of the file's name and source,
and of the fingerprints of the files that it requires. A fingerprint covers a file's key and its
compiled form. So a change to any source gives a new key to every file that depends on it, and a
stale entry is never asked for.

An entry starts with a checksum, and a damaged one counts as missing. An entry is written under a
temporary name and then renamed, so several audits can share the cache.
"""

import hashlib
import json
import logging
import os
import re
import stat
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from nawrotzki_proofs.coq.provers import Prover

_KEEP_SECONDS = 30 * 24 * 60 * 60  # An entry that has not been used for this long is deleted.
_ENTRY_NAME = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]{32})?")  # a key, or a temporary name

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CacheEntry:
    """What Coq made of one source file."""

    key: str
    output: str  # what Coq printed
    compiled: bytes  # the content of the .vo file

    @property
    def fingerprint(self) -> str:
        """A digest of the whole entry. It is also the checksum that is stored with it."""
        return _digest([self.key, self.output, hashlib.sha256(self.compiled).hexdigest()])


class LibraryCache:
    """The compiled files of one prover, in an existing folder."""

    def __init__(self, prover: Prover, folder: Path) -> None:
        self._prover = prover
        self._folder = folder
        self._has_warned = False

    def key(self, file: str, source: str, required_fingerprints: Sequence[str]) -> str:
        """Return the key of a source file, given the fingerprints of the files that it requires."""
        prover = [self._prover.name, self._prover.library_digest]
        return _digest([*prover, file, source, *required_fingerprints])

    def load(self, key: str) -> CacheEntry | None:
        """Return the entry with this key, or None if it is missing or damaged."""
        path = self._folder / key
        try:
            checksum, output, compiled = path.read_bytes().split(b"\n", 2)
            entry = CacheEntry(key, bytes.fromhex(output.decode()).decode(), compiled)
        except (OSError, ValueError):
            return None
        if checksum != entry.fingerprint.encode():
            return None
        # The time of the last use only delays deletion, so a read-only cache can do without it.
        with suppress(OSError):
            path.touch()
        return entry

    def store(self, entry: CacheEntry) -> None:
        """Write an entry. If that fails, warn once: the audit is right without the cache."""
        lines = [entry.fingerprint.encode(), entry.output.encode().hex().encode(), entry.compiled]
        temporary = self._folder / f"{entry.key}.{uuid.uuid4().hex}"
        try:
            temporary.write_bytes(b"\n".join(lines))
            temporary.replace(self._folder / entry.key)
        except OSError as error:
            # A temporary file that stays is deleted later, with the unused entries.
            with suppress(OSError):
                temporary.unlink()
            if not self._has_warned:
                self._has_warned = True
                _log.warning("Cannot write to the cache of compiled Coq files: %s.", error)

    def delete_unused(self) -> None:
        """Delete the entries that no audit has used for 30 days."""
        oldest_kept = time.time() - _KEEP_SECONDS
        for path in self._folder.iterdir():
            # Another audit may delete the same entry, and a read-only cache keeps its entries.
            with suppress(OSError):
                if _ENTRY_NAME.fullmatch(path.name) and path.stat().st_mtime < oldest_kept:
                    path.unlink()


def users_cache(prover: Prover) -> LibraryCache | None:
    """Open the user's cache. If it cannot be used, say why and return None."""
    try:
        folder = cache_folder()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _require_private(folder)
        cache = LibraryCache(prover, folder)
        cache.delete_unused()
    except (OSError, RuntimeError) as error:  # RuntimeError says that there is no home folder.
        _log.warning("The Coq library is compiled afresh, as its cache cannot be used: %s.", error)
        return None
    return cache


def cache_folder() -> Path:
    """Return the folder in which the user's compiled files are kept."""
    if chosen := os.environ.get("NAWROTZKI_CACHE_DIR"):
        return Path(chosen).expanduser() / "coq"
    if all_caches := os.environ.get("XDG_CACHE_HOME"):
        return Path(all_caches) / "nawrotzki" / "coq"
    return Path.home() / ".cache" / "nawrotzki" / "coq"


def _require_private(folder: Path) -> None:
    """Refuse a folder that another user can write to. Coq believes a compiled file unchecked."""
    if os.name != "posix":
        return
    status = folder.stat()
    if status.st_uid != os.geteuid() or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        raise PermissionError(f"another user can write to {folder}")


def _digest(parts: Sequence[str]) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
