"""A compact set of the keys already stored, so that dropping repeats needs no scan of a table."""

from collections.abc import Iterable
from secrets import token_bytes

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Words = NDArray[np.uint64]


class KeySet:
    """The keys of one table, each of so many columns of text or BIGNUMs."""

    def __init__(self, columns: int) -> None:
        # Fingerprints are never stored, so each set draws its own, and no keys are always unlucky.
        self._seeds = np.frombuffer(token_bytes(16 * columns), np.uint64).reshape(columns, 2)
        self._fingerprints = FingerprintSet()

    def add(self, batches: Iterable[pa.RecordBatch]) -> NDArray[np.bool_]:
        """Add the key that each row is, and mark one occurrence of each new one."""
        parts = [np.zeros((2, 0), np.uint64), *map(self._fingerprints_of, batches)]
        return self._fingerprints.add(*np.concatenate(parts, axis=1))

    def _fingerprints_of(self, keys: pa.RecordBatch) -> Words:
        from ...kernels.hashing import add_hashes

        sums = np.zeros((2, len(keys)), np.uint64)
        for column, seeds in zip(keys.columns, self._seeds, strict=True):
            add_hashes(*_data_and_offsets(column), seeds, *sums)
        return sums


def _data_and_offsets(column: pa.Array) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
    """Always of the same types, and read-only, so that the kernel is compiled once."""
    binary = getattr(column, "storage", column)
    _, places, content = binary.buffers()
    is_large = binary.type in (pa.large_binary(), pa.large_string())
    offsets = np.frombuffer(places, np.int64 if is_large else np.int32)[binary.offset :]
    data = np.frombuffer(memoryview(content).toreadonly(), np.uint8)
    return data, offsets[: len(binary) + 1].astype(np.int64)


class FingerprintSet:
    """128-bit fingerprints, in sorted runs whose sizes at least double.

    It takes 16 bytes a key, and O(log² n) time for each. Among a billion different keys, the chance
    that any two share a fingerprint is below 10^-20.
    """

    def __init__(self) -> None:
        self._runs: list[tuple[Words, Words]] = []

    def add(self, high: Words, low: Words) -> NDArray[np.bool_]:
        """Add the fingerprints (high, low), and mark one occurrence of each new one."""
        order = np.argsort(high)
        high, low = high[order], low[order]
        is_new = np.ones(len(high), np.bool_)
        tied = np.flatnonzero(high[1:] == high[:-1]) + 1
        is_new[tied] = _first_matches(high, low, high[tied], low[tied]) == tied
        for run in self._runs:
            is_new &= _first_matches(*run, high, low) < 0
        self._push(high[is_new], low[is_new])
        unsorted = np.empty(len(order), np.bool_)
        unsorted[order] = is_new
        return unsorted

    def _push(self, high: Words, low: Words) -> None:
        while self._runs and len(self._runs[-1][0]) < 2 * len(high):
            older_high, older_low = self._runs.pop()
            high, low = np.concatenate([older_high, high]), np.concatenate([older_low, low])
            # A stable sort finds the two runs, and merges them in linear time.
            order = np.argsort(high, kind="stable")
            high, low = high[order], low[order]
        if len(high):
            self._runs.append((high, low))


def _first_matches(run_high: Words, run_low: Words, high: Words, low: Words) -> NDArray[np.intp]:
    """Where each fingerprint first occurs in a run sorted by its high words, or −1."""
    matches = np.full(len(high), -1)
    open_cases, places = np.arange(len(high)), np.searchsorted(run_high, high)
    while len(open_cases):
        alike = (places < len(run_high)) & (run_high.take(places, mode="clip") == high[open_cases])
        open_cases, places = open_cases[alike], places[alike]
        equal = run_low[places] == low[open_cases]
        matches[open_cases[equal]] = places[equal]
        open_cases, places = open_cases[~equal], places[~equal] + 1
    return matches
