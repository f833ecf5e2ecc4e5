"""The keys of many batches are stored together, and each still answers for its own spans."""

import duckdb
import pyarrow as pa
import pytest

from catalog.store import shortfall
from catalog.store.bignums import bignums


@pytest.mark.parametrize("bytes_an_insert", [0, 50, 10**6])
def test_only_the_batches_that_lack_a_member_are_named(monkeypatch, bytes_an_insert):
    monkeypatch.setattr(shortfall, "_BYTES_AN_INSERT", bytes_an_insert)
    connection = duckdb.connect()
    connection.execute(
        "CREATE TABLE members AS SELECT '[1]' AS family, k::BIGNUM AS k FROM range(14) AS t(k) "
        "WHERE k NOT IN (3, 8, 13)"
    )
    claimed = []
    for number in range(7):
        family = pa.array(["[1]"] * 2, pa.string() if number == 4 else pa.large_string())
        keys = pa.table({"family": family, "k": bignums([2 * number, 2 * number + 1])})
        claimed.append(([f"span {number}"], keys))
    found = shortfall.Shortfall()
    shortfall.locate_members(connection, claimed, found, with_their_rows=False)
    assert found.spans == ["span 1", "span 4", "span 6"]
    assert found.lacking.total() == 3
