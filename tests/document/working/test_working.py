"""Every printed substitution, keyed in as it stands, gives the printed result."""

import math

import pint
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from calcgen.document.results import results
from calcgen.errors import CalcError
from calcgen.pipeline import calculate as calculate_project
from calcgen.project import Folder, load_project
from calcgen.syntax import read_expression
from calcgen.syntax.text import plain_text
from tests.support import EXAMPLES, PROJECTS, calculate, keyed_in, rechecks, value

# pint with its own definitions, which calcgen does not load.
ORACLE = pint.UnitRegistry()
UNITS = {
    "length": {"m": "m", "mm": "mm", "ft": "ft", "in": "inch", "km": "km"},
    "force": {"N": "N", "kN": "kN", "lbf": "lbf", "kip": "kip"},
    "pressure": {"kPa": "kPa", "psi": "psi", "bar": "bar", "ksi": "ksi"},
    "flow": {"gpm": "gallon/minute", "L/s": "L/s", "m^3/h": "m**3/hour"},
    "speed": {"m/s": "m/s", "ft/s": "ft/s", "mph": "mph"},
    "number": {"": "", "%": "percent"},
}
# Ways to make each kind from others, so that every formula is dimensionally sound.
FORMS = {
    "length": ["sqrt({force} / {pressure})", "{flow} / ({speed} * {length})"],
    "force": ["{pressure} * {length}^2", "{force} * {length} / {length}"],
    "pressure": ["{force} / ({length} * {length})"],
    "flow": ["{speed} * pi * {length}^2 / 4"],
    "speed": ["{flow} / {length}^2"],
    "number": ["{length} / {length}", "ln({force} / {force})", "({speed} / {speed})^0.54"],
}
COMMON = ["{0} + {0}", "{0} - {0}", "{number} * {0}", "max({0}, {0})", "abs({0})", "-{0}"]
COMMON += ["if({length} < {length}, {0}, {0})", "sin({number}) * {0}"]


@st.composite
def calculations(draw):
    inputs, known = {}, {}

    def formula(kind, depth):
        if depth == 0 or draw(st.integers(0, 3)) == 0:
            name, unit = f"x_{len(inputs)}", draw(st.sampled_from(sorted(UNITS[kind])))
            number = draw(st.integers(1, 9_999_999)) / 10 ** draw(st.integers(2, 6))
            inputs[name] = f"{number!r} {unit}"
            known[name] = ORACLE.Quantity(number, UNITS[kind][unit]).to_base_units().magnitude
            return name
        form = draw(st.sampled_from([*FORMS[kind], *COMMON])).replace("{0}", f"{{{kind}}}")
        first, *others = form.split("{")
        parts = (part.split("}") for part in others)
        return "(" + first + "".join(formula(k, depth - 1) + rest for k, rest in parts) + ")"

    kind = draw(st.sampled_from(sorted(UNITS)))
    return formula(kind, 3), inputs, known, kind, draw(st.sampled_from(sorted(UNITS[kind])))


@settings(max_examples=300)
@given(calculations(), st.sampled_from(["SI", "US"]), st.booleans())
def test_printed_numbers_give_the_printed_result(drawn, system, names_its_unit):
    formula, inputs, known, kind, unit = drawn
    try:
        expected = keyed_in(formula, known)
    except (ValueError, TypeError, ZeroDivisionError):
        assume(False)
    assume(isinstance(expected, float) and 1e-9 < abs(expected) < 1e15)
    step = {"eq": f"y = {formula}", **({"unit": unit} if names_its_unit and unit else {})}
    try:
        calculation = calculate([step], inputs, system)
    except CalcError as error:
        assume("zero" not in str(error) and "negative" not in str(error))
        raise
    size = ORACLE.Quantity(1, UNITS[kind][unit]).to_base_units().magnitude
    assert value(calculation, "y", unit) * size == pytest.approx(expected, rel=1e-5)
    (equation,) = results(calculation)["equations"]
    assert rechecks(equation), equation
    assert read_expression(equation["formula"]).tree == read_expression(formula).tree


@pytest.mark.parametrize(
    "folder", [*sorted(PROJECTS.iterdir()), *sorted(EXAMPLES.iterdir())], ids=lambda p: p.name
)
def test_every_line_of_the_worked_projects_rechecks(folder):
    equations = results(calculate_project(load_project(Folder(folder))))["equations"]
    assert any(equation["arithmetic"] for equation in equations)
    assert [e for e in equations if e["arithmetic"] and not rechecks(e)] == []


def working(formula, inputs, units="SI", **keys):
    (equation,) = calculate([{"eq": formula, **keys}], inputs, units).equations
    notes = [" = ".join(map(plain_text, note.terms)) for note in equation.notes]
    return equation.substitution and plain_text(equation.substitution), equation.result.text, notes


def test_a_conversion_is_printed_beside_the_substitution():
    inputs = {"Q": "1000 gpm", "A": "0.2006 ft^2"}
    assert working("V = Q / A", inputs, "US") == (
        "2.228 ft^3/s / 0.2006 ft^2",
        "11.11",
        ["Q = 1000 gpm = 2.228 ft^3/s"],
    )


def test_digits_are_added_where_numbers_cancel():
    steps = [{"eq": "a = z + 1 mm"}, {"eq": "b = z + 4 mm"}, {"eq": "y = b - a"}]
    equation = calculate(steps, {"z": "1000 m"}).equations[-1]
    assert (equation.arithmetic, equation.result.text) == ("1000.004 - 1000.001", "0.003000")


