"""Parses the expression language. What a text means never depends on the names that exist."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace

from calcgen import limits
from calcgen.errors import CalcError, Span, Text, located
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
)
from calcgen.units import NO_UNIT, Unit, exact, read_quantity, read_unit
from calcgen.units.spelling import is_unit_word

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTER = rf"[^\W\d{_RAISED}¼-¾⅐-⅞]"
_PART = rf"[^\W{_RAISED}¼-¾⅐-⅞]"
_WORD = rf"{_LETTER}{_PART}*"
_NAME = re.compile(rf"{_WORD}(?:\.{_PART}+)*")
_DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TIMES_TEN = re.compile(rf" ?× ?10(?:\^([-+]?[0-9]+)(?![0-9.^])|([⁻⁺]?[{_RAISED}]+))")
_SUPERSCRIPT = re.compile(f"[⁻⁺]?[{_RAISED}]+")
_RELATION = re.compile(r"<=|>=|==|!=|<>|[<>=≤≥≠]")
_RELATIONS = {"==": "=", "<>": "!=", "≤": "<=", "≥": ">=", "≠": "!="}
_UNIT_WORD = rf"Δ?[°º][CFRK](?!\w)|[°%]|{_WORD}"
_UNIT_POWER = rf"(?:\^|\*\*)-?[0-9]+(?:\.[0-9]+)?|⁻?[{_RAISED}]+"
_UNIT_FACTOR = re.compile(rf"({_UNIT_WORD})(?:{_UNIT_POWER})?")
# Each character stands for one, so that a span still points into what was typed.
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "⋅": "·", "∙": "·", "∗": "*", "÷": "/", "∆": "Δ"}
    | {"“": '"', "”": '"', "‘": "'", "’": "'", "′": "'", "″": '"', "µ": "μ"}
    | dict.fromkeys("\t\n\r\u00a0\u2009\u202f", " ")
)


@dataclass(frozen=True)
class Expression:
    """An expression as it was typed, and its tree."""

    text: Text
    tree: Node


def read_expression(typed: str, system: str = "SI") -> Expression:
    """Text that is nothing but a quantity is read as one, in any spelling that an input allows."""
    text = typed if isinstance(typed, Text) else Text(typed)
    with located(text):
        return Expression(text, _quantity_or_tree(text, system))


def read_equation(typed: str) -> tuple[Text, Expression]:
    """The name and the formula of `V = Q / A`."""
    text = typed if isinstance(typed, Text) else Text(typed)
    left, equals, right = text.partition("=")
    with located(text):
        if not equals or right.startswith("=") or left.endswith(("<", ">", "!")):
            raise CalcError(
                "an equation needs a name, an equals sign and a formula",
                "Write it as in V = Q / A. A criterion belongs in a check step.",
            )
        where = text.where and text.where.narrowed(text, (0, len(left.rstrip())))
        name = read_name(Text(left.strip(), where))
        tree = _Parser(text, len(left) + 1).whole()
    return name, Expression(text, tree)


def read_name(typed: Text) -> Text:
    """A name that the calculation may define."""
    name = _plain_name(typed)
    if not re.fullmatch(_WORD, name) or name in ("pi", "π") or len(name) > 80:
        offered = re.sub(rf"(?:(?!{_PART}).)+", "_", name).strip("_")
        example = offered if re.fullmatch(_WORD, offered) and offered != name else "h_f_6"
        raise CalcError(
            f"{typed or 'an empty text'} cannot be a name",
            "pi is the constant; choose another name."
            if name in ("pi", "π")
            else f"A name starts with a letter and has letters, digits and _, as in {example}.",
            typed,
        )
    return Text(name, typed.where)


def _plain_name(name: str) -> str:
    return unicodedata.normalize("NFKC", name.translate(_SIGNS))


def _quantity_or_tree(text: str, system: str) -> Node:
    parser = _Parser(text, 0)
    # `2 m / s`, `1/3` and `2/h` are arithmetic, whatever else they could be.
    if re.search(r"[*/^+-] | [*/^+]|^-?[\d.^]+/[^ ]*$", parser.text.strip()):
        try:
            return parser.whole()
        except CalcError as error:
            try:
                return _as_number(text, system)
            except CalcError:
                raise error from None
    try:
        return _as_number(text, system)
    except CalcError as refusal:
        if "readings" in str(refusal):
            raise
        return parser.whole()


def _as_number(text: str, system: str) -> Number:
    quantity = read_quantity(text, system)
    typed = re.match(rf"-?{_DECIMAL.pattern}", text.strip())
    keeps_digits = typed and float(typed[0]) == quantity.number
    number = _tidied(typed[0]) if typed and keeps_digits else exact(quantity.number)
    return Number(number, quantity.unit, span=(0, len(text)))


def _tidied(number: str) -> str:
    """A typed number with its figures kept: `010` is 10, `.50` is 0.50, `1E+05` is 1e5."""
    sign = "-" if number.startswith("-") and float(number) else ""
    digits, _, exponent = number.lstrip("-").lower().partition("e")
    whole, _, decimals = digits.partition(".")
    digits = (whole.lstrip("0") or "0") + (f".{decimals}" if decimals else "")
    return sign + digits + (f"e{int(exponent)}" if exponent else "")


class _Parser:
    def __init__(self, typed: str, start: int) -> None:
        if len(typed) > limits.EXPRESSION_LENGTH:
            raise CalcError(
                f"this expression is longer than the limit of {limits.EXPRESSION_LENGTH} characters",
                "Split it into several steps.",
            )
        self.text = typed.translate(_SIGNS)
        self.position = start
        self.nesting = 0

    def whole(self) -> Node:
        tree = self._relation()
        if self._next():
            raise self._unexpected()
        level = [tree]
        for _ in range(limits.EXPRESSION_DEPTH):
            level = [child for node in level for child in children(node)]
        if level:
            raise _too_deep()
        return tree

    def _next(self) -> str:
        while self.text.startswith(" ", self.position):
            self.position += 1
        return self.text[self.position : self.position + 1]

    def _take(self, *signs: str) -> str:
        self._next()
        for sign in signs:
            if self.text.startswith(sign, self.position):
                self.position += len(sign)
                return sign
        return ""

    def _since(self, start: int) -> Span:
        return start, len(self.text[: self.position].rstrip())

    def _relation(self) -> Node:
        self._next()
        start, signs, sides = self.position, [], [self._sum()]
        while self._next() and (match := _RELATION.match(self.text, self.position)):
            self.position = match.end()
            signs.append(_RELATIONS.get(match[0], match[0]))
            sides.append(self._sum())
        return Relation(tuple(signs), tuple(sides), span=self._since(start)) if signs else sides[0]

    def _sum(self) -> Node:
        self._next()
        start, node = self.position, self._product()
        while sign := self._take("+", "-"):
            node = Operation(sign, node, self._product(), span=self._since(start))
        return node

    def _product(self) -> Node:
        self._next()
        start, node = self.position, self._signed()
        while sign := self._take("*", "/", "×", "·"):
            sign = "/" if sign == "/" else "*"
            right = self._signed()
            self._refuse_fraction(sign, node, right)
            node = Operation(sign, node, right, span=self._since(start))
        return node

    def _signed(self) -> Node:
        self.nesting += 1
        if self.nesting > limits.EXPRESSION_DEPTH:
            raise _too_deep()
        self._next()
        start, sign = self.position, self._take("-", "+")
        node = self._signed() if sign else self._power()
        self.nesting -= 1
        if sign != "-":
            return node
        if isinstance(node, Number) and node.unit.zero and not node.text.startswith("-"):
            # −4 °C is a point on the scale, not the opposite of 4 °C.
            return replace(node, text=_tidied("-" + node.text), span=self._since(start))
        return Negation(node, span=self._since(start))

    def _power(self) -> Node:
        start, node = self.position, self._atom()
        if raised := _SUPERSCRIPT.match(self.text, self.position):
            self.position = raised.end()
            power: Node = Number(str(abs(_lowered(raised[0]))), span=raised.span())
            power = Negation(power) if raised[0][0] == "⁻" else power
            return Operation("^", node, power, span=self._since(start))
        bare_unit = isinstance(node, Number) and node.unit and self.text[start] != "("
        if not self._take("^", "**"):
            return node
        if bare_unit and node.span and self.text[node.span[1] - 1] != "]":
            typed = self.text[slice(*node.span)]
            raise CalcError(
                f"this power could belong to all of {typed}, or only to its unit",
                f"Write ({typed})^… for all of it. A unit's power has no spaces, as in 2 m^2.",
                span=self._since(start),
            )
        return Operation("^", node, self._signed(), span=self._since(start))

    def _atom(self) -> Node:
        first = self._next()
        start = self.position
        if number := _DECIMAL.match(self.text, start):
            return self._number(number)
        if name := _NAME.match(self.text, start):
            self.position = name.end()
            if self.text.startswith("(", self.position) or (
                self._next() == "(" and name[0].islower() and len(name[0]) > 1 and name[0] != "pi"
            ):
                return self._call(name[0], start)
            if name[0] in ("pi", "π"):
                return Pi(span=name.span())
            return Name(_plain_name(name[0]), span=name.span())
        if self._take("("):
            node = self._relation()
            self._close(start)
            return node
        if first in ('"', "'") and (end := self.text.find(first, start + 1)) > 0:
            self.position = end + 1
            return Quoted(self.text[start + 1 : end].replace('"', " in"), span=(start, end + 1))
        if self._take("√"):
            return Call("sqrt", (self._signed(),), span=self._since(start))
        raise CalcError(
            f"a value should stand here, not {first}" if first else "the expression ends too soon",
            "Use round brackets to group." if first in "[{" and first else "Add a name or a number.",
            span=(start, start + 1),
        )

    def _call(self, function: str, start: int) -> Node:
        opened = self.position
        self._take("(")
        arguments = [self._relation()]
        while self._take(","):
            arguments.append(self._relation())
        self._close(opened)
        return Call(function, tuple(arguments), span=self._since(start))

    def _close(self, opened: int) -> None:
        if not self._next():
            span = (opened, opened + 1)
            raise CalcError("this bracket is never closed", "Add the missing ).", span=span)
        if not self._take(")"):
            raise self._unexpected()

    def _number(self, match: re.Match[str]) -> Number:
        start, self.position = match.span()
        text = match[0]
        if "e" not in text.lower() and (ten := _TIMES_TEN.match(self.text, self.position)):
            text, self.position = f"{text}e{ten[1] or _lowered(ten[2])}", ten.end()
        if comma := re.compile(r",([0-9]+)").match(self.text, self.position):
            raise CalcError(
                f"{match[0]}{comma[0]} has more than one reading in an expression",
                f"Write {match[0]}{comma[1]} or {match[0]}.{comma[1]} for one number, "
                f"or {match[0]}, {comma[1]} with a space for two.",
                span=(start, comma.end()),
            )
        size, is_zero = float(text), not re.search("[1-9]", text.lower().partition("e")[0])
        if not is_zero and not (math.isfinite(size) and 1e-300 < size < 1e300):
            words = "large" if size > 1 else "small"
            raise CalcError(
                f"{text} is too {words} a number", "Check its exponent.", span=self._since(start)
            )
        text = "0" if is_zero and "e" in text.lower() else _tidied(text)
        try:
            unit, words = self._unit()
        except CalcError as error:
            span = self._since(start)
            raise CalcError.of(replace(p, span=p.span or span) for p in error.problems) from None
        return Number(text, Unit(unit.factors), bare_words=words, span=self._since(start))

    def _unit(self) -> tuple[Unit, tuple[str, ...]]:
        """The unit after a number: in square brackets, or as much as is written without spaces."""
        if self._next() == "[" and (end := self.text.find("]", self.position)) > 0:
            typed, self.position = self.text[self.position + 1 : end], end + 1
            return read_unit(typed), ()
        start = self.position
        if not (first := _UNIT_FACTOR.match(self.text, start)):
            return NO_UNIT, ()
        self.position, words = first.end(), [first[1]]
        if not _is_unit(first[1]):
            self._refuse_word(first[1])
        while found := self._more_unit():
            self.position = found[0]
            words += found[1]
        return read_unit(self.text[start : self.position]), tuple(words)

    def _more_unit(self) -> tuple[int, list[str]] | None:
        sign = self.text[self.position : self.position + 1]
        if not sign or sign not in "*/·-":
            return None
        group = re.compile(rf"\(([^()\s]+)\)(?:{_UNIT_POWER})?").match(self.text, self.position + 1)
        match = group or _UNIT_FACTOR.match(self.text, self.position + 1)
        if match is None or re.match(r"\(|\.\w", self.text[match.end() : match.end() + 2]):
            return None
        words = [factor[1] for factor in _UNIT_FACTOR.finditer(match[0])]
        if group and not re.fullmatch(r"[*/·-]*", _UNIT_FACTOR.sub("", group[1])):
            return None
        if not words or not all(map(_is_unit, words)):
            return None
        return match.end(), words

    def _refuse_word(self, word: str) -> None:
        try:
            read_unit(word)
        except CalcError as error:
            problem = error.problems[0]
            remedy = f"If {word} is a name, write * before it. If it is a unit: {problem.remedy}"
            raise CalcError(problem.message, remedy) from None

    def _refuse_fraction(self, sign: str, left: Node, right: Node) -> None:
        while isinstance(left, Operation | Negation):
            left = children(left)[-1]
        if sign != "/" or not (isinstance(left, Number) and isinstance(right, Number)):
            return
        if left.span and right.span and left.span[1] + 1 == right.span[0]:
            bottom = float(right.text)
            if right.unit and not left.unit and bottom:
                unit, share = right.unit.ascii, f"{float(left.text) / bottom:.12g}"
                raise CalcError(
                    f"{left.text}/{right.text} {unit} has two readings",
                    f"Write {share} {unit} for the fraction, "
                    f"or {left.text} / ({right.text} {unit}) to divide by the quantity.",
                    span=(left.span[0], right.span[1]),
                )

    def _unexpected(self) -> CalcError:
        first, span = self._next(), (self.position, self.position + 1)
        if first == ")":
            return CalcError("this bracket was never opened", "Remove it, or add a (.", span=span)
        if first in "'\"":
            remedy = "Inside an expression, write feet and inches as (5 ft + 6 in)."
        elif first.isdigit():
            remedy = "Write * to multiply. Inside an expression, write a fraction as a decimal: 2.5."
        elif first.isalpha() or first == "(":
            remedy = "Write * to multiply. A unit stands only after a number, with no spaces in it."
        else:
            return CalcError(f"cannot read {first} here", "The signs are + - * / and ^.", span=span)
        return CalcError("an operator is missing here", remedy, span=span)


def _is_unit(word: str) -> bool:
    return is_unit_word(word) or is_unit_word(word.rstrip("234")) or word.lstrip("Δ")[:1] in ("°", "º")


def _lowered(superscript: str) -> int:
    return int(superscript.translate(str.maketrans(_RAISED + "⁻⁺", "0123456789-+")))


def _too_deep() -> CalcError:
    return CalcError(
        f"this expression is deeper than the limit of {limits.EXPRESSION_DEPTH} operations",
        "Split it into several steps.",
    )
