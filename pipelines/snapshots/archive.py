"""A snapshot as one zip file: writing ours, and reading one as a folder."""

import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile, ZipInfo

from catalog.parsing.locations import Address, copy_of
from catalog.store.snapshot.cache import CachedSnapshot
from catalog.store.snapshot.ignored_files import Warn
from catalog.store.snapshot.layout import is_zip
from catalog.store.snapshot.zips import unpack

_UNIX = 3


def write_zip(folder: Path, target: Path) -> None:
    """With no date, owner or compression, its bytes follow from those of the files."""
    names = sorted(
        path.relative_to(folder.parent).as_posix() for path in folder.rglob("*") if path.is_file()
    )
    with ZipFile(target, "x") as archive:
        for name in names:
            path, entry = folder.parent / name, ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = _UNIX, (stat.S_IFREG | 0o644) << 16
            entry.file_size = path.stat().st_size
            with path.open("rb") as source, archive.open(entry, "w") as packed:
                shutil.copyfileobj(source, packed)


@contextmanager
def unpacked(path: Path, warn: Warn) -> Iterator[Path]:
    """The snapshot's folder. That of a zip or an address is a copy, which no error names."""
    if isinstance(path, Address):
        yield copy_of(path, CachedSnapshot(path).whole())
        return
    if not is_zip(path):
        yield path
        return
    with TemporaryDirectory(prefix="pell-catalog-") as scratch:
        unpack(path, Path(scratch), warn)
        yield copy_of(path, Path(scratch))
