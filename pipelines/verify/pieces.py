"""What a worker checks: a block of one table's rows."""

from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from catalog.formats.cells import short_text
from catalog.maths.big import brief
from catalog.store import schema
from catalog.store.files import open_for_reading

from .checks import INTERVAL_CHECKS, MEMBER_CHECKS, ROW_CHECKS
from .reading import read_rows


class Piece(NamedTuple):
    """`blocks` are ranges of DuckDB's rowid."""

    path: Path
    check: str
    blocks: tuple[range, ...]


class Checked(NamedTuple):
    size: int
    failures: list[str]


def check_piece(piece: Piece) -> Checked:
    with closing(open_for_reading(piece.path, memory_limit="1GB", threads=1)) as connection:
        results = [_check_block(connection, piece.check, block) for block in piece.blocks]
    return Checked(
        sum(each.size for each in results), [line for each in results for line in each.failures]
    )


def _check_block(connection: DuckDBPyConnection, check: str, block: range) -> Checked:
    table = ROW_CHECKS[check]
    query = f"FROM {table} WHERE rowid >= {block.start:d} AND rowid < {block.stop:d}"
    key = schema.TABLES[table].key
    if table in INTERVAL_CHECKS:
        columns = connection.execute(query).fetchnumpy()
        wrong = INTERVAL_CHECKS[table].wrong_rows(columns)
        lines = [f"{table} {key[0]} = {value}: {problem}" for value, problem in wrong]
        return Checked(len(columns[key[0]]), lines)
    size, failures = 0, []
    for row in read_rows(connection.sql(query)):
        size += 1
        if problems := list(MEMBER_CHECKS[check].problems(row)):
            named = ", ".join(f"{column} = {_brief(row[column])}" for column in key)
            failures.append(f"{table} {named}: {'; '.join(problems)}")
    return Checked(size, failures)


def _brief(value: int | str) -> str:
    return brief(value) if isinstance(value, int) else short_text(value)
