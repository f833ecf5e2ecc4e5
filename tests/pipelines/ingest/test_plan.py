import shutil

import pytest

from tests.commands import build, contents, run


def test_a_dry_run_estimates_and_writes_nothing(db):
    lines = build(db, "--dry-run").out.splitlines()
    # The default build has 8,969,872 rows.
    assert 8_000_000 < int(lines[-1].split()[1].replace(",", "")) < 10_000_000
    assert not db.exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--max-n", "40"], "limit of 50,000,000. It would fit with --max-n 24"),
        (["--max-n", "1000", "--max-term", "1e18"], "--max-rows"),
        (["--census", "1e10"], "--census 1000000000; or raise --max-census-rows"),
        (["--census", "1e13", "--max-census-rows", "1e13"], "pass --ignore-free-space"),
        (["--max-n", "1001"], "limit of 1,000"),
        (["--members", "0"], "--members"),
        (["--max-d", "1.5"], "not a whole number"),
    ],
)
def test_a_plan_past_a_limit_is_refused(db, flags, message):
    assert message in run("build", *flags, "--db", db, status=2).err
    assert not db.exists()


def test_only_what_is_missing_needs_room_and_a_flag_goes_on(copy, monkeypatch):
    full = shutil.disk_usage(copy)._replace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    assert "Nothing to add" in build(copy, "--only census --census 1000").err
    assert "0 MB free" in run("build --only census --census 2000 --db", copy, status=2).err
    build(copy, "--only census --census 2000 --ignore-free-space")
    assert contents(copy)["census"][0] == 2000 - 44
