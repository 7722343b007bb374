"""A data file as named columns with units."""

import csv
import re
from dataclasses import dataclass

from calcgen.errors import CalcError, Location, Text, located
from calcgen.project.decoding import decode
from calcgen.units import Quantity, Unit, read_number, read_unit


@dataclass(frozen=True)
class DataColumn:
    # As it stands after the dot in `pump.Q`.
    name: str
    # As typed, without the unit.
    header: Text
    unit: Unit
    cells: tuple[Text, ...]
    # None for a column of text. An entry is None where its cell is empty.
    numbers: tuple[float | None, ...] | None

    def quantity(self) -> Quantity:
        if self.numbers is None or None in self.numbers:
            raise CalcError(f"the column {self.header} is not all numbers", "", self.header)
        return Quantity.of(tuple(x for x in self.numbers if x is not None), self.unit)


@dataclass(frozen=True)
class DataTable:
    columns: tuple[DataColumn, ...]
    rows: tuple[Location, ...]


def read_table(name: str, content: bytes, sheet: str | None, system: str) -> DataTable:
    lines = decode(name, content).strip().split("\n")
    places = [Location(name, n, line) for n, line in enumerate(lines, 1)]
    rows = [[Text(c.strip(), at) for c in row] for at, row in zip(places, csv.reader(lines))]
    columns = []
    for title, *cells in zip(*rows, strict=True):
        header, _, typed = title.rstrip(")").partition("(")
        with located(title):
            unit = read_unit(typed)
        try:
            numbers = tuple(read_number(c, unit, system) if c else None for c in cells)
        except CalcError:
            if unit:
                raise
            numbers = None
        header = Text(header.strip(), title.where)
        columns.append(DataColumn(re.sub(r"\W+", "_", header), header, unit, tuple(cells), numbers))
    return DataTable(tuple(columns), tuple(places[1:]))
