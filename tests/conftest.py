import shutil

import pytest
from hypothesis import settings

from tests.commands import SMALL, build

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_default_catalogue(monkeypatch):
    monkeypatch.delenv("CATALOG_DB", raising=False)


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """A catalogue that tests only read."""
    db = tmp_path_factory.mktemp("small") / "small.duckdb"
    build(db, *SMALL, "--census", "1000")
    return db


@pytest.fixture(scope="session")
def wide(tmp_path_factory):
    """Another, with the default census and more of everything else."""
    db = tmp_path_factory.mktemp("wide") / "wide.duckdb"
    build(db, "--max-n 12 --max-term 2 --max-m 8 --max-d 3000 --orders 20000")
    return db


@pytest.fixture
def copy(small, tmp_path):
    """A catalogue that a test may change."""
    return shutil.copy(small, tmp_path / "copy.duckdb")


@pytest.fixture
def db(tmp_path):
    """Where a new catalogue goes."""
    return tmp_path / "new.duckdb"
