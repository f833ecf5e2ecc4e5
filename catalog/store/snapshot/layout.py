"""The files of a snapshot, and how to tell one from its path."""

import os
import re
import shlex
from pathlib import Path

from ...errors import CatalogError, InputError
from ...parsing.locations import Address
from ..locks import read_start
from ..paths import db_flag

MANIFEST, CHECKSUMS = "datapackage.json", "SHA256SUMS"
ALWAYS_THERE = (MANIFEST, "README.md", "load.sql")
DOCUMENTS = (*ALWAYS_THERE, "CITATION.cff")
CHECKSUM_LINE = re.compile(r"([0-9a-f]{64})  (.+)")
DATA = "data"
FLATTENED = f"Its Parquet files have lost their folder: move them into {DATA}/"

_ZIP_START = b"PK\x03\x04"


def part_path(table: str, number: int) -> str:
    return f"{DATA}/{table}-{number:03}.parquet"


def is_snapshot_folder(path: Path) -> bool:
    """An address counts as one, even that of a zip, as the cache holds a folder for it."""
    if isinstance(path, Address):
        return True
    return any(os.path.lexists(path / name) for name in (MANIFEST, CHECKSUMS))


def is_zip(path: Path) -> bool:
    return path.is_file() and read_start(path, len(_ZIP_START)) == _ZIP_START


def is_plain_file(folder: Path, name: str) -> bool:
    """Not a link, nor behind one, which could lead out of the folder."""
    steps = (Path(name), *Path(name).parents[:-1])
    return (folder / name).is_file() and not any((folder / step).is_symlink() for step in steps)


def is_flattened(folder: Path, name: str) -> bool:
    """Whether this part lies beside the manifest, as after a download of one file at a time."""
    return not os.path.lexists(folder / name) and (folder / Path(name).name).is_file()


def verify_command(path: Path) -> str:
    return f"`catalog snapshot verify {shlex.quote(format(path))}`"


def restore_command(path: Path) -> str:
    return f"`catalog snapshot restore {shlex.quote(format(path))} --db NEW.duckdb`"


def refuse_snapshot(path: Path) -> None:
    """For whatever needs a catalogue file."""
    if is_snapshot_folder(path):
        what = "a snapshot, which can only be queried"
    elif is_zip(path):
        what = "a zip, not a catalogue file. If it holds a snapshot, unzip that to query it"
    else:
        return
    raise InputError(
        f"{path} is {what}. Check it with {verify_command(path)}, or make a catalogue file of it "
        f"with {restore_command(path)}."
    )


def damaged(folder: Path, way_out: str, problems: dict[str, str]) -> CatalogError:
    """`problems` says, by its name, what is wrong with each file."""
    lines = "".join(f"\n  {problem}: {ascii(name)[1:-1]}" for name, problem in problems.items())
    return CatalogError(f"The snapshot {folder} is not as it was made. {way_out}.{lines}")


def quoted_command(words: str, path: Path) -> str:
    """A command that writes to this catalogue. A snapshot must first become one."""
    if path.is_dir():
        return f"{restore_command(path)} and then `catalog {words} --db NEW.duckdb`"
    return f"`catalog {words} {db_flag(path)}`"
