"""Snapshots and catalogues that hold less than they claim."""

import shutil
from unittest import mock

import pytest

from catalog.pipelines.ingest import batches, mend
from catalog.pipelines.snapshots import create
from catalog.pipelines.sources import census_source
from catalog.store import schema
from catalog.store.files import peek
from catalog.store.schema import DATA_TABLES, MEMBER_TABLES
from catalog.store.shortfall import Shortfall
from tests.commands import SMALL, build, contents, execute, run
from tests.snapshots import package_of, reseal, snapshot_of

TABLES = [table.name for table in DATA_TABLES]


@pytest.fixture(scope="module")
def whole(small, tmp_path_factory):
    db = shutil.copy(small, tmp_path_factory.mktemp("whole") / "whole.duckdb")
    run("add d 1000003 --db", db)
    run("add palindromes", f"{2**200},7,{2**200}", "--db", db)
    return db


@pytest.fixture
def short(whole, tmp_path):
    return shutil.copy(whole, tmp_path / "short.duckdb")


def cut_tail(db, table, rows):
    order = ", ".join(f"{name} DESC" for name in schema.TABLES[table].key)
    last = f"SELECT rowid FROM {table} ORDER BY {order} LIMIT {rows}"
    execute(db, f"DELETE FROM {table} WHERE rowid IN ({last})")


def shipped_regardless(db, claims, out):
    """A snapshot with good digests of too few rows, as 0.1.0 could make."""
    with (
        mock.patch.object(create, "find_shortfall", return_value=Shortfall()),
        mock.patch.object(create, "read_coverage", return_value=claims),
    ):
        return snapshot_of(db, out)


@pytest.mark.parametrize("table", TABLES)
def test_a_short_snapshot_fails_and_is_restored_whole(whole, short, db, tmp_path, table):
    cut_tail(short, table, 3)
    folder = shipped_regardless(short, peek(whole)[1], tmp_path / "family=it's [a]*")
    failure = run("snapshot verify", folder, status=1).err
    assert "less than its coverage claims" in failure
    assert "catalog snapshot restore" in failure
    if table in ("census", "orders", "class_groups", "coverage"):
        assert f"missing rows of {table}: 3" in failure
    assert f"lacked: 3 {table.replace('_', ' ')}" in run("snapshot restore", folder, "--db", db).err
    assert contents(db) == contents(whole)


@pytest.mark.parametrize("table", TABLES[:-1])
def test_a_short_catalogue_is_not_shipped_until_it_is_mended(whole, short, tmp_path, table):
    cut_tail(short, table, 1)
    refused = run("snapshot create 1.0.0 --out", tmp_path / "out", "--db", short, status=1)
    assert "catalog mend --db" in refused.err
    assert not list((tmp_path / "out").iterdir())
    assert "catalog mend --db" in run("verify --jobs 1 --db", short, status=1).err
    assert f"lacked: 1 {table[:4]}" in run("mend --db", short).err
    assert contents(short) == contents(whole)


@pytest.mark.parametrize(
    "loss",
    [
        "DELETE FROM sleepers WHERE family = '[2,2]' AND s_is_even",
        "DELETE FROM sleepers WHERE family = '[2,2]' AND NOT s_is_even",
        # This d is only a radicand.
        "DELETE FROM units WHERE d = 7",
        "DELETE FROM census WHERE d IN (2, 500, 1000)",
        "; ".join(f"DELETE FROM {table.name}" for table in MEMBER_TABLES),
    ],
)
def test_rows_lost_anywhere_are_found_among_many_batches(whole, short, monkeypatch, loss):
    monkeypatch.setattr(batches, "BATCH_WORK", 3000)
    monkeypatch.setattr(census_source, "BATCH_WORK", 3000)
    monkeypatch.setattr(census_source, "_MOST_ROWS_A_BATCH", 150)
    execute(short, loss)
    assert "Recomputed" in run("mend --jobs 1 --db", short).err
    assert contents(short) == contents(whole)


def test_a_short_catalogue_that_was_extended_loses_its_doubled_rows(whole, short, tmp_path):
    extended = shutil.copy(whole, tmp_path / "extended.duckdb")
    cut_tail(short, "families", 40)
    execute(short, "DELETE FROM expansions WHERE d BETWEEN 101 AND 999")
    for each in (short, extended):
        build(each, *SMALL, "--members 4 --max-d 400 --census 1000")
    dropped = run("mend --db", short).err.partition("Dropped")[2]
    assert "sleepers" in dropped
    assert "units" in dropped
    assert contents(short) == contents(extended)
    assert "Nothing to mend" in run("mend --db", short).err


def test_rows_that_differ_are_both_kept(short):
    execute(
        short,
        'ALTER TABLE units ADD COLUMN "my note" VARCHAR; INSERT INTO units SELECT * REPLACE '
        "('mine' AS \"my note\") FROM units WHERE d = 61",
    )
    assert "Dropped" not in run("mend --db", short).err
    assert execute(short, "SELECT count(*) FROM units WHERE d = 61") == [(2,)]


def test_a_mend_that_fails_changes_nothing(short, monkeypatch):
    execute(short, "INSERT INTO units FROM units WHERE d = 61; DELETE FROM census WHERE d = 61")
    before, grouped = contents(short), mend.grouped

    def fail_at_the_end(computed):
        yield from grouped(computed)
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(mend, "grouped", fail_at_the_end)
    assert "No space" in run("mend --db", short, status=1).err
    assert contents(short) == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (f"UPDATE coverage SET high = {10**15} WHERE source = 'census'", "far more"),
        (f"UPDATE coverage SET high = {10**15} WHERE source = 'range' AND low = 1", "far more"),
        ("UPDATE coverage SET source = 'other' WHERE source = 'census'", "no build makes"),
        ("UPDATE members SET d = 64 WHERE d = 61", "missing members"),
    ],
)
def test_other_damage_is_reported_and_still_restored(short, db, tmp_path, damage, message):
    execute(short, damage)
    assert message in run("mend --db", short, status=1).err
    folder = shipped_regardless(short, peek(short)[1], tmp_path)
    assert message in run("snapshot verify", folder, status=1).err
    assert message in run("snapshot restore", folder, "--db", db).err
    assert contents(db) == contents(short)


def test_a_wrong_value_is_not_sent_to_mend(short):
    execute(short, "UPDATE units SET x = x + 10 WHERE d = 61")
    assert "catalog mend" not in run("verify --jobs 1 --db", short, status=1).err


def test_mend_makes_no_catalogue(db):
    assert "no catalogue" in run("mend --db", db, status=2).err
    assert not db.exists()


def test_claims_that_cannot_be_read_are_not_called_whole(whole, tmp_path):
    folder = snapshot_of(whole, tmp_path)
    package = package_of(folder)
    package["pell_catalog"]["schema_revision"] = "9999"
    reseal(folder, package)
    assert ", as it was made," in run("snapshot verify", folder).out
    package["pell_catalog"]["coverage"][0]["high"] = "1.5"
    reseal(folder, package)
    assert "coverage is malformed" in run("snapshot verify", folder, status=1).err
