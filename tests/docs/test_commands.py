"""Runs each command that the manual shows, on a desk that has the files that it names."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
import yaml
from PIL import Image

from calcgen.cli import _parser
from tests import plant
from tests.record.altering import comment, updated
from tests.support import ROOT, needs

# The tutorial has a test of its own, in which each command follows from the last.
PAGES = [p for p in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")] if p.name != "tutorial.md"]
BLOCKS = {
    block: None
    for page in sorted(PAGES)
    for block in re.findall(r"```(?:sh|console)\n(.*?)```", page.read_text("utf-8"), re.S)
}
LINES = sorted(
    {
        shlex.join(shlex.split(line, comments=True))
        for block in BLOCKS
        for line in re.findall(r"^(?:\$ )?calcgen (.*)", block, re.M)
    }
)
# These need a card or another machine, or take long. Their own tests run them.
ONLY_READ = {"selftest", "--pkcs11", "--timestamp"}
ROLES = list(plant.PEOPLE)
# The stage at which each command has something to do. One that is named for a role awaits it.
STAGES = {
    "receive": "returned",
    "respond": "received",
    "withdraw": "checker",
    **dict.fromkeys(["revise", "void", "accession", "unstamp"], "issued"),
    **dict.fromkeys(["verify", "register", "diff", "extract", "status", "open"], "revised"),
}


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """A copy of the desk at each stage in the life of one calculation."""
    root = tmp_path_factory.mktemp("stages")
    desk, folder = root / "desk", root / "desk/my-calc"
    assert plant.calcgen("new", folder) == 0
    plant.change(folder / "project.yaml", "CALC-001", "EX-001")
    with open(folder / "project.yaml", "a", encoding="utf-8") as cover:
        cover.write("cover: {Safety related: 'Yes', Systems: '67'}\n")
    keys = plant.make_keys(desk / "certificates")
    roster = [{"name": n, "certificate": f"certificates/{r}.crt"} for r, n in plant.PEOPLE.items()]
    (desk / "office.yaml").write_text(yaml.safe_dump({"roster": roster}), "utf-8")

    def keep(stage):
        shutil.copytree(desk, root / stage)

    def review(*options):
        key = keys / "checker.p12"
        assert plant.calcgen("review", draft, "--as", "checker", "--key", key, *options) == 0

    def send():
        assert plant.calcgen("build", folder) == 0
        shutil.copy(folder / "build" / draft.name, draft)

    draft, returned = desk / "EX-001-R0-draft.pdf", desk / "EX-001-R0-review-checker.pdf"
    send()
    keep("draft")
    review("--comment", "2", "Is this the peak flow?")
    keep("returned")
    assert plant.calcgen("receive", folder, returned) == 0
    keep("received")
    assert plant.calcgen("respond", folder, "1", "Yes.") == 0
    send()
    returned.unlink()
    keep("answered")
    (folder / "review.yaml").unlink()
    assert plant.calcgen("freeze", folder) == 0
    for role in ROLES:
        keep(role)
        assert plant.calcgen("sign", folder, "--as", role, "--key", keys / f"{role}.p12") == 0
    keep("issued")
    assert plant.calcgen("revise", folder, "--reason", "Longer") == 0
    plant.change(folder / "calc.yaml", "120 m", "135 m")
    plant.issue(folder, keys)
    keep("revised")
    return root


def stage_for(words):
    command = words[0]
    if command == "sign":
        return words[words.index("--as") + 1] if "--as" in words else "preparer"
    return "answered" if "--close" in words else STAGES.get(command, "draft")


def lay_out(desk, words):
    """Gives the desk's files the names that the manual uses for them."""
    records = sorted(desk.glob("my-calc/revisions/*.pdf"))
    for record, other in zip(records, ["a.pdf", "b.pdf"], strict=False):
        shutil.copy(record, desk / record.name)
        shutil.copy(record, desk / other)
    for folder in ("pdfs", "plant", "handed-over", "build/example"):
        if records and folder in words:
            shutil.copytree(desk / "my-calc/revisions", desk / folder)
    role = "checker" if words[0] == "review" else "approver"
    role = words[words.index("--as") + 1] if "--as" in words else role
    if "--key" in words:
        key = desk / words[words.index("--key") + 1]
        key.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(desk / f"certificates/{role}.p12", key)
    if words[0] == "unstamp":
        (desk / words[1]).write_bytes(updated(records[0].read_bytes(), comment))
        (desk / words[2]).unlink()
    if "--paper" in words:
        Image.new("L", (40, 40), "white").save(desk / words[words.index("--paper") + 1])


def first_page(words, desk):
    """What a command that serves pages shows first. It must hold no refusal."""
    command = [sys.executable, "-m", "calcgen", *words, "--port", "0"]
    own = {"CALCGEN_HOME": str(desk / ".home"), "PYTHONPATH": str(ROOT), "BROWSER": "true"}
    with subprocess.Popen(command, env=os.environ | own, stdout=subprocess.PIPE) as process:
        try:
            address = re.search(r"http://\S+", process.stdout.readline().decode())[0]
            get = build_opener(ProxyHandler({})).open
            assert words[0] == "preview" or "view" in json.load(get(f"{address}view"))
            return get(address).read().decode()
        finally:
            process.kill()


@pytest.mark.parametrize("line", LINES)
def test_a_command(line, stages, tmp_path, monkeypatch, capsys):
    words = [word.replace("~/", "") for word in shlex.split(line)]
    _parser().parse_args(words)
    if ONLY_READ & set(words):
        return
    desk = shutil.copytree(stages / stage_for(words), tmp_path / "desk")
    lay_out(desk, words)
    monkeypatch.chdir(desk)
    if words[0] == "new":
        shutil.rmtree(desk / words[1], ignore_errors=True)
    elif "my-beam" in words:
        (desk / "my-calc").rename("my-beam")
    if words[0] in ("open", "preview"):
        assert "calcgen" in first_page(words, desk)
    else:
        assert plant.calcgen(*words) == 0, capsys.readouterr()


@needs("pdfdetach")
def test_the_fingerprint_from_standard_tools(stages, tmp_path):
    (script,) = [block for block in BLOCKS if "pdfdetach" in block]
    record = shutil.copy(stages / "issued/my-calc/revisions/EX-001-R0.pdf", tmp_path)
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True, capture_output=True)
    text = subprocess.run(["pdftotext", record, "-"], check=True, capture_output=True).stdout
    assert done.stdout[:16] in text
