import pytest

from calcgen.document.building import document_of
from calcgen.document.overview import margin_text, overview_of
from tests.support import calculate

INPUTS = {"x": "10 m", "T": "20 degC"}


def checks_shown(*steps):
    steps = [{"check": step} if isinstance(step, str) else step for step in steps]
    return [check.number for check in overview_of(document_of(calculate(steps, INPUTS))).checks]


def compared(other, within):
    return {"compare": "x", "with": other, "within": within}


def test_failures_lead_and_then_the_lowest_shares_whatever_their_units():
    # Spare: 50 %, 99.999 %, 9.09 %, none, 3.33e6 %, 0.001 % and 20 %.
    limits = ["x < 20 m", "x < 1000 km", "x < 11000 mm", "x < 5 m", "x > 0.3 mm"]
    assert checks_shown(*limits, "x < 10.0001 m", "x < 12.5 m") == [4, 6, 3, 7, 1]


def test_a_margin_without_a_share_is_not_crowded_out():
    assert checks_shown(*(f"x < {n} m" for n in range(11, 18)), "T < 21 degC") == [1, 2, 3, 8, 4]


def test_a_comparison_comes_after_the_other_checks_unless_it_fails():
    assert checks_shown(compared("10.1 m", "2 %"), "x < 20 m", compared("12 m", "1 %")) == [3, 2, 1]
    assert checks_shown(compared("10.1 m", "20 %"), compared("10.01 m", "11 mm")) == [2, 1]


def test_comparisons_that_agree_only_make_up_three():
    agreeing = [compared(f"10.{n} m", "10 %") for n in (1, 2, 3)]
    assert checks_shown(*agreeing, "x < 20 m") == [4, 3, 2]
    assert checks_shown(*agreeing, *(f"x < {n} m" for n in range(11, 15))) == [4, 5, 6, 7]


def test_a_check_with_no_margin_is_listed_only_if_it_fails():
    assert checks_shown('"a" == "a"', compared("10 m", "0 m"), "x < 20 m", '"a" == "b"') == [4, 3]


def test_a_comparison_gives_what_is_left_of_its_tolerance():
    (check,) = document_of(calculate([compared("10.1 m", "0.25 m")], INPUTS)).checks
    assert margin_text(check) == "0.150 m left of 0.25\u00a0m"


def test_the_main_results_are_those_quoted_and_then_the_last():
    steps = [{"eq": f"y_{n} = {n} * x"} for n in range(9)]
    overview = overview_of(document_of(calculate(steps, INPUTS, conclusion="{y_1} for {x}")))
    assert [row.value.name for row in overview.results] == ["y_1", "y_5", "y_6", "y_7", "y_8"]


@pytest.mark.parametrize(
    ("typed", "text", "as_typed"),
    [
        ("1.2e-5 ft^2/s", "1.2 × 10⁻⁵ ft²/s", ""),
        ("75 degF", "75 °F", ""),
        ("-30.0 kN*m", "−30.0 kN·m", ""),
        ("0.85", "0.85", ""),
        ("1.175 1/cm", "1.175 cm⁻¹", ""),
        ("2 1/2 in", "2.5 in", "2 1/2 in"),
        ("3/4 in", "0.75 in", "3/4 in"),
    ],
)
def test_an_input_is_typeset_and_an_unusual_spelling_is_kept_beside_it(typed, text, as_typed):
    (value,) = document_of(calculate([{"text": "{x}"}], {"x": typed})).inputs
    assert (value.text, value.as_typed) == (text, as_typed)


def test_a_margin_is_carried_as_a_number_and_ranked_by_more_than_its_printed_digits():
    steps = [{"check": "x < 12.5001 m"}, {"check": "x < 12.5 m"}, {"check": "T < 21 degC"}]
    shares = [check.share for check in document_of(calculate(steps, INPUTS)).checks]
    assert shares == [pytest.approx(2.5001 / 12.5001), pytest.approx(0.2), None]
    assert checks_shown(*steps) == [2, 1, 3]
