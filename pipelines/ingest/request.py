"""What a build is asked for: its sources and their bounds."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from catalog.errors import InputError
from catalog.parsing.integers import quoted
from catalog.store.description import flag
from catalog.store.spans import Span

from ..sources import BOUNDS, BUILT_SOURCES
from ..sources.source import Source


@dataclass(frozen=True)
class Request:
    sources: tuple[Source, ...]
    # Those that its sources read.
    bounds: Mapping[str, int]

    @classmethod
    def of(cls, only: Iterable[str] | None = None, **given: int) -> "Request":
        """Every source unless some are named, with the default of each bound not given."""
        wanted = list(only or BUILT_SOURCES)
        for name in wanted:
            if name not in BUILT_SOURCES:
                raise InputError(
                    f"There is no source {quoted(name)}. Choose from: {', '.join(BUILT_SOURCES)}."
                )
        for name, value in given.items():
            if name not in BOUNDS:
                raise InputError(
                    f"There is no bound {quoted(name)}. Choose from: {', '.join(BOUNDS)}."
                )
            BOUNDS[name].require_allowed(value)
        sources = tuple(source for name, source in BUILT_SOURCES.items() if name in wanted)
        bounds = (bound for source in sources for bound in source.bounds)
        return cls(sources, {bound.name: given.get(bound.name, bound.default) for bound in bounds})

    def keeping(self, coverage: list[Span], chosen: Mapping[str, int]) -> "Request":
        """The same, but with each bound that was not `chosen` as the catalogue has it.

        A source that the catalogue lacks is built only for a bound that no other source takes.
        """
        reached = {source: source.reached(coverage) for source in self.sources}
        held = [source for source in self.sources if reached[source]]
        taken = {bound.name for source in held for bound in source.bounds}
        sources = tuple(
            source
            for source in self.sources
            if any(
                bound.name in chosen and (source in held or bound.name not in taken)
                for bound in source.bounds
            )
        )
        bounds = {}
        for bound in (bound for source in sources for bound in source.bounds):
            kept = (reached[each][bound.name] for each in sources if bound.name in reached[each])
            bounds[bound.name] = chosen.get(bound.name, min(kept, default=bound.default))
        return Request(sources, bounds)

    def narrowed(self, sources: Iterable[Source]) -> "Request":
        return Request.of([source.name for source in sources], **self.bounds)

    @property
    def bound_flags(self) -> str:
        return " ".join(f"{flag(name)} {value}" for name, value in self.bounds.items())

    @property
    def flags(self) -> str:
        named = self.sources if len(self.sources) < len(BUILT_SOURCES) else ()
        return "".join(f"--only {source.name} " for source in named) + self.bound_flags

    def spans(self) -> list[Span]:
        """All that it asks for, in the order of building."""
        return [span for source in self.sources for span in source.spans(self.bounds) if span.high]

    def to_json(self) -> str:
        return json.dumps({"sources": [source.name for source in self.sources], **self.bounds})

    @classmethod
    def from_json(cls, text: str) -> "Request":
        fields = json.loads(text)
        return cls.of(fields.pop("sources"), **fields)
