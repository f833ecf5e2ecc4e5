"""A formula as a tree, which `printers` and `mathml` write for each medium.

A tree is made from a template in our own source, never from text that was written for a reader.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

Node: TypeAlias = (
    "int | float | str | Math | Bracket | Root | Quotient | Script | Words | Terms | Repeat"
    " | Expansion"
)
"""A `str` is one letter, one sign, or a space."""

_TOKEN = re.compile(r'[0-9]+|->|Cl|"[^"]*"|.')
_CLOSING = {"(": ")", "{": "}"}


@dataclass(frozen=True)
class Math:
    """Items side by side."""

    items: tuple[Node, ...]


class Bracket(NamedTuple):
    inner: Math


class Root(NamedTuple):
    radicand: Node


class Quotient(NamedTuple):
    top: Node
    bottom: Node
    is_stacked: bool
    """Whether LaTeX sets it on two lines."""


class Script(NamedTuple):
    base: Node
    sign: str
    """^ or _."""
    script: Node


class Words(NamedTuple):
    text: str


class Terms(NamedTuple):
    """A palindrome, as its key is written."""

    terms: Sequence["int | Math"]


class Repeat(NamedTuple):
    """Terms that stand so many times over. An index letter in them goes up from 0 each time."""

    terms: Sequence["int | Math"]
    times: "int | Math"
    index_letter: str | None = None

    def in_brackets(self) -> Math:
        """As it is typed: [1,2]^j, or [i,2]_(i<j) with an index."""
        first, *rest = flattened(self.times)
        is_simple = not rest and isinstance(first, int | str)
        if self.index_letter:
            end = math("]_(#<#)", self.index_letter, self.times)
        else:
            end = math("]^#" if is_simple else "]^(#)", self.times)
        return math("[##", joined(",", self.terms), end)


class Expansion(NamedTuple):
    """A continued fraction, which is finite if it has no period."""

    preperiod: Sequence["int | Math"]
    period: Sequence["int | Math"]
    is_mirrored: bool = False
    """Whether the period is a palindrome followed by one term."""


def math(template: str, *values: Node) -> Math:
    """Build a formula, with one of the values in place of each `#`.

    `√`, `^`, `_` and `/` take the nearest item, and braces only group. `÷` is a `/` that LaTeX
    stacks, `~` is a wide gap, `␣` a space that LaTeX keeps, and double quotes enclose words.

    >>> math("x^#", 3)
    Math(items=(Script(base='x', sign='^', script=3),))
    """
    built: Math = _parsed(template)(iter(values))
    return built


def joined(separator: str, nodes: Sequence[Node]) -> Math:
    """The nodes, with the template `separator` between them."""
    return math(separator.join("#" * len(nodes)), *nodes)


def term_count(terms: Sequence[int | Math]) -> int:
    """How many terms a list has. A run counts for all of its own, if their number is known."""
    runs = (item for term in terms if isinstance(term, Math) for item in term.items)
    return len(terms) + sum(
        len(run.terms) * run.times - 1
        for run in runs
        if isinstance(run, Repeat) and isinstance(run.times, int)
    )


def without_brackets(node: Node) -> Node:
    """An operand as it stands in a stacked fraction, under a root, or in an exponent."""
    return node.inner if isinstance(node, Bracket) else node


def flattened(node: Node) -> Iterator[Node]:
    """The items of a formula, with those of any formula inside it in its place."""
    if isinstance(node, Math):
        for item in node.items:
            yield from flattened(item)
    else:
        yield node


_Builder: TypeAlias = Callable[[Iterator[Node]], Any]
"""Makes a part of a formula, and takes from the values one for each `#` in it."""


@lru_cache(maxsize=512)
def _parsed(template: str) -> _Builder:
    return _Template(template).items(until=None)


def _builder(kind: Callable[..., Node], *parts: "_Builder | Node") -> _Builder:
    return lambda values: kind(*[part(values) if callable(part) else part for part in parts])


class _Template:
    def __init__(self, template: str) -> None:
        self._tokens = deque(_TOKEN.findall(template))

    def items(self, until: str | None) -> _Builder:
        items = []
        while self._tokens and not self._takes(until):
            item = self._item()
            if sign := self._takes("^", "_"):
                item = _builder(Script, item, sign, self._item())
            if sign := self._takes("/", "÷"):
                item = _builder(Quotient, item, self._item(), sign == "÷")
            items.append(item)
        return lambda values: Math(tuple([i(values) if callable(i) else i for i in items]))

    def _takes(self, *wanted: str | None) -> str | None:
        return self._tokens.popleft() if self._tokens and self._tokens[0] in wanted else None

    def _item(self) -> "_Builder | Node":
        token: str = self._tokens.popleft()
        if token in _CLOSING:
            inner = self.items(until=_CLOSING[token])
            return _builder(Bracket, inner) if token == "(" else inner
        if token == "#":
            return next
        if token == "√":
            return _builder(Root, self._item())
        if token.startswith('"'):
            return Words(token[1:-1])
        return int(token) if token.isdecimal() else token
