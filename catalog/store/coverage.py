"""What a catalogue claims to hold: reading the table `coverage`, and putting it in words."""

from collections.abc import Callable, Collection
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ..formats.counts import counted
from ..maths.big import from_decimal
from .description import Interval, Table
from .schema import DATA_TABLES, INTERVAL_TABLES, INTERVALS
from .spans import Span, complete_to

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def read_coverage(connection: "DuckDBPyConnection") -> list[Span]:
    rows = connection.execute(f"SELECT {', '.join(Span._fields)} FROM coverage ORDER BY ALL")
    return [
        Span(source, n, family, from_decimal(low), from_decimal(high), members)
        for source, n, family, low, high, members in rows.fetchall()
    ]


def read_unfinished(connection: "DuckDBPyConnection") -> dict[str, str]:
    """The request of each unfinished build, by the command that finishes it."""
    rows = connection.execute("SELECT command, request FROM unfinished_builds ORDER BY command")
    return dict(rows.fetchall())


class TermBound(NamedTuple):
    """Every palindrome of one length with terms up to `term` has its first `members` members."""

    term: int
    members: int


BoundsByLength = dict[int, TermBound]


def bounds_by_length(coverage: list[Span], source: str, members: int = 1) -> BoundsByLength:
    """By length, how far `palindromes` or `constant` reaches with at least so many members."""
    bounds: BoundsByLength = {}
    reached: dict[int, int] = {}
    for span in coverage:
        n = span.n
        if span.source != source or n is None or span.depth < members:
            continue
        if span.low == reached.get(n, 0) + 1:
            reached[n] = span.high
            term = span.high if source == "constant" else _largest_term(n, span.high)
            bounds[n] = TermBound(
                term, min(span.depth, bounds[n].members) if n in bounds else span.depth
            )
    if 0 in bounds and 1 in bounds and bounds[0].members == bounds[1].members:
        # The empty palindrome has no terms to bound.
        bounds[0] = bounds[1]
    return bounds


def constant_bounds(coverage: list[Span], members: int = 1) -> BoundsByLength:
    """The same for (m, …, m), which both sources hold."""
    bounds = bounds_by_length(coverage, "constant", members)
    for n, bound in bounds_by_length(coverage, "palindromes", members).items():
        if n > 0:
            bounds[n] = max(bound, bounds.get(n, bound))
    return bounds


def write_bounds(bounds: BoundsByLength) -> str:
    """Runs of lengths that share a bound.

    >>> write_bounds({1: TermBound(3, 4), 2: TermBound(3, 4), 3: TermBound(2, 4)})
    '1 ≤ n ≤ 2 and terms ≤ 3 (first 4 members), or n = 3 and terms ≤ 2 (first 4 members)'
    """
    runs = []
    for (_, bound), run in groupby(
        enumerate(sorted(bounds)), key=lambda pair: (pair[1] - pair[0], bounds[pair[1]])
    ):
        lengths = [n for _, n in run]
        which = f"{lengths[0]} ≤ n ≤ {lengths[-1]}" if lengths[1:] else f"n = {lengths[0]}"
        runs.append(
            f"{which} and terms ≤ {bound.term:,} (first {counted(bound.members, 'member')})"
        )
    return ", or ".join(runs)


def _largest_term(n: int, positions: int) -> int:
    """The greatest M with M^⌈n/2⌉ ≤ positions."""
    half = max(1, (n + 1) // 2)
    term = round(positions ** (1 / half))
    return int(term if term**half <= positions else term - 1)


def describe_coverage(coverage: list[Span]) -> dict[str, str]:
    """Return a phrase for each source that has finished anything.

    >>> describe_coverage([Span("range", None, None, 1, 100), Span("range", None, None, 200, 201)])
    {'range': 'every non-square d ≤ 100, and 2 d added singly'}
    """
    phrases = {
        source: describe(own)
        for source, describe in _DESCRIBERS.items()
        if (own := [span for span in coverage if span.source == source])
    }
    return {source: phrase for source, phrase in phrases.items() if phrase}


def _describe_families(which: str, spans: list[Span]) -> str:
    bounds = bounds_by_length(spans, spans[0].source)
    return f"every {which} with {write_bounds(bounds)}" if bounds else ""


def _describe_interval(interval: Interval, spans: list[Span]) -> str:
    parts = []
    if bound := complete_to(spans, interval.source):
        parts.append(f"every {interval.numbers} ≤ {bound:,}")
    if strays := sum(span.size for span in spans if span.low > 1):
        how = "added singly" if interval.takes_singles else "beyond"
        parts.append(f"{strays:,} {interval.key} {how}")
    return ", and ".join(parts)


def _describe_added(spans: list[Span]) -> str:
    members, families = sum(span.size for span in spans), len({span.family for span in spans})
    return f"{counted(members, 'member')} of {counted(families, 'family')}"


_DESCRIBERS: dict[str, Callable[[list[Span]], str]] = {
    "palindromes": partial(_describe_families, "palindrome"),
    "constant": partial(_describe_families, "(m, …, m)"),
    **{source: partial(_describe_interval, each) for source, each in INTERVALS.items()},
    "added": _describe_added,
}


def tables_statement(coverage: list[Span], names: Collection[str]) -> str:
    """Say in one line how far the tables among these names are complete, the most exact first.

    >>> tables_statement([Span("census", None, None, 1, 1000)], {"census", "units", "d"})
    'census: complete for d ≤ 1,000; units: complete for no range of d'
    """
    alike: dict[tuple[str, str], list[str]] = {}
    for table, interval in _bounded_tables():
        if table.name in names:
            bound = complete_to(coverage, interval.source)
            some, none = _table_phrases(table, interval)
            phrase = some.format(bound) if bound else none
            alike.setdefault((interval.source, phrase), []).append(table.name)
    return "; ".join(f"{', '.join(tables)}: {phrase}" for (_, phrase), tables in alike.items())


def tables_query() -> str:
    """Say the same of every table in SQL, as the body of the macro `completeness`."""
    rows: list[str] = []
    for table, interval in _bounded_tables():
        texts = table.name, interval.source, *_table_phrases(table, interval)
        quoted = ", ".join("'" + text.replace("'", "''") + "'" for text in texts)
        rows.append(f"({len(rows)}, {quoted})")
    values = ",\n    ".join(rows)
    return f"""SELECT
    t.table_name,
    c.high::VARCHAR::BIGINT AS complete_to,
    coalesce(format(t.if_some, c.high::VARCHAR::BIGINT), t.if_none) AS statement
FROM (VALUES
    {values}
) AS t(place, table_name, source, if_some, if_none)
LEFT JOIN coverage AS c ON c.source = t.source AND c.low = 1
ORDER BY t.place"""


def _bounded_tables() -> list[tuple[Table, Interval]]:
    tables = sorted(DATA_TABLES, key=lambda t: (t.name not in INTERVAL_TABLES, not t.is_counted))
    return [(table, table.interval) for table in tables if table.interval]


def _table_phrases(table: Table, interval: Interval) -> tuple[str, str]:
    """With a bound, in a field that Python and DuckDB both fill, and without one."""
    key = interval.key
    return f"complete for {key} ≤ {{:,}}{table.beyond}", f"complete for no range of {key}"
