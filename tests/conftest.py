import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.shortcuts import SHORTCUTS

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")
# With so many libraries loaded, the usual collections would take a tenth of the time.
gc.set_threshold(200_000)

# These start first, so that no core is left alone with one at the end.
LONGEST = ("test_proof.py", "test_archival.py", "test_four_people.py", "test_records.py")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.name not in LONGEST)
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    with pytest.MonkeyPatch.context() as patch:
        for apply, own_tests in SHORTCUTS.items():
            if not item.nodeid.startswith(own_tests):
                apply(patch)
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A test that Pango's absence stops is skipped. Under CALCGEN_NO_SKIP, a skip is a failure."""
    report = yield
    if report.failed and "needs Pango, which is not" in report.longreprtext + report.capstderr:
        report.outcome, report.longrepr = "skipped", (report.fspath, 0, "Pango is not installed")
    if report.skipped and os.environ.get("CALCGEN_NO_SKIP"):
        report.outcome = "failed"
        report.longrepr = f"skipped: {report.longrepr}"
    return report
