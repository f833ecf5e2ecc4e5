"""A batch of members through the kernel: the room that it needs, and its buffers as tables."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from mmap import ACCESS_COPY, mmap
from threading import BoundedSemaphore
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from catalog.kernels import members as kernel
from catalog.kernels.multiword import END, FIRST_ROW, LIMB_BITS, LIMIT, ROW, ROW_LIMIT, START
from catalog.store.bignums import BIGNUM
from catalog.store.loading.arrow import spread

from .chosen import Chosen
from .plain_rows import member_tables

# Past this many bits in A_n, GMP's multiplication is far quicker than the kernel's.
_MOST_BITS = 20_000
# Doubling writes at most three terms for each that it reads, in at most three passes.
_GROWTH = 9
# The kernel reserves so many bytes for a term, as a BIGNUM or in decimal.
_BYTES_A_TERM = 16
# A batch's room is up to a few hundred megabytes of addresses, which `ulimit -v` counts. So many at
# once still fill tables faster than the one writer stores them.
_ROOMS = BoundedSemaphore(4)
# The system takes a third as long to clear fresh pages as the kernel takes to fill them. So a room
# of up to this size is kept for the next batch, and has some slack, as that may be a little larger.
_MOST_BYTES_KEPT = 2**28
_SLACK = 1.25
_SPARE_ROOMS: list["_Buffers"] = []


def _untouched(count: int, kind: type[Any]) -> NDArray[Any]:
    """NumPy would ask for huge pages, and the system clear a whole one for each column."""
    return np.frombuffer(mmap(-1, int(count) * kind().itemsize, access=ACCESS_COPY), kind)


@contextmanager
def _room(rows: NDArray[np.int64], sizes: NDArray[np.int64]) -> Iterator["_Buffers"]:
    """Empty columns, each with room for so many rows and bytes."""
    with _ROOMS:
        room = None
        with suppress(IndexError):
            room = _SPARE_ROOMS.pop()
        if room is None or not room.holds(rows, sizes):
            slack = _SLACK if sizes.sum() < _MOST_BYTES_KEPT else 1
            room = _Buffers((rows * slack).astype(np.int64), (sizes * slack).astype(np.int64))
        room.clear()
        yield room
        if room.sizes.sum() <= _MOST_BYTES_KEPT:
            _SPARE_ROOMS.append(room)


class _Buffers:
    """The kernel's columns. Most of the room is never touched, and so takes no memory.

    What is read from it is a copy, as the room serves another batch before this one is stored.
    """

    def __init__(self, rows: NDArray[np.int64], sizes: NDArray[np.int64]) -> None:
        self.rows, self.sizes = rows, sizes
        cursors = np.zeros((kernel.COLUMN_COUNT, ROW_LIMIT + 1), np.int64)
        cursors[:, LIMIT], cursors[:, ROW_LIMIT] = np.cumsum(sizes), np.cumsum(rows + 1)
        cursors[:, START] = cursors[:, LIMIT] - sizes
        cursors[:, FIRST_ROW] = cursors[:, ROW_LIMIT] - rows - 1
        self._data = _untouched(cursors[-1, LIMIT], np.uint8)
        self._values = _untouched(cursors[-1, ROW_LIMIT], np.int32)
        self._values[cursors[:, FIRST_ROW]] = 0
        self._cursors = cursors
        self.columns = self._data, self._values, cursors

    def holds(self, rows: NDArray[np.int64], sizes: NDArray[np.int64]) -> bool:
        return bool((rows <= self.rows).all() and (sizes <= self.sizes).all())

    def clear(self) -> None:
        self._cursors[:, [END, ROW]] = self._cursors[:, [START, FIRST_ROW]]

    def values(self, column: int) -> NDArray[np.int32]:
        return self._offsets(column)[1:]

    def flags(self, column: int) -> NDArray[np.bool_]:
        return self.values(column).astype(np.bool_)

    def bignums(self, column: int) -> pa.Array:
        return self._binary(column, BIGNUM)

    def text(self, column: int) -> pa.Array:
        return self._binary(column, pa.string())

    def lists(self, column: int) -> pa.ListArray:
        return pa.ListArray.from_arrays(self._offsets(column), self.bignums(column + 1))

    def _offsets(self, column: int) -> NDArray[np.int32]:
        return self._values[
            self._cursors[column, FIRST_ROW] : self._cursors[column, ROW] + 1
        ].copy()

    def _binary(self, column: int, kind: pa.DataType) -> pa.Array:
        offsets = self._offsets(column)
        data = self._data[self._cursors[column, START] : self._cursors[column, END]].copy()
        buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
        return pa.Array.from_buffers(kind, len(offsets) - 1, buffers)


def compiled_tables(chosen: Chosen, keys_only: bool = False) -> dict[str, pa.Table] | None:
    """What `plain_rows.tables_of` gives, or None if a number is past the kernel's size.

    With `keys_only` there is just `members`, with its `family` and its `k`.
    """
    terms, starts, wanted = chosen
    n, counts = np.diff(starts), wanted[:, 1]
    if max(terms.max(initial=0), (np.abs(wanted[:, 0]) + counts).max()) >= kernel.MAX_WORD:
        return None
    # A_n is at most the product of the terms, each increased by 1.
    bits = (
        np.diff(np.concatenate([[0], np.cumsum(np.log2(terms + 1))])[starts]).astype(np.int64) + 2
    )
    if bits.max() > _MOST_BITS:
        return None
    # The longest number is the square of the cube of u, where u is about A_n² times a word.
    longest = 6 * (2 * bits + kernel.MAX_WORD.bit_length()) + 8 * LIMB_BITS
    roots, written = 2 * counts, _GROWTH * (n + 2)
    rows = np.full(kernel.COLUMN_COUNT, (roots + 2).sum())
    sizes = np.full(kernel.COLUMN_COUNT, ((roots + 2) * (longest // 8)).sum())
    for column, lists in (
        (kernel.KEY, 1),
        (kernel.PALINDROME_TERMS, 1),
        (kernel.TEMPLATE, 2),
        (kernel.PERIOD_TERMS, roots),
    ):
        rows[column] += (lists * written).sum()
        sizes[column] += _BYTES_A_TERM * rows[column]
    if sizes.max() >= 2**31:
        return None
    regulators = np.empty(roots.sum())
    registers = np.empty((kernel.REGISTER_COUNT, longest.max() // LIMB_BITS), np.int64)
    # Two templates, one member's own root, and the templates' lengths. Doubling reads past the end.
    scratch = np.empty((4, 2 * written.max()), np.int64)
    owners = np.repeat(np.arange(len(n)), counts)
    with _room(rows, sizes) as found:
        kernel.put_rows(found.columns, regulators, registers, scratch, *chosen, keys_only)
        keys = found.text(kernel.KEY)
        if keys_only:
            members = pa.table({"family": keys.take(owners), "k": found.bignums(kernel.K)})
            return {"members": members}
        return _tables(found, chosen, keys, owners, regulators)


def _tables(
    found: _Buffers,
    chosen: Chosen,
    keys: pa.Array,
    owners: NDArray[np.int64],
    regulators: NDArray[np.float64],
) -> dict[str, pa.Table]:
    n, sleeper_counts = np.diff(chosen.starts), found.values(kernel.SLEEPER_COUNT)
    palindromes, periods = found.lists(kernel.PALINDROME), found.lists(kernel.PERIOD)
    alpha_lengths, under_roots = found.values(kernel.ALPHA_LENGTH), found.bignums(kernel.ROOT_D)
    firsts = pa.array(chosen.starts[:-1], mask=~_is_constant(chosen))

    def bignums(*names: str) -> dict[str, pa.Array]:
        """The kernel has the names of these columns, in capitals."""
        return {name: found.bignums(getattr(kernel, name.upper())) for name in names}

    columns: dict[str, dict[str, Any]] = {
        "families": {
            "family": keys,
            "palindrome": palindromes,
            "n": n,
            "m": palindromes.values.take(firsts),
            **bignums("a_n", "b_n", "b_prev", "s0", "t0", "k_min"),
            "has_sqrt": found.flags(kernel.HAS_SQRT),
        },
        "sleepers": {
            "family": keys.take(np.repeat(np.arange(len(n)), sleeper_counts)),
            "k_from": found.bignums(kernel.K_FROM),
            "k_step": found.values(kernel.K_STEP),
            "s_is_even": found.flags(kernel.S_IS_EVEN),
            "period_length": found.values(kernel.TEMPLATE_LENGTH),
            "template": found.text(kernel.TEMPLATE),
        },
        "members": {
            "family": keys.take(owners),
            **bignums("k", "s", "t", "d", "u", "v"),
            "radicand": spread(found.bignums(kernel.RADICAND), found.flags(kernel.HAS_RADICAND)),
            "alpha_period_length": alpha_lengths,
            "is_primitive": alpha_lengths > n[owners],
            "is_first": found.flags(kernel.IS_FIRST),
        },
        "expansions": {
            "d": under_roots,
            "a0": found.bignums(kernel.A0),
            "period": periods,
            "period_length": periods.value_lengths(),
        },
        "units": {
            "d": under_roots,
            **bignums("x", "y", "pell_x", "pell_y"),
            "norm": found.values(kernel.NORM),
            "regulator": regulators[: len(periods)],
        },
    }
    return member_tables(columns, sleeper_counts)


def _is_constant(chosen: Chosen) -> NDArray[np.bool_]:
    """Whether each palindrome has terms, and all of them equal."""
    terms, starts, _ = chosen
    changes = np.concatenate([[0, 0], np.cumsum(terms[1:] != terms[:-1]), [0]])
    return np.asarray(
        (starts[1:] > starts[:-1]) & (changes[starts[1:]] == changes[starts[:-1] + 1])
    )
