"""Writing a whole table, beside DuckDB's own COPY of it."""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

from .everyday import default_catalogue
from .measure import Command, catalog, in_turns, measure

_IN_DUCKDB = "import duckdb, sys; duckdb.connect(sys.argv[1], read_only=True).execute(sys.argv[2])"


def against_copy(folder: Path) -> Iterator[str]:
    """Each side's start-up is its time for a single row, and is taken off."""
    db = default_catalogue(folder)
    for table, format in product(("units", "census"), ("csv", "jsonl")):
        out = folder / f"rows.{format}"
        commands: list[Command] = []
        for select in (f"FROM {table}", f"FROM {table} LIMIT 1"):
            commands.append(catalog("sql", select, "--output", out, "--db", db))
            commands.append([sys.executable, "-c", _IN_DUCKDB, db, f"COPY ({select}) TO '{out}'"])
        costs = in_turns(*(partial(measure, command) for command in commands), rounds=3)
        ours, copy, our_start, copy_start = (cost.seconds for cost in costs)
        yield (
            f"{table} as {format}: {costs[0]}, of which start-up {our_start:.1f} s; "
            f"the rest is {(ours - our_start) / (copy - copy_start):.2f} of COPY's time"
        )
