"""Linear interpolation in a table, in one direction or in two."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from calcgen.engine.evaluated import (
    CallResult,
    Context,
    Evaluated,
    Evidence,
    Function,
    OutOfRange,
    table_of,
)
from calcgen.engine.functions.selection import cell
from calcgen.engine.rules import doubts, operations, temperature
from calcgen.engine.rules.meanings import meaning_of, of_given
from calcgen.engine.variables import Variable
from calcgen.errors import CalcError
from calcgen.syntax.text import plain_text
from calcgen.syntax.tree import Call, Index, Name, Number
from calcgen.units import Kind, Magnitude, Quantity, brief, convert
from calcgen.units.quantity import NOISE
from calcgen.values import Column, Numeric, measured, rows_of

_LINE = "y_0 + (x - x_0) / (x_1 - x_0) * (y_1 - y_0)"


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
        for place, (a, b) in enumerate(pairwise(self.xs)):
            if a >= b:
                row = min(self.rows[place : place + 2]) + 1
                raise CalcError(
                    "interp needs a first column that only rises or only falls",
                    f"Rows {row} and {row + 1} are {'alike' if a == b else 'out of order'}. Sort "
                    "the table and remove any repeated value, or end its range before them.",
                )

    def around(self, x: float, noise: float = 0.0) -> tuple[int, ...]:
        """The row at x, or the two on either side of it. There are none past the ends."""
        return tuple(self.rows[i] for i in self._around(x, noise))

    def at(self, x: float, noise: float = 0.0) -> float:
        low, *others = self._around(x, noise)
        if not others:
            return self.ys[low]
        share = (x - self.xs[low]) / (self.xs[low + 1] - self.xs[low])
        return self.ys[low] + share * (self.ys[low + 1] - self.ys[low])

    def _around(self, x: float, noise: float) -> tuple[int, ...]:
        after = bisect_right(self.xs, x)
        near = [i for i in (after - 1, after) if 0 <= i < len(self.xs)]
        exact = [i for i in near if math.isclose(x, self.xs[i], rel_tol=100 * NOISE + noise)]
        return tuple(exact[:1] or (near if len(near) == 2 else ()))


class _Axis(NamedTuple):
    """A value that is looked up, and the column in which it is."""

    at: Numeric
    along: Numeric
    column: Evaluated

    def place(self, table: Interpolation, number: float, noise: float) -> tuple[int, ...]:
        if found := table.around(number, noise):
            return found
        unit = self.column.typed_unit or self.along.unit
        asked, low, high = (
            brief(convert(Quantity(end, self.along.unit, self.along.kind), unit))
            for end in (number, table.xs[0], table.xs[-1])
        )
        raise OutOfRange(
            f"{asked} is outside the range of {plain_text(self.column.node)}, {low} to {high}",
            "interp never reads past the end of a table. Extend the table.",
        )


class _Read(NamedTuple):
    """The detail of a call: each axis, and the columns of values."""

    axes: tuple[_Axis, ...]
    columns: tuple[Evaluated, ...]

    def row(self, index: int) -> "_Read":
        return self._replace(axes=tuple(axis._replace(at=axis.at.row(index)) for axis in self.axes))

    def around(self, direction: int) -> tuple[int, ...]:
        at, along, _ = self.axes[direction]
        assert isinstance(at, Quantity) and isinstance(at.noise, float)
        return Interpolation(along.numbers, along.numbers).around(at.number, at.noise)


def _axis(context: Context, x: Evaluated, xs: Evaluated) -> _Axis:
    wording = "look up {0} in a column that is {1}"
    advice = "Give the value first, and then the column in which to find it: interp(x, xs, ys)."
    (at, along), _ = operations.of_one_dimension(context, [x, xs], wording, advice=advice)
    operations.shared_kind([at, along])
    context.warn(temperature.doubts_of_comparison([x, xs]))
    context.warn(doubts.of_argument(at))
    return _Axis(at, along, xs)


def _like(column: Numeric, magnitude: Magnitude, context: Context, *at: Numeric) -> Numeric:
    meaning = meaning_of(column)._replace(rise=float(column.kind is Kind.TEMPERATURE))
    return measured(magnitude, column.unit, column.kind, meaning, rows=context.rows(at))


def _interp(context: Context, _: Call, parts: Sequence[Evaluated]) -> CallResult:
    x, xs, ys = parts
    if all(isinstance(column.value, Column) for column in (xs, ys)):
        xs, ys = aligned(xs, ys)
    axis, values = _axis(context, x, xs), ys.quantity
    table = Interpolation(axis.along.numbers, values.numbers)
    context.rows([axis.along, values])

    def read(number: float, noise: float) -> float:
        axis.place(table, number, noise)
        return table.at(number, noise)

    magnitude = context.apply(read, axis.at.magnitude, axis.at.noise)
    return CallResult(_like(values, magnitude, context, axis.at), _Read((axis,), (ys,)))


def aligned(*columns: Evaluated) -> list[Evaluated]:
    """Where one column has no first cell, the others without theirs."""
    short = next((r for c in columns if (r := rows_of(c.value)) and r.after_first_of), None)
    if short is None:
        return list(columns)

    def cut(part: Evaluated) -> Evaluated:
        value, own = part.value, part.variable
        if not (isinstance(value, Column) and value.rows is short.after_first_of):
            return part
        if own and isinstance(own.value, Column):
            own = replace(own, value=own.value.after_first(short))
        return Evaluated(part.node, value.after_first(short), variable=own)

    return [cut(column) for column in columns]


def _interp2(context: Context, _: Call, parts: Sequence[Evaluated]) -> CallResult:
    x, y, table = parts
    dataset = context.table(table.node)
    own = dataset.across
    xs, *columns = (context.read(f"{dataset.name}.{c.name}") for c in dataset.table.columns)
    values, _unit = operations.of_one_dimension(context, columns, "mix {0} with {1}")
    headers = Evaluated(
        Name(dataset.across_name),
        measured(own.si, own.unit.base, own.kind, of_given(own, literal=False)),
        variable=Variable(dataset.across_name, own, dataset.across_name, digits=None),
    )
    down, across = _axis(context, x, xs), _axis(context, y, headers)
    lines = [Interpolation(down.along.numbers, value.numbers) for value in values]
    between = Interpolation(across.along.numbers, across.along.numbers)

    def read(first: float, second: float, first_noise: float, second_noise: float) -> float:
        down.place(lines[0], first, first_noise)
        places = across.place(between, second, second_noise)
        ends = [lines[place].at(first, first_noise) for place in places]
        if len(ends) == 1:
            return ends[0]
        return Interpolation([across.along.numbers[place] for place in places], ends).at(second)

    a, b = down.at, across.at
    magnitude = context.apply(read, a.magnitude, b.magnitude, a.noise, b.noise)
    return CallResult(
        _like(values[0], magnitude, context, a, b), _Read((down, across), (*columns,))
    )


def _on_line(context: Context, x: Evaluated, xs: list[Evaluated], ys: list[Evaluated]) -> Evaluated:
    if len(ys) == 1:
        return ys[0]
    return context.expand(_LINE, x=x, x_0=xs[0], x_1=xs[1], y_0=ys[0], y_1=ys[1])


def _between_rows(context: Context, call: Evaluated) -> Evaluated:
    read: _Read = call.detail
    columns = read.axes[0].column, read.columns[0]
    xs, ys = ([cell(column, row) for row in read.around(0)] for column in columns)
    return _on_line(context, call.operands[0], xs, ys)


def _between_columns(context: Context, call: Evaluated) -> Evaluated:
    """Three plain interpolations: down each of two columns, and then across."""
    read: _Read = call.detail
    (x, y, table), (down, across), places = call.operands, read.axes, read.around(1)
    ends = [
        context.expand("interp(x, xs, ys)", x=x, xs=down.column, ys=read.columns[place])
        for place in places
    ]
    heads = [cell(across.column, place) for place in places]
    # Each is printed as the table at one of its headers, and worked as a plain interpolation.
    ends = [
        end._replace(node=call.node, operands=(x, head, table), function=_ASIDE)
        for end, head in zip(ends, heads, strict=True)
    ]
    return _on_line(context, y, heads, ends)


def _where(_: Context, call: Evaluated) -> Iterator[Evidence]:
    read: _Read = call.detail
    column = read.axes[0].column
    rows = rows_of(column.value)
    places = [row + 1 + bool(rows and rows.after_first_of) for row in sorted(read.around(0))]
    words = f"Between rows {places[0]} and {places[-1]}" if places[1:] else f"Row {places[0]}"
    if len(read.axes) > 1:
        across = read.axes[1].column
        heads = [plain_text(cell(across, place).node) for place in read.around(1)]
        words += f", {'and between' if heads[1:] else 'in'} the column{'s' * len(heads[1:])} for "
        words += f"{plain_text(across.node)} = {' and '.join(heads)},"
    elif isinstance(call.operands[2].node, Index) and (chosen := read.columns[0].variable):
        words += f", in column {chosen.name.rpartition('.')[2]},"
    if table := table_of(column):
        # At a row, the working shows only the cell. So say what was looked for.
        x = call.operands[0]
        asked = None if places[1:] or isinstance(x.node, Number) else x
        yield Evidence(words + " of {table}" + ", for" * bool(asked), asked, table)


def piece_of(call: Evaluated) -> object:
    """Which straight line a call of interp or interp2 is on. It bends where this changes."""
    read = call.detail
    if not isinstance(read, _Read) or call.value.is_column:
        return None
    return [bisect_right(sorted(axis.along.numbers), axis.at.number) for axis in read.axes]


_INTERP = Function(
    "interp", _interp, "x, xs, ys", whole=lambda _: (1, 2), written_out=_between_rows
)
_ASIDE = replace(_INTERP, aside=True)
FUNCTIONS = [
    replace(_INTERP, evidence=_where),
    Function(
        "interp2",
        _interp2,
        "x, y, table",
        named=(2,),
        written_out=_between_columns,
        evidence=_where,
        aside=True,
    ),
]
