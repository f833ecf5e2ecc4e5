"""The command and the SQL that give what a page shows."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ..maths.big import to_decimal
from ..store.connections import sql_literal
from ..store.sql.saved import Argument, SavedSql, bindable

_BIGINT = range(-(2**63) + 1, 2**63)
# A plain client prints no statement of completeness, so there a saved query is always strict.
STRICT_NOTE = "-- The complete part, or an error. This page has the rows of strict := false.\n"


class Recipe(NamedTuple):
    command: str
    sql: str | None
    """None for what no table holds."""
    after: str | None = None
    """The command that puts the SQL's rows into the catalogue, if they are not there."""


def command(*words: str | int | Path) -> str:
    return shlex.join(["catalog", *(to_decimal(w) if type(w) is int else str(w) for w in words)])


def literal(value: Argument) -> str:
    """A longer integer would be read as a DOUBLE, were it not quoted."""
    if isinstance(value, tuple | str):
        return sql_literal(bindable(value))
    if value is None or isinstance(value, bool):
        return {None: "NULL", True: "true", False: "false"}[value]
    return str(value) if value in _BIGINT else f"'{to_decimal(value)}'::BIGNUM"


def of_query(saved: SavedSql, arguments: Mapping[str, Argument], db: Path) -> Recipe:
    words: list[str] = []
    passed: list[str] = []
    for parameter in saved.parameters:
        if (value := arguments[parameter.name]) is not None:
            text = literal(value)
            typed = text if isinstance(value, bool) else bindable(value)
            words += "-p", f"{parameter.name}={typed}"
            passed.append(f"{parameter.name} := {text}" if parameter.optional else text)
    return Recipe(
        command("query", saved.name, *words, "--db", db),
        f"{STRICT_NOTE}SELECT * FROM {saved.name}({', '.join([*passed, 'strict := true'])})",
    )


def of_sql(text: str, allow_inexact: bool, db: Path) -> Recipe:
    options: list[str | Path] = [*(["--allow-inexact"] if allow_inexact else []), "--db", db]
    # An opening comment would be taken for an option.
    words = [*options, "--", text] if text.startswith("-") else [text, *options]
    return Recipe(command("sql", *words), None)
