"""What a statement of completeness is made from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...spans import Span


class Question(NamedTuple):
    """The arguments of a saved query, and the catalogue that it is put to."""

    arguments: Mapping[str, Any]
    coverage: list[Span]
    db_flag: str

    def command(self, words: str) -> str:
        """A command on that catalogue, as a statement quotes it."""
        return f"`catalog {words} {self.db_flag}`"
