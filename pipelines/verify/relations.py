"""Checks across rows, in SQL. They are quick, so they always see every row.

Each query returns a line for each failure.
"""

from typing import NamedTuple

from catalog.store import schema


class RelationCheck(NamedTuple):
    name: str
    # The tables whose rows it counts as checked.
    tables: tuple[str, ...]
    queries: list[str]
    # Whether a missing or a doubled row fails it.
    is_mendable: bool = False


def _key_text(table: str) -> str:
    key = schema.TABLES[table].key
    named = ", ".join(f"'{column} = ' || {column}" for column in key)
    return f"'{table} ' || concat_ws(', ', {named})"


def _repeated_keys(table: str) -> str:
    key = ", ".join(schema.TABLES[table].key)
    return (
        f"SELECT {_key_text(table)} || ': occurs ' || count(*) || ' times' "
        f"FROM {table} GROUP BY {key} HAVING count(*) > 1"
    )


def _unmatched(table: str, column: str, others: str, problem: str) -> str:
    return (
        f"SELECT {_key_text(table)} || ': {problem}' FROM {table} "
        f"ANTI JOIN ({others}) AS others(other) ON {column} = other WHERE {column} IS NOT NULL"
    )


_DATA_TABLES = tuple(table.name for table in schema.DATA_TABLES)
_MEMBER_TABLES = tuple(table.name for table in schema.MEMBER_TABLES)

_REFERENCES = [
    _unmatched("members", "family", "SELECT family FROM families", "its family is missing"),
    _unmatched("members", "d", "SELECT d FROM expansions", "the expansion of its d is missing"),
    _unmatched(
        "members",
        "radicand",
        "SELECT d FROM expansions",
        "the expansion of its radicand is missing",
    ),
    _unmatched("expansions", "d", "SELECT d FROM units", "its unit is missing"),
    _unmatched("units", "d", "SELECT d FROM expansions", "its expansion is missing"),
    _unmatched(
        "expansions", "d", "SELECT unnest([d, radicand]) FROM members", "its member is missing"
    ),
    _unmatched("families", "family", "SELECT family FROM members", "its members are missing"),
    _unmatched("sleepers", "family", "SELECT family FROM families", "its family is missing"),
    # A step of 2 goes with a sleeper for each parity of s, and a step of 1 with a single one.
    _unmatched(
        "families",
        "family",
        "SELECT family FROM sleepers GROUP BY family "
        "HAVING count(*) = max(k_step) AND count(*) = 1 + (min(s_is_even) <> max(s_is_even))::INT",
        "it has not one sleeper for each parity of s",
    ),
]

RELATIONS = [
    RelationCheck("keys", _DATA_TABLES, list(map(_repeated_keys, _DATA_TABLES)), is_mendable=True),
    RelationCheck("references", _MEMBER_TABLES, _REFERENCES, is_mendable=True),
]
