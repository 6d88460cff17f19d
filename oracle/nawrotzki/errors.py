"""The three ways in which a call ends without a result: bad input, a refusal, a fault.

Users' tracebacks and doctests show this module's name, so it stays where it is.
"""

from collections.abc import Hashable
from fractions import Fraction


def abridged(message: str, most: int = 1600) -> str:
    """However large the input, a message stays short. Its start and its advice are kept."""
    kept = most // 2
    return message if len(message) <= most else f"{message[: kept - 3]} … {message[-kept:]}"


class InvalidInput(ValueError):
    """The input cannot be used. The message names the cause and the place."""

    def __init__(self, *args: object) -> None:
        super().__init__(*(abridged(x) if isinstance(x, str) else x for x in args))


class LimitExceeded(InvalidInput):
    """The input is past a stated limit, or the request is past its budget."""


class InternalError(RuntimeError):
    """A fault in this program, such as an engine's answer that the checker rejects."""


class NotDominated(Exception):
    """No coupling moves mass only upwards: `upset` holds `gap` more of μ than of ν.

    For a countable problem `cut` is a number N. Then `upset` is upward closed within 0..N, and
    `nu_mass` includes all of ν beyond N, so `gap` is a lower bound for its upward closure.
    """

    def __init__(
        self,
        message: str,
        upset: frozenset[Hashable],
        mu_mass: Fraction,
        nu_mass: Fraction,
        cut: int | None = None,
    ) -> None:
        super().__init__(message, upset, mu_mass, nu_mass, cut)
        self.upset = upset
        self.mu_mass = mu_mass
        self.nu_mass = nu_mass
        self.gap = mu_mass - nu_mass
        self.cut = cut

    def __str__(self) -> str:
        return str(self.args[0])

    def __repr__(self) -> str:
        return f"NotDominated({str(self)!r})"
