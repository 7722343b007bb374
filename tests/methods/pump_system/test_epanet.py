"""Seeded random pump stations against EPANET, the engine of the U.S. EPA."""

import math
import random

import pytest
from pytest import approx

from tests.methods.pump_system.systems import system
from tests.support import value

epanet = pytest.importorskip("epanet.toolkit", reason="EPANET has no wheel for this Python")

# EPANET's water and gravity. It reads a curve on straight lines, and uses Swamee-Jain.
AS_EPANET = {
    "fluid": {"viscosity": "1.1e-5 ft^2/s", "density": "1000 kg/m^3"},
    "gravity": "32.2 ft/s^2",
}
CURVE = [(0, 60), (15, 58), (30, 52), (45, 42), (60, 27), (80, 2)]
TANK_AREA, TANK_DEPTH = 50.0, 6.0


def station(seed, law):
    chance = random.Random(seed)
    sizes = {"in": (5, 20, 200), "own": (5, 20, 150), "main": (500, 2000, 200)}
    pipes = {
        name: {
            "length": chance.randint(shortest, longest),
            "diameter": bore,
            "wall": chance.randint(100, 150)
            if law == "hazen-williams"
            else chance.choice([0.05, 1]),
            "K": chance.choice([0.5, 2, 6]),
        }
        for name, (shortest, longest, bore) in sizes.items()
    }
    lift, count, speed = chance.randint(15, 30), chance.randint(1, 3), chance.choice([0.9, 1, 1.1])
    return {"law": law, "pipes": pipes, "lift": lift, "count": count, "speed": speed}


def by_calcgen(law, pipes, lift, count, speed):
    listed = [
        {"name": name, "length": f"{pipe['length']} m", "diameter": f"{pipe['diameter']} mm"}
        | ({"C": pipe["wall"]} if law == "hazen-williams" else {"roughness": f"{pipe['wall']} mm"})
        | {"fittings": [{"K": pipe["K"]}], "per_pump": name == "own"}
        | {"side": "suction" if name == "in" else "discharge"}
        for name, pipe in pipes.items()
    ]
    tables = {
        "pump": "Q (L/s),H (m)\n" + "".join(f"{q},{h}\n" for q, h in CURVE),
        "tank": f"z (m),V (m^3)\n0,0\n{TANK_DEPTH},{TANK_AREA * TANK_DEPTH}\n",
    }
    result = system(
        tables,
        friction=law,
        suction_level=f"{TANK_DEPTH} m",
        discharge_level=f"{lift} m",
        pipes=listed,
        pump={"curve": "pump", "fit": "linear", "running": [count], "speed": speed},
        drawdown={"storage": "tank", "to": "1 m"},
        **AS_EPANET,
    )
    return [
        value(result, f"s.{n}_{count}", unit) for n, unit in [("Q", "L/s"), ("H", "m"), ("t", "s")]
    ]


def model(project, law, pipes, lift, count, speed):
    def pipe(name, start, end, like):
        index = epanet.addlink(project, name, epanet.PIPE, start, end)
        epanet.setpipedata(project, index, *pipes[like].values())

    for name in ["inlet", "header", *(f"outlet{n}" for n in range(count))]:
        epanet.addnode(project, name, epanet.JUNCTION)
    sink = epanet.addnode(project, "sink", epanet.RESERVOIR)
    epanet.setnodevalue(project, sink, epanet.ELEVATION, lift)
    tank, diameter = epanet.addnode(project, "tank", epanet.TANK), (4 * TANK_AREA / math.pi) ** 0.5
    epanet.settankdata(project, tank, 0, TANK_DEPTH, 0, TANK_DEPTH + 1, diameter, 0, "")
    epanet.addcurve(project, "curve")
    for place, point in enumerate(CURVE, 1):
        epanet.setcurvevalue(project, 1, place, *point)
    pipe("in", "tank", "inlet", "in")
    pipe("main", "header", "sink", "main")
    for n in range(count):
        pump = epanet.addlink(project, f"pump{n}", epanet.PUMP, "inlet", f"outlet{n}")
        epanet.setheadcurveindex(project, pump, 1)
        epanet.setlinkvalue(project, pump, epanet.INITSETTING, speed)
        pipe(f"own{n}", f"outlet{n}", "header", "own")


def by_epanet(folder, **station):
    project = epanet.createproject()
    formula = epanet.HW if station["law"] == "hazen-williams" else epanet.DW
    epanet.init(project, str(folder / "report"), "", epanet.LPS, formula)
    epanet.setoption(project, epanet.ACCURACY, 1e-6)
    model(project, **station)
    epanet.settimeparam(project, epanet.DURATION, 86_400)
    epanet.settimeparam(project, epanet.HYDSTEP, 2)

    def head(node):
        return epanet.getnodevalue(project, epanet.getnodeindex(project, node), epanet.HEAD)

    epanet.openH(project)
    epanet.initH(project, 0)
    seconds = epanet.runH(project)
    flow = epanet.getlinkvalue(project, epanet.getlinkindex(project, "main"), epanet.FLOW)
    lift = head("outlet0") - head("inlet")
    while head("tank") > 1 and epanet.nextH(project):
        seconds = epanet.runH(project)
    epanet.closeH(project)
    epanet.deleteproject(project)
    return [flow, lift, seconds]


@pytest.mark.parametrize("law", ["swamee-jain", "hazen-williams"])
@pytest.mark.parametrize("seed", range(5))
def test_flow_head_and_draw_down_time(seed, law, tmp_path):
    given = station(seed, law)
    assert by_calcgen(**given) == approx(by_epanet(tmp_path, **given), rel=0.003)
