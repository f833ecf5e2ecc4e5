import os
import subprocess
import sys

import pytest

from tests.oracles import ROOT
from tests.skips import NO_SHARED_FILES

UNLISTED = {
    "marked": "@pytest.mark.skipif(True, reason='no tool')\ndef test_it(): pass",
    "called": "def test_it(): pytest.skip('no tool')",
    "whole module": "pytest.importorskip('no_such_tool')\ndef test_it(): pass",
    "expected to fail": "@pytest.mark.xfail\ndef test_it(): assert 0",
}


def passes(folder, source, *flags):
    (folder / "test_one.py").write_text(f"import pytest\n{source}")
    (folder / "test_other.py").write_text("def test_other(): pass")
    command = [sys.executable, "-m", "pytest", "-p", "tests.skips", *flags]
    variables = {"PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    variables = os.environ | variables | {"PYTEST_ADDOPTS": ""}
    return not subprocess.run(command, cwd=folder, env=variables, capture_output=True).returncode


@pytest.mark.parametrize("kind", UNLISTED)
def test_a_skip_fails_only_where_none_is_wanted(tmp_path, kind):
    assert passes(tmp_path, UNLISTED[kind])
    assert not passes(tmp_path, UNLISTED[kind], "--no-skips")


def test_a_listed_skip_passes(tmp_path):
    assert passes(tmp_path, f"def test_it(): pytest.skip({NO_SHARED_FILES!r})", "--no-skips")
