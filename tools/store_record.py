"""Makes the signed records that tests/record/test_stored.py verifies, with throwaway keys.

They stand for records that people have already signed. Once format 1 is released, they are never
made again: a release that cannot verify them has a fault.
"""

import argparse
import os
import secrets
import shutil
import sys
import tempfile
from pathlib import Path

from calcgen.cli import main as calcgen

STORED = Path(__file__).resolve().parent.parent / "tests" / "record" / "stored"
PEOPLE = {"preparer": "A. Preparer", "checker": "B. Checker", "approver": "C. Approver"}
FILES = {
    # Git must not change the line ends of these files, or take a PDF for text.
    ".gitattributes": "* -text\n",
    "project/project.yaml": """\
format: 1
number: STORED-1
title: Travel time in a pipe
plant: Example plant
revision: 0
date: 2026-01-15
reason: Initial issue
preparer: A. Preparer
checker: B. Checker
approver: C. Approver
""",
    "project/calc.yaml": """\
purpose: A record of format 1, which every later release must verify.
assumptions:
  given: All inputs are example values.
inputs:
  Q: {value: 30 L/s, label: Flow, source: given}
  D: {value: 0.2 m, label: Bore, source: given}
  L: {value: 500 m, label: Length, source: given}
data:
  flows: {file: flows.csv, source: given}
sections:
  - title: Travel time
    steps:
      - {eq: A = pi * D^2 / 4, unit: m^2}
      - {eq: V = Q / A, unit: m/s}
      - {eq: t = L / V, unit: s}
      - check: V <= 1.5 m/s
      - {table: others, vary: Q, over: flows.Q, show: [V, t]}
conclusion: The water takes {t}.
""",
    "project/flows.csv": "Q (L/s)\n10\n20\n40\n",
    "project/review.yaml": """\
method: design review
comments:
  - {step: V, comment: Is this the peak flow?, response: Yes., closed: true}
""",
}


def run(*arguments: str | Path) -> None:
    if calcgen(list(map(str, arguments))):
        sys.exit(f"calcgen {arguments[0]} failed, and nothing was stored.")


def issue(project: Path, keys: Path) -> None:
    run("freeze", project)
    for role in PEOPLE:
        run("sign", project, "--as", role, "--key", keys / f"{role}.p12")


def make(folder: Path, keys: Path) -> None:
    project, certificates = folder / "project", folder / "certificates"
    for made in (project, certificates):
        made.mkdir(parents=True)
    for name, text in FILES.items():
        (folder / name).write_bytes(text.encode())
    os.environ["CALCGEN_PASSPHRASE"] = secrets.token_urlsafe()
    for role, name in PEOPLE.items():
        run("keygen", "--name", name, "-o", keys / f"{role}.p12")
        shutil.copy(keys / f"{role}.crt", certificates)
    issue(project, keys)
    run("revise", project, "--reason", "The pipe is longer.")
    calc = project / "calc.yaml"
    calc.write_bytes(calc.read_bytes().replace(b"500 m", b"600 m"))
    issue(project, keys)
    run("verify", project, "--trust", certificates, "--strict")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replace", action="store_true", help="replace the stored records")
    if not parser.parse_args().replace and STORED.exists():
        sys.exit(f"{STORED} exists. Before the first release only, give --replace.")
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch, "stored"), Path(scratch, "keys"))
        shutil.rmtree(STORED, ignore_errors=True)
        shutil.copytree(Path(scratch, "stored"), STORED)


if __name__ == "__main__":
    main()
