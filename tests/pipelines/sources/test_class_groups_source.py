from unittest import mock

import pytest

from catalog.kernels import class_numbers
from catalog.pipelines.ingest import batches
from tests.commands import build, contents, execute, run

BOTH = "--only orders --only class_groups"


@pytest.fixture
def computed(monkeypatch):
    """Lists each position as often as its class number has been computed."""
    monkeypatch.setattr(batches, "BATCH_WORK", 200)
    with mock.patch.object(class_numbers, "orders_in", wraps=class_numbers.orders_in) as spy:
        yield lambda: [d for (low, high), _ in spy.call_args_list for d in range(low, high + 1)]


@pytest.mark.parametrize(("orders", "groups"), [(0, 0), (700, 0), (0, 300), (700, 300), (1000, 0)])
def test_each_class_number_is_computed_once(small, db, computed, orders, groups):
    build(db, f"--only orders --orders {orders}")
    build(db, f"--only class_groups --orders {groups}")
    earlier = len(computed())
    build(db, BOTH, "--orders 1000")
    assert computed()[earlier:] == list(range(min(orders, groups) + 1, 1001))
    for table in ("orders", "class_groups"):
        assert contents(db)[table] == contents(small)[table]
    assert execute(db, "SELECT source, low, high FROM coverage ORDER BY ALL") == [
        ("class_groups", "1", "1000"),
        ("orders", "1", "1000"),
    ]


def test_stated_rows(wide):
    assert execute(wide, "FROM class_groups WHERE discriminant IN (5, 136, 148, 1596)") == [
        (5, [], []),
        (136, [2], [4]),
        (148, [3], [3]),
        (1596, [4, 2], [4, 2, 2]),
    ]


def test_both_tables_are_mended_at_once(small, copy):
    execute(copy, "DELETE FROM orders WHERE discriminant < 100")
    execute(copy, "DELETE FROM class_groups WHERE discriminant = 229")
    assert "1 class group" in run("mend --jobs 1 --db", copy).err
    assert contents(copy) == contents(small)
