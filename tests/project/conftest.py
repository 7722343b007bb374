import pytest

from calcgen.errors import CalcError
from calcgen.project import load_project
from tests.support import project_files


@pytest.fixture
def load():
    """Loads the project with this calc.yaml."""
    return lambda calc, **files: load_project(project_files(calc, **files))


@pytest.fixture
def refusal(load):
    """The problems for which the project with this calc.yaml is refused."""

    def problems(calc, **files):
        with pytest.raises(CalcError) as caught:
            load(calc, **files)
        return caught.value.problems

    return problems
