"""A command that a message advises works when it is typed as it stands."""

import re
import shlex

import pytest

from catalog.pipelines.ingest import plan, writer
from catalog.pipelines.ingest.request import Request
from tests.commands import build, execute, run


@pytest.fixture
def db(tmp_path, monkeypatch):
    """A catalogue that no command finds without --db."""
    monkeypatch.chdir(tmp_path)
    return tmp_path / "my numbers.duckdb"


def advised(message):
    return shlex.split(re.search(r"`catalog (.*?)`", message)[1])


def test_info_names_the_command_that_finishes_a_build(db, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(writer, "commit_batches", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            build(db, "--only range --max-d 30")
    facts = run("info --format json --db", db).json
    (command,) = (fact["value"] for fact in facts if fact["topic"] == "unfinished")
    run(*shlex.split(command)[1:])
    assert execute(db, "FROM unfinished_builds") == []


@pytest.mark.parametrize("bounds", [{"max_n": 30}, {"census": 10**10, "orders": 10**10}])
def test_that_command_passes_the_limits_as_the_build_did(db, bounds):
    command = plan.Plan.of(db, Request.of(**bounds)).command
    run(command.removeprefix("catalog "), "--dry-run", "--ignore-free-space", "--db", db)


def test_a_missing_catalogue_is_built_where_it_was_sought(db):
    run(*advised(run("info --db", db, status=2).err), "--only", "range", "--max-d", "5")
    run("info --db", db)


@pytest.mark.parametrize("figure", ["periods", "creepers"])
def test_a_figure_names_the_catalogue_that_lacks_its_rows(db, figure):
    run("add d 2 --db", db)
    refusal = run(f"plot {figure} --output figure.png --db", db, status=1).err
    assert advised(refusal)[-2:] == ["--db", str(db)]


def test_a_sample_is_followed_by_a_check_of_the_same_file(wide):
    assert advised(run("verify --jobs 1 --db", wide).err) == ["verify", "--full", "--db", str(wide)]


def test_the_first_query_is_not_sent_to_the_catalogue_of_the_environment(db, monkeypatch):
    monkeypatch.setenv("CATALOG_DB", str(db))
    last = build("catalog.duckdb", "--only range --max-d 60").err.splitlines()[-1]
    assert "58" in run(last.removeprefix("Try: catalog ")).out
