"""The document's blocks, made ready for the template: broken into lines and fitted."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

from calcgen.document import blocks as b
from calcgen.document.model import Document, PrintedSection, PrintedStep
from calcgen.engine.exhibits.drawing import Drawing, Plot
from calcgen.project import Snapshot
from calcgen.render.files.images import picture_address
from calcgen.render.math import equations
from calcgen.render.math import notation as n
from calcgen.render.math.equations import DisplayedMath, Margins
from calcgen.render.math.lines import Side, equation_lines
from calcgen.render.pdf.pages import font_families
from calcgen.render.plots.process import plot_spec
from calcgen.render.plots.svg import drawing_svg
from calcgen.render.tables import PrintedColumn, TablePart, table_parts
from calcgen.syntax.tree import Number
from calcgen.units import typeset
from calcgen.units.printing import figures

# A check's frame and padding, as package.css sets them.
_CHECK_INSET = 14.0
_TALLEST_PLOT = 580.0
# The head of a continued sheet is plain text, in which a symbol can have no subscript.
_LONG_NAME = re.compile(r"[^\W\d_]+_[\w']+ = ")


@dataclass(frozen=True)
class Item:
    """A block with what is printed for it. `kind` names the template's block that prints it."""

    kind: str
    block: Any
    workings: Sequence[DisplayedMath] = ()
    parts: Sequence[TablePart] = ()
    # Of a figure: its picture's address, or a plot's id and height.
    address: str = ""
    height: float = 0.0
    # Whether it stays on one page with the next item.
    leads: bool = False
    # The heading of the case that an equation belongs to.
    case: str = ""


class Worksheet:
    def __init__(self, document: Document, files: Snapshot, room: float) -> None:
        self._cover, self._files, self.room = document.cover, files, room
        plots = [block for block in document.blocks() if isinstance(block, Plot)]
        # The id of the element that holds each plot's place, in the order of the plots.
        self.plots = {id(plot): f"plot-{index}" for index, plot in enumerate(plots, 1)}
        # The drawings, by the address that the page gives them.
        self.figures: dict[str, bytes] = {}
        self._labels = {
            block.number: block.label
            for block in document.blocks()
            if isinstance(block, b.Statement | b.Equation) and block.number
        }
        self._worked: set[int] = set()
        self._noted: dict[tuple[object, ...], int] = {}

    def steps(self, section: PrintedSection) -> Iterator[tuple[PrintedStep, list[Item]]]:
        blocks = [block for step in section.steps for block in step.blocks]
        items = (item for run in _runs(blocks) for item in self._items(run))
        self._noted.clear()
        for step in section.steps:
            yield step, list(islice(items, len(step.blocks)))

    def table(self, table: b.Table) -> Item:
        columns = [PrintedColumn.of(column) for column in table.columns]
        return Item(
            "table",
            table,
            parts=table_parts(columns, self.room, table.totals, table.failed, table.gaps),
        )

    def _items(self, run: list[b.Block]) -> Iterator[Item]:
        labels = self._labelled(run)
        margins = Margins.of(self.room, labels, map(_symbol, run))
        case = run[0].text if isinstance(run[0], b.Heading) and run[0].level > 1 else ""
        case = _LONG_NAME.sub(lambda name: "at " if name.start() else "At ", case)
        for block, label, after in zip(run, labels, [*run[1:], None], strict=True):
            worked = after if isinstance(block, b.Statement) else block
            is_in_case = isinstance(worked, b.Equation) and worked.case
            item = self._item(block, label, margins)
            yield replace(item, case=case if is_in_case else "", leads=_leads(block, after))

    def _labelled(self, run: list[b.Block]) -> list[str]:
        """Each block's label, or that of the equation it follows, but never twice running."""
        labels = [
            block.label or self._labels.get(getattr(block, "follows", 0), "")
            if isinstance(block, b.Statement | b.Equation | b.Balance | b.Criterion)
            else ""
            for block in run
        ]
        return [label if label != above else "" for above, label in pairwise(["", *labels])]

    def _item(self, block: b.Block, label: str, margins: Margins) -> Item:
        match block:
            case b.Heading():
                self._noted.clear()
                return Item("heading", block)
            case b.Prose():
                return Item("prose", block)
            case b.Caution():
                return Item("caution", block)
            case b.Statement():
                return Item("equation", block, [equations.statement_working(block, margins)])
            case b.Equation():
                return Item("equation", block, [self._equation(block, label, margins)])
            case b.Balance():
                return Item("equation", block, [equations.balance_working(block, margins)])
            case b.Criterion():
                return Item("equation", block, [equations.criterion_working(block, margins)])
            case b.Check():
                return self._check(block)
            case b.Comparison():
                return self._comparison(block)
            case b.Table():
                return self.table(block)
            case b.Figure():
                address = picture_address(block.file, self._files)
                return Item("figure", block, address=address)
            case Plot():
                height = min(plot_spec(block).height, _TALLEST_PLOT)
                return Item("figure", block, address=self.plots[id(block)], height=height)
            case Drawing():
                # No project file can lie under build/, so this name is free.
                address = f"build/figure-{len(self.figures) + 1}.svg"
                fonts = font_families(self._cover)
                self.figures[address] = drawing_svg(block, fonts).encode()
                return Item("figure", block, address=address)

    def _equation(self, equation: b.Equation, label: str, margins: Margins) -> DisplayedMath:
        notes = self._new(equation.notes)
        # The equation that it follows has the reference.
        equation = replace(equation, source=None) if equation.follows else equation
        again = equation.follows in self._worked
        if number := equation.follows or equation.number:
            self._worked.add(number)
        return equations.equation_working(equation, label, notes, margins, again)

    def _new(self, notes: Sequence[b.Note]) -> list[b.Note]:
        """The notes, without the conversions that already stand under this heading."""
        new = []
        for note in notes:
            *before, last = note.terms or [None]
            if isinstance(last, Number) and not (note.lead or note.source):
                # One that stands with as many digits, or more, gives this one too.
                if self._noted.get(conversion := (*before, last.unit), 0) >= figures(last.text):
                    continue
                self._noted[conversion] = figures(last.text)
            new.append(note)
        return new

    def _sides(self, verdict: b.Check | b.Comparison) -> list[DisplayedMath]:
        margins = Margins(self.room - _CHECK_INSET)
        return [self._equation(replace(side, source=None), "", margins) for side in verdict.sides]

    def _check(self, check: b.Check) -> Item:
        room, sides = self.room - _CHECK_INSET, self._sides(check)
        outcome = "" if check.passed else "which is not met"
        lines = equations.relation_lines(check.relation, check.numbers, room, outcome)
        lines += equations.note_lines(self._new(check.notes), room)
        return Item("check", check, [*sides, DisplayedMath(lines, 0)])

    def _comparison(self, comparison: b.Comparison) -> Item:
        room, rows = self.room - _CHECK_INSET, comparison.rows
        ours, theirs = (Side("", n.notation(s)) for s in (comparison.ours, comparison.theirs))
        sides = [ours, theirs._replace(sign="against")]
        if len(rows) == 1:
            sides = [*_valued(ours, comparison.ours, rows[0].ours)]
            sides += _valued(theirs._replace(sign="against"), comparison.theirs, rows[0].theirs)
            sides.append(Side("differs by", n.notation(rows[0].difference), bold=True))
        sides.append(Side("with a tolerance of", n.notation(comparison.within)))
        lines = [equations.spaced(line) for line in equation_lines(sides, room)]
        lines += equations.note_lines(comparison.notes, room)
        parts = (
            table_parts(_compared(rows, comparison.gaps), room, gaps=comparison.gaps)
            if len(rows) > 1
            else []
        )
        return Item("check", comparison, [*self._sides(comparison), DisplayedMath(lines, 0)], parts)


