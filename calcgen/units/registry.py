"""The one pint registry, which gives every unit its size and its dimension."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pint
from pint.util import UnitsContainer

Dimension = UnitsContainer


@dataclass(frozen=True)
class Entry:
    """One line of units.txt."""

    name: str
    definition: str
    system: str
    printed: str
    spellings: tuple[str, ...]


def _read_entries() -> dict[str, Entry]:
    entries = {}
    for line in Path(__file__).with_name("units.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            name, definition, system, printed, others = (cell.strip() for cell in line.split("|"))
            entries[name] = Entry(name, definition, system, printed or name, tuple(others.split()))
    return entries


ENTRIES = _read_entries()
_REGISTRY: pint.UnitRegistry = pint.UnitRegistry(None)  # type: ignore[type-arg]
_REGISTRY.load_definitions([f"{entry.name} = {entry.definition}" for entry in ENTRIES.values()])


@cache
def size_of(name: str) -> float:
    """A named unit in SI base units."""
    factor, _ = _REGISTRY.get_root_units(UnitsContainer({name: 1}))
    return float(factor.real)


@cache
def dimension_of(name: str) -> Dimension:
    return _REGISTRY.get_dimensionality(UnitsContainer({name: 1}))


def product(*terms: tuple[Dimension, float]) -> Dimension:
    """The product of dimensions, each raised to a power."""
    total = UnitsContainer()
    for dimension, power in terms:
        total = total * dimension**power
    # Thirds and the like must cancel although floats do not hold them exactly.
    powers = {base: exact_power(power) for base, power in powers_of(total).items()}
    return UnitsContainer({base: power for base, power in powers.items() if power})


def powers_of(dimension: Dimension) -> dict[str, float]:
    return {base: float(power.real) for base, power in dimension.items()}


def exact_power(power: float) -> float:
    return float(round(power)) if abs(power - round(power)) < 1e-9 else float(f"{power:.13g}")
