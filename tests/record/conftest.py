import shutil
from types import SimpleNamespace

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from calcgen.record.audit import auditor as auditing
from calcgen.render.software import computing_software
from tests.record.office import CALC, PEOPLE, R0, done, edit, holder, issue, trusting
from tests.support import project_files, write_project


@pytest.fixture(scope="session")
def people():
    keys = {"preparer": rsa.generate_private_key(65537, 2048)}  # The other two have EC keys.
    return {role: holder(name, keys.get(role)) for role, name in PEOPLE.items()}


@pytest.fixture(scope="session")
def trust(people):
    return trusting(*people.values())


@pytest.fixture(scope="session")
def keys(people, tmp_path_factory):
    """A folder with each role's key and certificate."""
    folder = tmp_path_factory.mktemp("keys")
    for role, person in people.items():
        person.saved(folder / f"{role}.p12")
        (folder / f"{role}.cer").write_bytes(person.der)
    return folder


@pytest.fixture(scope="session")
def stages(keys, tmp_path_factory):
    """A copy of one project's folder at each stage of its life."""
    root = tmp_path_factory.mktemp("stages")
    folder = write_project(root / "working", project_files(CALC))
    kept = {"draft": shutil.copytree(folder, root / "draft")}
    done("freeze", folder)
    kept["frozen"] = shutil.copytree(folder, root / "frozen")
    for role, stage in zip(PEOPLE, ("prepared", "checked", "issued"), strict=True):
        done("sign", folder, "--as", role, "--key", keys / f"{role}.p12")
        kept[stage] = shutil.copytree(folder, root / stage)
    done("revise", folder, "--reason", "A longer pipe")
    edit(folder / "calc.yaml", "500 m", "600 m")
    kept["revised"] = shutil.copytree(folder, root / "revised")
    issue(folder, keys)
    return {**kept, "reissued": folder}


@pytest.fixture
def at(stages, tmp_path):
    """Gives a copy of the project at a stage."""
    return lambda stage: shutil.copytree(stages[stage], tmp_path / stage)


@pytest.fixture(scope="session")
def pdfs(stages):
    names = ("frozen", "prepared", "checked", "issued")
    return SimpleNamespace(**{name: (stages[name] / R0).read_bytes() for name in names})


@pytest.fixture
def audited(tmp_path, trust):
    def audit(content, trust=trust):
        (tmp_path / "record.pdf").write_bytes(content)
        return auditing.audit(tmp_path / "record.pdf", trust)

    return audit


@pytest.fixture
def later_release(monkeypatch):
    """The auditor's calcgen is not the one that made the record."""
    later = {**computing_software(), "calcgen": "99.0", "code": "0" * 64}
    return lambda: monkeypatch.setattr(auditing, "computing_software", lambda: later)
