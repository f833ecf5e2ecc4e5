"""Every writer upgrades a catalogue from before the orders, whole or not at all."""

import json
import re
import signal
import subprocess
import sys

import duckdb
import pytest

from tests.commands import execute, run
from tests.oracles import ROOT

WRITERS = ["migrate", "mend --jobs 1", "add d 61", "build --only range --max-d 61 --jobs 1"]
# Beside those in the file already. The migration comments on `coverage`, which some depend on.
USERS_OWN = """
    CREATE INDEX by_source ON coverage (source);
    CREATE VIEW my_sources AS SELECT DISTINCT source FROM coverage;
    CREATE SCHEMA shop;
    CREATE TABLE shop.orders AS SELECT 'tea' AS item;
    CREATE MACRO fields(x) AS x + 1;
"""
# Kills its own process when the function has run so many times.
KILLED = """
import os, signal, sys
from catalog.pipelines.cli.main import main
from catalog.store import ddl
from catalog.store.sql import macros

owner, name, calls = {point}
function = getattr(owner, name)

def counted(*arguments, **options):
    global calls
    result = function(*arguments, **options)
    if not (calls := calls - 1):
        os.kill(os.getpid(), signal.SIGKILL)
    return result

setattr(owner, name, counted)
sys.argv = ["catalog", "migrate"]
main()
"""


def everything(db):
    """The rows of each table and view, by its full name."""
    with duckdb.connect(db, read_only=True) as connection:
        names = connection.execute("SELECT table_schema, table_name FROM information_schema.tables")
        return {
            f"{schema}.{name}": connection.execute(f"FROM {schema}.{name} ORDER BY ALL").fetchall()
            for schema, name in names.fetchall()
        }


def upgraded(before):
    added = {"main.orders": [], "main.fields": [], "main.class_groups": []}
    return before | added | {"main.alembic_version": [("0004",)]}


@pytest.mark.parametrize("command", WRITERS)
def test_every_row_and_all_that_the_user_made_is_kept(released, command):
    execute(released, USERS_OWN)
    before = everything(released)
    run(command)
    assert everything(released) == upgraded(before)
    assert execute(released, "SELECT twice(2), fields(2)") == [(4, 3)]
    assert execute(released, "FROM class_number_counts()") == []


@pytest.mark.parametrize(
    ("point", "is_committed"),
    [
        ("ddl, '_execute', 1", False),
        ("ddl, '_execute', 22", False),
        ("macros, 'sql_literal', 2", True),
    ],
    ids=["after the table", "after the view", "among the macros"],
)
def test_a_kill_leaves_one_schema_or_the_other(released, point, is_committed):
    before = everything(released)
    killed = subprocess.run([sys.executable, "-c", KILLED.format(point=point)])
    assert killed.returncode == -signal.SIGKILL
    assert everything(released) == (upgraded(before) if is_committed else before)
    assert "--only orders" in run("query class_number_counts").err
    run("migrate")
    assert everything(released) == upgraded(before)


@pytest.mark.parametrize(
    "owned",
    [
        ["TABLE orders"],
        ["VIEW Fields"],
        ["TABLE Class_Groups"],
        ["VIEW ORDERS", "TABLE fields", "TABLE my_fields"],
    ],
    ids=" and ".join,
)
def test_a_name_in_the_way_is_kept_and_the_advice_works(released, owned):
    for each in owned:
        execute(released, f"CREATE {each} AS SELECT '{each}' AS mine")
    before = released.read_bytes()
    for command in WRITERS:
        message = run(command, status=1).err
        assert "the file is as it was" in message
        assert released.read_bytes() == before
    execute(released, re.search(r"`(ALTER .*?)`", message)[1])
    run("build --only orders --orders 5 --jobs 1")
    after = everything(released)
    assert all([(each,)] in after.values() for each in owned)
    assert [row[0] for row in after["main.fields"]] == [5]


def test_alembic_itself_replaces_no_view(released):
    execute(released, "CREATE VIEW fields AS SELECT 'mine'")
    command = [sys.executable, "-m", "alembic", "-x", f"db={released}", "upgrade", "head"]
    assert b"RENAME TO my_fields" in subprocess.run(command, cwd=ROOT, capture_output=True).stderr
    assert execute(released, "FROM fields") == [("mine",)]


@pytest.mark.parametrize(
    ("flags", "sources"),
    [
        ("--only range --only census", ["range", "census"]),
        (
            "--max-n 6 --max-term 2 --members 3 --max-m 5",
            ["palindromes", "constant", "range", "census"],
        ),
    ],
    ids=["some sources", "all of its sources"],
)
def test_an_unfinished_build_is_finished_by_the_command_that_it_names(released, flags, sources):
    # As 0.1.0 recorded it: with every bound, and with no --only for all four sources.
    command = f"catalog build {flags} --max-d 400 --census 3000"
    bounds = {"max_n": 6, "max_term": 2, "members": 3, "max_m": 5, "max_d": 400, "census": 3000}
    request = json.dumps({"sources": sources, **bounds})
    execute(released, f"INSERT INTO unfinished_builds VALUES ('{command}', '{request}')")
    assert command in run("info").out
    run("add d 7")
    named = re.search(r"`catalog (.*?)`", run("snapshot create 2.0.0", status=1).err)[1]
    run(named)
    assert execute(released, "FROM unfinished_builds") == []
    assert execute(released, "SELECT max(d) FROM census") == [(3000,)]
