"""A catalogue goes out as a snapshot and comes back with every row of every table."""

import shutil

import pyarrow.parquet as pq

from catalog import open_catalogue
from catalog.store.schema import DATA_TABLES
from tests.acceptance.steps import catalog
from tests.commands import contents, execute


def contents_in_place(snapshot):
    found = {}
    with open_catalogue(snapshot) as opened:
        for table in DATA_TABLES:
            hashed = f"hash({', '.join(table.types)})"
            (row,) = opened.sql(f"SELECT count(*), sum({hashed}) FROM {table.name}")
            found[table.name] = tuple(row.values())
    return found


def round_trip(db, folder, as_zip=False):
    original, snapshot = contents(db), folder / "pell-catalog-1.0.0"
    sent = folder / f"{snapshot.name}.zip" if as_zip else snapshot
    catalog(f"snapshot create 1.0.0 {'--zip' * as_zip} --out", folder, "--db", db)
    if as_zip:
        shutil.unpack_archive(sent, folder)
    assert contents_in_place(snapshot) == original
    for name, (count, _) in original.items():
        parts = snapshot.glob(f"data/{name}-*.parquet")
        assert sum(pq.read_metadata(part).num_rows for part in parts) == count
    assert "whole" in catalog("snapshot verify", sent).out
    restored = folder / "restored.duckdb"
    # A row that the snapshot lacked would be computed again, and hide the loss.
    assert "recomputed" not in catalog("snapshot restore", sent, "--db", restored).err.lower()
    assert contents(restored) == original
    catalog("verify --db", restored)
    return sent, restored


def diff_after(words, snapshot, restored):
    catalog(words, "--db", restored)
    catalog("snapshot create 1.1.0 --out", snapshot.parent, "--db", restored)
    return catalog("snapshot diff", snapshot, snapshot.with_name("pell-catalog-1.1.0")).out


def test_the_default_catalogue(default, tmp_path):
    zipped, restored = round_trip(default, tmp_path, as_zip=True)
    folder, question = zipped.with_suffix(""), "query d_with_period -p length=7 --format csv --db"
    ours, theirs = catalog(question, folder), catalog(question, default)
    assert ours.out == theirs.out
    assert ours.err.replace(str(folder), str(default)) == theirs.err
    printed = diff_after("add d 1000099", zipped, restored)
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
