"""The words of a statement, for those of which DuckDB gives no syntax tree."""

import re
from dataclasses import dataclass

import duckdb


@dataclass(frozen=True)
class Token:
    start: int
    # In lower case. Of a string or a quoted name, only the opening quote.
    word: str
    # How many brackets are around it. A bracket itself counts as outside.
    depth: int

    @property
    def end(self) -> int:
        return self.start + len(self.word)


def tokens(text: str) -> list[Token]:
    """Without comments, and closed by an empty one where the statement ends."""
    encoded = text.encode()
    found: list[Token] = []
    start = done = depth = 0
    for offset, kind in duckdb.tokenize(text):
        start += len(encoded[done:offset].decode())
        done = offset
        first = re.compile(r"\w+|.", re.DOTALL).match(text, start)
        if kind == duckdb.token_type.comment or not first:
            continue
        word = first[0].lower()
        if word == ";":
            return [*found, Token(start, "", 0)]
        depth -= word in (")", "]", "}")
        found.append(Token(start, word, depth))
        depth += word in ("(", "[", "{")
    return [*found, Token(len(text), "", 0)]


def after_keyword(text: str, word: str) -> int:
    """Where the text goes on after the first such word outside brackets, or else its end."""
    return next((t.end for t in tokens(text) if t.word == word and not t.depth), len(text))
