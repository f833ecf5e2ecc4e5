"""Unpacking a stranger's zip of a snapshot, with suspicion."""

import errno
import shutil
import stat
import zlib
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from ...errors import CatalogError, InputError
from .ignored_files import Warn, is_ignored, warn_of
from .layout import CHECKSUMS, MANIFEST, damaged

_ENCRYPTED = 1
# A snapshot has about a hundred files at most, and a file manager may add one for each.
_MOST_ENTRIES = 1000
# Parquet is compressed already, so only the documents shrink much.
_MOST_GROWTH, _ROOM_FOR_DOCUMENTS = 20, 256 << 20


def unpack(path: Path, folder: Path, warn: Warn) -> None:
    """Put the snapshot's files into an empty folder."""
    try:
        with ZipFile(path) as archive:
            _unpack(path, archive, folder, warn)
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise CatalogError(f"The zip {path} is damaged. Fetch it again. ({error})") from error


def _unpack(path: Path, archive: ZipFile, folder: Path, warn: Warn) -> None:
    entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    if len(entries) > _MOST_ENTRIES:
        raise InputError(f"{path} is not a snapshot: it has {len(entries):,} files.")
    warn_of(path, [entry.filename for entry in entries if is_ignored(entry.filename)], warn)
    entries = [entry for entry in entries if not is_ignored(entry.filename)]
    root = _root(path, entries)
    if problems := dict(_problems(entries, root)):
        raise damaged(path, "Fetch it again", problems)
    _require_room(path, folder, sum(entry.file_size for entry in entries))
    for entry in entries:
        target = folder / entry.filename.removeprefix(root)
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            # `zipfile` stops at the size that the entry declares, and checks its CRC.
            with archive.open(entry) as source, target.open("xb") as file:
                shutil.copyfileobj(source, file)
        except (FileExistsError, NotADirectoryError) as error:
            raise damaged(path, "Fetch it again", {entry.filename: "twice in the zip"}) from error
        except OSError as error:
            if error.errno == errno.EINVAL:
                # A seek to before the start, as when a piece of the zip is missing.
                raise BadZipFile("an entry is out of place") from error
            raise CatalogError(
                f"Cannot unpack {entry.filename!a} from {path}: {error.strerror}."
            ) from error


def _root(path: Path, entries: list[ZipInfo]) -> str:
    """How every name starts. People zip a folder, or only what is in it."""
    roots = {
        entry.filename.removesuffix(name)
        for entry in entries
        if (name := entry.filename.rpartition("/")[2]) in (MANIFEST, CHECKSUMS)
    }
    if len(roots) != 1:
        raise InputError(f"{path} is not a snapshot: it must hold just one {MANIFEST}.")
    return roots.pop()


def _problems(entries: list[ZipInfo], root: str) -> Iterator[tuple[str, str]]:
    for entry in entries:
        name = entry.filename
        # On Windows, a backslash or a drive would lead out as well.
        if {"", ".", ".."} & set(name.split("/")) or {"\\", ":"} & set(name):
            yield name, "unsafe path"
        elif not name.startswith(root) or name.removeprefix(root).count("/") > 1:
            yield name, "extra"
        elif stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG):
            yield name, "not a plain file"
        elif entry.flag_bits & _ENCRYPTED or entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            # The other methods are unpacked with no bound on memory.
            yield name, "encrypted or unusually compressed, so unzip it first"


def _require_room(path: Path, folder: Path, size: int) -> None:
    needed = f"{-(-size // 10**6):,} MB"
    if size > _MOST_GROWTH * path.stat().st_size + _ROOM_FOR_DOCUMENTS:
        raise CatalogError(f"{path} would unpack to {needed}, too much for a snapshot of its size.")
    if size > shutil.disk_usage(folder).free:
        raise CatalogError(
            f"Unpacking {path} needs {needed}, and {folder.parent} has less free. "
            "Set TMPDIR to another folder, or unzip it yourself."
        )
