"""Counts in messages."""

from collections.abc import Mapping

# The tables whose names are no plural of what a row is.
_ROW_NOUNS = {
    "families": "family",
    "census": "census row",
    "class_groups": "class group",
    "coverage": "coverage row",
}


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
    return ", ".join(
        counted(count, _ROW_NOUNS.get(table, table.removesuffix("s")))
        for table, count in rows.items()
    )
