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
SOURCE = ROOT / "projects" / "kingston-force-main"
OUT = ROOT / "build" / "example"
PROJECT, CERTIFICATES = "kingston", "certificates"
PEOPLE = {"preparer": "A. Preparer", "checker": "B. Checker", "approver": "C. Approver"}
LENGTH = ("3900 ft", "3920 ft")
# The longer main no longer matches the original's heads, and a failed check needs a disposition.
DISPOSITION = (
    "label: System head",
    "label: System head, disposition: The original is for 3900 ft.",
)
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


def edit(old: str, new: str) -> None:
    calc = OUT / PROJECT / "calc.yaml"
    text = calc.read_text("utf-8")
    if old not in text:
        sys.exit(f"The example stopped: {calc} has no `{old}`.")
    calc.write_text(text.replace(old, new, 1), "utf-8")
    print(f"\nIn calc.yaml, `{old}` becomes `{new}`")


def main() -> None:
    shutil.rmtree(OUT, ignore_errors=True)
    outputs = shutil.ignore_patterns("build", "revisions")
    shutil.copytree(SOURCE, OUT / PROJECT, ignore=outputs)
    (OUT / CERTIFICATES).mkdir()
    with tempfile.TemporaryDirectory(prefix="keys-") as folder:
        keys = Path(folder)
        for role, name in PEOPLE.items():
            calcgen("keygen", "--name", name, "-o", keys / f"{role}.p12")
            shutil.copy(keys / f"{role}.crt", OUT / CERTIFICATES)
        issue(keys)
        calcgen("revise", PROJECT, "--reason", "The main is 20 ft longer (an invented change).")
        edit(*LENGTH)
        calcgen("diff", PROJECT)
        edit(*DISPOSITION)
        issue(keys)
    calcgen("status", PROJECT)
    calcgen("verify", PROJECT, "--trust", CERTIFICATES, "--strict")
    print("\nThe signed records are:")
    for record in sorted((OUT / PROJECT / "revisions").glob("*.pdf")):
        print(f"  {record.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
