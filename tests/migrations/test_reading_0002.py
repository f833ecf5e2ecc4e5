"""A catalogue or a snapshot from before the orders is read as it is."""

import re
import shutil
from pathlib import Path

import duckdb
import pytest

from catalog import CatalogError, connect, open_catalogue
from tests.commands import bound_by_file_modes, execute, needs_shell, process, run, shell
from tests.snapshots import package_of, snapshot_of

SNAPSHOT = "pell-catalog-1.0.0"
BUILD = "catalog build --only orders --orders 4000000"
ABOUT_ORDERS = {
    "class_number_counts": {},
    "class_number_one_by_period": {},
    "family_fields": {"palindrome": [2, 2]},
    "fields_with_class_number": {"class_number": 1},
    "least_field_by_class_number": {},
    "not_of_minimal_type": {},
}
# With our columns and a row, so that a query which took them for ours would have an answer.
LOOKALIKES = """
    ATTACH '{small}' AS small (READ_ONLY);
    CREATE TABLE "Orders" AS FROM small.orders WHERE discriminant = 5;
    CREATE VIEW "FIELDS" AS SELECT *, 5 AS radicand, 'mine' AS lmfdb_label FROM "Orders";
"""

either = pytest.mark.parametrize("path", ["catalog.duckdb", SNAPSHOT])


@either
def test_info_tells_the_true_schema(released, path):
    facts = run("info --format json --db", path).json
    assert facts[0] == {"topic": "schema", "name": "version", "value": "0002"}
    assert "orders" not in {fact["name"] for fact in facts}


@either
def test_a_plain_connection_has_todays_macros(released, path):
    with connect(path) as connection:
        cursor = connection.cursor()
        assert cursor.execute("SELECT x^2 - d*y^2 FROM units WHERE d = 61").fetchall() == [("-1",)]
        with pytest.raises(duckdb.Error, match="complete for"):
            cursor.execute("FROM d_with_period(7, max_d := 10000000)").fetchall()


@either
def test_a_saved_query_has_no_rows_and_names_the_build(released, small, path):
    with open_catalogue(path) as old, open_catalogue(small) as new:
        for name, parameters in ABOUT_ORDERS.items():
            answer = old.query(name, **parameters)
            assert answer.columns == new.query(name, **parameters).columns
            assert list(answer) == []
            assert answer.completeness.startswith("not complete")
            assert "catalog build --only orders" in answer.completeness
        # No stand-in is left for SQL to find.
        for text in [
            "FROM orders",
            "SELECT count(*) * 2 FROM main.FIELDS",
            "DESCRIBE fields",
            "FROM census JOIN query_table('orders') ON discriminant = 4 * d",
            "CREATE TEMP TABLE kept AS FROM orders; SELECT 1",
            "SELECT count(*) FROM class_number_counts()",
            "FROM proved_fields()",
        ]:
            for allow_inexact in (False, True):
                with pytest.raises(CatalogError, match=BUILD):
                    old.sql(text, allow_inexact=allow_inexact)
        with pytest.raises(CatalogError, match=r"ordres.? does not exist"):
            old.sql("FROM ordres")


@either
def test_the_commands_that_sql_names_add_the_orders(released, path):
    message = run("sql", "FROM fields", "--db", path, status=2).err
    for command in re.findall(r"`catalog (.*?)`", message):
        run(command.replace("4000000", "300"), "--jobs", 1)
    select = "SELECT class_number FROM fields WHERE discriminant = 229"
    assert execute(command.split()[-1], select) == [(3,)]


@either
def test_a_figure_of_orders_names_the_build(released, path):
    assert "--only orders" in run("plot class-numbers -o h.png --db", path, status=1).err
    assert not Path("h.png").exists()


def test_a_users_orders_and_fields_are_theirs_alone(released, small):
    execute(released, LOOKALIKES.format(small=small))
    # Even with a claim to orders, which alone would keep a saved query from reading them.
    claim = "INSERT INTO coverage VALUES ('orders', NULL, NULL, 1, 1000, NULL)"
    claiming = shutil.copy(released, "claiming.duckdb")
    execute(claiming, claim)
    with open_catalogue(claiming) as catalogue:
        for name, parameters in (ABOUT_ORDERS | {"family_fields": {"palindrome": []}}).items():
            answer = catalogue.query(name, **parameters)
            assert [row for row in answer if not row.get("is_past_orders")] == []
        assert list(catalogue.sql("SELECT lmfdb_label FROM fields").rows) == [("mine",)]
        assert list(catalogue.sql("SELECT discriminant FROM orders").rows) == [(5,)]
        with pytest.raises(CatalogError, match=BUILD):
            catalogue.sql("FROM fields_with_class_number(1)")
    assert "orders" not in run("info").out
    run("verify --jobs 1")
    shipped = snapshot_of(released, Path(), "1.0.1", "--jobs", 1)
    assert "same data" in run("snapshot diff", SNAPSHOT, shipped).out


def test_on_read_only_media(released, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    shutil.make_archive("old", "zip", base_dir=SNAPSHOT)
    files = [released.parent, *released.parent.rglob("*")]
    for path in files:
        path.chmod(0o555)
    prefix = bound_by_file_modes()
    for words in [
        "query class_number_counts",
        f"query class_number_counts --db {SNAPSHOT}",
        "verify --jobs 1",
        f"snapshot create 1.0.1 --jobs 1 --out {out}",
        f"snapshot restore old.zip --jobs 1 --db {out}/new.duckdb",
    ]:
        done = process(*words.split(), prefix=prefix)
        assert done.status == 0, done
    assert "not writable" in process("migrate", prefix=prefix).err
    assert {released.parent, *released.parent.rglob("*")} == set(files)


@needs_shell
def test_its_snapshot_has_its_schema_and_offers_nothing_that_it_lacks(released):
    folder = snapshot_of(released, Path(), "1.0.1")
    assert package_of(folder)["pell_catalog"]["schema_revision"] == "0002"
    for name in ("README.md", "load.sql"):
        assert "class_number" not in (folder / name).read_text()
    select = "SELECT x FROM entries WHERE d = 61"
    assert shell("-bail", "-init", "load.sql", "-c", select, cwd=folder) == ["29718"]
    run("snapshot verify --jobs 1", folder)


def test_a_diff_across_the_schemas(released):
    run("build --only orders --orders 100 --jobs 1")
    new = snapshot_of(released, Path(), "2.0.0")
    old = shutil.make_archive("old", "zip", base_dir=SNAPSHOT)
    forward, back = run("snapshot diff", old, new).out, run("snapshot diff", new, SNAPSHOT).out
    # 50 numbers to 100 are 0 or 1 modulo 4, and 10 of them are squares.
    assert "orders: 40 added, 0 removed, 0 changed\n    new table" in forward
    assert "orders: 0 added, 40 removed, 0 changed\n    table dropped" in back
    assert "members: 0 added, 0 removed, 0 changed" in forward
    assert "Raise the major version" in forward
