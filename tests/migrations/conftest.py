import os
import tarfile

import pytest

from tests.oracles import ROOT


@pytest.fixture
def released(tmp_path, monkeypatch):
    """The catalogue of schema 0002 that 0.1.0 made, with its snapshot, in the working folder."""
    with tarfile.open(ROOT / "tests/released/0.1.0.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    # The archive has no dates, and a zip takes none before 1980.
    for path in tmp_path.rglob("*"):
        os.utime(path)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "catalog.duckdb"
