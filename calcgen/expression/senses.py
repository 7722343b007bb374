"""What sums, products and comparisons make of temperatures, pressures, angles and moments."""

import math
from collections.abc import Sequence

from calcgen.errors import CalcError
from calcgen.expression import temperature
from calcgen.units import NO_UNIT, Quantity, Sense, Unit, describe, kinds
from calcgen.units.convert import ATMOSPHERE_REMEDY
from calcgen.units.quantity import each

_POINT, _STEP = Sense.TEMPERATURE, Sense.DIFFERENCE
_GAUGE, _ABSOLUTE = Sense.GAUGE, Sense.ABSOLUTE
_COUNTING = frozenset({Sense.RADIANS, Sense.CYCLES})
_CLASHES = {
    frozenset({_GAUGE, _ABSOLUTE}): ATMOSPHERE_REMEDY,
    frozenset({_POINT, _STEP}): temperature.DIFFERENCE_REMEDY,
    _COUNTING: "A cycle is 2 * pi radians. Write that factor.",
}


def shared_sense(quantities: Sequence[Quantity], verb: str = "compare") -> Sense | None:
    """The sense of quantities that are set side by side. One that claims none takes the others'."""
    marked = {quantity.sense: quantity for quantity in quantities if quantity.sense}
    for clash, remedy in _CLASHES.items():
        if clash <= marked.keys():
            first, second = (describe(marked[sense]) for sense in marked if sense in clash)
            raise CalcError(f"cannot {verb} {first} with {second}", remedy)
    return min(marked, key=lambda sense: sense is Sense.EITHER, default=None)


def sense_of_sum(sign: str, a: Quantity, b: Quantity) -> Sense | None:
    if a.unit == kinds.TEMPERATURE:
        return temperature.sense_of_sum(sign, a, b)
    if a.unit == kinds.PRESSURE:
        return _pressure(sign, a.sense, b.sense)
    if a.unit == NO_UNIT:
        return a.sense if a.sense is b.sense else None
    return shared_sense([a, b], "combine")


def _pressure(sign: str, a: Sense | None, b: Sense | None) -> Sense | None:
    if sign == "+":
        return _ABSOLUTE if _ABSOLUTE in (a, b) else a or b
    if a is _GAUGE and b is _ABSOLUTE:
        raise CalcError("cannot subtract an absolute pressure from a gauge one", ATMOSPHERE_REMEDY)
    return None if a is b or a is None else a


def sense_of_product(sign: str, a: Quantity, b: Quantity, unit: Unit) -> Sense | None:
    """`unit` is the product's, in base units. Temperatures need more than its two factors."""
    if sign == "/" and {a.sense, b.sense} in ({_GAUGE, _ABSOLUTE}, _COUNTING):
        shared_sense([a, b])
    if b.unit == NO_UNIT and not b.sense:
        return a.sense
    if a.unit == NO_UNIT and not a.sense:
        return b.sense if sign == "*" else None
    if unit == kinds.ENERGY and sign == "*" and {a.unit, b.unit} == {kinds.FORCE, kinds.LENGTH}:
        return Sense.MOMENT
    if unit == kinds.FREQUENCY and sign == "/":
        turning = a.sense is Sense.ANGLE or (a.unit == kinds.POWER and b.sense is Sense.MOMENT)
        return Sense.RADIANS if turning else None
    if unit == NO_UNIT and sign == "*" and Sense.RADIANS in (a.sense, b.sense):
        return Sense.ANGLE
    if unit == kinds.ENERGY and sign == "/" and b.sense is Sense.RADIANS:
        return Sense.MOMENT
    return None


def turns_in_radians(sign: str, a: Quantity, b: Quantity) -> bool:
    """Whether this is torque times speed, or power over speed, where a turn counts 2 pi."""
    if sign == "/":
        return a.unit == kinds.POWER and b.unit == kinds.SPEED
    return any(x.sense is Sense.MOMENT and y.unit == kinds.SPEED for x, y in [(a, b), (b, a)])


def counted_alike(values: Sequence[Quantity]) -> tuple[list[Quantity], str]:
    """Beside a frequency in Hz or rad/s, a speed counts the same. Gives that unit too, if so."""
    counts = {value.sense for value in values} & _COUNTING
    if len(counts) != 1 or all(value.unit != kinds.SPEED for value in values):
        return list(values), ""
    (sense,) = counts
    turn, unit = (math.tau, "rad/s") if sense is Sense.RADIANS else (1.0, "Hz")
    return [
        Quantity(each(lambda x: x * turn, value.magnitude), kinds.FREQUENCY, sense)
        if value.unit == kinds.SPEED
        else value
        for value in values
    ], unit
