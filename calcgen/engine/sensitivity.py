"""Ranks the inputs behind each result by how far a change of 1 % moves it.

Only the steps that follow from an input are worked again, and nothing is printed. Plain equations
are worked once for all inputs, as columns in which each row has one input moved.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from calcgen.engine.calculation import Calculation
from calcgen.engine.method import Library
from calcgen.engine.redo import Done, is_row_by_row
from calcgen.engine.run import Run
from calcgen.engine.sheet import Sheet
from calcgen.engine.steps import prepare
from calcgen.engine.values import Value
from calcgen.errors import CalcError
from calcgen.project import Project
from calcgen.units import Quantity, convert
from calcgen.units.quantity import each

SHARE = 0.01
# No further input is tried after this much work. It is not counted in seconds, so that a page is
# the same on any machine.
MOST_EVALUATIONS = 100_000
# A smaller share than this is within the solvers' own tolerance.
_NOISE = 1e-8
_TOO_LARGE = "Not tried: the calculation is too large to try every input."
_NOT_REDONE = "A method does not give this value, or one behind it, when it is worked again."


@dataclass(frozen=True)
class Effect:
    """What one input, moved up (+1) or down (−1) by 1 %, does to one result."""

    given: str
    direction: int
    # In the result's unit. For a column, in the row that moves most.
    change: float
    # Of the result; of a temperature from absolute zero; of a column's largest. None for a zero.
    share: float | None
    row: int


@dataclass
class Ranking:
    """Every input and data column on which a result rests is in one of the three."""

    moved: list[Effect] = field(default_factory=list)
    unmoved: list[str] = field(default_factory=list)
    # The inputs whose effect is not known, each with the reason.
    unknown: dict[str, str] = field(default_factory=dict)


class AbandonedError(Exception):
    """The ranking is no longer wanted."""


def rankings(
    calculation: Calculation,
    library: Library,
    step: str | None = None,
    wanted: Callable[[], bool] = lambda: True,
) -> dict[str, Ranking]:
    """Each result's ranking, largest effect first; or only those of one step's results.

    `wanted` is asked before each step is worked.
    """
    trials, values = _Trials(calculation, library, wanted), calculation.values.values()
    found = {v.name: Ranking() for v in values if v.kind == "result" and step in (None, v.step)}
    for given in (value for value in calculation.rests_on(found) if value.kind != "result"):
        results = [value for value in calculation.dependents([given.name]) if value.name in found]
        for name, outcome in trials.outcomes(given, results).items():
            if isinstance(outcome, str):
                found[name].unknown[given.name] = outcome
            elif outcome.change:
                found[name].moved.append(outcome)
            else:
                found[name].unmoved.append(given.name)
    for ranking in found.values():
        ranking.moved.sort(key=lambda effect: -float(f"{abs(effect.change):.6g}"))
    return found


def nudged(quantity: Quantity, direction: int) -> Quantity:
    """A temperature moves by 1 % of its absolute value, so that its scale makes no difference."""
    zero = quantity.unit.zero
    moved = each(lambda x: x + direction * SHARE * (x + zero), quantity.magnitude)
    return replace(quantity, magnitude=moved)


class _Trials:
    def __init__(self, calculation: Calculation, library: Library, wanted: Callable[[], bool]):
        self.calculation, self.library, self.wanted = calculation, library, wanted
        self.steps = _defining_steps(calculation)
        self.spent = 0
        self.rows = {value.name: row for row, value in enumerate(calculation.inputs)}
        self.columns = {direction: self._all_at_once(direction) for direction in (1, -1)}

    def outcomes(self, given: Value, results: list[Value]) -> Mapping[str, Effect | str]:
        """For each result, the effect of `given` or the reason why none is known."""
        if nudged(given.quantity, 1) == given.quantity:
            return {v.name: "It is zero, and 1 % of zero is no change." for v in results}
        found = dict(self._tried(given, 1, results))
        doubtful = [value for value in results if _is_doubtful(value, found[value.name])]
        for name, outcome in self._tried(given, -1, doubtful):
            if _has_moved(outcome) or isinstance(found[name], Effect):
                found[name] = outcome
        return found

    def _all_at_once(self, direction: int) -> dict[str, Value]:
        """The results of plain equations as columns, but for those that any row refuses."""
        moved = {}
        for name, row in self.rows.items():
            quantity = self.calculation.values[name].quantity
            numbers = [quantity.number] * len(self.rows)
            numbers[row] = nudged(quantity, direction).number
            moved[name] = replace(quantity, magnitude=tuple(numbers))
        sheet, known = self._sheet(moved), set(moved)
        for step in self.steps:
            if step.reads <= known and step.tree and is_row_by_row(step.tree):
                self._go_on()
                known |= set() if _refusal(step, sheet, direction) else step.defines
        return {name: sheet.scope.values[name] for name in known}

    def _tried(
        self, given: Value, direction: int, results: list[Value]
    ) -> Iterator[tuple[str, Effect | str]]:
        columns = self.columns[direction]
        for value in (value for value in results if value.name in columns):
            new = columns[value.name].quantity.row(self.rows[given.name])
            yield value.name, _effect(given, direction, value, new)
        if rest := [value for value in results if value.name not in columns]:
            yield from self._tried_alone(given, direction, rest)

    def _tried_alone(
        self, given: Value, direction: int, results: list[Value]
    ) -> Iterator[tuple[str, Effect | str]]:
        if self.spent > MOST_EVALUATIONS:
            yield from ((value.name, _TOO_LARGE) for value in results)
            return
        sheet = self._sheet({given.name: nudged(given.quantity, direction)})
        refused: dict[str, str] = {}
        for step in self._between(given.name, {value.name for value in results}):
            self._go_on()
            earlier = sorted(step.reads & refused.keys())
            reason = refused[earlier[0]] if earlier else _refusal(step, sheet, direction)
            # A later step would read the old value of whatever this one did not give again.
            lacking = step.defines if reason else step.defines - sheet.scope.values.keys()
            refused |= dict.fromkeys(lacking, reason or _NOT_REDONE)
        self.spent += sheet.run.spent
        for value in results:
            name, new = value.name, sheet.scope.values
            yield name, refused.get(name) or _effect(given, direction, value, new[name].quantity)

    def _go_on(self) -> None:
        if not self.wanted():
            raise AbandonedError

    def _sheet(self, moved: Mapping[str, Quantity]) -> Sheet:
        project, values = self.calculation.project, self.calculation.values
        for name, quantity in moved.items():
            project = _with_column(project, name, quantity)
        run = Run(project, self.library)
        run.equation_numbers.update(dict.fromkeys(values, 0))
        whole = Sheet(run)
        whole.scope.values.update(values)
        sheet = whole.case(trial=True)
        sheet.redoing = True
        for name, quantity in moved.items():
            sheet.scope.values[name] = replace(values[name], quantity=quantity, typed="")
        return sheet

    def _between(self, given: str, results: set[str]) -> list[Done]:
        affected, following = {given}, []
        for step in self.steps:
            if step.reads & affected:
                affected |= step.defines
                following.append(step)
        needed, between = set(results), []
        for step in reversed(following):
            if step.defines & needed:
                needed |= step.reads
                between.append(step)
        return between[::-1]


def _defining_steps(calculation: Calculation) -> list[Done]:
    defines: dict[str, set[str]] = {}
    for value in calculation.values.values():
        defines.setdefault(value.step, set()).add(value.name)
    written = (step for section in calculation.project.calc.sections for step in section.steps)
    done: list[Done] = []
    for step, worked in zip(written, calculation.steps, strict=True):
        if own := frozenset(defines.get(worked.id, ())):
            ready = prepare(step, done)
            done.append(Done(worked.id, ready.work, worked.names - own, own, ready.tree))
    return done


def _with_column(project: Project, name: str, moved: Quantity) -> Project:
    """Methods read a data table itself, and not only its columns' values."""
    table_name, _, column_name = name.partition(".")
    if not column_name:
        return project
    table = project.data[table_name]
    columns = tuple(
        replace(column, numbers=moved.numbers) if column.name == column_name else column
        for column in table.columns
    )
    return replace(project, data={**project.data, table_name: replace(table, columns=columns)})


