"""The recipe "A table" of docs/architecture.md, followed in a copy of the source."""

import json

import pytest

from catalog.store.revisions import head_revision
from tests.commands import execute
from tests.migrations.trial import REVISION, Trial

DESCRIPTION = f"""
twos = _table(
    "twos", "A 2 for each time that 2 divides D.", ("discriminant",),
    Column("discriminant", "BIGINT", "D."), Column("factors", "INTEGER[]", "The 2s."),
    interval=replace(ORDERS, source="twos"), since="{REVISION}",
)
"""
MIGRATION = f"""
from catalog.store.ddl import create_table, require_unused

revision, down_revision = "{REVISION}", "{head_revision()}"


def upgrade():
    require_unused("twos")
    create_table("twos", "", ("discriminant", "BIGINT", "D."), ("factors", "INTEGER[]", "The 2s."))
"""
SOURCE = """
from .of_intervals import IntervalSource
from .source import Size


class Twos(IntervalSource):
    def size(self, gap):
        return Size(gap.span.size, gap.span.size, gap.span.size)

    def columns(self, low, high):
        keys = [d for d in range(low, high + 1) if self.interval.rows_in(d, d)]
        return {"factors": [[2] * ((d & -d).bit_length() - 1) for d in keys], "discriminant": keys}


SOURCE = Twos("twos")
"""
CHECKS = """
RELATIONS = []


def wrong_rows(columns):
    rows = zip(columns["discriminant"], columns["factors"])
    return [(d, "factors is wrong") for d, twos in rows if d / 2 ** len(twos) % 2 != 1]
"""
ROWS = [(5, []), (8, [2, 2, 2]), (12, [2, 2]), (13, []), (17, []), (20, [2, 2])]
BUILD = ("build", "--only", "twos", "--orders", 20, "--jobs", 1, "--db")
SELECT = "FROM twos ORDER BY discriminant"


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    trial = Trial(tmp_path_factory.mktemp("trial"))
    trial.insert("store/schema.py", '"Its sources and bounds, as JSON."),\n)\n', DESCRIPTION)
    trial.write(f"migrations/versions/{REVISION}_twos.py", MIGRATION)
    trial.write("pipelines/sources/twos_source.py", SOURCE)
    trial.write("pipelines/verify/twos_checks.py", CHECKS)
    return trial.run


def test_an_older_file_is_told_how_to_get_it(trial, copy):
    said = trial("sql", SELECT, "--db", copy, status=2).stderr
    assert "catalog build --only twos --orders 4000000" in said
    trial(*BUILD, copy)
    assert "twos: complete for discriminant ≤ 20" in trial("sql", SELECT, "--db", copy).stderr


def test_it_is_verified_and_mended(trial, db):
    trial(*BUILD, db)
    execute(db, "DELETE FROM twos WHERE discriminant = 8")
    execute(db, "UPDATE twos SET factors = [2] WHERE discriminant = 12")
    said = trial("verify", "--jobs", 1, "--db", db, status=1).stdout
    assert "twos discriminant = 8: claimed by coverage, and missing" in said
    assert "twos discriminant = 12: factors is wrong" in said
    execute(db, "DELETE FROM twos WHERE discriminant = 12")
    trial("mend", "--jobs", 1, "--db", db)
    assert execute(db, SELECT) == ROWS


def test_a_snapshot_ships_it(trial, db, tmp_path):
    trial(*BUILD, db)
    made = trial("snapshot", "create", "9.0.0", "--jobs", 1, "--out", tmp_path, "--db", db)
    folder, restored = made.stdout.strip(), tmp_path / "restored.duckdb"
    in_place = json.loads(trial("sql", SELECT, "--format", "json", "--db", folder).stdout)
    assert [(int(row["discriminant"]), row["factors"]) for row in in_place] == ROWS
    trial("snapshot", "restore", folder, "--jobs", 1, "--db", restored)
    assert execute(restored, SELECT) == ROWS
