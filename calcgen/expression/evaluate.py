"""Evaluates a tree in SI base units, and keeps the value of every node for the working."""

import math
import operator
from collections.abc import Callable, Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import compress, pairwise, repeat

from calcgen.errors import CalcError, Problem, listed
from calcgen.expression import functions, senses
from calcgen.expression.text import plain_text
from calcgen.expression.tree import (
    Call,
    Name,
    Negation,
    Node,
    Number,
    Operation,
    Pi,
    Quoted,
    Relation,
    children,
    walk,
)
from calcgen.units import NO_UNIT, Magnitude, Quantity, Sense, Unit, brief, describe, kinds
from calcgen.units.convert import convert, mismatch_hint
from calcgen.units.quantity import add, each, require_equal_rows, same

LookUp = Callable[[Call, list[Quantity | str]], Quantity]

RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": lambda a, b: a < b and not same(a, b),
    "<=": lambda a, b: a < b or same(a, b),
    ">": lambda a, b: a > b and not same(a, b),
    ">=": lambda a, b: a > b or same(a, b),
    "=": same,
    "!=": lambda a, b: not same(a, b),
}
_TURNING = (Sense.ANGLE, Sense.RADIANS, Sense.CYCLES)


class Evaluation:
    """`known` gives each name's quantity; `computed` tells results from what was typed.

    A `plain` evaluation is a calculator's: an angle is a number like any other.
    """

    def __init__(
        self,
        known: Mapping[str, Quantity],
        computed: Container[str] = (),
        look_up: LookUp | None = None,
        plain: bool = False,
    ) -> None:
        self.known, self.computed, self.look_up, self.plain = known, computed, look_up, plain
        self.warnings: list[Problem] = []
        self.took_absolute = self.took_radians = False
        self._values: dict[int, Quantity] = {}
        # Inside a branch of an `if` on columns: for each row, 1 if it takes the branch.
        self._rows: tuple[float, ...] | None = None

    def __getitem__(self, node: Node) -> Quantity:
        """The value that a node was found to have."""
        return self._values[id(node)]

    def known_of(self, node: Node) -> Quantity | None:
        """The same, or None for a node in a branch that was not taken."""
        return self._values.get(id(node))

    def of(self, node: Node) -> Quantity:
        try:
            value = self._evaluate(node)
            if not all(map(math.isfinite, value.numbers)):
                raise OverflowError
        except OverflowError:
            message = "the result is too large a number"
            raise CalcError(message, "Check the inputs and powers.", span=node.span) from None
        except CalcError as error:
            error.problems = tuple(replace(p, span=p.span or node.span) for p in error.problems)
            raise
        self._values[id(node)] = value = Quantity(value.magnitude) if self.plain else value
        return value

    def holds(self, node: Node) -> Magnitude:
        """1 where a comparison is true and 0 where it is not."""
        if not isinstance(node, Relation):
            raise CalcError(
                "this is not a comparison", "Write it as in V <= 8 ft/s.", span=node.span
            )
        sides = self.alike(node.sides)
        truths = [
            each(RELATIONS[sign], a.magnitude, b.magnitude)
            for sign, (a, b) in zip(node.signs, pairwise(sides), strict=True)
        ]
        truth = self._values[id(node)] = Quantity(each(lambda *row: float(all(row)), *truths))
        return truth.magnitude

    def alike(self, nodes: Sequence[Node]) -> list[Quantity]:
        """The values of nodes that are set side by side, and so must be of one kind."""
        values = self._same_kind(nodes, [self.of(node) for node in nodes], "compare {0} with {1}")
        sense = senses.shared_sense(values)
        return [Quantity(value.magnitude, value.unit, sense) for value in values]

    def _evaluate(self, node: Node) -> Quantity:
        match node:
            case Name():
                return self._leaf(self.known[node.name])
            case Number():
                return self._leaf(node.quantity)
            case Operation("+" | "-"):
                return self._sum(node)
            case Operation("*" | "/"):
                return self._mean(node) or self._product(node)
            case Operation():
                return self._power(node.left, self._pure(node.right, "a power").magnitude)
            case Negation():
                value = senses.signed(self.of(node.operand))
                return replace(value, magnitude=each(lambda x: 0.0 - x, value.magnitude))
            case Pi():
                return Quantity(math.pi)
            case Call():
                return self._call(node)
            case Relation():
                raise CalcError(
                    "a comparison is not a number", "Use it in a check step or in if()."
                )
        raise CalcError("text in quotes is not a number", "Only a look-up takes text.")

    def _leaf(self, quantity: Quantity) -> Quantity:
        magnitude = quantity.si
        if self._rows is not None and isinstance(magnitude, tuple):
            require_equal_rows(magnitude, self._rows)
            magnitude = tuple(compress(magnitude, self._rows))
        return Quantity(magnitude, quantity.unit.base, quantity.sense)

    def _sum(self, node: Operation) -> Quantity:
        nodes = node.left, node.right
        wording = "add {0} to {1}" if node.sign == "+" else "subtract {1} from {0}"
        values = [self.of(node.left), self.of(node.right)]
        senses.refuse_own_offset(nodes, values)
        a, b = self._same_kind(nodes, values, wording)
        if node.sign == "-" and a.sense is Sense.TEMPERATURE and b.sense is None:
            self._question_kelvin(node.right)
        operation = add if node.sign == "+" else lambda x, y: add(x, -y)
        sense = senses.sense_of_sum(node.sign, a, b)
        return Quantity(each(operation, a.magnitude, b.magnitude), a.unit, sense)

    def _question_kelvin(self, node: Node) -> None:
        """Kelvins taken from a temperature might be a difference, or another temperature."""
        text = plain_text(node)
        remedy = "Give a difference in delta_degC or delta_degF, and a temperature in degC or degF."
        if isinstance(node, Number) or (isinstance(node, Name) and node.name not in self.computed):
            raise CalcError(
                f"{text} could be a temperature or a difference", remedy, span=node.span
            )
        if isinstance(node, Name) or None in self.temperatures_in(node):
            self._warn(f"{text} is taken as a temperature difference", remedy, node)

    def _mean(self, node: Operation) -> Quantity | None:
        """The mean of temperatures, which is right on any scale."""
        total, count = node.left, node.right
        if node.sign == "*" and isinstance(total, Number):
            total, count = count, total
        terms: list[Node] = []
        while isinstance(total, Operation) and total.sign == "+":
            terms.insert(0, total.right)
            total = total.left
        if not (terms and isinstance(count, Number) and not count.unit):
            return None
        terms = [total, *terms]
        if float(count.text) ** (1 if node.sign == "/" else -1) != len(terms):
            return None
        if not all(isinstance(term, Name | Number) for term in terms):
            return None
        if any(self.of(term).sense is not Sense.TEMPERATURE for term in terms):
            return None
        mean = each(lambda *row: math.fsum(row) / len(row), *(self[t].magnitude for t in terms))
        return Quantity(mean, kinds.TEMPERATURE, Sense.TEMPERATURE)

    def _product(self, node: Operation) -> Quantity:
        a, b = self._factor(node.left), self._factor(node.right)
        operation = operator.mul if node.sign == "*" else functions.divide
        magnitude = each(operation, a.magnitude, b.magnitude)
        if senses.turns_in_radians(node.sign, a, b):
            self.took_radians = True
            if node.sign == "*":
                return Quantity(each(lambda x: x * math.tau, magnitude), kinds.POWER)
            return Quantity(each(lambda x: x / math.tau, magnitude), kinds.ENERGY, Sense.MOMENT)
        unit = _combined(a.unit, b.unit, node.sign)
        sense = senses.sense_of_product(node.sign, a, b, unit)
        if unit == kinds.TEMPERATURE:
            found = self.temperatures_in(node.left) | self.temperatures_in(node.right)
            sense = found.pop() if len(found) == 1 else None
        elif sense in _TURNING and any(isinstance(part, Pi) for part in walk(node)):
            sense = None  # The formula turns radians into something else by itself.
        return Quantity(magnitude, unit, sense)

    def temperatures_in(self, node: Node) -> set[Sense | None]:
        """The senses of the temperatures that a node's value is in proportion to."""
        value = self.known_of(node)
        if value is None or "[temperature]" not in value.unit.dimension:
            return set()
        if value.unit == kinds.TEMPERATURE and (value.sense or not children(node)):
            return {value.sense}
        return {sense for child in children(node) for sense in self.temperatures_in(child)}

    def _factor(self, node: Node) -> Quantity:
        value = self.of(node)
        if value.sense is Sense.TEMPERATURE:
            self.took_absolute = True
            for part in walk(node):
                if isinstance(part, Name | Number) and self._typed_unit(part).zero:
                    self._warn(
                        f"{plain_text(part)} is a temperature in a product, so it is taken as "
                        "absolute",
                        "If it is a difference, give it in delta_degC or delta_degF. "
                        "If absolute is meant, give it in kelvin (K) or degR.",
                        part,
                    )
        return value

    def _typed_unit(self, node: Name | Number) -> Unit:
        return self.known[node.name].unit if isinstance(node, Name) else node.unit

    def _power(self, base: Node, exponent: Magnitude) -> Quantity:
        value = self._factor(base)
        powers = set(exponent) if isinstance(exponent, tuple) else {exponent}
        if value.unit and len(powers) > 1:
            raise CalcError(
                f"cannot raise {describe(value)} to a different power in each row",
                "Divide it by its unit first, as in (D / 1 m)^n.",
            )
        magnitude = each(functions.power, value.magnitude, exponent)
        if value.unit and abs(max(powers)) > 24:
            raise OverflowError
        unit = (value.unit ** max(powers)).base if value.unit else NO_UNIT
        absolute = unit == kinds.TEMPERATURE and self.temperatures_in(base) == {Sense.TEMPERATURE}
        return Quantity(magnitude, unit, Sense.TEMPERATURE if absolute else None)

    def _call(self, node: Call) -> Quantity:
        name, arguments = node.function, node.arguments
        if name not in functions.FUNCTIONS:
            assert self.look_up
            given = [a.text if isinstance(a, Quoted) else self.of(a) for a in arguments]
            found = self.look_up(node, given)
            return Quantity(found.si, found.unit.base, found.sense)
        if name == "if":
            return self._choice(*arguments)
        if name == "interp":
            return self._interpolated(*arguments)
        if name == "sqrt":
            return self._power(arguments[0], 0.5)
        if name == "abs":
            value = senses.signed(self.of(arguments[0]))
            return replace(value, magnitude=each(abs, value.magnitude))
        if name == "atan2":
            y, x = self.alike(arguments)
            return Quantity(each(functions.angle_of, y.magnitude, x.magnitude), sense=Sense.ANGLE)
        if name in functions.GATHERING:
            return self._gathered(name, arguments)
        numbers = [self._pure(argument, name) for argument in arguments]
        self._question_number(name, arguments[0], numbers[0])
        magnitude = each(functions.OF_NUMBERS[name], *(number.magnitude for number in numbers))
        return Quantity(magnitude, sense=Sense.ANGLE if name in functions.GIVING_ANGLES else None)

    def _question_number(self, function: str, node: Node, value: Quantity) -> None:
        if not isinstance(node, Name | Number):
            return
        if function in ("floor", "ceil", "round") and (unit := self._typed_unit(node)):
            raise CalcError(
                f"{function} needs a pure number, and this is in {unit.ascii}",
                f"Say what to count: {function}(x / 1 {unit.ascii}) * 1 {unit.ascii}.",
            )
        past_a_turn = max(map(abs, value.numbers), default=0) > math.tau
        if function in functions.OF_ANGLES and past_a_turn and not value.sense:
            message = f"{plain_text(node)} has no unit, so it is taken as radians"
            self._warn(message, "For degrees, give it the unit deg.", node)

    def _gathered(self, name: str, arguments: Sequence[Node]) -> Quantity:
        gather = functions.GATHERING[name]
        if len(arguments) == 1:
            values = [self._whole_column(arguments[0])]
            magnitude: Magnitude = gather(values[0].numbers)
        else:
            values = self.alike(arguments)
            magnitude = each(lambda *row: gather(row), *(value.magnitude for value in values))
        if name == "sum":
            senses.sense_of_sum("+", values[0], values[-1])
        return replace(values[0], magnitude=magnitude)

    def _whole_column(self, node: Node) -> Quantity:
        rows, self._rows = self._rows, None
        try:
            return self.of(node)
        finally:
            self._rows = rows

    def _interpolated(self, x: Node, xs: Node, ys: Node) -> Quantity:
        at, along, values = self.of(x), self._whole_column(xs), self._whole_column(ys)
        at, along = self._same_kind([x, xs], [at, along], "look up {0} in a column that is {1}")
        senses.shared_sense([at, along])
        table = functions.Interpolation(along.numbers, values.numbers)

        def read(number: float) -> float:
            if table.around(number):
                return table.at(number)
            unit = self._typed_unit(xs) if isinstance(xs, Name) else along.unit
            asked, low, high = (
                brief(convert(replace(along, magnitude=end), unit))
                for end in (number, table.xs[0], table.xs[-1])
            )
            raise CalcError(
                f"{asked} is outside the range of {plain_text(xs)}, {low} to {high}",
                "interp never reads past the end of a table. Extend the table.",
            )

        return replace(values, magnitude=each(read, at.magnitude))

    def _choice(self, condition: Node, yes: Node, no: Node) -> Quantity:
        truth = self.holds(condition)
        if not isinstance(truth, tuple):
            taken, other = (yes, no) if truth else (no, yes)
            return self._zero_like(other) if is_plain_zero(taken) else self.of(taken)
        outer, branches = self._rows, []
        cells: dict[int, float] = {}
        for branch, wanted in [(yes, 1), (no, 0)]:
            if places := [place for place, holds in enumerate(truth) if holds == wanted]:
                inner = iter(truth)
                self._rows = tuple(
                    row and next(inner) == wanted for row in outer or repeat(1, len(truth))
                )
                value = self.of(branch)
                spread = each(lambda x, _: x, value.magnitude, (0.0,) * len(places))
                cells |= dict(zip(places, Quantity(spread).numbers, strict=True))
                branches.append(branch)
        self._rows = outer
        values = self._same_kind(branches, [self[b] for b in branches], "mix {0} with {1}")
        if all(map(is_plain_zero, branches)):
            values = [self._zero_like(no if truth[0] else yes)]
        column = tuple(cells[place] for place in range(len(truth)))
        return Quantity(column, values[0].unit, senses.shared_sense(values, "mix"))

    def _zero_like(self, other: Node) -> Quantity:
        """Nothing, of the kind that the branch not taken would have had."""
        # With no rows at all, units are worked out and nothing can divide by zero.
        empty = {n: q if q.is_column else replace(q, magnitude=()) for n, q in self.known.items()}
        for known in (self.known, empty):
            with suppress(CalcError, LookupError, ValueError):
                value = Evaluation(known, self.computed, self.look_up).of(other)
                if value.sense is not Sense.TEMPERATURE:
                    return Quantity(0.0, value.unit, value.sense)
        return Quantity(0.0)

    def _pure(self, node: Node, user: str) -> Quantity:
        value = self.of(node)
        if value.unit:
            remedy = mismatch_hint(value.unit, NO_UNIT) if kinds.turns_in(value.unit) else ""
            raise CalcError(
                f"{user} needs a pure number, with no dimension, and this is {describe(value)}",
                remedy or "Divide it by the unit that the formula assumes, as in D / 1 m.",
                span=node.span,
            )
        return value

    def _same_kind(
        self, nodes: Sequence[Node], values: Sequence[Quantity], wording: str
    ) -> list[Quantity]:
        """The values, where a plain 0 is nothing of whatever kind the others are."""
        pairs = [pair for pair in zip(nodes, values, strict=True) if not is_plain_zero(pair[0])]
        if not pairs or pairs[0][1].sense is Sense.TEMPERATURE:
            pairs = list(zip(nodes, values, strict=True))
        first, a = pairs[0]
        for second, b in pairs[1:]:
            if a.unit != b.unit or _is_bare_angle(first, a, b) or _is_bare_angle(second, b, a):
                told = listed(self._told(node, value) for node, value in [(first, a), (second, b)])
                bare = "" if a.unit and b.unit else "Give the number its unit."
                raise CalcError(
                    "cannot " + wording.format(describe(a), describe(b)),
                    f"{told}. {mismatch_hint(a.unit, b.unit) or bare or 'Check the formula.'}",
                    span=second.span,
                )
        nothing = Quantity(0.0, a.unit, a.sense if a.sense is Sense.ANGLE else None)
        return [nothing if is_plain_zero(n) else v for n, v in zip(nodes, values, strict=True)]

    def _told(self, node: Node, value: Quantity) -> str:
        told = brief(self.known[node.name]) if isinstance(node, Name) else describe(value)
        return f"{plain_text(node)} is {told}"

    def _warn(self, message: str, remedy: str, node: Node) -> None:
        self.warnings.append(Problem(message, remedy, span=node.span))


def is_plain_zero(node: Node) -> bool:
    return isinstance(node, Number) and not node.unit and float(node.text) == 0


def _is_bare_angle(node: Node, value: Quantity, other: Quantity) -> bool:
    """In `theta <= 45`, the number would be radians."""
    return other.sense is Sense.ANGLE and isinstance(node, Number) and not value.sense


@lru_cache(maxsize=4096)
def _combined(a: Unit, b: Unit, sign: str) -> Unit:
    return (a * b if sign == "*" else a / b).base
