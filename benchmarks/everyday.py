"""What a user does with the default catalogue, as whole processes."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import duckdb

from catalog.store.sql.saved import saved_queries

from .measure import Command, Cost, catalog, in_turns, measure, measure_build

_REQUIRED = {
    "d_with_period": "-p length=7",
    "d_with_palindrome": "-p palindrome=2,5,5,2",
    "fields_with_class_group": "3,3",
    "fields_with_class_number": "3",
    "family_fields": "2,5,5,2",
}


def default_catalogue(folder: Path) -> Path:
    db = folder / "default.duckdb"
    if not db.exists():
        measure_build(db)
    return db


def quick_commands(folder: Path) -> Iterator[str]:
    db = default_catalogue(folder)
    commands: dict[str, Command] = {
        words: catalog(words) for words in ("--version", "show 61", "show 1000000000039")
    }
    commands["build, with nothing to add"] = catalog("build --db", db)
    commands["verify"] = catalog("verify --db", db)
    for name in saved_queries():
        words = f"query {name} {_REQUIRED.get(name, '')} --limit 20 --db"
        commands[f"query {name}"] = catalog(words, db)
    costs = in_turns(*(partial(measure, command) for command in commands.values()))
    for name, cost in zip(commands, costs, strict=True):
        yield f"catalog {name}: {cost.seconds:.2f} s"


def cycles(folder: Path) -> Iterator[str]:
    """Discriminants near 10^9, of class number 1 and of many classes, beside `show` alone."""
    for discriminant in (1_000_000_009, 31_623**2 + 4):
        words = f"show (1+sqrt({discriminant}))/2"
        flags = ("", "--cycles", "--cycles --minus")
        alone, *costs = in_turns(*(partial(measure, catalog(f"{words} {flag}")) for flag in flags))
        for flag, cost in zip(flags[1:], costs, strict=True):
            ratio = cost.seconds / alone.seconds
            yield f"catalog {words} {flag}: {cost.seconds:.2f} s, {ratio:.1f} times without"


def strict(folder: Path) -> Iterator[str]:
    """Each saved query with and without `strict`: as a whole command, and as a macro alone."""
    db = default_catalogue(folder)
    for name in saved_queries():
        words = f"query {name} {_REQUIRED.get(name, '')} --limit 20"
        commands = (catalog(f"{words} {flag} --db", db) for flag in ("", "--strict"))
        loose, checked = in_turns(*(partial(measure, command) for command in commands))
        value = _REQUIRED.get(name, "").rpartition("=")[2]
        passed = f"[{value}], " if "," in value else value and f"{value}, "
        calls = (f"{name}({passed}strict := {flag})" for flag in ("false", "true"))
        with duckdb.connect(db, read_only=True) as plain:
            before, after = in_turns(*(partial(_macro_cost, plain, call) for call in calls))
        yield (
            f"{name}: the command takes {checked.seconds / loose.seconds:.2f} times as long, and "
            f"the macro {after.seconds / before.seconds:.2f} times its {before.seconds:.3f} s"
        )


def _macro_cost(connection: duckdb.DuckDBPyConnection, call: str) -> Cost:
    started = time.process_time()
    connection.execute(f"CREATE OR REPLACE TEMP TABLE kept AS FROM {call}")
    return Cost(time.process_time() - started, 0)


def snapshots(folder: Path) -> Iterator[str]:
    """Each beside the build that made the catalogue."""
    db, snapshot = folder / "default.duckdb", folder / "pell-catalog-1.0.0"
    building = measure_build(db)
    yield f"catalog build: {building}"
    for name, command in {
        "snapshot create": catalog("snapshot create 1.0.0 --db", db, "--out", folder),
        "snapshot restore": catalog("snapshot restore", snapshot, "--db", folder / "new.duckdb"),
    }.items():
        cost = measure(command)
        yield f"catalog {name}: {cost}, {cost.seconds / building.seconds:.2f} of the build's time"


def one_row(folder: Path) -> Iterator[str]:
    """One row by its d, from a snapshot and from the catalogue that it was made of."""
    db, out = default_catalogue(folder), folder / "for-one-row"
    measure(catalog("snapshot create 1.0.0 --db", db, "--out", out))
    commands = (
        catalog("sql", "FROM units WHERE d = 61", "--db", at) for at in (*out.iterdir(), db)
    )
    ours, theirs = in_turns(*(partial(measure, command) for command in commands), rounds=7)
    yield f"{ours.seconds:.2f} s, {ours.seconds / theirs.seconds:.2f} times the catalogue's time"


def sorted_formulas(folder: Path) -> Iterator[str]:
    """The first rows of `sleeper_formulas` with no filter, in its own order and in others."""
    db = default_catalogue(folder)
    orders = ["", "ORDER BY period_length", "ORDER BY expansion", "ORDER BY quadratic DESC"]
    statements = (f"FROM sleeper_formulas() {order} LIMIT 20" for order in orders)
    commands = (partial(measure, catalog("sql", each, "--db", db)) for each in statements)
    costs = in_turns(*commands, rounds=1)
    for order, cost in zip(orders, costs, strict=True):
        yield f"{order or 'unsorted'}: {cost}, {cost.seconds / costs[0].seconds:.1f} times unsorted"


def functions(folder: Path) -> Iterator[str]:
    """Each function of SQL on the numbers up to a million, beside DuckDB's own `abs`."""
    db = default_catalogue(folder)
    calls = [
        *("abs(n)", "gcd(n::BIGNUM, 12)", "isqrt(n)", "is_prime(n)", "kronecker(5, n)"),
        *("powmod(n, 5, 7)", "factor(n)", "period_length(n)", "unit_mod(n, n)", "class_number(n)"),
        "class_group(n)",
    ]
    statements = (f"SELECT count({call}) FROM range(1, 1000001) AS t(n)" for call in calls)
    commands = (partial(measure, catalog("sql", each, "--db", db)) for each in statements)
    costs = in_turns(*commands, rounds=3)
    for call, cost in zip(calls, costs, strict=True):
        yield f"{call}: {cost.seconds:.1f} s, {cost.seconds / costs[0].seconds:.1f} times abs"
