"""Read files within the size limit, and write them whole or not at all."""

import os
import stat
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.formats.jsontext import parse
from nawrotzki.support import limits, stopping
from nawrotzki.support.text import printable

T = TypeVar("T")


def load(path: str, read: Callable[[Any], T]) -> T:
    """Apply `read` to the JSON in a file, or in standard input for "-". Errors name the file."""
    name = "standard input" if path == "-" else printable(path)
    try:
        if path == "-":
            data = _contents(sys.stdin.buffer)
        else:
            with open(path, "rb") as stream:
                _require_fits(os.fstat(stream.fileno()).st_size)
                data = _contents(stream)
        return read(parse(data))
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None
    except InvalidInput as error:
        raise type(error)(f"{name}: {error}") from None


def _contents(stream: BinaryIO) -> bytes:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        _require_fits(len(data))
    return bytes(data)


def _require_fits(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise LimitExceeded(f"It is larger than the limit of {limits.FILE_BYTES // 2**20} MiB.")


def require_writable(path: str | None, make_folder: bool = False) -> None:
    """Fail before a long run rather than after it."""
    if path is None:
        return
    target = Path(path)
    if target.is_dir():
        raise InvalidInput(f"Cannot write {printable(path)}: it is a folder.")
    if make_folder:
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InvalidInput(
                f"Cannot make the folder of {printable(path)}: {error.strerror}."
            ) from None
    if not target.parent.is_dir():
        raise InvalidInput(f"Cannot write {printable(path)}: its folder does not exist.")


def write(path: str | Path, content: str | bytes, make_folder: bool = False) -> None:
    """Write a temporary file beside the target, then rename it into place."""
    stopping.require_running()
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".nawrotzki-{os.urandom(6).hex()}.tmp"
    try:
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a device or a pipe, which a rename would replace
            return
        try:
            with open(draft, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InvalidInput(f"Cannot write {printable(str(path))}: {error.strerror}.") from None
