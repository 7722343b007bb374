"""An audit reads the pages and the signatures in processes of their own, where it can."""

import os
import sys

import pytest

from calcgen.record.audit import meanwhile as module
from calcgen.record.audit.meanwhile import meanwhile
from tests.record.altering import paint_over, updated

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture
def forking(monkeypatch):
    return lambda may: monkeypatch.setattr(module, "_may_fork", lambda: may)


def test_the_task_is_done_elsewhere(forking):
    forking(True)
    with meanwhile(os.getpid) as result:
        assert result() != os.getpid()


def test_a_task_whose_process_ends_is_done_here(forking):
    forking(True)
    own = os.getpid()
    with meanwhile(lambda: "here" if os.getpid() == own else os._exit(1)) as result:
        assert result() == "here"


def test_the_findings_are_those_of_one_process(forking, audited, pdfs):
    records, found = (pdfs.issued, updated(pdfs.issued, paint_over)), {}
    for may in (True, False):
        forking(may)
        found[may] = [audited(content) for content in records]
    assert found[True] == found[False]
    assert [each.verdict for each in found[True]] == ["verified", "failed"]
