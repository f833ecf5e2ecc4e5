"""The prompt that `catalog sql` opens in a terminal."""

import io
import os
import pydoc
import re
import shlex
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from catalog.errors import CatalogError
from catalog.formats.cells import Digits, Format
from catalog.formats.writers import write_rows
from catalog.store.catalogue import Session
from catalog.store.sql.saved import saved_queries, shared_macros
from catalog.store.sql.sql_functions import FUNCTIONS

from .console import PLAN_COLUMNS, note
from .failures import explain
from .interrupts import leave_interrupts_to_python

_MOST_ROWS = 10_000
_LEAVING = re.compile(r"\s*[.\\]?(exit|quit|q)\s*;?\s*", re.IGNORECASE)
_QUOTED_OR_COMMENT = re.compile(r"""--[^\n]*|/\*.*?\*/|"[^"]*"|'[^']*'""", re.DOTALL)
_GREETING = "End a statement with ; and leave with Ctrl-D. Tab completes, and Ctrl-C cancels."


def run_prompt(db: Path, allow_inexact: bool, format: Format, limit: int | None) -> None:
    with Session(db, Digits) as session:
        leave_interrupts_to_python()
        words = sorted({*_names(session), *FUNCTIONS, *saved_queries(), *shared_macros()})
        prompt: PromptSession[str] = PromptSession(
            "catalog> ",
            multiline=True,
            prompt_continuation="    ...> ",
            key_bindings=_enter_runs_a_whole_statement(),
            completer=WordCompleter(lambda: words, ignore_case=True),
            complete_while_typing=False,
            history=_history(),
        )
        note(_GREETING)
        with suppress(EOFError):
            while not _LEAVING.fullmatch(text := _next_statement(prompt)):
                _answer(session, text, allow_inexact, format, limit or _MOST_ROWS)
                if re.search("create|alter", text, re.IGNORECASE):
                    with suppress(CatalogError, KeyboardInterrupt):
                        words = sorted({*words, *_names(session)})


def _next_statement(prompt: PromptSession[str]) -> str:
    while True:
        with suppress(KeyboardInterrupt):
            if text := prompt.prompt().strip():
                return text


def _answer(session: Session, text: str, allow_inexact: bool, format: Format, limit: int) -> None:
    try:
        result = session.deferred_sql(text, allow_inexact)
        rows, out = list(islice(result.rows, limit + 1)), io.StringIO()
        if result.columns == PLAN_COLUMNS:
            out.writelines(f"{drawing}\n" for _, drawing in rows)
        elif result.columns:
            write_rows(result.columns, rows[:limit], format, out)
        _show(out.getvalue())
        if rows[limit:]:
            note(f"Only the first {limit:,} rows are shown. `catalog sql` with --output has all.")
        if completeness := session.completeness_of(text):
            note(completeness)
    except (Exception, KeyboardInterrupt) as error:
        if failure := explain(error):
            note(failure.message)
        else:
            raise


def _show(text: str) -> None:
    """Through the user's pager, if it is longer or wider than the screen."""
    screen, lines = shutil.get_terminal_size(), text.splitlines()
    if len(lines) < screen.lines - 1 and max(map(len, lines), default=0) <= screen.columns:
        print(text, end="", flush=True)
    else:
        page(text)


def page(text: str) -> None:
    """Unless the user has set LESS, long rows scroll sideways, and stay on the screen after."""
    pager = os.environ.get("MANPAGER") or os.environ.get("PAGER")
    if not pager and os.environ.get("TERM") not in ("dumb", "emacs"):
        pager = "less" if shutil.which("less") else None
    if pager and os.name == "posix" and sys.stdout.isatty():
        # From Python 3.13, pydoc replaces LESS in the pager's environment, so the shell sets it.
        options = shlex.quote(os.environ.get("LESS", "-SX"))
        pydoc.pipepager(text, f"export LESS={options}; {pager}")
    else:
        pydoc.pager(text)


def _names(session: Session) -> Iterator[str]:
    """Tables and columns, the user's own too."""
    query = "SELECT table_name, column_name FROM duckdb_columns() WHERE NOT internal"
    return (name for row in session.deferred_sql(query, allow_inexact=True).rows for name in row)


def _enter_runs_a_whole_statement() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        bare = _QUOTED_OR_COMMENT.sub("", buffer.text).strip()
        is_whole = bare.endswith(";") and not re.search("['\"]", bare)
        if is_whole or not buffer.text.strip() or _LEAVING.fullmatch(buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)

    return keys


def _history() -> History:
    """Kept from one run to the next, if the home folder can be written."""
    with suppress(OSError, RuntimeError):
        path = Path.home() / ".pell_catalog_history"
        path.touch(0o600)
        return FileHistory(path)
    return InMemoryHistory()
