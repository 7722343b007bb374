"""Efficiency, power and NPSH, against hand arithmetic."""

import pytest
from pytest import approx

from calcgen.errors import CalcError
from tests.methods.pump_system.systems import (
    FALL,
    LIQUID,
    PIPE,
    PUMP,
    RATED_CURVE,
    RESISTANCE,
    RHO,
    G,
    flow,
    system,
    warnings,
)
from tests.support import value

INTAKE = PIPE | {"name": "intake", "length": "10 m", "side": "suction"}


def rated(pump=None, curve=RATED_CURVE, **keys):
    keys = {"fluid": LIQUID, "atmosphere": "100 kPa", "pipes": [INTAKE, PIPE]} | keys
    return system({"pump": curve}, pump=PUMP | {"elevation": "2 m"} | (pump or {}), **keys)


@pytest.mark.parametrize("speed", [None, 0.9, 1.05])
def test_efficiency_power_and_npsh(speed):
    result, r = rated({"speed": str(speed)} if speed else {}), speed or 1
    q = flow(resistance=1.1 * RESISTANCE, shut_off=40 * r**2)
    along = (q / r - 0.02) / 0.01
    assert 0 < along < 1
    efficiency, head = 0.7 + 0.1 * along, 40 * r**2 - FALL * q**2
    assert value(result, "s.eta_1") == approx(efficiency)
    assert value(result, "s.q_1") == approx(q / r / 0.03)
    assert value(result, "s.P_1", "W") == approx(RHO * G * q * head / efficiency)
    assert value(result, "s.NPSHa_1", "m") == approx(98e3 / (RHO * G) - 2 - RESISTANCE / 10 * q**2)
    assert value(result, "s.NPSHr_1", "m") == approx(max(r, 1) ** 2 * (3 + 2 * along))
    assert not result.warnings


@pytest.mark.parametrize("per_pump", [False, True])
def test_npsh_with_two_pumps_and_a_closed_tank(per_pump):
    pipes = [INTAKE | {"per_pump": per_pump}, PIPE]
    result = rated({"running": [2]}, pipes=pipes, suction_pressure="30 kPag")
    in_the_intake = value(result, "s.Q_2", "m^3/s") / (1 + per_pump)
    expected = 128e3 / (RHO * G) - 2 - RESISTANCE / 10 * in_the_intake**2
    assert value(result, "s.NPSHa_2", "m") == approx(expected)


def test_a_curve_may_run_from_the_highest_flow_down():
    header, *rows = RATED_CURVE.splitlines()
    rising, falling = rated(), rated(curve="\n".join([header, *reversed(rows)]))
    for name in ("s.Q_1", "s.eta_1", "s.q_1", "s.NPSHr_1"):
        assert falling.values[name].quantity == rising.values[name].quantity


def test_water_at_altitude():
    from fluids import ATMOSPHERE_1976

    result = rated(fluid={"water": "20 degC"}, atmosphere="atmosphere(2000 m)", pipes=[PIPE])
    expected = (ATMOSPHERE_1976(2000).P - 2339) / (998.21 * G) - 2
    assert value(result, "s.NPSHa_1", "m") == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pump": {"elevation": "6 m"}}, "the pump cavitates (1 pump)"),
        ({"envelope": [{"name": "Low", "suction_level": "-4 m"}]}, "cavitates (Low, 1 pump)"),
        ({"pipes": [PIPE]}, "counts no suction pipe"),
        ({"pump": {"elevation": ""}}, "NPSH available is not worked"),
        ({"pump": {"elevation": ""}, "fluid": None}, "shaft power is not worked"),
        ({"fluid": LIQUID | {"viscosity": "100 cSt"}}, "above 20 cSt"),
        ({"curve": RATED_CURVE.replace("8,60", "8,85")}, "highest at an end"),
    ],
)
def test_warnings(keys, message):
    assert message in warnings(rated(**keys))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"atmosphere": None}, "NPSH needs the atmospheric pressure"),
        ({"atmosphere": "0 psig"}, "must be an absolute pressure"),
        ({"fluid": {"density": "1000 kg/m^3"}}, "needs the liquid's vapour pressure"),
        ({"curve": RATED_CURVE.replace("eta (%)", "eta")}, "between 5 and 100 %"),
        ({"curve": RATED_CURVE.replace("NPSHr (m)", "NPSHr")}, "must be a length"),
        ({"pump": {"efficiency": "70 %"}}, "given twice"),
        ({"discharge_level": "38 m"}, "where column eta has no figure"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(CalcError, match=message):
        rated(**keys)
