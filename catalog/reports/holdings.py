"""What a catalogue holds: in all, and of one d, family or field.

Opening a statement costs far more than these do to run, so each question is one statement at most.
"""

from collections.abc import Iterable
from math import isqrt
from typing import Any, NamedTuple

from ..maths.big import from_decimal, to_decimal
from ..store.catalogue import Catalogue
from ..store.schema import data_tables_at


class FamilyHoldings(NamedTuple):
    ks: frozenset[int]
    """Those of its catalogued members."""
    orders: dict[int, dict[str, Any]]
    """By discriminant: `class_number`, `conductor`, `field_radicand`, `field_class_number`."""


def row_counts(catalogue: Catalogue) -> dict[str, int]:
    ((revision,),) = catalogue.sql("SELECT version_num FROM alembic_version").rows
    names = (table.name for table in data_tables_at(revision))
    counts = ", ".join(f"(SELECT count(*) FROM {name}) AS {name}" for name in names)
    return next(iter(catalogue.sql(f"SELECT {counts}")))


def unfinished_builds(catalogue: Catalogue) -> list[str]:
    found = catalogue.sql("SELECT command FROM unfinished_builds ORDER BY command")
    return [command for (command,) in found.rows]


def covered(catalogue: Catalogue, source: str, positions: Iterable[int]) -> list[int]:
    """Those that the source has finished."""
    spans = [span for span in catalogue.coverage() if span.source == source]
    return [at for at in positions if any(span.low <= at <= span.high for span in spans)]


def table_with(catalogue: Catalogue, d: int) -> str | None:
    """`expansions` if √d is there with its unit, else `census` if d is there."""
    if covered(catalogue, "range", [d]):
        return "expansions"
    text = "SELECT 1 FROM expansions WHERE d = getvariable('d')::BIGNUM"
    if list(catalogue.sql(text, allow_inexact=True, d=to_decimal(d)).rows):
        return "expansions"
    return "census" if covered(catalogue, "census", [d]) else None


def family_holdings(catalogue: Catalogue, key: str, discriminants: list[int]) -> FamilyHoldings:
    orders = "[]"
    if known := covered(catalogue, "orders", discriminants):
        # Naming the fields that could be theirs spares the join a pass over every field.
        fields = {d // f**2 for d in known for f in range(1, isqrt(d) + 1) if d % f**2 == 0}
        orders = f"""(
            SELECT list({{
                'discriminant': o.discriminant, 'class_number': o.class_number,
                'conductor': o.conductor, 'field_radicand': f.radicand,
                'field_class_number': f.class_number
            }})
            FROM orders AS o JOIN fields AS f ON f.discriminant = o.field_discriminant
            WHERE o.discriminant IN ({_listed(known)}) AND f.discriminant IN ({_listed(fields)})
        )"""
    text = f"SELECT list(k::VARCHAR), {orders} FROM members WHERE family = getvariable('key')"
    ((ks, rows),) = catalogue.sql(text, allow_inexact=True, key=key).rows
    return FamilyHoldings(
        frozenset(map(from_decimal, ks or ())),
        {row["discriminant"]: row for row in rows or ()},
    )


def orders_of_field(catalogue: Catalogue, discriminant: int, most: int) -> list[dict[str, Any]]:
    """The catalogued ones with the least conductors."""
    wanted = (discriminant * conductor**2 for conductor in range(1, most + 1))
    if not (known := covered(catalogue, "orders", wanted)):
        return []
    text = f"SELECT * FROM orders WHERE discriminant IN ({_listed(known)}) ORDER BY conductor"
    return list(catalogue.sql(text, allow_inexact=True))


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(to_decimal, numbers))
