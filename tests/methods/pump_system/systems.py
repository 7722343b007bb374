"""A small system whose answers have closed forms, and ways to vary it."""

import math

from tests.support import calculate

G, RHO = 9.80665, 1000.0
AREA = math.pi * 0.1**2 / 4
# With f = 0.02, 100 m of 100 mm pipe takes 20 velocity heads: h = RESISTANCE * Q^2.
RESISTANCE = 20 / (2 * G * AREA**2)
PIPE = {"name": "main", "length": "100 m", "diameter": "100 mm", "f": "0.02"}
ROUGH_PIPE = {"name": "main", "length": "100 m", "diameter": "100 mm", "roughness": "0.1 mm"}
LIQUID = {"viscosity": "1 cSt", "density": "1000 kg/m^3", "vapour_pressure": "2 kPa"}

# H = SHUT_OFF - FALL * Q^2.
SHUT_OFF, FALL = 40.0, 20_000.0
CURVE = "Q (L/s),H (m)\n0,40\n10,38\n20,32\n30,22\n40,8\n"
RATED_CURVE = (
    "Q (L/s),H (m),eta (%),NPSHr (m)\n0,40,,\n10,38,50,2\n20,32,70,3\n30,22,80,5\n40,8,60,8\n"
)
PUMP = {"curve": "pump", "fit": "quadratic"}


def step(**keys):
    """A lift of 10 m through PIPE. A key given as None is left out."""
    base = {"method": "pump-system", "name": "s", "suction_level": "0 m"}
    base |= {"discharge_level": "10 m", "pipes": [PIPE], "pump": PUMP}
    return {name: value for name, value in (base | keys).items() if value is not None}


def system(tables=None, then=(), inputs=None, units="SI", **keys):
    method = step(**keys)
    tables = ({"pump": CURVE} if "curve" in method.get("pump", {}) else {}) | (tables or {})
    files = {f"{name}.csv": text for name, text in tables.items()}
    data = {"data": {name: f"{name}.csv" for name in tables}} if tables else {}
    return calculate([method, *then], inputs, units, files, **data)


def flow(lift=10.0, resistance=RESISTANCE, shut_off=SHUT_OFF, fall=FALL):
    """Where the parabolas cross, in m³/s."""
    return math.sqrt((shut_off - lift) / (fall + resistance))


def velocity_head(flow):
    return (flow / AREA) ** 2 / (2 * G)


def warnings(calculation):
    return "\n".join(warning.message for warning in calculation.warnings)
