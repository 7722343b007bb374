"""Many pipes as columns, so that one formula works through all of them."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial

from calcgen.engine.blocks import Cell, Column
from calcgen.engine.sheet import Sheet
from calcgen.engine.values import Value
from calcgen.engine.working import is_plain
from calcgen.errors import Problems, listed, located
from calcgen.expression import Expression
from calcgen.expression.tree import Name
from calcgen.methods import friction
from calcgen.methods.catalogues.fittings import work_fittings
from calcgen.methods.catalogues.pipes import find_pipe
from calcgen.methods.friction import Law
from calcgen.methods.givens import look_up, positive
from calcgen.methods.pipe import Pipe, define_wall, wall_symbol
from calcgen.units import DIGITS, NO_UNIT, Quantity, Unit, convert

_MOST_NAMED = 8


class Entries:
    """Works each distinct entry of a long list once, and so prints its origin once."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._known: dict[Hashable, Value] = {}

    def once(self, entry: Hashable, printed: bool, define: Callable[[Sheet], Value]) -> Value:
        if entry not in self._known:
            self._known[entry] = define(self.sheet.case(printed=printed))
        return self._known[entry]


def needs_working(expression: Expression | None) -> bool:
    """Whether a table that shows an entry's value leaves its origin unexplained."""
    return not expression or isinstance(expression.tree, Name) or not is_plain(expression.tree)


def pipe_columns(sheet: Sheet, pipes: Sequence[Pipe], law: Law) -> Sheet:
    """A case with the columns `L`, `D`, `A`, `C` or `e`, and `K` if any pipe has fittings."""
    entries, problems, rows = Entries(sheet), Problems(), []
    for pipe in pipes:
        with problems.gathered(pipe.name):
            rows.append(_row(entries, pipe, law))
    problems.raise_any()
    case = sheet.case()
    for name in ("L", "D", wall_symbol(law), "K"):
        values = [row.get(name) for row in rows]
        if any(values):
            column = column_of(name, values, missing=0.0)
            cells = Quantity(tuple(float(cell or 0) for cell in column.cells), column.unit)
            case.define(name, cells, label=column.label, digits=column.digits)
    case.work(friction.AREA)
    return case


def column_of(
    name: str, values: Sequence[Value | None], unit: Unit | None = None, missing: Cell = None
) -> Column:
    """Values in one unit. They are printed as they were typed, if all of them can be."""
    present = [value for value in values if value]
    unit = unit or (present[0].quantity.unit if present else NO_UNIT)
    cells = tuple(convert(v.quantity, unit).number if v else missing for v in values)
    as_typed = all(not v.digits and v.quantity.unit == unit for v in present)
    label = present[0].label if present else ""
    return Column(name, cells, unit, name, label, None if as_typed else DIGITS)


def shown(case: Sheet, name: str, label: str = "") -> Column:
    """One of a case's columns, for a table."""
    value = case[name]
    quantity = value.quantity
    return Column(name, quantity.numbers, quantity.unit, name, label or value.label, value.digits)


def given_columns(case: Sheet, pipes: Sequence[Pipe], law: Law) -> list[Column]:
    columns = [shown(case, "L"), shown(case, "D")]
    if any(pipe.pipe for pipe in pipes):
        columns.insert(1, Column("pipe", tuple(pipe.pipe for pipe in pipes), label="Size"))
    columns.append(shown(case, wall_symbol(law)))
    return columns + ([shown(case, "K", "Fittings")] if "K" in case else [])


def some(kind: str, names: Iterable[str]) -> str:
    """`pipe 3`, `pipes 3 and 7`, or the first of many."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) > _MOST_NAMED + 1:
        return f"{kind}s {', '.join(distinct[:_MOST_NAMED])} and {len(distinct) - _MOST_NAMED} more"
    return f"{kind}{'s' if len(distinct) > 1 else ''} {listed(distinct)}"


def define_bore(sheet: Sheet, pipe: Pipe, tag: str) -> Value:
    if pipe.diameter:
        return positive(sheet, f"D{tag}", pipe.diameter, "m", "Bore")
    assert pipe.pipe
    with located(pipe.pipe):
        return look_up(sheet, f"D{tag}", f'bore("{find_pipe(pipe.pipe).name}")', "Bore", pipe.pipe)


def _row(entries: Entries, pipe: Pipe, law: Law) -> dict[str, Value]:
    tag = pipe.tag
    length = partial(positive, name=f"L{tag}", expression=pipe.length, like="m", label="Length")
    row = {"L": entries.once(("L", pipe.length), needs_working(pipe.length), length)}
    entry: Hashable = ("D", pipe.diameter, pipe.pipe)
    define = partial(define_bore, pipe=pipe, tag=tag)
    bore = row["D"] = entries.once(entry, needs_working(pipe.diameter), define)

    def sized(case: Sheet) -> Sheet:
        case.define(f"D{tag}", bore.quantity, [bore], digits=bore.digits, typed=bore.typed)
        return case

    own = pipe.C if law == "hazen-williams" else pipe.roughness
    material = pipe.material or (pipe.pipe and find_pipe(pipe.pipe).material)
    entry = ("wall", own or (pipe.C, pipe.roughness, material))
    row[wall_symbol(law)] = entries.once(
        entry, needs_working(own), lambda case: define_wall(sized(case), pipe, law, tag)
    )
    if pipe.fittings:
        first, *others = pipe.fittings
        row["K"] = entries.once(
            (pipe.fittings, bore.quantity),
            bool(others or first.label or first.count != 1) or needs_working(first.K),
            lambda case: work_fittings(sized(case), pipe.fittings, f"D{tag}", tag[1:]),
        )
    return row
