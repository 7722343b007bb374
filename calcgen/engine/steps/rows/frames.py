"""Works the rows of a `rows` step one by one, each in a frame of its own."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from calcgen.engine.evaluated import cell_of
from calcgen.engine.evaluation.resolver import UnknownName
from calcgen.engine.frames.run import LimitError
from calcgen.engine.frames.scope import Scope
from calcgen.engine.frames.tables import stacked
from calcgen.engine.sheet import Sheet
from calcgen.engine.steps.check import outcomes_of
from calcgen.engine.steps.prepared import Prepared, perform_all
from calcgen.engine.trace import Checked, Compared
from calcgen.engine.variables import Variable
from calcgen.errors import CalcError, located
from calcgen.project.calc import EqStep, RowsStep, within
from calcgen.syntax import read_equation
from calcgen.syntax.parser import read_name
from calcgen.syntax.tree import is_plain_zero
from calcgen.units import Quantity, convert
from calcgen.values import Column, Compound, Rows, Value, rows_of
from calcgen.values.matrix import Matrix

Verdict = Checked | Compared


class RowScope(Scope):
    """In it, each column of these rows is one cell. `before` has the results of the row before."""

    def __init__(
        self, parent: Scope, rows: Rows, row: int, before: Mapping[str, Variable] | None
    ) -> None:
        super().__init__(parent)
        self.rows, self.row, self.before = rows, row, before

    def inherited(self, variable: Variable) -> Variable:
        return self._seen(variable, self.row)

    def previous(self, name: str) -> Variable:
        assert self.parent
        if self.before is None:
            remedy = "Give the first row's values under start. If it has none, write start: {}."
            raise CalcError("the first row has no row before it", remedy)
        if found := self.before.get(name):
            value = found.value
            if isinstance(value, Quantity | Column):
                # What a value remembers of its making must not pile up from row to row.
                value = replace(value, meaning=None, noise=0.0)
            return replace(found, value=value)
        if name in self.variables or name in self.later:
            remedy = f"Give it a first value under start, as in start: {{{name}: 0}}."
            raise CalcError(f"{name} has no value in the row before", remedy)
        return self._seen(self.parent.read(name), self.row - 1)

    def cell(self, variable: Variable, row: int) -> Variable:
        return cell_of(variable, row)

    def _seen(self, variable: Variable, row: int) -> Variable:
        own = rows_of(variable.value)
        if own and own.after_first_of and own.after_first_of.are_same(self.rows):
            if row == 0:
                remedy = "Give it a first value under start."
                raise CalcError(f"{variable.name} has no value in the first row", remedy)
            return self.cell(variable, row - 1)
        return self.cell(variable, row) if own and own.are_same(self.rows) else variable


@dataclass
class Outcomes:
    """`columns` are the results that a table can hold, and `before` gives all of a row's."""

    columns: dict[str, Variable]
    before: Callable[[int], Mapping[str, Variable] | None]
    verdicts: list[Verdict]
    # For each row that was worked, the case that each `cases` step took.
    taken: Sequence[Mapping[str, str]] = ()


