"""Warns of handbook habits that give a wrong number where units are converted for you."""

from collections.abc import Iterator, Sequence

from calcgen.errors import Problem
from calcgen.expression.evaluate import Evaluation
from calcgen.expression.tree import Node, Number, Operation, Pi, walk
from calcgen.units import NO_UNIT, Quantity, Sense, Unit, kinds
from calcgen.units.convert import ATMOSPHERE_REMEDY

_TAKE_IT_OUT = "If that factor is there to convert, take it out."
# Constants that do nothing but convert units, by the kind of result in whose formulas they stand.
_CONVERTING = {
    kinds.POWER: {33000, 3960, 1714, 5252, 63025, 9549, 9550, 550, 367},
    kinds.ENERGY: {5252, 63025, 9549, 9550},
    kinds.LENGTH: {2.31, 2.307, 1728},
    kinds.PRESSURE: {2.31, 2.307, 0.433, 144},
    kinds.SPEED: {5252, 63025, 9549, 9550},
}


def doubts(
    tree: Node, evaluation: Evaluation, unit: Unit | None, leaves: Sequence[Quantity]
) -> Iterator[Problem]:
    """`leaves` are the formula's quantities in their own units, and `unit` is the one asked for."""
    parts = list(walk(tree))
    products = [part for part in parts if isinstance(part, Operation) and part.sign in "*/"]
    operands = [operand for product in products for operand in (product.left, product.right)]
    factors = {float(n.text): n.text for n in operands if isinstance(n, Number) and not n.unit}
    base, asked = evaluation[tree].unit, (unit or NO_UNIT).single
    if any(isinstance(part, Pi) for part in parts):
        if evaluation.took_radians or base == kinds.SPEED:
            yield Problem(
                "the formula has its own π, but calcgen turns revolutions into rad/s by itself",
                "If the π is there to convert the speed, take it out, and any 60 too.",
            )
        if 180 in factors and "deg" in {asked, *(leaf.unit.single for leaf in leaves)}:
            message = "the formula has its own π and 180, but calcgen converts degrees by itself"
            yield Problem(message, _TAKE_IT_OUT)
    converting = {100} if asked == "percent" else _CONVERTING.get(base, set())
    for factor in sorted(factors.keys() & converting):
        message = f"the formula has a factor {factors[factor]}, but calcgen converts by itself"
        yield Problem(message, _TAKE_IT_OUT)
    values = [value for operand in operands if (value := evaluation.known_of(operand))]
    is_gauge = any(value.sense is Sense.GAUGE for value in values)
    if is_gauge and any(
        v.unit == kinds.TEMPERATURE and v.sense is not Sense.DIFFERENCE for v in values
    ):
        message = "a gauge pressure is in a product with a temperature, as if it were absolute"
        yield Problem(message, ATMOSPHERE_REMEDY)
