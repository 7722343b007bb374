"""What a later release says of the lines of a record that the first one made."""

import json
import shutil
from dataclasses import replace

import pytest

from calcgen.errors import CalcError, Problem
from calcgen.pipeline import calculate
from calcgen.project import load_project
from calcgen.record.audit import auditor
from calcgen.record.audit.advisories import check_advisories
from calcgen.record.audit.certificates import read_trust
from calcgen.record.format import reading
from tests.record.office import calcgen, done, outcomes, said
from tests.support import ROOT

RELEASED = ROOT / "tests/released"
CERTIFICATES, RECORD = RELEASED / "certificates", "records/travel-time/revisions/STORED-1-R1.pdf"


def audited():
    return auditor.audit(RELEASED / RECORD, read_trust(CERTIFICATES))


def place_of(project, formula):
    steps = (step for section in project.calc.sections for step in section.steps)
    return next(step.eq.where for step in steps if formula in getattr(step, "eq", ""))


def warning(project):
    problem = Problem("the area looks small", "Check the bore.", place_of(project, "A ="))
    return replace(calculate(project), warnings=(problem,))


def test_a_record_with_nothing_new_has_no_such_topic():
    assert "advisories" not in outcomes(audited())


def test_a_new_warning_is_named_and_changes_no_verdict(monkeypatch):
    before = audited()
    monkeypatch.setattr(auditor, "calculate", warning)
    found = audited()
    assert (found.verdict, found.passed()) == (before.verdict, True)
    (line,) = found.advisories
    assert line.startswith("calc.yaml:") and "A = pi * D^2 / 4" in line
    assert line.endswith("this release warns. The area looks small. Check the bore.")


def test_a_warning_that_the_record_has_in_other_words_is_not_new():
    record = reading.read_record(RELEASED / RECORD)
    record.results["warnings"].append("the area seems small. Check the bore.")
    assert check_advisories(record, warning(load_project(record.snapshot))) is None


def test_a_corrected_number_is_named_with_its_line(monkeypatch):
    def corrected(project):
        calc = project.snapshot["calc.yaml"].replace(b"L / V", b"L / V / 2")
        return calculate(load_project({**project.snapshot, "calc.yaml": calc}))

    monkeypatch.setattr(auditor, "calculate", corrected)
    found = audited()
    assert found.verdict == "computes differently"
    assert "t = L / V" in found.advisories[0] and "corrects. t is 628.3" in found.advisories[0]


def refusing(*_):
    raise CalcError("this is no longer allowed", "Write it otherwise.")


@pytest.mark.parametrize("refusers", [["calculate"], ["load_project"], ["load_project", "cover"]])
def test_refused_sources_still_open_and_have_their_signatures_checked(
    monkeypatch, tmp_path, refusers
):
    monkeypatch.setattr(auditor, refusers[0], refusing)
    if "cover" in refusers:
        monkeypatch.setattr(reading, "cover_of", refusing)
    found = audited()
    assert (found.verdict, found.number, found.state) == (
        "computes differently",
        "STORED-1",
        "issued",
    )
    assert outcomes(found)["signatures"] == outcomes(found)["signers"] == "holds"
    assert "refuses. This is no longer allowed. Write it otherwise." in said(found, "advisories")
    done("extract", RELEASED / RECORD, tmp_path)
    assert (tmp_path / "calc.yaml").is_file()


def test_the_register_lists_them_and_still_passes(monkeypatch, tmp_path):
    monkeypatch.setattr(auditor, "calculate", warning)
    shutil.copytree(RELEASED / "records/travel-time", tmp_path / "one")
    outputs = [part for end in ("json", "csv", "html") for part in ("-o", tmp_path / f"r.{end}")]
    ran = calcgen("register", tmp_path, "--verify", "--trust", CERTIFICATES, *outputs)
    assert ran.code == 0 and "ADVISORY: STORED-1-R0.pdf: calc.yaml:" in ran.out
    (entry,) = json.loads((tmp_path / "r.json").read_bytes())["calculations"]
    assert len(entry["advisories"]) == 2
    assert all("area looks small" in (tmp_path / f"r.{end}").read_text() for end in ("csv", "html"))
