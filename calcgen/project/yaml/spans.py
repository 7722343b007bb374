"""Where each value of a YAML file stands in its text, just as that was saved."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

import yaml

from calcgen.project.decoding import tidied
from calcgen.project.yaml.nodes import PARSER, with_plain_spaces

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_GAP = r"(?:[\s\ufeff\u200b]|#[^\r\n]*)*+"
_ANCHOR = re.compile(rf"(?:[&!][^\s,\]}}]*{_GAP})*")
_DASH, _COLON = re.compile(f"{_GAP}-"), re.compile(f"{_GAP}:")


@dataclass
class YamlSpan:
    """A value. `start` includes its anchor, and `body` does not."""

    kind: Literal["text", "alias", "list", "keys"]
    start: int
    body: int
    end: int
    text: str = ""
    # A scalar's quote or block sign, or "flow" for a collection in brackets.
    style: str = ""
    entries: list[EntrySpan] = field(default_factory=list)

    def written(self) -> Any:
        """Its content with no alias resolved, by which an edit is proven."""
        if self.kind in ("text", "alias"):
            return self.text if self.kind == "text" else (self.text,)
        return [self.kind, *([entry.name, entry.value.written()] for entry in self.entries)]

    def place_of(self, key: str | int) -> int | None:
        if isinstance(key, int):
            return key if self.kind == "list" and key < len(self.entries) else None
        return next((i for i, entry in enumerate(self.entries) if entry.name == key), None)


@dataclass
class EntrySpan:
    """An item from its dash, or a value from its key. `lead` follows the dash or the colon."""

    start: int
    lead: int
    key: YamlSpan | None
    value: YamlSpan

    @property
    def name(self) -> str | None:
        return self.key.text if self.key else None


@lru_cache(maxsize=4)  # An edit's proof reads the text with which the next edit starts.
def spans_of(text: str) -> YamlSpan:
    """Raises yaml.YAMLError for text that is no YAML."""
    return _Scanner(text).root()


class _Scanner:
    """Parses the text as `read_yaml` tidies it, and finds each place again in the text as saved."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.lines = [(found.start(), found[1]) for found in _LINE.finditer(text)]
        tidy = "\n".join(line if line.isascii() else _seen(line) for _, line in self.lines[:-1])
        self.next_event = PARSER(with_plain_spaces(tidy.rstrip("\x1a")) + "\n").get_event

    def root(self) -> YamlSpan:
        while not isinstance(event := self.next_event(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent):
                found = self._span(event)
                while not isinstance(self.next_event(), yaml.StreamEndEvent):
                    pass
                return found
        return YamlSpan("text", len(self.text), len(self.text), len(self.text))

    def _offset(self, mark: Any) -> int:
        if mark.line >= len(self.lines):
            return len(self.text)
        start, line = self.lines[int(mark.line)]
        if line.isascii():
            return start + int(mark.column)
        seen = [place for place, character in enumerate(line) if tidied(character)]
        return start + (seen[int(mark.column)] if mark.column < len(seen) else len(line))

    def _span(self, event: Any) -> YamlSpan:
        start, end = self._offset(event.start_mark), self._offset(event.end_mark)
        if isinstance(event, yaml.AliasEvent):
            return YamlSpan("alias", start, start, end, str(event.anchor))
        body = _after(_ANCHOR, self.text, start) if event.anchor or event.tag else start
        if isinstance(event, yaml.ScalarEvent):
            end = start + len(self.text[start:end].rstrip())
            text = tidied(event.value).strip()
            return YamlSpan("text", start, min(body, end), end, text, event.style or "")
        parts = []
        while not isinstance(inner := self.next_event(), yaml.CollectionEndEvent):
            parts.append(self._span(inner))
        is_flow = bool(event.flow_style)
        end = self._offset(inner.end_mark) if is_flow else parts[-1].end
        span = YamlSpan("list", start, body, end, style="flow" * is_flow)
        if isinstance(event, yaml.MappingStartEvent):
            span.kind, span.body = "keys", body if is_flow else parts[0].start
            for key, value in zip(parts[::2], parts[1::2], strict=True):
                lead = _after(_COLON, self.text, key.end)
                span.entries.append(EntrySpan(key.start, lead, key, value))
            return span
        for item in parts:
            lead = item.start if is_flow else _after(_DASH, self.text, body)
            span.entries.append(EntrySpan(lead if is_flow else lead - 1, lead, None, item))
            body = item.end
        return span


def _seen(line: str) -> str:
    """Without what is invisible, and otherwise with one character for each."""
    return "".join(tidied(character)[:1] for character in line)


def _after(pattern: re.Pattern[str], text: str, start: int) -> int:
    return found.end() if (found := pattern.match(text, start)) else start
