"""Makes the blocks of each step from its entries in the trace, and numbers them."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from calcgen.document import blocks as b
from calcgen.document.values import printed_value
from calcgen.document.working import checks
from calcgen.document.working.columns import with_rows_worked
from calcgen.document.working.comparisons import comparison_block
from calcgen.document.working.formulas import printed, printed_variable
from calcgen.document.working.lines import LineWriter, Working
from calcgen.engine.evaluation.alone import evaluator_of
from calcgen.engine.exhibits import Drawing, Figure, Heading, Plot, Table
from calcgen.engine.lookups import Found
from calcgen.engine.trace import (
    Balanced,
    Checked,
    Compared,
    Derived,
    Entry,
    Frame,
    Remark,
    Stated,
    StepTrace,
    Tested,
    Trace,
    Warned,
)
from calcgen.engine.variables import Citation, Variable
from calcgen.errors import Location, Problem
from calcgen.syntax.tree import Name, Node, Number, Relation, walk
from calcgen.units import DIGITS, NO_UNIT, Quantity, Unit, convert

_MOST_UNSEEN = 4
_UNREPEATABLE = Problem(
    "the result is so sensitive to rounding that a calculator may not repeat it",
    "Rearrange the formula.",
)


class Writer:
    def __init__(self, trace: Trace) -> None:
        self.references = list(trace.references.items())
        # The page writes some calls out as formulas of their own, which name nothing.
        context = evaluator_of({}, trace.project.cover.units)
        self.worker = LineWriter(context, self._cited, self._table)
        self.warnings: list[Problem] = []
        self.unit_names: set[str] = set()
        self._counts: Counter[str] = Counter()
        self._equations: dict[Hashable, int] = {}
        self._tables: dict[str, int] = {}

    def section(
        self, steps: Sequence[StepTrace], places: Sequence[Location]
    ) -> Iterator[tuple[b.Block, ...]]:
        """The blocks of each of these steps."""
        every = with_rows_worked([step.entries for step in steps])
        for step, entries, where in zip(steps, every, places, strict=True):
            before = self.worker.unrepeatable
            blocks = [block for entry in _headed_once(entries) for block in self._blocks(entry)]
            unseen = list(step.unseen)
            if self.worker.unrepeatable > before:
                answer = step.definition.get("disposition", "")
                self.warnings.append(replace(_UNREPEATABLE.at(where), answer=answer))
                unseen.append(self.warnings[-1])
            shown = [_caution(Warned(problem)) for problem in unseen[:_MOST_UNSEEN]]
            shown += [b.Caution("The summary lists the step's other warnings.")] * len(
                unseen[_MOST_UNSEEN:][:1]
            )
            yield (*blocks, *shown)

    def numbered(self, table: Table) -> Table:
        self._note_units(column.unit for column in table.columns)
        self._tables[table.name] = number = self._next("table")
        return replace(table, number=number)

    def _blocks(self, entry: Entry) -> Sequence[b.Block]:
        frame, event = entry
        match event:
            case Derived():
                return [self._equation(event, frame)]
            case Stated():
                return [] if event.formula.key in self._equations else [self._statement(event)]
            case Checked():
                self._note_formula(event.evaluated.node)
                return [checks.check_block(self.worker, event, frame, self._next("check"))]
            case Compared():
                self._note_formula(event.theirs[0].node)
                return [comparison_block(self.worker, event, frame, self._next("check"))]
            case Balanced():
                return checks.balance_blocks(self.worker, event, frame)
            case Tested():
                return [checks.tested_block(self.worker, event)]
            case Remark():
                return [prose(event)]
            case Warned():
                return [_caution(event)]
            case Heading():
                return [event]
            case Table():
                return [self.numbered(event)]
            case Plot() | Drawing() | Figure():
                return [replace(event, number=self._next("figure"))]
        assert_never(event)

    def _statement(self, stated: Stated) -> b.Statement:
        formula = stated.formula
        if not (sides := stated.sides):
            name, expression = formula.bound()
            sides = Name(name), expression.tree
        self._equations[formula.key] = number = self._next("equation")
        meanings = tuple(b.Legend(*meaning) for meaning in formula.meanings.items())
        return b.Statement(Relation(("=",), sides), formula.label, number, meanings, stated.source)

    def _equation(self, derived: Derived, frame: Frame) -> b.Equation:
        variable, working = derived.variable, self._working(derived)
        number, follows = 0, self._equations.get(derived.equation, 0)
        if derived.equation and not follows:
            self._equations[derived.equation] = number = self._next("equation")
        formula, result = working.formula, working.result
        if isinstance(formula, Name) and formula.symbol == variable.symbol:
            formula = None
        if isinstance(formula, Number) and _is_same(formula, result):
            formula = None
        return b.Equation(
            printed_value(variable),
            formula,
            working.substitution,
            replace(result, stands_for=variable.name) if isinstance(result, Number) else result,
            working.arithmetic,
            working.notes,
            variable.label,
            variable.source,
            number,
            follows,
            frame.name,
        )

    def _working(self, derived: Derived) -> Working:
        variable, part = derived.variable, derived.evaluated
        value, name = variable.value, Name(variable.symbol, variable.symbol, variable.name)
        if part is None:
            notes = [b.Note((), derived.remark)] if derived.remark else []
            result = None if value.is_column else printed_variable(variable)
            return Working(None, None, result, None, tuple(notes))
        self._note_formula(part.node)
        self._note_units(own.typed_unit or NO_UNIT for own in part.walk() if own.variable)
        if not derived.empirical:
            return self.worker.working(part, value, variable.digits, variable.typed, name)
        bare = Quantity(value.number) if isinstance(value, Quantity) else value
        working = self.worker.working(part, bare, variable.digits)
        notes = [note for given in derived.empirical for note in _taken_in(*given)]
        unit = variable.quantity.unit
        notes += [b.Note((name,), tail=f"in {unit.printed}")] if unit else []
        result = None if value.is_column else printed_variable(variable)
        return replace(working, result=result, notes=(*notes, *working.notes))

    def _note_formula(self, node: Node) -> None:
        self._note_units(part.unit for part in walk(node) if isinstance(part, Number))

    def _note_units(self, units: Iterator[Unit]) -> None:
        self.unit_names.update(name for unit in units for name, _ in unit.factors)

    def _next(self, series: str) -> int:
        self._counts[series] += 1
        return self._counts[series]

    def _cited(self, found: Found) -> Citation | None:
        for number, (key, text) in enumerate(self.references, 1):
            if found.reference and text == found.reference.text:
                return Citation("reference", key, number, found.locator)
        return None

    def _table(self, name: str) -> str:
        return f"Table {self._tables[name]}" if name in self._tables else name


def _is_same(typed: Number, result: Node | None) -> bool:
    """A number need not be said twice, as in 0.85 = 0.8500."""
    if not isinstance(result, Number):
        return False
    return (result.unit, float(result.text)) == (typed.unit, float(typed.text))


def _headed_once(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A row that begins with rows of its own shares its heading with the first of those."""
    outer = ""
    for (frame, event), after in zip(entries, [*entries[1:], None], strict=False):
        if not (isinstance(event, Heading) and event.level == 2 and frame.name):
            yield Entry(frame, event)
        elif after and _is_heading_within(after, frame):
            outer += f"{event.text}: "
        else:
            yield Entry(frame, replace(event, text=outer + event.text))
            outer = ""


def _is_heading_within(entry: Entry, frame: Frame) -> bool:
    return isinstance(entry.event, Heading) and entry.frame.name.startswith(f"{frame.name}, ")


def _taken_in(variable: Variable, unit: Unit) -> Iterator[b.Note]:
    """For an empirical formula: the unit in which a value is a bare number, and its conversion."""
    name, own = Name(variable.name, variable.symbol, variable.name), variable.quantity
    yield b.Note((name,), tail=f"in {unit.printed}" if unit else "as a pure number")
    if isinstance(own, Quantity) and own.unit != unit:
        taken = printed(convert(own, unit), variable.digits and max(variable.digits, DIGITS))
        yield b.Note((name, printed_variable(variable), taken))


def prose(remark: Remark) -> b.Prose:
    values = {name: printed_value(variable) for name, variable in remark.variables.items()}
    return b.Prose(remark.text, values, remark.source, remark.symbols)


def _caution(warned: Warned) -> b.Caution:
    problem = warned.problem
    text = problem.message
    if not warned.starts_with_name and text.partition(" ")[0].isalpha():
        text = text[:1].upper() + text[1:]
    return b.Caution(f"{text.rstrip('.')}. {problem.remedy}".strip(), problem.answer)
