"""Marks the direction of Hebrew, Arabic and other text that is read from the right.

WeasyPrint applies Unicode's bidirectional algorithm (UAX #9) only within one text node, and orders
elements by their parent's `dir`. So each paragraph and each run against its direction is marked,
and the PDF and a browser then give the same order. A value always reads from the left.
"""

import html
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from unicodedata import bidirectional

from markdown_it.token import Token

from calcgen.render.prose.markdown import rendered

# The blocks that Unicode sets aside for scripts that are written from the right.
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff\ufb1d-\ufdcf\ufdf0-\ufefc\U00010800-\U00010fff]")
_UNIT = re.compile(
    r'(?P<isolated><span class="value".*?</span>|<code>.*?</code>)'
    r"|(?P<close></\w+>)|(?P<open><(?!br)(?P<tag>\w+)[^>]*>)|<[^>]*>|&\w+;|.",
    re.DOTALL,
)
# Markup, and the elements whose text can hold none. What is left between them is a text node.
_MARKUP = re.compile(
    r"(<(?:script|style|title|svg|math)\b.*?</(?:script|style|title|svg|math)>|<[^>]*>)", re.DOTALL
)
# A heading's or a caption's own number ends in an en space.
_NUMBERING = re.compile(r"(.*(?:&ensp;|\u2002))?(\s*)(.*?)(\s*)", re.DOTALL)
_BRACKETS = {"(": ")", "[": "]"}


class _Character(NamedTuple):
    """A character or a value, its class in UAX #9, and the opening and closing tags around it."""

    html: str
    kind: str
    tags: tuple[tuple[str, str], ...]


def set_directions(tokens: Sequence[Token]) -> None:
    """Gives each paragraph of prose the direction of its first letter (UAX #9, rules P2 and P3)."""
    parents: list[Token] = []
    for token in tokens:
        if token.nesting:
            parents[:] = [*parents, token] if token.nesting > 0 else parents[:-1]
        elif token.type == "inline" and _has_right_to_left(token.content):
            characters = list(_characters(rendered([token])))
            is_rtl = next((c.kind for c in characters if c.kind in ("L", "R")), "L") == "R"
            token.children = [Token("html_inline", "", 0, content=_marked(characters, is_rtl))]
            # A list's markers go to the right too. A table's columns keep their order.
            for parent in parents if is_rtl else ():
                if parent.tag not in ("table", "thead", "tbody", "tr"):
                    parent.attrSet("dir", "rtl")
            if not is_rtl:
                parents[-1 - parents[-1].hidden].attrSet("dir", "ltr")
        elif token.type == "inline" and any(parent.attrGet("dir") for parent in parents):
            parents[-1 - parents[-1].hidden].attrSet("dir", "ltr")


def with_directions(page: str) -> str:
    """A whole page, in which each title, label or cell that starts from the right is marked so."""
    if not _has_right_to_left(page):
        return page
    parts = _MARKUP.split(page)
    for place in range(0, len(parts), 2):
        if _has_right_to_left(parts[place]) and (found := _NUMBERING.fullmatch(parts[place])):
            number, before, text, after = found.groups("")
            kinds = (kind for kind in map(_kind, html.unescape(text)) if kind in ("L", "R"))
            if next(kinds, "L") == "R" and "dir=" not in parts[place - 1]:
                parts[place] = f'{number}{before}<span dir="rtl">{text}</span>{after}'
    return "".join(parts)


def _has_right_to_left(text: str) -> bool:
    return bool(_RIGHT_TO_LEFT.search(text))


def _kind(character: str) -> str:
    return "R" if (kind := bidirectional(character)) == "AL" else kind


def _characters(markup: str) -> Iterator[_Character]:
    tags: tuple[tuple[str, str], ...] = ()
    for unit in _UNIT.finditer(markup):
        if unit["open"]:
            tags += ((unit[0], f"</{unit['tag']}>"),)
        elif unit["close"]:
            tags = tags[:-1]
        elif unit["isolated"]:
            yield _Character(unit[0].replace(">", ' dir="ltr">', 1), "LRI", tags)
        else:
            yield _Character(unit[0], _kind(html.unescape(unit[0])[0]), tags)


def _marked(characters: list[_Character], is_rtl: bool) -> str:
    own, other = ("R", "L") if is_rtl else ("L", "R")
    pieces, done = [], 0
    for start, character in enumerate(characters):
        if start >= done and character.kind == other:
            end = _run_end(characters, start, own)
            run = (
                f'<span dir="{"ltr" if is_rtl else "rtl"}">{_joined(characters[start:end])}</span>'
            )
            pieces += [_joined(characters[done:start]), run]
            done = end
    return "".join(pieces) + _joined(characters[done:])


def _run_end(characters: list[_Character], start: int, own: str) -> int:
    """A run takes the numbers after it (rule W7), and closes the brackets that it opens (N0)."""
    joining = {characters[start].kind, "EN", "AN", "ET", "NSM", *(["LRI"] if own == "R" else [])}
    end, awaited = start, list[str]()
    for place in range(start, len(characters)):
        text, kind, _ = characters[place]
        if kind == own:
            break
        if text in _BRACKETS:
            awaited.append(_BRACKETS[text])
        elif kind in joining or (awaited[-1:] == [text] and awaited.pop()):
            end = place + 1
    return end


def _joined(characters: list[_Character]) -> str:
    """Emphasis is opened and closed anew in each stretch, so that none crosses a run's end."""
    return "".join(
        "".join(opening for opening, _ in tags)
        + "".join(character.html for character in stretch)
        + "".join(closing for _, closing in reversed(tags))
        for tags, stretch in groupby(characters, key=lambda character: character.tags)
    )
