"""Takes a copy of the Kingston calculation through sign-off, a revision and the audit.

Everything goes under build/example, which is emptied first. The keys are thrown away at the end.
"""

import os
import secrets
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCES = (ROOT / "projects" / "kingston-force-main", ROOT / "tests" / "examples" / "kingston")
OUT = ROOT / "build" / "example"
PROJECT, CERTIFICATES = "kingston", "certificates"
PEOPLE = {"preparer": "A. Preparer", "checker": "B. Checker", "approver": "C. Approver"}
CHANGE = ("3900 ft", "3920 ft")
PASSPHRASE = secrets.token_urlsafe()
COMMAND = (sys.executable, "-c", "import sys, calcgen.cli; sys.exit(calcgen.cli.main())")


def calcgen(*arguments: str | Path) -> None:
    """Runs one command as a user would, and stops if it does not succeed."""
    words = list(map(str, arguments))
    print(f"\n$ calcgen {shlex.join(words)}", flush=True)
    done = subprocess.run(
        [*COMMAND, *words],
        cwd=OUT,
        env={**os.environ, "CALCGEN_PASSPHRASE": PASSPHRASE},
    )
    if done.returncode:
        sys.exit(f"The example stopped: calcgen {words[0]} gave exit code {done.returncode}.")


def issue(keys: Path) -> None:
    calcgen("freeze", PROJECT)
    for role in PEOPLE:
        calcgen("sign", PROJECT, "--as", role, "--key", keys / f"{role}.p12")


def lengthen_the_main() -> None:
    calc = OUT / PROJECT / "calc.yaml"
    text = calc.read_text("utf-8")
    if CHANGE[0] not in text:
        sys.exit(f"The example stopped: {calc} has no length of {CHANGE[0]}.")
    calc.write_text(text.replace(*CHANGE), "utf-8")
    print(f"\nIn calc.yaml, the main's length goes from {CHANGE[0]} to {CHANGE[1]}.")


def main() -> None:
    shutil.rmtree(OUT, ignore_errors=True)
    outputs = shutil.ignore_patterns("build", "revisions")
    shutil.copytree(next(filter(Path.is_dir, SOURCES)), OUT / PROJECT, ignore=outputs)
    (OUT / CERTIFICATES).mkdir()
    with tempfile.TemporaryDirectory(prefix="keys-") as folder:
        keys = Path(folder)
        for role, name in PEOPLE.items():
            calcgen("keygen", "--name", name, "-o", keys / f"{role}.p12")
            shutil.copy(keys / f"{role}.crt", OUT / CERTIFICATES)
        issue(keys)
        calcgen("revise", PROJECT, "--reason", "The main is 20 ft longer (an invented change).")
        lengthen_the_main()
        calcgen("diff", PROJECT)
        issue(keys)
    calcgen("status", PROJECT)
    calcgen("verify", PROJECT, "--trust", CERTIFICATES, "--strict")
    print("\nThe signed records are:")
    for record in sorted((OUT / PROJECT / "revisions").glob("*.pdf")):
        print(f"  {record.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
