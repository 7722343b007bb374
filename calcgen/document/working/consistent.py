"""Chooses the units in which a formula's numbers are substituted, with the fewest conversions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcgen.engine.evaluated import Evaluated
from calcgen.engine.rules.dimensions import RADIAN, UnitRule, result_unit
from calcgen.syntax.tree import Operation, is_plain_zero
from calcgen.units import NO_UNIT, Kind, Quantity, Unit, kinds, read_unit
from calcgen.units.quantity import same
from calcgen.units.systems import SYSTEMS, System, unit_in
from calcgen.units.unit import unit_of

_OF_FORCE = {kinds.FORCE, kinds.PRESSURE, kinds.ENERGY, kinds.POWER}
DEGREE = read_unit("deg")
ABSOLUTE = {"degC": read_unit("K"), "degF": read_unit("degR")}
# A section and its stresses are worked in inches or millimetres, whatever its span is in.
_OF_SECTIONS = {
    read_unit(unit) for unit in ["in^3", "in^4", "in^6", "ksi", "mm^3", "mm^4", "mm^6", "MPa"]
}
_OF_SPANS = {"ft", "psf", "ksf", "m", "Pa", "kPa"}
# Nobody measures land or a main's flow in inches or millimetres.
_LARGE = {"acre", "ha", "cfs", "mgd"}


@dataclass(frozen=True, eq=False)
class Operand:
    """One number of a substitution. `origin` is what it stands for in the formula."""

    quantity: Quantity
    origin: Evaluated
    # Significant figures, or None for a given figure, which is `typed` where that is known.
    digits: int | None
    typed: str = ""
    stands_for: str = ""
    # Where the number is worked on a line of its own: the formula of that line.
    aside: Evaluated | None = None


@dataclass(frozen=True)
class Keystroke:
    """An operation that a calculator has, on terms and on the results of other keystrokes."""

    origin: Evaluated
    operands: tuple[Arithmetic, ...] = ()

    @property
    def takes_angle(self) -> bool:
        return bool(self.origin.function and self.origin.function.takes_angle)


Arithmetic = Operand | Keystroke


def keystrokes_of(tree: Arithmetic) -> list[Keystroke]:
    return (
        []
        if isinstance(tree, Operand)
        else [tree, *(k for p in tree.operands for k in keystrokes_of(p))]
    )


def terms_of(tree: Arithmetic) -> list[Operand]:
    return (
        [tree]
        if isinstance(tree, Operand)
        else [t for part in tree.operands for t in terms_of(part)]
    )


@dataclass(frozen=True)
class Choice:
    """The unit of each term, and the unit in which the formula then comes out."""

    units: dict[Operand, Unit]
    outcome: Unit


def choices(
    tree: Arithmetic,
    terms: Sequence[Operand],
    result: Unit,
    system: str,
    absolute: bool,
    speeds_in: str,
) -> Iterator[Choice]:
    """The ways to substitute, best first. The last, in SI base units, always holds."""
    if result and result.base == NO_UNIT:
        # A sum of angles stays in degrees, and one of percentages in per cent.
        typed = _choice(tree, {term: term.quantity.unit for term in terms})
        if typed and typed.outcome == result:
            yield typed
    own = {term: _own_unit(term, absolute, speeds_in) for term in terms}
    own |= dict.fromkeys(_left_in_degrees(tree, own, result), DEGREE)
    as_they_stand = _choice(tree, own)
    if as_they_stand and (len(terms) == 1 or same(as_they_stand.outcome.size, result.size)):
        yield as_they_stand
    systems = [*SYSTEMS[system], *SYSTEMS["US" if system == "SI" else "SI"]]
    if {result.base, *(unit.base for unit in own.values())} & _OF_FORCE:
        systems = [each for each in systems if each.force]  # Nobody checks in poundals.
    candidates = [_in_system(own, each, absolute) for each in systems]
    backwards = dict(reversed(own.items()))
    alike = [_unified(own, result), _unified(own, NO_UNIT), _unified(backwards, NO_UNIT), own]
    ranked = [
        (_cost(choice, result, lumped=units not in candidates), place, choice)
        for place, units in enumerate([*candidates, *alike])
        if (choice := _choice(tree, {term: units[term] for term in terms}))
    ]
    yield from (choice for *_, choice in sorted(ranked, key=lambda entry: entry[:2]))
    if not absolute and any(term.quantity.unit.zero for term in terms):
        yield from choices(tree, terms, result, system, True, speeds_in)
    if last := _choice(tree, {term: unit.base for term, unit in own.items()}):
        yield last


def _left_in_degrees(tree: Arithmetic, own: dict[Operand, Unit], result: Unit) -> list[Operand]:
    """Angles stay in degrees where they cancel, or go into a sine. An arc needs radians."""
    angles = [term for term in own if term.quantity.unit == DEGREE]
    if not angles:
        return []
    unit = outcome(tree, {term: DEGREE if term in angles else u.base for term, u in own.items()})
    fits = unit is not None and (unit == result or "deg" not in dict(unit.factors))
    return angles if fits else []


def _own_unit(term: Operand, absolute: bool, speeds_in: str) -> Unit:
    unit = term.quantity.unit
    if unit.base == NO_UNIT:
        return RADIAN if unit.kind is Kind.ANGLE else NO_UNIT
    if speeds_in and unit.base == kinds.SPEED:
        return read_unit(speeds_in)
    return ABSOLUTE[unit.single] if absolute and unit.zero else unit


def _in_system(own: dict[Operand, Unit], system: System, absolute: bool) -> dict[Operand, Unit]:
    def chosen(unit: Unit) -> Unit:
        if not unit.base:
            return unit
        wanted = unit_in(system, unit.base)
        if unit.zero and not absolute:
            return read_unit("degC" if system.degree == "K" else "degF")
        return unit if same(unit.size, wanted.size) else wanted

    return {term: chosen(unit) for term, unit in own.items()}


def _unified(own: dict[Operand, Unit], result: Unit) -> dict[Operand, Unit]:
    """One unit for each dimension: the result's, or else the first that the formula uses."""
    first = {result.base: result} if result.base != NO_UNIT else {}

    def chosen(term: Operand, unit: Unit) -> Unit:
        if not unit.base:
            return unit
        wanted = first.setdefault(unit.base, unit)
        if unit.base == kinds.TEMPERATURE:
            scale = "degC" if same(wanted.size, 1) else "degF"
            if term.quantity.kind is Kind.TEMPERATURE:
                return read_unit(scale) if unit.zero else ABSOLUTE[scale]
            wanted = ABSOLUTE[scale]
        if wanted.kind in (Kind.GAUGE, Kind.ABSOLUTE):
            wanted = read_unit(wanted.single[:-1])
        return unit if same(unit.size, wanted.size) else wanted

    return {term: chosen(term, unit) for term, unit in own.items()}


