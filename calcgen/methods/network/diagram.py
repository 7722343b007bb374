"""The network's diagram, with an arrow on each pipe in the direction of its flow."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median

from calcgen.engine.blocks import Prose
from calcgen.engine.drawing import Circle, Drawing, Lettering, Line, Point
from calcgen.engine.sheet import Sheet
from calcgen.errors import CalcError
from calcgen.methods.network.balance import Solution
from calcgen.methods.network.givens import Givens
from calcgen.methods.network.hardy_cross import numeral
from calcgen.methods.pipe_rows import some
from calcgen.units import Unit, exact, rounded, typeset

Shape = Line | Circle | Lettering

# In points: the room for the nodes, and the longest that a usual pipe is drawn.
_WIDTH, _HEIGHT, _LONGEST = 390.0, 400.0, 140.0
# Where a usual pipe is shorter than these, it has no lettering, and then nodes have no names.
_ROOM_FOR_FLOWS, _ROOM_FOR_NAMES = 55.0, 24.0
_MOST_ARRANGED = 1200
_RADIUS, _SIZE, _BOW = 8.0, 7.5, 30.0


def draw(sheet: Sheet, net: Givens, solution: Solution) -> None:
    given = _given_places(net)
    if not given and len(net.nodes) > _MOST_ARRANGED:
        sheet.add(Prose(f"A diagram of more than {_MOST_ARRANGED} nodes needs their x and y."))
        return
    if not given:
        from calcgen.methods.network.layout import arrange

    places, usual = _scaled(given or arrange(net.graph), net)
    routes, is_lettered = _routes(net, places, usual), usual >= _ROOM_FOR_FLOWS
    shapes: list[Shape] = []
    for pipe, route in enumerate(routes):
        shapes += _pipe(route, solution.flows[pipe], is_lettered)
        if is_lettered:
            flow = _figure(abs(solution.flows[pipe]), net.flow_unit)
            shapes += _along(route, net.pipes[pipe].name, flow)
    for node, place in enumerate(places):
        if is_lettered:
            shapes += _lettered_node(net, solution, node, place, routes)
        else:
            shapes += _small_node(net, node, place, routes, usual >= _ROOM_FOR_NAMES)
    if is_lettered and solution.rounds:
        shapes += _loop_numerals(net, solution, routes)
    title = "The network, with the direction of each flow"
    title += "" if given else ", not to scale"
    title += ". A square is a fixed head" if net.has_fixed_head else ""
    sheet.add(_framed(title, shapes))


def _given_places(net: Givens) -> list[Point]:
    places = [(node.x, node.y) for node in net.nodes if node.x is not None and node.y is not None]
    if len(places) < len(net.nodes) and any((n.x, n.y) != (None, None) for n in net.nodes):
        lacking = [node.name for node in net.nodes if None in (node.x, node.y)]
        remedy = "Give x and y for every node, or for none."
        raise CalcError(f"the diagram has no place for {some('node', lacking)}", remedy, lacking[0])
    return places


def _scaled(places: Sequence[Point], net: Givens) -> tuple[list[Point], float]:
    """The places in points, and the length of a usual pipe."""
    xs, ys = zip(*places, strict=True)
    usual = median(math.dist(places[tail], places[tip]) for tail, tip in net.graph.ends)
    spans = [(_WIDTH, max(xs) - min(xs)), (_HEIGHT, max(ys) - min(ys)), (_LONGEST, usual)]
    scale = min((room / span for room, span in spans if span), default=1.0)
    return [((x - min(xs)) * scale, (y - min(ys)) * scale) for x, y in places], usual * scale


def _routes(net: Givens, places: Sequence[Point], usual: float) -> list[list[Point]]:
    """Each pipe's line from tail to tip. Parallel pipes are set apart."""
    parallel = defaultdict(list)
    for pipe, ends in enumerate(net.graph.ends):
        parallel[min(ends), max(ends)].append(pipe)
    routes = {}
    for (first, second), pipes in parallel.items():
        a, b = places[first], places[second]
        for order, pipe in enumerate(pipes):
            aside = (order - (len(pipes) - 1) / 2) * min(_BOW, usual / 3)
            bends = [
                _towards(_between(a, b, s), _heading(a, b) + math.pi / 2, aside) for s in (0.2, 0.8)
            ]
            route = [a, *(bends if aside else ()), b]
            routes[pipe] = route if net.graph.ends[pipe][0] == first else route[::-1]
    return [routes[pipe] for pipe in range(len(routes))]


def _pipe(route: list[Point], flow: float, is_large: bool) -> Iterator[Shape]:
    weight = 1.1 if is_large else 0.4
    yield Line(tuple(route), weight)
    if flow:
        a, b = _middle_leg(route if flow > 0 else route[::-1])
        centre, heading = _between(a, b, 0.5), _heading(a, b)
        size = 4.5 if is_large else min(3.0, math.dist(a, b) / 5)
        corners = (_towards(centre, heading + turn, size) for turn in (0, 2.55, -2.55))
        yield Line(tuple(corners), 0.2, fill="black")


def _along(route: list[Point], above: str, below: str) -> Iterator[Shape]:
    a, b = _middle_leg(route)
    # Between -88° and 92°, so that it reads from the foot or the right of the page.
    degrees = (round(math.degrees(_heading(a, b))) + 88) % 180 - 88
    for text, aside in [(above, 7.5), (below, -8.0)]:
        at = _towards(_between(a, b, 0.5), math.radians(degrees + 90), aside)
        yield Lettering(at, text, size=_SIZE, angle=degrees)


