"""What each older schema lacks, and how a catalogue or a snapshot of one is read as it is.

The names that a later migration adds may be a user's own in an older file. So our SQL reads empty
stand-ins, which hide the user's tables, and a user's SQL never sees a stand-in.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from duckdb import BinderException, CatalogException, DuckDBPyConnection

from ..errors import InputError
from .description import Column, Table, View
from .schema import DATA_TABLES, INTERVAL_TABLES, INTERVALS, TABLES, VIEWS
from .snapshot.layout import quoted_command
from .sql.macros import macros_reading

# The revision that added each table, view and `table.column`.
_SINCE = (
    {table.name: table.since for table in TABLES.values()}
    | {view.name: view.since for view in VIEWS}
    | {f"{c.table}.{c.name}": c.since for table in TABLES.values() for c in table.columns}
)
_UNKNOWN_NAME = re.compile(r'(?:(?:Table|Function) with name|[Cc]olumn(?: named)?) "?(\w+)')


class Schema(NamedTuple):
    """Our tables and views as one revision has them."""

    revision: str

    @property
    def absent(self) -> frozenset[str]:
        """The tables, views and columns that came later."""
        return frozenset(name for name, since in _SINCE.items() if since > self.revision)

    @property
    def absent_words(self) -> frozenset[str]:
        """The same without a column's table, to be looked for in SQL."""
        return frozenset(name.rpartition(".")[2] for name in self.absent)

    @property
    def absent_columns(self) -> frozenset[str]:
        """The words that are still absent once the tables and views have their stand-ins."""
        return self.absent_words - self.absent

    @property
    def tables(self) -> list[Table]:
        """The tables of data, which a snapshot ships."""
        present = (table for table in DATA_TABLES if table.since <= self.revision)
        return [replace(table, columns=self._present(table.columns)) for table in present]

    @property
    def views(self) -> list[View]:
        present = (view for view in VIEWS if view.since <= self.revision)
        return [replace(view, columns=self._present(view.columns)) for view in present]

    def _present(self, columns: tuple[Column, ...]) -> tuple[Column, ...]:
        return tuple(column for column in columns if column.since <= self.revision)

    def stand_in(self, connection: DuckDBPyConnection) -> None:
        """Make each absent table and view, empty, for this connection alone."""
        for table in DATA_TABLES:
            if table.since > self.revision:
                connection.execute(f"CREATE TEMP TABLE {table.definition}")
        for view in VIEWS:
            if view.since > self.revision:
                connection.execute(f"CREATE TEMP VIEW {view.name} AS {view.select}")

    def builds_to_advise(self, path: Path) -> list[str]:
        """Sentences on what a migration from this revision adds, but leaves empty."""
        return [_way_to(name, path) for name in INTERVAL_TABLES if name in self.absent]

    @contextmanager
    def explaining_absence(self, path: Path) -> Iterator[None]:
        """Explain a statement's failure to find what this schema does not have yet."""
        try:
            yield
        except (CatalogException, BinderException) as error:
            name = (unknown := _UNKNOWN_NAME.search(str(error))) and unknown[1].lower()
            for added in sorted(self.absent, key=list(_SINCE).index):
                word = added.rpartition(".")[2]
                if name == word or name in macros_reading([word]):
                    raise InputError(
                        f"{path} has schema {self.revision}, from before there was `{name}`. "
                        f"{_way_to(added, path)}"
                    ) from error
            raise


def _way_to(added: str, path: Path) -> str:
    """A migration fills a column, but leaves a table, and so a view of it, to a build."""
    read = [column.table for view in VIEWS if view.name == added for column in view.columns]
    for table in filter(INTERVAL_TABLES.__contains__, [added, *read]):
        build = INTERVALS[table].command(INTERVALS[table].bound.default)
        return f"To add the {table.replace('_', ' ')}: {quoted_command(build, path)}."
    return f"To add the {added}: {quoted_command('migrate', path)}."
