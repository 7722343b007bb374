"""Small calculations that feed each other, taken through sign-off by the real commands."""

import os
from unittest import mock

from calcgen.cli import main
from tests.support import COVER, calc_yaml, project_files, write_project

PEOPLE = {"preparer": "A. Preparer", "checker": "B. Checker", "approver": "C. Approver"}


def calcgen(*arguments):
    with mock.patch.dict(os.environ, CALCGEN_PASSPHRASE="a passphrase for tests"):
        return main(list(map(str, arguments)))


def project(folder, number, steps, inputs, **keys):
    cover = {"project.yaml": COVER.replace("T-001", number)}
    return write_project(folder, project_files(calc_yaml(steps, inputs, **keys), files=cover))


def source(folder):
    """Q is 0.06 m³/s, and rests on an unverified assumption. The rise is 15 kelvin."""
    given = {"V": "2 m/s", "A": "0.03 m^2", "T_1": "20 degC", "T_2": "35 degC"}
    inputs = {n: {"value": v, "source": "guess" if n == "V" else "sheet"} for n, v in given.items()}
    steps = [
        {"eq": "Q = V * A", "unit": "m^3/s"},
        {"eq": "rise = T_2 - T_1", "unit": "degC"},
        {"table": "t", "vary": "V", "over": ["1 m/s", "3 m/s"], "show": ["Q"]},
    ]
    guess = {"guess": {"text": "The velocity is a guess.", "unverified": True}}
    return project(folder, "S-1", steps, inputs, assumptions=guess, references={"sheet": "A sheet"})


def user(folder, name="Q", revision=0, origin="../source", formula="y = 2 * x", number="U-1"):
    taken = {"from": origin, "name": name, "revision": revision}
    return project(folder, number, [{"eq": formula}], {"x": taken})


def make_keys(folder):
    for role, name in PEOPLE.items():
        assert calcgen("keygen", "--name", name, "-o", folder / f"{role}.p12") == 0
    return folder


def issue(folder, keys):
    assert calcgen("freeze", folder) == 0
    for role in PEOPLE:
        assert calcgen("sign", folder, "--as", role, "--key", keys / f"{role}.p12") == 0


def issue_on_paper(folder):
    from PIL import Image

    Image.new("L", (40, 40), "white").save(folder / "scan.png")
    assert calcgen("freeze", folder) == 0
    assert calcgen("sign", folder, "--paper", folder / "scan.png") == 0


def change(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
