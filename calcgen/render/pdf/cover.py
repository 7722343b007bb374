"""Tells whether the cover sheet has room for the conclusion, the main results and the margins."""

import math

from calcgen.document.model import Document
from calcgen.document.overview import Overview, margin_text
from calcgen.document.revisions import role_rows
from calcgen.render.fonts import BOLD, REGULAR, wrapped
from calcgen.render.pdf.paper import Paper
from calcgen.render.prose import prose_html

# In points, as package.css sets the cover: all that has a fixed height, and a margin for error.
_FIXED, _SPARE = 452.0, 14.0
_ROLE_ROW = 54.5
_LETTERHEAD, _LOGO, _ACCESSION_ROW, _EXTRA_ROW = 20.0, 26.0, 16.0, 19.0
_FIGURES_HEAD, _ROW, _ROW_LINE = 16.0, 2.5, 11.0


def overview_fits(document: Document, overview: Overview) -> bool:
    """An estimate that errs towards no. A look of the project's own has unknown heights."""
    cover, paper = document.cover, Paper(document.cover)
    if cover.template or cover.stylesheet:
        return False
    width = paper.width + 12

    used = _FIXED + _LOGO * bool(cover.logo)
    used += _ROLE_ROW * (len(role_rows(cover, document.revisions)) - 3)
    used += _LETTERHEAD * _lines(cover.letterhead, 13, width - 240) * bool(cover.letterhead)
    revisions = {past.revision for past in document.revisions} | cover.accession.keys()
    used += _ACCESSION_ROW * min(max(0, len(revisions) - 4), 4)
    used += 16.3 * max(0, _lines(cover.title, 13, width - 220, BOLD) - 2)
    boxes = (cover.plant, cover.organization, cover.department, cover.section, cover.number)
    used += 14 * sum(_lines(text, 11, 115) // 2 for text in boxes)
    extra = [_lines(f"{name}\n{text}", 10, width / 3 - 12) for name, text in cover.boxes.items()]
    used += math.ceil(len(extra) / 3) * (_EXTRA_ROW + 12.5 * (max(extra, default=1) - 1))
    used += 12.5 * max(1, sum(_lines(flag, 10, width, BOLD) for flag in document.flags))
    used += 12.5 * _lines(cover.abstract, 10, width)
    if document.conclusion:
        html = prose_html(document.conclusion)
        blocks = sum(map(html.count, ("<p", "<li", "<tr", "<h", "<br"))) + html.count("\n") * (
            "<pre" in html
        )
        used += 15 + 12.5 * _lines(html.striptags(), 10, width) + 16 * (blocks - 1)
    used += _FIGURES_HEAD + max(_results_height(overview, width), _checks_height(overview, width))
    return used + _SPARE <= paper.cover_height


def _results_height(overview: Overview, width: float) -> float:
    rows = (
        max(
            _lines(f"{r.value.label}, {r.value.name}", 9, 0.27 * width),
            _lines(f"{r.value.text} †", 9, 0.14 * width, BOLD),
        )
        for r in overview.results
    )
    footnote = 9.5 * any(r.unverified for r in overview.results)
    return footnote + sum(_ROW + _ROW_LINE * lines for lines in rows)


def _checks_height(overview: Overview, width: float) -> float:
    # A check with no label shows its criterion, which may have fractions in it.
    rows = (
        max(_lines(c.label, 9, 0.23 * width), _lines(margin_text(c), 9, 0.19 * width))
        if c.label
        else (2.6 if "/" in c.text else 1.3) * _lines(c.text, 9, 0.2 * width)
        for c in overview.checks
    )
    return sum(_ROW + _ROW_LINE * lines for lines in rows)


def _lines(text: str, size: float, room: float, font: str = REGULAR) -> int:
    return sum(len(wrapped(line, size, room, font)) for line in text.strip().split("\n"))