def _lettered_node(
    net: Givens, solution: Solution, node: int, place: Point, routes: Sequence[list[Point]]
) -> Iterator[Shape]:
    name, demand, is_fixed = net.nodes[node].name, net.graph.demands[node], net.nodes[node].head
    fits = len(name) <= 2
    radius, free = _RADIUS if fits else 3.5, _free_heading(net, node, place, routes)
    yield _marker(place, radius, bool(is_fixed))
    lines = [] if fits else [str(name)]
    if fits:
        yield Lettering(place, name, size=8)
    if is_fixed:
        lines.append(_figure(solution.heads[node], net.head_unit, 6))
    if demand:
        stub = _towards(place, free, radius + 1), _towards(place, free, radius + 13)
        yield Line(stub if demand > 0 else stub[::-1], 0.6, arrow=True)
        lines.append(_figure(abs(demand), net.flow_unit, 4, True))
    if lines:
        yield _beside(place, free, radius + (14 if demand else 4), "\n".join(lines), _SIZE)


def _small_node(
    net: Givens, node: int, place: Point, routes: Sequence[list[Point]], is_named: bool
) -> Iterator[Shape]:
    is_fixed = bool(net.nodes[node].head)
    if is_fixed or is_named:
        yield _marker(place, 3.0 if is_fixed else 1.5, is_fixed)
        yield _beside(place, _free_heading(net, node, place, routes), 4, net.nodes[node].name, 6)


def _marker(place: Point, radius: float, is_fixed: bool) -> Shape:
    if not is_fixed:
        return Circle(place, radius)
    corners = (_towards(place, math.pi * (0.25 + k / 2), 1.35 * radius) for k in range(5))
    return Line(tuple(corners), 0.8, fill="grey")


def _free_heading(net: Givens, node: int, place: Point, routes: Sequence[list[Point]]) -> float:
    """The middle of the widest gap between a node's pipes."""
    onward = (routes[pipe][1 if sign > 0 else -2] for pipe, sign in net.graph.exits[node])
    headings = sorted(_heading(place, point) for point in onward)
    gaps = pairwise([*headings, headings[0] + math.tau])
    return fmean(max(gaps, key=lambda gap: round(gap[1] - gap[0], 1)))


def _beside(place: Point, heading: float, distance: float, text: str, size: float) -> Lettering:
    x, y = _towards(place, heading, distance)
    across = math.cos(heading)
    y += math.sin(heading) * 0.6 * size * len(text.splitlines())
    return Lettering(
        (x, y), text, "left" if across > 0.3 else "right" if across < -0.3 else "center", size
    )


def _loop_numerals(
    net: Givens, solution: Solution, routes: Sequence[list[Point]]
) -> Iterator[Shape]:
    for place, loop in enumerate(solution.loops):
        middles = [_between(*_middle_leg(routes[pipe]), 0.5) for pipe, _ in loop]
        centre = fmean(x for x, _ in middles), fmean(y for _, y in middles)
        others = (_between(*_middle_leg(route), 0.5) for route in routes)
        if not net.graph.is_path(loop) and min(math.dist(centre, at) for at in others) > 26:
            yield Lettering(centre, numeral(place), size=11)


def _framed(title: str, shapes: Sequence[Shape]) -> Drawing:
    xs, ys = zip(*(corner for shape in shapes for corner in _extent(shape)), strict=True)
    left, foot = min(xs), min(ys)

    def moved(point: Point) -> Point:
        return round(point[0] - left, 1), round(point[1] - foot, 1)

    placed: list[Shape] = []
    for shape in shapes:
        match shape:
            case Line():
                placed.append(replace(shape, points=tuple(map(moved, shape.points))))
            case Circle():
                placed.append(replace(shape, centre=moved(shape.centre)))
            case Lettering():
                placed.append(replace(shape, at=moved(shape.at)))
    return Drawing(title, *moved((max(xs), max(ys))), tuple(placed))


def _extent(shape: Shape) -> Sequence[Point]:
    if isinstance(shape, Line):
        return shape.points
    if isinstance(shape, Circle):
        return [_towards(shape.centre, k * math.pi / 2, shape.radius) for k in range(4)]
    lines, heading = shape.text.splitlines() or [""], math.radians(shape.angle)
    width, half = 0.55 * shape.size * max(map(len, lines)), 0.6 * shape.size * len(lines)
    before = {"left": 0.0, "center": 0.5, "right": 1.0}[shape.align] * width
    ends = [_towards(shape.at, heading, reach) for reach in (-before, width - before)]
    return [_towards(end, heading + math.pi / 2, up) for end in ends for up in (-half, half)]


def _figure(si: float, unit: Unit, digits: int = 4, trimmed: bool = False) -> str:
    text = rounded(si / unit.size, digits)
    return typeset(exact(float(text)) if trimmed or digits > 4 or "e" in text else text, unit)


def _middle_leg(route: Sequence[Point]) -> tuple[Point, Point]:
    return route[len(route) // 2 - 1], route[len(route) // 2]


def _between(a: Point, b: Point, share: float) -> Point:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def _heading(a: Point, b: Point) -> float:
    return math.atan2(b[1] - a[1], b[0] - a[0])


def _towards(start: Point, heading: float, distance: float) -> Point:
    return start[0] + distance * math.cos(heading), start[1] + distance * math.sin(heading)
