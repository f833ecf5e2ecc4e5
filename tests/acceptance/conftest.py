"""Checks at full size. Every command is a process of its own, so nothing can be patched."""

import sys

import pytest

from tests.acceptance.steps import catalog


@pytest.fixture(scope="session")
def default(tmp_path_factory):
    """The catalogue that `make run` builds, within the addresses that a cluster's job may get."""
    db = tmp_path_factory.mktemp("default") / "catalog.duckdb"
    limited = ["bash", "-c", 'ulimit -v 6000000 && exec "$@"', "bash"]
    catalog("build --max-n 20 --db", db, prefix=limited if sys.platform == "linux" else ())
    return db