def _cost(choice: Choice, result: Unit, lumped: bool) -> float:
    """A checker would rather see a name converted than a constant, or one factor for it all."""
    changed = {
        term.stands_for or term.origin.node: unit
        for term, unit in choice.units.items()
        if unit != term.quantity.unit
    }
    cost = sum(1 if isinstance(what, str) else 1.6 for what in changed)
    cost += sum(0.5 for unit in changed.values() if len(unit.factors) > 2)  # Such as lbf·s²/in⁴.
    cost += 2 * sum(
        term.quantity.unit in _OF_SECTIONS and any(name in _OF_SPANS for name, _ in unit.factors)
        for term, unit in choice.units.items()
    )
    cost += 3 * sum(
        bool(_LARGE & dict(term.quantity.unit.factors).keys())
        and bool({"in", "mm"} & dict(unit.factors).keys())
        for term, unit in choice.units.items()
    )
    names = {name for unit in choice.units.values() for name, _ in unit.factors}
    cost += 2 * ({"t", "kg"} <= names)  # As in t/s × J/(kg·K), where the two seem not to cancel.
    if same(choice.outcome.size, result.size):
        return cost
    factors = len(choice.outcome.factors)
    if factors > 1 and _shape(choice.outcome) == _shape(result):
        return cost + (2.1 if lumped else 1.2)  # Such as Sv/h for mSv/h.
    return cost + (1 if factors <= 1 else 3.5 + 0.1 * factors if lumped else 1.2)


def _shape(unit: Unit) -> set[tuple[Unit, float]]:
    return {(unit_of([(name, 1)]).base, power) for name, power in unit.factors}


def _choice(tree: Arithmetic, units: dict[Operand, Unit]) -> Choice | None:
    unit = outcome(tree, units)
    return None if unit is None else Choice(units, unit)


def outcome(tree: Arithmetic, units: dict[Operand, Unit]) -> Unit | None:
    """The unit in which the numbers come out, or None if their units do not fit together."""
    if isinstance(tree, Operand):
        return units[tree]
    node, function, parts = tree.origin.node, tree.origin.function, tree.operands
    if not (rule := function and function.units):
        return NO_UNIT
    if rule in (UnitRule.ALIKE, UnitRule.ANGLE_OF_ALIKE):
        parts = tuple(p for p in parts if not _is_zero(p)) or parts
    found = [unit for part in parts if (unit := outcome(part, units)) is not None]
    if len(found) < len(parts):
        return None
    if tree.takes_angle and found == [DEGREE]:
        return NO_UNIT
    is_power = isinstance(node, Operation) and node.sign == "^"
    return result_unit(rule, found, tree.origin.operands[1].quantity.number if is_power else 0.5)


def _is_zero(tree: Arithmetic) -> bool:
    return isinstance(tree, Operand) and is_plain_zero(tree.origin.node)
