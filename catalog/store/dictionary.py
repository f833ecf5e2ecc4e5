"""The data dictionary as Markdown, for the docs and for a snapshot's README."""

from collections.abc import Iterable

from sqlalchemy import Table

from .schema import key_of, type_of
from .sql.saved import SavedSql


def describe_tables(tables: Iterable[Table], heading: str) -> str:
    return "\n".join(
        f"{heading} `{table.name}`\n\n{table.comment} Key: `{'`, `'.join(key_of(table))}`.\n\n"
        "| column | type | meaning |\n| --- | --- | --- |\n"
        + "".join(
            f"| `{each.name}` | `{type_of(each)}` | {_cell(each.comment or '')} |\n"
            for each in table.columns
        )
        for table in tables
    )


def describe_macros(macros: Iterable[SavedSql]) -> str:
    lines = ["| call | gives | parameters |", "| --- | --- | --- |"]
    for macro in macros:
        parameters = "; ".join(f"`{each.name}`: {each.help}" for each in macro.parameters)
        meaning = _cell(f"{macro.title} {macro.description}".strip())
        lines.append(f"| `{macro.signature}` | {meaning} | {_cell(parameters)} |")
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    return text.replace("|", "\\|")
