"""Sets a plot as a box. Curves differ by line and marker, so a photocopy keeps them apart."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from calcgen.engine.drawing import Axis, Curve, Plot, Point
from calcgen.report.boxes import (
    BLACK,
    WHITE,
    Box,
    Placed,
    Stroke,
    beside,
    fitted,
    gathered,
    polygon,
    text_box,
)
from calcgen.report.drawings import lettering_box
from calcgen.report.notation import symbol
from calcgen.report.placing import Room
from calcgen.report.scales import Scale, scale_for
from calcgen.report.typesetting import Style, typeset_box

_WIDTH, _SIZE = 400.0, 8.5
# A plot with marked points is read closely, and so is taller.
_HEIGHT, _MARKED_HEIGHT = 165.0, 225.0
_GRID = "#d0d0d0"
_DASHES = ((), (6, 2.5), (1.3, 2), (7, 2, 1.3, 2), (3, 3), (7, 2, 1.3, 2, 1.3, 2), (12, 3))
# Corners, turn and radius: a circle, a square, two triangles and a diamond.
_MARKERS = ((24, 0, 2.2), (4, 45, 2.8), (3, 0, 3.0), (4, 0, 2.9), (3, 180, 3.0))
_MOST_MARKERS = 60


@dataclass(frozen=True)
class _Frame:
    x: Scale
    y: Scale
    height: float

    def at(self, point: Point) -> Point:
        return _WIDTH * self.x.share(point[0]), self.height * self.y.share(point[1])


def plot_box(plot: Plot) -> Box:
    frame = _frame(plot)
    room = Room(_WIDTH, frame.height)
    strokes = [s for i, curve in enumerate(plot.curves) for s in _curve(curve, i, frame, room)]
    marks, crowded = _marks(plot, frame, room)
    outline = Stroke(((0, 0), (_WIDTH, 0), (_WIDTH, frame.height), (0, frame.height), (0, 0)), 0.7)
    body = gathered((0, 0, _drawn([*_grid(frame), outline, *strokes], frame.height)), *marks)
    placed = [(0.0, 0.0, body), *_lettering(plot, frame)]
    keys = [_key(curve, index) for index, curve in enumerate(plot.curves)]
    placed += _legend([*(keys if len(keys) > 1 else []), *crowded], top=-33.0)
    left = min(x for x, _, _ in placed) - 2
    whole = gathered(*((x - left, y, box) for x, y, box in placed))
    return whole._replace(width=whole.width + 4, ascent=whole.ascent + 2, descent=whole.descent + 1)


def _frame(plot: Plot) -> _Frame:
    points = [mark.at for mark in plot.marks]
    for curve in plot.curves:
        points += [*zip(curve.x, curve.y, strict=True), *curve.points]
    xs, ys = [x for x, _ in points], [y for _, y in points]
    for intervals in (10, 7, 5, 3):
        across = scale_for(xs, plot.x.from_zero, intervals)
        widest = max(text_box(label, _SIZE).width for label in across.labels)
        if widest + 6 < _WIDTH / (len(across.ticks) - 1):
            break
    height = _MARKED_HEIGHT if plot.marks else _HEIGHT
    return _Frame(across, scale_for(ys, plot.y.from_zero, 9 if plot.marks else 8), height)


def _drawn(strokes: Iterable[Stroke], height: float = 0.0, width: float = _WIDTH) -> Box:
    return Box(width, height, 0, tuple(Placed(0, 0, stroke) for stroke in strokes))


def _grid(frame: _Frame) -> Iterator[Stroke]:
    for x in (_WIDTH * frame.x.share(float(tick)) for tick in frame.x.ticks):
        yield Stroke(((x, 0), (x, frame.height)), 0.4, _GRID)
    for y in (frame.height * frame.y.share(float(tick)) for tick in frame.y.ticks):
        yield Stroke(((0, y), (_WIDTH, y)), 0.4, _GRID)


def _lettering(plot: Plot, frame: _Frame) -> Iterator[tuple[float, float, Box]]:
    for tick, label in zip(frame.x.ticks, frame.x.labels, strict=True):
        box = text_box(label, _SIZE)
        yield _WIDTH * frame.x.share(float(tick)) - box.width / 2, -12, box
    widest = 0.0
    for tick, label in zip(frame.y.ticks, frame.y.labels, strict=True):
        box = text_box(label, _SIZE)
        widest = max(widest, box.width)
        yield -5 - box.width, frame.height * frame.y.share(float(tick)) - 2.8, box
    across, up = fitted(_title(plot.x), _WIDTH), fitted(_title(plot.y), frame.height + 20)
    yield (_WIDTH - across.width) / 2, -25, across
    turned = Box(up.height, up.width, 0, (Placed(up.ascent, 0, up, angle=90),))
    yield -10 - widest - up.height, (frame.height - up.width) / 2, turned


def _title(axis: Axis) -> Box:
    unit = f" ({axis.unit.printed})" if axis.unit else ""
    return beside([_named(axis.label, axis.symbol, 9), text_box(unit, 9)])


def _named(label: str, written: str, size: float) -> Box:
    """A label and its symbol, as in `Total head, H`."""
    if not written:
        return text_box(label, size)
    words = f"{label}, " if label and label != written else ""
    return beside([text_box(words, size), typeset_box(symbol(written), Style(size))])


def _curve(curve: Curve, index: int, frame: _Frame, room: Room) -> Iterator[Stroke]:
    line = _thinned([frame.at(point) for point in zip(curve.x, curve.y, strict=True)], 0.3)
    if len(line) > 1:
        room.take_line(line)
        yield _line(line, index)
    spots = [frame.at(point) for point in curve.points]
    # On a line, so many markers would only blot it out.
    if len(spots) <= _MOST_MARKERS or len(line) < 2:
        for spot in _thinned(spots, 1.0):
            room.take_spot(spot, 3)
            yield _marker(spot, index)


def _thinned(points: list[Point], nearest: float) -> tuple[Point, ...]:
    """Without the points that print on top of the one before."""
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) >= nearest:
            kept.append(point)
    return tuple(kept)


def _line(points: tuple[Point, ...], index: int) -> Stroke:
    weight = 1.2 if index < len(_DASHES) else 0.6
    return Stroke(points, weight, BLACK, _DASHES[index % len(_DASHES)])


def _marker(at: Point, index: int) -> Stroke:
    corners, turn, radius = _MARKERS[index % len(_MARKERS)]
    return Stroke(polygon(at, radius, corners, turn), 0.7, fill=WHITE)


def _marks(
    plot: Plot, frame: _Frame, room: Room
) -> tuple[list[tuple[float, float, Box]], list[Box]]:
    """The marked points with their labels, and the labels that found no room on the plot."""
    spots = [frame.at(mark.at) for mark in plot.marks]
    for spot in spots:
        room.take_spot(spot, 3.5)
    placed, crowded = [], list[Box]()
    strokes = [Stroke(polygon(spot, 3.2), 0.6, WHITE, fill=BLACK) for spot in spots]
    for spot, mark in zip(spots, plot.marks, strict=True):
        label = _backed(mark.text)
        found = room.place(spot, label.width, label.height)
        if not found:
            label = _backed(f"[{len(crowded) + 1}]")
            crowded.append(text_box(f"[{len(crowded) + 1}] {' '.join(mark.text.split())}", _SIZE))
            found = room.place(spot, label.width, label.height)
        if found:
            strokes.insert(0, Stroke((spot, found[1]), 0.4))
            placed.append((*found[0], label))
    return [*placed, (0, 0, _drawn(strokes))], crowded


def _backed(text: str) -> Box:
    """A label on white, so that the grid does not run through it."""
    words = lettering_box(text, _SIZE)
    width, height = words.width + 3, words.ascent + 2
    ground = Stroke(((0, 0), (width, 0), (width, height), (0, height)), 0, fill=WHITE)
    return Box(width, height, 0, (Placed(0, 0, ground), Placed(1.5, 1, words)))


def _key(curve: Curve, index: int) -> Box:
    strokes = [_line(((0, 2.6), (28, 2.6)), index)] if len(curve.x) > 1 else []
    if curve.points and not (strokes and len(curve.points) > _MOST_MARKERS):
        strokes.append(_marker((14, 2.6), index))
    return beside([_drawn(strokes, 6, 32), _named(curve.label, curve.symbol, _SIZE)])


def _legend(keys: list[Box], top: float) -> Iterator[tuple[float, float, Box]]:
    """Rows of keys under the plot, where they can cover nothing."""
    rows: list[list[Box]] = []
    for key in (fitted(key, _WIDTH) for key in keys):
        if rows and sum(box.width for box in rows[-1]) + 14 + key.width <= _WIDTH:
            rows[-1] += [Box(14), key]
        else:
            rows.append([key])
    for index, row in enumerate(map(beside, rows)):
        yield (_WIDTH - row.width) / 2, top - 7 - 12 * index, row
