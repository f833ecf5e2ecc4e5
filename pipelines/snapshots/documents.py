"""The texts that go with a snapshot's data: README.md and load.sql."""

import re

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
# {title} {version}

Periodic continued fractions, their palindromic families, and their units and Pell solutions. With
the [DuckDB](https://duckdb.org) shell, 1.5.2 or later, {where}:

```sh
{first_lines}
```

That lists every d for which √d has a period of length 7, as far as this snapshot is complete.
**Keep `strict := true`.** With it, a bound that is too far, such as `max_d := 10000000000000`, is
an error that says how far the data goes. Without it you get whatever rows are here, which may look
whole and are not.

**Give your bound to the query, not to a `WHERE`**, which `strict` cannot see. With no bound, the
answer stops where the snapshot does: an empty one means only that there is none so far. `max_n`
does not bound a palindrome's terms, which go as far as [is complete](#what-is-complete). A table
has no `strict`, and gives no row for a d that it lacks.

Put any of these in the place of that query:

```sql
-- How far each table is complete.
FROM completeness();
-- The least solution of x² − 61y² = 1.
SELECT pell_x, pell_y FROM units WHERE d = 61;
-- A formula for the d of the family 2,2, whose √d is [a; (2,2,2a)].
SELECT formula, expansion
FROM sleeper_formulas(palindrome := [2,2], kind := 'radicand', strict := true);
```

The [saved queries](#saved-queries) are listed at the end.

## What made it

pell-catalog {software} wrote this snapshot, from a catalogue of schema {revision} that its
`catalog build` and `catalog add` computed. The mathematics is that of Barbero, Cerruti, Murru and
Salvatori, *Algebraic integers with continued fraction expansions containing palindromes and square
roots with prescribed periods*.
{credits}
Check the files with `sha256sum -c SHA256SUMS`.

## What is complete

{coverage}

Any other d or family may be present or absent. Where a statement names `catalog info`, this list
says the same. `SELECT complete_terms()` gives, for each length, the term up to which every
palindrome is here.

| table | rows |
| --- | --- |
{counts}

## Loading it

Every value but `regulator` is exact. A `BIGNUM` column is decimal text in Parquet: convert it to an
integer type without limit, and never to a float. So **in the raw files d is text, and sorts as
text**, with 10 before 2. Only the d of `census` is stored as a number.

`load.sql` makes a typed view of each table, then {view_names}, and the macros.
The views look for `data/` in the current folder. To read it from elsewhere, first set `pell_base`
to the snapshot's folder or address, with a slash at its end, and leave it set:

```sh
cd ..
duckdb -c "SET VARIABLE pell_base = '{folder}/'" -c ".read {folder}/load.sql" \\
    -c "SELECT min(d) FROM units"
```

For an address DuckDB needs its extension httpfs, which it installs on first use. It does not
compare what it reads with `SHA256SUMS`.

DuckDB's own `*` and `//` round a `BIGNUM` silently. Use `big_mul` and `big_div`, and for a
remainder `big_mod`. Before 1.5.2, its subtraction can be wrong too.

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
extend. If you `ATTACH` that file in DuckDB, `USE` it too, or its macros will not find their tables:
`ATTACH 'catalog.duckdb' AS pell (READ_ONLY); USE pell;`.

## Data dictionary

{tables}
{views}
## Saved queries

{queries}"""

_FIRST_QUERY = '"FROM d_with_period(7, strict := true)"'

_LOAD_HEADER = r"""-- For DuckDB 1.5.2 or later. From its own folder: duckdb -init load.sql
-- From elsewhere, first: SET VARIABLE pell_base = 'its folder or address, ending in a slash/';

-- DuckDB takes a path for a pattern, so the signs of one are escaped in a folder's name.
CREATE OR REPLACE MACRO pell_file(part) AS CASE
    WHEN getvariable('pell_base') IS NULL THEN part
    WHEN contains(getvariable('pell_base')::VARCHAR, '://') THEN getvariable('pell_base') || part
    ELSE regexp_replace(getvariable('pell_base')::VARCHAR, '[*?\[]', '[\0]', 'g') || part
END;

"""


def readme(
    release: Release, revision: str, tables: dict[Table, TableEntry], coverage: list[Span]
) -> str:
    phrases, views = describe_coverage(coverage), Schema(revision).views
    unusable = macros.macros_reading(Schema(revision).absent_words)
    return _README.format(
        title=_markdown(release.title or NAME),
        version=release.version,
        software=VERSION,
        revision=revision,
        folder=release.folder,
        where="paste this" if release.url else "paste this in the snapshot's folder",
        first_lines=_first_lines(release),
        credits=_credits(release),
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


def _first_lines(release: Release) -> str:
    """`Release` allows nothing in an address that a shell would read between double quotes."""
    in_folder = f"duckdb -csv -init load.sql -c {_FIRST_QUERY}"
    if not release.url:
        return in_folder
    if release.has_zip_address:
        name = f"{release.folder}.zip"
        return (
            f'curl -fL -o {name} "{release.url}"\n'
            f"unzip -q {name} && cd {release.folder}\n{in_folder}"
        )
    base = release.url.removesuffix("/") + "/"
    return (
        f'curl -fLO "{base}load.sql"\n'
        f'duckdb -csv -c "SET VARIABLE pell_base = {sql_literal(base)}" -c ".read load.sql" \\\n'
        f"    -c {_FIRST_QUERY}"
    )


def _credits(release: Release) -> str:
    told = {
        "Authors": _markdown("; ".join(release.authors)),
        "Licence": release.license,
        "Address": release.url and f"<{release.url}>",
        "DOI": release.doi and f"[{_markdown(release.doi)}]({release.doi_address})",
    }
    lines = "".join(f"- {name}: {text}\n" for name, text in told.items() if text)
    return f"\n{lines}" if lines else ""


def _markdown(text: str) -> str:
    """Markdown that shows just this text, within a line."""
    return re.sub(r"[\\`*_\[\]<>&#|~$]", r"\\\g<0>", text)


def load_script(revision: str, tables: dict[Table, TableEntry]) -> str:
    statements = []
    for table, entry in tables.items():
        paths = ", ".join(f"pell_file({sql_literal(part.path)})" for part in entry.parts)
        # DuckDB would take a folder named d=5 for a column.
        select = typed_select(entry.columns, f"read_parquet([{paths}], hive_partitioning := false)")
        statements.append(f"CREATE OR REPLACE VIEW {table.name} AS\n{select}")
    for view in Schema(revision).views:
        statements.append(f"CREATE OR REPLACE VIEW {view.name} AS\n{view.select}")
    statements += (
        f"-- {each.title}\n{macros.definition(each)}"
        for each in macros.all_macros(Schema(revision).absent_words)
    )
    return _LOAD_HEADER + "".join(f"{statement};\n\n" for statement in statements).rstrip() + "\n"
