"""Draw-down times against their integrals."""

import math

import pytest
from pytest import approx
from scipy.integrate import quad

from calcgen.errors import CalcError
from tests.methods.pump_system.systems import FALL, PIPE, PUMP, RESISTANCE, G, flow, system
from tests.support import value

# 100 m² in plan.
TANK = {"tank": "z (m),V (m^3)\n0,0\n8,800\n"}


def test_a_pump_empties_a_tank():
    result = system(TANK, drawdown="tank", pump=PUMP | {"running": [1, 2]})
    for count in (1, 2):
        k = FALL / count**2 + RESISTANCE
        expected = 200 * math.sqrt(k) * (math.sqrt(38) - math.sqrt(30))
        assert value(result, f"s.t_{count}", "s") == approx(expected)
    levels = value(result, "s.drawdown_1.z", "m")
    assert value(result, "s.drawdown_1.Q", "m^3/s") == approx([flow(10 - z) for z in levels])


@pytest.mark.parametrize("inflow", [0.0, 0.02, 0.0288])
def test_part_of_a_pond_with_an_inflow(inflow):
    pond = {"pond": "Level (m),Volume (m^3)\n8,1400\n3,150\n0,0\n"}
    drawdown = {"storage": "pond", "from": "7 m", "to": "1 m", "inflow": f"{inflow} m^3/s"}

    def seconds_per_metre(z):
        return (250 if z > 3 else 50) / (flow(10 - z) - inflow)

    result = system(pond, drawdown=drawdown)
    expected = quad(seconds_per_metre, 1, 7, points=[3])[0]
    assert value(result, "s.t_1", "s") == approx(expected, rel=0.002)
    assert value(result, "s.points.Q", "m^3/s") == approx([flow(), flow(3), flow(9)])


def test_a_tank_drains_through_an_orifice():
    keys = {"suction_level": "8 m", "discharge_level": "0 m", "pipes": [PIPE | {"length": "0 m"}]}
    result = system(TANK, pump=None, jet="50 mm", drawdown="tank", **keys)
    expected = 100 / (math.pi * 0.025**2) * math.sqrt(2 * 8 / G)
    assert value(result, "s.t_0", "s") == approx(expected)


def test_a_pump_of_fixed_flow():
    result = system(TANK, pump={"flow": "20 L/s"}, drawdown={"storage": "tank", "inflow": "4 L/s"})
    assert value(result, "s.t_1", "s") == approx(800 / 0.016)


@pytest.mark.parametrize(
    ("drawdown", "tank", "message"),
    [
        ({"inflow": "30 L/s"}, "", "never falls to 2 m"),
        ({"from": "9 m"}, "", "outside the table's levels"),
        ({"from": "1 m", "to": "2 m"}, "", "must fall"),
        ({}, "z (m),V (m^3)\n0,50\n8,20\n", "must rise with the level"),
        ({}, "z (m),V (m^2)\n0,50\n8,60\n", "must be a volume"),
        ({}, "z (m),V (m^3)\n-40,0\n8,60\n", r"no crossing \(1 pump, level -40 m\)"),
    ],
)
def test_refusals(drawdown, tank, message):
    with pytest.raises(CalcError, match=message):
        system({"tank": tank} if tank else TANK, drawdown={"storage": "tank", **drawdown})
