"""The texts that go with a snapshot's data: README.md and load.sql."""

from catalog.store.connections import sql_literal
from catalog.store.coverage import describe_coverage
from catalog.store.description import Table
from catalog.store.dictionary import describe_macros, describe_tables, describe_views
from catalog.store.older import Schema
from catalog.store.snapshot.manifest import TableEntry
from catalog.store.snapshot.views import typed_select
from catalog.store.spans import Span
from catalog.store.sql import macros
from catalog.store.sql.saved import saved_queries
from catalog.version import VERSION

from .manifest import NAME, Release

_README = """\
# {name} {version}

Periodic continued fractions, their palindromic families, and the units and Pell solutions that go
with them, made by pell-catalog {software}. The mathematics is that of Barbero, Cerruti, Murru and
Salvatori, *Algebraic integers with continued fraction expansions containing palindromes and square
roots with prescribed periods*.
{terms}
Check the files with `sha256sum -c SHA256SUMS`.

## What is complete

{coverage}

Any other d or family may be present or absent.

| table | rows |
| --- | --- |
{counts}

## Loading it

Every value but `regulator` is exact. A `BIGNUM` column is decimal text in Parquet: convert it to an
integer type without limit, and never to a float.

In DuckDB 1.5.2 or later, from this folder, `load.sql` makes a typed view of each table, then
{view_names}, and the macros:

```sh
duckdb -init load.sql -c "FROM d_with_period(7) LIMIT 5"
```

DuckDB's own `*`, `%` and `//` round a `BIGNUM` silently. Use `big_mul`, `big_mod` and `big_div`.
Before 1.5.2, its subtraction can be wrong too.

In pandas:

```python
import glob, sys
import pandas as pd

sys.set_int_max_str_digits(0)
units = pd.concat(map(pd.read_parquet, sorted(glob.glob("data/units-*.parquet"))))
for column in ["d", "x", "y", "pell_x", "pell_y"]:
    units[column] = pd.Series(map(int, units[column]), index=units.index, dtype=object)
```

In PARI/GP, by way of DuckDB:

```sh
duckdb -init load.sql -c "COPY (SELECT [d, x, y] FROM units WHERE d < 1000)
    TO '../units.gp' (HEADER false, QUOTE '', DELIMITER ';')"
echo 'units = readvec("../units.gp"); print(#units)' | gp -q
```

With pell-catalog, `catalog query --db .` asks this folder as it is, and
`catalog snapshot restore . --db ../catalog.duckdb` makes a catalogue that `catalog build` can
extend.

## Data dictionary

{tables}
{views}
## Saved queries

{queries}"""


def readme(
    release: Release, revision: str, tables: dict[Table, TableEntry], coverage: list[Span]
) -> str:
    phrases, views = describe_coverage(coverage), Schema(revision).views
    unusable = macros.macros_reading(Schema(revision).absent_words)
    return _README.format(
        name=NAME,
        version=release.version,
        software=VERSION,
        terms=f"\nLicence: {release.license}.\n" if release.license else "",
        coverage="\n".join(f"- `{source}`: {phrase}." for source, phrase in phrases.items())
        or "Nothing.",
        counts="\n".join(f"| `{table.name}` | {entry.rows:,} |" for table, entry in tables.items()),
        tables=describe_tables(tables, "###"),
        view_names=" and ".join(f"`{view.name}`" for view in views),
        views=describe_views(views, "###"),
        queries=describe_macros(
            each for each in saved_queries().values() if each.name not in unusable
        ),
    )


def load_script(revision: str, tables: dict[Table, TableEntry]) -> str:
    statements = []
    for table, entry in tables.items():
        paths = ", ".join(sql_literal(part.path) for part in entry.parts)
        select = typed_select(entry.columns, f"read_parquet([{paths}])")
        statements.append(f"CREATE OR REPLACE VIEW {table.name} AS\n{select}")
    for view in Schema(revision).views:
        statements.append(f"CREATE OR REPLACE VIEW {view.name} AS\n{view.select}")
    statements += (
        f"-- {each.title}\n{macros.definition(each)}"
        for each in macros.all_macros(Schema(revision).absent_words)
    )
    header = "-- Run this from its own folder, in DuckDB 1.5.2 or later: duckdb -init load.sql\n\n"
    return header + "".join(f"{statement};\n\n" for statement in statements).rstrip() + "\n"
