"""The rows of the census for an interval."""

import numpy as np
import pyarrow as pa

from catalog.store import schema
from catalog.store.loading.arrow import arrow_table

from .periods import half_periods
from .sieve import primes_in, squarefree_in


def census_table(low: int, high: int) -> pa.Table:
    found = half_periods(low, high)
    columns = (np.arange(low, high + 1), *found, squarefree_in(low, high), primes_in(low, high))
    is_nonsquare = found.lengths > 0
    d, lengths, middle_terms, *rest = (column[is_nonsquare] for column in columns)
    is_present = pa.array(lengths > 1).buffers()[1]
    middle = pa.Array.from_buffers(pa.int64(), len(d), [is_present, pa.py_buffer(middle_terms)])
    return arrow_table(schema.census, [d, lengths.astype(np.int32), middle, *rest])
