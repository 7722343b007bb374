"""A calculation as a page: one file to send to a checker, or the content of a preview."""

import base64
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from calcgen.document.blocks import Balance, Equation, Statement, Table, row_numbers
from calcgen.document.building import document_of
from calcgen.document.calculation import Calculation
from calcgen.document.model import Document, PrintedSection, PrintedStep
from calcgen.engine.exhibits.drawing import Drawing, Plot
from calcgen.errors import Text
from calcgen.project import Snapshot
from calcgen.render.files.images import media_type
from calcgen.render.html import formulas
from calcgen.render.html.ranks import printed_ranks
from calcgen.render.html.templating import filled, whole_page
from calcgen.render.html.trace import TracedBlock, TraceIndex, anchor, assumption_key
from calcgen.render.math.mathml import mathml
from calcgen.render.plots.svg import figure_svg
from calcgen.render.prose import case_titles, prose_html
from calcgen.render.prose.bidi import with_directions
from calcgen.render.tables import PrintedColumn
from calcgen.units import typeset

SCRIPTS = ("dom.js", "graph.js", "panel.js", "page.js")
_DECIMAL = re.compile(r"−?\d+(\.\d*)?")
_FIGURE_SPACE, _POINT_SPACE = "\u2007", "\u2008"


def trace_page(calculation: Calculation) -> bytes:
    """The page as one file that works offline. The same sources give the same bytes."""
    files = calculation.project.snapshot
    return document_page(document_of(calculation), files, printed_ranks(calculation))


def document_page(
    document: Document, files: Snapshot, ranks: Sequence[Mapping[str, Any]] = ()
) -> bytes:
    """`ranks` tell how each result moves with the inputs, which takes the engine to find."""
    main = content(document, files, figures(document))
    return whole_page(title(document), filled("frame.html", content=main, ranks=ranks), *SCRIPTS)


def title(document: Document) -> str:
    cover = document.cover
    return f"{cover.number} R{cover.revision}: {cover.title}"


def figures(document: Document) -> dict[int, Markup]:
    """The plots and drawings by their numbers. They take longer than all the rest."""
    blocks = document.blocks()
    return {b.number: figure_svg(b) for b in blocks if isinstance(b, Plot | Drawing)}


def content(
    document: Document,
    files: Snapshot,
    drawn: Mapping[int, Markup],
    tools: str = "no_tools.html",
    **context: Any,
) -> Markup:
    """All of the page that comes from the calculation. A figure not yet drawn leaves its place.

    `tools` is the template of what stands beside each line, and `context` is for that.
    """
    page = filled(
        "calculation.html",
        document=document,
        cover=document.cover,
        title=title(document),
        changes=document.changes,
        trace=TraceIndex(document),
        tools=tools,
        **_helpers(document, files, drawn),
        **context,
    )
    return Markup(with_directions(str(page)))


def step_page(document: Document, files: Mapping[str, bytes], part: PrintedStep | Table) -> Markup:
    """One step or data table alone, without its plots."""
    placed = (
        [TracedBlock(part)] if isinstance(part, Table) else TraceIndex(document).placed[part.id]
    )
    page = filled("step.html", document=document, placed=placed, **_helpers(document, files, {}))
    return Markup(with_directions(str(page)))


def _helpers(
    document: Document, files: Mapping[str, bytes], drawn: Mapping[int, Markup]
) -> dict[str, Any]:
    return {
        "formulas": formulas,
        "math": mathml,
        "prose": prose_html,
        "titled": case_titles(document),
        "typeset": typeset,
        "drawn": drawn,
        "anchor": anchor,
        "assumption_key": assumption_key,
        "grid": _grid,
        "row_numbers": row_numbers,
        "has_labels": _has_labels,
        "kind": lambda block: type(block).__name__,
        "picture": lambda file: _picture(file, files[file]),
    }


def _has_labels(section: PrintedSection) -> bool:
    blocks = (block for step in section.steps for block in step.blocks)
    return any(b.label for b in blocks if isinstance(b, Equation | Statement | Balance))


def _grid(table: Table) -> tuple[list[PrintedColumn], list[tuple[str, ...]]]:
    """A table's columns, and its rows of text."""
    columns = [PrintedColumn.of(column) for column in table.columns]
    texts = (_aligned(c.texts) if c.is_numeric else c.texts for c in columns)
    return columns, list(zip(*texts, strict=True))


def _aligned(texts: Sequence[str]) -> list[str]:
    """Numbers, padded so that their decimal points line up when they are set flush right."""
    found = [_DECIMAL.fullmatch(text) for text in texts]
    widest = max((len(match[1] or "") for match in found if match), default=0)
    padding = (_POINT_SPACE + _FIGURE_SPACE * widest)[:widest]
    return [
        text + padding[len(match[1] or "") :] if match else text
        for text, match in zip(texts, found, strict=True)
    ]


@lru_cache(maxsize=16)
def _picture(file: Text, content: bytes) -> str:
    """In an <img>, an SVG can neither run a script nor fetch anything."""
    kind = media_type(file, Snapshot({file: content}))
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
