"""Equations as pieces of MathML. A browser breaks no formula, so it is given the places."""

from collections.abc import Iterator
from functools import lru_cache

from markupsafe import Markup, escape

from calcgen.document.blocks import Check, Comparison, Equation
from calcgen.render.math import notation as n
from calcgen.render.math.mathml import mathml
from calcgen.syntax.tree import Node, Relation

_SIDE = '<span class="{}">{}<span class="pieces">{}</span></span>'
_PIECE = "<span>{}{}</span>"


def equation_sides(equation: Equation) -> list[Markup]:
    """A side is what follows one equals sign, or another relation."""
    value = equation.value
    parts = [(equation.formula, "side"), (equation.substitution, "side")]
    parts.append((equation.result, "side result"))
    sides = [_symbol(value.symbol, value.name)] if value.symbol else []
    for part, style in parts:
        if part:
            sides.append(_side(part, "=" if sides else "", style))
    return sides


def relation_sides(relation: Node) -> list[Markup]:
    if not isinstance(relation, Relation):
        return [_side(relation)]
    signs = ["", *(n.RELATIONS[sign] for sign in relation.signs)]
    return [_side(part, sign) for sign, part in zip(signs, relation.sides, strict=True)]


def equal_sides(terms: tuple[Node, ...]) -> list[Markup]:
    return [_side(term, "=" if place else "") for place, term in enumerate(terms)]


def criterion(verdict: Check | Comparison) -> Markup:
    """What a check asks, in symbols, to stand in a table's cell."""
    if isinstance(verdict, Check):
        sides = relation_sides(verdict.relation)
    else:
        sides = [_side(verdict.ours), _side(verdict.within, "within"), _side(verdict.theirs, "of")]
    return Markup(f'<span class="sides">{"".join(sides)}</span>')


@lru_cache(maxsize=4096)
def _symbol(symbol: str, name: str) -> Markup:
    return _written(n.symbol(symbol, "", name), "", "side")


def _side(formula: Node, sign: str = "", style: str = "side") -> Markup:
    return _remembered(repr(formula), formula, sign, style)


@lru_cache(maxsize=4096)
def _remembered(_: str, formula: Node, sign: str, style: str) -> Markup:
    """An edit leaves most sides as they were. Equal trees may differ in symbols, as repr shows."""
    return _written(n.notation(formula), sign, style)


def _written(written: n.Notation, sign: str, style: str) -> Markup:
    return Markup(_SIDE.format(style, _sign(sign), "".join(_pieces(written))))


def _sign(text: str) -> str:
    return text and f'<span class="sign">{escape(text)}</span>'


def _pieces(written: n.Notation) -> Iterator[str]:
    """A line may break between them."""
    sign = ""
    run: list[n.Notation] = []
    for part in written.parts if isinstance(written, n.Row) else (written,):
        if isinstance(part, n.Sign):
            yield _PIECE.format(sign, mathml(n.Row(tuple(run))))
            sign, run = _sign(part.text), []
        else:
            run.append(part)
    yield _PIECE.format(sign, mathml(n.Row(tuple(run))))
