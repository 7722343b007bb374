"""Finds the flows at which every node and every loop balances, and proves that they do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calcgen.engine.sheet import Sheet
from calcgen.errors import CalcError
from calcgen.methods.network import hardy_cross
from calcgen.methods.network.givens import Givens, in_si
from calcgen.methods.network.graph import Loop
from calcgen.methods.network.hardy_cross import Round
from calcgen.methods.pipe_rows import some

# Shares of the largest flow: what a solver stops at, what is taken for no flow, what is accepted.
TOLERANCE, _NOTHING, _ACCEPTED = 1e-9, 1e-8, 1e-6
MOST_LOOPS, MOST_PIPES = 12, 100


@dataclass(frozen=True)
class Solution:
    """In SI units. Either `rounds` of Hardy Cross or Newton's `steps` found it, or neither."""

    flows: list[float]
    heads: list[float]
    # The loops that Hardy Cross used, or tried to use.
    loops: list[Loop]
    rounds: list[Round]
    steps: int
    continuity_residual: float
    loop_residual: float


def find_flows(sheet: Sheet, net: Givens) -> Solution:
    graph = net.graph
    is_small = len(graph.chords) <= MOST_LOOPS and len(graph.ends) <= MOST_PIPES
    loops = graph.short_loops() if is_small else []
    flows = _first_guess(sheet, net, loops)
    rounds, steps = hardy_cross.iterate(net, loops, flows, TOLERANCE), 0
    if rounds:
        flows = rounds[-1].corrected
    elif graph.chords:
        from calcgen.methods.network.newton import iterate

        flows, steps = iterate(net, flows, TOLERANCE)
    largest = max(map(abs, flows))
    flows = [flow if abs(flow) > _NOTHING * largest else 0.0 for flow in flows]
    losses = net.head_losses(flows)
    residuals = _prove(net, flows, losses, [*loops, *graph.chord_loops()])
    return Solution(flows, graph.heads_after(losses), loops, rounds, steps, *residuals)


def _first_guess(sheet: Sheet, net: Givens, loops: Sequence[Loop]) -> list[float]:
    graph, areas = net.graph, in_si(net.columns["A"])
    # The flow under a unit loss, by the square law from the loss at 1 m/s.
    capacities = [a / math.sqrt(h) for a, h in zip(areas, net.head_losses(areas), strict=True)]
    if net.starts:
        flows = graph.shared_flows(capacities, net.starts)
        allowed = TOLERANCE * max(map(abs, [*flows, *graph.demands]))
        broken = [net.nodes[n].name for n, q in graph.imbalances(flows).items() if abs(q) > allowed]
        if not broken:
            return flows
        if not sheet.redoing:
            sheet.warn(
                f"the first guesses do not balance at {some('node', broken)}, so they are not used",
                "Correct start, or leave it out. The answer does not depend on it.",
                next(pipe.start.text for pipe in net.pipes if pipe.start),
            )
    flows = graph.shared_flows(capacities, {})
    for loop in loops or graph.chord_loops():
        if fall := graph.fall(loop):
            flow = math.sqrt(abs(fall) / sum(capacities[pipe] ** -2 for pipe, _ in loop))
            for pipe, sign in loop:
                flows[pipe] += sign * math.copysign(flow, fall)
    return flows


def _prove(
    net: Givens, flows: Sequence[float], losses: Sequence[float], loops: Sequence[Loop]
) -> tuple[float, float]:
    """The largest residuals of continuity and of head. Flows that do not balance are refused."""
    graph, allowed = net.graph, _ACCEPTED * max(map(abs, flows))
    imbalances = {node: abs(flow) for node, flow in graph.imbalances(flows).items()}
    faults = [p for node, q in imbalances.items() if not q <= allowed for p, _ in graph.exits[node]]
    # The loss that an error of the allowed size would make in each pipe.
    grown = net.head_losses([abs(flow) + allowed for flow in flows])
    closures = []
    for loop in loops:
        closures.append(abs(math.fsum(sign * losses[p] for p, sign in loop) - graph.fall(loop)))
        if not closures[-1] <= sum(grown[pipe] - abs(losses[pipe]) for pipe, _ in loop):
            faults += [pipe for pipe, _ in loop]
    if faults:
        raise CalcError(
            f"the flows did not converge in {some('pipe', (net.pipes[p].name for p in faults))}",
            "Check their lengths and bores, and the units of the demands and heads.",
        )
    return max(imbalances.values(), default=0.0), max(closures, default=0.0)
