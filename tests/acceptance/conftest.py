"""Checks at full size. Every command is a process of its own, so nothing can be patched."""

import pytest

from tests.acceptance.steps import catalog


@pytest.fixture(scope="session")
def default(tmp_path_factory):
    """The catalogue that `make run` builds."""
    db = tmp_path_factory.mktemp("default") / "catalog.duckdb"
    catalog("build --max-n 20 --db", db)
    return db
