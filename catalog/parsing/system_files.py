"""Lists and tables in the source text of PARI/GP, Sage or Magma, as the LMFDB's downloads are."""

import re
from typing import Any

from ..errors import InputError
from .columns import Cell, place_of

_COMMENT_OR_STRING = re.compile(r'"[^"\n]*"|(/\*.*?\*/|(?://|\\\\|#)[^\n]*)', re.DOTALL)
_ONE_LIST = re.compile(r"(\s*\w+\s*:?=\s*)?\{?(\s*\[[^\[\]=]*\]\s*)\}?\s*;?\s*")
_COLUMNS = re.compile(r"^\s*columns\s*:?=\s*", re.MULTILINE)
_ROWS = re.compile(r"^\s*(?:data|rows)\s*:?=\s*\{?", re.MULTILINE)
_TOKEN = re.compile(r""""([^"]*)"|'([^'\n]*)'|(\[\*?|\*?\])|([^\s,\\\[\]*]+)""")


def without_comments(text: str) -> str:
    """Every line keeps its number."""
    return _COMMENT_OR_STRING.sub(lambda at: "\n" * at[0].count("\n") if at[1] else at[0], text)


def bare_list(text: str) -> str:
    r"""`v = [2, 3];` without its name, its comments and its end. Any other text is unchanged.

    >>> bare_list("// two\nL := [ 2, 3 ];").split()
    ['[', '2,', '3', ']']
    """
    found = _ONE_LIST.fullmatch(code := without_comments(text))
    if not found:
        return text
    return "\n" * code[: found.start(2)].count("\n") + found[2].replace("\\\n", "\n")


def system_column(text: str, names: tuple[str, ...]) -> list[Cell] | None:
    """The values under the first of `names` in `columns`. None unless the text is such a table."""
    if not _COLUMNS.search(text):
        return None
    code = without_comments(text)
    columns, rows = _COLUMNS.search(code), _ROWS.search(code)
    if not (columns and rows):
        return None
    header = list(map(str, _nested_list(code, columns.end())))
    if (column := place_of(names, header, "columns")) is None:
        raise InputError(
            f"It has no column {names[0]!r}, only {', '.join(header)}.",
            advice="Name one with {column}.",
        )
    cells = []
    for number, row in enumerate(_nested_list(code, rows.end()), start=1):
        if not isinstance(row, list) or len(row) != len(header):
            raise InputError(f"row {number} has not one value for each of `columns`.")
        value = row[column]
        listed = value if isinstance(value, str) else f"[{','.join(map(str, value))}]"
        cells.append(Cell(f"row {number}", listed))
    return cells


def _nested_list(code: str, start: int) -> list[Any]:
    """The list that opens here, with each value as its text."""
    open_lists: list[list[Any]] = []
    for token in _TOKEN.finditer(code, start):
        bracket = token[3] or ""
        if "[" in bracket:
            open_lists.append([])
        elif not open_lists:
            break
        elif not bracket:
            open_lists[-1].append(token[token.lastindex or 0])
        elif len(open_lists) == 1:
            return open_lists[0]
        else:
            closed = open_lists.pop()
            open_lists[-1].append(closed)
    line = code.count("\n", 0, start) + 1
    raise InputError(
        f"line {line}: a list should open here and close again. Is the file cut short?"
    )
