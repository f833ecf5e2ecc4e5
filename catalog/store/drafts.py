"""Making a file or a folder that appears whole or not at all."""

import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from .paths import is_duckdb_file, require_writable


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """A path on the target's file system, removed with all beside it unless moved away in time."""
    prefix = f".{target.name[:100]}.draft-"
    for left_behind in target.parent.glob(glob.escape(prefix) + "*"):
        if not _is_running(left_behind.name.removeprefix(prefix)):
            shutil.rmtree(left_behind, ignore_errors=True)
    folder = target.parent / f"{prefix}{os.getpid()}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    try:
        yield folder / target.name
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def publish_database(draft: Path, target: Path) -> bool:
    """Give the draft its name, unless that is taken. Returns whether it did."""
    if os.path.lexists(target):
        return False
    # The log of a deleted database would be replayed into this one.
    target.with_name(target.name + ".wal").unlink(missing_ok=True)
    try:
        # Unlike a rename, a link cannot replace a file that appeared a moment ago.
        target.hardlink_to(draft)
    except FileExistsError:
        return False
    except OSError:
        draft.rename(target)
    return True


def _is_running(pid: str) -> bool:
    if not pid.isdecimal() or os.name != "posix":
        return True
    try:
        os.kill(int(pid), 0)
    except ProcessLookupError:
        return False
    except (PermissionError, OverflowError):
        pass
    return True


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Where to write a result, so that a failure leaves an earlier one as it was."""
    if target.exists() and not target.is_file():
        # A device or a pipe, which has no earlier content.
        yield target
        return
    if target.exists() and is_duckdb_file(target):
        raise InputError(f"{target} is a database, and would be overwritten. Choose another name.")
    require_writable(target)
    with draft_of(target.resolve()) as draft:
        yield draft
        draft.replace(target.resolve())
