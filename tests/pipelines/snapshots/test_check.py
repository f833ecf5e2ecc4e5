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


def test_what_a_file_manager_leaves_gets_a_warning(folder):
    names = [".DS_Store", "data/._units-000.parquet", "Thumbs.db", "load.sql:Zone.Identifier"]
    for name in names:
        (folder / name).write_bytes(b"\0")
    done = run("snapshot verify --jobs 1", folder)
    assert ", whole," in done.out
    assert all(name in done.err for name in ["Warning", *names])


def test_changed_line_ends_are_named(folder):
    for name in ("README.md", "datapackage.json", "SHA256SUMS"):
        (folder / name).write_bytes((folder / name).read_bytes().replace(b"\n", b"\r\n"))
    message = run("snapshot verify", folder, status=1).err
    assert "back to LF" in message
    assert "line ends changed: README.md" in message
    (folder / "load.sql").write_bytes(b"SELECT 1;\r\n")
    assert "  changed: load.sql" in run("snapshot verify", folder, status=1).err


def test_a_flattened_data_folder_is_named(folder):
    for part in list(folder.glob("data/*")):
        part.rename(folder / part.name)
    (folder / "data").rmdir()
    for words in ("snapshot verify", "info --db"):
        assert "move them into data/" in run(words, folder, status=1).err
