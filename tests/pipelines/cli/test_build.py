import shlex

import pytest

from pipelines.sources import BUILT_SOURCES
from tests.commands import build, run

SMALL = "--max-n 2 --max-m 3 --max-d 60 --census 60 --orders 300"


@pytest.mark.parametrize(
    "flags",
    [*(f"--only {name}" for name in BUILT_SOURCES), "--only census --only orders --census 0"],
)
def test_the_suggested_query_finds_what_was_built(tmp_path, flags):
    last = build(tmp_path / "new.duckdb", SMALL, flags).err.splitlines()[-1]
    assert run(*shlex.split(last.removeprefix("Try: catalog ")), "--format", "json").json
