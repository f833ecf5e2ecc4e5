"""How far each source is complete, and how far a build can take it."""

from .boxes import boxes_of, write_boxes
from .spans import Span

# The census kernel's single-precision lanes are exact below this.
MAX_CENSUS = 2**44 - 1
DEFAULT_MAX_CENSUS_ROWS = 1_000_000_000
MAX_N = 1000


def complete_to(coverage: list[Span], *sources: str) -> int:
    """The bound up to which one of these sources has every d."""
    return max(
        (span.high for span in coverage if span.source in sources and span.low == 1), default=0
    )


def describe_coverage(coverage: list[Span]) -> dict[str, str]:
    """A phrase for each source that has anything."""
    phrases = {}
    if boxes := boxes_of(coverage, "palindromes"):
        phrases["palindromes"] = f"every palindrome with {write_boxes(boxes)}"
    if boxes := boxes_of(coverage, "constant"):
        phrases["constant"] = f"every (m, …, m) with {write_boxes(boxes)}"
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
