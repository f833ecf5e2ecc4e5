import sys

import pytest

from catalog import CatalogError, InputError, open_catalogue
from catalog.store.sql.results import Result

ODD, HUGE, LONG = 2**53 + 1, 2**127 - 1, 10**60 + 1
WITH_NULLS = f"""SELECT * FROM (VALUES
    ({ODD}::BIGINT, {HUGE}::HUGEINT, '{LONG}'::BIGNUM, ['{LONG}'::BIGNUM], {{'x': 5::BIGNUM}},
    true), (NULL, NULL, NULL, NULL, NULL, NULL)) t(a, b, c, d, e, f)"""


@pytest.fixture
def catalogue(small):
    with open_catalogue(small) as opened:
        yield opened


def test_pandas_rounds_nothing(catalogue):
    frame = catalogue.sql(WITH_NULLS).to_pandas()
    assert [frame[name][0] for name in frame] == [ODD, HUGE, LONG, [LONG], {"x": 5}, True]
    assert list(map(str, frame.dtypes)) == ["Int64", *["object"] * 4, "boolean"]
    assert frame.iloc[1].isna().all()


def test_without_pandas_no_row_is_lost(catalogue, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    result = catalogue.sql("SELECT 1 AS n")
    with pytest.raises(CatalogError, match="pip install pandas"):
        result.to_pandas()
    assert list(result) == [{"n": 1}]


@pytest.mark.parametrize("is_shown", [False, True])
def test_arrow_has_long_integers_as_text(catalogue, is_shown):
    result = catalogue.sql(WITH_NULLS)
    if is_shown:
        result._repr_html_()
    first, second = (list(row.values()) for row in result.to_arrow().to_pylist())
    assert first == [ODD, str(HUGE), str(LONG), [str(LONG)], {"x": "5"}, True]
    assert second == [None] * 6


def test_nested_types_reach_arrow_alike_by_both_ways(catalogue):
    select = f"SELECT MAP {{1: {HUGE}}} m, (1, 2::BIGNUM) t, [1, 2]::BIGNUM[2] a, 1.5 n, NULL z"
    shown = catalogue.sql(select)
    shown._repr_html_()
    table = catalogue.sql(select).to_arrow()
    assert table.equals(shown.to_arrow())
    assert table["m"].to_pylist() == [[(1, str(HUGE))]]


def test_a_notebook_escapes_text_and_keeps_the_rows(catalogue):
    result = catalogue.sql("""SELECT range::BIGNUM AS "<b>", '<i>&' AS t FROM range(50)""")
    page = result._repr_html_()
    assert page == result._repr_html_()
    assert "<th>&lt;b&gt;</th>" in page
    assert page.count("<td>&lt;i&gt;&amp;</td>") == 20
    assert "Only 20 rows" in page
    assert [row["<b>"] for row in result] == list(range(50))
    assert "read already" in result._repr_html_()


def test_the_rest_of_a_result_never_passes_for_the_whole(catalogue):
    result = catalogue.sql("FROM range(3)")
    next(result.rows)
    for convert in (result.to_pandas, result.to_arrow):
        with pytest.raises(CatalogError, match="read already"):
            convert()
    assert list(result.rows) == [(1,), (2,)]


def test_rows_that_come_from_no_statement():
    def result():
        return Result(("d", "x"), iter([(2, LONG), (ODD, None)]), "complete")

    shown = result()
    assert "<p>complete</p>" in shown._repr_html_()
    frame = shown.to_pandas()
    assert (list(frame.d), list(frame.x)) == ([2, ODD], [LONG, None])
    assert frame.attrs == {"completeness": "complete"}
    assert result().to_arrow().to_pydict() == {"d": [2, ODD], "x": [str(LONG), None]}


def test_sql_fails_at_the_call(catalogue):
    with pytest.raises(InputError, match="early"):
        catalogue.sql("SELECT error('early') FROM units")
