"""Checks against a criterion, comparisons with an independent figure, and balanced equations."""

from dataclasses import replace
from itertools import pairwise

from calcgen.engine.blocks import Balance, Check, ComparedRow, Comparison, Equation, Note
from calcgen.engine.computed import Computed
from calcgen.engine.sheet import Sheet
from calcgen.engine.substitution import MOST_DIGITS
from calcgen.engine.values import Citation, Value, figure
from calcgen.engine.working import Working, given_figures, is_plain
from calcgen.errors import CalcError, located
from calcgen.expression import Expression, read_expression
from calcgen.expression.evaluate import RELATIONS, Evaluation
from calcgen.expression.text import plain_text
from calcgen.expression.tree import Name, Node, Number, Relation, with_names
from calcgen.units import DIGITS, Quantity, Sense, Unit, convert, read_unit, rounded, typeset
from calcgen.units.printing import last_digit
from calcgen.units.quantity import add, each

_PERCENT = read_unit("%")


def check(
    sheet: Sheet,
    criterion: Expression | str,
    label: str = "",
    source: Citation | None = None,
    disposition: str = "",
) -> None:
    """An Expression is the engineer's. Text is a method's, in the names of its own sheet."""
    if not sheet.drawing:
        return
    computed = _computed(sheet, criterion)
    with located(computed.text):
        truth = Quantity(computed.evaluation.holds(computed.tree))
        relation = computed.tree
        assert isinstance(relation, Relation)
        worker = sheet.worker(computed)
        row, margin = _margin(computed, relation, worker.in_one_unit(relation.sides), truth)
        sides = worker.sides(relation, row)
    rows = Note((), f"Row {row + 1} of {len(truth.numbers)} governs.")
    formula = computed.formula(relation)
    assert isinstance(formula, Relation)
    text = computed.text.strip() if isinstance(criterion, Expression) else _in_full(formula)
    sheet.add(
        Check(
            text=text + (f" ({sheet.case_name})" if sheet.case_name else ""),
            passed=all(truth.numbers),
            margin=margin,
            number=sheet.run.next_number("check"),
            label=label,
            source=source,
            disposition=disposition,
            depends=_depends(computed),
            step=sheet.run.step,
            relation=formula,
            numbers=sides.numbers,
            sides=tuple(_side(sheet, working) for working in sides.workings),
            notes=sides.notes + ((rows,) if truth.is_column else ()),
        )
    )
    sheet.take_warnings(computed)


def balance(sheet: Sheet, equation: Expression | str, label: str = "") -> None:
    """Print both sides of an equation at its solution."""
    if not sheet.printing:
        return
    computed = _computed(sheet, equation)
    formula = computed.formula(computed.tree)
    assert isinstance(computed.tree, Relation) and isinstance(formula, Relation)
    sides = sheet.worker(computed).sides(computed.tree, decisive=False)
    for working in sides.workings:
        sheet.add(_side(sheet, working))
    sheet.add(Balance(formula, sides.numbers, label))


def compare(
    sheet: Sheet,
    ours: Expression,
    theirs: Expression,
    within: Expression,
    label: str = "",
    source: Citation | None = None,
    disposition: str = "",
) -> None:
    both = [sheet.compute(ours), sheet.compute(theirs)]
    limit = sheet.compute(within)
    allowed = _own(limit)
    a, b = map(_own, both)
    with located(theirs.text):
        names = [Name(plain_text(computed.tree)) for computed in both]
        Evaluation({names[0].name: a, names[1].name: b}).alike(names)
        b = convert(b, a.unit)
        differences = Quantity(each(lambda x, y: add(x, -y), a.magnitude, b.magnitude), a.unit)
    with located(within.text):
        differences = _as_allowed(differences, b, allowed)
    if allowed.unit == b.unit == _PERCENT:
        message = "the tolerance is taken as a share of the figure, not as percentage points"
        sheet.warn(message, "For points, give a plain number: 0.01 is one point.", within.text)
    bound = allowed.number
    rows = tuple(
        _row(a.row(i), b.row(i), differences.row(i), bound, both)
        for i in range(len(differences.numbers))
    )
    spare = add(bound, -max(map(abs, differences.numbers)))
    workings = [
        sheet.worker(computed).working(computed.tree, quantity, DIGITS)
        for computed, quantity in [*zip(both, (a, b), strict=True), (limit, allowed)]
        if not is_plain(computed.tree) and not quantity.is_column
    ]
    sheet.add(
        Comparison(
            text=f"{ours.text.strip()} within {within.text.strip()} of {theirs.text.strip()}",
            passed=all(row.passed for row in rows),
            margin=typeset(rounded(spare, 3), allowed.unit),
            number=sheet.run.next_number("check"),
            label=label,
            source=source,
            disposition=disposition,
            depends=frozenset().union(*map(_depends, [*both, limit])),
            step=sheet.run.step,
            ours=both[0].formula(both[0].tree),
            theirs=both[1].formula(both[1].tree),
            within=Number(figure(bound, *given_figures(limit)), allowed.unit),
            rows=rows,
            sides=tuple(_side(sheet, working) for working in workings),
        )
    )
    for computed in (*both, limit):
        sheet.take_warnings(computed)


