"""Prints equations on whole columns as a `rows` step is printed.

Equations that follow each other on the rows of one table are taken together. Their formulas stand
once. Then the first and the governing row are worked in full, and one table gives every row.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcgen.engine.evaluated import cell_of
from calcgen.engine.exhibits import Heading, Table
from calcgen.engine.frames.tables import is_names_of, names_column, table_column, where_greatest
from calcgen.engine.trace import Checked, Derived, Entry, Frame, Stated, Warned
from calcgen.engine.variables import Variable
from calcgen.values import Column, Rows, TextColumn, Truth, rows_of


def with_rows_worked(steps: Sequence[Sequence[Entry]]) -> list[list[Entry]]:
    """Each step's entries, with those of the rows added after the last equation of each group."""
    placed = [(step, entry) for step, entries in enumerate(steps) for entry in entries]
    stated = {e.event.formula.key for _, e in placed if isinstance(e.event, Stated)}
    found: list[list[Entry]] = [[] for _ in steps]
    group: list[Derived] = []
    for place, (step, entry) in enumerate(placed):
        found[step].append(entry)
        if not (isinstance(entry.event, Derived) and (rows := _rows(entry, stated))):
            continue
        group.append(entry.event)
        after = (placed[at][1] for at in range(place + 1, len(placed)))
        checks, goes_on = _what_follows(after, rows, entry.frame, stated)
        if not goes_on:
            found[step] += _worked(group, rows, checks, entry.frame)
            group = []
    return found


def _rows(entry: Entry, stated: set[tuple[str, str]]) -> Rows | None:
    """The rows of an engineer's equation on columns. A method makes its own tables."""
    event = entry.event
    is_own = isinstance(event, Derived) and event.equation and event.equation not in stated
    return rows_of(event.variable.value) if is_own and isinstance(event, Derived) else None


def _what_follows(
    entries: Iterator[Entry], rows: Rows, frame: Frame, stated: set[tuple[str, str]]
) -> tuple[list[Checked], bool]:
    """The checks on these rows that come next, and whether another equation on them does."""
    checks: list[Checked] = []
    for entry in entries:
        event, own = entry.event, _rows(entry, stated)
        if isinstance(event, Checked) and event.rows and event.rows.rows.are_same(rows):
            checks.append(event)
        elif not isinstance(event, Warned | Stated):
            return checks, bool(not checks and own and own.are_same(rows) and entry.frame is frame)
    return checks, False


def _worked(
    group: list[Derived], rows: Rows, checks: list[Checked], frame: Frame
) -> Iterator[Entry]:
    for row, heading in _shown_rows(group[-1].variable, rows, checks).items():
        own = Frame(", ".join(filter(None, [frame.name, rows.name(row)])), frame, frame.repeats)
        yield Entry(own, Heading(heading, 2))
        for derived in group:
            variable = replace(cell_of(derived.variable, row), kind="case")
            stripped = tuple((cell_of(v, row), unit) for v, unit in derived.empirical)
            evaluated = derived.evaluated and derived.evaluated.row(row)
            yield Entry(own, Derived(variable, evaluated, derived.equation, stripped))
    failed = {row for c in checks if c.rows for row, holds in enumerate(c.rows.passed) if not holds}
    yield Entry(frame, replace(_table(group, rows), failed=frozenset(failed)))


def _shown_rows(last: Variable, rows: Rows, checks: list[Checked]) -> dict[int, str]:
    shown, column = {0: rows.heading_of(0)}, last.value
    for check in sorted(checks, key=lambda check: check.passed)[:1]:
        assert check.rows
        shown[check.rows.governing] = f"{rows.heading_of(check.rows.governing)}, which governs"
    if not checks and isinstance(column, Column) and len(column) > 1:
        row = max(range(len(column)), key=lambda row: abs(column.numbers[row]))
        shown[row] = f"{rows.heading_of(row)}, {where_greatest(last)}"
    return shown


def _table(group: list[Derived], rows: Rows) -> Table:
    results = {derived.variable.name: derived.variable for derived in group}
    count = _length(group[0].variable)
    read = {
        variable.name: variable
        for derived in group
        for variable in _row_by_row(derived)
        if variable.name not in results and _length(variable) == count
    }
    read |= {v.name: v for derived in group for v, _ in derived.empirical if v.name in read}
    names = None if any(is_names_of(rows, v) for v in read.values()) else names_column(rows)
    columns = [*([names] if names else []), *map(table_column, (read | results).values())]
    what = [variable.label for variable in results.values()]
    title = what[0] if len(what) == 1 and what[0] else "Results"
    return Table(
        "",
        f"{title}, for each row" + f" of the table {rows.table}" * bool(rows.table),
        tuple(columns),
    )


def _row_by_row(derived: Derived) -> Iterator[Variable]:
    """The columns of which each row of a formula reads its own cell."""
    pending = [derived.evaluated] if derived.evaluated else []
    while pending:
        part = pending.pop()
        if part.variable and part.value.is_column and not part.operands:
            yield part.variable
        elif part.value.is_column:
            whole = part.function.whole(len(part.operands)) if part.function else ()
            pending += [o for at, o in enumerate(part.operands) if at not in whole][::-1]


def _length(variable: Variable) -> int:
    value = variable.value
    return len(value) if isinstance(value, Column | TextColumn | Truth) and value.is_column else 0
