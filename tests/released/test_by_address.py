"""Each release's snapshot answers by its address as it does from its folder."""

from catalog import open_catalogue
from tests.file_server import file_server

NAME = "pell-catalog-1.0.0"


def test_a_released_snapshot_by_its_address(record, tmp_path, monkeypatch):
    monkeypatch.setenv("CATALOG_CACHE", str(tmp_path / "cache"))
    text = "FROM entries ORDER BY ALL"
    with file_server(tmp_path) as server, open_catalogue(f"{server.url}/{NAME}") as fetched:
        rows = list(fetched.sql(text))
    with open_catalogue(NAME) as local:
        assert rows == list(local.sql(text)) != []
