from contextlib import closing

import duckdb
import pytest

from catalog.store.shortfall import count_shortfall
from catalog.store.spans import Span


@pytest.mark.parametrize(
    ("keys", "missing"),
    [
        ([2, 3, 5, 6], 0),
        ([2, 3, 5], 1),
        ([2, 3, 5, 7], 1),
        ([0, 3, 5, None], 2),
        ([2, 3, 5, 7, 8], 1),
        ([2, 3, 5, 6, 7], 0),
    ],
)
def test_a_row_outside_a_claim_does_not_stand_in_for_a_missing_one(keys, missing):
    claim = Span("census", None, None, 1, 6, None)
    with closing(duckdb.connect()) as connection:
        connection.execute("CREATE TABLE census AS SELECT unnest(?::BIGINT[]) AS d", [keys])
        assert count_shortfall(connection, [claim]).lacking["rows of census"] == missing
