import hashlib
import re
import shutil
import subprocess

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog.maths.big import to_decimal
from catalog.pipelines.snapshots import create
from tests.commands import SMALL, build, contents, execute, needs_shell, run, shell
from tests.oracles import naive_unit
from tests.snapshots import package_of, reseal, snapshot_of

HUGE = 2**200 + 1


@pytest.fixture(scope="module")
def original(small, tmp_path_factory):
    db = shutil.copy(small, tmp_path_factory.mktemp("original") / "original.duckdb")
    run("add d 100000039 --db", db)
    run("add palindromes", HUGE, "--db", db)
    return db


@pytest.fixture(scope="module")
def made(original):
    return snapshot_of(
        original, original.parent, "1.0.0", "--author", 'O"Name, A: B', "--license", "CC0-1.0"
    )


@pytest.fixture
def folder(made, tmp_path):
    return shutil.copytree(made, tmp_path / "a [copy]")


def test_a_round_trip_loses_no_digit_and_building_goes_on(folder, original, db):
    run("snapshot verify", folder)
    run("snapshot restore", folder, "--db", db)
    assert contents(db) == contents(original)
    assert "Nothing to add" in build(db, *SMALL, "--census", "1000").err
    assert "10 census" in build(db, *SMALL, "--census", "1010").err
    assert "never overwritten" in run("snapshot restore", folder, "--db", db, status=1).err


def test_pyarrow_alone_reads_exact_values_in_numeric_order(made):
    units = pq.read_table(made / "data/units-000.parquet")
    ds = [int(text) for text in units["d"].to_pylist()]
    assert ds == sorted(ds)
    assert units["x"][ds.index(100000039)].as_py() == to_decimal(naive_unit(100000039)[0])
    assert units.schema.field("x").type == pa.string()
    assert [str(HUGE)] in pq.read_table(made / "data/families-000.parquet")[
        "palindrome"
    ].to_pylist()
    assert (
        pq.read_metadata(made / "data/units-000.parquet").row_group(0).column(0).compression
        == "ZSTD"
    )


def test_the_digest_is_as_documented(made):
    def text(value):
        if isinstance(value, list):
            return ",".join(value)
        return r"\N" if value is None else str(value).lower()

    for name, entry in package_of(made)["pell_catalog"]["tables"].items():
        rows = pq.read_table(made / f"data/{name}-000.parquet").to_pylist()
        lines = (
            "\t".join(text(row[column]) for column in row if column != "regulator") + "\n"
            for row in rows
        )
        assert (entry["rows"], entry["digest"]) == (
            len(rows),
            "sha256:" + hashlib.sha256("".join(lines).encode()).hexdigest(),
        )


def test_the_package_and_the_citation(made, small, tmp_path):
    subprocess.run(["sha256sum", "--check", "--quiet", "SHA256SUMS"], cwd=made, check=True)
    units = next(each for each in package_of(made)["resources"] if each["name"] == "units-000")
    field = units["schema"]["fields"][1]
    assert (field["name"], field["type"]) == ("x", "string")
    assert [
        bool(re.fullmatch(field["constraints"]["pattern"], text)) for text in ("-12", "1e9")
    ] == [True, False]
    assert (
        'family-names: "O\\"Name"\n    given-names: "A: B"' in (made / "CITATION.cff").read_text()
    )
    plain = snapshot_of(small, tmp_path)
    assert not (plain / "CITATION.cff").exists()
    assert not {"licenses", "contributors"} & package_of(plain).keys()


@needs_shell
def test_load_sql_in_a_plain_shell(folder):
    asked = (
        "SELECT d FROM d_with_period(7) LIMIT 1; "
        "SELECT typeof(x), big_mod(x, 1000) FROM entries WHERE d = 61"
    )
    assert shell("-c", ".read load.sql", "-c", asked, cwd=folder) == ["58", "BIGNUM,718"]


