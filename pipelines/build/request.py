"""What a build is asked for: its sources and their bounds."""

import json
from dataclasses import asdict, dataclass
from enum import StrEnum

from catalog.errors import InputError
from catalog.store.completeness import MAX_CENSUS
from catalog.store.spans import Span

MAX_N = 1000
MAX_MEMBERS = 10**9
MAX_BOUND = 10**18


class Source(StrEnum):
    PALINDROMES = "palindromes"
    CONSTANT = "constant"
    RANGE = "range"
    CENSUS = "census"


# The source of the members that a user adds by palindrome. No build runs it.
ADDED = "added"

BOUNDS_OF = {
    Source.PALINDROMES: ("max_n", "max_term", "members"),
    Source.CONSTANT: ("max_n", "max_m", "members"),
    Source.RANGE: ("max_d",),
    Source.CENSUS: ("census",),
}
LIMITS = {
    "max_n": (0, MAX_N),
    "max_term": (1, MAX_BOUND),
    "members": (1, MAX_MEMBERS),
    "max_m": (0, MAX_BOUND),
    "max_d": (0, MAX_BOUND),
    "census": (0, MAX_CENSUS),
}


def flag(bound: str) -> str:
    return "--" + bound.replace("_", "-")


@dataclass(frozen=True)
class Request:
    sources: tuple[Source, ...] = tuple(Source)
    max_n: int = 20
    max_term: int = 3
    members: int = 4
    max_m: int = 100
    max_d: int = 100_000
    census: int = 1_000_000

    def __post_init__(self) -> None:
        for bound, (least, most) in LIMITS.items():
            if not least <= getattr(self, bound) <= most:
                raise InputError(f"{flag(bound)} must be from {least} to the limit of {most:,}.")

    @property
    def bounds(self) -> dict[str, int]:
        """Those that its sources read."""
        return {name: getattr(self, name) for each in self.sources for name in BOUNDS_OF[each]}

    @property
    def flags(self) -> str:
        only = [f"--only {each}" for each in self.sources if set(self.sources) != set(Source)]
        return " ".join(only + [f"{flag(name)} {value}" for name, value in self.bounds.items()])

    def spans(self) -> list[Span]:
        """All that it asks for, in the order of building."""
        lengths = range(self.max_n + 1)
        spans = [
            *(
                Span(Source.PALINDROMES, n, None, 1, self.max_term ** ((n + 1) // 2), self.members)
                for n in lengths
            ),
            *(Span(Source.CONSTANT, n, None, 1, self.max_m, self.members) for n in lengths[1:]),
            Span(Source.RANGE, None, None, 1, self.max_d),
            Span(Source.CENSUS, None, None, 1, self.census),
        ]
        return [span for span in spans if span.source in self.sources and span.high]

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Request":
        fields = json.loads(text)
        return cls(tuple(map(Source, fields.pop("sources"))), **fields)
