"""The stored SQL in a plain shell: right in the oldest that is promised, and never wrong before."""

import csv
import math
import re
from contextlib import nullcontext
from itertools import product

import duckdb
import pytest

import catalog
from catalog.formats.cells import plain_text
from catalog.store.sql.macros import definition
from catalog.store.sql.saved import saved_queries, shared_macros
from tests.commands import (
    OLDEST_SHELL,
    TOO_OLD_SHELL,
    needs_shell,
    needs_too_old_shell,
    run_shell,
    shell,
)
from tests.oracles import naive_root, naive_unit, nonsquares
from tests.queries.field_answers import claimed_fields, class_number_of, radicand_of

SIZES = [1, 7, 256, 1520, 87180606, 10**18, 2**64, 3**61, 10**45, 10**60 - 1, 7**300]
INTEGERS = [0, *SIZES, *(-size for size in SIZES)]
DIVISORS = [1, 7, 256, 1520, 10**18]
LENGTHS = {d: len(naive_root(d)[1]) for d in nonsquares(2, 1000)}


def over(call, expected, *columns):
    """A call on every choice of a, and of b, and the rows that it should give."""
    names = "ab"[: len(columns)]
    choices = list(product(*columns))
    values = ", ".join(str((place, *map(str, each))) for place, each in enumerate(choices))
    typed = ", ".join(f"{name}::BIGNUM AS {name}" for name in names)
    table = f"SELECT place, {typed} FROM (VALUES {values}) AS _(place, {', '.join(names)})"
    return f"SELECT {call} FROM ({table}) ORDER BY place", [[expected(*each)] for each in choices]


