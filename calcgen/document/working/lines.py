"""The working of a formula: its substitution, its result, and the notes under them."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from calcgen.document.blocks import Note
from calcgen.document.working.consistent import (
    DEGREE,
    Arithmetic,
    Keystroke,
    Operand,
)
from calcgen.document.working.formulas import formula, printed
from calcgen.document.working.substitution import MOST_DIGITS, number_for, substitute
from calcgen.engine.evaluated import Context, Evaluated, is_unknown
from calcgen.engine.evaluation.computed import own_value, usual_entries
from calcgen.engine.functions.conditions import RELATIONS, Sides, truth_of
from calcgen.engine.functions.lookups import Answers
from calcgen.engine.functions.selection import formulas_of
from calcgen.engine.lookups import Found
from calcgen.engine.variables import Citation, Variable, figure
from calcgen.errors import CalcError
from calcgen.project.calc import Definition
from calcgen.syntax.text import plain_text
from calcgen.syntax.tree import (
    Call,
    Index,
    Logic,
    Name,
    Node,
    Number,
    Pi,
    Quoted,
    Relation,
    is_plain,
    is_plain_zero,
    typed_figures,
    with_children,
)
from calcgen.units import DIGITS, NO_UNIT, Kind, Quantity, Unit, convert
from calcgen.units.quantity import same
from calcgen.values import Compound, TextValue, Truth, Value
from calcgen.values.complex_number import Complex

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
# The entries of a larger matrix are not worked one by one.
_ENTRIES_WORKED = 36
_ROTATIONS = (Kind.CYCLES, Kind.RADIANS)
_INVERSE = ("asin", "acos", "atan", "atan2")


@dataclass(frozen=True)
class Working:
    formula: Node | None
    substitution: Node | None
    result: Node | None
    arithmetic: str | None
    notes: tuple[Note, ...] = ()

    def as_notes(self, lead: str = "") -> list[Note]:
        """The same in small print, under another line."""
        terms = tuple(term for term in (self.formula, self.substitution, self.result) if term)
        return [*self.notes, Note(terms, lead)]


@dataclass(frozen=True)
class ConditionInNumbers:
    """A condition in numbers, with the digits that show whether it holds."""

    numbers: Node
    # The same, with each comparison that does not hold turned into one that does.
    facts: tuple[Node, ...]
    workings: tuple[Working, ...] = ()
    notes: tuple[Note, ...] = ()

    def as_notes(self) -> list[Note]:
        return [*self.notes, *(note for side in self.workings for note in side.as_notes())]


class LineWriter:
    """`context` expands formulas. `cite` gives a look-up's source, and `table` a table's title."""

    def __init__(
        self,
        context: Context,
        cite: Callable[[Found], Citation | None],
        table: Callable[[str], str],
    ) -> None:
        self.context, self.system, self.cite, self.table = context, context.system, cite, table
        # The lines that no number of digits lets a calculator repeat.
        self.unrepeatable = 0

    def working(
        self,
        part: Evaluated,
        result: Value,
        digits: int | None,
        typed: str = "",
        name: Name | None = None,
    ) -> Working:
        """`name` is that of the result, by which the notes refer to its entries."""
        if result.is_column:
            return Working(formula(part), None, None, None)
        shown = printed(result, digits, typed)
        if isinstance(result, Quantity):
            assert isinstance(shown, Number)
            return self._of_number(part, result, shown)
        written = formula(part)
        if isinstance(result, Truth):
            condition = self.condition(part)
            numbers = _unless(condition.numbers, written, shown)
            return Working(written, numbers, shown, None, _distinct(condition.as_notes()))
        notes = _distinct(list(self._explained(part, result, digits, name)))
        return Working(_unless(written, shown), None, shown, None, notes)

    def _of_number(self, part: Evaluated, result: Quantity, shown: Number) -> Working:
        written, notes = formula(part), list[Note]()
        tree = self._arithmetic(part, notes, is_whole=True)
        done = substitute(tree, result, shown.text, self.system)
        self.unrepeatable += not done.rechecks
        arithmetic: str | None = plain_text(done.keyed, units=False)
        substitution: Node | None = None if isinstance(done.tree, Number) else done.tree
        is_found = (
            isinstance(tree, Operand) and isinstance(tree.origin.node, Call) and not substitution
        )
        arithmetic = None if is_found else arithmetic
        if is_found and isinstance(tree, Operand) and tree.origin is part:
            substitution = None if part.variable else self._call_with_numbers(part)
            notes += self._source_of(part)
        else:
            for term, number in done.numbers.items():
                notes += self._note_on(term, number, done.digits)
        if result.unit.base != NO_UNIT or result.unit.kind is not Kind.ANGLE:
            notes += _in_radians(tree)
        substitution = _unless(substitution, written, shown)
        return Working(_unless(written, shown), substitution, shown, arithmetic, _distinct(notes))

    def _explained(
        self, part: Evaluated, result: Value, digits: int | None, name: Name | None
    ) -> Iterator[Note]:
        """The notes under a result that is no number: why it is that text, or each entry's sum."""
        whole = part
        while inner := self._inner(whole):
            yield from self._evidence(whole)
            whole = inner
        own = Variable("", result, name.symbol if name else "", digits=digits)
        yield from self._evidence(whole._replace(node=name or whole.node, variable=own))
        if not isinstance(result, Compound):
            return
        formulas = formulas_of(whole) or ()
        for place, entry in enumerate(formulas if len(formulas) <= _ENTRIES_WORKED else ()):
            worked = self.working(entry, result.entries[place], digits)
            if worked.substitution or worked.notes:
                yield from replace(
                    worked, formula=result.selected(name or formula(part), place)
                ).as_notes()
        if isinstance(result, Complex) and name and any(x.number for x in result.entries):
            number = complex(*(entry.number for entry in result.entries))
            size = Quantity(abs(number), result.entries[0].unit)
            angle = Quantity(math.degrees(cmath.phase(number)), DEGREE)
            yield Note((name, Call("polar", (printed(size, digits), printed(angle, digits)))))

    def _inner(self, part: Evaluated) -> Evaluated | None:
        """The simpler formula that a call stands for."""
        written_out = part.function and part.function.written_out
        if part.expansion or not written_out:
            return part.expansion
        try:
            return written_out(self.context, part)
        except CalcError:
            # A column of kelvins may be summed, though the rules would question each plus sign.
            return None

    def _arithmetic(self, part: Evaluated, notes: list[Note], is_whole: bool = False) -> Arithmetic:
        """The part with nothing left in it but numbers and what a calculator does with them."""
        function = part.function
        if isinstance(part.node, Pi):
            return Keystroke(part)
        if function is None or part.variable:
            return self._term(part)
        inner = self._inner(part)
        if inner and function.aside and not is_whole and not _is_one_number(inner):
            return replace(self._term(part), aside=part)
        notes += self._evidence(part)
        if inner and inner.node is not part.node:
            return self._arithmetic(inner, notes, is_whole)
        operands = (inner or part).operands
        if not function.arithmetic or any(not isinstance(o.value, Quantity) for o in operands):
            return self._term(part)
        return Keystroke(inner or part, tuple([self._arithmetic(each, notes) for each in operands]))

    def _term(self, part: Evaluated) -> Operand:
        """A part's value as one number."""
        quantity, typed = own_value(part, self.system), typed_figures(part.node)
        assert isinstance(quantity, Quantity)
        if own := part.variable:
            is_named = isinstance(part.node, Name)
            return Operand(quantity, part, own.digits, own.typed, own.name if is_named else "")
        is_exact = isinstance(part.detail, Answers) and part.detail.found[0].exact
        is_exact = is_exact or bool(part.function and part.function.name == "count")
        if isinstance(part.detail, Definition) and part.detail.unit is not None:
            quantity = convert(quantity, part.detail.unit)
        return Operand(quantity, part, None if typed or is_exact else DIGITS, typed)

    def _evidence(self, part: Evaluated) -> Iterator[Note]:
        evidence = part.function and part.function.evidence
        for words, worked, table, _ in evidence(self.context, part) if evidence else ():
            lead = words.replace("{table}", self.table(table)) if table else words
            if worked is None:
                yield Note((), lead)
            elif isinstance(worked.value, Truth):
                condition = self.condition(worked)
                yield from [*condition.as_notes(), Note((_all_of(condition.facts),), lead)]
            else:
                yield from self._as_evidence(worked, lead)

    def _as_evidence(self, worked: Evaluated, lead: str) -> list[Note]:
        """Its formula is one of calcgen's own, so only its numbers are shown."""
        value = self.usual(worked)
        digits = worked.variable.digits if worked.variable else DIGITS
        working = self.working(
            worked, value, digits, worked.variable.typed if worked.variable else ""
        )
        if working.substitution:
            working = replace(working, formula=None)
        *others, own = working.as_notes(lead)
        return [own, *others]

    def usual(self, part: Evaluated) -> Value:
        """A part's value in its own units, or else in the usual ones."""
        if part.variable:
            return part.variable.value
        if isinstance(part.value, Compound):
            return usual_entries(part, self.system)
        return own_value(part, self.system) if isinstance(part.value, Quantity) else part.value

    def _note_on(self, term: Operand, number: Number, digits: int) -> list[Note]:
        """Where a substituted number comes from, if the formula does not show it."""
        part, own = term.origin, number_for(term, term.quantity.unit, digits)
        converted = [number] if _is_conversion(own.unit, number.unit) else []
        if (
            isinstance(part.node, Call | Index)
            and not part.variable
            and (term.aside or not _is_entry(part))
        ):
            written = formula(part)
            filled = self._call_with_numbers(part) if isinstance(written, Call) else None
            found = part.detail.found[0] if isinstance(part.detail, Answers) else None
            notes: Sequence[Note] = ()
            if term.aside:
                worked = self._of_number(part, term.quantity, own)
                filled = filled if isinstance(part.detail, Definition) else None
                notes, terms = (
                    worked.notes,
                    (written, _unless(filled, written), worked.substitution),
                )
            else:
                terms = (written, _unless(filled, written), None)
            line = tuple(term for term in (*terms, own, *converted) if term)
            return [*notes, Note(line, _remark(found), self.cite(found) if found else None)]
        if not converted:
            return []
        name = [] if typed_figures(part.node) else [formula(part)]
        return [Note((*name, own, *converted))]

    def _source_of(self, call: Evaluated) -> list[Note]:
        found = call.detail.found[0] if isinstance(call.detail, Answers) else None
        source = self.cite(found) if found else None
        return [Note((), _remark(found).rstrip(":"), source)] if source or _remark(found) else []

    def _call_with_numbers(self, call: Evaluated) -> Node:
        def filled(part: Evaluated) -> Node:
            if isinstance(part.value, TextValue):
                return Quoted(part.value.text)
            if is_unknown(part) or not isinstance(part.value, Quantity):
                return formula(part)
            term = self._term(part)
            return number_for(term, term.quantity.unit, 0)

        return with_children(formula(call), [filled(operand) for operand in call.operands])

    def condition(self, part: Evaluated, decisive: bool = True) -> ConditionInNumbers:
        """Unless `decisive`, no digits are added: a solver's sides differ only by its tolerance."""
        node, holds = part.node, truth_of(part).holds
        if isinstance(node, Relation):
            return self._comparison(part, node, decisive)
        if inner := self._inner(part):
            return self.condition(inner)
        if part.variable or not part.operands:
            shown = printed(part.value, None)
            return ConditionInNumbers(shown, (Relation(("=",), (formula(part), shown)),))
        parts = [
            self.condition(p) if _has_value(p) else ConditionInNumbers(formula(p), ())
            for p in part.operands
        ]
        deciding = parts
        if isinstance(node, Logic) and holds == (node.word == "or"):
            # One condition is enough to make an `or` true, or an `and` false.
            pairs = zip(parts, part.operands, strict=True)
            deciding = [c for c, p in pairs if _has_value(p) and truth_of(p).holds == holds]
        return ConditionInNumbers(
            with_children(formula(part), [each.numbers for each in parts]),
            tuple(fact for each in deciding for fact in each.facts),
            tuple(working for each in parts for working in each.workings),
            tuple(note for each in parts for note in each.notes),
        )

    def _comparison(self, part: Evaluated, node: Relation, decisive: bool) -> ConditionInNumbers:
        if not isinstance(part.detail, Sides):
            texts = tuple(printed(operand.value, None) for operand in part.operands)
            sign = "=" if texts[0] == texts[1] else "!="
            return ConditionInNumbers(Relation(node.signs, texts), (Relation((sign,), texts),))
        quantities = self.in_one_unit(part)
        terms = [self._term(operand) for operand in part.operands]
        truths = _truths(node.signs, [quantity.number for quantity in quantities])
        units = [NO_UNIT if is_plain_zero(t.origin.node) else quantities[0].unit for t in terms]
        for digits in range(DIGITS, MOST_DIGITS + 1):
            numbers = [number_for(t, unit, digits) for t, unit in zip(terms, units, strict=True)]
            if not decisive or _truths(node.signs, [float(n.text) for n in numbers]) == truths:
                break
        else:
            # The sides are equal but for rounding error, which more digits would only show.
            digits = DIGITS
            numbers = [Number(figure(q.number, None), q.unit) for q in quantities]
        workings, notes = [], []
        for term, number, quantity in zip(terms, numbers, quantities, strict=True):
            if is_plain(term.origin.node):
                notes += self._note_on(term, number, digits)
            else:
                workings.append(self.working(term.origin, quantity, digits))
        fact = shown = Relation(node.signs, tuple(numbers))
        if not all(truths):
            at = truths.index(False)
            fact = Relation((_OPPOSITES[node.signs[at]],), shown.sides[at : at + 2])
        return ConditionInNumbers(shown, (fact,), tuple(workings), tuple(notes))

    def in_one_unit(self, relation: Evaluated) -> list[Quantity]:
        """The sides of a comparison in the unit of the first name among them, or of a number."""
        parts = [p for p in relation.operands if not is_plain_zero(p.node)] or relation.operands
        lead = min(parts, key=lambda p: (not isinstance(p.node, Name), not is_plain(p.node)))
        unit = own_value(lead, self.system).unit
        # Cycles that are set against radians have had their warning, and are printed as compared.
        sides = (
            replace(x, kind=None) if x.kind in _ROTATIONS else x for x in relation.detail.values
        )
        return [convert(value, unit) for value in sides]


