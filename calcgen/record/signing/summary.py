"""What a person is shown before they sign."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from calcgen.document.blocks import Prose, Verdict
from calcgen.document.building import document_of
from calcgen.document.calculation import Calculation
from calcgen.document.changes.comparing import Changes
from calcgen.document.model import SummaryRow
from calcgen.document.overview import overview_of
from calcgen.document.review.sheet import PrintedComment, PrintedReview
from calcgen.document.values import PrintedValue
from calcgen.project.generated import WithdrawnRecord


@dataclass(frozen=True, kw_only=True)
class SignerSummary:
    number: str
    revision: str
    title: str
    reason: str
    fingerprint: str
    # Markdown, with each value in its place.
    purpose: str
    conclusion: str
    results: tuple[SummaryRow, ...]
    # The failures, and then the lowest margins.
    checks: tuple[Verdict, ...]
    # Since the last issued revision.
    changes: Changes | None
    # Every value, for the symbols and labels of those that changed.
    values: Mapping[str, PrintedValue]
    flags: tuple[str, ...]
    reviews: tuple[PrintedReview, ...]
    comments: tuple[PrintedComment, ...]
    # This revision's earlier records.
    withdrawn: tuple[WithdrawnRecord, ...]


def summary_of(calculation: Calculation) -> SignerSummary:
    document = document_of(calculation, draft=False)
    cover, overview = document.cover, overview_of(document)
    return SignerSummary(
        number=str(cover.number),
        revision=str(cover.revision),
        title=str(cover.title),
        reason=cover.reason,
        fingerprint=document.fingerprint,
        purpose=_text(document.purpose),
        conclusion=_text(document.conclusion),
        results=overview.results,
        checks=overview.checks,
        changes=document.changes,
        values=document.values,
        flags=document.flags,
        reviews=document.reviews,
        comments=document.comments,
        withdrawn=document.revisions[-1].withdrawn,
    )


def _text(prose: Prose | None) -> str:
    if prose is None:
        return ""
    texts = {name: value.text for name, value in prose.values.items()}
    return re.sub(r"\{([^{}]*)\}", lambda found: texts.get(found[1], found[0]), prose.text)
