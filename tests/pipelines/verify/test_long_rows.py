"""A long d is checked from equations, where a short one's period is walked."""

from math import isqrt, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.pipelines.verify import rows, textbook
from tests.commands import execute, run
from tests.oracles import naive_unit

LONG_D = "WHERE length(d::VARCHAR) > 700"


def power(d, x, y, exponent):
    u, v = 1, 0
    for _ in range(exponent):
        u, v = u * x + d * v * y, u * y + v * x
    return u, v


@given(st.lists(st.integers(1, 2), min_size=1, max_size=6), st.integers(1, 12))
def test_the_least_block_is_the_first_that_repeats(block, times):
    terms = block * times
    blocks = (terms[:size] for size in range(1, len(terms) + 1))
    least = next(each for each in blocks if each * (len(terms) // len(each)) == terms)
    assert textbook.least_block(terms) == least


@pytest.mark.parametrize("d", [2, 3, 5, 7, 8, 12, 13, 21, 29, 46, 61, 94])
def test_powers_of_a_least_unit_are_told_from_it(d):
    x, y, _ = naive_unit(d)
    found = [textbook.is_power_of_a_unit(d, power(d, x, y, n)[0]) for n in range(1, 40)]
    assert found == [False] + [True] * 38


@pytest.mark.parametrize("offset", [1, -1])
@pytest.mark.parametrize("exponent", [1, 2, 3, 25, 101])
def test_only_the_least_unit_of_a_long_d_passes(offset, exponent):
    root = 7**400
    d, norm = root * root + offset, (-offset) ** exponent
    x, y = power(d, root, 1, exponent)
    pell_x, pell_y = power(d, x, y, 1 if norm == 1 else 2)
    row = {"d": d, "x": x, "y": y, "norm": norm, "pell_x": pell_x, "pell_y": pell_y}
    problems = list(rows.check_unit(row | {"regulator": exponent * log(2 * isqrt(d))}))
    assert problems == ([] if exponent == 1 else ["x and y are not the least solution"])


def test_a_long_palindrome_passes_without_a_walk(db, monkeypatch):
    """Each step of a walk takes time in proportion to the length of d."""
    run("add palindromes", ",".join(["7"] * 600), ",".join(["2", "1"] * 1000 + ["2"]), "--db", db)

    def walk_if_short(d, *start, walk=textbook.complete_quotients):
        assert d < 10**700
        return walk(d, *start)

    monkeypatch.setattr(textbook, "complete_quotients", walk_if_short)
    run("verify --full --jobs 1 --db", db)


def test_a_long_member_whose_period_is_shorter_than_its_palindrome(db):
    term = 10**400
    run("add palindromes", f"{term},{term}", "--db", db)
    assert execute(db, "SELECT min(alpha_period_length) FROM members") == [(1,)]
    run("verify --full --jobs 1 --db", db)


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("expansions", "period = period || period", "period is not the least"),
        ("expansions", "period = period[2:]", "period is not the least"),
        ("expansions", "period = list_prepend(NULL, period)", "period is not the least"),
        ("expansions", "period = []", "period is not the least"),
        ("expansions", "d = d + 1", "period is not the least"),
        ("members", "alpha_period_length = 1", "alpha_period_length is wrong"),
        ("members", "v = v + 1", "v is wrong"),
        ("units", "regulator = regulator + 0.001", "regulator is wrong"),
    ],
)
def test_damage_to_a_long_row_is_caught(db, table, change, message):
    run("add palindromes", ",".join(["7"] * 600), "--db", db)
    execute(db, f"UPDATE {table} SET {change} {LONG_D}")
    assert message in run("verify --full --jobs 1 --db", db, status=1).out
