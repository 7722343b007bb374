"""The layout of a record as plain data. docs/record-format.md describes its JSON.

It knows rows of cells, and nothing of equations, checks or tables. A new kind of block therefore
needs nothing here. Lengths are points from the lower left corner of the page.
"""

import hashlib
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

import pikepdf

LAYOUT = "layout.json"
# The version of the record alone. software.json states it, from format 2 on.
RECORD_FORMAT = 2

Kind = Literal["text", "formula", "picture"]
Instruction = tuple[str, list[Any]]


class Area(NamedTuple):
    # Pages count from 1.
    page: int
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, x: float, y: float, margin: float = 0.0) -> bool:
        return (
            self.left - margin <= x <= self.right + margin
            and self.bottom - margin <= y <= self.top + margin
        )


@dataclass(frozen=True)
class LaidOutCell:
    kind: Kind
    # One for each line. That of a line of text holds only the points at which its letters start.
    areas: tuple[Area, ...]
    # Its characters, without white space. A picture has none.
    text: str = ""
    # Of a table's head: the left and the right edge of its column.
    column: tuple[float, ...] = ()


@dataclass(frozen=True)
class LaidOutRow:
    """What is read together: a paragraph, a row of a table, or an equation with its label."""

    # "head" and "body" are rows of a table that has a head. "margin" is on every sheet.
    role: Literal["", "head", "body", "margin"]
    cells: tuple[LaidOutCell, ...]


@dataclass(frozen=True)
class Layout:
    # The width to which equations and tables were fitted.
    width: float
    # Each page's `drawing_digest`.
    pages: tuple[str, ...]
    rows: tuple[LaidOutRow, ...]


def layout_json(layout: Layout) -> bytes:
    def cell(entry: LaidOutCell) -> dict[str, Any]:
        areas = [[round(edge, 2) for edge in area] for area in entry.areas]
        column = [round(edge, 2) for edge in entry.column]
        plain = {"kind": entry.kind, "areas": areas, "text": entry.text, "column": column}
        return {key: part for key, part in plain.items() if part}

    rows = [{"role": row.role, "cells": list(map(cell, row.cells))} for row in layout.rows]
    plain = {"width": round(layout.width, 2), "pages": layout.pages, "rows": rows}
    return (json.dumps(plain, separators=(",", ":")) + "\n").encode()


def read_layout(content: bytes) -> Layout:
    """Raises ValueError, TypeError, LookupError or AttributeError for what is no layout."""

    def area(edges: list[Any]) -> Area:
        if edges[0] not in range(1, len(plain["pages"]) + 1) or not all(map(math.isfinite, edges)):
            raise ValueError("no place on a page")
        return Area(int(edges[0]), *map(float, edges[1:]))

    def cell(entry: dict[str, Any]) -> LaidOutCell:
        areas, column = tuple(map(area, entry.get("areas", ()))), entry.get("column", ())
        if entry["kind"] not in ("text", "formula", "picture") or len(column) not in (0, 2):
            raise ValueError("no cell")
        text = str(entry.get("text", ""))
        return LaidOutCell(entry["kind"], areas, text, tuple(map(float, column)))

    plain = json.loads(content)
    rows = (LaidOutRow(row["role"], tuple(map(cell, row["cells"]))) for row in plain["rows"])
    return Layout(float(plain["width"]), tuple(map(str, plain["pages"])), tuple(rows))


def parsed(content: bytes) -> list[Instruction]:
    """Each operator with its operands. Numbers are floats, strings bytes and names str."""
    with pikepdf.new() as scratch:
        found = pikepdf.parse_content_stream(scratch.make_stream(content))
        return [(str(entry.operator), _each_plain(entry.operands)) for entry in found]


def _each_plain(operands: Any) -> list[Any]:
    """By index, since pikepdf ends an iteration with an exception of C++, which is slow."""
    return [_plain(operands[place]) for place in range(len(operands))]


def _plain(operand: Any) -> Any:
    if type(operand) in (Decimal, int):
        return float(operand)
    if isinstance(operand, pikepdf.String):
        return bytes(operand)
    if isinstance(operand, pikepdf.Name):
        return str(operand)
    return _each_plain(operand) if isinstance(operand, pikepdf.Array) else None


def drawing_digest(instructions: Iterable[Instruction]) -> str:
    """The SHA-256 of a page's instructions, in a spelling that saving it afresh does not change."""

    def spelled(operands: list[Any]) -> str:
        return "".join(
            [
                f"{part + 0:.4f} "
                if type(part) is float
                else f"<{part.hex()}> "
                if type(part) is bytes
                else f"[ {spelled(part)}] "
                if type(part) is list
                else f"{part or '?'} "
                for part in operands
            ]
        )

    lines = "".join([f"{spelled(operands)}{operator}\n" for operator, operands in instructions])
    return hashlib.sha256(lines.encode(errors="replace")).hexdigest()