def limbs(number):
    return [abs(number) // 10**at % 10**15 for at in range(0, len(str(abs(number))), 15)]


def signed_remainder(a, b):
    return -(-a % abs(b)) if a < 0 else a % abs(b)


def proved_row(d):
    x, y, _ = naive_unit(d)
    is_prime = all(d % p for p in range(2, d))
    is_squarefree = all(d % p**2 for p in range(2, d))
    return d, LENGTHS[d], math.log(x + y * math.sqrt(d)), is_prime, is_squarefree


MACROS = {
    "as_bignum": over("as_bignum(a::VARCHAR)", int, INTEGERS),
    "as_bound": over("as_bound(a)", lambda a: min(max(a, 0), 10**18), INTEGERS),
    "big_digits": over("big_digits(a)", lambda a: len(str(abs(a))), INTEGERS),
    "big_div": over("big_div(a, b)", int.__floordiv__, INTEGERS, DIVISORS),
    "big_limbs": over("big_limbs(a::VARCHAR, 15)", limbs, INTEGERS),
    "big_log10": over("big_log10(a)", math.log10, SIZES),
    "big_mod": over("big_mod(a, b)", int.__mod__, INTEGERS, DIVISORS),
    "big_mul": over("big_mul(a, b)", int.__mul__, INTEGERS, INTEGERS),
    "bignum_remainder": over("(a % b)::BIGINT", signed_remainder, INTEGERS, [1, -7, 1520, 2**53]),
    "bound_text": ("SELECT bound_text('d', 1234), bound_text('m', 0)", [["d ≤ 1,234", "no m"]]),
    "complete_terms": (
        "SELECT complete_terms()[6], complete_terms(constant := true)[6], "
        "complete_terms(depth := 4) IS NULL",
        [[2, 5, True]],
    ),
    "completeness": (
        "FROM completeness() WHERE table_name = 'census'",
        [["census", 1000, "complete for d ≤ 1,000"]],
    ),
    "proved_families": (
        "SELECT family FROM proved_families() WHERE n IN (0, 3) ORDER BY n, a_n",
        [["[]"], ["[1,1,1]"], ["[1,2,1]"], ["[2,1,2]"], *([f"[{m},{m},{m}]"] for m in range(2, 6))],
    ),
    "laws_complete_to": ("SELECT laws_complete_to()", [[5]]),
    "periods_complete_to": ("SELECT periods_complete_to()", [[1000]]),
    "complete_to": ("SELECT complete_to('census'), complete_to('range')", [[1000, 100]]),
    "expands_as": over(
        "expands_as(61, 7, 7, 12, [1, a, 3])",
        lambda a: naive_root(61)[1][:3] == (1, a, 3),
        [4, 5, 10**45],
    ),
    "expansion_text": over("expansion_text(a, [1, a])", lambda a: f"[{a}; (1,{a})]", SIZES),
    "if_bignums_are_sound": over("if_bignums_are_sound(a - b)", int.__sub__, INTEGERS, INTEGERS),
    "known_periods": ("FROM known_periods(max_d := 1000) ORDER BY d", list(LENGTHS.items())),
    "proved_fields": (
        "SELECT discriminant, radicand, class_number FROM proved_fields() ORDER BY 1",
        [(d, radicand_of(d), class_number_of(d)) for d in claimed_fields("complete", 1000)],
    ),
    "proved_periods": ("FROM proved_periods() ORDER BY d", list(map(proved_row, LENGTHS))),
    "small_multiple": over("small_multiple(b, a)", int.__mul__, INTEGERS, range(5)),
    "term_text": over("term_text(a, 'j')", lambda a: f"{a if a > 1 else ''}j", SIZES),
    "invariant_factors": (
        "SELECT len(g), invariant_factors(g) "
        f"FROM unnest([[], [1], [2, 4, 3], [6, 10, 15], [2, {2**30}]]) AS t(g)",
        [(0, []), (1, []), (3, [12, 2]), (3, [30, 30]), (2, None)],
    ),
    "big_half": over("big_half(a)", lambda a: a // 2, [0, 10**18 - 1, *SIZES]),
    "big_is_odd": over("big_is_odd(a)", lambda a: a % 2 == 1, SIZES),
    "small_divisor": over("small_divisor(a)", int, DIVISORS),
}
QUESTIONS = {
    "class_number_counts": [{}, {"primes": True, "max_discriminant": 500}],
    "class_number_one_by_period": [{}, {"length": 3, "max_discriminant": 10**30}],
    "constant_sleepers": [{}, {"n": 2, "k": 1}, {"k": 0}, {"k": 2}, {"k": 10**30}],
    "creepers": [{}, {"m": 3}],
    "d_where": [{}, {"prime": True, "class_number": 1, "norm": -1, "modulus": 8, "residue": -3}],
    "d_with_palindrome": [{"palindrome": [2, 2]}, {"palindrome": [1], "max_d": 500}],
    "d_with_period": [{"length": 7}, {"length": 2, "max_d": 10**30}],
    "family_fields": [
        {"palindrome": [2, 2]},
        {"palindrome": [2, 1, 1, 2]},
        {"palindrome": [], "max_discriminant": 500},
    ],
    "fields_with_class_group": [
        {"group": []},
        {"group": [2, 2], "narrow": True},
        {"group": [2, 3]},
    ],
    "fields_with_class_number": [{"class_number": 3}, {"class_number": 2, "max_radicand": 99}],
    "least_d_by_palindrome": [{}, {"palindrome": [2, 2]}, {"max_n": 3}],
    "least_d_by_period": [{}, {"primes": True, "max_d": 500}],
    "least_field_by_class_number": [{}, {"max_radicand": 500}],
    "negative_pell": [{}, {"max_d": 500}],
    "not_of_minimal_type": [{}, {"class_number": 1, "max_discriminant": 500}],
    "palindromes_without_sqrt": [{}, {"max_n": 3}],
    "pell_records": [{}, {"max_d": 500}],
    "period_counts": [{}, {"max_d": 500}],
    "period_records": [{}, {"max_d": 500}],
    "sleeper_formulas": [{}, {"length": 3, "kind": "radicand"}, {"palindrome": [], "max_d": 9}],
    "sleepers": [{}, {"length": 6}],
}
REFUSAL = "needs DuckDB 1.5.2 or later"
# Too old a shell may refuse these. All else must be right there too.
GUARDED = re.compile(
    "big_div|big_mul|small_multiple|if_bignums_are_sound|least_d_by_palindrome|family_fields"
    "|big_half|sleeper_formulas"
)


@pytest.fixture(
    params=[
        pytest.param((OLDEST_SHELL, False), marks=needs_shell, id="oldest"),
        pytest.param((TOO_OLD_SHELL, True), marks=needs_too_old_shell, id="too old"),
    ]
)
def check(request, small):
    program, is_too_old = request.param

    def gives(statement, expected):
        done = run_shell(program, "-readonly", small, "-nullvalue", "", "-c", statement)
        if is_too_old and GUARDED.search(statement) and REFUSAL in done.err:
            return
        assert done.status == 0, done.err
        assert expected
        for cells, row in zip(csv.reader(done.out.splitlines()), expected, strict=True):
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, float):
                    assert float(cell) == pytest.approx(value, rel=1e-9)
                else:
                    text = cell.replace(" ", "") if isinstance(value, list) else cell
                    assert text == plain_text(value), row

    return gives


@pytest.mark.parametrize("name", shared_macros())
def test_each_macro(check, name):
    check(*MACROS[name])


@pytest.mark.parametrize("name", saved_queries())
def test_each_saved_query(check, small, name):
    with catalog.open_catalogue(small) as catalogue:
        for given in QUESTIONS[name]:
            arguments = ", ".join(f'"{key}" := {value!r}' for key, value in given.items())
            check(f"FROM {name}({arguments})", list(catalogue.query(name, **given).rows))


def test_pells_equation_is_checked_in_sql_alone(check):
    holds = "big_mul(x, x) - big_mul(d, big_mul(y, y)) = norm"
    check(f"SELECT bool_and({holds}) FROM units", [[True]])


@needs_too_old_shell
@pytest.mark.parametrize(
    "statement",
    ["SELECT big_mul(2, 3)", "SELECT big_div(1520, 2000)", "SELECT big_mul(x, y) FROM units"],
)
def test_too_old_a_shell_is_told_so(small, statement):
    done = run_shell(TOO_OLD_SHELL, "-readonly", small, "-c", statement)
    assert (done.status, done.out) == (1, "")
    assert REFUSAL in done.err


@pytest.mark.parametrize(
    ("version", "is_refused"),
    [(version, True) for version in ("v1.4.0", "v1.4.12", "v1.5.0", "v1.5.1", "v1.5.1-dev7")]
    + [(version, False) for version in ("v1.5.2", "v1.5.10", "v1.10.0", "v1.40.0", "v2.1.4")],
)
def test_which_versions_are_refused(version, is_refused):
    guard = definition(shared_macros()["if_bignums_are_sound"])
    with duckdb.connect() as connection:
        connection.execute(guard.replace("version()", f"'{version}'"))
        refusal = pytest.raises(duckdb.InvalidInputException, match=REFUSAL)
        with refusal if is_refused else nullcontext():
            assert connection.execute("SELECT if_bignums_are_sound(7)").fetchall() == [(7,)]


@needs_shell
def test_the_guard_leaves_nothing_in_the_plan(small):
    guarded, bare = (
        shell("-readonly", small, "-c", f"EXPLAIN SELECT d FROM units WHERE {value} > d")
        for value in ("if_bignums_are_sound(x - y)", "x - y")
    )
    assert any("(x - y) > d" in line for line in bare)
    assert guarded == bare
