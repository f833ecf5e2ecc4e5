"""Ordinary arithmetic on every row of the default catalogue, against Python's integers."""

from collections import Counter

import gmpy2

from tests.acceptance.steps import catalog, stored_rows


def answer(db, statement):
    lines = catalog("sql --format csv --db", db, statement).out.splitlines()
    return [tuple(map(int, line.split(","))) for line in lines[1:]]


def test_remainders_and_bounds_count_every_unit(default):
    units = (map(gmpy2.mpz, row) for row in stored_rows(default, "SELECT d, x FROM units"))
    expected = Counter((int(d % 4), int(x % 2), int(x < 10**18)) for d, x in units)
    found = answer(
        default, "SELECT d % 4, x % 2, (x < 1e18)::INT, count(*) FROM units GROUP BY ALL"
    )
    assert {row[:3]: row[3] for row in found} == expected


def test_a_quotient_is_compared_exactly_for_every_member(default):
    members = stored_rows(default, "SELECT d, radicand FROM members WHERE radicand IS NOT NULL")
    expected = sum(int(d) == 4 * int(radicand) for d, radicand in members)
    assert answer(default, "SELECT count(*) FROM members WHERE radicand = d / 4") == [(expected,)]
