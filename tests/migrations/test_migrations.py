import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

from catalog.store import ddl, schema
from catalog.store.connections import attach, scratch_connection
from catalog.store.files import new_catalogue, open_for_writing
from catalog.store.migrate import upgrade
from catalog.store.older import Schema
from catalog.store.revisions import OLDEST_READ, head_revision, known_revisions
from tests.commands import contents, execute, run
from tests.oracles import ROOT


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    """An empty catalogue that has been through every migration."""
    path = tmp_path_factory.mktemp("migrated") / "catalog.duckdb"
    with new_catalogue(path, known_revisions()[0]):
        pass
    return path


def definitions(path):
    """All that DuckDB tells of a file's objects, but their serial numbers and estimates."""
    found = {}
    with duckdb.connect(path, read_only=True) as connection:
        for kind in ("tables", "views", "columns", "constraints", "indexes", "functions"):
            found[kind] = connection.execute(
                "SELECT COLUMNS(lambda name: name NOT SIMILAR TO '.*oid|estimated_size')::VARCHAR "
                f"FROM duckdb_{kind}() WHERE database_name = current_database() ORDER BY ALL"
            ).fetchall()
        found["revision"] = connection.execute("FROM alembic_version").fetchall()
        found["format"] = connection.execute("SELECT tags FROM duckdb_databases()").fetchall()
    return found


def test_a_new_file_is_equal_to_a_migrated_one(migrated, tmp_path):
    with new_catalogue(tmp_path / migrated.name):
        pass
    assert definitions(tmp_path / migrated.name) == definitions(migrated)


def test_a_new_file_compresses_what_a_migrated_one_does(migrated, small, tmp_path):
    """No definition shows a column's compression, so both files are given the same rows."""

    def compressions(path):
        with open_for_writing(path) as connection:
            connection.execute(f"SET threads = 1; ATTACH '{small}' AS small (READ_ONLY)")
            for table in schema.DATA_TABLES:
                connection.execute(f"INSERT INTO {table.name} FROM small.{table.name}")
        chosen = "SELECT DISTINCT column_name, column_path, compression FROM pragma_storage_info"
        return {name: set(execute(path, f"{chosen}('{name}')")) for name in schema.TABLES}

    new = compressions(tmp_path / "new.duckdb")
    assert new == compressions(Path(shutil.copy(migrated, tmp_path / "migrated.duckdb")))
    assert ("k", "[1]", "Uncompressed") in new["members"]


def test_the_migrations_make_the_stated_schema(migrated):
    stated = {
        table.name: (
            table.comment,
            [(each.name, each.type, each.nullable, each.comment) for each in table.columns],
        )
        for table in schema.TABLES.values()
    }
    for view in schema.VIEWS:
        columns = [(each.name, each.type, True, each.comment) for each in view.columns]
        stated[view.name] = (view.comment, columns)
    with duckdb.connect(migrated, read_only=True) as connection:
        made = connection.execute(
            """
            SELECT table_name, any_value(t.comment),
                list((column_name, data_type, is_nullable, c.comment) ORDER BY column_index)
            FROM duckdb_columns() AS c JOIN (
                SELECT table_name, comment FROM duckdb_tables()
                UNION ALL SELECT view_name, comment FROM duckdb_views() WHERE NOT internal
            ) AS t USING (table_name)
            WHERE table_name <> 'alembic_version' AND NOT c.internal GROUP BY table_name
            """
        ).fetchall()
        assert {name: (comment, columns) for name, comment, columns in made} == stated
        for view in schema.VIEWS:
            connection.execute(f"CREATE TEMP VIEW {view.name} AS {view.select}")
            both = connection.execute(
                "SELECT sql FROM duckdb_views() WHERE view_name = ?", [view.name]
            ).fetchall()
            ours, migrated = (sql.partition(" AS ")[2] for (sql,) in both)
            assert ours == migrated


@pytest.mark.parametrize("revision", [each for each in known_revisions() if each >= OLDEST_READ])
def test_readers_know_what_each_released_schema_lacks(db, revision):
    with closing(scratch_connection()) as connection:
        attach(connection, db, writable=True)
        upgrade(connection, revision)
        made = connection.execute(
            "SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns() "
            "WHERE NOT internal AND table_name <> 'alembic_version' GROUP BY ALL"
        ).fetchall()
    older = Schema(revision)
    stated = (*older.tables, *older.views, schema.unfinished_builds)
    assert dict(made) == {each.name: [column.name for column in each.columns] for each in stated}
    assert {*schema.TABLES, *(view.name for view in schema.VIEWS)} - older.absent == set(dict(made))


@pytest.fixture
def old(db, small):
    """A catalogue of the first schema, with rows and a table of the user's."""
    with closing(scratch_connection()) as connection:
        attach(connection, db, writable=True)
        upgrade(connection, "0001")
        connection.execute(f"ATTACH '{small}' AS small (READ_ONLY); CREATE TABLE mine AS SELECT 1")
        for table in schema.MEMBER_TABLES:
            connection.execute(f"INSERT INTO {table.name} FROM small.{table.name}")
        connection.execute(
            "INSERT INTO coverage FROM small.coverage "
            "WHERE source IN ('palindromes', 'constant', 'range')"
        )
    return db


def test_an_old_file_is_migrated_whole(old, small):
    assert "catalog migrate" in run("info --db", old, status=1).err
    assert f"from schema 0001 to {head_revision()}" in run("migrate --db", old).err
    run(
        "build --only census --only orders --only class_groups --census 1000 --orders 1000 --db",
        old,
    )
    assert contents(old) == contents(small)
    assert execute(old, "FROM mine") == [(1,)]


def test_a_migration_that_fails_halfway_leaves_the_file_as_it_was(old, monkeypatch):
    execute_statement = ddl._execute

    def fail_on_comments(statement):
        execute_statement("SELECT error('no')" if statement.startswith("COMMENT") else statement)

    monkeypatch.setattr(ddl, "_execute", fail_on_comments)
    before = old.read_bytes()
    assert "the file is as it was" in run("migrate --db", old, status=1).err
    assert old.read_bytes() == before


def test_a_users_table_in_a_migrations_way_is_kept(old):
    execute(old, "CREATE TABLE census AS SELECT 'mine'")
    assert "census" in run("migrate --db", old, status=1).err
    assert execute(old, "FROM census") == [("mine",)]


def test_alembic_itself_works_in_a_checkout(db):
    command = [sys.executable, "-m", "alembic", "-x", f"db={db}"]
    subprocess.run([*command, "upgrade", "head"], cwd=ROOT, check=True)
    assert execute(db, "FROM alembic_version") == [(head_revision(),)]
    assert run("query d_with_period -p length=7 --db", db, "--format", "json").json == []
