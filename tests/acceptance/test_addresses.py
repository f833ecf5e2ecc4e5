"""The default snapshot, read by its address, has every row of the catalogue."""

from tests.acceptance.steps import catalog
from tests.acceptance.test_snapshots import contents_in_place
from tests.commands import contents
from tests.file_server import file_server


def test_the_default_snapshot_by_its_address(default, tmp_path, monkeypatch):
    monkeypatch.setenv("CATALOG_CACHE", str(tmp_path / "cache"))
    catalog("snapshot create 1.0.0 --out", tmp_path, "--db", default)
    question = "query d_with_period -p length=7 --format csv --db"
    parts = [part.name for part in tmp_path.glob("pell-catalog-1.0.0/data/*")]
    with file_server(tmp_path) as server:
        url = f"{server.url}/moved/pell-catalog-1.0.0"
        first = catalog(question, url).out
        assert len(server.asked) < len(parts)
        assert contents_in_place(url) == contents(default)
    assert sorted(server.asked) == sorted(["datapackage.json", *parts])
    assert catalog(question, url).out == first == catalog(question, default).out
