"""Finding the queries and expressions in a statement of any kind, and making each exact."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import duckdb
from duckdb import Statement

from .ambiguous_powers import require_one_reading
from .pivots import make_column_lists, with_column_lists
from .plans import casts_silently, computes_doubles
from .queries import Rewriter, UnboundError, unchecked
from .scanning import Token, tokens
from .trees import parse, text_of

_QUERY_OPENINGS = {"select", "from", "with", "values", "pivot", "pivot_wider", "unpivot", "("}
_ARITHMETIC = {"*", "%", "/", "^", "abs", "mod", "pow", "power", "sqrt"}
_DOUBLE = re.compile(r"[\d.]+e", re.IGNORECASE)
_ADVICE = "For exact integers, write a power as in 3::BIGNUM^40, and divide with //"
_MAY_COMPUTE = {"SELECT", "MULTI", "INSERT", "UPDATE", "DELETE", "MERGE_INTO"}
_NEVER_RUN = {"EXPLAIN", "PRAGMA", "TRANSACTION"}


@dataclass(frozen=True)
class _Part:
    """A query within the text, or an expression on the rows of `tables`."""

    start: int
    end: int
    tables: str | None = None


def exact_text(rewriter: Rewriter, statement: Statement) -> str | None:
    """None for a statement that is exact as it stands."""
    require_one_reading(statement.query)
    text = _rewritten(rewriter, statement, all_digits=False)
    if statement.type.name not in _NEVER_RUN and casts_silently(rewriter.cursor, text):
        if statement.type.name == "MERGE_INTO":
            raise unchecked(f"it may store a DOUBLE as an integer. {_ADVICE}")
        text = _rewritten(rewriter, statement, all_digits=True)
    if text != statement.query:
        return text
    if parse(text):
        _require_valid(rewriter.cursor, text)
    return None


def _rewritten(rewriter: Rewriter, statement: Statement, all_digits: bool) -> str:
    text, kind = statement.query, statement.type.name
    if kind == "MULTI":
        text = with_column_lists(text)
    try:
        parts = [_Part(0, len(text))] if parse(text) else list(_parts(rewriter.cursor, text, kind))
        for part in reversed(parts):
            if exact := _exact_part(rewriter, text[part.start : part.end], part.tables, all_digits):
                text = f"{text[: part.start]} {exact} {text[part.end :]}"
    except UnboundError as error:
        _require_valid(rewriter.cursor, statement.query)
        raise unchecked(str(error)) from error
    except RecursionError as error:
        raise unchecked("it is nested too deeply") from error
    return text


def _exact_part(rewriter: Rewriter, text: str, tables: str | None, all_digits: bool) -> str | None:
    query = parse(text if tables is None else f"SELECT {text}\n{tables and 'FROM'} {tables}")
    if query is None:
        raise UnboundError("DuckDB cannot show its syntax tree")
    make_column_lists(rewriter, query)
    exact = rewriter.rewritten(query, all_digits)
    if exact is None or tables is None:
        return exact
    return ", ".join(map(text_of, query["select_list"]))


def _parts(cursor: duckdb.DuckDBPyConnection, text: str, kind: str) -> Iterator[_Part]:
    words = tokens(text)
    outer = [token for token in words if not token.depth]
    opening, end = [token.word for token in outer[:5]], words[-1].start
    if "macro" in opening or "function" in opening or kind in ("EXPLAIN", "PRAGMA"):
        # A macro is made exact where it is used, as its types are known only there.
        return
    if opening[0] in ("set", "execute", "call"):
        if opening[1] == "variable":
            yield _Part(outer[3].end, end, "")
        elif opening[0] == "execute" and "(" in opening and ":" not in text:
            yield _Part(outer[2].end, outer[3].start, "")
    elif opening[:2] == ["copy", "("]:
        yield _Part(outer[1].end, outer[2].start)
    elif opening[0] in ("create", "prepare"):
        word_as = _first(outer, "as")
        if word_as.word:
            yield _Part(word_as.end, _end_of_query(outer, word_as))
    elif opening[0] == "insert":
        yield from _inserted(text, outer)
        yield from _on_conflict(text, outer)
    elif opening[0] in ("update", "delete"):
        yield from _changes(text, outer)
    elif kind in _MAY_COMPUTE and _may_round(text, words) and computes_doubles(cursor, text):
        raise UnboundError(f"it may compute a DOUBLE, and DuckDB shows no syntax tree. {_ADVICE}")


def _may_round(text: str, words: list[Token]) -> bool:
    return any(word.word in _ARITHMETIC or _DOUBLE.match(text, word.start) for word in words)


def _first(outer: list[Token], *words: str) -> Token:
    return next(token for token in outer if token.word in (*words, ""))


def _end_of_query(outer: list[Token], opening: Token) -> int:
    endings = {("on", "conflict"), ("with", "no"), ("with", "data")}
    for token, following in pairwise(outer[outer.index(opening) :]):
        if token.word == "returning" or (token.word, following.word) in endings:
            return token.start
    return outer[-1].start


def _inserted(text: str, outer: list[Token]) -> Iterator[_Part]:
    """The first thing that parses as a query: a list of columns opens with a bracket too."""
    for token in outer:
        if token.word in _QUERY_OPENINGS:
            part = _Part(token.start, _end_of_query(outer, token))
            if parse(text[part.start : part.end]):
                yield part
                return


def _on_conflict(text: str, outer: list[Token]) -> Iterator[_Part]:
    """A DO UPDATE is an UPDATE that also sees the row `excluded`."""
    for place, (token, following) in enumerate(pairwise(outer), 1):
        if (token.word, following.word) == ("do", "update"):
            start, ends = _first(outer, "into").end, (*_QUERY_OPENINGS, "by", "default")
            table, name = (text[start : _first(outer, *e).start] for e in (ends, (*ends, "as")))
            yield from _changes(text, outer[place:], f"{table} NATURAL JOIN {name} AS excluded")


def _changes(text: str, outer: list[Token], tables: str = "") -> Iterator[_Part]:
    """What an UPDATE sets, and the condition of an UPDATE or a DELETE."""
    last, where = _first(outer, "returning"), _first(outer, "where", "returning")
    is_update = outer[0].word == "update"
    others = _first(outer, "from" if is_update else "using", "where", "returning")
    settings = _first(outer, "set") if is_update else others
    tables = tables or text[outer[0 if is_update else 1].end : settings.start]
    if others is not where:
        tables += ", " + text[others.end : where.start]
    start = None
    for token in outer[outer.index(settings) : outer.index(others) + 1]:
        if token.word == "=" and start is None:
            start = token.end
        elif start is not None and (token.word == "," or token is others):
            yield _Part(start, token.start, tables)
            start = None
    if where is not last:
        yield _Part(where.end, last.start, tables)


def _require_valid(cursor: duckdb.DuckDBPyConnection, statement: str) -> None:
    """A statement that is simply wrong is best told so in DuckDB's own words."""
    try:
        # On a line of its own, the keyword stays out of the line that an error quotes.
        cursor.execute(f"EXPLAIN\n{statement}")
    except duckdb.Error as error:
        message = re.sub(r"(?m)^LINE (\d+):", lambda line: f"LINE {int(line[1]) - 1}:", str(error))
        raise type(error)(message) from None
