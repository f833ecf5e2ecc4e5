"""The data dictionary as Markdown, for the docs and for a snapshot's README."""

from collections.abc import Iterable

from .description import Column, Table, View
from .sql.saved import SavedSql


def describe_tables(tables: Iterable[Table], heading: str) -> str:
    return "\n".join(
        f"{heading} `{table.name}`\n\n{table.comment} Key: `{'`, `'.join(table.key)}`.\n\n"
        + _describe_columns(table.columns)
        for table in tables
    )


def describe_views(views: Iterable[View], heading: str) -> str:
    """A column that comes from a table is described there."""
    sections = []
    for view in views:
        names = ", ".join(f"`{column.name}`" for column in view.columns)
        text = f"{heading} `{view.name}`\n\nA view. {view.comment} Its columns are {names}.\n"
        computed = [column for column in view.columns if column.sql]
        sections.append(f"{text}\n{_describe_columns(computed)}" if computed else text)
    return "\n".join(sections)


def _describe_columns(columns: Iterable[Column]) -> str:
    return "| column | type | meaning |\n| --- | --- | --- |\n" + "".join(
        f"| `{each.name}` | `{each.type}` | {_cell(each.comment)} |\n" for each in columns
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
