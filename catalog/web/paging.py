"""One page of a result, with each d, family and field as a link."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from ..errors import InputError
from ..formats.cells import Digits, digits, is_number, plain_text
from ..formats.html import integer, long_text
from ..maths.big import brief
from ..parsing.integers import parse_integer
from ..reports import addresses
from ..store.sql.results import Result, arrange, page_of

ROWS_A_PAGE = 50
_SECONDS_TO_COUNT = 3
_LAST_PAGE = 100_000

Link = tuple[re.Pattern[str], Callable[[str], str]]

_ABOVE_ONE = re.compile(r"[2-9]|[1-9][0-9]+")
_D: Link = (_ABOVE_ONE, addresses.of_d)
_FIELD: Link = (_ABOVE_ONE, addresses.of_field)
_FAMILY: Link = (re.compile(r"\[[0-9,]*\]"), addresses.of_family)
_LINKS: dict[str, Link] = {
    "d": _D,
    "least_d": _D,
    "radicand": _D,
    "family": _FAMILY,
    "palindrome": _FAMILY,
    "discriminant": _FIELD,
    "field_discriminant": _FIELD,
    "field_radicand": _FIELD,
    "lmfdb_label": (re.compile(r"2\.2\.[0-9]+\.1"), addresses.of_field),
}


class Table(NamedTuple):
    columns: Sequence[str]
    are_numbers: list[bool]
    rows: list[list[Markup]]
    page: int
    has_more: bool
    total: int | None
    sort: int | None
    """As `sort_rows` returns it."""

    @property
    def first(self) -> int:
        return (self.page - 1) * ROWS_A_PAGE + 1


def page_number(text: str | None) -> int:
    page = parse_integer(text) if text else 1
    if not 1 <= page <= _LAST_PAGE:
        raise InputError(f"Pages go from 1 to {_LAST_PAGE:,}. A download has every row.")
    return page


def sort_rows(result: Result, sort: str | None, most_rows: int | None = None) -> int | None:
    """Put a result in the order of its page. Returns `sort` as a number, if it can be sorted.

    That is a column's place, from 1, with a minus sign for descending order, or else 0.
    """
    place = parse_integer(sort) if sort else 0
    if abs(place) > len(result.columns):
        raise InputError(f"There is no column {brief(abs(place))} to sort by.")
    if arrange(result, place, most_rows):
        return place
    if place:
        raise InputError("Only the rows of a SELECT can be sorted here. Use an ORDER BY.")
    return None


def paged(result: Result, page: int, sort: str | None, has_no_ties: bool) -> Table:
    """One page. `has_no_ties` says that the statement's own order leaves DuckDB no choice."""
    # One row more than are shown tells whether there is another page.
    wanted = range((page - 1) * ROWS_A_PAGE, page * ROWS_A_PAGE + 1)
    # A LIMIT changes the plan, and with it the order of ties. A download has none.
    is_ordered = has_no_ties or bool(sort and parse_integer(sort))
    place = sort_rows(result, sort, wanted.stop if is_ordered else None)
    rows, total = page_of(result, wanted, _SECONDS_TO_COUNT)
    columns = result.columns
    # Beside a discriminant, a radicand is a field's.
    known = _LINKS | ({"radicand": _FIELD} if "discriminant" in columns else {})
    if {"conductor", "field_discriminant"} & set(columns):
        known["discriminant"] = (_ABOVE_ONE, addresses.of_order)
    links = [known.get(name) for name in columns]
    are_numbers = [any(is_number(row[at]) for row in rows) for at in range(len(columns))]
    cells = [list(map(_cell, row, links)) for row in rows[:ROWS_A_PAGE]]
    return Table(columns, are_numbers, cells, page, len(rows) > ROWS_A_PAGE, total, place)


def in_digits(value: Any) -> Any:
    """With each integer as text, however deep it lies. Python's `str` refuses a long one."""
    if isinstance(value, list | tuple):
        return list(map(in_digits, value))
    if isinstance(value, dict):
        return {in_digits(key): in_digits(item) for key, item in value.items()}
    return digits(value) if type(value) is int else value


def _cell(value: Any, link: Link | None) -> Markup:
    if value is None:
        return Markup('<span class="null">NULL</span>')
    value = in_digits(value)
    text = plain_text(value)
    if isinstance(value, Digits):
        shown = integer(text)
    elif isinstance(value, list):
        shown = long_text(text, f"{len(value):,} terms")
    elif "\n" in text:
        shown = Markup("<pre>{}</pre>").format(text)
    else:
        shown = escape(text) if is_number(value) else long_text(text)
    if link and link[0].fullmatch(text) and addresses.is_within_limits(address := link[1](text)):
        return Markup('<a href="{}">{}</a>').format(address, shown)
    return shown
