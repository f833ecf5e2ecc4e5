"""The exit status tells of the job, whatever became of those who read its output."""

import errno
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from catalog.pipelines import api
from tests.commands import CATALOG, execute, run

needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="no /dev/full")


@contextmanager
def unread_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        yield pipe


def status_unread(words, *arguments):
    """The status of `catalog … 2>&1 | true`, where `true` has left before the first line."""
    with unread_pipe() as pipe:
        command = [CATALOG, *words.split(), *map(str, arguments)]
        return subprocess.run(command, stdout=pipe, stderr=pipe, timeout=150).returncode


def in_a_shell(line):
    command = ["bash", "-c", f"{CATALOG} {line}"]
    return subprocess.run(command, capture_output=True, text=True, timeout=150)


def test_a_build_goes_on_after_a_line_that_nobody_reads(copy):
    # The warning that --max-m takes its default comes before the first row.
    words = "build --only constant --max-n 2 --jobs 1 --db"
    assert "take their defaults" in run(words, shutil.copy(copy, copy.with_stem("twin"))).err
    assert status_unread(words, copy) == 0
    assert execute(copy, "SELECT count(*) FROM families WHERE m = 100") == [(2,)]


@pytest.mark.parametrize("words", ["verify --jobs 1", "info", "info --format csv"])
def test_damage_is_not_hidden(copy, words):
    execute(copy, "DELETE FROM census WHERE d = 61")
    assert status_unread(f"{words} --db", copy) == 1


@pytest.mark.parametrize("words", ["show 61 1/0", "show --no-such", "build --dry-run --max-n 99"])
def test_a_refusal_is_not_hidden(words, db, monkeypatch):
    monkeypatch.setenv("CATALOG_DB", str(db))
    assert status_unread(words) == 2


@pytest.mark.parametrize("words", ["--help", "show 61", "show 61 --format json"])
def test_an_answer_that_nobody_reads_is_no_failure(words):
    assert status_unread(words) == 0


def test_any_other_broken_pipe_is_a_failure(db, monkeypatch):
    def break_a_pipe(*_, **__):
        raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))

    monkeypatch.setattr(api, "add_d", break_a_pipe)
    assert "Broken pipe" in run("add d 61 --db", db, status=1).err


@pytest.mark.parametrize("lost", [">&-", pytest.param(">/dev/full", marks=needs_full_device)])
def test_a_lost_answer_is_a_failure_and_a_lost_note_is_none(lost):
    done = in_a_shell(f"show 61 --format json {lost}")
    assert (done.returncode, done.stderr.count("\n"), done.stderr[:6]) == (1, 1, "Error:")
    done = in_a_shell(f"show 1/0 2{lost}")
    assert (done.returncode, done.stdout) == (2, "")
