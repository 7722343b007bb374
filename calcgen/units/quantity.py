"""A number, or a column of numbers, with its unit."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import repeat

from calcgen.errors import CalcError
from calcgen.units.spelling import read_unit
from calcgen.units.unit import NO_UNIT, Sense, Unit

Magnitude = float | tuple[float, ...]

# Differences smaller than this share of their terms are the noise of binary arithmetic.
NOISE = 1e-14


@dataclass(frozen=True, slots=True)
class Quantity:
    magnitude: Magnitude
    unit: Unit = NO_UNIT
    sense: Sense | None = None

    @classmethod
    def of(cls, magnitude: Magnitude, unit: Unit | str = NO_UNIT) -> Quantity:
        """A quantity that means what its unit says: gauge for psig, a moment for kN*m."""
        unit = read_unit(unit) if isinstance(unit, str) else unit
        return cls(magnitude, unit, unit.sense)

    @property
    def is_column(self) -> bool:
        return isinstance(self.magnitude, tuple)

    @property
    def number(self) -> float:
        if isinstance(self.magnitude, tuple):
            raise CalcError(
                "this is a whole column, where one value is needed",
                "Take one value from it with interp, min, max or sum.",
            )
        return self.magnitude

    @property
    def numbers(self) -> tuple[float, ...]:
        return self.magnitude if isinstance(self.magnitude, tuple) else (self.magnitude,)

    @property
    def si(self) -> Magnitude:
        """The magnitude in SI base units, temperatures in kelvin."""
        size, zero = self.unit.size, self.unit.zero
        if size == 1 and not zero:
            return self.magnitude
        return each(lambda x: (x + zero) * size, self.magnitude)

    def row(self, index: int) -> Quantity:
        """One row of a column. A single value is the same in every row."""
        if not isinstance(self.magnitude, tuple):
            return self
        return Quantity(self.magnitude[index], self.unit, self.sense)


def each(operation: Callable[..., float], *operands: Magnitude) -> Magnitude:
    """Apply an operation to single values, or to columns row by row."""
    columns = [operand for operand in operands if isinstance(operand, tuple)]
    if not columns:
        return operation(*operands)
    require_equal_rows(*columns)
    return tuple(map(operation, *(x if isinstance(x, tuple) else repeat(x) for x in operands)))


def require_equal_rows(*columns: tuple[float, ...]) -> None:
    lengths = set(map(len, columns))
    if len(lengths) > 1:
        raise CalcError(
            f"cannot combine a column of {max(lengths)} rows with one of {min(lengths)}",
            "Columns work row by row, so they must be equally long. interp reads between rows.",
        )


def add(a: float, b: float) -> float:
    """a + b, where 1 ft less 12 in is exactly nothing."""
    total = a + b
    return 0.0 if abs(total) <= NOISE * abs(a) else total


def same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=100 * NOISE)
