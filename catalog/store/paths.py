"""What can be told of a path before anything is opened or written."""

import os
import shlex
import shutil
from pathlib import Path

from ..errors import CatalogError, InputError
from ..parsing.locations import Address
from .locks import read_start

_MAGIC_AT = slice(8, 12)


def db_flag(path: Path) -> str:
    """The flag that makes a suggested command act on this file."""
    return f"--db {shlex.quote(str(path))}"


def is_duckdb_file(path: Path) -> bool:
    return read_start(path, _MAGIC_AT.stop)[_MAGIC_AT] == b"DUCK"


def require_writable(path: Path) -> None:
    """Refuse early a file that cannot be made or changed. Logs and drafts are written beside it."""
    if isinstance(path, Address):
        raise InputError(f"Cannot write {path}: an address can only be read. Name a file.")
    folder = path.absolute().parent
    if not folder.is_dir():
        raise InputError(f"Cannot write {path}: the folder {folder} does not exist.")
    if not os.access(folder, os.W_OK):
        raise CatalogError(f"Cannot write {path}: the folder {folder} is not writable.")
    if path.exists() and not os.access(path, os.W_OK):
        raise CatalogError(f"Cannot write {path}: the file is read-only.")


def require_room(path: Path, size: int) -> None:
    """Refuse to start on about `size` more bytes of a file, if its disk has not that many free."""
    folder = path.resolve().parent
    if folder.is_dir() and size > (free := shutil.disk_usage(folder).free):
        raise InputError(
            f"This needs about {-(-size // 10**6):,} MB, and the disk of {path} has "
            f"{free // 10**6:,} MB free.",
            advice="Make room, ask for less, or pass {ignore_free_space:True} to go on until the "
            "disk is full.",
        )