def _in_radians(tree: Arithmetic) -> Iterator[Note]:
    """An arc needs the calculator in radians. An angle that goes into a sine does not."""
    if isinstance(tree, Keystroke) and not tree.takes_angle:
        if (function := tree.origin.function) and function.name in _INVERSE:
            yield Note((), f"The angle from {function.name} is in radians.")
        for operand in tree.operands:
            yield from _in_radians(operand)


def _is_one_number(part: Evaluated) -> bool:
    return bool(part.variable) or isinstance(part.node, Number)


def _is_entry(part: Evaluated) -> bool:
    return bool(part.function and part.function.name == "index")


def _has_value(condition: Evaluated) -> bool:
    """A condition that was not needed may divide by zero."""
    values = (p.value for p in condition.walk() if not is_unknown(p))
    is_lacking = any(isinstance(v, Quantity) and math.isnan(v.number) for v in values)
    return isinstance(condition.value, Truth) and not is_lacking


def _all_of(facts: Sequence[Node]) -> Node:
    return facts[0] if len(facts) == 1 else Logic("and", tuple(facts))


def _unless(node: Node | None, *others: Node) -> Node | None:
    """None for a part of a line that would only repeat another."""
    return None if node in others else node


def _distinct(notes: Sequence[Note]) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(notes))


def _is_conversion(own: Unit, shown: Unit) -> bool:
    return own.base != shown.base or own.zero != shown.zero or not same(own.size, shown.size)


def _remark(found: Found | None) -> str:
    remark = found.remark if found else ""
    return f"{remark[0].upper()}{remark[1:]}:" if remark else ""


def _truths(signs: Sequence[str], numbers: Sequence[float]) -> list[bool]:
    return [RELATIONS[sign](a, b) for sign, (a, b) in zip(signs, pairwise(numbers), strict=True)]
