"""Adding a user's own numbers and palindromes, all of them or none."""

from collections import Counter
from collections.abc import Iterable
from math import isqrt
from pathlib import Path
from typing import NamedTuple

from catalog.errors import InputError
from catalog.maths.big import brief
from catalog.maths.families import family
from catalog.maths.square_roots import is_square, sqrt_expansion
from catalog.notation.integers import quoted
from catalog.notation.palindromes import write_palindrome
from catalog.store.connections import lift_memory_limit, transaction
from catalog.store.coverage import read_coverage
from catalog.store.files import open_for_writing
from catalog.store.loading import Loader
from catalog.store.spans import Span, gaps, merged

from .batches import compute_batch
from .build import forget_finished
from .plan import DEFAULT_MAX_ROWS, about, batches, total_size
from .request import ADDED, Source
from .workers import Workers
from .writer import grouped


class Addition(NamedTuple):
    """What to add, and how many of the user's values were skipped."""

    spans: list[Span]
    repeats: int
    squares: int = 0


class Added(NamedTuple):
    rows: Counter[str]
    # Positions (values of d, or members) that an earlier command had asked for.
    known: int


def radicands_to_add(values: list[int], max_period: int) -> Addition:
    """Each d is one position of the `range` source. A period past the limit refuses them all."""
    distinct = set(values)
    squares = sum(map(is_square, values))
    wanted = sorted(d for d in distinct if not is_square(d))
    for d in reversed(wanted):
        # A period is shorter than √d·log2(d), so small d need no trial.
        if d < 0 or (isqrt(d) + 1) * d.bit_length() > max_period:
            sqrt_expansion(d, max_period)
    spans = merged(Span(Source.RANGE, None, None, d, d) for d in wanted)
    return Addition(spans, len(values) - squares - len(wanted), squares)


def members_to_add(
    palindromes: Iterable[tuple[int, ...]], count: int, ks: tuple[int, int] | None
) -> Addition:
    """For each palindrome, the members from ks[0] to ks[1], or else its first `count`."""
    counted = Counter(palindromes)
    spans = []
    for palindrome in counted:
        own = family(palindrome)
        low, high = ks or (own.k_min, own.k_min + count - 1)
        if low < own.k_min:
            raise InputError(
                f"The least k of {quoted(write_palindrome(palindrome))} is {brief(own.k_min)}, "
                f"so it has no member at k = {brief(low)}."
            )
        spans.append(Span(ADDED, None, write_palindrome(palindrome), low, high))
    return Addition(spans, counted.total() - len(counted))


def add(path: Path, spans: list[Span], workers: Workers) -> Added:
    """Store the rows of `spans` in one transaction."""
    if (rows := total_size(gaps(spans, [])).rows) > DEFAULT_MAX_ROWS:
        raise InputError(
            f"That is about {about(rows)} rows, past the limit of {DEFAULT_MAX_ROWS:,} for one "
            "`add`. Add fewer at a time."
        )
    with open_for_writing(path) as connection:
        lift_memory_limit(connection)
        loader = Loader(connection)
        missing = gaps(spans, read_coverage(connection))
        if missing:
            with workers.run(compute_batch, batches(missing)) as computed, transaction(connection):
                for _, tables in grouped(computed):
                    loader.append(tables)
                loader.record(gap.span for gap in missing)
            forget_finished(connection)
    known = sum(span.size for span in spans) - sum(gap.span.size for gap in missing)
    return Added(loader.added, known)
