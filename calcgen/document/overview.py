"""What an approver reads first: the main results, and the checks that come nearest to failing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calcgen.document.blocks import Comparison, Verdict
from calcgen.document.model import Document, SummaryRow
from calcgen.units import typeset

# So many of each fit on the cover. The summary lists them all.
MOST_ROWS = 5
_LOWEST = 3


@dataclass(frozen=True)
class Overview:
    results: tuple[SummaryRow, ...]
    checks: tuple[Verdict, ...]


def overview_of(document: Document) -> Overview:
    # A check that passes with no margin, such as one on a text, is not near to failing.
    checks = [check for check in document.checks if _has_margin(check) or not check.passed]
    # Comparisons that agree only fill up a short list.
    lowest = [
        check
        for place, check in enumerate(by_margin(checks)[:MOST_ROWS])
        if place < _LOWEST or not (isinstance(check, Comparison) and check.passed)
    ]
    return Overview(_main_results(document), tuple(lowest))


def margin_text(check: Verdict) -> str:
    """A comparison's margin is what is left of its tolerance, and means little without it."""
    if not isinstance(check, Comparison):
        return check.margin
    # A line may break between the two figures, and not before a unit.
    tolerance = typeset(check.within.text, check.within.unit).replace(" ", "\u00a0")
    if check.passed:
        return f"{check.margin} left of {tolerance}"
    return f"{check.margin} (limit {tolerance})"


def _has_margin(check: Verdict) -> bool:
    if isinstance(check, Comparison):
        return float(check.within.text) > 0
    return bool(check.margin)


def by_margin(checks: Sequence[Verdict]) -> list[Verdict]:
    """The failures, and then the lowest margins as shares of their limits.

    A margin that has no share, such as a temperature's, cannot be ranked, and comes after the three
    lowest. A comparison's margin says how well two figures agree, and not how near a design is to
    its limit, so those that pass come last.
    """
    criteria = [check for check in checks if not isinstance(check, Comparison)]
    ranked = sorted((c for c in criteria if c.share is not None), key=lambda c: c.share or 0.0)
    unranked = [check for check in criteria if check.share is None]
    comparisons = [c for c in checks if isinstance(c, Comparison)]
    comparisons.sort(key=_share_of_tolerance, reverse=True)
    ordered = [*ranked[:_LOWEST], *unranked, *ranked[_LOWEST:], *comparisons]
    return sorted(ordered, key=lambda check: check.passed)


def _share_of_tolerance(comparison: Comparison) -> float:
    largest = max(abs(float(row.difference.text)) for row in comparison.rows)
    allowed = float(comparison.within.text)
    return largest / allowed if allowed else math.inf


def _main_results(document: Document) -> tuple[SummaryRow, ...]:
    """Those that the conclusion quotes, and then the last ones, to which the working leads."""
    quoted = [v.name for v in document.conclusion.values.values()] if document.conclusion else []
    rows = {row.value.name: row for row in document.results}
    wanted = dict.fromkeys([*(name for name in quoted if name in rows), *reversed(rows)])
    chosen = list(wanted)[:MOST_ROWS]
    return tuple(row for name, row in rows.items() if name in chosen)
