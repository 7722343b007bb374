"""Reads a quantity as an engineer types it: `2 1/2 in`, `5'-6"`, `3,900 ft`, `1.2 × 10⁻⁵`."""

import math
import re

from calcgen import limits
from calcgen.errors import CalcError
from calcgen.units.quantity import Quantity
from calcgen.units.registry import ENTRIES
from calcgen.units.spelling import plain_signs, read_unit
from calcgen.units.unit import Unit

_FRACTION = r"(?:(?P<whole>\d+)(?: ?- ?| ))?(?P<top>\d+)/(?P<bottom>\d+)(?![\d.,])"
_RATIO = r"(?P<rise>\d+(?:\.\d+)?) ?: ?(?P<run>\d+(?:\.\d+)?)$"
_DECIMAL = (
    r"(?P<digits>\d{1,3}(?:[ ']\d{3}(?![\d/]))+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)"
    r"(?:[eE](?P<e>[-+]?\d+)| ?[x×X*·] ?10(?:\^|\*\*)\(?(?P<ten>[-+]?\d+)\)?)?"
)
_POWER_OF_TEN = r"10\^(?P<bare_ten>[-+]?\d+)"
_NUMBER = re.compile(rf"(?P<sign>[-+])? ?(?:{_FRACTION}|{_RATIO}|{_POWER_OF_TEN}|{_DECIMAL})", re.A)
_FEET_AND_INCHES = re.compile(
    r"""(?P<sign>[-+])? ?(?P<feet>\d+) ?(?:'|ft\.?|feet|foot)(?: ?-| ?,)? ?"""
    r"""(?P<inches>\d[\d ./-]*?) ?(?:"|''|in\.?|inch|inches)""",
    re.A | re.I,
)


def read_quantity(typed: str, system: str = "SI") -> Quantity:
    """The quantity that `typed` is. `system`, US or SI, settles a lone comma as in `1,250`."""
    if len(typed) > limits.QUANTITY_LENGTH:
        raise CalcError("this is too long to be a quantity", "Write a number and a unit: 30 ft.")
    text = plain_signs(typed)
    if length := _FEET_AND_INCHES.fullmatch(text):
        return _feet_and_inches(length, typed)
    match = _NUMBER.match(text)
    rest = text[match.end() :].strip() if match else ""
    if match is None or (re.match(r"[-+*^:\d.,]|/ ?\d", rest) and not rest.startswith("1/")):
        raise CalcError(
            f"cannot read {typed.strip() or 'an empty value'} as a quantity",
            "Write one number and its unit, as in 30 ft, 2 1/2 in or 1.2e-5 ft^2/s. "
            "Arithmetic belongs in an eq step.",
        )
    bracketed = re.fullmatch(r"\[(.*)\]|\(([^()]*)\)", rest)
    unit = read_unit((bracketed[1] or bracketed[2] or "") if bracketed else rest.replace("''", '"'))
    quantity = Quantity.of(_number(match, _writes_thousands(unit, system)), Unit(unit.factors))
    if unit.zero and quantity.number < -unit.zero:
        raise CalcError(
            f"{typed} is below absolute zero", f"For a difference, write delta_{unit.single}."
        )
    return quantity


def read_number(typed: str, unit: Unit, system: str = "SI") -> float:
    """A bare number, such as a table's cell under a header that gives `unit`."""
    match = _NUMBER.fullmatch(plain_signs(typed)) if len(typed) <= limits.QUANTITY_LENGTH else None
    if match is None:
        raise CalcError(f"cannot read {typed} as a number", "Write a plain number, as in 12.5.")
    return _number(match, _writes_thousands(unit, system))


def _writes_thousands(unit: Unit, system: str) -> bool:
    return system == "US" or any(ENTRIES[name].system == "US" for name, _ in unit.factors)


def _feet_and_inches(match: re.Match[str], typed: str) -> Quantity:
    inches = read_number(match["inches"], read_unit("in"))
    if inches >= 12:
        raise CalcError(f"{typed} has 12 inches or more after the feet", "Carry them into the feet.")
    feet = int(match["feet"]) + inches / 12
    return Quantity.of(-feet if match["sign"] == "-" else feet, Unit((("ft", 1),)))


def _number(match: re.Match[str], thousands: bool) -> float:
    if match["digits"]:
        number = float(f"{_decimal(match['digits'], thousands)}e{match['e'] or match['ten'] or 0}")
    elif match["bare_ten"]:
        number = float(f"1e{match['bare_ten']}")
    else:
        top, bottom = float(match["top"] or match["rise"]), float(match["bottom"] or match["run"])
        if bottom == 0:
            raise CalcError(f"{match[0]} divides by zero", "Check the number.")
        if match["whole"] and top >= bottom:
            raise CalcError(
                f"cannot read {match[0]} as a whole number and a fraction",
                "The fraction must be less than one, as in 2 1/2.",
            )
        number = float(match["whole"] or 0) + top / bottom
    if not math.isfinite(number) or abs(number) > 1e150:
        raise CalcError(f"{match[0]} is too large a number", "Check its exponent.")
    if abs(number) < 1e-150 and (match["bare_ten"] or re.search("[1-9]", match["digits"] or "")):
        raise CalcError(f"{match[0]} is too small a number", "Check its exponent.")
    return (-number if match["sign"] == "-" else number) + 0.0


def _decimal(digits: str, thousands: bool) -> str:
    """The digits with a decimal point and no separators."""
    if " " in digits or "'" in digits:
        return re.sub("[ ']", "", digits).replace(",", ".")
    if re.fullmatch(r"\d*\.?\d*", digits):
        return digits
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not thousands:
        whole, decimal = digits.replace(",", ""), f"{float(digits.replace(',', '.')):g}"
        raise CalcError(
            f"{digits} has two readings: {whole} and {decimal}",
            f"Write {whole} if the comma separates thousands, or {decimal} if it is the decimal sign.",
        )
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d+)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise CalcError(
        f"cannot read {digits} as a number",
        "Separators of thousands stand before groups of three digits, as in 12,500.5.",
    )
