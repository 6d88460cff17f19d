"""Read a user's number exactly, and bring many numbers to one denominator."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import TypeGuard, cast

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.arrays import unboxed
from nawrotzki.reading.numbers import exact_or_decimal, is_floating, truth
from nawrotzki.support import limits
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Mass

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_PRINTED_FLOAT = re.compile(r"\.0*[0-9]{15}")
_TOO_LARGE: int = 10**limits.DIGITS


@dataclass(frozen=True)
class Numeral:
    """A JSON number, kept as it was written so that no float rounds it."""

    text: str

    def __str__(self) -> str:
        return self.text


def whole(value: object) -> object:
    """A JSON number such as 1.0 or 1e3 as an integer. Anything else is left as it is."""
    if isinstance(value, float | Numeral) and len(str(value)) < 600:
        with suppress(InvalidInput):
            number = _read(value)
            if number.denominator == 1 and abs(number.numerator) < 10**599:
                return int(number)
    return value


def read_number(value: object, place: str) -> Mass:
    """The exact value of any supported kind of number. A float means its shortest decimal."""
    try:
        return _read(value)
    except InvalidInput as error:
        raise _placed(error, value, place) from None


def read_numbers(
    values: Sequence[object], place: Callable[[int], str], total_digits: int = limits.TOTAL_DIGITS
) -> tuple[list[int], int]:
    """The values as integer numerators over their least common denominator."""
    most_bits = min(total_digits // (len(values) or 1), limits.DIGITS) * 3
    if set(map(type, values)) == {int}:
        counts = cast("list[int]", list(values))
        if max(map(int.bit_length, counts)) <= most_bits:
            return counts, 1
    numbers: list[Mass] = []
    unit, seen = 1, {1}
    texts: dict[str, Mass] = {}  # Masses in text repeat, and are slow to read.
    for position, value in enumerate(values):
        if type(value) is str and value in texts:
            numbers.append(texts[value])
            continue
        try:
            number = value if type(value) is int or _is_plain(value) else _read(value)
            if number.denominator not in seen:
                seen.add(number.denominator)
                unit = lcm(unit, number.denominator)
                require_small_unit(unit, len(values), total_digits)
            if number.numerator.bit_length() > most_bits:
                require_small_unit(abs(number.numerator), len(values), total_digits)
        except InvalidInput as error:
            raise _placed(error, value, place(position)) from None
        numbers.append(number)
        if type(value) is str and len(texts) < 10_000:
            texts[value] = number
    factors = {denominator: unit // denominator for denominator in seen}
    return [number.numerator * factors[number.denominator] for number in numbers], unit


def _is_plain(value: object) -> TypeGuard[Fraction]:
    """A `Fraction` keeps NumPy's integers as its parts, and they overflow."""
    return type(value) is Fraction and type(value.numerator) is type(value.denominator) is int


def require_small_unit(unit: int, count: int, total_digits: int = limits.TOTAL_DIGITS) -> None:
    if unit >= _TOO_LARGE:
        raise LimitExceeded(
            f"over a common denominator the masses need more than {limits.DIGITS:,} digits, "
            "which is the limit. Give counts, or round to a common denominator."
        )
    digits = unit.bit_length() * 3 // 10
    if digits * count > total_digits:
        raise LimitExceeded(
            f"over a common denominator, {count:,} masses of about {digits:,} digits pass the "
            f"limit of {total_digits:,} digits in all. Give counts, or round the masses."
        )


def rounding_scale(values: Sequence[object]) -> Fraction:
    """The size below which a discrepancy among these values may be a float's rounding error."""
    kinds = set(map(type, values))
    if any(hasattr(kind, "__array__") and hasattr(kind, "__iter__") for kind in kinds):
        kinds = set(map(type, map(unboxed, values)))
    names = {kind.__name__ for kind in kinds}
    for name, digits in (("bfloat16", 1), ("float16", 2), ("float32", 5)):
        if name in names:
            return Fraction(1, 10**digits)
    floats = Numeral in kinds or any(map(is_floating, kinds))
    if not floats and kinds & {str, Decimal}:
        floats = any(_PRINTED_FLOAT.search(str(x)) for x in values if isinstance(x, str | Decimal))
    return Fraction(1, 10**12) if floats else Fraction(0)


def read_tolerance(value: object) -> Mass:
    tolerance = read_number(value, "The tolerance")
    if not 0 <= tolerance < 1:
        raise InvalidInput(f"The tolerance is {quoted(value)}. It must be at least 0 and below 1.")
    return tolerance


def _placed(error: InvalidInput, value: object, place: str) -> InvalidInput:
    huge = (
        isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) > 10**99
    )
    return type(error)(f"{place}: {error}" if huge else f"{place} is {quoted(value, 40)}: {error}")


def _read(value: object) -> Mass:
    if _is_plain(value):  # Building it anew would cost a gcd.
        return value
    if isinstance(value, Numeral | Decimal):
        return _read_decimal(str(value))
    value = unboxed(value)
    if isinstance(value, str):
        return _read_text(value)
    if truth(value) is not None:
        raise InvalidInput("a Boolean is not a number. Write 1 or 0.")
    number = exact_or_decimal(value)
    if number is None:
        kind = "rational number" if hasattr(value, "__float__") else "number"
        raise InvalidInput(f'that is not a {kind}. Write one such as 3, 0.25 or "1/4".')
    return _read_decimal(number) if isinstance(number, str) else number


def _read_text(text: str) -> Mass:
    text = text.strip().replace("−", "-")
    if "," in text:
        raise InvalidInput(
            "a comma could be a decimal comma or a thousands separator. "
            "Write a decimal point, and no separators."
        )
    if text.endswith("%"):
        return Fraction(_read_decimal(text[:-1].rstrip()), 100)
    numerator, slash, denominator = text.partition("/")
    if not slash:
        return _read_decimal(text)
    divisor = _read_decimal(denominator.strip())
    if divisor == 0:
        raise InvalidInput("its denominator is 0.")
    return Fraction(_read_decimal(numerator.strip()), divisor)


def _read_decimal(text: str) -> Mass:
    if len(text) < 1000 and text.isascii() and text.isdigit():
        return int(text)
    match = _DECIMAL.fullmatch(text)
    if not match:
        if text.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
            raise InvalidInput("NaN and infinity are not allowed. Write a finite number.")
        raise InvalidInput('that is not a number. Write one such as 3, 0.25, "1/4" or "25%".')
    sign, integer, part, exponent_sign, exponent = match.groups(default="")
    if len(integer) + len(part) > limits.DIGITS:
        raise LimitExceeded(f"it has more than {limits.DIGITS:,} digits, which is the limit.")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > 9 or int(exponent) > limits.EXPONENT:
        raise LimitExceeded(f"its exponent is beyond ±{limits.EXPONENT:,}, which is the limit.")
    # Decimal converts any number of digits, where `int` stops at 4,300.
    digits = int(Decimal(sign + integer + part))
    shift = int(exponent_sign + exponent) - len(part)
    power: int = 10 ** abs(shift)
    return digits * power if shift >= 0 else Fraction(digits, power)
