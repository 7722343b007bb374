"""A record with every kind of step, and a copy of calcgen with another look and other words."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from calcgen.record.workspace import calculate_draft
from calcgen.render import package_pdf
from tests.support import ROOT

STORED = ROOT / "tests/released/records"
_STYLE = """
html { font-size: 11pt; line-height: 1.4 }
h1 { color: #1a3c6e; text-transform: uppercase; margin-top: 20pt }
.name, .list th { text-transform: none }
.list td { padding: 3pt 6pt }
"""
_EDITS = {
    "templates/package.html": {
        "CALCULATION COVER SHEET": "CALCULATION PACKAGE",
        "Record of revision": "Revisions",
        '"Description"': '"Meaning"',
        "Computed and printed by": "Made by",
        "Depending on it:": "Used in:",
    },
    "templates/working.html": {"Margin ": "Reserve of ", "<b>Figure ": "<b>Fig. "},
    "calcgen/render/pdf/context.py": {"Summary of results": "Results in brief"},
    "calcgen/render/pdf/paper.py": {"52, 30, 30, 38": "90, 60, 30, 38"},
    "calcgen/render/math/equations.py": {"that is": "or in numbers", "is not met": "does not hold"},
    "calcgen/render/math/typesetting.py": {"size: float = 10.0": "size: float = 11.0"},
}
# Pango cannot be loaded there, as on an auditor's computer that has only pip.
_AUDIT = """
import gc, json, sys
gc.set_threshold(200_000)
from pathlib import Path
sys.modules["weasyprint"] = None
from pytest import MonkeyPatch
from calcgen.record.audit.auditor import audit
from tests.shortcuts import auditing_in_one_process
auditing_in_one_process(MonkeyPatch())
found = {path: audit(Path(path)).findings for path in sys.argv[1:]}
print(json.dumps({p: [vars(f) for f in findings] for p, findings in found.items()}))
"""


class LaterRelease:
    def __init__(self, home):
        self.home = home
        for folder in ("calcgen", "templates"):
            shutil.copytree(ROOT / folder, home / folder)
        with (home / "templates/package.css").open("a") as stream:
            stream.write(_STYLE)
        for file, edits in _EDITS.items():
            text = before = (home / file).read_text("utf-8")
            for old, new in edits.items():
                text = text.replace(old, new)
            assert text != before, f"{file} has none of the words that were to be changed"
            (home / file).write_text(text, "utf-8")

    def python(self, *arguments):
        environment = {**os.environ, "PYTHONPATH": f"{self.home}{os.pathsep}{ROOT}"}
        command = [sys.executable, *map(str, arguments)]
        ran = subprocess.run(
            command, cwd=self.home, env=environment, capture_output=True, text=True
        )
        assert ran.returncode == 0, ran.stderr
        return ran

    def pages(self, records):
        """Each record's finding on its pages, as its outcome and its text."""
        paths = {name: self.home / f"{index}.pdf" for index, name in enumerate(records)}
        for name, path in paths.items():
            path.write_bytes(records[name])
        found = json.loads(self.python("-c", _AUDIT, *paths.values()).stdout)
        return {
            name: (finding["outcome"], " ".join([finding["summary"], *finding["details"]]))
            for name, path in paths.items()
            for finding in found[str(path)]
            if finding["topic"] == "pages"
        }


@pytest.fixture(scope="session")
def later(tmp_path_factory):
    return LaterRelease(tmp_path_factory.mktemp("later"))


@pytest.fixture(scope="session")
def every_step():
    return package_pdf(calculate_draft(STORED / "steps"), draft=False).pdf
