"""The one check of an integer option, whether it comes from Python, a flag or a request."""

from numbers import Integral

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.support.text import quoted


def read_integer(value: object, name: str, least: int | None = None, bounded: bool = False) -> int:
    """Return an integer of any library as an `int`, and refuse one below `least`.

    A `bounded` option must also be below 10^18, so that a message can print it.
    """
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if bounded and number >= 10**18:
            raise LimitExceeded(f"{name} is beyond 10^18, and so beyond every limit.")
        if least is None or number >= least:
            return number
    wanted = "an integer" if least is None else f"an integer of at least {least}"
    raise InvalidInput(f"{name} must be {wanted}, not {quoted(value)}.")
