"""Proving, once in a process, that exact SQL still works on the DuckDB that is installed.

It reads DuckDB's private syntax trees, plans and binary form of a BIGNUM. If a node were renamed,
the rewriter would find nothing to rewrite, and say nothing.
"""

from contextlib import closing
from functools import cache

import duckdb

from ....errors import CatalogError
from .messages import unpacked
from .queries import Rewriter
from .statements import exact_text

_X = 2**60 + 1
_ROW = f"FROM (SELECT {_X}::BIGNUM AS x)"
# None stands for a refusal.
_ANSWERS = {
    f"SELECT floor(-x * x / 2)::VARCHAR {_ROW}": str(-(_X**2) // 2),
    f"SELECT lag(x, 1, x / 1) OVER () {_ROW}": None,
}


@cache
def require_working_rewriter() -> None:
    try:
        with closing(duckdb.connect(config={"threads": 1})) as connection:
            rewriter = Rewriter(connection, connection)
            works = all(_answer(rewriter, text) == answer for text, answer in _ANSWERS.items())
    except (duckdb.Error, CatalogError, LookupError, TypeError, AssertionError):
        works = False
    if not works:
        raise CatalogError(
            f"With DuckDB {duckdb.__version__}, exact SQL fails its own check, so an answer could "
            "be rounded in silence. Install pell-catalog again, with the DuckDB that it asks for."
        )


def _answer(rewriter: Rewriter, text: str) -> object:
    (statement,) = rewriter.cursor.extract_statements(text)
    try:
        return rewriter.cursor.execute(exact_text(rewriter, statement) or text).fetchall()[0][0]
    except duckdb.Error as error:
        if unpacked(str(error), CatalogError) is None:
            raise
        return None
