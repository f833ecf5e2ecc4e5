"""`--db` and `open_catalogue` on a snapshot's folder."""

import shutil

import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest

from catalog import CatalogError, open_catalogue
from catalog.store.schema import DATA_TABLES
from tests.commands import bound_by_file_modes, process, run
from tests.snapshots import HUGE, package_of, reseal


def refusal(folder):
    with pytest.raises(CatalogError) as raised:
        open_catalogue(folder)
    return str(raised.value)


def test_every_table_has_the_same_types_and_rows(folder, original, tmp_path):
    odd = folder.rename(tmp_path / "d=5 it's [a] *?")
    with open_catalogue(odd) as snapshot, open_catalogue(original) as catalogue:
        for name in ["entries", "fields", *(table.name for table in DATA_TABLES)]:
            for text in (
                f"SELECT column_name, column_type FROM (DESCRIBE {name})",
                f"FROM {name} ORDER BY ALL",
            ):
                assert list(snapshot.sql(text)) == list(catalogue.sql(text))
        assert list(snapshot.sql("SELECT n FROM families WHERE m = getvariable('m')", m=HUGE))


@pytest.mark.parametrize("words", ["query d_with_period -p length=2", "info"])
def test_answers_and_statements_are_the_same(made, original, words):
    ours, theirs = (run(words, "--format", "csv", "--db", db) for db in (made, original))
    assert ours.out == theirs.out
    assert ours.err.replace(str(made), str(original)) == theirs.err


def test_on_read_only_media(folder, tmp_path):
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o555)
    select = "SELECT x FROM units WHERE d = 61"
    done = process("sql", select, "--db", ".", cwd=folder, prefix=bound_by_file_modes())
    assert "29718" in done.out


def test_a_table_is_refused_rather_than_made_and_lost(made):
    with open_catalogue(made) as snapshot, pytest.raises(CatalogError, match="read-only"):
        snapshot.sql("CREATE TABLE mine AS SELECT 1")


@pytest.mark.parametrize(
    "words", ["build", "add d 61", "mend", "migrate", "verify", "snapshot create 9.0.0"]
)
def test_a_command_that_needs_a_file_names_the_way(made, zipped, words):
    for path in (made, zipped):
        message = run(words, "--db", path, status=2).err
        assert f"catalog snapshot restore {path} --db" in message
        assert f"catalog snapshot verify {path}" in message


def test_a_missing_resized_or_linked_part_is_named(folder, made):
    (folder / "data/units-000.parquet").unlink()
    (folder / "data/census-000.parquet").write_bytes(b"PAR1")
    (folder / "data/members-000.parquet").unlink()
    (folder / "data/members-000.parquet").symlink_to(made / "data/members-000.parquet")
    assert {line.strip() for line in refusal(folder).splitlines()[1:]} == {
        "missing: data/units-000.parquet",
        "changed: data/census-000.parquet",
        "not a plain file: data/members-000.parquet",
    }


def test_a_linked_data_folder_is_not_followed(folder, made):
    shutil.rmtree(folder / "data")
    (folder / "data").symlink_to(made / "data")
    assert "not a plain file" in refusal(folder)


def test_a_part_that_is_not_parquet(folder):
    part = folder / "data/units-000.parquet"
    part.write_bytes(bytes(part.stat().st_size))
    assert "snapshot verify" in refusal(folder)


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (lambda ours: ours.update(schema_revision="9999"), "newer version"),
        (lambda ours: ours["tables"]["units"].update(rows=1), "another number of rows"),
        (lambda ours: ours["tables"]["units"]["columns"].update(x="DOUBLE"), "not those"),
        (lambda ours: ours["tables"]["units"]["columns"].update(x="BIGNUM; --"), "not ours"),
    ],
)
def test_a_forged_manifest(folder, forge, message):
    package = package_of(folder)
    forge(package["pell_catalog"])
    reseal(folder, package)
    assert message in refusal(folder)


def test_an_older_schema_lacks_only_a_table_that_it_does_not_claim(folder):
    package = package_of(folder)
    ours = package["pell_catalog"]
    ours["schema_revision"] = "0001"
    later = ["census", "orders", "class_groups"]
    for name in later:
        del ours["tables"][name]
    package["resources"] = [each for each in package["resources"] if each["name"][:-4] not in later]
    (folder / "load.sql").write_text("SELECT error('this was run');")
    reseal(folder, package)
    assert "not those" in refusal(folder)
    ours["coverage"] = [span for span in ours["coverage"] if span["source"] not in later]
    rewrite(folder, package, "coverage", lambda rows: rows.filter(~pc.field("source").isin(later)))
    with open_catalogue(folder) as snapshot:
        assert list(snapshot.sql("SELECT count(*) AS n FROM census")) == [{"n": 0}]


def rewrite(folder, package, table, change, **options):
    part = folder / f"data/{table}-000.parquet"
    rows = change(pq.read_table(part))
    pq.write_table(rows, part, **options)
    package["pell_catalog"]["tables"][table]["rows"] = len(rows)
    reseal(folder, package)


@pytest.fixture
def released(folder):
    package = package_of(folder)
    package["pell_catalog"]["software_version"] = "0.1.0"
    reseal(folder, package)
    return package


def test_a_whole_snapshot_of_the_first_release_opens(folder, released):
    assert "snapshot 1.0.0" in run("info --db", folder).out


@pytest.mark.parametrize("table", [table.name for table in DATA_TABLES])
def test_one_that_lacks_a_last_row_is_refused(folder, released, table):
    rewrite(folder, released, table, lambda rows: rows[:-1])
    message = refusal(folder)
    assert table in message.partition("claims:")[2]
    assert "snapshot restore" in message


def test_members_that_end_with_a_full_part_are_not_trusted(folder, released):
    rewrite(folder, released, "members", lambda rows: rows, row_group_size=2)
    assert "would have cut it" in refusal(folder)


def test_a_missing_d_is_noticed_though_only_short_keys_are_counted(folder):
    with open_catalogue(folder) as snapshot:
        assert "complete for d" in snapshot.completeness_of("FROM units")
    rewrite(folder, package_of(folder), "units", lambda rows: rows.filter(pc.field("d") != "13"))
    with open_catalogue(folder) as snapshot:
        assert "missing rows of units: 1)" in snapshot.completeness_of("FROM units")


def test_a_statement_gets_each_macro_that_it_reaches(made, original):
    calls = ["FROM proved_periods()", "FROM completeness()", "SELECT complete_to('range') % 7"]
    with open_catalogue(made) as snapshot, open_catalogue(original) as catalogue:
        for call in calls:
            text = f"FROM ({call}) ORDER BY ALL"
            assert list(snapshot.sql(text, allow_inexact=True)) == list(catalogue.sql(text))
