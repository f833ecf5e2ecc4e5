"""A real Dask scheduler and real workers, on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client

from catalog.pipelines import plan, writer
from tests.commands import SMALL, contents, run, wait_until


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        described = folder / "scheduler.json"
        self.start("scheduler", "--port", "0", "--scheduler-file", described)
        wait_until(lambda: described.exists() and described.read_text().endswith("}"))
        self.address = json.loads(described.read_text())["address"]

    def start(self, *arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        started = self.stack.enter_context(
            subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL)
        )
        self.stack.callback(started.kill)
        return started

    def add_workers(self, count, *arguments):
        workers = [
            self.start("worker", self.address, "--nthreads", "1", "--no-nanny", *arguments)
            for _ in range(count)
        ]
        with Client(self.address) as client:
            client.wait_for_workers(count, timeout=90)
        return workers


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def test_rows_equal_a_local_builds_though_a_worker_is_killed(cluster, db, small, monkeypatch):
    workers = cluster.add_workers(2)
    searched = run(
        "search --period 7 --max-d 300 --scheduler", cluster.address, "--format", "bfile"
    )
    assert searched.out.split()[1::2] == ["58", "73", "202", "250", "274"]

    def kill_midway(computed, grouped=writer.grouped):
        for number, group in enumerate(grouped(computed)):
            if number == 3:
                workers[0].kill()
            yield group

    monkeypatch.setattr(plan, "BATCH_WORK", 1000)
    monkeypatch.setattr(writer, "_GROUP_BYTES", 1)
    monkeypatch.setattr(writer, "grouped", kill_midway)
    run("build", *SMALL, "--census", "1000", "--scheduler", cluster.address, "--db", db)
    assert [worker.poll() for worker in workers] == [-9, None]
    assert contents(db) == contents(small)


def test_a_worker_on_another_version(cluster, db):
    (cluster.folder / "other.py").write_text(
        "import catalog.version\ncatalog.version.VERSION = '0.0.0'\n"
    )
    cluster.add_workers(1, "--preload", "other.py")
    assert (
        "runs pell-catalog 0.0.0"
        in run("build", *SMALL, "--scheduler", cluster.address, "--db", db, status=1).err
    )
    assert not db.exists()


def test_an_unreachable_scheduler(db):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert (
            "Cannot reach" in run("build", *SMALL, "--scheduler", address, "--db", db, status=1).err
        )
    assert "tcp://host:8786" in run("search --least --max-d 9 --scheduler x", status=2).err
    assert not db.exists()
