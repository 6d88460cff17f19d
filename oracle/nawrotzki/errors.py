"""The three ways in which a call ends without a result: bad input, a refusal and a fault.

Users' tracebacks and doctests show this module's name, so it stays where it is.
"""

from collections.abc import Hashable
from fractions import Fraction


def abridged(message: str, most: int = 1600) -> str:
    """Cut the middle out of a long message. Its start and the advice at its end are kept."""
    if len(message) <= most:
        return message
    gap = " … "
    half = most // 2
    return message[: half - len(gap)] + gap + message[-half:]


class InvalidInput(ValueError):
    """The input cannot be used. The message names the cause and the place.

    This is never a verdict: it does not say that ν fails to dominate μ, or that an answer is wrong.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*(abridged(arg) if isinstance(arg, str) else arg for arg in args))


class LimitExceeded(InvalidInput):
    """The input is larger than a stated limit, or a request needs more points than its budget."""


class InternalError(RuntimeError):
    """A fault in this program, such as an engine's answer that the checker rejects."""


class NotDominated(Exception):
    """No coupling moves mass only upwards, because an upward closed set has more of μ than of ν.

    `couple` raises it, and a false `Verdict` holds it as its `witness`. Your own solver may raise
    or return one as its answer.

    Attributes:
        upset: The points of that set.
        mu_mass: The mass that μ gives the set.
        nu_mass: The mass that ν gives the set.
        gap: `mu_mass` minus `nu_mass`, which is positive.
        cut: None for a finite problem. For a countable problem it is the last point N that was
            inspected. Then `upset` is upward closed within 0..N, and `nu_mass` includes all of ν
            beyond N. So the upward closure of `upset` has a gap of at least `gap`.
    """

    def __init__(
        self,
        message: str,
        upset: frozenset[Hashable],
        mu_mass: Fraction,
        nu_mass: Fraction,
        cut: int | None = None,
    ) -> None:
        super().__init__(message, upset, mu_mass, nu_mass, cut)  # Pickling needs them all.
        self.upset = upset
        self.mu_mass = mu_mass
        self.nu_mass = nu_mass
        self.gap = mu_mass - nu_mass
        self.cut = cut

    def __str__(self) -> str:
        return str(self.args[0])

    def __repr__(self) -> str:
        return f"NotDominated({str(self)!r})"
