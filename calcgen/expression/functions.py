"""The built-in functions of plain numbers. Each refuses what lies outside its range."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise

from calcgen.errors import CalcError
from calcgen.units.quantity import NOISE, same


def divide(a: float, b: float) -> float:
    if b == 0:
        raise CalcError("this divides by zero", "Check the inputs, or guard the case with if().")
    return a / b


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent < 0:
        return divide(1, 0)
    if base < 0 and exponent != round(exponent):
        raise CalcError(
            "a negative number has no root or fractional power",
            "Check the inputs, or take abs() of it first if the sign does not matter.",
        )
    return math.pow(base, exponent)


def _logarithm(function: Callable[[float], float]) -> Callable[[float], float]:
    def checked(x: float) -> float:
        if x <= 0:
            raise CalcError("zero or a negative number has no logarithm", "Check the inputs.")
        return function(x)

    return checked


def _inverse(function: Callable[[float], float]) -> Callable[[float], float]:
    def checked(x: float) -> float:
        if abs(x) > 1 and not same(abs(x), 1):
            raise CalcError(
                f"no angle has a sine or cosine of {x:.6g}", "It must lie between -1 and 1."
            )
        return function(max(-1.0, min(1.0, x)))

    return checked


def _circular(function: Callable[[float], float]) -> Callable[[float], float]:
    def snapped(x: float) -> float:
        # So that the sine of 180° is nothing, although no float is exactly pi.
        result = function(x)
        return 0.0 if abs(result) < NOISE * min(abs(x), 1e3) else result

    return snapped


_sin, _cos = _circular(math.sin), _circular(math.cos)


def _quotient(top: float, bottom: float) -> float:
    if bottom == 0:
        raise CalcError("this function is infinite at this angle", "Check the angle.")
    return top / bottom


def _whole(function: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: float(round(x) if same(x, round(x)) else function(x))


def round_half_up(x: float, places: float = 0) -> float:
    """A half goes away from zero, as on a calculator and in a spreadsheet."""
    if places != round(places) or abs(places) > 15:
        raise CalcError("round takes a whole number of decimal places", "Write round(x, 2).")
    steps = _whole(math.floor)(abs(x) * 10**places + 0.5)
    return math.copysign(steps / 10**places, x) + 0.0


def angle_of(y: float, x: float) -> float:
    if x == y == 0:
        raise CalcError("atan2 of zero and zero is no angle", "Check the inputs.")
    return math.atan2(y, x)


OF_ANGLES: dict[str, Callable[[float], float]] = {
    "sin": _sin,
    "cos": _cos,
    "tan": lambda x: _quotient(_sin(x), _cos(x)),
    "cot": lambda x: _quotient(_cos(x), _sin(x)),
    "sec": lambda x: _quotient(1, _cos(x)),
    "csc": lambda x: _quotient(1, _sin(x)),
}
GIVING_ANGLES: dict[str, Callable[[float], float]] = {
    "asin": _inverse(math.asin),
    "acos": _inverse(math.acos),
    "atan": math.atan,
}
OF_NUMBERS: dict[str, Callable[..., float]] = {
    **OF_ANGLES,
    **GIVING_ANGLES,
    "ln": _logarithm(math.log),
    "log10": _logarithm(math.log10),
    "exp": math.exp,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "floor": _whole(math.floor),
    "ceil": _whole(math.ceil),
    "round": round_half_up,
}
GATHERING: dict[str, Callable[[Sequence[float]], float]] = {
    "min": min,
    "max": max,
    "sum": math.fsum,
}
# The least and the most arguments of each function that does not take exactly one.
ARGUMENTS = {"round": (1, 2), "atan2": (2, 2), "if": (3, 3), "interp": (3, 3)} | dict.fromkeys(
    GATHERING, (1, 1000)
)
FUNCTIONS = frozenset({*OF_NUMBERS, *ARGUMENTS, "sqrt", "abs"})


class Interpolation:
    """Straight lines between the rows of a table, whose x may rise or fall."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        if len(xs) != len(ys) or len(xs) < 2:
            raise CalcError(
                "interp needs two columns of the same length, with two rows or more",
                "Write interp(x, table.x, table.y).",
            )
        self.rows = list(range(len(xs)))[:: 1 if xs[0] < xs[-1] else -1]
        self.xs, self.ys = [xs[i] for i in self.rows], [ys[i] for i in self.rows]
        if any(a >= b for a, b in pairwise(self.xs)):
            raise CalcError(
                "interp needs a first column that only rises or only falls",
                "Sort the table, and remove any repeated value.",
            )

    def around(self, x: float) -> tuple[int, ...]:
        """The row at x, or the two on either side of it. There are none past the ends."""
        return tuple(self.rows[i] for i in self._around(x))

    def at(self, x: float) -> float:
        low, *others = self._around(x)
        if not others:
            return self.ys[low]
        share = (x - self.xs[low]) / (self.xs[low + 1] - self.xs[low])
        return self.ys[low] + share * (self.ys[low + 1] - self.ys[low])

    def _around(self, x: float) -> tuple[int, ...]:
        after = bisect_right(self.xs, x)
        near = [i for i in (after - 1, after) if 0 <= i < len(self.xs)]
        exact = [i for i in near if same(x, self.xs[i])]
        return tuple(exact[:1] or (near if len(near) == 2 else ()))
