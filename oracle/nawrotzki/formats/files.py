"""Read files within the size limit, and write them whole or not at all."""

import os
import stat
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.formats import jsontext
from nawrotzki.support import limits, stopping
from nawrotzki.support.text import printable

Result = TypeVar("Result")

STANDARD_INPUT = "-"


def load(
    path: str, read: Callable[[Any], Result], parse: Callable[[bytes], Any] = jsontext.parse
) -> Result:
    """Apply `read` to the JSON in a file, or in standard input for "-". Errors name the file."""
    name = shown_name(path)
    try:
        return read(parse(_contents_of(path)))
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None
    except InvalidInput as error:
        raise type(error)(f"{name}: {error}") from None


def shown_name(path: str) -> str:
    """Return what a message calls the file at this path."""
    return "standard input" if path == STANDARD_INPUT else printable(path)


def _contents_of(path: str) -> bytes:
    if path == STANDARD_INPUT:
        if sys.stdin is None:
            raise InvalidInput("It is closed.")
        return _read_to_end(sys.stdin.buffer)
    with open(path, "rb") as stream:
        _require_within_size_limit(os.fstat(stream.fileno()).st_size)
        return _read_to_end(stream)


def _read_to_end(stream: BinaryIO) -> bytes:
    """Read in pieces, because a pipe does not tell its size in advance."""
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        _require_within_size_limit(len(data))
    return bytes(data)


def _require_within_size_limit(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise LimitExceeded(f"It is larger than the limit of {limits.FILE_BYTES // 2**20} MiB.")


def require_writable(path: str | None, make_folder: bool = False) -> None:
    """Refuse a path that cannot be written, so that a command fails before its long run."""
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
    """Write a file so that it is either whole or as it was before."""
    stopping.require_running()
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    try:
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        is_device_or_pipe = os.path.exists(path) and not os.path.isfile(path)
        if is_device_or_pipe:
            Path(path).write_bytes(data)  # A rename would replace the device itself.
        else:
            _replace_file(target, data)
    except OSError as error:
        raise InvalidInput(f"Cannot write {printable(str(path))}: {error.strerror}.") from None


def _replace_file(target: Path, data: bytes) -> None:
    """Write a temporary file beside the target, and then rename it into place."""
    draft = target.parent / f".nawrotzki-{os.urandom(6).hex()}.tmp"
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
