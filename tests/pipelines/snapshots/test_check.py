import pyarrow.parquet as pq
import pytest

from tests.commands import run
from tests.snapshots import package_of, reseal


def test_each_changed_missing_or_extra_file_is_named(folder, made, db):
    (folder / "load.sql").write_text("DROP TABLE units")
    (folder / "data/units-000.parquet").unlink()
    (folder / "data/.hidden").touch()
    (folder / "README.md").unlink()
    (folder / "README.md").symlink_to(made / "README.md")
    for command in (["verify", folder], ["restore", folder, "--db", db], ["diff", made, folder]):
        named = run("snapshot", *command, status=1).err.splitlines()[1:]
        assert {line.strip() for line in named} == {
            "changed: load.sql",
            "missing: data/units-000.parquet",
            "extra: data/.hidden",
            "not a plain file: README.md",
        }
    assert not db.exists()


@pytest.mark.parametrize(
    ("forgery", "message"),
    [
        ("path", "no part of a table"),
        ("table name", "not ours"),
        ("column type", "not ours"),
        ("newer", "newer version"),
        ("older", "not those of its schema"),
        ("1", "do not match their count and digest"),
        ("1.5", "not a decimal integer"),
    ],
)
def test_a_forgery_with_good_checksums_is_refused(folder, db, forgery, message):
    package = package_of(folder)
    ours = package["pell_catalog"]
    if forgery == "path":
        package["resources"][0]["path"] = "../outside.parquet"
    elif forgery == "table name":
        ours["tables"]["units; DROP TABLE census"] = ours["tables"]["units"]
    elif forgery == "column type":
        ours["tables"]["units"]["columns"]["x"] = "BIGNUM); --"
    elif forgery in ("newer", "older"):
        ours["schema_revision"] = "9999" if forgery == "newer" else "0001"
    else:
        units = pq.read_table(folder / "data/units-000.parquet")
        pq.write_table(
            units.set_column(1, "x", [[forgery] * len(units)]), folder / "data/units-000.parquet"
        )
    reseal(folder, package)
    assert message in run("snapshot restore", folder, "--db", db, status=1).err
    assert [path.name for path in db.parent.iterdir()] == [folder.name]
