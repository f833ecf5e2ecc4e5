"""The named checks, in the order of reporting."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any, NamedTuple, Protocol

from catalog.store.schema import INTERVAL_TABLES

from . import relations, rows


class MemberCheck(NamedTuple):
    table: str
    problems: Callable[[dict[str, Any]], Iterable[str]]


class IntervalChecks(Protocol):
    """The module `NAME_checks`, for a table that has a source of its own."""

    RELATIONS: list[relations.RelationCheck]

    def wrong_rows(self, columns: dict[str, Any]) -> list[tuple[int, str]]:
        """The key of each row at fault, with what is wrong."""


MEMBER_CHECKS = {
    "families": MemberCheck("families", rows.check_family),
    "members": MemberCheck("members", rows.check_member),
    "periods": MemberCheck("expansions", rows.check_expansion),
    "units": MemberCheck("units", rows.check_unit),
    "templates": MemberCheck("sleepers", rows.check_sleeper),
}
INTERVAL_CHECKS: dict[str, IntervalChecks] = {
    name: import_module(f".{name}_checks", __package__) for name in INTERVAL_TABLES
}
COVERAGE_CHECK = "coverage"

# The table of each check of single rows.
ROW_CHECKS = {name: check.table for name, check in MEMBER_CHECKS.items()} | {
    name: name for name in INTERVAL_CHECKS
}
RELATION_CHECKS = [
    *relations.RELATIONS,
    *(check for checks in INTERVAL_CHECKS.values() for check in checks.RELATIONS),
]
MENDABLE_CHECKS = {
    COVERAGE_CHECK,
    *(f"{name}_{COVERAGE_CHECK}" for name in INTERVAL_CHECKS),
    *(check.name for check in RELATION_CHECKS if check.is_mendable),
}
