"""Turning whatever went wrong into a sentence and an exit status."""

import signal
import sys
from types import FrameType
from typing import NamedTuple

from catalog.errors import CatalogError, InputError
from catalog.maths.errors import DomainError, PeriodTooLongError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

# In DuckDB's own words.
_SIGNS_OF_DAMAGE = ("Corrupt database file", "Could not read enough bytes")

_interrupts: list[int] = []


class Failure(NamedTuple):
    message: str
    status: int


def watch_for_interrupts() -> None:
    """DuckDB and Alembic turn Ctrl-C into errors of their own, so remember that it came."""

    def interrupt(number: int, _: FrameType | None) -> None:
        _interrupts.append(number)
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)


def explain(error: BaseException) -> Failure | None:
    """None for an error that is our own fault, whose traceback should be seen."""
    if _interrupts or isinstance(error, KeyboardInterrupt):
        return Failure("Interrupted.", INTERRUPTED)
    if isinstance(error, PeriodTooLongError):
        return Failure(f"Error: {error} Raise --max-period to look further.", BAD_INPUT)
    if isinstance(error, InputError | DomainError):
        return Failure(f"Error: {error}", BAD_INPUT)
    if isinstance(error, CatalogError):
        return Failure(f"Error: {_with_way_out(str(error))}", FAILED)
    if isinstance(error, OSError):
        where = f"{error.filename}: " if error.filename else ""
        return Failure(f"Error: {where}{error.strerror or error}.", FAILED)
    if isinstance(error, MemoryError):
        return Failure("Error: Out of memory.", FAILED)
    duckdb = sys.modules.get("duckdb")
    if duckdb and isinstance(error, duckdb.Error):
        return Failure(f"Error: {_with_way_out(str(error).strip())}", FAILED)
    return None


def _with_way_out(message: str) -> str:
    if any(sign in message for sign in _SIGNS_OF_DAMAGE):
        return f"{message}\nThe file is damaged. Build it anew, or restore a snapshot."
    return message
