"""Sources that only name members. Their rows, in five tables, then follow from `members/`."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import count, takewhile
from typing import TYPE_CHECKING

from catalog.formats.algebra import write_palindrome
from catalog.limits import MAX_MEMBERS_BUILT, MAX_N
from catalog.maths.families import family
from catalog.store.coverage import bounds_by_length
from catalog.store.description import Bound
from catalog.store.spans import Gap, Span

from ..members.chosen import Chosen, Named
from .source import Size, Source, Tables

if TYPE_CHECKING:
    import pyarrow as pa

    from catalog.kernels.members import Words

MAX_LENGTH = Bound("max_n", default=20, least=0, most=MAX_N)
MEMBERS = Bound("members", default=4, least=1, most=MAX_MEMBERS_BUILT)

# Averages over the default build. A family has 5/3 sleepers, and a member 3/2 expansions with as
# many units.
_ROWS_OF_THREE_FAMILIES = 3 + 5
_ROWS_A_MEMBER = 1 + 3
# How many lists about as long as the palindrome are stored for each.
_LISTS_A_FAMILY, _LISTS_A_MEMBER = 4, 3
_BYTES_A_ROW = 30
# A member's integers grow with the digits of its palindrome.
_BYTES_A_DIGIT = 10
_WORK_A_ROW = 15
# The plain way does so much in less time than it takes to load the kernel.
_LEAST_COMPILED_WORK = 300_000


class MemberSource(Source):
    row_limit = "max_rows"
    tally = "members"
    shares_batches = True

    @abstractmethod
    def named(self, gap: Gap) -> Iterator[Named]:
        """The members that would close the gap."""

    def chosen(self, batch: list[Gap]) -> Chosen | None:
        """The same members for the kernel, or None if they are not for it."""
        return None

    def tables(self, batch: list[Gap]) -> Tables:
        from ..members.plain_rows import tables_of

        return self._compiled(batch, keys_only=False) or tables_of(self._all_named(batch))

    def member_keys(self, batch: list[Gap]) -> "pa.Table":
        """The `family` and the `k` of each member."""
        import pyarrow as pa

        from catalog.store.bignums import bignums

        if tables := self._compiled(batch, keys_only=True):
            return tables["members"]
        keys: list[str] = []
        ks: list[int] = []
        for own, own_ks in self._all_named(batch):
            keys += [write_palindrome(own.palindrome)] * len(own_ks)
            ks += own_ks
        return pa.table({"family": pa.array(keys, pa.large_string()), "k": bignums(ks)})

    def _all_named(self, batch: list[Gap]) -> Iterator[Named]:
        return (named for gap in batch for named in self.named(gap))

    def _compiled(self, batch: list[Gap], keys_only: bool) -> Tables | None:
        is_worth_it = sum(self.size(gap).work for gap in batch) >= _LEAST_COMPILED_WORK
        if not is_worth_it or (chosen := self.chosen(batch)) is None:
            return None
        from ..members.compiled_rows import compiled_tables

        return compiled_tables(chosen, keys_only)


class LengthSource(MemberSource):
    """For each length n, a list of families, and the first `members` members of each.

    Its bounds are on the length, the terms and the members, in that order.
    """

    @abstractmethod
    def palindromes(self, n: int, low: int, high: int) -> "Words":
        """Those at these positions, one in each row."""

    def reached(self, coverage: list[Span]) -> dict[str, int]:
        by_length = bounds_by_length(coverage, self.name)
        lengths = list(takewhile(by_length.__contains__, count(1)))
        if not (held := [by_length[n] for n in lengths or by_length.keys() & {0}]):
            return {}
        values = len(lengths), min(each.term for each in held), min(each.members for each in held)
        return {bound.name: value for bound, value in zip(self.bounds, values, strict=True)}

    def term_digits(self, span: Span) -> int:
        return 1

    def named(self, gap: Gap) -> Iterator[Named]:
        span = gap.span
        for own in map(family, self.palindromes(span.n or 0, span.low, span.high).tolist()):
            yield Named(own, range(own.k_min + gap.done, own.k_min + span.depth))

    def chosen(self, batch: list[Gap]) -> Chosen:
        return Chosen.of_blocks(
            [
                (self.palindromes(span.n or 0, span.low, span.high), done, span.depth - done)
                for span, done in batch
            ]
        )

    def is_possible(self, span: Span) -> bool:
        if span.n is None or not 0 <= span.n <= MAX_N:
            return False
        return (span.members or 0) > 0 and span.low >= 1 and (span.n > 0 or span.high == 1)

    def size(self, gap: Gap) -> Size:
        span = gap.span
        members = span.size * (span.depth - gap.done)
        return size_of_members(
            span.size, members, span.n or 0, self.term_digits(span), are_new=not gap.done
        )


def size_of_members(
    families: int, members: int, n: int, term_digits: int = 1, are_new: bool = True
) -> Size:
    """For palindromes of length n. Families that are not new are computed, but not stored."""
    rows = _ROWS_A_MEMBER * members + (_ROWS_OF_THREE_FAMILIES * families // 3 if are_new else 0)
    terms = (n + 1) * (_LISTS_A_FAMILY * families + _LISTS_A_MEMBER * members)
    digits = (n + 1) * term_digits * members
    return Size(
        rows,
        bytes=_BYTES_A_ROW * rows + terms + _BYTES_A_DIGIT * digits,
        work=terms + _WORK_A_ROW * rows,
    )