class Loop:
    def __init__(
        self, sheet: Sheet, step: RowsStep, body: Sequence[Prepared], rows: Rows, count: int
    ) -> None:
        self.sheet, self.step, self.body, self.rows, self.count = sheet, step, body, rows, count
        # The first row that the steps work.
        self.first = 0 if step.start is None else 1
        self.started = self.start() if self.first else None

    def frame(self, scope: RowScope, name: str, heading: str = "") -> Sheet:
        """Its working is kept if it has a heading."""
        sheet = self.sheet.framed(scope, name, kept=bool(heading))
        sheet.verdicts, sheet.taken = [], {}
        sheet.heading(heading)
        return sheet

    def start(self, kept: bool = False) -> Mapping[str, Variable]:
        name, given = self.rows.name(0), self.step.start or {}
        heading = f"{self.rows.heading_of(0)}, the start" if kept and given else ""
        sheet = self.frame(RowScope(self.sheet.scope, self.rows, 0, None), name, heading)
        equations = (step for step in within(self.step.steps) if isinstance(step, EqStep))
        steps = {str(read_equation(step.eq)[0]): step for step in equations}
        steps |= {p.names[0]: p.step for p in self.body if isinstance(p.step, EqStep)}
        for typed, expression in given.items():
            own, computed = read_name(typed), sheet.compute(expression)
            step, (digits, figures) = steps.get(own), computed.figures
            is_number = isinstance(computed.evaluated.value, Quantity)
            value = computed.as_given() if is_number else computed.value()
            if is_plain_zero(computed.tree) and step and step.unit and not step.unit.zero:
                value, figures = Quantity.of(0.0, step.unit), ""
            details = {"label": step.label, "symbol": step.symbol} if step else {}
            variable = sheet.define(
                own, value, computed.variables, False, digits=digits, typed=figures, **details
            )
            sheet.derive(variable, None if is_plain_zero(computed.tree) else computed)
            sheet.take_warnings(computed)
        return sheet.scope.variables

    def work(self, row: int, before: Mapping[str, Variable] | None, heading: str = "") -> Sheet:
        name = self.rows.name(row)
        sheet = self.frame(RowScope(self.sheet.scope, self.rows, row, before), name, heading)
        try:
            perform_all(sheet, self.body)
        except CalcError as error:
            if not isinstance(error, UnknownName | LimitError):
                told = f" in {self.rows.describe(row)}"
                error.problems = tuple(replace(p, message=p.message + told) for p in error.problems)
            raise
        return sheet

    def one_by_one(self) -> Outcomes:
        run, before = self.sheet.run, self.started
        latest: dict[str, Variable] = {}
        cells: dict[str, list[Value]] = {}
        verdicts: dict[Hashable, _Tally] = {}
        taken = []
        for row in range(self.first, self.count):
            spent, sheet = run.spent, self.work(row, before)
            own = {n: v for n, v in sheet.scope.variables.items() if n not in sheet.scope.unusable}
            for name, variable in own.items():
                cells.setdefault(name, []).append(variable.value)
                latest[name] = _joined(latest.get(name), variable)
            for verdict in sheet.verdicts or ():
                tally = verdicts.get(verdict.key) or _Tally(self, verdict, row)
                verdicts.setdefault(verdict.key, tally).add(verdict, row)
            taken.append(sheet.taken)
            before = own if self.first else None
            if row == self.first:
                run.foresee((run.spent - spent) * (self.count - row - 1))
        full = {name: found for name, found in cells.items() if len(found) == len(taken)}

        def before_row(row: int) -> Mapping[str, Variable] | None:
            if row <= self.first or not self.first:
                return self.started
            return {name: replace(latest[name], value=full[name][row - 2]) for name in full}

        columns = {
            name + ending: replace(latest[name], value=column, symbol=latest[name].symbol + ending)
            for name, found in full.items()
            if not (found[0].is_column or isinstance(found[0], Matrix))
            for ending, column in stacked(
                name, [*self._first_cell(name, found[0]), *found], self.rows
            )
        }
        return Outcomes(
            columns, before_row, [tally.verdict() for tally in verdicts.values()], taken
        )

    def _first_cell(self, name: str, like: Value) -> list[Value]:
        """The value under `start`, in the unit of the rows that follow."""
        given = (self.started or {}).get(name)
        if given is None:
            return []
        if isinstance(like, Compound) and isinstance(given.value, Quantity):
            return [like.with_entries([given.value, Quantity(0.0, given.value.unit)])]
        if not (isinstance(like, Quantity) and isinstance(given.value, Quantity)):
            return [given.value]
        if given.typed == "0":
            return [replace(like, magnitude=0.0, noise=0.0)]
        with located(
            next(e.text for n, e in (self.step.start or {}).items() if read_name(n) == name)
        ):
            return [replace(convert(given.value, like.unit), meaning=like.meaning)]

    def first_number(self, name: str, like: Quantity) -> tuple[float, ...]:
        return tuple(x.number for x in self._first_cell(name, like) if isinstance(x, Quantity))

    def columns_read(self) -> Iterator[tuple[str, Variable]]:
        """The range's own column, and those of these rows that the steps have read."""
        scope = self.sheet.scope
        for name in scope.names():
            variable = scope.peek(name) if name in scope.reads or name in scope.variables else None
            own = variable and rows_of(variable.value)
            if variable and own and (own.after_first_of or own).are_same(self.rows):
                yield name, variable


def _joined(earlier: Variable | None, later: Variable) -> Variable:
    """A column rests on all that any of its rows does."""
    if earlier is None:
        return later
    if later.depends <= earlier.depends and later.assumes <= earlier.assumes:
        return earlier
    return replace(
        earlier, depends=earlier.depends | later.depends, assumes=earlier.assumes | later.assumes
    )


class _Tally:
    """The outcomes of one check in all the rows. Only the worst row's working is kept."""

    def __init__(self, loop: Loop, first: Verdict, row: int) -> None:
        self.loop, self.worst, self.governing = loop, first, row
        self.depends = first.depends
        self.failing: dict[int, tuple[str, ...]] = {}

    def add(self, verdict: Verdict, row: int) -> None:
        self.depends |= verdict.depends
        if verdict.rank < self.worst.rank:
            self.worst, self.governing = verdict, row
        if not verdict.passed:
            name, inner = self.loop.rows.name(row), verdict.rows.failing if verdict.rows else ()
            self.failing[row] = tuple(f"{name} ({own})" for own in inner) or (name,)

    def verdict(self) -> Verdict:
        passed = [row not in self.failing for row in range(self.loop.count)]
        outcomes = outcomes_of(self.loop.rows, passed, self.governing)
        failing = tuple(name for names in self.failing.values() for name in names)
        return replace(self.worst, depends=self.depends, rows=outcomes._replace(failing=failing))
