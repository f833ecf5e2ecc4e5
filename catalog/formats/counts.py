"""Counts in messages."""

from collections.abc import Mapping


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "family"), counted(1200, "family"), counted(0, "square")
    ('1 family', '1,200 families', '0 squares')
    """
    plural = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def counted_rows(rows: Mapping[str, int]) -> str:
    """Counts by table.

    >>> counted_rows({"families": 1, "units": 2, "census": 999000})
    '1 family, 2 units, 999,000 census rows'
    """
    return ", ".join(counted(count, _row_noun(table)) for table, count in rows.items())


def _row_noun(table: str) -> str:
    """A table is named by the plural of what a row is, or else by what its rows make up.

    >>> _row_noun("class_groups"), _row_noun("coverage")
    ('class group', 'coverage row')
    """
    words = table.replace("_", " ")
    if words.endswith("ies"):
        return f"{words[:-3]}y"
    return words[:-1] if words.endswith("s") and not words.endswith("us") else f"{words} row"
