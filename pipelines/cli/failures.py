"""Turning whatever went wrong into a sentence and an exit status."""

import sys
from contextvars import ContextVar
from typing import Any, NamedTuple

from typer import Typer
from typer.main import get_command

from catalog.errors import CatalogError, DomainError, InputError, describe_os_error

from . import interrupts

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, interrupts.STATUS
RUNNING_APP: ContextVar[Typer] = ContextVar("running_app")

# Any other keyword of Python's has a flag of its own name.
_FLAGS = {"path": "--db", "from_file": "--from", "ns": "--range"}
# In DuckDB's own words.
_SIGNS_OF_DAMAGE = ("Corrupt database file", "Could not read enough bytes")


class Failure(NamedTuple):
    message: str
    status: int


def explain(error: BaseException) -> Failure | None:
    """None for an error that is our own fault, whose traceback should be seen."""
    if interrupts.was_interrupted() or isinstance(error, KeyboardInterrupt):
        return Failure(interrupts.MESSAGE, INTERRUPTED)
    if isinstance(error, InputError | DomainError):
        return Failure(f"Error: {error.worded(as_flag)}", BAD_INPUT)
    if isinstance(error, CatalogError):
        return Failure(f"Error: {_with_way_out(error.worded(as_flag))}", FAILED)
    if isinstance(error, OSError):
        return Failure(f"Error: {describe_os_error(error)}", FAILED)
    if isinstance(error, MemoryError):
        return Failure("Error: Out of memory.", FAILED)
    duckdb = sys.modules.get("duckdb")
    if duckdb and isinstance(error, duckdb.Error):
        return Failure(f"Error: {_with_way_out(str(error).strip())}", FAILED)
    return None


def as_flag(keyword: str, value: str) -> str | None:
    """An option as the running command takes it. None if that has no such flag."""
    command: Any = get_command(RUNNING_APP.get())
    for word in sys.argv[1:]:
        command = getattr(command, "commands", {}).get(word, command)
    flag = _FLAGS.get(keyword, "--" + keyword.replace("_", "-"))
    if not any(flag in parameter.opts for parameter in command.params):
        return None
    return flag if value in ("", "True") else f"{flag} {value}"


def _with_way_out(message: str) -> str:
    if any(sign in message for sign in _SIGNS_OF_DAMAGE):
        return f"{message}\nThe file is damaged. Build it anew, or restore a snapshot."
    return message
