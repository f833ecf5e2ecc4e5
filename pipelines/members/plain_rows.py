"""The rows that members bring, from the plain mathematics.

This is the way for a few members and for numbers past the kernel's size, and the kernel's oracle.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import pyarrow as pa

from catalog.formats.algebra import write_palindrome, write_template
from catalog.maths.sleepers import sleepers
from catalog.maths.square_roots import SquareRoot
from catalog.maths.units import Unit
from catalog.store import schema
from catalog.store.loading.arrow import arrow_table

from .chosen import Named


def tables_of(named: Iterable[Named]) -> dict[str, pa.Table]:
    """All that these members bring with them. A row may occur twice: the loader drops repeats."""
    rows: dict[str, list[dict[str, Any]]] = {table.name: [] for table in schema.MEMBER_TABLES}
    sleeper_counts = []

    def add(table: str, value: Any, **more: Any) -> None:
        """The fields of a value are named as their columns are."""
        rows[table].append(value._asdict() | more)

    def add_root(d: int, root: SquareRoot, unit: Unit) -> None:
        pell = unit.positive()
        add("expansions", root, d=d, period_length=len(root.period))
        add("units", unit, d=d, pell_x=pell.x, pell_y=pell.y, regulator=unit.regulator)

    for family, ks in named:
        key, own = write_palindrome(family.palindrome), sleepers(family)
        add("families", family, family=key, n=family.n, m=family.m, has_sqrt=family.has_sqrt)
        for each in own:
            text = write_template(each.template)
            add("sleepers", each, family=key, period_length=each.period_length, template=text)
        sleeper_counts.append(len(own))
        for member in map(family.member, ks):
            period, unit, radicand = member.alpha_period, member.fundamental_unit(), member.radicand
            flags = {"is_primitive": len(period) > family.n, "is_first": member.k == family.k_min}
            facts = {"radicand": radicand, "alpha_period_length": len(period), **flags}
            add("members", member, family=key, u=unit.u, v=unit.v, **facts)
            add_root(member.d, member.expansion(), unit.least_whole_power())
            if radicand:
                add_root(radicand, SquareRoot(member.s >> 1, period), unit.over_radicand())
    columns = {
        table: {name: [row[name] for row in found] for name in schema.TABLES[table].types}
        for table, found in rows.items()
    }
    return member_tables(columns, sleeper_counts)


def member_tables(
    columns: Mapping[str, Mapping[str, Any]], sleeper_counts: Any
) -> dict[str, pa.Table]:
    """The five tables. The loader needs to know how many sleepers each family has."""
    tables = {name: arrow_table(schema.TABLES[name], values) for name, values in columns.items()}
    counts = pa.array(sleeper_counts, pa.int8())
    return tables | {"families": tables["families"].append_column("sleeper_count", counts)}
