import shutil

from tests.commands import SMALL, build, contents, run
from tests.snapshots import package_of, reseal, snapshot_of


def test_a_round_trip_loses_no_digit_and_building_goes_on(folder, original, db):
    run("snapshot verify", folder)
    run("snapshot restore", folder, "--db", db)
    assert contents(db) == contents(original)
    assert "Nothing to add" in build(db, *SMALL, "--census", "1000").err
    assert "10 census" in build(db, *SMALL, "--census", "1010").err
    assert "never overwritten" in run("snapshot restore", folder, "--db", db, status=1).err


def test_an_older_snapshot_is_migrated_and_its_sql_is_not_run(db, tmp_path):
    source = tmp_path / "source.duckdb"
    build(source, *SMALL, "--census 0 --orders 0")
    current = snapshot_of(source, tmp_path)
    old = shutil.copytree(current, tmp_path / "old")
    package = package_of(old)
    package["pell_catalog"]["schema_revision"] = "0001"
    for name in ("census", "orders", "class_groups"):
        del package["pell_catalog"]["tables"][name]
        (old / f"data/{name}-000.parquet").unlink()
    package["resources"] = [each for each in package["resources"] if (old / each["path"]).exists()]
    (old / "load.sql").write_text("DELETE FROM units;")
    reseal(old, package)
    assert ", whole," in run("snapshot verify", old).out
    run("snapshot restore", old, "--db", db)
    assert contents(db) == contents(source)
    assert "major" in run("snapshot diff", old, current).out


def test_a_restore_never_writes_into_its_snapshot(folder):
    assert "extra file" in run("snapshot restore", folder, "--db", folder / "x", status=2).err
