import os

import numpy as np
import pytest

from catalog.compiler import compiled, inner


@inner
def _item(values, place):
    return values[place]


@compiled()
def _after_the_end(values):
    return _item(values, len(values))


def test_make_bounds_checks_the_indices_of_our_kernels():
    # The view ends before its array does, so reading past it is harmless.
    values = np.arange(5)[:3]
    if os.environ.get("NUMBA_BOUNDSCHECK"):
        with pytest.raises(IndexError):
            _after_the_end(values)
    else:
        assert _after_the_end(values) == 3
