"""Numbers and truth values of other libraries, known by the protocols that they follow.

No value is taken from `str` on trust, since print options and working precisions change it.
"""

import sys
from decimal import Decimal, getcontext
from fractions import Fraction
from math import isfinite
from numbers import Integral, Rational, Real
from operator import index
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.foreign import unboxed
from nawrotzki.support import limits

# The names of the Boolean types of Python, NumPy and SymPy.
_BOOLEAN_TYPES = ("bool", "bool_", "BooleanTrue", "BooleanFalse")

# Four bits hold a decimal digit, so this admits every exponent that `limits.EXPONENT` does.
_BINARY_EXPONENT = 4 * limits.EXPONENT

# NumPy lacks these types of tensors, so unboxing would widen them and hide their precision.
_BITS_OF_NARROW_TYPES = {"bfloat16": 8, "float8": 5}


class Precision(NamedTuple):
    """A type of float, and the largest relative error of rounding a number to that type."""

    type_name: str
    relative_error: Fraction


class _BinaryFloat(NamedTuple):
    """The parts of a float of mpmath or SymPy, whose value is ±mantissa · 2^exponent."""

    negative: int
    mantissa: int
    exponent: int
    mantissa_bits: int


def truth_value(cell: object) -> bool | None:
    """Return the value of a Boolean of any library, and None for anything else."""
    cell = unboxed(cell)
    return bool(cell) if type(cell).__name__ in _BOOLEAN_TYPES else None


def is_truth_value(cell: object) -> bool:
    return truth_value(cell) is not None


def is_float(cell: object) -> bool:
    """Whether the cell holds a binary float of any library and any width."""
    return is_float_type(type(unboxed(cell)))


def is_float_type(number_type: type) -> bool:
    if issubclass(number_type, Real):
        return not issubclass(number_type, Rational)
    is_array_scalar = hasattr(number_type, "dtype") and "float" in number_type.__name__
    return is_array_scalar or hasattr(number_type, "_mpf_")


def exponent_too_large() -> LimitExceeded:
    return LimitExceeded(f"its exponent is beyond ±{limits.EXPONENT:,}, which is the limit.")


# The number that a user means. A float means its shortest decimal.


def fraction_or_decimal(number: Any) -> int | Fraction | str | None:
    """Return the value of an exact number, or the decimal that a float means, as text.

    Return None if the object is no rational number.
    """
    if isinstance(number, float):
        return float.__repr__(number)
    try:
        if isinstance(number, Integral):
            return int(number)
        if is_float_type(type(number)) or hasattr(number, "_mpf_"):
            return _meaning_of_float(number)
        for top, bottom in (("numerator", "denominator"), ("p", "q")):
            if hasattr(number, top) and hasattr(number, bottom):
                return Fraction(_integer(getattr(number, top)), _integer(getattr(number, bottom)))
        if hasattr(number, "as_integer_ratio"):
            numerator, denominator = number.as_integer_ratio()
            return Fraction(_integer(numerator), _integer(denominator))
        return index(number)
    except InvalidInput:
        raise
    except (TypeError, ValueError, ArithmeticError):
        return None  # It only looked like a number. The caller refuses it by name.


def _integer(part: Any) -> int:
    """Return a numerator or a denominator, which some libraries offer as a method."""
    if callable(part) and not hasattr(part, "__index__"):
        part = part()
    if int(part) != part and not hasattr(part, "__index__"):  # An irrational has parts too.
        raise ValueError(part)
    return int(part)


def _meaning_of_float(number: Any) -> Fraction | str:
    """Return a decimal that gives the float back, or else the exact value that it stores."""
    if type(number).__module__ == "numpy":
        import numpy as np

        return np.format_float_scientific(number, unique=True)
    stored = _binary_value(number)
    double = float(number)
    if stored is None:
        return str(number) if float(str(number)) == double else repr(double)
    is_double = isfinite(double) and stored == Fraction(double)
    decimals = [repr(double), str(number)] if is_double else [str(number)]
    for decimal in decimals:
        if _reads_back_as(decimal, type(number), stored):
            return decimal
    return repr(double) if is_double else stored


