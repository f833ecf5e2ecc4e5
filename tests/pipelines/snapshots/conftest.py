import shutil

import pytest

from tests.commands import run
from tests.snapshots import HUGE, snapshot_of

CREDITS = ["--author", 'O"Name, A: B', "--license", "CC0-1.0"]


@pytest.fixture(scope="session")
def original(small, tmp_path_factory):
    db = shutil.copy(small, tmp_path_factory.mktemp("original") / "original.duckdb")
    run("add d 100000039 --db", db)
    run("add palindromes", HUGE, "--db", db)
    return db


@pytest.fixture(scope="session")
def made(original):
    return snapshot_of(original, original.parent, "1.0.0", *CREDITS)


@pytest.fixture
def folder(made, tmp_path):
    return shutil.copytree(made, tmp_path / "a [copy]")


@pytest.fixture(scope="session")
def zipped(original):
    run("snapshot create 1.0.0 --zip --out", original.parent / "zip", "--db", original, *CREDITS)
    return original.parent / "zip/pell-catalog-1.0.0.zip"
