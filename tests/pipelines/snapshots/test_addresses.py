"""A snapshot read by its address, from a real server on loopback."""

import json
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from catalog import CatalogError, InputError, build, open_catalogue
from catalog.parsing.locations import read_location
from catalog.store.snapshot import downloads
from catalog.store.snapshot.cache import CachedSnapshot
from catalog.web.app import create_app
from tests.commands import contents, process, run
from tests.file_server import file_server
from tests.snapshots import package_of, reseal, snapshot_of

UNIT = "SELECT x FROM units WHERE d = 61"
PART = "units-000.parquet"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CATALOG_CACHE", str(tmp_path / "the [cache]"))
    return tmp_path / "the [cache]"


@pytest.fixture
def site(made, zipped, tmp_path):
    shutil.copytree(made, tmp_path / "site/latest")
    shutil.copy(zipped, tmp_path / "site/latest.zip")
    return tmp_path / "site"


@pytest.fixture
def server(site):
    with file_server(site) as running:
        yield running


@pytest.fixture
def url(server):
    return f"{server.url}/moved/latest"


def kept(cache):
    return sorted(path.name for path in cache.rglob("*") if path.is_file())


def fetch_units(url):
    snapshot = CachedSnapshot(read_location(url))
    snapshot.require(snapshot.manifest.tables["units"].parts)
    return snapshot.folder / "data" / PART


def test_only_what_is_read_is_fetched_and_only_once(server, url, monkeypatch):
    done = run("sql", UNIT, "--format", "csv", "--db", url)
    assert done.out == "x\n29718\n"
    assert f"version 1.0.0 of {url}" in done.err
    assert server.asked == ["datapackage.json", "coverage-000.parquet", PART]
    monkeypatch.setenv("CATALOG_DB", f"{url}/")
    assert run("sql", UNIT, "--format", "csv").out == done.out
    assert f"{url}/: snapshot 1.0.0" in run("info").out
    assert len(server.asked) == 3


def test_a_saved_query_fetches_only_its_tables(server, url):
    assert run("query class_number_counts --strict --format json --db", url).json
    assert server.asked == ["datapackage.json", "coverage-000.parquet", "orders-000.parquet"]


@pytest.mark.parametrize("words", ["query d_with_period -p length=2", "info"])
@pytest.mark.parametrize("ending", ["", ".zip?download=1"])
def test_answers_and_advice_are_those_of_the_folder(url, made, words, ending):
    ours, theirs = (run(words, "--format", "csv", "--db", db) for db in (url + ending, made))
    assert ours.out == theirs.out
    advice = ours.err.partition("\n")[2].replace("'", "").replace(url + ending, str(made))
    assert advice == theirs.err.replace("'", "")


def test_in_python(server, url, original):
    with open_catalogue(Path(url)) as snapshot, open_catalogue(original) as catalogue:
        assert (snapshot.snapshot_version, catalogue.snapshot_version) == ("1.0.0", None)
        assert str(pickle.loads(pickle.dumps(snapshot.path))) == url
        for text in (
            "SELECT column_name, data_type FROM duckdb_columns() WHERE table_name = 'entries'",
            "SELECT d * d % 7 AS r FROM units ORDER BY d",
            "SELECT count(*) FROM query_table('cen' || 'sus')",
            "FROM entries ORDER BY ALL",
        ):
            assert list(snapshot.sql(text)) == list(catalogue.sql(text))


def test_a_table_that_only_computed_text_names_is_fetched(url):
    inner = "json_serialize_sql('SELECT x FROM pell_catalog.uni' || 'ts WHERE d = 61')"
    with open_catalogue(url) as snapshot:
        found = snapshot.sql(f"FROM json_execute_serialized_sql({inner})", allow_inexact=True)
        assert list(found.rows) == [(29718,)]


def test_pages(url):
    client = create_app(read_location(url)).test_client()
    assert "snapshot 1.0.0" in client.get("/").text
    assert f"--db {url}" in client.get("/").text
    assert "29718" in client.get("/sql", query_string={"q": UNIT}).text


@pytest.mark.parametrize("ending", ["", ".zip"])
def test_verify_restore_and_diff(server, url, ending, made, original, db):
    url += ending
    assert f"ok: {url} is version 1.0.0, whole" in run("snapshot verify --jobs 1", url).out
    server.asked.clear()
    run("snapshot restore --jobs 1", url, "--db", db)
    assert contents(db) == contents(original)
    assert "the same data" in run("snapshot diff", made, url).out
    assert server.asked == []


def test_verify_asks_the_server_even_for_what_is_kept(url, site):
    fetch_units(url)
    (site / "latest/data" / PART).unlink()
    assert f"{PART}: the server has no such file" in run("snapshot verify", url, status=1).err


def test_a_writer_refuses_an_address(server, url, made):
    for words in ("build", "build --dry-run", "add d 61", "mend", "migrate", "verify"):
        assert f"catalog snapshot restore {url} --db" in run(words, "--db", url, status=2).err
    assert "can only be read" in run("snapshot restore", made, "--db", url, status=2).err
    with pytest.raises(InputError, match="can only be queried"):
        build(url)
    assert server.asked == []


@pytest.mark.parametrize("text", ["https://", "http://127.0.0.1:x/a", "http://[a", "s3://a/b"])
def test_what_is_no_address(text):
    assert "address" in run("info --db", text, status=2).err


