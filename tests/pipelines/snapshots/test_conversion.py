"""Both converters against DuckDB's own casts."""

import random

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog import CatalogError
from catalog.pipelines.snapshots import conversion
from catalog.pipelines.snapshots.content import ROW_GROUP_ROWS, read_part
from catalog.pipelines.snapshots.conversion import TEXT, Converter
from tests.commands import contents, run
from tests.snapshots import snapshot_of

EDGES = [radix**power + step for radix in (2, 10) for power in range(100) for step in (-1, 0, 1)]
ANY = [random.Random(bits).getrandbits(bits) for bits in range(1, 3300, 37)]
# On both sides of the longest that a kernel takes, as digits and as bytes.
LONG = [10**1000 - 1, 10**1000, 256**997 - 1, 256**997, 7**4000]
COLUMNS = {
    "none": [],
    "only NULL": [None, None],
    "words": [0, -(2**63), 2**63 - 1, 5],
    "short": [sign * each for each in EDGES + ANY for sign in (1, -1)],
    "only long": LONG[-1:],
    "mixed": [3, None, *LONG, -1, None, *(-each for each in LONG), 0],
}
both = pytest.mark.parametrize("converter", [Converter(False), Converter(True)], ids=repr)


def cast(column, sql_type):
    with duckdb.connect(config={"arrow_large_buffer_size": True}) as connection:
        connection.register("given", pa.table({"value": column}))
        rows = connection.sql(f"SELECT value::{sql_type} FROM given").to_arrow_table()
    return rows.column(0).combine_chunks()


@both
@pytest.mark.parametrize("name", COLUMNS)
def test_integers(converter, name):
    texts = pa.array(["9", *(each if each is None else str(each) for each in COLUMNS[name])], TEXT)
    stored = cast(texts, "BIGNUM")
    assert converter.decimals(stored[1:]) == texts[1:]
    assert converter.bignums(texts[1:]).storage == stored[1:].storage


@both
@pytest.mark.parametrize("lists", [[], [[]], [[1, 1, 10**30], [], [-2], [], [1]], [[4], None]])
def test_lists(converter, lists):
    texts = [each and list(map(str, each)) for each in [[7, 7], *lists]]
    coded = converter.coded_decimals(cast(pa.array(texts), "BIGNUM[]"))[1:]
    assert coded.to_pylist() == texts[1:]
    joined = [each if each is None else ",".join(each) for each in texts[1:]]
    assert converter.joined(coded).to_pylist() == joined
    assert cast(converter.lists_of_bignums(coded), "VARCHAR[]").to_pylist() == texts[1:]


def test_the_kernels_write_and_restore_the_same_snapshot(small, db, tmp_path, monkeypatch):
    plain = snapshot_of(small, tmp_path / "plain")
    monkeypatch.setattr(conversion, "_LEAST_COMPILED_ROWS", 0)
    compiled = snapshot_of(small, tmp_path / "compiled")
    assert (compiled / "SHA256SUMS").read_text() == (plain / "SHA256SUMS").read_text()
    run("snapshot restore", plain, "--db", db)
    assert contents(db) == contents(small)


@pytest.mark.parametrize("terms", [["1.5"], ["1", None], [""], ["-"], ["07"]])
def test_a_malformed_term_is_refused_in_any_row_group(terms, tmp_path):
    rows = pa.table({"period": [["1", "2"], [], terms]})
    pq.write_table(rows, tmp_path / "part", row_group_size=2)
    batches = read_part(tmp_path / "part", {"period": "BIGNUM[]"})
    assert next(batches)["period"].to_pylist() == [["1", "2"], []]
    with pytest.raises(CatalogError, match="not a decimal integer"):
        next(batches)


@both
def test_terms_that_parquet_holds_without_a_dictionary(converter, tmp_path):
    lists = [[str(n), "1"] for n in range(ROW_GROUP_ROWS + 5)]
    pq.write_table(pa.table({"period": lists}), tmp_path / "part", use_dictionary=False)
    batches = read_part(tmp_path / "part", {"period": "BIGNUM[]"})
    joined = [text for rows in batches for text in converter.joined(rows["period"]).to_pylist()]
    assert joined == list(map(",".join, lists))
