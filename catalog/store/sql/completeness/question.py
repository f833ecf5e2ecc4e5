"""What a statement of completeness is made from."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...snapshot.layout import quoted_command
from ...spans import Span
from ..rules import Verdict
from ..saved import SavedSql


class Question(NamedTuple):
    """A saved query with its arguments, the catalogue that it is put to, and its rule's verdict."""

    saved: SavedSql
    arguments: Mapping[str, Any]
    coverage: list[Span]
    path: Path
    verdict: Verdict
    # A strict answer has no rows past its complete part.
    is_strict: bool

    def past(self, fate: str) -> str:
        """What becomes of the rows past the complete part, given what does without `strict`."""
        return "are left out" if self.is_strict else fate

    def command(self, words: str) -> str:
        """A command on that catalogue, as a statement quotes it."""
        return quoted_command(words, self.path)