def test_only_the_branch_taken_is_worked_and_the_reason_is_given():
    substitution, _, notes = working("y = if(a > 2, 1 / (a - 1), 2 * a)", {"a": "1"})
    assert (substitution, notes) == ("2 * 1", ["1 <= 2"])


def test_angles_stay_in_degrees_where_nothing_needs_radians():
    assert working("y = 90 deg - a / 2", {"a": "30 deg"}) == ("90 deg - 30 deg / 2", "75.00", [])


def test_an_absolute_temperature_is_substituted_in_kelvin():
    inputs = {"n": "2 mol", "R": "8.314 J/(mol*K)", "T": "20 degC"}
    substitution, result, notes = working("E = n * R * T", inputs, unit="J")
    assert "293.15 K" in substitution and notes == ["T = 20 degC = 293.15 K"]
    assert result == f"{2 * 8.314 * 293.15:.0f}"


@pytest.mark.parametrize(
    ("formula", "inputs", "unit"),
    [
        ("y = T * (p / q)^0.286", {"T": "60 degF", "p": "3 bar", "q": "14.7 psi"}, "degF"),
        ("y = T + dT", {"T": "60 degF", "dT": "10 delta_degC"}, "degC"),
        ("y = T + dT", {"T": "300 K", "dT": "10 delta_degF"}, "degF"),
        ("y = (a + b) / 2", {"a": "60 degF", "b": "30 degC"}, "degC"),
        ("y = a - b", {"a": "60 degF", "b": "30 degC"}, "K"),
        ("y = P / n", {"P": "10 hp", "n": "1750 rpm"}, "lbf*ft"),
        ("y = P / M", {"P": "10 kW", "M": "50 N*m"}, "rpm"),
        ("y = n", {"n": "1750 rpm"}, "rad/s"),
        ("y = a + b", {"a": "2 barg", "b": "14.7 psia"}, "kPaa"),
        ("y = a * sin(t)", {"a": "1000 kN", "t": "180 deg"}, "kN"),
        ("y = ceil(a / b)", {"a": "3.00001 m", "b": "1 m"}, ""),
        ("y = atan2(a, b)", {"a": "3 in", "b": "1 m"}, "deg"),
        ("y = 0.3 * a + 0.7 * b", {"a": "60 degF", "b": "30 degC"}, "degC"),
        ("y = T", {"T": "70 degF"}, "degR"),
        ("y = n / w", {"n": "600 rpm", "w": "20 rad/s"}, ""),
        ("y = n - f", {"n": "600 rpm", "f": "2 Hz"}, "rpm"),
        ("y = max(a - b, 0)", {"a": "3 in", "b": "1 m"}, "m"),
    ],
)
def test_the_awkward_units_recheck_too(formula, inputs, unit):
    calculation = calculate([{"eq": formula, **({"unit": unit} if unit else {})}], inputs)
    assert rechecks(results(calculation)["equations"][0])
    assert not [w for w in calculation.warnings if "calculator" in w.message]


def test_interpolation_is_written_out():
    files = {"t.csv": "x (ft),y (psi)\n0,10\n10,30\n"}
    calculation = calculate(
        [{"eq": "p = interp(x, t.x, t.y)"}], {"x": "30 in"}, "US", files, data={"t": "t.csv"}
    )
    assert calculation.equations[0].arithmetic == "10 + (2.5 - 0) / (10 - 0) * (30 - 10)"
    assert value(calculation, "p", "psi") == pytest.approx(15)


def test_a_sum_of_products_is_written_out():
    keys = {"files": {"t.csv": "n,K\n2,0.9\n3,0.25\n"}, "data": {"t": "t.csv"}}
    (equation,) = calculate([{"eq": "y = sum(t.n * t.K^2)"}], **keys).equations
    assert (equation.arithmetic, equation.result.text) == ("2 * 0.9^2 + 3 * 0.25^2", "1.808")


def test_us_working_is_in_pounds_of_force():
    inputs = {"p": "14.4 psi", "rho": "62.4 lb/ft^3", "g": "32.2 ft/s^2"}
    substitution, _, _ = working("h = p / (rho * g)", inputs, "US")
    assert "psf" in substitution and "slug/ft^3" in substitution
    inputs = {"rho": "62.4 lb/ft^3", "V": "20 ft/s"}
    substitution, _, _ = working("p = rho * V^2 / 2", inputs, "US", unit="psi")
    assert "slug/ft^3" in substitution and "144 psf" in substitution


def test_land_is_not_worked_in_square_inches():
    substitution, _, _ = working("V = P * A", {"P": "2.8 in", "A": "12 acre"}, "US", unit="ft^3")
    assert "522720 ft^2" in substitution


def test_the_calculator_of_these_tests_can_disagree():
    assert keyed_in("-3^2 + 2^3^2 + ln(1)") == 503
    assert not rechecks({"arithmetic": "pi", "printed": f"{math.pi + 0.002:.3f}"})


def test_tonnes_are_not_set_against_kilograms():
    inputs = {"m": "9000 kg/h", "c": "2.068 kJ/(kg*K)", "dT": "30 delta_degC"}
    (step,) = calculate([{"eq": "Q = m * c * dT", "unit": "kW"}], inputs).steps
    assert plain_text(step.blocks[0].substitution).startswith("2.5 kg/s * ")


def test_a_number_is_not_said_twice():
    same, converted = calculate([{"eq": "b = 0.85"}, {"eq": "L = 2 ft", "unit": "in"}]).steps
    assert same.blocks[0].formula is None and converted.blocks[0].formula.text == "2"
