"""BIGNUMs read from their binary form are those whose text DuckDB parsed."""

import duckdb
from hypothesis import example, given
from hypothesis import strategies as st

from catalog.pipelines.verify.reading import read_rows

numbers = st.none() | st.integers() | st.integers(-(10**900), 10**900)


def as_text(number):
    return None if number is None else str(number)


@given(st.lists(st.tuples(numbers, st.none() | st.lists(numbers, max_size=4)), max_size=5))
@example([(0, [255, 256, -255, -256, -1]), (None, None), (-(2**64), []), (1, [None])])
def test_numbers_and_lists_come_back_as_they_went_in(rows):
    texts = [{"x": as_text(x), "terms": terms and list(map(as_text, terms))} for x, terms in rows]
    relation = duckdb.sql(
        "SELECT unnest(?::STRUCT(x VARCHAR, terms VARCHAR[])[]::STRUCT(x BIGNUM, terms BIGNUM[])[],"
        " max_depth := 2)",
        params=[texts],
    )
    assert [(row["x"], row["terms"]) for row in read_rows(relation)] == rows


def test_every_batch_is_read():
    with duckdb.connect() as connection:
        relation = connection.sql(
            "SELECT i, [-i]::BIGNUM[] AS terms FROM range(5000) AS numbers(i)"
        )
        assert list(read_rows(relation)) == [{"i": i, "terms": [-i]} for i in range(5000)]
