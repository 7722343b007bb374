"""What sums, products and comparisons make of temperatures, pressures, angles and moments."""

from collections.abc import Sequence

from calcgen.errors import CalcError
from calcgen.expression.tree import Node, Number
from calcgen.units import NO_UNIT, Quantity, Sense, Unit, describe, kinds
from calcgen.units.convert import ATMOSPHERE_REMEDY

_POINT, _STEP = Sense.TEMPERATURE, Sense.DIFFERENCE
_GAUGE, _ABSOLUTE = Sense.GAUGE, Sense.ABSOLUTE
_DIFFERENCE_REMEDY = "Write a difference of temperature in delta_degC or delta_degF."
_OFFSETS = {273, 273.1, 273.15, 273.16, 273.2, 459.67, 459.7, 460}
_CLASHES = {
    frozenset({_GAUGE, _ABSOLUTE}): ATMOSPHERE_REMEDY,
    frozenset({_POINT, _STEP}): _DIFFERENCE_REMEDY,
    frozenset({Sense.RADIANS, Sense.CYCLES}): "A cycle is 2 * pi radians. Write that factor.",
}


def shared_sense(quantities: Sequence[Quantity], verb: str = "compare") -> Sense | None:
    """The sense of quantities that are set side by side. One that claims none takes the others'."""
    marked = {quantity.sense: quantity for quantity in quantities if quantity.sense}
    for clash, remedy in _CLASHES.items():
        if clash <= marked.keys():
            first, second = (describe(marked[sense]) for sense in marked if sense in clash)
            raise CalcError(f"cannot {verb} {first} with {second}", remedy)
    return next(iter(marked), None)


def signed(quantity: Quantity) -> Quantity:
    """A quantity whose sign is to change, which that of a temperature cannot."""
    if quantity.sense is _POINT:
        raise CalcError(
            "a temperature has no sign of its own: that depends on the scale",
            f"{_DIFFERENCE_REMEDY} Write T_2 - T_1, not -T_1 + T_2.",
        )
    return quantity


def refuse_own_offset(nodes: Sequence[Node], values: Sequence[Quantity]) -> None:
    """T + 273.15 would add again what calcgen adds by itself."""
    for node in nodes if any(value.sense is _POINT for value in values) else ():
        if isinstance(node, Number) and float(node.text) in _OFFSETS and not node.unit.sense:
            raise CalcError(
                f"calcgen converts temperatures by itself, so {node.text} would count twice",
                "Leave it out. For the absolute temperature, ask for `unit: K` or `unit: degR`.",
            )


def sense_of_sum(sign: str, a: Quantity, b: Quantity) -> Sense | None:
    if a.unit == kinds.TEMPERATURE:
        return _temperature(sign, a.sense, b.sense)
    if a.unit == kinds.PRESSURE:
        return _pressure(sign, a.sense, b.sense)
    if a.unit == NO_UNIT:
        return a.sense if a.sense is b.sense else None
    return shared_sense([a, b], "combine")


def _temperature(sign: str, a: Sense | None, b: Sense | None) -> Sense | None:
    if sign == "+" and a is b is _POINT:
        raise CalcError(
            "cannot add two temperatures",
            f"{_DIFFERENCE_REMEDY} A mean is (T_1 + T_2) / 2. For any other sum, give them in K.",
        )
    if sign == "-" and a is _STEP and b is _POINT:
        raise CalcError(
            "cannot subtract a temperature from a temperature difference",
            "Put the temperatures first, as in T_2 - T_1 + dT.",
        )
    if sign == "-" and (b is _POINT or (a is None and b is None)):
        return _STEP
    return _POINT if _POINT in (a, b) else _STEP if a is b is _STEP else None


def _pressure(sign: str, a: Sense | None, b: Sense | None) -> Sense | None:
    if sign == "+":
        return _ABSOLUTE if _ABSOLUTE in (a, b) else a or b
    if a is _GAUGE and b is _ABSOLUTE:
        raise CalcError("cannot subtract an absolute pressure from a gauge one", ATMOSPHERE_REMEDY)
    return None if a is b or a is None else a


def sense_of_product(sign: str, a: Quantity, b: Quantity, unit: Unit) -> Sense | None:
    """`unit` is the product's, in base units. Temperatures need more than its two factors."""
    if sign == "/" and {a.sense, b.sense} == {_GAUGE, _ABSOLUTE}:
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
