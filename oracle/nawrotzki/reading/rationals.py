"""Read a user's number exactly, and bring many numbers to one denominator."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import TypeGuard, cast

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.foreign import unboxed
from nawrotzki.reading.numbers import (
    exponent_too_large,
    fraction_or_decimal,
    is_float_type,
    is_truth_value,
)
from nawrotzki.support import limits
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Mass

_DECIMAL = re.compile(
    r"""
    (?P<sign>[+-]?) (?=\.?[0-9]) (?P<whole>[0-9]*) (?: \. (?P<decimals>[0-9]*) )?
    (?: [eE] (?P<exponent_sign>[+-]?) (?P<exponent>[0-9]+) )?
    """,
    re.VERBOSE,
)
_FIFTEEN_DECIMALS = re.compile(r"\.0*[0-9]{15}")  # as in a float that was printed in full
_TOO_LARGE: int = 10**limits.DIGITS
_REMEMBERED_TEXTS = 10_000

# Python can be set to refuse converting more than 640 digits between text and `int`.
SAFE_DIGITS = 600

# A discrepancy below these sizes may be the rounding error of such floats. The coarsest is first.
_ROUNDING_BY_TYPE = {
    "bfloat16": Fraction(1, 10),
    "float16": Fraction(1, 10**2),
    "float32": Fraction(1, 10**5),
}
_ROUNDING_OF_DOUBLES = Fraction(1, 10**12)


@dataclass(frozen=True)
class Numeral:
    """A JSON number, kept as it was written so that no float rounds it."""

    text: str

    def __str__(self) -> str:
        return self.text


def read_number(value: object, place: str) -> Mass:
    """Return the exact value of any supported number. A float means its shortest decimal."""
    try:
        return _read(value)
    except InvalidInput as error:
        raise _with_place(error, value, place) from None


def read_numbers(
    values: Sequence[object], place: Callable[[int], str], total_digits: int = limits.TOTAL_DIGITS
) -> tuple[list[int], int]:
    """Return the values as integer numerators, and their least common denominator.

    `place` words the position of a value for an error message.
    """
    count = len(values)
    harmless_bits = 3 * min(total_digits // max(count, 1), limits.DIGITS)
    if set(map(type, values)) == {int}:
        integers = cast("list[int]", list(values))
        if max(map(int.bit_length, integers)) <= harmless_bits:
            return integers, 1
    numbers: list[Mass] = []
    unit = 1
    denominators = {1}
    known_texts: dict[str, Mass] = {}  # Masses in text repeat, and are slow to read.
    for position, value in enumerate(values):
        if type(value) is str and value in known_texts:
            numbers.append(known_texts[value])
            continue
        try:
            number = value if type(value) is int else _read(value)
            if number.denominator not in denominators:
                denominators.add(number.denominator)
                unit = lcm(unit, number.denominator)
                require_within_digit_limits(unit, count, total_digits)
            if number.numerator.bit_length() > harmless_bits:
                require_within_digit_limits(abs(number.numerator), count, total_digits)
        except InvalidInput as error:
            raise _with_place(error, value, place(position)) from None
        numbers.append(number)
        if type(value) is str and len(known_texts) < _REMEMBERED_TEXTS:
            known_texts[value] = number
    factors = {denominator: unit // denominator for denominator in denominators}
    return [number.numerator * factors[number.denominator] for number in numbers], unit


def read_tolerance(value: object) -> Mass:
    tolerance = read_number(value, "The tolerance")
    if not 0 <= tolerance < 1:
        raise InvalidInput(f"The tolerance is {quoted(value)}. It must be at least 0 and below 1.")
    return tolerance


def number_or_none(cell: object) -> Mass | None:
    """Return the cell's value if it is a number. This is for telling one form from another."""
    try:
        return _read(cell)
    except InvalidInput:
        return None


def is_zero_or_one(cell: object) -> bool:
    """Whether the cell is the number 0 or 1, as in a mask. Text does not count."""
    return not isinstance(cell, str) and number_or_none(cell) in (0, 1)


def integer_if_whole(value: object) -> object:
    """Turn a JSON number such as 1.0 or 1e3 into an integer. Anything else is left as it is."""
    if isinstance(value, float | Numeral) and len(str(value)) < SAFE_DIGITS:
        number = number_or_none(value)
        if number is not None and number.denominator == 1 and abs(number) < 10 ** (SAFE_DIGITS - 1):
            return int(number)
    return value