def test_the_same_coverage_gives_the_same_bytes_also_in_several_parts(
    small, db, tmp_path, monkeypatch
):
    monkeypatch.setattr(create, "ROW_GROUP_ROWS", 50)
    monkeypatch.setattr(create, "_LEAST_GROUPS_A_PART", 2)
    build(db, "--only range --only census --max-d 70 --census 333")
    build(db, *SMALL, "--census", "1000")
    first, second = snapshot_of(small, tmp_path / "a"), snapshot_of(db, tmp_path / "b")
    assert (first / "SHA256SUMS").read_text() == (second / "SHA256SUMS").read_text()
    assert len(list(first.glob("data/units-*"))) == 3
    run("snapshot restore", first, "--db", tmp_path / "restored.duckdb")
    assert contents(tmp_path / "restored.duckdb") == contents(small)


def test_it_appears_whole_or_not_at_all_and_only_once(made, small, tmp_path, monkeypatch):
    assert (
        "never overwritten"
        in run("snapshot create 1.0.0 --out", made.parent, "--db", small, status=1).err
    )
    assert "not a version" in run("snapshot create ../1.0.0 --db", small, status=2).err

    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(create, "checksums_in", fail)
    assert "No space" in run("snapshot create 1.0.0 --out", tmp_path, "--db", small, status=1).err
    assert not list(tmp_path.iterdir())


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


def test_an_older_snapshot_is_migrated_and_its_sql_is_not_run(db, tmp_path):
    source = tmp_path / "source.duckdb"
    build(source, *SMALL, "--census", "0")
    current = snapshot_of(source, tmp_path)
    old = shutil.copytree(current, tmp_path / "old")
    package = package_of(old)
    package["pell_catalog"]["schema_revision"] = "0001"
    del package["pell_catalog"]["tables"]["census"]
    package["resources"] = [each for each in package["resources"] if each["name"] != "census-000"]
    (old / "data/census-000.parquet").unlink()
    (old / "load.sql").write_text("DELETE FROM units;")
    reseal(old, package)
    assert ", whole," in run("snapshot verify", old).out
    run("snapshot restore", old, "--db", db)
    assert contents(db) == contents(source)
    assert "major" in run("snapshot diff", old, current).out


@pytest.mark.parametrize(
    ("change", "lines", "advice"),
    [
        (
            "UPDATE units SET regulator = regulator * (1 + 1e-15)",
            ["units: 0 added, 0 removed, 0 changed"],
            "same data",
        ),
        (
            "UPDATE units SET x = 5 WHERE d = 61",
            ["units: 0 added, 0 removed, 1 changed", "changed d = 61; x: 29718 → 5"],
            "patch",
        ),
        (
            "UPDATE census SET regulator = 1 WHERE d = 61",
            ["census: 0 added, 0 removed, 1 changed"],
            "patch",
        ),
        (
            "INSERT INTO census VALUES (1001, 8, 1, 14.5, true, false)",
            ["census: 1 added, 0 removed", "added d = 1001"],
            "minor",
        ),
        (
            "DELETE FROM members WHERE d = 61; DELETE FROM coverage",
            ["removed family = [2,2], k = 1"],
            "major",
        ),
    ],
)
def test_diff(made, original, tmp_path, change, lines, advice):
    db = shutil.copy(original, tmp_path / "changed.duckdb")
    execute(db, change)
    printed = run("snapshot diff", made, snapshot_of(db, tmp_path, "2.0.0")).out
    assert all(line in printed for line in lines)
    assert advice in printed.splitlines()[-1]


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--license", "cc-by", "not an SPDX identifier"),
        ("--license", "cc-by-4.0", "CC-BY-4.0"),
        ("--author", "A, B, C", "once for each"),
    ],
)
def test_a_citation_that_would_be_wrong_is_refused(small, tmp_path, flag, value, message):
    done = run("snapshot create 1.0.0", flag, value, "--out", tmp_path, "--db", small, status=2)
    assert message in done.err


def test_a_doubled_row_is_never_shipped(copy, tmp_path):
    execute(copy, "INSERT INTO units FROM units WHERE d = 61")
    done = run("snapshot create 1.0.0 --out", tmp_path / "out", "--db", copy, status=1)
    assert "units has the key '61' twice" in done.err
    assert not list((tmp_path / "out").iterdir())


def test_a_restore_never_writes_into_its_snapshot(folder):
    assert "extra file" in run("snapshot restore", folder, "--db", folder / "x", status=2).err
