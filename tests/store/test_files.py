import subprocess
import sys

import duckdb
import pytest

from catalog import open_catalogue
from catalog.store.sql.macros import missing_or_stale
from tests.commands import SMALL, bound_by_file_modes, build, contents, execute, process, run

READERS = [["info"], ["sql", "SELECT 1"], ["query", "negative_pell"], ["verify"], ["migrate"]]
COMMANDS = [*READERS, ["build", *SMALL], ["add", "d", "7"]]


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("command", READERS)
def test_a_missing_file_is_not_made(command, db):
    assert "catalog build" in run(*command, "--db", db, status=2).err
    assert not files_in(db.parent)


@pytest.mark.parametrize("kind", ["empty", "csv", "other database", "newer", "cut short"])
def test_a_file_that_we_cannot_use_is_left_alone(kind, copy):
    status, message = 2, "not a catalogue"
    if kind == "newer":
        execute(copy, "UPDATE alembic_version SET version_num = '9999'")
        status, message = 1, "newer version"
    elif kind == "other database":
        copy.unlink()
        execute(copy, "CREATE TABLE alembic_version AS SELECT '0001' AS version_num")
    elif kind == "cut short":
        copy.write_bytes(copy.read_bytes()[:5000])
        status, message = 1, "Cannot open"
    else:
        copy.write_text("d\n61\n" if kind == "csv" else "")
    before = files_in(copy.parent)
    for command in COMMANDS:
        assert message in run(*command, "--db", copy, status=status).err
    assert files_in(copy.parent) == before


def test_a_file_that_a_shell_holds(copy):
    hold = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", hold, copy], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        for command in COMMANDS:
            assert (
                f"locked by another process (PID {holder.pid})"
                in run(*command, "--db", copy, status=1).err
            )
        holder.communicate(b"\n")


def test_a_folder_that_cannot_be_written(db):
    db.parent.chmod(0o555)
    done = process("build", *SMALL, "--db", db, prefix=bound_by_file_modes())
    assert (done.status, "is not writable" in done.err, files_in(db.parent)) == (1, True, {})
    assert "does not exist" in run("build --db", db.parent / "no" / "x", status=2).err


def test_a_path_that_duckdb_would_misread(tmp_path):
    assert "with a ?" in run("add d 7 --db", tmp_path / "why?.db", status=2).err
    assert not files_in(tmp_path)


@pytest.mark.parametrize(
    "name", ["it's [a] *file.db", "census.duckdb", "main.duckdb", "x.csv", ":memory:", "md:x"]
)
def test_any_name_is_just_a_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CATALOG_DB", name)
    run("add d 61")
    assert run("sql", "SELECT x FROM entries WHERE d = 61", "--format", "csv").out == "x\n29718\n"
    assert list(files_in(tmp_path)) == [name]


def test_a_users_tables_views_and_macros_survive(copy):
    execute(
        copy,
        "CREATE TABLE mine AS SELECT 61 AS d; "
        "CREATE VIEW joined AS SELECT x FROM mine JOIN units USING (d)",
    )
    execute(copy, "DROP MACRO big_digits; CREATE MACRO big_digits(x) AS 'mine'")
    before = contents(copy)
    build(copy, "--only range --max-d 200")
    run("migrate --db", copy)
    assert contents(copy) != before
    assert execute(copy, "SELECT x, big_digits(x) FROM joined") == [("29718", "mine")]


@pytest.mark.parametrize(
    ("own", "asked"),
    [
        ("", "FROM Negative_Pell()"),
        ("", "FROM query('FROM negative' || '_pell()')"),
        ("CREATE VIEW mine AS FROM negative_pell()", "FROM mine"),
        ("CREATE MACRO mine() AS TABLE FROM negative_pell()", "FROM mine()"),
    ],
)
def test_a_stale_query_is_shadowed_however_it_is_reached(copy, own, asked):
    execute(
        copy,
        "CREATE OR REPLACE MACRO negative_pell() AS TABLE SELECT 0::BIGNUM AS d; "
        f"COMMENT ON MACRO TABLE negative_pell IS '[pell-catalog 0]'; {own}",
    )
    with open_catalogue(copy) as catalogue:
        assert list(catalogue.sql(f"SELECT min(d) AS d {asked}")) == [{"d": 2}]


def test_a_stale_query_is_not_shadowed_for_other_statements(copy):
    execute(copy, "DROP MACRO TABLE negative_pell; DROP MACRO TABLE period_counts")
    with duckdb.connect(copy, read_only=True) as plain:
        needed = missing_or_stale(plain, ()).needed_by("FROM period_counts()")
    assert [macro.name for macro in needed] == ["period_counts"]


def test_stale_macros_are_shadowed_for_readers_and_replaced_by_writers(copy):
    execute(
        copy,
        "CREATE OR REPLACE MACRO big_mod(x, m) AS -1; "
        "COMMENT ON MACRO big_mod IS '[pell-catalog 0]'",
    )
    assert run("sql", "SELECT big_mod(7, 4) AS r", "--db", copy, "--format", "json").json == [
        {"r": 3}
    ]
    run("migrate --db", copy)
    assert execute(copy, "SELECT big_mod(7, 4)") == [(3,)]
