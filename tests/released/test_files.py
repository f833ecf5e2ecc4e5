"""A catalogue or a snapshot made by a release opens, whole."""

from pathlib import Path

import duckdb
import pytest

from tests.commands import build, execute, run

CATALOGUE, SNAPSHOT = "catalog.duckdb", "pell-catalog-1.0.0"
NOT_DATA = {"alembic_version", "unfinished_builds"}
USERS_OWN = {"mine", "my_units"}


def rows_of(db, tables):
    with duckdb.connect(db, read_only=True) as connection:
        return {name: connection.execute(f"FROM {name} ORDER BY ALL").fetchall() for name in tables}


def test_a_catalogue_is_read_as_it_is(record):
    before = Path(CATALOGUE).read_bytes()
    run("info")
    run("verify --full --jobs 1")
    run("snapshot create 1.0.1")
    assert "same data" in run("snapshot diff", SNAPSHOT, "pell-catalog-1.0.1").out
    assert Path(CATALOGUE).read_bytes() == before


@pytest.mark.parametrize("command", ["migrate", "add d 61", "build --only range --max-d 61"])
def test_a_writer_keeps_every_row_and_all_that_the_user_made(record, command):
    tables = record["columns"].keys() - NOT_DATA
    before = rows_of(CATALOGUE, tables)
    run(command)
    assert rows_of(CATALOGUE, tables) == before
    assert execute(CATALOGUE, "SELECT note, twice(x) FROM my_units") == [("Fermat", "59436")]


def test_a_snapshot_is_restored_whole_and_can_be_extended(record):
    tables = record["columns"].keys() - NOT_DATA - USERS_OWN
    run("snapshot verify", SNAPSHOT)
    run("snapshot restore", SNAPSHOT, "--db", "restored.duckdb")
    assert rows_of("restored.duckdb", tables) == rows_of(CATALOGUE, tables)
    build("restored.duckdb", record["bounds"], "--only census --only range --max-d 400")
    run("verify --full --jobs 1 --db restored.duckdb")


def test_a_build_fills_the_class_groups_and_a_diff_counts_them(record):
    build(CATALOGUE, "--only orders --only class_groups --orders 3000")
    assert execute(CATALOGUE, "FROM class_groups WHERE discriminant = 136") == [(136, [2], [4])]
    run("snapshot create 2.0.0")
    # 1,500 numbers to 3,000 are 0 or 1 modulo 4, and 54 of them are squares.
    assert "class_groups: 1,446 added" in run("snapshot diff", SNAPSHOT, "pell-catalog-2.0.0").out
