"""Finds where a function crosses zero."""

from collections.abc import Callable, Sequence
from itertools import pairwise


def crossings(function: Callable[[float], float], grid: Sequence[float]) -> list[float]:
    """Every point of the grid where the function is zero, and a root within each change of sign.

    A change of sign may be a jump or a pole, so the caller proves each by substitution.
    """
    from scipy.optimize import brentq

    points = [(x, function(x)) for x in grid]
    found = [x for x, y in points if y == 0]
    for (low, below), (high, above) in pairwise(points):
        if below and above and (below < 0) != (above < 0):
            tolerance = 1e-18 * max(abs(low), abs(high))
            found.append(
                float(brentq(function, low, high, xtol=tolerance, maxiter=300, disp=False))
            )
    return sorted(found)


def evenly(low: float, high: float, intervals: int) -> list[float]:
    return [low + (high - low) * step / intervals for step in range(intervals)] + [high]