def test_a_replaced_snapshot_is_never_mixed_with_the_old(url, site, copy, tmp_path):
    run("add d 100000049 --db", copy)
    with open_catalogue(url) as old:
        before = list(old.sql("SELECT count(*) FROM units"))
        shutil.rmtree(site / "latest")
        snapshot_of(copy, tmp_path, "1.1.0").rename(site / "latest")
        assert "snapshot 1.0.0" in run("info --db", url).out
        with pytest.raises(CatalogError, match=r"replaced.*1\.0\.0.*1\.1\.0"):
            old.sql("FROM members")
        with open_catalogue(url) as new:
            assert new.snapshot_version == "1.1.0"
            assert list(new.sql("FROM units WHERE d = 100000049"))
        assert list(old.sql("SELECT count(*) FROM units")) == before
        assert not list(old.sql("FROM units WHERE d = 100000049"))


def answering(body, length=None):
    def answer(handler):
        handler.send_response(200)
        if length:
            handler.send_header("Content-Length", str(length))
        handler.end_headers()
        handler.wfile.write(body)

    return answer


def dripping(start):
    def answer(handler):
        handler.wfile.write(start)
        while not handler.server.ended.wait(0.05):
            handler.wfile.write(b"x")

    return answer


FAULTS = {
    "missing": (lambda handler: handler.send_error(404), "no such file"),
    "failing": (lambda handler: handler.send_error(503), "HTTP 503"),
    "changed": (answering(b"PAR1"), "hash"),
    "declared long": (answering(b"", 10**9), "longer than"),
    "long": (answering(bytes(10**6)), "longer than"),
    "cut": (answering(b"PAR1", 100), "connection broke"),
    "dropped": (lambda _: None, "connection failed"),
    "circular": (lambda handler: handler.redirect(handler.path), "without end"),
    "to a file": (lambda handler: handler.redirect("file:///nothing"), "not safe"),
    "hanging": (lambda handler: handler.server.ended.wait(), "too slow"),
    "dripping": (dripping(b"HTTP/1.0 200 OK\r\n\r\n"), "too slow"),
    "dripping headers": (dripping(b"HTTP/1.0 200 OK\r\nServer: "), "too slow"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_and_nothing_of_it_is_kept(server, url, cache, made, monkeypatch, fault):
    CachedSnapshot(read_location(url))
    server.faults[PART], message = FAULTS[fault]
    with monkeypatch.context() as patch:
        if message == "too slow":
            patch.setattr(downloads, "SECONDS_OF_PATIENCE", 0.5)
        with pytest.raises(CatalogError, match=f"Cannot fetch {url}/data/{PART}: .*{message}"):
            fetch_units(url)
    assert kept(cache) == ["current", "datapackage.json"]
    server.faults.clear()
    assert fetch_units(url).read_bytes() == (made / "data" / PART).read_bytes()


@pytest.mark.parametrize(
    "forged",
    [
        {"path": "../../outside.parquet"},
        {"path": "/data/units-000.parquet"},
        {"path": "http://127.0.0.1/data/units-000.parquet"},
        {"hash": "md5:0"},
        {"bytes": "many"},
    ],
)
def test_a_forged_manifest_leads_nowhere(server, url, site, cache, forged):
    package = package_of(site / "latest")
    package["resources"][0] |= forged
    (site / "latest/datapackage.json").write_text(json.dumps(package))
    assert f"{url}/datapackage.json does not describe" in run("info --db", url, status=1).err
    assert (server.asked, kept(cache)) == (["datapackage.json"], [])


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"<html>Please log in</html>", "it is not JSON, at line 1"),
        (b'{"pell_catalog": {"snapshot_format": "1"}}', "snapshot_format is not an integer"),
    ],
)
def test_what_is_no_manifest(server, url, cache, body, cause):
    server.faults["datapackage.json"] = answering(body)
    assert cause in run("info --db", url, status=1).err
    assert kept(cache) == []


def test_a_table_is_counted_when_it_is_fetched(url, site):
    package = package_of(site / "latest")
    package["pell_catalog"]["tables"]["units"]["rows"] += 1
    reseal(site / "latest", package)
    assert "another number of rows: units" in run("sql", UNIT, "--db", url, status=1).err


def test_a_bad_zip_is_not_kept(url, site, cache):
    (site / "latest/data" / PART).write_bytes(b"PAR1")
    shutil.make_archive(site / "changed", "zip", site / "latest")
    (site / "page.zip").write_text("<html>")
    for name, message in (("changed", f"changed: data/{PART}"), ("page", "not a zip")):
        address = url.replace("latest", f"{name}.zip")
        error = run("info --db", address, status=1).err
        assert message in error
        assert address in error
    assert kept(cache) == []


@pytest.mark.parametrize("ending", ["", ".zip"])
def test_damage_in_the_cache_is_fetched_again(url, made, ending):
    fetch_units(url + ending).write_bytes(b"PAR1")
    assert fetch_units(url + ending).read_bytes() == (made / "data" / PART).read_bytes()


def test_a_proxy_is_not_asked_for_this_machine(url, tmp_path, monkeypatch):
    with file_server(tmp_path) as proxy:
        for name in ("http_proxy", "all_proxy", "no_proxy"):
            for spelling in (name, name.upper()):
                monkeypatch.setenv(spelling, "" if name == "no_proxy" else proxy.url)
        assert fetch_units(url).is_file()
    assert proxy.asked == []


def test_two_processes_fetch_at_once(server, url, made, cache):
    body, both = (made / "data" / PART).read_bytes(), Barrier(2, timeout=120)
    server.faults[PART] = lambda handler: (both.wait(), answering(body)(handler))
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda _: process("sql", UNIT, "--db", url), range(2)))
    assert [(done.status, "29718" in done.out) for done in runs] == [(0, True)] * 2
    assert kept(cache) == ["coverage-000.parquet", "current", "datapackage.json", PART]
