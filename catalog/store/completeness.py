"""Saying how far coverage makes an answer complete, and what would close the gap."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from ..maths.big import brief
from .spans import Span

# The census kernel's single-precision lanes are exact below this.
MAX_CENSUS = 2**44 - 1
DEFAULT_MAX_CENSUS_ROWS = 1_000_000_000


def complete_to(coverage: list[Span], *sources: str) -> int:
    """The bound up to which one of these sources has every d."""
    return max(
        (span.high for span in coverage if span.source in sources and span.low == 1), default=0
    )


def describe_coverage(coverage: list[Span]) -> dict[str, str]:
    """A phrase for each source that has anything."""
    phrases = {}
    if boxes := _boxes(coverage, "palindromes"):
        phrases["palindromes"] = f"every palindrome with {boxes}"
    if boxes := _boxes(coverage, "constant"):
        phrases["constant"] = f"every (m, …, m) with {boxes}"
    for source in ("range", "census"):
        bound = complete_to(coverage, source)
        beyond = sum(span.size for span in coverage if span.source == source and span.low > 1)
        parts = [f"every non-square d ≤ {bound:,}"] * (bound > 0)
        parts += [f"{beyond:,} d added singly"] * (beyond > 0)
        if parts:
            phrases[source] = ", and ".join(parts)
    if added := [span for span in coverage if span.source == "added"]:
        count, families = sum(span.size for span in added), len({span.family for span in added})
        phrases["added"] = f"{count:,} member(s) of {families:,} family(ies)"
    return phrases


def _boxes(coverage: list[Span], source: str) -> str:
    """Runs of lengths that are complete to the same largest term and number of members."""
    reach: dict[int, tuple[int, int, int]] = {}
    for span in coverage:
        if span.source == source and span.n is not None:
            high, _, members = reach.get(span.n, (0, 0, span.depth))
            if span.low == high + 1:
                term = span.high if source == "constant" else _largest_term(span.n, span.high)
                reach[span.n] = (span.high, term, min(members, span.depth))
    if 0 in reach and 1 in reach and reach[0][2] == reach[1][2]:
        # The empty palindrome has no terms to bound.
        reach[0] = reach[1]
    runs = []
    for (_, term, members), run in groupby(
        enumerate(sorted(reach)), key=lambda pair: (pair[1] - pair[0], *reach[pair[1]][1:])
    ):
        lengths = [n for _, n in run]
        which = f"{lengths[0]} ≤ n ≤ {lengths[-1]}" if lengths[1:] else f"n = {lengths[0]}"
        runs.append(f"{which} and terms ≤ {term:,} (first {members:,} members)")
    return ", or ".join(runs)


def _largest_term(n: int, positions: int) -> int:
    """The greatest M with M^⌈n/2⌉ ≤ positions."""
    half = max(1, (n + 1) // 2)
    term = round(positions ** (1 / half))
    return int(term if term**half <= positions else term - 1)


def statement(kind: str, arguments: Mapping[str, Any], coverage: list[Span], db_flag: str) -> str:
    """What goes with an answer of a saved query whose header says `complete = kind`."""
    if kind in ("families", "constant"):
        phrases = describe_coverage(coverage)
        sources = ("constant",) if kind == "constant" else ("palindromes", "constant")
        if known := [phrases[source] for source in sources if source in phrases]:
            return f"complete for {', and '.join(known)}; other families may be missing"
        return (
            "not complete: only the families that happen to be catalogued; "
            f"`catalog build --only {sources[0]} {db_flag}` adds them systematically"
        )
    bound = complete_to(coverage, "census", *([] if arguments.get("primes") else ["range"]))
    asked = arguments.get("max_d")
    if asked is not None and asked <= bound:
        return (
            f"complete for d ≤ {asked:,}, as asked" if asked > 0 else "complete: no d is asked for"
        )
    beyond = {
        "listed": "larger d are from catalogued families",
        "proved": "larger d are left out, as nothing is proved of them",
    }[kind]
    text = f"complete for d ≤ {bound:,}; {beyond}" if bound else f"complete for no d; {beyond}"
    if asked is not None and asked > MAX_CENSUS:
        return f"{text}. No census reaches {brief(asked)}"
    if asked is not None or not bound:
        target = asked or 10**6
        flags = f"--census {target}"
        if target > DEFAULT_MAX_CENSUS_ROWS:
            flags += f" --max-census-rows {target}"
        text += f". To reach {target:,}: `catalog build --only census {flags} {db_flag}`"
    return text
