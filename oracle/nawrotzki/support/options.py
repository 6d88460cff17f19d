"""The one check of an integer option, whether it comes from Python, a flag or a request."""

from numbers import Integral

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.support.text import quoted


def read_integer(value: object, name: str, least: int | None = None, bounded: bool = False) -> int:
    """A `bounded` option is also below 10^18, so that a message can print it."""
    number = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if number is None or (least is not None and number < least):
        wanted = "an integer" if least is None else f"an integer of at least {least}"
        raise InvalidInput(f"{name} must be {wanted}, not {quoted(value)}.")
    if bounded and number >= 10**18:
        raise LimitExceeded(f"{name} is beyond 10^18, and so beyond every limit.")
    return number
