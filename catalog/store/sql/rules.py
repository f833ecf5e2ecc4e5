"""A saved query's rule of completeness as SQL, which the commands and its macro both run.

A query's `complete` names a file of `queries/rules/`, or else a source with an interval. A rule
may use any `$parameter`, which is NULL if the query lacks it. It may read another such file as the
table `@name`, and the query's own rows as `_answer`. Its one row has the fields of `Verdict`.
A rule that `is_interval` gives only a `variable`, its `reach`, and the bound that is `asked`.
"""

import re
from functools import cache
from typing import NamedTuple

from ..schema import INTERVALS
from .saved import SavedSql, read_files

_UP_TO = """SELECT
    CASE WHEN b.asked <= '0'::BIGNUM THEN 'no ' || b.variable || ' is asked for' END AS reason,
    b.reach,
    coalesce(b.asked <= b.reach::VARCHAR::BIGNUM, b.reach > 0) AS is_complete,
    bound_text(b.variable, b.reach) AS scope
FROM (
{bounds}
) AS b"""

_VERDICT = """SELECT
    w.why, w.reach, w.why IS NOT NULL OR w.is_complete IS TRUE AS is_complete, w.scope
FROM (
SELECT v.*, CASE
    WHEN $length::INTEGER = 0 THEN 'no period has length 0'
    WHEN $class_number::BIGNUM < '1'::BIGNUM THEN 'every class number is at least 1'
    ELSE v.reason::VARCHAR
END AS why
FROM (
{rule}
) AS v
) AS w"""

# DuckDB binds only the table that is chosen, so without `strict` the rule costs nothing. The check
# is a branch of a union, as a join would be dropped beside an empty answer. Every column passes
# through a call of `error`, past which no caller's filter is pushed or decided by statistics.
_MACRO = """WITH _answer AS NOT MATERIALIZED (
{body}
),

_checked AS (
SELECT CASE WHEN _refusal IS NULL THEN COLUMNS(* EXCLUDE (_refusal)) ELSE error(_refusal) END
FROM (
SELECT v.scope AS _refusal FROM (
{verdict}
) AS v
WHERE CASE {refusals}WHEN v.is_complete THEN false ELSE error(
    '{name} is not complete as asked: the catalogue is complete for ' || v.scope
    || '. Extend it with `catalog build` or `catalog add`, '
    || 'or pass strict := false for the rows that it has.'
) END
UNION ALL BY NAME FROM _answer
)
)

FROM query_table(CASE WHEN $strict THEN '_checked' ELSE '_answer' END)"""

# The commands and Python parse a palindrome, but a macro is handed any list.
_NO_PALINDROME = """WHEN $palindrome::BIGNUM[] <> list_reverse($palindrome::BIGNUM[])
    THEN error($palindrome::BIGNUM[]::VARCHAR || ' is not a palindrome.')
WHEN len(list_filter($palindrome::BIGNUM[], lambda _term: (_term > '0'::BIGNUM) IS NOT TRUE)) > 0
    THEN error($palindrome::BIGNUM[]::VARCHAR || ' has a term that is not a positive integer.')
"""

_IS_STRICT = "coalesce($strict::BOOLEAN, getvariable('pell_strict')::BOOLEAN, {default})"


class Verdict(NamedTuple):
    """What a rule says of one question."""

    # Why the answer is complete, where that takes no bound.
    reason: str | None
    # How far the catalogue goes, in the terms of the rule.
    reach: int
    is_complete: bool
    # The words that follow "the catalogue is complete for".
    scope: str


def macro_body(saved: SavedSql, strict: bool = False) -> str:
    """The query behind its check. `strict` holds where neither the call nor the variable says."""
    names = tuple(each.name for each in saved.parameters)
    text = _MACRO.format(
        body=saved.body,
        verdict=_verdict(saved.complete, names),
        refusals=_NO_PALINDROME if "palindrome" in names else "",
        name=saved.name,
    )
    return text.replace("$strict", _IS_STRICT.format(default=str(strict).lower()))


def verdict_query(saved: SavedSql) -> str:
    """A statement with the query's `$parameters`, whose one row is a `Verdict`."""
    verdict = _verdict(saved.complete, tuple(each.name for each in saved.parameters))
    return f"WITH _answer AS NOT MATERIALIZED (\n{saved.body}\n)\n{verdict}"


@cache
def _verdict(name: str, parameters: tuple[str, ...]) -> str:
    files = read_files("catalog.queries.rules")
    values = {each: f"${each}" for each in parameters}
    if name not in files:
        key = INTERVALS[name].key
        values |= {"source": f"'{name}'", "key": f"'{key}'", "bound": values[f"max_{key}"]}
        name = "interval"
    header, rule = files[name]
    values |= header.get("values", {})
    if header.get("is_interval"):
        rule = _UP_TO.format(bounds=rule)
    rule = re.sub(r"@(\w+)", lambda part: f"(\n{files[part[1]][1]}\n)", rule)
    text = _VERDICT.format(rule=rule)
    return re.sub(r"\$(\w+)", lambda found: str(values.get(found[1], "NULL")), text)
