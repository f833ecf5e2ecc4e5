"""What building, adding and verifying have done."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..formats.counts import counted

MOST_EXAMPLES = 20


class Estimate(NamedTuple):
    rows: int
    bytes: int


class Built(NamedTuple):
    """`rows` has each table's new rows. `plan` estimates what each source lacked before."""

    path: Path
    rows: dict[str, int]
    plan: dict[str, Estimate]


class Added(NamedTuple):
    """`rows` has each table's new rows. The rest count the values skipped, by reason."""

    path: Path
    rows: dict[str, int]
    # Positions (values of d, or members) that an earlier command had asked for.
    known: int
    repeats: int
    squares: int


@dataclass
class Outcome:
    """Of one named check."""

    name: str
    total: int
    unit: str = "row"
    checked: int = 0
    failures: int = 0
    examples: list[str] = field(default_factory=list)

    @property
    def is_whole(self) -> bool:
        return self.checked >= self.total

    def fail(self, lines: list[str], count: int = 0) -> None:
        """`count` is for when `lines` are only some of the failures."""
        self.failures += count or len(lines)
        self.examples = (self.examples + lines)[:MOST_EXAMPLES]

    def lines(self) -> Iterator[str]:
        share = "all" if self.is_whole else f"{self.checked:,} of"
        verdict = "FAIL" if self.failures else "ok"
        yield f"{verdict:<4}  {self.name:<22}  {share} {counted(self.total, self.unit)}"
        for example in self.examples:
            yield f"        {example}"
        if self.failures > len(self.examples):
            yield f"        and {self.failures - len(self.examples):,} more"


@dataclass(frozen=True, repr=False)
class Verification:
    """True if every check passed. It prints as `catalog verify` does."""

    checks: tuple[Outcome, ...]

    @property
    def failed(self) -> list[str]:
        """The names of the checks that failed."""
        return [check.name for check in self.checks if check.failures]

    @property
    def is_whole(self) -> bool:
        """Whether no row was left out of a sample."""
        return all(check.is_whole for check in self.checks)

    def __bool__(self) -> bool:
        return not self.failed

    def __repr__(self) -> str:
        return "\n".join(line for check in self.checks for line in check.lines())
