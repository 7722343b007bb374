"""A sheet: the scope in which values are defined, and the page on which their working goes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from calcgen.engine.blocks import (
    Block,
    Caution,
    Column,
    Equation,
    Figure,
    Heading,
    Meaning,
    Statement,
    Table,
    Verdict,
)
from calcgen.engine.computed import Computed, check_meaning
from calcgen.engine.drawing import Drawing, Plot
from calcgen.engine.method import Formula
from calcgen.engine.result_units import usual_unit
from calcgen.engine.run import Run
from calcgen.engine.scope import Scope
from calcgen.engine.values import Citation, Reference, Value
from calcgen.engine.working import Worker, Working, given_figures
from calcgen.errors import CalcError, Location, Problem, Text, located, suggestion
from calcgen.expression import Expression
from calcgen.expression.tree import Name, Number, Relation, is_plain_zero
from calcgen.project.tables import DataTable
from calcgen.units import Quantity, Unit, convert, describe, read_unit

_SERIES = {Table: "table", Plot: "figure", Drawing: "figure", Figure: "figure"}


class Sheet:
    """The calculation has one sheet. Each method and each case has another, made from it."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.scope = Scope()
        # Where the engineer's own expressions are read. A method's formulas never see it.
        self.outer = self.scope
        self.prefix = ""
        self.source: Citation | None = None
        # None where nothing is printed.
        self.blocks: list[Block] | None = []
        self.case_name = ""
        self.is_case = False
        # True while a table or a solve works steps again; and for a solver's trial points.
        self.redoing = self.is_trial = False

    @property
    def system(self) -> str:
        return self.run.system

    @property
    def printing(self) -> bool:
        return self.blocks is not None

    @property
    def drawing(self) -> bool:
        """Whether plots, drawings and checks are wanted."""
        return self.printing and not self.redoing

    def __getitem__(self, name: str) -> Value:
        return self.scope.read(name)

    def __contains__(self, name: str) -> bool:
        return name in self.scope

    def number(self, name: str, unit: str = "") -> float:
        return convert(self[name].quantity, unit).number

    def unit(self, si: str, us: str) -> Unit:
        return read_unit(us if self.system == "US" else si)

    def case(self, name: str = "", printed: bool = False, trial: bool = False) -> Sheet:
        """A sheet for one case, whose values hide this sheet's and go no further.

        A `trial` is a solver's point, which gives no warnings.
        """
        sheet = self._copy()
        sheet.scope = Scope(self.scope)
        sheet.outer = sheet.scope if self.outer is self.scope else self.outer
        sheet.blocks = self.blocks if printed else None
        sheet.case_name = ", ".join(filter(None, [self.case_name, name]))
        sheet.is_case, sheet.is_trial = True, trial or self.is_trial
        return sheet

    def for_method(self, name: str, source: Citation | None) -> Sheet:
        sheet = self._copy()
        sheet.scope, sheet.prefix, sheet.source = Scope(), f"{name}.", source
        return sheet

    def _copy(self) -> Sheet:
        sheet = Sheet.__new__(Sheet)
        sheet.__dict__.update(self.__dict__)
        return sheet

    def add(self, block: Block) -> None:
        """Print a block. Tables and figures are numbered here."""
        if self.blocks is None:
            return
        if self.redoing and isinstance(block, Verdict | Plot | Drawing | Figure):
            return
        if isinstance(block, Table | Plot | Drawing | Figure):
            block = replace(block, number=self.run.next_number(_SERIES[type(block)]))
        self.run.spend(0, printed=isinstance(block, Equation))
        self.blocks.append(block)

    def heading(self, text: str) -> None:
        self.add(Heading(text, 2 if self.is_case else 1))

    def warn(self, message: str, remedy: str = "", where: Text | Location | None = None) -> None:
        """A warning, printed here and in the summary."""
        self._warn(Problem(message, remedy).at(where))

    def _warn(self, warning: Problem) -> None:
        if not self.is_trial and (problem := self.run.new_warning(warning)):
            text = problem.message[:1].upper() + problem.message[1:]
            text = problem.message if self._starts_with_name(problem.message) else text
            self.add(Caution(f"{text.rstrip('.')}. {problem.remedy}".strip()))

    def _starts_with_name(self, message: str) -> bool:
        word = message.partition(" ")[0]
        return word in self.scope or word in self.outer or not word.isalpha()

    def cite(self, reference: Reference | None, locator: str = "") -> Citation | None:
        return self.run.cite(reference, locator) if self.printing else None

    def define(
        self,
        name: str,
        quantity: Quantity,
        rests_on: Iterable[Value] | None = None,
        summary: bool = False,
        **details: Any,
    ) -> Value:
        """Name a quantity, printing nothing. `details` are further fields of its Value.

        Without `rests_on`, it depends on all that the step has read so far.
        """
        if name in self.scope.values:
            raise CalcError(f"{self.prefix}{name} is already defined", "Choose another name.")
        behind = self.read_so_far() if rests_on is None else list(rests_on)
        cases = [value for value in behind if value.kind == "case"]
        cited = [c for c in (details.get("source"), self.source) if c and c.kind == "assumption"]
        value = self.scope.values[name] = Value(
            self.prefix + name,
            quantity,
            details.pop("symbol", "") or name.rpartition(".")[2],
            kind="case" if self.is_case else details.pop("kind", "result"),
            depends=frozenset(v.name for v in behind if v.kind != "case").union(
                *(value.depends for value in cases)
            ),
            assumes=frozenset(c.key for c in cited).union(*(value.assumes for value in cases)),
            step=self.run.step,
            through=frozenset(v.step for v in cases).union(*(value.through for value in cases)),
            **details,
        )
        if summary and not self.is_case:
            self.run.summary.add(value.name)
        return value

    def read_so_far(self) -> list[Value]:
        return [value for name in self.outer.reads if (value := self.outer.peek(name))]

    def compute(self, expression: Expression, local: Mapping[str, Value] | None = None) -> Computed:
        """One of the engineer's expressions. `local` adds names of the method's, such as Q."""
        own = local or {}
        return self._computed(
            expression,
            lambda name: own.get(name) or self.outer.read(name),
            lambda name: name in own or name in self.outer,
        )

    def compute_own(self, expression: Expression) -> Computed:
        """An expression among this sheet's names, in which a unit is always a unit."""
        return self._computed(expression, self.scope.read, lambda _: False)

    def _computed(self, expression: Expression, read: Any, has: Any) -> Computed:
        self.run.spend()
        return Computed(expression, read, has, self.run.library.lookups, self.system)

    def data(self, name: Text) -> DataTable:
        """One of the project's data tables, on all of which the step then depends."""
        tables = self.run.project.data
        if name not in tables:
            if name in self.outer.lost:
                raise CalcError.of([])
            remedy = suggestion(name, tables, "List the table's file under data.")
            raise CalcError(f"there is no data table {name}", remedy, name)
        self.run.used_names.add(name)
        for column in tables[name].columns:
            if f"{name}.{column.name}" in self.outer:
                self.outer.read(f"{name}.{column.name}")
        return tables[name]

    def quantity(self, expression: Expression, like: str, what: str) -> Quantity:
        """The value of one of the engineer's expressions, which must convert to the unit `like`."""
        computed = self.compute(expression)
        quantity = self._of_kind(computed, like, what)
        self.take_warnings(computed)
        return quantity

    def given(
        self,
        name: str,
        expression: Expression,
        like: str,
        label: str,
        local: Mapping[str, Value] | None = None,
        printed: bool = True,
    ) -> Value:
        """Name the value of one of the engineer's expressions, and print where it comes from."""
        computed = self.compute(expression, local)
        quantity = self._of_kind(computed, like, label[:1].lower() + label[1:])
        digits, typed = given_figures(computed)
        values = computed.values.values()
        value = self.define(name, quantity, values, label=label, digits=digits, typed=typed)
        if printed and is_plain_zero(computed.tree):
            self.show_found(value)
        elif printed:
            self.show(value, computed)
        self.take_warnings(computed)
        return value

    def _of_kind(self, computed: Computed, like: str, what: str) -> Quantity:
        quantity, wanted = computed.result(), Quantity.of(1.0, like)
        if isinstance(computed.tree, Name | Number):
            quantity = computed.usual(computed.tree)
        # Zero is the same in every unit, but for a temperature's.
        if is_plain_zero(computed.tree) and wanted.unit.base != read_unit("K"):
            return Quantity.of(0.0, usual_unit(wanted, [], self.system))
        if quantity.is_column:
            raise CalcError(
                f"{what} takes one value, and this is a whole column",
                "Pick one with interp, min or max. To work each in turn, vary an input in a table.",
                computed.text,
            )
        if quantity.unit.base != wanted.unit.base:
            kind = describe(Quantity(1.0, wanted.unit))
            raise CalcError(
                f"{what} must be {kind}, and this is {describe(quantity)}",
                f"Give it in a unit such as {like}." if like else "Give it as a plain number.",
                computed.text,
            )
        with located(computed.text):
            check_meaning(quantity, wanted.unit, what)
            convert(quantity, wanted.unit)
        return quantity

    def state(self, formula: Formula) -> int:
        """Print a formula with its symbols explained, unless that was done. Gives its number."""
        numbers, key = self.run.equation_numbers, (formula.text, formula.label)
        if self.printing and key not in numbers:
            numbers[key] = self.run.next_number("equation")
            name, expression = formula.renamed()
            relation = Relation(("=",), (Name(name), expression.tree))
            meanings = tuple(Meaning(*meaning) for meaning in formula.meanings.items())
            source = self.cite(formula.reference, formula.locator)
            self.add(Statement(relation, formula.label, numbers[key], meanings, source))
        return numbers.get(key, 0)

    def work(
        self,
        formula: Formula,
        /,
        label: str | None = None,
        unit: Unit | None = None,
        summary: bool = False,
        **names: str,
    ) -> Value:
        """Work a formula here. `names` maps its symbols to this sheet's: V="V_6", A="A_6"."""
        follows = self.state(formula)
        name, expression = formula.renamed(**names)
        usual = formula.us if self.system == "US" else formula.si
        computed = self.compute_own(expression)
        quantity = computed.result(unit or (None if usual is None else read_unit(usual)))
        label = formula.label if label is None else label
        value = self.define(name, quantity, computed.values.values(), summary, label=label)
        self.show(value, computed, follows=follows)
        self.take_warnings(computed)
        return value

    def show(self, value: Value, computed: Computed, number: int = 0, follows: int = 0) -> None:
        """Print how a value was computed."""
        if self.printing:
            worker = self.worker(computed)
            working = worker.working(computed.tree, value.quantity, value.digits, value.typed)
            self.add(replace(self.equation(value, working), number=number, follows=follows))

    def show_found(self, value: Value) -> None:
        """Print a value that has no arithmetic: a constant, a table's figure, an iterated root."""
        self.add(self.equation(value, Working(None, None, value.printed, None)))

    def worker(self, computed: Computed) -> Worker:
        self.run.note_units(leaf.unit for leaf in computed.leaves(computed.tree))
        return Worker(computed, self.run.cite_found)

    def equation(self, value: Value, working: Working) -> Equation:
        result = working.result and replace(working.result, stands_for=value.name)
        formula = working.formula
        if isinstance(formula, Name) and formula.symbol == value.symbol:
            formula = None
        return Equation(
            value,
            formula,
            working.substitution,
            result,
            working.arithmetic,
            working.notes,
            value.label,
            value.source,
            case=self.case_name,
        )

    def take_warnings(self, computed: Computed) -> None:
        for problem in computed.warnings:
            self._warn(problem)

    def table(
        self,
        name: str,
        label: str,
        columns: Sequence[Column],
        rests_on: Iterable[Value] | None = None,
        totals: Iterable[int] = (),
        for_gaps: str = "Use one of the method's single results instead.",
    ) -> None:
        """Print a table. With a name, its full columns of numbers become `name.column`.

        `for_gaps` is the remedy for whoever uses a column that is not full.
        """
        behind = None if rests_on is None else list(rests_on)
        for column in columns:
            self._define_column(name, column, behind)
            if name and column.is_numeric and None in column.cells:
                own, row = f"{name}.{column.name}", column.cells.index(None) + 1
                message = f"{self.prefix}{own} has no value, since row {row} of the column is empty"
                self.scope.unusable[own] = (Problem(message, for_gaps),)
        self._show_table(name, label, columns, totals)

    def tabulate(self, name: str, label: str, cases: Sequence[Sheet], names: Iterable[str]) -> None:
        """A table with a row for each case, and a column for each of their values in `names`."""
        gathered = self.case()
        merged: dict[str, Value] = {}
        for shown in names:
            values = [case[shown] for case in cases]
            first = values[0]
            cells = tuple(convert(v.quantity, first.quantity.unit).number for v in values)
            digits = next((value.digits for value in values if value.digits), None)
            details = {"symbol": first.symbol, "label": first.label, "digits": digits}
            column = replace(first.quantity, magnitude=cells)
            merged[shown] = gathered.define(shown, column, values, False, **details)
        self.columns(name, label, merged)

    def columns(self, name: str, label: str, values: Mapping[str, Value | Column]) -> None:
        """A table of values that are columns. `fm.Q_1` is its column `Q_1`, if that is unique."""
        endings = [shown.rpartition(".")[2] for shown in values]
        columns = []
        for (shown, value), ending in zip(values.items(), endings, strict=True):
            own = ending if endings.count(ending) == 1 else shown.replace(".", "_")
            if isinstance(value, Column):
                columns.append(replace(value, name=own))
                continue
            quantity, symbol = value.quantity, value.symbol if own == ending else own
            column = Column(own, quantity.numbers, quantity.unit, symbol, value.label, value.digits)
            self._define_column(name, column, [value], quantity)
            columns.append(column)
        self._show_table(name, label, columns)

    def _define_column(
        self, table: str, column: Column, rests_on: list[Value] | None, like: Quantity | None = None
    ) -> None:
        numbers = tuple(float(cell) for cell in column.cells if isinstance(cell, float | int))
        if table and numbers and len(numbers) == len(column.cells):
            quantity = Quantity(numbers, column.unit, like.sense if like else column.unit.sense)
            details = {"symbol": column.symbol, "label": column.label, "digits": column.digits}
            self.define(f"{table}.{column.name}", quantity, rests_on, False, **details)

    def _show_table(
        self, name: str, label: str, columns: Sequence[Column], totals: Iterable[int] = ()
    ) -> None:
        self.run.note_units(column.unit for column in columns)
        full_name = self.prefix + name if name and not self.is_case else ""
        self.add(Table(full_name, label, tuple(columns), totals=frozenset(totals)))
