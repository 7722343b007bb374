"""Quantities as engineers type them. Factors are those of NIST SP 811, appendix B."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcgen.errors import CalcError
from calcgen.units import convert, read_quantity, read_unit

FORMS = {
    (2.5, "in"): [
        *["2 1/2 in", '2-1/2"', "2 - 1/2 in", "2½ in", "2 ½″", "5/2 in", "2.5in", "2,5 in"],
        *["2.5 in.", "2.5''", "2.5”", "+2.5 [in]", "2.5 (in)", "２.５ in", "2 1⁄2 inches"],
    ],
    (5.5, "ft"): [
        *["5'-6\"", "5' 6\"", "5'6\"", "5' - 6\"", "5′6″", "5’-6”", "5'6''", "5 ft 6 in"],
        *["5 ft-6 in", "5 ft. 6 in.", "5ft6in", "5 feet, 6 inches", "5.5'", "5 FT 6 IN"],
    ],
    (5 + 6.5 / 12, "ft"): ["5'-6 1/2\"", "5'-6½\"", "5 ft 6.5 in", "5'-6-1/2\""],
    (-5.5, "ft"): ["-5'-6\"", "−5 ft 6 in"],
    (-0.5, "ft"): ["-0'-6\""],
    (1200.5, "ft"): ["1,200'-6\""],
    (1250, "ft"): ["1,250 ft", "1,250'", "1 250 ft", "01250 ft", "1.25E+03 ft"],
    (1250.5, "m"): ["1,250.5 m", "1.250,5 m", "1 250,5 m", "1\u202f250.5\u00a0m", "1'250.5 m"],
    (1250000, "m"): ["1,250,000 m", "1.250.000 m"],
    (0.125, "m"): ["0,125 m", ".125 m", ",125 m", "1/8 m"],
    (1.25, "m"): ["1.250 m", "1,25 m", "1,2500 m"],
    (1.2e-5, ""): [
        *["1.2e-5", "1.2E-05", "1,2e-5", "1.2 E-5", "1.2 × 10⁻⁵", "1.2x10^-5", "1.2x10-5"],
        *["1.2*10**-5", "1.2·10^(-5)", "1.2e−5"],
    ],
    (1e-3, "m"): ["10⁻³ m", "10^-3 m"],
    (0.05, ""): ["1:20", "1/20"],
    (45.5, "deg"): ["45°30'", "45° 30′ 00″", "45.5°", "45.5 degrees"],
    (-45.51, "deg"): ["-45°30'36\""],
    (-4, "degC"): ["−4 °C", "-4°C", "–4 ℃", "-4 ºC", "-4 oC", "-4 deg C", "-4 degrees Celsius"],
    (2, "1/h"): ["2/h", "2 1/h", "2 h⁻¹", "2 h-1", "2 per hour"],
}

IN_SI = {
    ("m^3/s", 6.309020e-5): ["gpm", "GPM", "gal/min", "US gpm", "gallons per minute"],
    ("m^3/s", 2.831685e-2): ["cfs", "ft3/s", "ft³/sec", "cu. ft./sec", "cubic feet per second"],
    ("m^3/s", 4.719474e-4): ["cfm", "CFM"],
    ("m^3/s", 4.381264e-2): ["mgd", "MGD", "Mgal/d", "MG/day", "million gallons per day"],
    ("m^3/s", 1 / 3600): ["m3/h", "m³/hr", "M3/H", "cmh"],
    ("m^3/s", 1e-3): ["L/s", "l/s", "L/S", "lps"],
    ("m^3/s", 7.576817e-5): ["imp gpm", "imp gal/min"],
    ("m^3", 3.785412e-3): ["gal", "US gal", "gallons"],
    ("m^3", 1.589873e-1): ["oil_bbl"],
    ("m^3", 7.645549e-1): ["cy", "CY", "cu yd", "yd^3"],
    ("m^3", 1233.4818): ["ac-ft", "acre-feet", "AF"],
    ("m^2", 9.290304e-2): ["sq ft", "sq.ft.", "SF", "ft2", "square feet"],
    ("m", 2.54e-5): ["mil", "mils"],
    ("m", 0.3048): ["ft of head", "ft head", "LF"],
    ("Pa", 6.894757e3): ["psi", "PSI", "lbf/in2", "lbf/in.²", "pounds per square inch"],
    ("Pa", 47.88026): ["psf"],
    ("Pa", 1e6): ["MPa", "Mpa", "N/mm2", "N/MM2"],
    ("Pa", 1e3): ["kPa", "KPa", "kN/m²", "KN/M2", "kilopascals"],
    ("Pa", 3.386389e3): ["inHg", "in. Hg", '"Hg'],
    ("Pa", 249.0889): ["in H2O", "in. w.c.", "inH₂O", '"WC'],
    ("Pa", 2.989067e3): ["ft of water", "ftH2O"],
    ("Pa", 9.80665e4): ["kgf/cm2"],
    ("Pa/m", 6.894757e3 / 30.48): ["psi/100 ft", "psi/100ft", "psi per 100 feet"],
    ("", 0.01): ["%", "ft/100 ft", "m/100m"],
    ("", 0.001): ["‰", "ft/1000 ft", "m/km", "m/1000 m"],
    ("N/m", 14.59390): ["plf", "lbf/ft"],
    ("N/m", 14593.90): ["klf", "kips/ft", "k/ft"],
    ("N/m^3", 157.0875): ["pcf"],
    ("N*m", 1): ["Nm", "N.m", "N-m", "N m", "N·m"],
    ("N*m", 1.355818): ["ft-lbf", "lbf·ft", "ft.lbf"],
    ("N*m", 1355.818): ["kip-ft", "ft-kips", "k-ft"],
    ("N*m^2", 1e3): ["kNm2", "kNm²", "kN·m^2"],
    ("Pa*s", 1e-3): ["cP", "cp", "mPa.s", "mPas"],
    ("Pa*s", 1.488164): ["lb/ft-s", "lb/ft s", "lb/(ft*s)", "lb/ft/s"],
    ("Pa*s", 1): ["Ns/m2", "Pa s"],
    ("m^2/s", 1e-6): ["cSt", "mm2/s"],
    ("m/s^2", 1): ["m/s2", "m s-2", "m·s⁻²", "metres per second squared"],
    ("kg/m^3", 16.01846): ["lb/ft3", "lbs/cf", "lbm/cu ft"],
    ("kg/m^3", 515.3788): ["slug/ft^3"],
    ("W", 745.6999): ["hp", "HP"],
    ("W", 0.2930711): ["Btu/hr", "BTUH"],
    ("W", 3516.853): ["TR"],
    ("W/(m*K)", 1): ["W/mK", "W/m·K", "W/m°C", "W/m-C", "W/m K"],
    ("W/(m^2*K)", 5.678263): ["Btu/hr-ft2-F", "BTU/hr·ft²·°F", "Btu/(h ft^2 degF)"],
    ("J/(kg*K)", 4186.8): ["Btu/lb°F", "Btu/lbm-R", "kcal/kgK", "kcal/kg°C"],
}

REFUSED = {
    "1,250 m": "1250 and 1.25",
    "1,250": "1250 and 1.25",
    "1,250e3 ft": "1250 and 1.25",
    "1,25,000 m": "groups of three",
    "1-1/3": "1.33333 and 0.666667",
    "11/2 in": "1 1/2 in and 5.5 in",
    "2 3/2 in": "less than one",
    "30 ft - 6 in": "29.5 ft",
    "5'-13\"": "12 inches",
    "5'6": "5'-6\"",
    "5 ft-6": "5'-6\"",
    "5 m 30 cm": "cannot read",
    "0 117 m": "cannot read",
    "5-6 m": "one number",
    "±5 m": "one number",
    "2 * 3 m": "eq step",
    "1/0": "zero",
    "nan": "cannot read",
    "1e999": "large",
    "1e-999": "small",
    "-300 degC": "absolute zero",
    "20 C": "degC",
    "68 F": "degF",
    "2 tons": "short_ton",
    "2 tph": "short_ton",
    "600 bbl/h": "oil",
    "5 k": "kip",
    "25 mpa": "MPa",
    "25 mPa": "MPa",
    "5 MG/L": "milligrams",
    "5 MM": "mm",
    "5 NM": "nm or Nm",
    "3 ms-1": "m/s",
    "9.81 ms⁻²": "m/s",
    "1 A⁻⁵/ms": "m/s",
    "9 scfm": "standard",
    "9 Nm3/h": "standard",
    "9 Nm³/h": "standard",
    "1 MBtu": "MMBtu",
    "1 cps": "centipoise",
    "4.18 kJ/kg*K": "kJ/(kg*K)",
    "5 psi (avg)": "avg",
    "5 psi (approx)": "approx",
    "5 gmp": "gpm",
    "5 m^99": "cannot read",
    "5 m0": "cannot read",
}


def spread(table):
    return [(typed, *key) for key, spellings in table.items() for typed in spellings]


@pytest.mark.parametrize(("typed", "number", "unit"), spread(FORMS))
def test_forms_of_a_number(typed, number, unit):
    quantity = read_quantity(typed)
    assert quantity.number == pytest.approx(number, rel=1e-12)
    assert quantity.unit == read_unit(unit)


@pytest.mark.parametrize(("typed", "unit", "factor"), spread(IN_SI))
def test_spellings_of_a_unit(typed, unit, factor):
    assert convert(read_quantity(f"1 {typed}"), unit).number == pytest.approx(factor, rel=1e-6)


@pytest.mark.parametrize("typed", ["psig", "psi g", "PSIG", "psi(g)", "psi (gauge)", "psi gage"])
def test_gauge_pressure(typed):
    assert read_unit(typed).single == "psig"


@pytest.mark.parametrize("typed", ["bara", "bar a", "bar(a)", "bar (abs)", "bar absolute"])
def test_absolute_pressure(typed):
    assert read_unit(typed).single == "bara"


@pytest.mark.parametrize(("typed", "words"), REFUSED.items())
def test_refusals_name_the_cause(typed, words):
    with pytest.raises(CalcError) as refusal:
        read_quantity(typed)
    assert words in str(refusal.value)
    assert refusal.value.problems[0].remedy


def test_a_lone_comma_separates_thousands_in_a_us_project():
    assert read_quantity("1,250 m", "US").number == 1250
    assert read_quantity("1,25 m", "US").number == 1.25


@given(st.integers(0, 10**9), st.integers(1, 99), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_any_grouping_of_digits(whole, cents, signs):
    typed = f"{whole:,}.{cents:02}".translate(str.maketrans(",.", signs))
    assert read_quantity(f"{typed} m").number == float(f"{whole}.{cents:02}")


@given(st.integers(0, 999), st.integers(0, 11), st.integers(1, 15), st.sampled_from(["-", " ", ""]))
def test_any_feet_and_inches(feet, inches, sixteenths, between):
    part = Fraction(sixteenths, 16)
    length = read_quantity(f"{feet}'{between}{inches} {part}\"")
    assert length.si == pytest.approx(float(12 * feet + inches + part) * 0.0254)


PIECES = [
    *"0123456789 .,/-+^*()[]:'\"%°×²⁻½e",
    "10",
    "000",
    "ft",
    "in",
    "m",
    "s",
    "kN",
    "C",
    " per ",
]


@settings(max_examples=500)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_is_a_quantity_or_refused(text):
    try:
        quantity = read_quantity(text)
    except CalcError as error:
        assert error.problems[0].remedy
    else:
        assert math.isfinite(quantity.si)
        assert dict(read_unit(quantity.unit.ascii).factors) == dict(quantity.unit.factors)
