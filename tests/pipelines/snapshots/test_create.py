import hashlib
import re
import subprocess

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog.maths.big import to_decimal
from catalog.pipelines.snapshots import create
from tests.commands import SMALL, build, contents, execute, needs_shell, run, shell
from tests.oracles import naive_unit
from tests.snapshots import HUGE, package_of, snapshot_of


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
            return ",".join(map(str, value))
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
        "SELECT typeof(x), big_mod(x, 1000) FROM entries WHERE d = 61; "
        "SELECT lmfdb_label FROM fields WHERE class_number = 3 ORDER BY discriminant LIMIT 1; "
        "SELECT min(discriminant) FROM fields_with_class_number(2)"
    )
    printed = shell("-c", ".read load.sql", "-c", asked, cwd=folder)
    assert printed == ["58", "BIGNUM,718", "2.2.229.1", "40"]


def test_the_readme_describes_the_views(made):
    readme = (made / "README.md").read_text()
    for text in ("### `entries`", "### `fields`", "| `lmfdb_label` | `VARCHAR` |"):
        assert text in readme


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