def require_within_digit_limits(
    integer: int, count: int, total_digits: int = limits.TOTAL_DIGITS
) -> None:
    """Refuse `count` masses if each of them would be about as long as `integer`."""
    if integer >= _TOO_LARGE:
        raise LimitExceeded(
            f"over a common denominator the masses need more than {limits.DIGITS:,} digits, "
            "which is the limit. Give counts, or round to a common denominator."
        )
    digits = integer.bit_length() * 3 // 10
    if digits * count > total_digits:
        raise LimitExceeded(
            f"over a common denominator, {count:,} masses of about {digits:,} digits pass the "
            f"limit of {total_digits:,} digits in all. Give counts, or round the masses."
        )


def rounding_scale(values: Sequence[object]) -> Fraction:
    """Return the size below which a discrepancy among these values may be a rounding error.

    It is 0 for exact values. It only words advice, and never decides a verdict.
    """
    types = set(map(type, values))
    if any(hasattr(tensor, "__array__") and hasattr(tensor, "__iter__") for tensor in types):
        types = {type(unboxed(value)) for value in values}
    type_names = {value_type.__name__ for value_type in types}
    for type_name, scale in _ROUNDING_BY_TYPE.items():
        if type_name in type_names:
            return scale
    if Numeral in types or any(map(is_float_type, types)):
        return _ROUNDING_OF_DOUBLES
    if str in types or Decimal in types:
        texts = (str(value) for value in values if isinstance(value, str | Decimal))
        if any(map(_FIFTEEN_DECIMALS.search, texts)):
            return _ROUNDING_OF_DOUBLES
    return Fraction(0)


def _with_place(error: InvalidInput, value: object, place: str) -> InvalidInput:
    """Return the same kind of error, with the place and the value before its message."""
    if isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) > 10**99:
        return type(error)(f"{place}: {error}")  # Printing such a number would be slow.
    return type(error)(f"{place} is {quoted(value, 40)}: {error}")


def _read(value: object) -> Mass:
    if _is_fraction_of_python_integers(value):
        return value  # Building it anew would cost a gcd.
    if type(value) is float or isinstance(value, Numeral | Decimal):
        return _read_decimal(str(value))
    if type(value) is not str:
        value = unboxed(value)
    if isinstance(value, str):
        return _read_text(value)
    if is_truth_value(value):
        raise InvalidInput("a Boolean is not a number. Write 1 or 0.")
    number = fraction_or_decimal(value)
    if number is None:
        kind = "rational number" if hasattr(value, "__float__") else "number"
        raise InvalidInput(f'that is not a {kind}. Write one such as 3, 0.25 or "1/4".')
    return _read_decimal(number) if isinstance(number, str) else number


def _is_fraction_of_python_integers(value: object) -> TypeGuard[Fraction]:
    """Whether a `Fraction` is safe to use. One that was built from NumPy's integers overflows."""
    return type(value) is Fraction and type(value.numerator) is type(value.denominator) is int


def _read_text(text: str) -> Mass:
    """Read a decimal, a percentage or a fraction."""
    text = text.strip().replace("−", "-")
    if "," in text:
        raise InvalidInput(
            "a comma could be a decimal comma or a thousands separator. "
            "Write a decimal point, and no separators."
        )
    if text.endswith("%"):
        return Fraction(_read_decimal(text.removesuffix("%").rstrip()), 100)
    numerator, slash, denominator = text.partition("/")
    if not slash:
        return _read_decimal(text)
    divisor = _read_decimal(denominator.strip())
    if divisor == 0:
        raise InvalidInput("its denominator is 0.")
    return Fraction(_read_decimal(numerator.strip()), divisor)


def _read_decimal(text: str) -> Mass:
    if len(text) < SAFE_DIGITS and text.isascii() and text.isdigit():
        return int(text)
    match = _DECIMAL.fullmatch(text)
    if not match:
        if text.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
            raise InvalidInput("NaN and infinity are not allowed. Write a finite number.")
        raise InvalidInput('that is not a number. Write one such as 3, 0.25, "1/4" or "25%".')
    sign, whole_part, decimals, exponent_sign, exponent = match.groups(default="")
    if len(whole_part) + len(decimals) > limits.DIGITS:
        raise LimitExceeded(f"it has more than {limits.DIGITS:,} digits, which is the limit.")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > 9 or int(exponent) > limits.EXPONENT:
        raise exponent_too_large()
    # Decimal converts any number of digits, where `int` stops at 4,300.
    digits = int(Decimal(sign + whole_part + decimals))
    shift = int(exponent_sign + exponent) - len(decimals)
    power: int = 10 ** abs(shift)
    return digits * power if shift >= 0 else Fraction(digits, power)
