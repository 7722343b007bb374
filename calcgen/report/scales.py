"""The scale of a plot's axis: round limits and ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from calcgen.units import exact, typeset


@dataclass(frozen=True)
class Scale:
    ticks: tuple[Decimal, ...]

    def share(self, number: float) -> float:
        """How far along the axis a number lies, from 0 to 1."""
        low, high = float(self.ticks[0]), float(self.ticks[-1])
        return (number - low) / (high - low)

    @property
    def labels(self) -> list[str]:
        largest = max(abs(tick) for tick in self.ticks)
        if Decimal("0.001") <= largest < 10**7:
            return [typeset(f"{tick:f}") for tick in self.ticks]
        return [typeset(exact(float(tick))) for tick in self.ticks]


def scale_for(numbers: Sequence[float], from_zero: bool, intervals: int) -> Scale:
    """At most so many steps of 1, 2 or 5 times a power of ten, which take in all the numbers."""
    low, high = min(numbers, default=0.0), max(numbers, default=1.0)
    if from_zero:
        low, high = min(low, 0.0), max(high, 0.0)
    if math.isclose(low, high, rel_tol=1e-9):
        spread = abs(high) / 10 or 1.0
        low, high = low - spread, high + spread
    power = math.floor(math.log10((high - low) / intervals))
    for step in (Decimal(m).scaleb(p) for p in range(power, power + 3) for m in (1, 2, 5)):
        first = math.floor(low / float(step) + 1e-6)
        last = math.ceil(high / float(step) - 1e-6)
        if last - first <= intervals:
            break
    return Scale(tuple(step * index for index in range(first, last + 1)))
