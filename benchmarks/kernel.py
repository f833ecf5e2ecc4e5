"""The time of one step of the census kernel, on one core, beside a scalar loop."""

from collections.abc import Callable, Iterator
from pathlib import Path
from timeit import repeat

import numpy as np

from catalog.pipelines.census.compiler import compiled
from catalog.pipelines.census.kernel import half_periods, period_lengths

_LOW, _HIGH = 9_800_001, 10_000_000


def _scalar_steps(low: int, high: int) -> int:
    """The same walk to the middle of each period, one d at a time."""
    steps = 0
    for d in range(low, high + 1):
        root = int(np.sqrt(d))
        p, q, q_prev = root, d - root * root, 1
        while q > 1 and q != q_prev:
            steps += 1
            term = (p + root) // q
            following = term * q - p
            if following == p:
                break
            p, q, q_prev = following, q_prev + term * (p - following), q
    return steps


def kernel(_: Path) -> Iterator[str]:
    scalar_walk = compiled()(_scalar_steps)
    steps: int = scalar_walk(_LOW, _HIGH)

    def nanoseconds(walk: Callable[[int, int], object]) -> float:
        return min(repeat(lambda: walk(_LOW, _HIGH), number=1, repeat=7)) / steps * 1e9

    scalar = nanoseconds(scalar_walk)
    yield f"a scalar Numba loop: {scalar:.2f} ns a step"
    for name, walk in (("lengths only", period_lengths), ("with regulators", half_periods)):
        lanes = nanoseconds(walk)
        yield f"lanes, {name}: {lanes:.2f} ns a step, {scalar / lanes:.0f} times as fast"
