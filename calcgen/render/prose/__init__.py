"""Running text as HTML, for both media: Markdown with values in it, and symbols."""

import re
from collections.abc import Callable
from functools import lru_cache

from markupsafe import Markup, escape

from calcgen.document.blocks import Prose, Table
from calcgen.document.model import Document
from calcgen.render.math import notation as n
from calcgen.render.math.typesetting import Style, typeset_box
from calcgen.render.prose.bidi import set_directions
from calcgen.render.prose.markdown import parsed, rendered
from calcgen.render.prose.tables import fitted_tables
from calcgen.symbols import PRIMES

_WORDS = {"variable": Markup("<i>{}</i>"), "scope": Markup('<span class="scope">{}</span>')}
# In points, in a table's type. A wider symbol may wrap, since no column is sure to hold it.
_WIDEST_UNBROKEN = 110.0
# The name with which a case is introduced, as in `Heads, for t_end = 5 min`.
_CASE_NAME = re.compile(r"(?:^|(?<=[,:] )|(?<=, for ))([^\W\d][\w']*)(?= = )")


def prose_html(prose: Prose, room: float | None = None) -> Markup:
    """Paragraphs, lists and tables. A value is a span that has its full name as `data-name`.

    On paper, `room` is the width in points to which tables are fitted.
    """
    tokens = parsed(prose)
    for part in (part for token in tokens if prose.symbols for part in token.children or ()):
        if part.type == "code_inline" and (name := part.content) in prose.symbols:
            # Not as Markup, which escapes whatever an older markdown-it adds it to.
            part.type, part.content = "html_inline", str(symbol_html(prose.symbols[name], name))
    if room is not None:
        tokens = list(fitted_tables(tokens, room))
    set_directions(tokens)
    return Markup(rendered(tokens))


@lru_cache(maxsize=4096)
def symbol_html(written: str, name: str = "") -> Markup:
    """A symbol in running text. `name`, where it is a full name, adds the scope."""
    html = _inline(n.symbol(written, name))
    is_long = len(written) + len(name) > 12 and symbol_width(written, name) > _WIDEST_UNBROKEN
    return Markup('<span class="long-symbol">{}</span>').format(html) if is_long else html


def case_titles(document: Document) -> Callable[[str], Markup]:
    """Gives a heading or a caption, with the names that tell its case written as their symbols."""
    # A name that only the rows of a table have is known by its column.
    symbols = {
        column.name: column.symbol
        for block in document.blocks()
        if isinstance(block, Table)
        for column in block.columns
    }
    symbols |= {name: value.symbol for name, value in document.values.items()}

    def titled(text: str) -> Markup:
        return Markup().join(
            symbol_html(symbols[part] or part) if place % 2 and part in symbols else part
            for place, part in enumerate(_CASE_NAME.split(text))
        )

    return titled


def symbol_width(written: str, name: str = "") -> float:
    """In points, in a table's type."""
    return typeset_box(n.symbol(written, name), Style(9.0)).width


def _inline(part: n.Notation) -> Markup:
    match part:
        case n.Word(text) if text and not text.strip(PRIMES):
            return Markup('<span class="prime">{}</span>').format(text)
        case n.Word(text, role):
            return _WORDS[role].format(text) if role in _WORDS else escape(text)
        case n.Subscript(base, index):
            return Markup("{}<sub>{}</sub>").format(_inline(base), _inline(index))
        case n.Term(parts):
            return Markup().join(map(_inline, parts))
    raise TypeError(part)
