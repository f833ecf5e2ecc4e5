"""While a connection is open, no other process may write, whatever else this one opens."""

import fcntl

import duckdb
import pytest

import catalog
from tests.commands import execute, process, run


def a_writer_gets_in(db):
    done = process("add", "d", "1003", "--db", db)
    assert done.status == 0 or "locked by another process" in done.err
    return done.status == 0


@pytest.mark.parametrize(
    "touch",
    [
        lambda db: catalog.open_catalogue(db).close(),
        lambda db: catalog.open_catalogue(db),
        lambda db: duckdb.connect(db, read_only=True).close(),
        lambda db: db.read_bytes(),
        lambda db: catalog.connect(db).close(),
    ],
    ids=["closed", "dropped", "duckdb", "plain", "connect"],
)
def test_a_reader_keeps_its_lock_until_it_closes(copy, touch):
    with catalog.open_catalogue(copy) as first:
        touch(copy)
        assert not a_writer_gets_in(copy)
        assert list(first.sql("SELECT count(*) FROM units").rows) == [(266,)]
    assert a_writer_gets_in(copy)


def test_a_plain_connection_keeps_its_lock_until_it_closes(copy):
    with catalog.connect(copy) as connection:
        cursor = connection.cursor()
        copy.read_bytes()
        assert not a_writer_gets_in(copy)
        assert cursor.execute("SELECT count(*) FROM units").fetchall() == [(266,)]
    assert a_writer_gets_in(copy)


@pytest.mark.parametrize("opens_first", [True, False])
def test_a_users_own_reader_keeps_its_lock(copy, opens_first):
    ours = None if opens_first else catalog.open_catalogue(copy)
    with duckdb.connect(copy, read_only=True):
        (ours or catalog.open_catalogue(copy)).close()
        assert not a_writer_gets_in(copy)


def test_a_users_own_writer_keeps_its_lock_and_its_rows(copy):
    with duckdb.connect(copy) as theirs:
        with pytest.raises(catalog.CatalogError, match="open in this process"):
            catalog.open_catalogue(copy)
        run("search --least --max-d 9 --format csv --output", copy, status=2)
        assert not a_writer_gets_in(copy)
        theirs.execute("CREATE TABLE mine AS SELECT 1")
    assert a_writer_gets_in(copy)
    assert execute(copy, "SELECT d FROM mine, units WHERE d = 1003") == [("1003",)]


def test_this_process_cannot_write_under_its_own_reader(copy):
    with catalog.open_catalogue(copy):
        assert "open in this process" in run("add d 1003 --db", copy, status=1).err
        assert not a_writer_gets_in(copy)


def test_a_python_without_the_name_of_the_lock_opens_a_catalogue(copy, monkeypatch):
    monkeypatch.delattr(fcntl, "F_OFD_SETLK", raising=False)
    with catalog.open_catalogue(copy):
        copy.read_bytes()
        assert not a_writer_gets_in(copy)
