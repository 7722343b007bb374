"""What each code of a PDF's font claims to be, and whether it has the outline of that character.

The true outlines are those of the fonts that calcgen ships, and of those that the project supplies.
"""

import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import pikepdf
from fontTools.ttLib import TTFont
from pikepdf import Dictionary, Name

from calcgen.record.format.pdf import unpacked
from calcgen.record.pages.drawn.outlines import GlyphOutline, font_outline, type3_outline
from calcgen.record.pages.spelling import MIRRORED
from calcgen.render.fonts import RAISED, TALL, TEXT_FONTS, font_file

_MAP_BYTES = 2**21
_HEX = rb"<([0-9a-fA-F]*)>"
_CHARACTERS = re.compile(_HEX + rb"\s*" + _HEX)
_RANGES = re.compile(_HEX + rb"\s*" + _HEX + rb"\s*(?:\[([^\]]*)\]|" + _HEX + rb")")
# Tables by which a viewer could draw something other than a glyph's outline.
_OTHER_LOOKS = {"EBDT", "CBDT", "sbix", "SVG ", "COLR", "gvar", "CFF2"}
_HINTING = ("fpgm", "prep", "cvt ")


class Character(NamedTuple):
    text: str
    # In ems: how far it moves the pen, and the left, bottom, right and top of its ink, if any.
    advance: float
    ink: tuple[float, float, float, float] | None
    is_genuine: bool


class Typeface:
    """A font file whose outlines are taken as true."""

    def __init__(self, name: str, content: bytes | None = None) -> None:
        self.name, self._content = name, content
        self.is_projects = content is not None

    @cached_property
    def font(self) -> Any:
        content = self._content or font_file(self.name).read_bytes()
        return TTFont(io.BytesIO(content), lazy=True, fontNumber=0)

    @cached_property
    def glyphs(self) -> dict[int, str]:
        return dict(self.font.getBestCmap() or {})

    def outline(self, glyph: str) -> GlyphOutline:
        return font_outline(self.font, glyph)

    def shaped(self, text: str, advance: float) -> Iterator[str]:
        """The glyphs that shaping may have put for a text: ligatures, joined forms and marks."""
        if not self.is_projects and (re.search(r"\d", text) or (len(text) == 1 and text.isascii())):
            return
        # Never one that would read as a plain letter, a number or a sign.
        barred = {
            glyph
            for code, glyph in self.glyphs.items()
            if code < 128 or unicodedata.category(chr(code))[0] not in "LM"
        }
        em = self.font["head"].unitsPerEm
        for glyph, (width, _) in self.font["hmtx"].metrics.items():
            if abs(width / em - advance) < 0.002 and glyph not in barred:
                yield glyph


@cache
def shipped_typefaces() -> tuple[Typeface, ...]:
    return tuple(Typeface(name) for name in (*TEXT_FONTS, *TALL))


