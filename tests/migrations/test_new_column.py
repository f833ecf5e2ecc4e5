"""The recipe "A column" of docs/architecture.md, followed in a copy of the source."""

import json
import tarfile

import pytest

from catalog.store import schema
from catalog.store.revisions import head_revision
from tests.commands import execute
from tests.migrations.trial import REVISION, Trial
from tests.oracles import ROOT

MIGRATION = f"""
from alembic import op

from catalog.store.ddl import create_view

revision, down_revision = "{REVISION}", "{head_revision()}"


def upgrade():
    op.execute("ALTER TABLE units ADD COLUMN x_digits INTEGER")
    op.execute("COMMENT ON COLUMN units.x_digits IS 'The digits of x.'")
    op.execute("UPDATE units SET x_digits = length(x::VARCHAR)")
    select = {schema.entries.select.replace(" FROM ", ", units.x_digits FROM ")!r}
    create_view("entries", "", select, ["members", "families", "expansions", "units"])
"""
COLUMN = f'Column("x_digits", "INTEGER", "The digits of x.", nullable=True, since="{REVISION}"),'
COMPILED = '"x_digits": [len(str(x)) for x in integers_of(pa.chunked_array([bignums("x")["x"]]))],'
CHECK = """
    if row.get("x_digits", len(str(x))) != len(str(x)):
        yield "x_digits is wrong"
"""


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    trial = Trial(tmp_path_factory.mktemp("trial"))
    trial.insert("store/schema.py", 'the regulator of the order Z[√d]."),', COLUMN)
    trial.write(f"migrations/versions/{REVISION}_x_digits.py", MIGRATION)
    trial.insert("pipelines/members/plain_rows.py", "pell_y=pell.y,", "x_digits=len(str(unit.x)),")
    trial.insert("pipelines/members/compiled_rows.py", '"units": {', COMPILED)
    trial.insert("pipelines/members/compiled_rows.py", "import BIGNUM", ", integers_of")
    trial.insert("pipelines/verify/rows.py", "pell_x=pell_x, pell_y=pell_y)", CHECK)
    return trial.run


# The first is small enough for the plain mathematics, and the second goes to the kernel.
@pytest.mark.parametrize("max_d", [100, 5000])
def test_a_build_fills_the_column(trial, db, max_d):
    trial("build", "--only", "range", "--max-d", max_d, "--jobs", 1, "--db", db)
    assert execute(db, "SELECT x_digits FROM entries WHERE d = 61") == [(len("29718"),)]
    assert execute(db, "FROM units WHERE x_digits IS DISTINCT FROM length(x::VARCHAR)") == []


def test_verify_checks_the_column(trial, db):
    trial("build", "--only", "range", "--max-d", 100, "--jobs", 1, "--db", db)
    execute(db, "UPDATE units SET x_digits = 4 WHERE d = 61")
    assert "d = 61: x_digits is wrong" in trial("verify", "--jobs", 1, "--db", db, status=1).stdout


@pytest.mark.parametrize(
    "archive", sorted(ROOT.glob("tests/released/*.tar.xz")), ids=lambda p: p.stem
)
def test_released_files_still_open(trial, archive, tmp_path):
    with tarfile.open(archive) as packed:
        packed.extractall(tmp_path, filter="data")
    db, (manifest,) = tmp_path / "catalog.duckdb", tmp_path.rglob("datapackage.json")
    asked = ["sql", "SELECT x_digits FROM units WHERE d = 61", "--format", "json", "--db"]
    for older in (db, manifest.parent):
        assert "29718" in trial("sql", "FROM entries WHERE d = 61", "--db", older).stdout
        assert "catalog migrate" in trial(*asked, older, status=2).stderr
    trial("verify", "--jobs", 1, "--db", db)
    made = trial("snapshot", "create", "9.0.0", "--jobs", 1, "--out", tmp_path, "--db", db)
    trial("snapshot", "verify", made.stdout.strip(), "--jobs", 1)
    trial("snapshot", "restore", manifest.parent, "--jobs", 1, "--db", tmp_path / "restored.duckdb")
    trial("migrate", "--db", db)
    for newer in (db, tmp_path / "restored.duckdb"):
        assert json.loads(trial(*asked, newer).stdout) == [{"x_digits": len("29718")}]
