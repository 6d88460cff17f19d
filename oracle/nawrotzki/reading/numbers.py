"""Numbers and truth values of other libraries, known by the protocols that they follow.

No value is taken from `str` on trust, since print options and working precisions change it.
"""

import sys
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from operator import index
from typing import Any

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.arrays import unboxed
from nawrotzki.support import limits


def truth(value: Any) -> bool | None:
    """The value of a Boolean of any library, and None for anything else."""
    value = unboxed(value)
    names = ("bool", "bool_", "BooleanTrue", "BooleanFalse")
    return bool(value) if type(value).__name__ in names else None


def is_float(value: Any) -> bool:
    return is_floating(type(unboxed(value)))


def stored(value: Any) -> Fraction | None:
    """The very value that a finite float of any width or a `Decimal` holds, and else None."""
    value = unboxed(value)
    if isinstance(value, Decimal) and abs(value.adjusted()) > limits.EXPONENT:
        raise LimitExceeded(f"its exponent is beyond ±{limits.EXPONENT:,}, which is the limit.")
    inexact = isinstance(value, Decimal) or is_float(value) or hasattr(value, "_mpf_")
    return _binary_value(value) if inexact else None


def is_floating(kind: type) -> bool:
    if issubclass(kind, Real):
        return not issubclass(kind, Rational)
    return hasattr(kind, "_mpf_") or (hasattr(kind, "dtype") and "float" in kind.__name__)


def underflows(value: Any) -> bool:
    """Whether a positive float is too small to keep its relative error, or to be read."""
    value = unboxed(value)
    if isinstance(value, Decimal):
        return value.is_finite() and value > 0 and value.adjusted() < -limits.EXPONENT
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = map(int, value._mpf_)
        return not sign and mantissa > 0 and exponent < -4 * limits.EXPONENT
    if type(value).__module__ == "numpy" and value.dtype.kind == "f":
        import numpy as np

        return bool(0 < value < np.finfo(value.dtype).smallest_normal)
    return is_float(value) and bool(0 < value < sys.float_info.min)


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
