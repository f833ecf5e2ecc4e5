"""The page of a real quadratic field."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from flask import request

from ..errors import PeriodTooLongError
from ..fields import QuadraticField, field
from ..formats.algebra import write_palindrome
from ..formats.formulas import Expansion, math
from ..limits import MAX_PAGE_PERIOD
from ..maths.families import member_of_discriminant
from ..parsing.field_names import read_field
from ..reports.addresses import address
from ..reports.fields import field_report
from ..reports.holdings import Row, orders_of_field
from ..reports.parts import (
    Fact,
    Inline,
    Link,
    Links,
    Part,
    Section,
    Small,
    Table,
    link_to_order,
    place_in_family,
)
from .cuts import cut
from .opening import opened
from .recipes import Recipe, command, literal
from .rendering import COMPUTED, Page, report_page

_CONDUCTORS = 10
_COUNTS_OF_AN_ORDER = "conductor", "class_number", "narrow_class_number", "unit_norm"


def field_page(db: Path, text: str) -> Page:
    name, found = read_field(text), field(text, max_period=MAX_PAGE_PERIOD)
    # Links name a field by its discriminant, which calls for no note on a square factor.
    report = field_report(found, name._replace(is_label=name.d == found.discriminant))
    with opened(db) as catalogue:
        orders = orders_of_field(catalogue, found.discriminant, _CONDUCTORS)
    is_held = bool(orders) and orders[0]["conductor"] == 1
    report.sections += _ring_of_integers(found)
    if orders:
        alike = address("/query/fields_with_class_number", class_number=found.class_number)
        onward = [Link("Every field with this class number", alike)] if is_held else []
        every = f"FROM orders WHERE field_discriminant = {literal(found.discriminant)} ORDER BY ALL"
        rest = Link("Every catalogued order", address("/sql", q=every))
        notice = cut(f"The list goes no further than conductor {_CONDUCTORS}.", rest)
        parts: list[Part] = [_orders_table(orders), notice, Links(onward)]
        report.sections.append(Section("its first orders in the catalogue", parts))
    sql = f"SELECT * FROM fields WHERE discriminant = {literal(found.discriminant)}"
    return report_page(
        report,
        Recipe(command("field", found.radicand), sql if is_held else None),
        "In the catalogue" if is_held else COMPUTED,
        is_held,
        without_sql="This field is past the catalogue’s orders.",
    )


def _ring_of_integers(found: QuadraticField) -> Iterator[Section]:
    with suppress(PeriodTooLongError):
        if found.integers:
            member = member_of_discriminant(found.discriminant, MAX_PAGE_PERIOD)
            alpha = math("α = #", Expansion([0], member.alpha_period, is_mirrored=True))
            facts = [
                Fact([math("ℤ[α]"), ", where"], alpha, {"alpha_period": member.alpha_period}),
                Fact(
                    "family",
                    place_in_family(member),
                    {"family": write_palindrome(member.family.palindrome), "k": member.k},
                ),
            ]
            yield Section("ring of integers", facts)


def _orders_table(orders: list[Row]) -> Table:
    rows: list[list[Inline]] = [
        [
            order["conductor"],
            link_to_order(order["discriminant"]),
            order["class_number"],
            order["narrow_class_number"],
            math("#", order["unit_norm"]),
            f"{order['regulator']:.6f}",
        ]
        for order in orders
    ]
    columns: list[Inline] = [
        "conductor",
        "discriminant",
        math("h"),
        math("h^+"),
        "norm",
        "regulator",
    ]
    data = {
        "orders": [
            {key: order[key] for key in ("discriminant", "regulator")}
            | {key: Small(order[key]) for key in _COUNTS_OF_AN_ORDER}
            for order in orders
        ],
        "orders_max_conductor": Small(_CONDUCTORS),
    }
    return Table(columns, rows, anchor="orders", data=data)


PAGES = {
    "/field/<path:text>": field_page,
    "/field": lambda db: field_page(db, request.args.get("x", "")),
}
