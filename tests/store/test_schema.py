"""No part of a table may be forgotten. `tests/migrations/` holds the migrations to the schema."""

import inspect
import subprocess
import sys

import pytest

from catalog.pipelines.cli.build import build
from catalog.pipelines.sources import BOUNDS, SOURCES
from catalog.store import schema
from catalog.store.loading.arrow import arrow_table
from tests.oracles import ROOT
from tests.snapshots import snapshot_of


@pytest.mark.parametrize(("folder", "suffix"), [("sources", "_source"), ("verify", "_checks")])
def test_each_table_of_its_own_has_its_modules(folder, suffix):
    modules = {path.stem for path in ROOT.glob(f"pipelines/{folder}/*{suffix}.py")}
    assert modules == {name + suffix for name in schema.INTERVAL_TABLES}


def test_every_table_of_data_is_covered_by_a_source():
    others = {table.name for table in schema.DATA_TABLES if table not in schema.MEMBER_TABLES}
    assert others - {"coverage"} == set(schema.INTERVAL_TABLES)
    assert all(schema.TABLES[name].is_counted for name in schema.INTERVAL_TABLES)


@pytest.mark.parametrize("name", schema.INTERVAL_TABLES)
def test_a_source_makes_as_many_rows_as_its_table_is_said_to_have(name):
    rows = arrow_table(schema.TABLES[name], SOURCES[name].columns(10, 200))
    assert len(rows) == schema.INTERVALS[name].rows_in(10, 200)


def test_every_bound_has_a_flag():
    assert set(BOUNDS) <= set(inspect.signature(build).parameters)


def test_rows_pass_by_name():
    rows = arrow_table(schema.unfinished_builds, {"request": ["r"], "command": ["c"]})
    assert rows.to_pylist() == [{"command": "c", "request": "r"}]
    with pytest.raises(ValueError, match=r"\['request', 'wish'\]"):
        arrow_table(schema.unfinished_builds, {"wish": ["r"], "command": ["c"]})


def modules_after(program):
    command = [sys.executable, "-c", f"{program}\nimport sys; print(*sys.modules)"]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_the_schema_imports_nothing_heavy():
    assert not modules_after("import catalog.store.schema") & {"sqlalchemy", "pyarrow", "duckdb"}


def test_reading_needs_no_sqlalchemy(small, tmp_path):
    paths = [str(small), str(snapshot_of(small, tmp_path))]
    loaded = modules_after(
        "from catalog.store.catalogue import Catalogue\n"
        f"for each in map(Catalogue, {paths!r}):\n"
        "    assert each.schema.tables and list(each.query('d_with_period', 7))"
    )
    assert "duckdb" in loaded
    assert "sqlalchemy" not in loaded


def test_a_new_file_needs_no_sqlalchemy(db):
    loaded = modules_after(f"import catalog; catalog.build({str(db)!r}, only='range', max_d=9)")
    assert db.exists()
    assert not loaded & {"sqlalchemy", "alembic"}


def test_the_build_command_imports_no_pandas(db):
    loaded = modules_after(
        "import contextlib, sys; from catalog.pipelines.cli.main import main\n"
        f"sys.argv[1:] = ['build', '--only', 'census', '--census', '9', '--db', {str(db)!r}]\n"
        "with contextlib.suppress(SystemExit): main()"
    )
    assert db.exists()
    assert "pandas" not in loaded
