"""Ctrl-C, sent as a terminal sends it. Times here only bound a wait: none is a measurement."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.commands import CATALOG, contents, wait_until

# Each would run for many minutes, most of them inside one call that Python cannot break into.
ENDLESS_SQL = "SELECT sum(hash(i)) FROM range(1000000000000000) t(i)"
ONE_ENDLESS_CALL = "SELECT repeat('7', 30000000)::BIGNUM"
ENDLESS_SEARCH = ["search", "--least", "--min-d", "999999999999998000", "--max-d", "1e18"]


def interrupted(command, busy_seconds=3):
    """The status and the notes of a command that gets Ctrl-C once it has computed for a while."""
    with psutil.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True
    ) as parent:

        def is_busy():
            assert parent.poll() is None, parent.stderr.read()
            return (
                sum(each.cpu_times().user for each in [parent, *parent.children()]) > busy_seconds
            )

        try:
            wait_until(is_busy)
            os.killpg(parent.pid, signal.SIGINT)
            # This also waits for each child, as all of them hold the pipe.
            notes = parent.communicate(timeout=30)[1].decode()
        finally:
            if parent.poll() is None:
                parent.kill()
    assert "Traceback" not in notes
    return parent.returncode, notes


def test_a_search_inside_compiled_code():
    assert interrupted([CATALOG, *ENDLESS_SEARCH], busy_seconds=6)[0] == 130


@pytest.mark.parametrize("text", [ENDLESS_SQL, ONE_ENDLESS_CALL])
def test_a_slow_query_leaves_the_earlier_output(small, tmp_path, text):
    output = tmp_path / "rows.csv"
    output.write_text("earlier")
    assert interrupted([CATALOG, "sql", text, "--db", small, "--output", output])[0] == 130
    assert list(tmp_path.iterdir()) == [output]
    assert output.read_text() == "earlier"


def test_an_addition_leaves_none_of_its_rows(copy, tmp_path):
    before, listing = contents(copy), tmp_path / "values.txt"
    listing.write_text("\n".join(map(str, range(10**7, 10**7 + 50_000))))
    command = [CATALOG, "add", "d", "--from", listing, "--db", copy]
    assert interrupted(command, busy_seconds=8)[0] == 130
    assert contents(copy) == before


def test_a_call_that_keeps_the_interpreters_lock_is_killed_and_its_draft_removed(tmp_path):
    program = """
import itertools, pathlib, sys
from catalog.pipelines.cli.interrupts import watch_for_interrupts
from catalog.store.drafts import replacing

watch_for_interrupts()
with replacing(pathlib.Path(sys.argv[1])) as draft:
    draft.write_text("half")
    sum(itertools.repeat(0))
"""
    done = interrupted([sys.executable, "-c", program, tmp_path / "rows.csv"], busy_seconds=1)
    assert done == (-signal.SIGKILL, "Interrupted.\n")
    assert not any(tmp_path.iterdir())
