"""One short row for every non-square d up to a bound."""

from math import isqrt
from typing import Any

from catalog.store.spans import Gap

from .of_intervals import IntervalSource
from .source import BATCH_WORK, Size, Source

_BYTES_A_ROW = 13
# The kernel takes this many steps in the time that one stored term takes.
_STEPS_A_WORK = 600
# For small d a batch is bounded by its memory, before its time.
_MOST_ROWS_A_BATCH = 500_000


class Census(IntervalSource):
    first_query = Source.first_query

    def size(self, gap: Gap) -> Size:
        rows = gap.span.size
        typical_half_period = isqrt(gap.span.high) // 8
        walking = rows * typical_half_period // _STEPS_A_WORK
        holding = rows * BATCH_WORK // _MOST_ROWS_A_BATCH
        return Size(rows, _BYTES_A_ROW * rows, max(walking, holding))

    def columns(self, low: int, high: int) -> dict[str, Any]:
        import numpy as np
        import pyarrow as pa

        from catalog.kernels.periods import half_periods
        from catalog.kernels.sieve import primes_in, squarefree_in

        found = half_periods(low, high)
        is_nonsquare = found.lengths > 0
        lengths = found.lengths[is_nonsquare]
        middle = [
            pa.array(lengths > 1).buffers()[1],
            pa.py_buffer(found.middle_terms[is_nonsquare]),
        ]
        return {
            "d": np.arange(low, high + 1)[is_nonsquare],
            "period_length": lengths.astype(np.int32),
            "middle_term": pa.Array.from_buffers(pa.int64(), len(lengths), middle),
            "regulator": found.regulators[is_nonsquare],
            "is_squarefree": squarefree_in(low, high)[is_nonsquare],
            "is_prime": primes_in(low, high)[is_nonsquare],
        }


SOURCE = Census("census")
