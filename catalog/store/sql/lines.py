"""SQL that makes each row's line of CSV or JSON, byte for byte as `formats.writers` does.

DuckDB does it on every core, and several times as fast on each. Its own COPY will not do: that
spaces lists and JSON differently, and writes a BIGNUM as a JSON number, which most readers round.
"""

from collections.abc import Sequence
from typing import Any

from ...formats.cells import EXACT_IN_A_DOUBLE, Format, json_text, require_distinct
from ..connections import sql_literal

SHORT_INTEGERS = {"tinyint", "smallint", "integer", "utinyint", "usmallint", "uinteger"}
_INTEGERS = SHORT_INTEGERS | {"bigint", "ubigint", "hugeint", "uhugeint", "bignum"}
_LINE_END = "chr(10)"


def line_sql(columns: Sequence[str], types: Sequence[Any], format: Format) -> str | None:
    """An expression in the columns #1, #2, …, or None for what only Python writes."""
    if format not in (Format.CSV, Format.JSONL) or not all(map(_is_plain, types)):
        return None
    values = [f"#{place}" for place in range(1, len(types) + 1)]
    if format is Format.JSONL:
        require_distinct(columns)
        parts: list[str] = []
        for name, value, sql_type in zip(columns, values, types, strict=True):
            key = f"{', ' if parts else '{'}{json_text(name)}: "
            parts += [sql_literal(key), _json(value, sql_type)]
        return f"concat({', '.join(parts)}, '}}', {_LINE_END})"
    cells = ", ',', ".join(map(_csv, values, types))
    if len(types) == 1:
        # A blank line would be read as no row at all.
        is_blank = "#1 IS NULL OR strlen(#1) = 0" if types[0].id == "varchar" else "#1 IS NULL"
        cells = f"""CASE WHEN {is_blank} THEN '""' ELSE {cells} END"""
    return f"concat({cells}, {_LINE_END})"


def _is_plain(sql_type: Any) -> bool:
    if sql_type.id == "list":
        return sql_type.children[0][1].id in _INTEGERS
    return sql_type.id in _INTEGERS | {"boolean", "double", "varchar"}


def _double(value: str) -> str:
    return f"CASE WHEN isnan({value}) THEN 'nan' ELSE {value}::VARCHAR END"


def _csv(value: str, sql_type: Any) -> str:
    match sql_type.id:
        case "double":
            return _double(value)
        case "varchar":
            quoted = f"""concat('"', replace({value}, '"', '""'), '"')"""
            return rf"""CASE WHEN regexp_matches({value}, '[,"\r\n]')
                THEN {quoted} ELSE {value}::VARCHAR END"""
        case "list":
            text = f"replace({value}::VARCHAR, ' ', '')"
            return f"""CASE WHEN len({value}) > 1 THEN concat('"', {text}, '"') ELSE {text} END"""
    return f"{value}::VARCHAR"


def _json(value: str, sql_type: Any) -> str:
    bare = f"{value}::VARCHAR"
    quoted = f"""'"' || {bare} || '"'"""
    match sql_type.id:
        case "bignum":
            text = quoted
        case "bigint" | "ubigint" | "hugeint" | "uhugeint":
            least = 0 if sql_type.id.startswith("u") else -EXACT_IN_A_DOUBLE
            fits = f"{value} BETWEEN {least} AND {EXACT_IN_A_DOUBLE}"
            text = f"CASE WHEN {fits} THEN {bare} ELSE {quoted} END"
        case "double":
            text = f"""CASE WHEN isfinite({value}) THEN {bare}
                ELSE '"' || {_double(value)} || '"' END"""
        case "varchar":
            text = f"""'"' || {_json_escaped(bare)} || '"'"""
        case "list":
            item = _json("item", sql_type.children[0][1])
            text = f"list_transform({value}, lambda item: {item})"
            text = f"'[' || array_to_string({text}, ', ') || ']'"
        case _:
            text = bare
    return f"coalesce({text}, 'null')"


def _json_escaped(value: str) -> str:
    escaped = value
    for sign in ["\\", '"', *map(chr, range(32))]:
        escaped = f"replace({escaped}, chr({ord(sign)}), {sql_literal(json_text(sign)[1:-1])})"
    return rf"""CASE WHEN regexp_matches({value}, '[\x00-\x1f"\\]')
        THEN {escaped} ELSE {value} END"""
