"""What there is to say of a table. `schema` says it of each, and all else is derived from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, option
from ..limits import DEFAULT_MAX_CENSUS_ROWS


class ColumnType(NamedTuple):
    """Arrow's name for a value or a list's term, and the type in a snapshot's data package."""

    arrow: str
    package: str


# By DuckDB's name. A BIGNUM is decimal text wherever it is not in DuckDB's binary form.
TYPES = {
    "BIGNUM": ColumnType("string", "string"),
    "BIGNUM[]": ColumnType("string", "array"),
    "VARCHAR": ColumnType("string", "string"),
    "BOOLEAN": ColumnType("bool", "boolean"),
    "INTEGER": ColumnType("int32", "integer"),
    "INTEGER[]": ColumnType("int32", "array"),
    "BIGINT": ColumnType("int64", "integer"),
    "DOUBLE": ColumnType("double", "number"),
}


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


class Bound(NamedTuple):
    """An option of a build, which says how far some sources go."""

    name: str
    default: int
    least: int
    most: int

    def require_allowed(self, value: int) -> None:
        if not self.least <= value <= self.most:
            raise InputError(
                f"That bound must be from {self.least} to the limit of {self.most:,}.",
                advice=f"Change {option(self.name)}.",
            )


@dataclass(frozen=True)
class Interval:
    """A source that a build fills from 1 to a bound, with every number of some kind."""

    source: str
    bound: Bound
    # What a position is called, the positions that have rows, and how many those are.
    key: str
    numbers: str
    rows_up_to: Callable[[int], int]
    # The option that limits a build's rows, and the greatest bound that its default allows.
    row_limit: str = "max_census_rows"
    allowed_bound: int = DEFAULT_MAX_CENSUS_ROWS
    # Whether `add` also records single positions.
    takes_singles: bool = False

    def rows_in(self, low: int, high: int) -> int:
        return self.rows_up_to(high) - self.rows_up_to(low - 1)

    def command(self, bound: int, *beside: str) -> str:
        """The words after `catalog` that build it so far, `beside` other sources of its bound."""
        sources = " ".join(f"--only {source}" for source in (self.source, *beside))
        words = f"build {sources} {flag(self.bound.name)} {bound}"
        return f"{words} {flag(self.row_limit)} {bound}" if bound > self.allowed_bound else words


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    comment: str
    nullable: bool = False
    # The revision that added it, unless every release has it. A table and a view say the same.
    since: str = ""
    # A column has either a table, or the SQL by which a view computes it.
    table: str = ""
    sql: str = ""


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    # It is complete as far as this is, and `beyond` follows that bound in a statement.
    interval: Interval | None = None
    beyond: str = ""
    since: str = ""

    @property
    def types(self) -> dict[str, str]:
        """DuckDB's type for each column, in order."""
        return {column.name: column.type for column in self.columns}

    @property
    def definition(self) -> str:
        """What follows CREATE TABLE."""
        return f"{self.name} ({', '.join(map(' '.join, self.types.items()))})"

    @property
    def is_counted(self) -> bool:
        """Whether it has one row for each of its interval's numbers."""
        return self.interval is not None and self.key == (self.interval.key,)

    def only(self, *names: str) -> list[Column]:
        return [column for column in self.columns if column.name in names]

    def without(self, *names: str) -> list[Column]:
        return [column for column in self.columns if column.name not in names]


@dataclass(frozen=True)
class View:
    name: str
    comment: str
    columns: tuple[Column, ...]
    # What follows FROM, and the names that it gives to tables.
    source: str
    aliases: Mapping[str, str] = field(default_factory=dict)
    since: str = ""

    @property
    def select(self) -> str:
        selected = (
            f"{each.sql} AS {each.name}"
            if each.sql
            else f"{self.aliases.get(each.table, each.table)}.{each.name}"
            for each in self.columns
        )
        return f"SELECT {', '.join(selected)} FROM {self.source}"
