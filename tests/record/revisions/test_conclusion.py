"""A figure that is typed into the conclusion goes stale when an input changes."""

import pytest

from calcgen.pipeline import calculate as calculate_project
from calcgen.project import Folder, load_project
from calcgen.record.revisions.conclusion import unsupported_figures
from tests import plant
from tests.support import PROJECTS, calculate

STEPS = [{"eq": "q = N / B^2", "unit": "kPa"}, {"eq": "e = B / 8"}, {"check": "q <= 250 kPa"}]
GIVEN = {"N": "719.6 kN", "B": "2 m"}


def remedies(conclusion):
    found = unsupported_figures(calculate(STEPS, GIVEN, conclusion=conclusion))
    return [problem.remedy for problem in found]


@pytest.mark.parametrize("figure", ["165 kPa.", "165kPa, so", "0.16 MPa", "1,650 psf"])
def test_a_stale_figure_names_the_result(figure):
    (remedy,) = remedies(f"The pressure is {figure}")
    assert "{q}" in remedy


@pytest.mark.parametrize(
    "conclusion",
    [
        "It is {q}, or 179.9 kPa, or about 180 kPa, or 0.18 MPa.",
        "It is below 250 kPa on a footing of 2 m, or 2000 mm.",
        "Use 2 in parallel for the 25-year storm, with 3 pumps, 40 % of the time, for 8 h.",
    ],
)
def test_a_figure_that_holds_or_is_of_another_kind(conclusion):
    assert remedies(conclusion) == []


@pytest.mark.parametrize("folder", sorted(PROJECTS.iterdir()), ids=lambda folder: folder.name)
def test_the_worked_projects(folder):
    assert list(unsupported_figures(calculate_project(load_project(Folder(folder))))) == []


@pytest.mark.parametrize(("installed", "warns"), [(15, 1), (15.6, 0), (16, 0), (17, 1)])
def test_an_input_that_has_moved_by_one(installed, warns):
    inputs = {"A_inst": f"{installed} m^2", "B": "3 m"}
    found = calculate([{"eq": "A = B^2"}], inputs, conclusion="There are 16 m2 installed.")
    assert ["{A_inst}" in p.remedy for p in unsupported_figures(found)] == [True] * warns


def test_freeze_and_sign_warn(keys, tmp_path, capsys):
    inputs = {name: {"value": value, "source": "a"} for name, value in GIVEN.items()}
    more = {"references": {"a": "A sheet"}, "conclusion": "It is 165 kPa."}
    assert plant.calcgen("freeze", plant.project(tmp_path, "T-1", STEPS, inputs, **more)) == 0
    assert "the conclusion says 165 kPa" in capsys.readouterr().err
    assert plant.calcgen("sign", tmp_path, "--as", "preparer", "--key", keys / "preparer.p12") == 0
    assert "the conclusion says 165 kPa" in capsys.readouterr().err