class EmbeddedFont:
    """A font in the record. `own_digits` is whether a project's font may set the digits.

    With `mirrors`, the record has text that runs from right to left, where ( is drawn as ).
    """

    def __init__(
        self, font: Any, known: Sequence[Typeface], own_digits: bool, mirrors: bool
    ) -> None:
        self._font, self._own_digits = font, own_digits
        self._readings = RAISED | MIRRORED if mirrors else RAISED
        self._is_composite = font.Subtype == Name.Type0
        self._inner = font.DescendantFonts[0] if self._is_composite else font
        self._texts = _unicode_map(font)
        self._characters: dict[int, Character] = {}
        self._alike: dict[Typeface, bool] = {}
        # Its name is only a hint of where to look first, since reading a font takes time.
        hint = re.sub(r"^/\w+\+|\W", "", str(font.get("/BaseFont", ""))).replace("Size", "Siz")
        hint = hint.replace("BoldItalic", "BolIta").replace("STIXGeneralRegular", "STIXGeneral")
        self._known = sorted(known, key=lambda face: _distance(face.name.replace("-", ""), hint))

    def characters(self, codes: bytes) -> list[Character]:
        numbers: Sequence[int] = codes
        if self._is_composite:
            numbers = [codes[i] * 256 + codes[i + 1] for i in range(0, len(codes), 2)]
        for number in set(numbers) - self._characters.keys():
            self._characters[number] = self._character(number)
        return [self._characters[number] for number in numbers]

    def _character(self, code: int) -> Character:
        text, advance = self._texts.get(code, ""), self._advance(code)
        try:
            outline = self._outline(code)
        except Exception:  # fontTools raises all manner of things for a font that is forged.
            return Character(text, advance, (0, 0, advance, 0.7), False)
        if outline.ink is None:
            return Character(text or " ", advance, None, not text.strip() or _is_unseen(text))
        # calcgen sets a raised digit with the plain one's outline. It is read as what it shows.
        for reading in dict.fromkeys([self._readings.get(text, text), text]):
            if self._is_outline_of(reading, outline, advance):
                return Character(reading, advance, outline.ink, True)
        return Character(text, advance, outline.ink, False)

    def _is_outline_of(self, text: str, outline: GlyphOutline, advance: float) -> bool:
        composed = unicodedata.normalize("NFC", text)
        may_be_own = self._own_digits or not (text.isascii() and re.search(r"[\d.+-]", text))
        faces = [face for face in self._known if may_be_own or not face.is_projects]
        for face in faces if len(composed) == 1 else ():
            glyph = face.glyphs.get(ord(composed)) or face.glyphs.get(ord(text[0]))
            if glyph and face.outline(glyph).matches(outline) and self._is_drawn_alike(face):
                return True
        return not text.isspace() and any(
            face.outline(glyph).matches(outline) and self._is_drawn_alike(face)
            for face in faces
            for glyph in face.shaped(text, advance)
        )

    def _is_drawn_alike(self, face: Typeface) -> bool:
        if face not in self._alike:
            self._alike[face] = self._has_tables_of(face)
        return self._alike[face]

    def _has_tables_of(self, face: Typeface) -> bool:
        """Hinting programs and bitmaps could change a glyph on the screen."""
        if self._font.Subtype == Name.Type3:
            return True
        ours, true = self._program.reader, face.font.reader
        is_hinted_alike = all(t not in ours or (t in true and ours[t] == true[t]) for t in _HINTING)
        extra = (_OTHER_LOOKS | {"glyf", "CFF "}) & (set(ours.keys()) - set(true.keys()))
        return is_hinted_alike and not extra

    @cached_property
    def _program(self) -> Any:
        described = self._inner.FontDescriptor
        (key,) = {"/FontFile", "/FontFile2", "/FontFile3"} & set(described.keys())
        return _font_program(unpacked(described[key]))

    def _outline(self, code: int) -> GlyphOutline:
        font = self._font
        if font.Subtype == Name.Type3:
            return type3_outline(font.CharProcs[self._names[code]], font.FontMatrix)
        if self._is_composite:
            return font_outline(self._program, self._glyph_of_cid(code))
        # With no encoding, a viewer looks the code up in the font's own table (9.6.6.4).
        (table,) = self._program["cmap"].tables
        if "/Encoding" in font or (table.platformID, table.platEncID) != (1, 0):
            raise ValueError("an encoding that calcgen does not write")
        return font_outline(self._program, table.cmap[code])

    def _glyph_of_cid(self, code: int) -> str:
        if self._font.Encoding != Name("/Identity-H"):
            raise ValueError("an encoding that calcgen does not write")
        program = self._program
        if "CFF " in program and hasattr(program["CFF "].cff.topDictIndex[0], "ROS"):
            return f"cid{code:05d}"
        if isinstance(table := self._inner.get("/CIDToGIDMap"), pikepdf.Stream):
            code = int.from_bytes(unpacked(table, _MAP_BYTES)[2 * code : 2 * code + 2])
        return str(program.getGlyphOrder()[code])

    @cached_property
    def _names(self) -> dict[int, str]:
        names, code = {}, 0
        for entry in self._font.Encoding.Differences:
            if isinstance(entry, int):
                code = entry
            else:
                names[code], code = str(entry), code + 1
        return names

    def _advance(self, code: int) -> float:
        if self._is_composite:
            return self._widths.get(code, float(self._inner.get("/DW", 1000))) / 1000
        scale = float(self._font.FontMatrix[0]) if "/FontMatrix" in self._font else 0.001
        return self._widths.get(code, 0.0) * scale

    @cached_property
    def _widths(self) -> dict[int, float]:
        if not self._is_composite:
            widths = map(float, self._font.get("/Widths", ()))
            return dict(enumerate(widths, int(self._font.get("/FirstChar", 0))))
        found: dict[int, float] = {}
        entries = iter(self._inner.get("/W", ()))
        for first in map(int, entries):
            if isinstance(after := next(entries, 0), pikepdf.Array):
                found.update(enumerate(map(float, after.as_list()), first))
            else:
                codes = range(first, min(int(after), 0xFFFF) + 1)
                found.update(dict.fromkeys(codes, float(next(entries, 0))))
        return found


@lru_cache(maxsize=16)
def _font_program(content: bytes) -> Any:
    """A record is read again at each signature, and its fonts are the same."""
    return TTFont(io.BytesIO(content), lazy=True)


def _distance(name: str, hint: str) -> tuple[bool, int]:
    return not hint.startswith(name), -len(name) if hint.startswith(name) else 0


def _is_unseen(text: str) -> bool:
    return all(unicodedata.category(character) in ("Cf", "Mn") for character in text)


def _unicode_map(font: Dictionary) -> dict[int, str]:
    """The font's ToUnicode CMap (ISO 32000-1, 9.10.3)."""

    def text(digits: bytes) -> str:
        return bytes.fromhex(digits.decode()).decode("utf-16-be", "replace").strip("\0")

    table = unpacked(font.ToUnicode, _MAP_BYTES) if "/ToUnicode" in font else b""
    found = {}
    for block in re.findall(rb"beginbfchar(.*?)endbfchar", table, re.S):
        found.update({int(code, 16): text(value) for code, value in _CHARACTERS.findall(block)})
    for block in re.findall(rb"beginbfrange(.*?)endbfrange", table, re.S):
        for first, last, listed, start in _RANGES.findall(block)[:1000]:
            codes = range(int(first, 16), int(last, 16) + 1)[:256]
            counted = (b"%04x" % (int(start or b"0", 16) + i) for i in range(len(codes)))
            values = re.findall(_HEX, listed) if listed else counted
            found.update(zip(codes, map(text, values), strict=False))
    return found