def _refusal(step: Done, sheet: Sheet, direction: int) -> str:
    sheet.run.step, sheet.scope.reads = step.id, set()
    try:
        step.work(sheet)
    except CalcError as error:
        cause = error.problems[0].message if error.problems else "it cannot be worked"
        return f"At {'+' if direction > 0 else '−'}1 %, step {step.id} is refused: {cause}."
    return ""


def _effect(given: Value, direction: int, old: Value, new: Quantity) -> Effect | str:
    was, unit = old.quantity.numbers, old.quantity.unit
    if len(new.numbers) != len(was):
        return "With it moved, the result has another number of rows."
    now = new if new.unit == unit else convert(new, unit)
    changes = [b - a for a, b in zip(was, now.numbers, strict=True)]
    change = max(changes, key=abs)
    row = changes.index(change)
    size = max(abs(number + unit.zero) for number in was)
    change = change if abs(change) > _NOISE * size else 0.0
    return Effect(given.name, direction, change, change / size if size else None, row)


def _is_doubtful(result: Value, outcome: Effect | str) -> bool:
    """The end of a curve refuses one direction only, and a max() or a ceil() may hide one.

    Most tables have a column that does not move, which is not worth doing everything twice for.
    """
    if isinstance(outcome, str):
        return outcome != _NOT_REDONE
    return not (outcome.change or result.quantity.is_column)


def _has_moved(outcome: Effect | str) -> bool:
    return isinstance(outcome, Effect) and bool(outcome.change)
