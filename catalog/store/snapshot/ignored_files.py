"""The files that systems leave in any folder that they show. They are never read."""

import re
from collections.abc import Callable
from pathlib import Path

Warn = Callable[[str], None]

_CLUTTER = re.compile(
    r"\.DS_Store|\._.*|__MACOSX|Icon\r|\.localized|Thumbs\.db|ehthumbs\.db|desktop\.ini"
    r"|.*[:\uf03a]Zone\.Identifier|\.directory|\.ipynb_checkpoints|@eaDir",
    re.IGNORECASE,
)
_MOST_NAMED = 5


def is_ignored(name: str) -> bool:
    """For a path within a snapshot.

    >>> is_ignored("data/.DS_Store"), is_ignored("data/.hidden")
    (True, False)
    """
    return any(map(_CLUTTER.fullmatch, name.split("/")))


def warn_of(snapshot: Path, names: list[str], warn: Warn) -> None:
    if names:
        named = ", ".join(ascii(name)[1:-1] for name in names[:_MOST_NAMED])
        more = f" and {len(names) - _MOST_NAMED:,} more" if names[_MOST_NAMED:] else ""
        warn(f"Warning: ignored what a file manager left in {snapshot}: {named}{more}.")
