"""Numbers as they are printed. Every result is text that `float()` reads."""

import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from calcgen.units.quantity import Measured
from calcgen.units.unit import Unit

DIGITS = 4
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_EXPONENT = re.compile(r"[eE]\+?(-?\d+)")
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


@lru_cache(maxsize=8192)
def rounded(number: float, digits: int = DIGITS) -> str:
    """To significant figures, a half going up as on a calculator. No zero is a mere filler."""
    if number == 0:
        return "0"
    value = Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(repr(float(number)))
    exponent = value.adjusted()
    if -4 <= exponent < digits:
        return f"{value:.{digits - 1 - exponent}f}"
    return f"{value.scaleb(-exponent):.{digits - 1}f}e{exponent}"


def exact(number: float) -> str:
    """The shortest text that gives back this very number."""
    value = Decimal(repr(float(number) + 0.0)).normalize()
    exponent = value.adjusted()
    return f"{value:f}" if -4 <= exponent < 7 else f"{value.scaleb(-exponent):f}e{exponent}"


def figures(text: str) -> int:
    """The number of significant figures in a printed number."""
    return len(Decimal(text).as_tuple().digits)


def last_digit(text: str) -> float:
    """The size of one unit in a printed number's last digit."""
    return float(Decimal(1).scaleb(int(Decimal(text).as_tuple().exponent)))


def column_texts(numbers: Sequence[float], digits: int | None) -> list[str]:
    """A column's numbers, with the same decimals where they are of like size.

    With `digits` None the numbers are data, and none is rounded.
    """
    texts = [exact(x) if digits is None else rounded(x, digits) for x in numbers]
    sizes = [abs(x) for x in numbers if x]
    if not sizes or max(sizes) >= 1e7 or min(sizes) < 1e-4:
        return texts
    if digits and "e" in "".join(texts):
        # Beside plain numbers, a large one is written out in full.
        pairs = zip(numbers, texts, strict=True)
        in_full = [f"{x:.0f}" if "e" in text else text for x, text in pairs]
        return in_full if min(sizes) < 10**digits else texts
    places = [max(0, -int(Decimal(text).as_tuple().exponent)) for text in texts if float(text)]
    if max(places) - min(places) > (1 if digits else 4):
        return texts
    step = Decimal(1).scaleb(-max(places))
    return [f"{Decimal(repr(float(x) + 0.0)).quantize(step, context=_WIDE):f}" for x in numbers]


def typeset(number: str, unit: Unit | None = None) -> str:
    """For running text: `−1.2 × 10⁻⁵ ft²/s`."""
    text = _EXPONENT.sub(lambda m: " × 10" + str(int(m[1])).translate(_RAISED), number)
    text = text.replace("-", "−")
    if not unit:
        return text
    return f"{text}{unit.printed}" if unit.single == "deg" else f"{text} {unit.printed}"


def brief(quantity: Measured, digits: int = 6) -> str:
    """For a message or a case's name: `1200 gpm`, in ASCII and with no trailing zeros."""
    if quantity.is_column:
        return f"a column in {quantity.unit.ascii}" if quantity.unit else "a column"
    return f"{exact(float(rounded(quantity.number, digits)))} {quantity.unit.ascii}".strip()