def _runs(blocks: list[b.Block]) -> list[list[b.Block]]:
    """The blocks under each heading, or between tables and figures, which are set alike."""
    runs: list[list[b.Block]] = []
    for block in blocks:
        if not runs or isinstance(block, b.Heading | b.Table | Plot):
            runs.append([])
        runs[-1].append(block)
    return runs


def _leads(block: b.Block, after: b.Block | None) -> bool:
    """A formula stays with its working, and an equation of whole columns with its table."""
    if isinstance(block, b.Prose):
        return isinstance(after, b.Criterion)
    if isinstance(block, b.Statement):
        return isinstance(after, b.Equation) and after.follows == block.number
    return isinstance(block, b.Criterion) or (isinstance(block, b.Equation) and not block.result)


def _symbol(block: b.Block) -> str:
    if isinstance(block, b.Statement | b.Balance):
        return getattr(block.relation.sides[0], "symbol", "")
    return block.value.symbol if isinstance(block, b.Equation) else ""


def _valued(side: Side, written: object, number: Number) -> list[Side]:
    return [side] if written == number else [side, Side("=", n.notation(number))]


def _compared(rows: Sequence[b.ComparedRow], gaps: Sequence[b.Gap]) -> list[PrintedColumn]:
    def column(label: str, numbers: list[Number]) -> PrintedColumn:
        return PrintedColumn(label, [typeset(x.text) for x in numbers], unit=numbers[0].unit)

    return [
        PrintedColumn("Row", [str(row) for row in b.row_numbers(len(rows), gaps)]),
        column("Calculated", [row.ours for row in rows]),
        column("Compared with", [row.theirs for row in rows]),
        column("Difference", [row.difference for row in rows]),
        PrintedColumn("Result", ["pass" if row.passed else "FAIL" for row in rows], False),
    ]
