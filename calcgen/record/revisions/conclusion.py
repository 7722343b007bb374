"""Finds a figure that was typed into the conclusion, and that the calculation does not bear out."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from calcgen.document.calculation import Calculation
from calcgen.engine.variables import Variable
from calcgen.errors import CalcError, Problem
from calcgen.units import Quantity, convert, read_quantity
from calcgen.values import Column

# "2 in parallel" is no length.
_FIGURE = re.compile(r"(?<![\w.,/-])(\d[\d,]*(?:\.\d+)?) ?(?!in [a-z])([^\W\d][^\s,;:)]*|°[CF])")


def unsupported_figures(calculation: Calculation) -> Iterator[Problem]:
    """A typed figure does not follow when an input changes, and the cover prints it."""
    text = calculation.project.calc.conclusion
    steps = " ".join(str(step.definition) for step in calculation.steps)
    values = [v for v in calculation.values.values() if isinstance(v.value, Quantity | Column)]
    for match in _FIGURE.finditer(text or ""):
        figure = match[0].rstrip(".")
        if re.search(rf"(?<![\d.]){re.escape(figure)}", steps):
            continue  # It is a limit, or a figure to compare with.
        with suppress(CalcError):
            typed = read_quantity(figure, calculation.project.cover.units)
            alike = [
                v for v in values if typed.unit.base and v.quantity.unit.base == typed.unit.base
            ]
            single = [v for v in alike if not v.value.is_column]
            has_result = any(v.kind == "result" for v in single)
            if text and has_result and not any(_may_be(v, typed) for v in alike):
                nearest = min(single, key=lambda variable: _gap(variable, typed))
                yield Problem(
                    f"the conclusion says {figure}, which is no figure of the calculation",
                    f"If it is an input or a result, write its name in braces, "
                    f"as in {{{nearest.name}}}, and it will follow every change.",
                ).at(text)


def _may_be(variable: Variable, typed: Quantity) -> bool:
    """A result may be rounded up or down, even to the tens of 180. An input is quoted closely."""
    last = int(Decimal(repr(typed.number)).normalize().as_tuple().exponent)
    allowed = (
        0.999 * 10.0 ** min(last, 1) if variable.kind == "result" else 10.0 ** min(last, 0) / 2
    )
    return _gap(variable, typed) <= allowed


def _gap(variable: Variable, typed: Quantity) -> float:
    """Prose may leave a sign out."""
    try:
        numbers = convert(variable.quantity, typed.unit).numbers
    except CalcError:
        return float("inf")
    return min(abs(abs(number) - typed.number) for number in numbers)


def doubts_for_signers(calculation: Calculation) -> list[Problem]:
    remedy = "It was typed, and does not follow the inputs. Check it against the results."
    return [Problem(each.message, remedy) for each in unsupported_figures(calculation)]
