"""A glyph's outline, from a font file or from a Type 3 font, in a form that can be compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from fontTools.pens.basePen import BasePen

from calcgen.record.format.pdf import unpacked
from calcgen.render.layout.model import parsed

Point = tuple[float, float]
# In ems. matplotlib rounds the points of a Type 3 glyph to thousandths.
_ROUNDING = 0.0025


@dataclass(frozen=True)
class GlyphOutline:
    # The points of each straight or cubic segment after its start, in ems.
    segments: tuple[tuple[Point, ...], ...]
    # A TrueType glyph's own hinting program.
    hints: bytes = b""

    @cached_property
    def ink(self) -> tuple[float, float, float, float] | None:
        """The bounds of its points."""
        xs, ys = zip(*(p for segment in self.segments for p in segment), (0, 0), strict=True)
        return (min(xs[:-1]), min(ys[:-1]), max(xs[:-1]), max(ys[:-1])) if self.segments else None

    def matches(self, other: "GlyphOutline") -> bool:
        """`other` may have lost its hints, and may start each contour at another point."""
        if other.hints not in (b"", self.hints):
            return False
        return self.segments == other.segments or (_covers(self, other) and _covers(other, self))


def _covers(one: GlyphOutline, other: GlyphOutline) -> bool:
    def is_near(a: Sequence[Point], b: Sequence[Point]) -> bool:
        return len(a) == len(b) and all(
            abs(p[0] - q[0]) < _ROUNDING and abs(p[1] - q[1]) < _ROUNDING
            for p, q in zip(a, b, strict=True)
        )

    return all(
        is_near(segment, segment[:1] * len(segment))
        or any(is_near(segment, candidate) for candidate in one.segments)
        for segment in other.segments
    )


class _Tracer(BasePen):  # type: ignore[misc]
    """fontTools resolves the components, and makes the quadratic curves cubic."""

    def __init__(self, glyphs: Any, scale: float) -> None:
        super().__init__(glyphs)
        self._scale, self._start = scale, (0.0, 0.0)
        self.segments: list[tuple[Point, ...]] = []

    def _moveTo(self, point: Point) -> None:
        self._start = point

    def _lineTo(self, *points: Point) -> None:
        every = self._getCurrentPoint(), *points
        self.segments.append(tuple((x * self._scale, y * self._scale) for x, y in every))

    _curveToOne = _lineTo

    def _closePath(self) -> None:
        if self._getCurrentPoint() not in (None, self._start):
            self._lineTo(self._start)


@lru_cache(maxsize=32)
def _glyph_set(font: Any) -> Any:
    return font.getGlyphSet()


@lru_cache(maxsize=8192)
def font_outline(font: Any, glyph: str) -> GlyphOutline:
    glyphs = _glyph_set(font)
    tracer = _Tracer(glyphs, 1 / font["head"].unitsPerEm)
    glyphs[glyph].draw(tracer)
    program = getattr(font["glyf"][glyph], "program", None) if "glyf" in font else None
    return GlyphOutline(tuple(tracer.segments), program.getBytecode() if program else b"")


def type3_outline(procedure: Any, matrix: Any) -> GlyphOutline:
    """Raises ValueError for a glyph that does anything but fill one path (ISO 32000-1, 9.6.5)."""
    scale, *rest = map(float, matrix)
    (first, box), *steps = parsed(unpacked(procedure, 2**20))
    operators = "".join(operator for operator, _ in steps)
    if first != "d1" or rest != [0, 0, scale, 0, 0] or operators.lstrip("mlch") not in ("f", ""):
        raise ValueError("no plain glyph")
    tracer = _Tracer(None, scale)
    for operator, numbers in steps:
        points = list(zip(numbers[::2], numbers[1::2], strict=True))
        if operator in "mhf":
            tracer.closePath()
        if points:
            {"m": tracer.moveTo, "l": tracer.lineTo, "c": tracer.curveTo}[operator](*points)
    ends = [segment[-1] for segment in tracer.segments]
    left, bottom, right, top = (edge * scale for edge in box[2:])
    # A viewer may cut a glyph off at the box that it declares.
    if (ends and not operators.endswith("f")) or any(
        not (left - 0.02 <= x <= right + 0.02 and bottom - 0.02 <= y <= top + 0.02) for x, y in ends
    ):
        raise ValueError("a glyph that is not wholly drawn")
    return GlyphOutline(tuple(tracer.segments))
