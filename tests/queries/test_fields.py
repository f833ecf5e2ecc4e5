"""What the property test leaves: b-files, gaps, and members past the orders."""

import duckdb
import pytest

import catalog
from catalog.limits import MAX_ORDERS
from tests.commands import execute, run
from tests.oracles import needs_gp, nonsquares, pari_orders
from tests.queries.field_answers import class_number_of
from tests.queries.test_completeness import ABOUT_FIELDS, statement_of

REQUIRED = {"fields_with_class_number": {"class_number": 1}, "family_fields": {"palindrome": (1,)}}
REQUIRED["fields_with_class_group"] = {"group": (2,)}


@needs_gp
def test_the_oracle_agrees_with_pari():
    discriminants = [d for d in nonsquares(2, 1000) if d % 4 < 2]
    expected = [row[3] for row in pari_orders(discriminants)]
    assert list(map(class_number_of, discriminants)) == expected


def test_proved_fields_is_the_view(copy):
    assert execute(copy, "FROM proved_fields() ORDER BY 1") == execute(
        copy, "FROM fields ORDER BY 1"
    )


def test_nothing_past_a_gap_is_used(copy):
    execute(
        copy,
        "DELETE FROM orders WHERE discriminant BETWEEN 201 AND 300; "
        "UPDATE coverage SET high = 200 WHERE source = 'orders'; "
        "INSERT INTO coverage (source, low, high) VALUES ('orders', 301, 1000)",
    )
    for name in ABOUT_FIELDS:
        statement = statement_of(copy, name, **REQUIRED.get(name, {}))
        assert statement.startswith("complete for discriminant ≤ 200;")


def test_without_orders_there_are_no_rows_and_the_build_is_named(db):
    run("add palindromes 1 --db", db)
    with catalog.open_catalogue(db) as catalogue:
        for name in ABOUT_FIELDS:
            result = catalogue.query(name, **REQUIRED.get(name, {}))
            assert list(result) == []
            assert result.completeness.startswith("not complete")
            groups = " --only class_groups" if name == "fields_with_class_group" else ""
            assert f"`catalog build --only orders{groups} --orders 4000000 " in result.completeness


def test_fields_by_group_stop_where_the_groups_do(db):
    run("build --only class_groups --orders 200 --jobs 1 --db", db)
    run("build --only orders --orders 1000 --jobs 1 --db", db)
    statement = statement_of(db, "fields_with_class_group", group=(2,))
    assert statement.startswith("complete for discriminant ≤ 200;")
    statement = statement_of(db, "fields_with_class_group", group=(2,), max_radicand=99)
    assert statement.startswith("not complete as asked: complete for radicand ≤ 50;")


@pytest.mark.parametrize("group", ["0", "2,-2", "2.5"])
def test_what_is_no_group_is_refused(copy, group):
    assert (
        "group" in run(f"query fields_with_class_group -p group={group} --db", copy, status=2).err
    )
    with pytest.raises(duckdb.Error, match="order of a cyclic group"):
        execute(copy, f"FROM fields_with_class_group([{group}])")


def test_members_past_the_orders_are_marked(copy):
    run("add palindromes 2,2 --k 0..9 --db", copy)
    with catalog.open_catalogue(copy) as catalogue:
        rows = list(catalogue.query("family_fields", palindrome=(2, 2)))
    # s = 2 + 5k, and s² is past 1000 from k = 6.
    assert [(row["k"], row["is_past_orders"]) for row in rows] == [(k, k >= 6) for k in range(10)]
    assert "from k = 6 " in statement_of(copy, "family_fields", palindrome=(2, 2))


@pytest.mark.parametrize(
    ("parameter", "most"), [("max_discriminant", MAX_ORDERS), ("max_radicand", MAX_ORDERS // 4)]
)
def test_no_build_is_named_past_the_limit(small, parameter, most):
    name = "least_field_by_class_number"
    assert f"--orders {MAX_ORDERS} --max-census-rows" in statement_of(
        small, name, **{parameter: most}
    )
    assert "No table of orders reaches" in statement_of(small, name, **{parameter: most + 1})


@pytest.mark.parametrize(
    ("words", "values", "note"),
    [
        ("fields_with_class_number 2 --max-discriminant 70", [40, 60, 65], "as asked"),
        ("fields_with_class_number 2 --max-radicand 30", [10, 15, 26, 30], "as asked"),
        ("fields_with_class_number 2 --max-radicand 70 --max-discriminant 70", [10, 15], "past 17"),
        ("fields_with_class_group 4 --narrow --max-discriminant 210", [136, 145, 205], "as asked"),
        ("least_field_by_class_number", [5, 40, 229, 145, 401, 697, 577, 904], "≤ 1,000"),
        ("least_field_by_class_number --max-radicand 500", [2, 10, 79, 82], "before index 5"),
        ("class_number_counts --max-discriminant 145", [34, 9, 0, 1], "as asked"),
        ("class_number_one_by_period --length 1", [2, 5, 13, 29, 53, 173], "radicand past 250"),
        ("not_of_minimal_type --max-discriminant 17", [8, 12, 13, 17], "as asked"),
        ("family_fields [] --max-discriminant 40", [1, 1, 1, 1, 1, 2], "as asked"),
    ],
)
def test_b_files(small, words, values, note):
    done = run(f"query {words} --format bfile --db", small)
    assert done.out.splitlines() == [f"{at} {value}" for at, value in enumerate(values, start=1)]
    assert note in done.err


def test_a_b_file_by_period_needs_the_length(small):
    done = run("query class_number_one_by_period --format bfile --db", small, status=2)
    assert "length=VALUE" in done.err
