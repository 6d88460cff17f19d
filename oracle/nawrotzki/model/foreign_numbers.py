"""Numbers of other libraries, known by the protocols that they follow.

No value is taken from `str` on trust, since print options and working precisions change it.
"""

from contextlib import suppress
from fractions import Fraction
from numbers import Integral, Rational, Real
from operator import index
from typing import Any

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.support import limits


def is_floating(kind: type) -> bool:
    if issubclass(kind, Real):
        return not issubclass(kind, Rational)
    return hasattr(kind, "_mpf_") or (hasattr(kind, "dtype") and "float" in kind.__name__)


def exact_or_decimal(value: Any) -> int | Fraction | str | None:
    """The value if it is exact, the decimal that it means if it is a float, and else None."""
    if isinstance(value, float):
        return float.__repr__(value)
    try:
        if isinstance(value, Integral):
            return int(value)
        if is_floating(type(value)) or hasattr(value, "_mpf_"):
            return _floating(value)
        for names in (("numerator", "denominator"), ("p", "q")):
            if all(hasattr(value, name) for name in names):
                return Fraction(*(_integer(getattr(value, name)) for name in names))
        if hasattr(value, "as_integer_ratio"):
            return Fraction(*map(_integer, value.as_integer_ratio()))
        return index(value)
    except InvalidInput:
        raise
    except (TypeError, ValueError, ArithmeticError):
        return None


def _integer(part: Any) -> int:
    part = part() if callable(part) and not hasattr(part, "__index__") else part
    if int(part) != part and not hasattr(part, "__index__"):  # An irrational has parts too.
        raise ValueError(part)
    return int(part)


def _floating(value: Any) -> Fraction | str:
    if type(value).__module__ == "numpy":
        import numpy as np

        return np.format_float_scientific(value, unique=True)
    exact, double = _binary_value(value), float(value)
    is_double = exact is None or (abs(double) < float("inf") and exact == Fraction(double))
    for text in [repr(double)] * is_double + [str(value)]:
        with suppress(TypeError, ValueError):
            if exact is not None and _binary_value(type(value)(text)) == exact:
                return text
    if exact is None:
        return str(value) if float(str(value)) == double else repr(double)
    return repr(double) if is_double else exact


def _binary_value(value: Any) -> Fraction | None:
    """None for NaN, for infinity, and for a type that does not tell."""
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = map(int, value._mpf_)
        if not mantissa:
            return None if exponent else Fraction(0)
        if abs(exponent) > 4 * limits.EXPONENT:
            raise LimitExceeded(f"its exponent is beyond ±{limits.EXPONENT:,}, which is the limit.")
        return (-mantissa if sign else mantissa) * Fraction(2) ** exponent
    with suppress(AttributeError, ValueError, OverflowError):
        return Fraction(*map(int, value.as_integer_ratio()))
    return None
