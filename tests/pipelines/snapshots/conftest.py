import shutil

import pytest

from tests.commands import run
from tests.snapshots import HUGE, snapshot_of


@pytest.fixture(scope="session")
def original(small, tmp_path_factory):
    db = shutil.copy(small, tmp_path_factory.mktemp("original") / "original.duckdb")
    run("add d 100000039 --db", db)
    run("add palindromes", HUGE, "--db", db)
    return db


@pytest.fixture(scope="session")
def made(original):
    return snapshot_of(
        original, original.parent, "1.0.0", "--author", 'O"Name, A: B', "--license", "CC0-1.0"
    )


@pytest.fixture
def folder(made, tmp_path):
    return shutil.copytree(made, tmp_path / "a [copy]")
