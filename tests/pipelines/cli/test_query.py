import pytest

from catalog.store.sql.saved import saved_queries
from tests.commands import build, run


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (
            ["d_with_period", "-p", "length=7"],
            "complete for d ≤ 1,000; larger d are from catalogued families",
        ),
        (["d_with_period", "-p", "length=7", "-p", "max_d=500"], "complete for d ≤ 500, as asked"),
        (
            ["negative_pell", "-p", "max_d=1e7"],
            "`catalog build --only census --census 10000000 --db ",
        ),
        (["period_records", "-p", "max_d=10^50"], "No census reaches"),
        (["sleepers"], "0 ≤ n ≤ 6 and terms ≤ 2 (first 3 members)"),
        (["creepers"], "1 ≤ n ≤ 6 and terms ≤ 5"),
    ],
)
def test_each_answer_says_how_complete_it_is(small, arguments, note):
    assert note in run("query", *arguments, "--db", small).err


def test_only_the_census_knows_primes(db):
    build(db, "--only range --max-d 100")
    done = run("query least_d_by_period -p primes=true --db", db, "--format", "json")
    assert (done.json, "complete for no d" in done.err) == ([], True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["query", "d_with_perod"], "Did you mean d_with_period?"),
        (["query", "d_with_period", "-p", "lenght=7"], "Did you mean length?"),
        (["query", "period", "7"], "d_with_period, least_d_by_period, period_counts or period_rec"),
        (["query", "d_with_period"], "needs length=VALUE"),
        (["query", "d_with_period", "-p", "length=7; DROP TABLE units"], "not a whole number"),
        (["query", "d_with_period", "-p", "length=1e20"], "not a length"),
        (["query", "d_with_period", "--lenght", "7"], "Did you mean length?"),
        (["query", "d_with_period", "7", "100"], "takes --length, --max-d"),
        (["query", "d_with_period", "7", "--length", "8"], "given twice"),
        (["query", "d_with_period", "--length"], "needs a value"),
        (["query", "d_with_period", "-7"], "not a length"),
        (["query", "--length", "7", "d_with_period"], "Name the query before"),
        (["query", "d_with_period", "-p", "7"], "NAME=VALUE"),
        (["query", "d_with_palindrome", "-p", "palindrome=1,2"], "not a palindrome"),
        (
            ["sql", "SELECT sqrt(pell_x) % 4 FROM units"],
            "--allow-inexact",
        ),
        (["sql", "DELETE FROM units"], "read-only"),
        (["sql", "SELEC 1"], "syntax error"),
        (["sql", "-- nothing"], "no SQL"),
        (["sql"], "in one way"),
        (["plot", "periods", "--output", "x.doc"], ".png"),
    ],
)
def test_bad_input(small, arguments, message):
    assert message in run(*arguments, "--db", small, status=2).err


def test_the_list_of_queries_needs_no_catalogue():
    printed = run("query").out
    assert all(f"{name}: " in printed for name in saved_queries())
    assert "-p length=" in printed


@pytest.mark.parametrize(
    "typed", ["7 --max-d 100", "--length 7 --max_d=100", "length=7 max-d=1e2", "-p max_d=100 7"]
)
def test_parameters_as_people_type_them(small, typed):
    done = run(f"query d_with_period {typed} --format bfile --db", small)
    assert done.out == "1 58\n2 73\n"


def test_a_flag_needs_no_value(small):
    def answer(typed):
        return run(f"query least_d_by_period {typed} --format csv --db", small).out

    assert answer("--primes") == answer("-p primes=true") != answer("--primes false")