def _own(computed: Computed) -> Quantity:
    quantity = computed.result()
    return computed.usual(computed.tree) if is_plain(computed.tree) else quantity


def _as_allowed(differences: Quantity, theirs: Quantity, allowed: Quantity) -> Quantity:
    """The differences in the unit of the tolerance."""
    if allowed.number < 0:
        raise CalcError("a tolerance cannot be negative", "Write it as in 0.5 % or 2 ft.")
    if allowed.unit != _PERCENT:
        if allowed.unit.base != differences.unit.base:
            example = f"2 {differences.unit.ascii}".strip()
            raise CalcError(
                "within must be a percentage, or a quantity like the two compared",
                f"Write it as in 0.5 % or {example}.",
            )
        ratio = differences.unit.size / allowed.unit.size
        return Quantity(each(lambda x: x * ratio, differences.magnitude), allowed.unit)
    if theirs.unit.zero:
        raise CalcError(
            "a percentage of a temperature depends on its scale",
            f"Give within as a quantity, as in 1 delta_{theirs.unit.single}.",
        )
    shares = each(_share, differences.magnitude, theirs.magnitude)
    return Quantity(shares, _PERCENT)


def _share(difference: float, figure: float) -> float:
    if difference and not figure:
        raise CalcError("a figure of zero has no percentage", "Give within as a quantity.")
    return difference and 100 * difference / abs(figure)


def _row(
    ours: Quantity, theirs: Quantity, difference: Quantity, bound: float, both: list[Computed]
) -> ComparedRow:
    """The two figures, with the digits from which the printed difference follows."""
    passed = RELATIONS["<="](abs(difference.number), bound)
    texts = (rounded(difference.number, digits) for digits in range(2, MOST_DIGITS + 1))
    text = next(t for t in texts if RELATIONS["<="](abs(float(t)), bound) == passed)
    gap = ours.number - theirs.number
    for extra in range(MOST_DIGITS):
        a, b = (
            _figure(quantity.number, computed, DIGITS + extra)
            for quantity, computed in zip((ours, theirs), both, strict=True)
        )
        redone = (float(a) - float(b)) / gap * difference.number if gap else 0.0
        if abs(redone - float(text)) <= 0.99 * last_digit(text):
            break
    numbers = Number(a, ours.unit), Number(b, ours.unit), Number(text, difference.unit)
    return ComparedRow(*numbers, passed)


def _figure(number: float, computed: Computed, digits: int) -> str:
    own_digits, typed = given_figures(computed)
    given = figure(number, None, typed)
    return given if own_digits is None and len(given) <= digits + 3 else rounded(number, digits)


def _margin(
    computed: Computed, relation: Relation, sides: list[Quantity], truth: Quantity
) -> tuple[int, str]:
    """The row that comes nearest to failing, or fails by most, and its margin as printed."""
    candidates = []
    pairs = zip(relation.signs, pairwise(sides), pairwise(relation.sides), strict=True)
    for place, (sign, (a, b), nodes) in enumerate(pairs):
        limit_is_left = (place == 0 and len(sides) > 2) or _is_limit(computed, *nodes)
        for row in range(len(truth.numbers)):
            x, y = a.row(row).number, b.row(row).number
            gap = add(y, -x)
            spare = {"<": gap, ">": -gap, "=": -abs(gap), "!": abs(gap)}[sign[0]] + 0.0
            holds = RELATIONS[sign](x, y)
            spare = max(spare, 0.0) if holds else min(spare, 0.0)
            candidates.append((holds, spare, row, x if limit_is_left else y))
    _, spare, row, limit = min(candidates)
    text = typeset(rounded(spare), _difference_unit(sides[0].unit))
    if limit and sides[0].sense is not Sense.TEMPERATURE:
        text += f" ({typeset(rounded(100 * spare / abs(limit), 3))} %)"
    return row, text


def _is_limit(computed: Computed, left: Node, right: Node) -> bool:
    """Whether the left side is the limit: it is given, and the right is computed."""

    def is_given(node: Node) -> bool:
        return not computed.values[node.name].digits if isinstance(node, Name) else is_plain(node)

    return is_given(left) and not is_given(right)


def _difference_unit(unit: Unit) -> Unit:
    if unit.sense in (Sense.GAUGE, Sense.ABSOLUTE):
        return read_unit(unit.single[:-1])
    return read_unit(f"delta_{unit.single}") if unit.zero else unit


def _computed(sheet: Sheet, relation: Expression | str) -> Computed:
    if isinstance(relation, Expression):
        return sheet.compute(relation)
    return sheet.compute_own(read_expression(relation))


def _depends(computed: Computed) -> frozenset[str]:
    values = computed.values.values()
    return frozenset().union(*(v.depends if v.kind == "case" else {v.name} for v in values))


def _in_full(relation: Relation) -> str:
    return plain_text(with_names(relation, lambda name: Name(name.stands_for)))


def _side(sheet: Sheet, working: Working) -> Equation:
    assert working.result
    value = Value(
        plain_text(working.formula or working.result), working.result.quantity, "", kind="case"
    )
    return replace(sheet.equation(value, working), result=working.result)