def _reads_back_as(decimal: str, float_type: type, stored: Fraction) -> bool:
    try:
        return _binary_value(float_type(decimal)) == stored
    except (TypeError, ValueError):
        return False  # The type cannot be built from text.


# The number that a float stores. A countable problem with a relative error needs this.


def stored_value(cell: object) -> Fraction | None:
    """Return the very value that a finite float or `Decimal` holds, and None for anything else."""
    number = unboxed(cell)
    if isinstance(number, Decimal) and abs(number.adjusted()) > limits.EXPONENT:
        raise exponent_too_large()
    if isinstance(number, Decimal) or is_float(number) or hasattr(number, "_mpf_"):
        return _binary_value(number)
    return None


def underflows(cell: object) -> bool:
    """Whether the cell is a positive float too small to keep its relative error, or to be read."""
    number = unboxed(cell)
    if isinstance(number, Decimal):
        return number.is_finite() and number > 0 and number.adjusted() < -limits.EXPONENT
    if hasattr(number, "_mpf_"):
        parts = _parts_of(number)
        return not parts.negative and parts.mantissa > 0 and parts.exponent < -_BINARY_EXPONENT
    if _is_numpy_float(number):
        import numpy as np

        return bool(0 < number < np.finfo(number.dtype).smallest_normal)
    return is_float(number) and bool(0 < number < sys.float_info.min)


def precision_of(cell: object) -> Precision | None:
    """Return the precision of the type of a rounded value, or None if nothing shows rounding."""
    for type_name, most_bits in _BITS_OF_NARROW_TYPES.items():
        if type_name in str(getattr(cell, "dtype", "")):
            return _binary_precision(type_name, most_bits)
    number = unboxed(cell)
    if _is_numpy_float(number):
        import numpy as np

        return _binary_precision(number.dtype.name, np.finfo(number.dtype).nmant + 1)
    if isinstance(number, float):
        return _binary_precision("float", sys.float_info.mant_dig)
    if isinstance(number, Decimal):
        # A Decimal has no width of its own, but a rounded one fills the working precision.
        digits = len(number.as_tuple().digits)
        if digits != getcontext().prec:
            return None
        return Precision(f"Decimal of {digits} digits", Fraction(1, 2 * 10 ** (digits - 1) + 1))
    bits = _bits_of_multiprecision(number)
    if bits is None:
        return None
    return _binary_precision(f"{type(number).__name__} of {bits} bits", bits)


def _bits_of_multiprecision(number: object) -> int | None:
    """Return the precision to which a float of SymPy, gmpy2 or mpmath was rounded, if it tells."""
    for attribute in ("_prec", "precision"):
        bits = getattr(number, attribute, None)
        if isinstance(bits, int):
            return bits
    # A float of mpmath has no width of its own. A rounded one fills the working precision, apart
    # from a few trailing zeros. Any other may have been computed under another precision.
    bits = getattr(getattr(number, "context", None), "prec", None)
    if not (isinstance(bits, int) and hasattr(number, "_mpf_")):
        return None
    return bits if bits - 8 < _parts_of(number).mantissa_bits <= bits else None


def _binary_precision(type_name: str, bits: int) -> Precision:
    return Precision(type_name, Fraction(1, 2**bits + 1))


def _is_numpy_float(number: Any) -> bool:
    return type(number).__module__ == "numpy" and number.dtype.kind == "f"


def _parts_of(number: Any) -> _BinaryFloat:
    return _BinaryFloat(*map(int, number._mpf_))


def _binary_value(number: Any) -> Fraction | None:
    """Return the exact value of a float. NaN, infinity and a type that does not tell give None."""
    if hasattr(number, "_mpf_"):
        parts = _parts_of(number)
        if parts.mantissa == 0:  # The exponent tells 0 from NaN and infinity.
            return Fraction(0) if parts.exponent == 0 else None
        if abs(parts.exponent) > _BINARY_EXPONENT:
            raise exponent_too_large()
        size = parts.mantissa * Fraction(2) ** parts.exponent
        return -size if parts.negative else size
    try:
        numerator, denominator = number.as_integer_ratio()
    except (AttributeError, ValueError, OverflowError):
        return None
    return Fraction(int(numerator), int(denominator))
