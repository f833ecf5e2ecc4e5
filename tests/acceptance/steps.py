"""Running a command that must succeed, and reading a catalogue without our own code."""

import subprocess

import duckdb

from tests.commands import CATALOG, Done


def catalog(words, *arguments, prefix=()):
    command = [*prefix, CATALOG, *words.split(), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return Done(0, done.stdout, done.stderr)


def stored_rows(db, select):
    """As DuckDB gives them, which for a BIGNUM is decimal text."""
    with duckdb.connect(db, read_only=True) as connection:
        connection.execute(select)
        while rows := connection.fetchmany(10_000):
            yield from rows
