"""Wherever rows are copied, as many arrive as set out."""

from itertools import islice

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog.pipelines.snapshots import create, diff, restore
from catalog.store.loading import loader as loading
from tests.commands import build, contents, execute, run
from tests.snapshots import snapshot_of


def test_a_census_of_two_parts_at_its_real_size(db, tmp_path):
    build(db, "--only census --census 1100000")
    folder = snapshot_of(db, tmp_path)
    parts = [pq.read_metadata(path) for path in sorted(folder.glob("data/census-*"))]
    groups = [
        [part.row_group(number).num_rows for number in range(part.num_row_groups)] for part in parts
    ]
    # 1,048 of the d are squares.
    assert groups == [[16384] * 64, [16384] * 3 + [1_100_000 - 1048 - 67 * 16384]]
    done = run("snapshot restore", folder, "--db", tmp_path / "restored.duckdb")
    assert "Recomputed" not in done.err
    assert contents(tmp_path / "restored.duckdb") == contents(db)


@pytest.mark.parametrize("sizes", [[], [0], [4], [3, 0, 1, 1], [11], [2, 9, 1, 4]])
def test_row_groups_are_full_however_rows_arrive(sizes):
    numbers = iter(range(sum(sizes)))
    batches = [pa.record_batch({"d": pa.array(islice(numbers, n), pa.int64())}) for n in sizes]
    groups = [group["d"].to_pylist() for group in create.regrouped(batches, 4)]
    assert groups == [list(range(sum(sizes)))[at : at + 4] for at in range(0, sum(sizes), 4)]


def losing_a_row(function):
    return lambda *arguments: (rows[1:] for rows in function(*arguments))


def test_create_counts(small, tmp_path, monkeypatch):
    monkeypatch.setattr(create, "regrouped", losing_a_row(create.regrouped))
    done = run("snapshot create 1.0.0 --out", tmp_path, "--db", small, status=1)
    assert "88 rows of families were to be copied, and 87 arrived" in done.err
    assert not list(tmp_path.iterdir())


def test_restore_counts(small, db, tmp_path, monkeypatch):
    monkeypatch.setattr(restore, "_small_batches", losing_a_row(restore._small_batches))
    done = run("snapshot restore", snapshot_of(small, tmp_path), "--db", db, status=1)
    assert "88 rows of families were to be copied, and 87 arrived" in done.err
    assert not db.exists()


def test_diff_counts(small, copy, tmp_path, monkeypatch):
    execute(copy, "UPDATE units SET x = 5 WHERE d = 61")
    folders = snapshot_of(small, tmp_path), snapshot_of(copy, tmp_path, "1.0.1")
    monkeypatch.setattr(diff, "read_part", losing_a_row(diff.read_part))
    done = run("snapshot diff", *folders, status=1)
    assert "266 rows of units were to be copied, and 265 arrived" in done.err


def test_the_loader_counts(db, monkeypatch):
    arrow_table = loading.arrow_table
    monkeypatch.setattr(loading, "arrow_table", lambda *arguments: arrow_table(*arguments)[1:])
    done = run("add d 61 --db", db, status=1)
    assert "1 rows of coverage were to be copied, and 0 arrived" in done.err
    assert execute(db, "SELECT count(*) FROM members") == [(0,)]
