"""The wide and the narrow class group of every order up to a bound on its discriminant."""

from typing import TYPE_CHECKING, Any

from catalog.store import schema
from catalog.store.spans import Gap

from .of_intervals import IntervalSource
from .source import BATCH_WORK, Size, Tables

if TYPE_CHECKING:
    from catalog.kernels.class_numbers import Orders

_BYTES_A_ROW = 4
# A row takes two thirds of the memory of an order's. So with the orders or without them, a batch is
# as large as one of orders alone, and so is the queue of batches that wait for the writer.
_ROWS_A_BATCH = 750_000


class ClassGroups(IntervalSource):
    computed_from = "orders"

    def size(self, gap: Gap) -> Size:
        rows = self.interval.rows_in(gap.span.low, gap.span.high)
        return Size(rows, _BYTES_A_ROW * rows, 1 + rows * BATCH_WORK // _ROWS_A_BATCH)

    def columns(self, low: int, high: int) -> dict[str, Any]:
        from catalog.kernels.class_numbers import orders_in

        return _groups_of(orders_in(low, high))

    def tables(self, batch: list[Gap]) -> Tables:
        """A second gap is of the same orders, whose class numbers then serve both tables."""
        from catalog.kernels.class_numbers import orders_in
        from catalog.store.loading.arrow import arrow_table

        if len(batch) == 1:
            return super().tables(batch)
        orders = orders_in(batch[0].span.low, batch[0].span.high)
        return {
            schema.orders.name: arrow_table(schema.orders, orders._asdict()),
            self.name: arrow_table(schema.class_groups, _groups_of(orders)),
        }


def _groups_of(orders: "Orders") -> dict[str, Any]:
    import pyarrow as pa

    from catalog.kernels.class_groups import class_groups_of

    wide, narrow = (pa.ListArray.from_arrays(*groups) for groups in class_groups_of(orders))
    return {"discriminant": orders.discriminant, "class_group": wide, "narrow_class_group": narrow}


SOURCE = ClassGroups("class_groups")
