"""Formulas and SQL's functions at full size, against the census and published values."""

import pytest

from tests.acceptance.steps import catalog, stored_rows
from tests.oracles import value_at

BOUND = 100_000


def rows_of(default, *words):
    return catalog(*words, "--format", "json", "--db", default).json


@pytest.mark.parametrize(("length", "formulas"), [(1, 1), (4, 660), (7, 126), (100, None)])
def test_the_formulas_of_a_period_give_each_of_its_d_once(default, length, formulas):
    rows = rows_of(
        default, f"query sleeper_formulas --length {length} --kind radicand --max-d {BOUND}"
    )
    assert formulas in (len(rows), None)
    values = (
        int(row["quadratic"]) * j * j + int(row["linear"]) * j + int(row["least_d"])
        for row in rows
        for j in range(320)
    )
    census = f"SELECT d FROM census WHERE period_length = {length} AND d <= {BOUND} ORDER BY d"
    assert sorted((d,) for d in values if d <= BOUND) == list(stored_rows(default, census))


def test_every_formula_is_in_order_and_every_sleeper_has_one(default):
    counts = rows_of(
        default,
        "sql",
        "SELECT count_if(kind = 'discriminant') = (SELECT count(*) FROM sleepers) AS has_all, "
        "bool_and(least_d >= before) AS is_in_order FROM "
        "(SELECT kind, least_d, lag(least_d) OVER () AS before FROM sleeper_formulas())",
    )
    assert counts == [{"has_all": True, "is_in_order": True}]


def test_functions_agree_with_the_tables_on_every_row(default):
    census = "period_length(d) <> period_length OR is_prime(d) <> is_prime"
    orders = "class_number(discriminant) <> class_number AND discriminant <= 1000000"
    wrong = f"SELECT d FROM census WHERE {census} UNION ALL SELECT 0 FROM orders WHERE {orders}"
    assert rows_of(default, "sql", wrong) == []


def test_the_radicands_that_divide_their_v(default):
    dividing = "is_squarefree AND d <= 300000 AND unit_mod(if(d % 4 = 1, d, 4 * d), d).v = 0"
    rows = rows_of(default, "sql", f"SELECT d FROM census WHERE {dividing} ORDER BY d")
    assert [row["d"] for row in rows] == [46, 430, 1817, 58254, 209991]


def test_a_period_of_25_million_terms_is_counted():
    (row,) = catalog("formula 2^(2n+1) --range 25..25 --format json").json
    assert row["period_length"] == 24_923_320


def test_the_lengths_proved_of_a_creeper_are_those_that_are_counted():
    classes = catalog("formula (2^n+1023)^2+4*2^n --format json").json["classes"]
    rows = catalog("formula (2^n+1023)^2+4*2^n --range 1000..1009 --format json").json
    lengths = [value_at(own["period_length"], n=1000 + own["residue"]) for own in classes]
    assert lengths == [row["period_length"] for row in rows]
