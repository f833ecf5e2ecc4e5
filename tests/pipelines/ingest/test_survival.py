"""Real processes, really killed. Times here only bound a wait: none is a measurement."""

import os
import resource
import signal
import subprocess
from contextlib import contextmanager
from unittest import mock

import psutil
import pytest

from catalog.store.loading.loader import Loader
from tests.commands import CATALOG, contents, process, run, wait_until

# Long enough to be caught at work, with several commits.
JOB = [
    "--only",
    "palindromes",
    "--only",
    "census",
    "--max-n",
    "10",
    "--census",
    "7e6",
    "--jobs",
    "2",
]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    db = tmp_path_factory.mktemp("unbroken") / "unbroken.duckdb"
    run("build", *JOB, "--db", db)
    return contents(db)


@contextmanager
def building(db):
    command = [CATALOG, "build", *JOB, "--db", db]
    with psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as parent:
        try:
            yield parent
        finally:
            if parent.poll() is None:
                parent.kill()


def has_rows(db):
    return db.exists() and db.stat().st_size > 3_000_000


def is_gone(child):
    try:
        return child.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def check_it_resumes(db, unbroken):
    if db.exists():
        run("verify --jobs 1 --db", db)
    run("build", *JOB, "--db", db)
    assert contents(db) == unbroken
    assert "unfinished" not in run("info --db", db).out
    assert [path.name for path in db.parent.iterdir()] == [db.name]


def test_ctrl_c(db, unbroken):
    with building(db) as parent:
        wait_until(lambda: has_rows(db))
        assert "locked by another process" in run("add d 7 --db", db, status=1).err
        children = parent.children()
        os.killpg(parent.pid, signal.SIGINT)
        printed = parent.communicate()[1]
    assert (parent.returncode, "Traceback" in printed) == (130, False)
    assert "Interrupted." in printed
    wait_until(lambda: all(map(is_gone, children)), 10)
    refusal = run("snapshot create 1.0.0 --out", db.parent, "--db", db, status=1).err
    assert "`catalog build --only palindromes --only census --max-n 10" in refusal
    check_it_resumes(db, unbroken)


def test_an_interrupted_build_says_how_to_resume(db):
    with mock.patch.object(Loader, "append", side_effect=KeyboardInterrupt):
        assert "same command again" in run("build --only range --max-d 9 --db", db, status=130).err


@pytest.mark.parametrize("moment", ["making the file", "loading"])
def test_kill_9(db, unbroken, moment):
    with building(db) as parent:
        # The draft is there for so short a time that a look may first see the file itself.
        wait_until(lambda: has_rows(db) if moment == "loading" else any(db.parent.rglob(db.name)))
        children = parent.children()
        parent.kill()
    assert children
    wait_until(lambda: all(map(is_gone, children)), 10)
    check_it_resumes(db, unbroken)


def test_a_killed_worker_of_add_leaves_the_file_as_it_was(copy):
    before, values = contents(copy), map(str, range(10**9 + 1, 10**9 + 400))
    command = [CATALOG, "add", "d", *values, "--jobs", "2", "--db", copy]

    def workers():
        return [each for each in parent.children() if "spawn_main" in " ".join(each.cmdline())]

    with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as parent:
        wait_until(workers)
        workers()[0].kill()
        printed = parent.communicate()[1]
    assert (parent.returncode, "A worker process died" in printed) == (1, True)
    assert contents(copy) == before


@pytest.mark.parametrize("room", [100_000, 40_000_000])
def test_a_full_disk(db, unbroken, room):
    done = process(
        "build",
        *JOB,
        "--db",
        db,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.status == 1
    assert "File too large" in done.err
    check_it_resumes(db, unbroken)
