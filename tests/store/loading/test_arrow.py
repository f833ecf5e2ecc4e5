from itertools import compress

import duckdb
import numpy as np
import pyarrow as pa
from hypothesis import example, given
from hypothesis import strategies as st

from catalog.maths.big import to_decimal
from catalog.store.bignums import bignums, integers_of
from catalog.store.loading.arrow import lists_of_bignums, nullable_bignums
from catalog.store.loading.fingerprints import FingerprintSet
from tests.oracles import word_boundaries

connection = duckdb.connect()


def through_duckdb(array, select="value"):
    connection.register("given", pa.table({"value": array}))
    return [row[0] for row in connection.execute(f"SELECT {select} FROM given").fetchall()]


@given(st.lists(st.integers(-(2**63), 2**63 - 1)) | st.lists(st.integers(-(2**300), 2**300)))
@example(word_boundaries)
@example([value for value in word_boundaries if -(2**63) <= value < 2**63])
def test_duckdb_reads_our_bignums_as_its_own(values):
    texts = list(map(to_decimal, values))
    assert through_duckdb(bignums(values)) == texts
    assert all(through_duckdb(bignums(values), "value = value::VARCHAR::BIGNUM"))
    assert through_duckdb(nullable_bignums([None, *values])) == [None, *texts]
    chunks = [bignums(values), bignums(values)[1:]]
    assert integers_of(pa.chunked_array(chunks)) == [*values, *values[1:]]
    lists = lists_of_bignums([values, [], values[:1]])
    assert through_duckdb(lists) == [texts, [], texts[:1]]


def test_a_length_that_needs_all_three_header_bytes():
    huge = 1 << 8 * 70_000
    assert through_duckdb(bignums([-huge, huge]), "hex(value)") == [f"{-huge:X}", f"{huge:X}"]


@given(st.lists(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)))))
def test_fingerprints_behave_as_a_set_even_when_high_words_collide(batches):
    ours, seen = FingerprintSet(), set()
    for batch in batches:
        words = np.array(batch, np.uint64).reshape(-1, 2)
        marked = compress(batch, ours.add(words[:, 0], words[:, 1]))
        assert sorted(marked) == sorted(set(batch) - seen)
        seen.update(batch)
