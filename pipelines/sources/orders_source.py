"""One row for every real quadratic order up to a bound on its discriminant."""

from typing import Any

from catalog.store.spans import Gap

from .of_intervals import IntervalSource
from .source import BATCH_WORK, Size

_BYTES_A_ROW = 20
# However narrow, a batch counts all the pairs (a, c) below its discriminants. So batches are as
# wide as memory allows, and for large discriminants take some seconds.
_ROWS_A_BATCH = 500_000


class Orders(IntervalSource):
    first_query = "query fields_with_class_number -p class_number=3 --limit 10"

    def size(self, gap: Gap) -> Size:
        rows = self.interval.rows_in(gap.span.low, gap.span.high)
        return Size(rows, _BYTES_A_ROW * rows, 1 + rows * BATCH_WORK // _ROWS_A_BATCH)

    def columns(self, low: int, high: int) -> dict[str, Any]:
        from catalog.kernels.class_numbers import orders_in

        return orders_in(low, high)._asdict()


SOURCE = Orders("orders")
