import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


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
