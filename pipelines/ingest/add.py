"""Adding a user's own numbers and palindromes, all of them or none."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from math import isqrt
from pathlib import Path
from random import Random
from typing import NamedTuple

from catalog.errors import InputError
from catalog.formats.algebra import write_palindrome
from catalog.limits import DEFAULT_MAX_ROWS
from catalog.maths.big import brief
from catalog.maths.families import family
from catalog.maths.square_roots import is_square, require_irrational_root, sqrt_expansion
from catalog.parsing.integers import quoted
from catalog.reports.outcomes import Added
from catalog.store.connections import lift_memory_limit, transaction
from catalog.store.coverage import read_coverage
from catalog.store.files import LONG_PERIOD, open_for_writing, peek
from catalog.store.loading.loader import Loader
from catalog.store.loading.streams import releasing_tables
from catalog.store.paths import require_room
from catalog.store.spans import Gap, Span, gaps, merged

from ..sources.added import Added as AddedSource
from ..sources.d_range import Range, bytes_of_radicand
from ..sources.source import Tables
from ..workers.pool import Workers
from ..workers.progress import Progress, unreported
from .batches import batches, compute_batch
from .plan import about, total_size
from .run import forget_finished
from .writer import grouped

# The sample ends at either of these, and so within about a second.
_SAMPLED_RADICANDS, _SAMPLED_TERMS = 1000, 2_000_000


class Addition(NamedTuple):
    """What to add, and how many of the user's values were skipped."""

    spans: list[Span]
    repeats: int
    squares: int = 0
    non_members: int = 0


def checked_radicands(
    path: Path,
    values: list[int],
    max_period: int,
    ignore_free_space: bool,
    progress: Progress = unreported,
) -> Addition:
    """What to add for these d, once all are known to be within the limits."""
    addition = radicands_to_add(values)
    require_addable(path, addition.spans, ignore_free_space, partial(sampled_bytes, max_period))
    require_periods_within(addition.spans, max_period, progress)
    return addition


def radicands_to_add(values: list[int]) -> Addition:
    """Each d is one position of the `range` source."""
    squares = sum(map(is_square, values))
    wanted = sorted(d for d in set(values) if not is_square(d))
    if wanted:
        require_irrational_root(wanted[0])
    spans = merged(Range().span(d, d) for d in wanted)
    return Addition(spans, len(values) - squares - len(wanted), squares)


def require_periods_within(
    spans: list[Span], max_period: int, progress: Progress = unreported
) -> None:
    """One √d with a period past the limit refuses them all."""
    radicands = (d for span in spans for d in range(span.low, span.high + 1))
    # A period is shorter than √d·log2(d), so small d need no trial.
    doubtful = [d for d in radicands if (isqrt(d) + 1) * d.bit_length() > max_period]
    for tried, d in enumerate(reversed(doubtful), 1):
        sqrt_expansion(d, max_period)
        progress(tried, len(doubtful))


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
        spans.append(AddedSource().span(palindrome, low, high))
    return Addition(spans, counted.total() - len(counted))


def members_within(palindromes: Iterable[tuple[int, ...]], ks: tuple[int, int]) -> Addition:
    """For each of these different palindromes, the k from ks[0] to ks[1] that are members."""
    low, high = ks
    spans, non_members = [], 0
    for palindrome in palindromes:
        first = min(max(low, family(palindrome).k_min), high + 1)
        non_members += first - low
        if first <= high:
            spans.append(AddedSource().span(palindrome, first, high))
    return Addition(spans, repeats=0, non_members=non_members)


def sampled_bytes(max_period: int, missing: list[Gap]) -> int:
    """What these d would take on disk, judged by the periods of a sample.

    The size of d says little, as users choose d for their form: √(n² + 1) has a period of 1.
    """
    radicands = [d for span, _ in missing for d in range(span.low, span.high + 1)]
    sizes, terms = [], 0
    for d in Random(0).sample(radicands, min(len(radicands), _SAMPLED_RADICANDS)):
        length = len(sqrt_expansion(d, max_period).period)
        sizes.append(bytes_of_radicand(d, length))
        if (terms := terms + length) > _SAMPLED_TERMS:
            break
    return sum(sizes) * len(radicands) // max(1, len(sizes))


def require_addable(
    path: Path,
    spans: list[Span],
    ignore_free_space: bool,
    bytes_of: Callable[[list[Gap]], int] = lambda missing: total_size(missing).bytes,
) -> None:
    """Refuse, by estimate and before any work, more rows than the limit or the disk allows."""
    if (rows := total_size(gaps(spans, [])).rows) > DEFAULT_MAX_ROWS:
        raise InputError(
            f"That is about {about(rows)} rows, past the limit of {DEFAULT_MAX_ROWS:,} for one "
            "`add`. Add fewer at a time."
        )
    if not ignore_free_space:
        coverage = peek(path)[1] if path.exists() else []
        require_room(path, bytes_of(gaps(spans, coverage)))


def add(path: Path, addition: Addition, workers: Workers, progress: Progress = unreported) -> Added:
    """Store the rows in one transaction."""
    spans = addition.spans
    with open_for_writing(path) as connection:
        loader = Loader(releasing_tables(connection))
        missing = gaps(spans, read_coverage(connection))
        if missing:
            with workers.run(compute_batch, batches(missing)) as computed, transaction(connection):
                done, total = 0, total_size(missing).work
                for group, tables in grouped(computed):
                    if _has_long_rows(tables):
                        lift_memory_limit(connection)
                    loader.append(tables)
                    done += total_size(group).work
                    progress(min(done, total), total)
                loader.record(gap.span for gap in missing)
            forget_finished(connection)
    known = sum(span.size for span in spans) - sum(gap.span.size for gap in missing)
    return Added(path, dict(loader.added), known, addition.repeats, addition.squares)


def _has_long_rows(tables: Tables) -> bool:
    return bool((tables["expansions"]["period_length"].to_numpy() > LONG_PERIOD).any())
