"""Sums, products and powers of quantities, and quantities that are set side by side."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import replace

from calcgen.engine.evaluated import Context, Evaluated, OutOfRange
from calcgen.engine.rules import (
    angles,
    dimensions,
    doubts,
    families,
    meanings,
    pressure,
    rotation,
    rounding,
    temperature,
)
from calcgen.engine.rules.meanings import marked, meaning_of
from calcgen.errors import CalcError, listed
from calcgen.syntax.text import plain_text
from calcgen.syntax.tree import Name, Number, is_plain_zero
from calcgen.units import NO_UNIT, Kind, Magnitude, Quantity, Unit, brief, describe, kinds
from calcgen.units.convert import ATMOSPHERE_REMEDY, mismatch_hint
from calcgen.units.meaning import Factor, Meaning, Trait
from calcgen.units.quantity import Measured, add, each, numbers_of
from calcgen.values import Numeric, measured, rows_of

_COUNTING = frozenset(rotation.KINDS.values())
_LEVELS = frozenset({Kind.GAUGE, Kind.ABSOLUTE})
_CLASHES = {
    _LEVELS: ATMOSPHERE_REMEDY,
    frozenset({Kind.TEMPERATURE, Kind.DIFFERENCE}): temperature.DIFFERENCE_REMEDY,
    _COUNTING: rotation.CYCLE_REMEDY,
}
_MOST_POWER = 24


def subtract(a: float, b: float) -> float:
    return add(a, -b)


def divide(a: float, b: float) -> float:
    if b == 0:
        raise OutOfRange("this divides by zero", "Check the inputs, or guard the case with if().")
    return a / b


def raise_to(base: float, exponent: float) -> float:
    if base == 0 and exponent < 0:
        return divide(1, 0)
    if base < 0 and exponent != round(exponent):
        raise OutOfRange(
            "a negative number has no root or fractional power",
            "Check the inputs, or take abs() of it first if the sign does not matter.",
        )
    return math.pow(base, exponent)


def summed(context: Context, sign: int, parts: Sequence[Evaluated]) -> tuple[Numeric, str]:
    """a + b or a - b, and the unit in which a speed was counted, if one was."""
    context.warn(temperature.doubts_of_sum(sign, parts))
    wording = "add {0} to {1}" if sign > 0 else "subtract {1} from {0}"
    (a, b), speeds_in = of_one_dimension(context, parts, wording, adding=True)
    context.warn([*doubts.of_product(a), *doubts.of_product(b)])
    rows = context.rows([a, b])
    total = context.apply(add if sign > 0 else subtract, a.magnitude, b.magnitude)
    total, noise = rounding.of_sum(total, [a, b])
    kind = _kind_of_sum(sign, a, b)
    counted = [x for x, part in zip((a, b), parts, strict=True) if not is_plain_zero(part.node)]
    meaning = families.of_sum(terms_meaning(counted or [a], kind), sign, a, b)
    if a.unit == kinds.PRESSURE:
        context.warn(pressure.doubts_of_sum(sign, parts))
    meaning = pressure.with_levels(meaning, sign, a, b, measured(total, a.unit))
    if sign > 0 and a.kind is b.kind is Kind.TEMPERATURE:
        meaning = marked(meaning, Trait.TWO_TEMPERATURES)
    value = measured(total, a.unit, kind, meaning, noise, rows)
    rises = meaning_of(a).rise, meaning_of(b).rise
    if any(rises):
        value = temperature.with_rise(value, each(lambda x, y: x + sign * y, *rises))
    return value, speeds_in


def terms_meaning(values: Sequence[Measured], kind: Kind | None) -> Meaning:
    """The meaning of a sum or a choice of these values, which is of this kind."""
    meaning = meanings.of_terms(values)
    unit = values[0].unit
    if unit == kinds.TEMPERATURE:
        typed = meaning.typed
        if kind is Kind.TEMPERATURE:
            typed = next((m.typed for m in map(meaning_of, values) if m.typed.zero), typed)
        return meaning._replace(temperatures=frozenset([kind]), typed=typed)
    if len(values) > 1 and (turns := meanings.frequency_power(unit)):
        counts = {rotation.counted(value) for value in values} - {None}
        rest = {f: n for f, n in meaning.powers.items() if f not in rotation.KINDS}
        own = {factor: turns for factor in counts if factor and len(counts) == 1}
        return meaning._replace(powers=rest | own)
    return meaning


def _kind_of_sum(sign: int, a: Measured, b: Measured) -> Kind | None:
    if a.unit == kinds.TEMPERATURE:
        return temperature.kind_of_sum(sign, a, b)
    if a.unit == kinds.PRESSURE:
        return pressure.kind_of_sum(sign, a, b)
    if a.unit == NO_UNIT:
        return a.kind if a.kind is b.kind else None
    return shared_kind([a, b], "combine")


def multiplied(context: Context, sign: int, parts: Sequence[Evaluated]) -> tuple[Numeric, str]:
    """a * b or a / b, and the unit in which a speed was counted, if one was."""
    a, b = temperature.as_factor(parts[0]), temperature.as_factor(parts[1])
    (a, b), speeds_in = rotation.counted_alike([a, b]) if sign < 0 else ((a, b), "")
    if rotation.turns_in_radians(sign, a, b):
        speeds_in = "rad/s"
        a, b = (rotation.turned(x, speeds_in) if x.unit == kinds.SPEED else x for x in (a, b))
    rows = context.rows([a, b])
    magnitude = context.apply(operator.mul if sign > 0 else divide, a.magnitude, b.magnitude)
    unit = dimensions.product(a.unit, b.unit, sign).base
    meaning = meanings.of_product(a, b, sign, unit)
    divisor = parts[1].node
    if sign < 0 and isinstance(divisor, Number) and b.unit and float(divisor.text) == 1:
        meaning = marked(meaning, Trait.STRIPPED)
    kind = _kind_of_product(sign, a, b, unit, meaning)
    value = measured(magnitude, unit, kind, meaning, rounding.passed_on((a, 1), (b, 1)), rows)
    rises = meaning_of(a).rise, meaning_of(b).rise
    if any(rises):
        rule = _product_rule if sign > 0 else _quotient_rule
        value = temperature.with_rise(value, each(rule, a.magnitude, b.magnitude, *rises))
    return value, speeds_in


def _product_rule(a: float, b: float, rise_a: float, rise_b: float) -> float:
    return rise_a * b + a * rise_b


def _quotient_rule(a: float, b: float, rise_a: float, rise_b: float) -> float:
    return (rise_a - a / b * rise_b) / b if b else math.nan


def _kind_of_product(
    sign: int, a: Measured, b: Measured, unit: Unit, meaning: Meaning
) -> Kind | None:
    if sign < 0 and a.kind and {a.kind, b.kind} in (_LEVELS, _COUNTING):
        shared_kind([a, b])
    if unit == kinds.TEMPERATURE:
        return temperature.kind_of_product(meaning)
    if unit == kinds.FREQUENCY:
        return rotation.certain_kind(Quantity(1.0, unit, None, meaning))
    kind = None
    if not (b.unit or b.kind):
        kind = a.kind
    elif not (a.unit or a.kind):
        kind = b.kind if sign > 0 else None
    elif unit == kinds.ENERGY:
        is_lever = sign > 0 and {a.unit, b.unit} == {kinds.FORCE, kinds.LENGTH}
        kind = Kind.MOMENT if is_lever or (sign < 0 and b.kind is Kind.RADIANS) else None
    elif not unit and sign > 0 and Kind.RADIANS in (a.kind, b.kind):
        kind = Kind.ANGLE
    # With a π, the formula turns radians into something else by itself.
    return None if kind is Kind.ANGLE and Factor.PI in meaning.powers else kind


def raised(context: Context, base: Evaluated, exponent: Numeric) -> Numeric:
    value = temperature.as_factor(base)
    rows = context.rows([value, exponent])
    powers = {x for x in exponent.numbers if not math.isnan(x)}
    if not powers and value.unit:
        raise OutOfRange("the power has no value", "Check the inputs.")
    if value.unit and len(powers) > 1:
        raise CalcError(
            f"cannot raise {describe(value)} to a different power in each row",
            "Divide it by its unit first, as in (D / 1 m)^n.",
        )
    magnitude = context.apply(raise_to, value.magnitude, exponent.magnitude)
    power = max(powers, key=abs, default=1.0)
    if value.unit and abs(power) > _MOST_POWER:
        raise OverflowError
    unit = dimensions.raised(value.unit, power).base
    meaning = meanings.of_power(value, power, unit)
    if meaning_of(exponent).bare is None or len(powers) > 1:
        meaning = meaning._replace(constants=(), bare=None)
    kind = None
    if unit == kinds.TEMPERATURE and meaning.temperatures:
        kind = temperature.kind_of_product(meaning)
    return measured(magnitude, unit, kind, meaning, rounding.passed_on((value, power)), rows)


def with_sign_changed(part: Evaluated, change: Callable[[float], float]) -> Numeric:
    """-x or abs(x)."""
    value = part.quantity
    temperature.require_sign(value)
    meaning = meaning_of(value)
    if change is not abs and (meaning.rise or meaning.levels != (0, 0)):
        gauge, absolute = meaning.levels
        meaning = meaning._replace(rise=each(change, meaning.rise), levels=(-gauge, -absolute))
    magnitude = each(change, value.magnitude)
    return measured(magnitude, value.unit, value.kind, meaning, value.noise, rows_of(value))


def pure(context: Context, part: Evaluated, user: str) -> Numeric:
    """The value of a part that must have no dimension, as an exponent must."""
    value = part.quantity
    if value.unit:
        remedy = mismatch_hint(value.unit, NO_UNIT) if kinds.turns_in(value.unit) else ""
        raise CalcError(
            f"{user} needs a pure number, with no dimension, and this is {describe(value)}",
            remedy or "Divide it by the unit that the formula assumes, as in D / 1 m.",
            span=part.node.span,
        )
    context.warn(doubts.of_argument(value, [NO_UNIT] if value.kind else []))
    return value


def alike(
    context: Context, parts: Sequence[Evaluated], wording: str = "compare {0} with {1}"
) -> tuple[list[Numeric], str]:
    """The values of parts that are compared or chosen between, and so must be of one kind."""
    values, speeds_in = of_one_dimension(context, parts, wording)
    context.warn(temperature.doubts_of_comparison(parts))
    kind = shared_kind(values, wording.split()[0])
    for value in values:
        context.warn(doubts.of_argument(value))
    return [x if x.kind is kind else replace(x, kind=kind) for x in values], speeds_in


def of_one_dimension(
    context: Context,
    parts: Sequence[Evaluated],
    wording: str,
    adding: bool = False,
    advice: str = "Check the formula.",
) -> tuple[Sequence[Numeric], str]:
    """The parts' values, where a plain 0 is nothing of whatever kind the others are."""
    values, speeds_in = rotation.counted_alike([part.quantity for part in parts])
    pairs = [pair for pair in zip(parts, values, strict=True) if not is_plain_zero(pair[0].node)]
    if not pairs or pairs[0][1].kind is Kind.TEMPERATURE:
        pairs = list(zip(parts, values, strict=True))
    first, a = pairs[0]
    for second, b in pairs[1:]:
        is_bare = not a.unit and (
            angles.needs_its_unit(first, second) or angles.needs_its_unit(second, first)
        )
        if a.unit != b.unit or is_bare:
            remedy = "" if a.unit and b.unit else "Give the number its unit."
            raise CalcError(
                "cannot " + wording.format(describe(a), describe(b)),
                f"{listed([_told(first, a), _told(second, b)])}. "
                f"{mismatch_hint(a.unit, b.unit) or remedy or advice}",
                span=second.node.span,
            )
        context.warn(replace(p, span=second.node.span) for p in doubts.of_pair(a, b, adding))
    if len(pairs) == len(parts):
        return values, speeds_in
    nothing = Quantity(0.0, a.unit, a.kind if a.kind is Kind.ANGLE else None)
    both = zip(parts, values, strict=True)
    return [nothing if is_plain_zero(p.node) else value for p, value in both], speeds_in


def shared_kind(values: Sequence[Measured], verb: str = "compare") -> Kind | None:
    """The kind of values that are set side by side. One that claims none takes the others'."""
    marked = {value.kind: value for value in values if value.kind}
    for clash, remedy in _CLASHES.items() if len(marked) > 1 else ():
        if clash <= marked.keys():
            first, second = (describe(marked[kind]) for kind in marked if kind in clash)
            raise CalcError(f"cannot {verb} {first} with {second}", remedy)
    return min(marked, key=lambda kind: kind is Kind.EITHER, default=None)


def largest_noise(values: Sequence[Measured]) -> Magnitude:
    if not any(value.noise for value in values):
        return 0.0
    return each(lambda *row: max(row), *(value.noise for value in values))


def _told(part: Evaluated, value: Measured) -> str:
    own = part.variable.quantity if part.variable and isinstance(part.node, Name) else None
    is_known = own is not None and not any(map(math.isnan, numbers_of(own.magnitude)))
    return f"{plain_text(part.node)} is {brief(own) if own and is_known else describe(value)}"
