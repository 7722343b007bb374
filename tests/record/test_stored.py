"""Records of format 1, signed once, which every later release must verify.

If one of these fails, mend the code. tools/store_record.py made them, and is not to be run again.
"""

import math

import pytest

from calcgen.record.audit import audit
from calcgen.record.certificates import read_trust
from tests.record.altering import paint_over, updated
from tests.record.office import PEOPLE, contents, done, outcomes
from tests.support import ROOT

STORED = ROOT / "tests/record/stored"
PROJECT, CERTIFICATES = STORED / "project", STORED / "certificates"
R1 = PROJECT / "revisions/STORED-1-R1.pdf"


@pytest.mark.parametrize("is_later", [False, True])
def test_the_stored_records_verify(later_release, is_later):
    if is_later:
        later_release()
    found = done("verify", PROJECT, "--trust", CERTIFICATES, "--json").json
    assert [record["revision"] for record in found["records"]] == ["0", "1"]
    assert [finding["outcome"] for finding in found["findings"]] == ["holds", "holds"]
    for record in found["records"]:
        assert [s["name"] for s in record["signers"] if s["trusted"]] == list(PEOPLE.values())
        assert {f["topic"] for f in record["findings"] if f["outcome"] != "holds"} <= {"pages"}


def test_a_stored_record_that_was_changed_does_not(tmp_path):
    (tmp_path / "r.pdf").write_bytes(updated(R1.read_bytes(), paint_over))
    assert outcomes(audit(tmp_path / "r.pdf", read_trust(CERTIFICATES)))["signatures"] == "fails"


def test_its_sources_come_out_and_still_compute(tmp_path):
    done("extract", R1, tmp_path)
    assert contents(tmp_path) == {n: c for n, c in contents(PROJECT).items() if "/" not in n}
    seconds = done("run", tmp_path, "--json").json["values"]["t"]["value"]
    assert seconds == pytest.approx(600 * math.pi * 0.1**2 / 0.03)
    assert "500 m -> 600 m" in done("diff", PROJECT, "0", "1").out


def test_no_private_key_is_stored():
    assert not [n for n, c in contents(STORED).items() if n.endswith(".p12") or b"PRIVATE KEY" in c]
