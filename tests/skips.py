"""Under `--no-skips`, which CI passes, a test that skips fails unless its reason is listed here."""

import pytest

NO_SHARED_FILES = "../shared/ is absent: its published values are not ours to ship"
ROOT_WRITES_ANYWHERE = "root cannot give up its right to write anywhere, as in some containers"
ALLOWED = {NO_SHARED_FILES, ROOT_WRITES_ANYWHERE}


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a skip that is not listed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _judged((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _judged((yield), collector.config)


def _judged(report, config):
    if report.skipped and config.getoption("no_skips"):
        # An expected failure counts as skipped too, and has no place and reason.
        _, _, reason = report.longrepr if isinstance(report.longrepr, tuple) else (0, 0, "xfail")
        if reason.removeprefix("Skipped: ") not in ALLOWED:
            report.outcome = "failed"
            report.longrepr = f"{reason}\nThis skip is not listed in tests/skips.py."
            vars(report).pop("wasxfail", None)
    return report
