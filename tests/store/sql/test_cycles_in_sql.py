"""`cycles` and `minus_period`, wherever SQL has our functions."""

import pytest

import catalog
from tests.commands import run
from tests.maths.test_minus_fractions import by_ceilings
from tests.oracles import nonsquares
from tests.web.reading import Reader

MARKOV = [(1, 13, -13, [1, 13], 2, 1, True), (5, 9, -7, [1, 1, 2, 2], 4, 2, True)]


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


def rows(catalogue, statement):
    return list(map(tuple, catalogue.sql(statement).rows))


@pytest.mark.parametrize("d", ["221", "15^2 - 4", "13::BIGNUM * 17", "221, minus := false"])
def test_a_row_for_each_class(catalogue, d):
    assert rows(catalogue, f"FROM cycles({d})") == MARKOV


def test_the_columns(small):
    header = run("sql --format csv --db", small, "FROM cycles(5)").out.splitlines()[0]
    assert header == "a,b,c,period,period_length,class_order,is_ambiguous"


@pytest.mark.parametrize(
    ("minus", "h"), [("false", "class_number"), ("true", "narrow_class_number")]
)
def test_there_are_as_many_as_the_catalogue_counts(catalogue, minus, h):
    found = rows(
        catalogue,
        f"SELECT count(*), {h} FROM (FROM orders WHERE discriminant < 400), "
        f"cycles(discriminant, minus := {minus}) GROUP BY discriminant, {h}",
    )
    assert len(found) > 100
    assert all(count == counted for count, counted in found)


def test_minus_periods(catalogue):
    ds = list(nonsquares(2, 60))
    found = rows(catalogue, f"SELECT minus_period(unnest({ds})), minus_period(49)")
    assert found == [(list(by_ceilings(0, d, 1)[1]), []) for d in ds]
    assert rows(catalogue, "SELECT period FROM cycles(92, minus := true) LIMIT 1") == [([5, 10],)]


def test_null_has_no_rows(catalogue):
    assert rows(catalogue, "FROM cycles(NULL)") == []


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("FROM cycles(79)", "√79 is 316"),
        ("FROM cycles(10^30 + 1)", "passes the limit of 10,000,000,000"),
        ("FROM cycles(5.5)", "exact integers"),
        ("SELECT minus_period(10^20 + 1)", "20000000000 terms"),
        ("SELECT minus_period(-2)", "no real root"),
    ],
)
def test_refusals(small, statement, reason):
    assert reason in run("sql --db", small, statement, status=2).err


def test_a_connection_and_the_sql_page_have_them(small):
    with catalog.connect(small) as connection:
        assert connection.sql("FROM cycles(221)").fetchall() == MARKOV
        assert connection.sql("FROM cycles(221, minus := true)").shape == (4, 7)
    assert "[1,1,2,2]" in Reader(small).get("/sql?q=FROM+cycles(221)&format=csv").text
