"""What changed between two revisions, and which changed inputs are behind each moved result."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from calcgen.engine.calculation import Calculation
from calcgen.engine.values import Value
from calcgen.errors import CalcError
from calcgen.project.generated import Digest, StoredCheck, StoredInput, StoredValue
from calcgen.units import Quantity, convert, read_unit, rounded, typeset

How = Literal["added", "changed", "removed"]

# A result has moved if it differs by more than this share of itself.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class ChangedInput:
    """An input or a data column. `old` and `new` are alike where only its description changed."""

    name: str
    how: How
    old: str
    new: str


@dataclass(frozen=True)
class MovedResult:
    name: str
    old: str
    new: str
    # As printed: `+12.30 gpm (+0.87 %)`, or for a column `up to 1.2 %`.
    change: str
    # The changed inputs and steps on which it rests.
    causes: tuple[str, ...]


@dataclass(frozen=True)
class FlippedCheck:
    step: str
    text: str
    passed: bool


@dataclass(frozen=True)
class Changes:
    old: str
    new: str
    inputs: tuple[ChangedInput, ...]
    steps: Mapping[str, How]
    results: tuple[MovedResult, ...]
    checks: tuple[FlippedCheck, ...]
    # Keys are `purpose`, `conclusion`, `assumption KEY`, `reference KEY` and `attachment FILE`.
    parts: Mapping[str, How]
    # For change bars: the values that changed, and the steps whose text or numbers did.
    barred_values: frozenset[str]
    barred_steps: frozenset[str]


def changes_since_issue(calculation: Calculation) -> Changes | None:
    """The comparison with the last issued revision, if there is one."""
    history = calculation.project.history
    return compare(history.last, calculation) if history.revisions else None


def digest_of(calculation: Calculation) -> Digest:
    values = calculation.values.values()
    return Digest(
        revision=str(calculation.project.cover.revision),
        inputs={v.name: _stored_input(v) for v in values if v.kind != "result"},
        steps={step.id: _canonical(step.definition, calculation) for step in calculation.steps},
        results={v.name: _stored(v) for v in values if v.kind == "result"},
        checks={c.step: StoredCheck(c.text, c.passed) for c in calculation.checks},
        parts=_parts(calculation),
    )


def compare(old: Digest, calculation: Calculation) -> Changes:
    new = digest_of(calculation)
    inputs = tuple(
        ChangedInput(name, how, *_both(old.inputs.get(name), new.inputs.get(name)))
        for name, how in _differences(old.inputs, new.inputs).items()
    )
    steps = _differences(old.steps, new.steps)
    revalued = {
        name
        for name, entry in new.inputs.items()
        if name not in old.inputs or _change(old.inputs[name].value, calculation.values[name])
    }
    results = []
    for name, stored in new.results.items():
        if name in old.results and (change := _change(old.results[name], calculation.values[name])):
            behind = calculation.rests_on([name])
            causes = [value.name for value in behind if value.name in revalued]
            passed = {step for value in behind for step in (value.step, *value.through)}
            causes += [f"step {step}" for step in steps if step in passed]
            was = old.results[name].printed
            results.append(MovedResult(name, was, stored.printed, change, tuple(causes)))
    flipped = tuple(
        FlippedCheck(step, check.text, check.passed)
        for step, check in new.checks.items()
        if step in old.checks and old.checks[step].passed != check.passed
    )
    moved = revalued | {result.name for result in results} | (new.results.keys() - old.results)
    barred = {*steps, *(check.step for check in flipped)}
    barred |= {step.id for step in calculation.steps if moved & step.names}
    return Changes(
        old.revision,
        new.revision,
        inputs,
        steps,
        tuple(results),
        flipped,
        _differences(old.parts, new.parts),
        frozenset(moved | {entry.name for entry in inputs}),
        frozenset(barred),
    )


def _differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, How]:
    found: dict[str, How] = {}
    for name, content in new.items():
        if content != old.get(name):
            found[name] = "changed" if name in old else "added"
    return found | dict.fromkeys((name for name in old if name not in new), "removed")


def _both(old: StoredInput | None, new: StoredInput | None) -> tuple[str, str]:
    """The old and the new input as text. Of a column, the rows that differ."""
    if not (old and new):
        return old.value.printed if old else "", new.value.printed if new else ""
    a, b = old.value, new.value
    if a == b:
        return f"{a.printed} ({old.description})", f"{b.printed} ({new.description})"
    if len(a.numbers) == len(b.numbers) > 1 and a.unit == b.unit:
        rows = [i for i, x in enumerate(a.numbers) if x != b.numbers[i]]
        more = f"; and {len(rows) - 5} more" if len(rows) > 5 else ""
        was, now = (
            "; ".join(f"row {i + 1}: {v.numbers[i]:.12g} {v.unit}".strip() for i in rows[:5]) + more
            for v in (a, b)
        )
        return was, now
    return a.printed, b.printed


def _stored(value: Value) -> StoredValue:
    quantity = value.quantity
    if quantity.is_column:
        printed = f"{len(quantity.numbers)} rows, {quantity.unit.printed}".rstrip(", ")
    else:
        printed = value.typed or typeset(value.printed.text, quantity.unit)
    return StoredValue(quantity.numbers, quantity.unit.ascii, printed)


def _stored_input(value: Value) -> StoredInput:
    source = f"{value.source.key} {value.source.locator}".strip() if value.source else ""
    symbol = "" if value.symbol == value.name.rpartition(".")[2] else value.symbol
    return StoredInput(_stored(value), "; ".join(filter(None, [value.label, symbol, source])))


def _change(old: StoredValue, value: Value) -> str:
    """How far a value moved, as printed, or "" if it did not."""
    now = value.quantity
    try:
        was = convert(Quantity.of(old.numbers, read_unit(old.unit)), now.unit).numbers
    except CalcError:
        return "another kind of quantity"
    if len(was) != len(now.numbers):
        return "another number of rows"
    pairs = [(a, b) for a, b in zip(was, now.numbers, strict=True)]
    pairs = [(a, b) for a, b in pairs if not math.isclose(a, b, rel_tol=TOLERANCE)]
    if not pairs:
        return ""
    a, b = max(pairs, key=lambda pair: abs(pair[1] - pair[0]))
    change = _signed(b - a, 4) + (f" {now.unit.printed}" if now.unit else "")
    if a and not now.unit.zero:
        change += f" ({_signed(100 * (b - a) / abs(a), 3)} %)"
    return f"up to {change}" if now.is_column else change


def _signed(number: float, digits: int) -> str:
    return ("+" if number > 0 else "") + typeset(rounded(number, digits))


def _canonical(definition: Any, calculation: Calculation) -> str:
    """A step's definition, with the hash of the picture that it shows."""
    hashes = calculation.project.snapshot.hashes
    if file := definition.get("figure"):
        definition = {**definition, "sha256": hashes.get(file)}
    return json.dumps(definition, sort_keys=True, ensure_ascii=False)


def _parts(calculation: Calculation) -> dict[str, str]:
    calc, hashes = calculation.project.calc, calculation.project.snapshot.hashes
    parts = {"purpose": calc.purpose or "", "conclusion": calc.conclusion or ""}
    for name, entry in calc.assumptions.items():
        status = "unverified" if entry.unverified else ""
        parts[f"assumption {name}"] = "\n".join([entry.text, entry.basis or "", status])
    parts |= {f"reference {name}": text for name, text in calc.references.items()}
    parts |= {f"attachment {entry.file}": hashes[entry.file] for entry in calc.attachments}
    return {name: str(content) for name, content in parts.items() if content}
