"""The rows of the census for an interval."""

import numpy as np
import pyarrow as pa

from catalog.store import schema
from catalog.store.arrow import arrow_table

from .kernel import half_periods
from .sieve import primes_in, squarefree_in


def census_table(low: int, high: int) -> pa.Table:
    lengths, middle_terms, regulators = half_periods(low, high)
    columns = [
        np.arange(low, high + 1),
        lengths,
        np.ma.masked_array(middle_terms, mask=lengths == 1),
        regulators,
        squarefree_in(low, high),
        primes_in(low, high),
    ]
    return arrow_table(schema.census, [column[lengths > 0] for column in columns])
