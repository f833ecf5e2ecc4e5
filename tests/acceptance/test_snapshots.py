"""A catalogue goes out as a snapshot and comes back with every row of every table."""

import shutil

import pyarrow.parquet as pq

from tests.acceptance.steps import catalog
from tests.commands import contents, execute


def round_trip(db, folder):
    original, snapshot = contents(db), folder / "pell-catalog-1.0.0"
    catalog("snapshot create 1.0.0 --out", folder, "--db", db)
    for name, (count, _) in original.items():
        parts = snapshot.glob(f"data/{name}-*.parquet")
        assert sum(pq.read_metadata(part).num_rows for part in parts) == count
    assert "whole" in catalog("snapshot verify", snapshot).out
    restored = folder / "restored.duckdb"
    # A row that the snapshot lacked would be computed again, and hide the loss.
    assert "recomputed" not in catalog("snapshot restore", snapshot, "--db", restored).err.lower()
    assert contents(restored) == original
    catalog("verify --db", restored)
    return snapshot, restored


def diff_after(words, snapshot, restored):
    catalog(words, "--db", restored)
    catalog("snapshot create 1.1.0 --out", snapshot.parent, "--db", restored)
    return catalog("snapshot diff", snapshot, snapshot.with_name("pell-catalog-1.1.0")).out


def test_the_default_catalogue(default, tmp_path):
    printed = diff_after("add d 1000099", *round_trip(default, tmp_path))
    # 1000099 is 3 modulo 4, so it has one member, with a unit for d and one for the radicand.
    assert "members: 1 added, 0 removed, 0 changed" in printed
    assert "units: 2 added, 0 removed, 0 changed" in printed
    assert "census: 0 added, 0 removed, 0 changed" in printed


def test_a_census_of_several_parts(db, tmp_path):
    catalog("build --only census --census 5e6 --db", db)
    assert contents(db)["census"][0] == 5_000_000 - 2236
    snapshot, restored = round_trip(db, tmp_path)
    assert len(list(snapshot.glob("data/census-*"))) == 5
    printed = diff_after("build --only census --census 5000100", snapshot, restored)
    assert "census: 100 added, 0 removed, 0 changed" in printed


def test_the_default_catalogue_is_mended_to_what_it_was(default, db):
    shutil.copyfile(default, db)
    for table in ("families", "members", "expansions", "units", "sleepers", "census"):
        execute(db, f"DELETE FROM {table} WHERE rowid >= (SELECT max(rowid) - 999 FROM {table})")
    assert catalog("mend --db", db).err.count("1,000 ") == 6
    assert contents(db) == contents(default)
