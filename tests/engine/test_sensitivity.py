"""The ranking, against derivatives worked by hand and against computing everything again."""

from dataclasses import make_dataclass, replace

import pytest

from calcgen import pipeline
from calcgen.engine import sensitivity
from calcgen.engine.method import Library, Method
from calcgen.engine.sensitivity import AbandonedError, rankings
from calcgen.errors import Text
from calcgen.methods import LIBRARY
from calcgen.pipeline import calculate as calculate_project
from calcgen.project import Folder, load_project
from tests.support import EXAMPLES, PROJECTS, calc_yaml, calculate, project_files

CURVE = {"files": {"c.csv": "x (m),y (m)\n1,10\n2,30\n"}, "data": {"c": "c.csv"}}


def ranked(formulas, inputs, **keys):
    steps = [{"eq": formula} if isinstance(formula, str) else formula for formula in formulas]
    return rankings(calculate(steps, inputs, **keys).trace, LIBRARY)


def shares(ranking):
    return {effect.given: effect.share for effect in ranking.moved}


def test_a_power_law_is_ranked_by_its_exponents():
    inputs = {"w": "2 kN/m", "L": "5 m", "EI": "9000 kN*m^2", "other": "3"}
    ranking = ranked(["M = w * L^2", "d = M * L^2 / EI", "z = other * d"], inputs)["d"]
    assert list(shares(ranking)) == ["L", "w", "EI"]
    assert shares(ranking) == pytest.approx({"L": 1.01**4 - 1, "w": 0.01, "EI": 1 / 1.01 - 1})
    assert not ranking.unmoved and not ranking.unknown


@pytest.mark.parametrize("typed", ["0 degC", "32 degF", "273.15 K"])
def test_a_temperature_moves_alike_on_any_scale(typed):
    ranking = ranked([{"eq": "T_a = T", "unit": "K"}], {"T": typed})["T_a"]
    assert (ranking.moved[0].given, ranking.moved[0].change) == ("T", pytest.approx(2.7315))


def test_a_zero_input_is_not_said_to_have_no_effect():
    ranking = ranked(["H = z + h"], {"z": "0 m", "h": "4 m"})["H"]
    assert list(shares(ranking)) == ["h"] and not ranking.unmoved
    assert "zero" in ranking.unknown["z"]


def test_a_zero_result_has_a_change_and_no_share():
    effect = ranked(["gap = a - b"], {"a": "2 m", "b": "2 m"})["gap"].moved[0]
    assert (effect.change, effect.share) == (pytest.approx(0.02), None)


def test_the_end_of_a_curve_is_tried_from_inside():
    found = ranked(["twice = 2 * p", "y = interp(p, c.x, c.y)"], {"p": "2 m"}, **CURVE)
    effects = {effect.given: (effect.direction, effect.change) for effect in found["y"].moved}
    assert effects["p"] == (-1, pytest.approx(-0.4))
    assert effects["c.y"] == (1, pytest.approx(0.3))
    assert found["twice"].moved[0].direction == 1


def test_a_refusal_both_ways_is_told_for_all_that_follows():
    found = ranked(["r = sqrt(a - 1) + sqrt(1 - a)", "s = r + a"], {"a": "1"})
    assert "step r is refused" in found["s"].unknown["a"]
    assert not found["s"].moved and not found["s"].unmoved


def test_a_step_that_lies_just_below_is_found():
    found = ranked(["n = ceil(a)", "m = ceil(b)"], {"a": "4.01", "b": "4.5"})
    assert (found["n"].moved[0].direction, found["n"].moved[0].change) == (-1, -1)
    assert found["m"].unmoved == ["b"]


def test_inputs_that_are_moved_together_do_not_mix():
    formulas = ["k = 2", "top = max(a, b) * k", "s = sum(a) + top", "w = if(a > b, a^2, 1 / b)"]
    found = ranked(formulas, {"a": "3", "b": "1"})
    assert (shares(found["top"]), found["top"].unmoved) == ({"a": pytest.approx(0.01)}, ["b"])
    assert (shares(found["s"]), found["s"].unmoved) == ({"a": pytest.approx(0.01)}, ["b"])
    assert shares(found["w"]) == {"a": pytest.approx(0.0201)}


def test_a_solve_is_solved_again():
    solve = {"solve": "root", "vary": "x", "until": "y = c", "between": ["0", "10"]}
    ranking = ranked(["y = x^2", solve], {"x": "1", "c": "9"})["root"]
    assert shares(ranking) == pytest.approx({"c": 1.01**0.5 - 1})


@pytest.mark.parametrize(
    "folder",
    [EXAMPLES / "two-loops", PROJECTS / "floor-beam", PROJECTS / "cottage-pump"],
    ids=lambda folder: folder.name,
)
def test_it_agrees_with_editing_the_input(folder):
    project = load_project(Folder(folder))
    before = calculate_project(project)
    found = rankings(before.trace, LIBRARY)
    # A pump system takes a second for each input.
    for given in before.inputs[:: 2 if folder.name == "cottage-pump" else 1]:
        unit = given.quantity.unit
        typed = Text(f"{(given.quantity.number + unit.zero) * 1.01 - unit.zero!r} {unit.ascii}")
        inputs = dict(project.calc.inputs)
        inputs[given.name] = replace(inputs[given.name], value=typed)
        after = calculate_project(replace(project, calc=replace(project.calc, inputs=inputs)))
        for name, ranking in found.items():
            if given.name in ranking.unknown:
                assert "worked again" in ranking.unknown[given.name] or not given.quantity.number
                continue
            was, now = (each.values[name].quantity.numbers for each in (before, after))
            change = max((b - a for a, b in zip(was, now, strict=True)), key=abs)
            told = [e.change for e in ranking.moved if (e.given, e.direction) == (given.name, 1)]
            assert sum(told) == pytest.approx(change, abs=1e-7 * max(map(abs, was))), name


def test_one_step_can_be_ranked_alone():
    calculation = calculate([{"eq": "y = a^2"}, {"eq": "z = y * b"}], {"a": "2", "b": "3"})
    assert rankings(calculation.trace, LIBRARY, "z") == {
        "z": rankings(calculation.trace, LIBRARY)["z"]
    }


def test_a_value_that_a_method_gives_only_in_print_is_not_taken_as_unmoved():
    def work(sheet, _):
        sheet.explain(lambda: sheet.define("x", sheet.outer.read("a").quantity))

    steps = [{"method": "shy", "name": "m"}, {"eq": "y = m.x + a"}]
    project = load_project(project_files(calc_yaml(steps, {"a": "2"})))
    library = Library({"shy": Method("shy", make_dataclass("Keys", []), work)})
    ranking = rankings(pipeline.calculate(project, library).trace, library)["y"]
    assert not ranking.moved and "worked again" in ranking.unknown["a"]


def test_inputs_past_the_limit_of_work_are_named(monkeypatch):
    monkeypatch.setattr(sensitivity, "MOST_EVALUATIONS", 0)
    ranking = ranked(["y = a * b * sum(c.y)"], {"a": "2", "b": "3"}, **CURVE)["y"]
    assert list(shares(ranking)) == ["a"] and "Not tried" in ranking.unknown["b"]


def test_it_can_be_abandoned():
    with pytest.raises(AbandonedError):
        rankings(calculate([{"eq": "y = 2 * a"}], {"a": "2"}).trace, LIBRARY, wanted=lambda: False)
