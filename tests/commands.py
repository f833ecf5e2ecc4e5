"""Running `catalog` as a user does, and looking into the file it leaves."""

import io
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import duckdb
import pytest

from catalog.pipelines.cli.main import main
from catalog.store.schema import DATA_TABLES
from tests.skips import ROOT_WRITES_ANYWHERE

CATALOG = str(Path(sys.executable).with_name("catalog"))
# The bounds whose row counts a separate program found.
SMALL = ["--max-n", "6", "--max-term", "2", "--max-m", "5", "--members", "3", "--max-d", "100"]
SMALL += ["--orders", "1000"]
OLDEST_SHELL = os.environ.get("OLDEST_DUCKDB_SHELL") or shutil.which("duckdb")
TOO_OLD_SHELL = os.environ.get("TOO_OLD_DUCKDB_SHELL")

needs_shell = pytest.mark.skipif(
    not OLDEST_SHELL, reason="no DuckDB shell: set OLDEST_DUCKDB_SHELL or put duckdb on the PATH"
)
needs_too_old_shell = pytest.mark.skipif(
    not TOO_OLD_SHELL, reason="no DuckDB shell before 1.5.2: set TOO_OLD_DUCKDB_SHELL"
)
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(words, *arguments, status=0, stdin=b""):
    """The command, in this process. Any exception that would be a traceback fails the test.

    `words` is split at its spaces, and each other argument is taken whole. A `status` of None
    allows any.
    """
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["catalog", *words.split(), *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin))),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as leaving,
    ):
        main()
    done = Done(leaving.value.code or 0, out.getvalue(), err.getvalue())
    assert status in (None, done.status), done
    return done


def build(db, *flags):
    return run(f"build --jobs 1 {' '.join(flags)}", "--db", db)


def process(*arguments, prefix=(), **options):
    """The command, as a process of its own."""
    done = subprocess.run(
        [*prefix, CATALOG, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=150,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Done(done.returncode, done.stdout, done.stderr)


def bound_by_file_modes():
    """A prefix under which even root cannot write where the modes forbid it."""
    if os.geteuid():
        return []
    prefix = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    if not shutil.which("setpriv") or subprocess.run([*prefix, "true"]).returncode:
        pytest.skip(ROOT_WRITES_ANYWHERE)
    return prefix


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def execute(db, statement):
    with duckdb.connect(db) as connection:
        return connection.execute(statement).fetchall()


def contents(db):
    """For each table, its count and a hash of its rows that ignores their order."""
    with duckdb.connect(db, read_only=True) as connection:
        return {
            table.name: connection.execute(
                f"SELECT count(*), sum(hash({', '.join(table.types)})) FROM {table.name}"
            ).fetchall()[0]
            for table in DATA_TABLES
        }


def run_shell(program, *arguments, cwd=None):
    """A plain DuckDB shell, which prints rows as CSV."""
    command = [program, "-csv", "-noheader", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    return Done(done.returncode, done.stdout, done.stderr)


def shell(*arguments, cwd=None):
    """The lines that the oldest shell promised prints."""
    done = run_shell(OLDEST_SHELL, *arguments, cwd=cwd)
    assert done.status == 0, done.err
    return done.out.splitlines()


def compiles_in_latex(body, folder, preamble=r"\documentclass{amsart}"):
    source = rf"{preamble}\begin{{document}}{body}\end{{document}}"
    (folder / "page.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-draftmode", "page.tex"]
    return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def stored(db, statement):
    return run("sql", statement, "--db", db, "--format", "json").json
