"""Reading a stranger's datapackage.json, with suspicion."""

import glob
import hashlib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import CatalogError
from ...maths.big import from_decimal
from ...parsing.integers import quoted
from ..connections import sql_literal
from ..description import TYPES
from ..spans import Span
from .layout import MANIFEST, damaged, is_plain_file, part_path

FORMAT = 1
# The property of the data package that is ours.
OURS = "pell_catalog"
INTEGER_PATTERN = "0|-?[1-9][0-9]*"
VERSION_PATTERN = re.compile(
    r"(?:0|[1-9][0-9]{0,8})(?:\.(?:0|[1-9][0-9]{0,8})){2}(?:-[0-9A-Za-z.]{1,40})?"
)
_IDENTIFIER = re.compile(r"[a-z][a-z0-9_]*")
_HASHES: dict[tuple[int, ...], str] = {}

# DuckDB's type for each column, in order.
Columns = dict[str, str]


class Part(NamedTuple):
    """One Parquet file."""

    path: str
    bytes: int
    sha256: str

    def location(self, folder: Path) -> str:
        """As an SQL string. DuckDB takes a path for a pattern."""
        return sql_literal(glob.escape(str(folder.absolute() / self.path)))


class TableEntry(NamedTuple):
    columns: Columns
    key: tuple[str, ...]
    rows: int
    digest: str
    parts: list[Part]

    def locations(self, folder: Path) -> str:
        """As an SQL list."""
        return f"[{', '.join(part.location(folder) for part in self.parts)}]"

    def scan(self, folder: Path) -> str:
        """SQL for the rows as they are stored."""
        return scan_of(self.locations(folder))


class Manifest(NamedTuple):
    version: str
    revision: str
    tables: dict[str, TableEntry]
    coverage: list[Span]
    # The version of pell-catalog that wrote it.
    software: str

    @property
    def parts(self) -> list[Part]:
        return [part for table in self.tables.values() for part in table.parts]

    def lost_claims(self, stored: list[Span]) -> list[Span]:
        """The table `coverage` can be short like any other, but the manifest repeats it whole."""
        kept = set(stored)
        return [span for span in self.coverage if span not in kept]


def scan_of(locations: str) -> str:
    # DuckDB would take a folder named a=b for a column.
    return f"read_parquet({locations}, hive_partitioning := false)"


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def has_hash(path: Path, sha256: str) -> bool:
    """A server reads each file once, for as long as the file stays as it is."""
    if not path.is_file():
        return False
    state = path.stat()
    key = (state.st_dev, state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns)
    if key not in _HASHES:
        _HASHES[key] = sha256_of(path)
    return _HASHES[key] == sha256


def read_manifest(folder: Path) -> Manifest:
    """Names and paths are held to our own patterns, so none leaves the folder or enters SQL."""
    if not is_plain_file(folder, MANIFEST):
        problem = "not a plain file" if (folder / MANIFEST).exists() else "missing"
        raise damaged(folder, "Fetch it again", {MANIFEST: problem})
    try:
        package = json.loads((folder / MANIFEST).read_bytes())
        ours = package[OURS]
        if type(ours["snapshot_format"]) is not int:
            raise ValueError("its snapshot_format is not an integer")
        if ours["snapshot_format"] > FORMAT:
            raise CatalogError(f"{folder} was made by a newer pell-catalog. Upgrade to read it.")
        resources = {each["path"]: each for each in package["resources"]}
        tables = {name: _entry(name, told, resources) for name, told in ours["tables"].items()}
        if resources:
            raise ValueError(f"the path {quoted(next(iter(resources)))} is no part of a table")
        if not all(table.parts for table in tables.values()):
            raise ValueError("one of its tables has no file")
        if not (
            VERSION_PATTERN.fullmatch(package["version"]) and ours["schema_revision"].isalnum()
        ):
            raise ValueError("its version or its schema revision is malformed")
        coverage = list(map(_span, ours["coverage"]))
        return Manifest(
            package["version"], ours["schema_revision"], tables, coverage, ours["software_version"]
        )
    except (
        ValueError,
        OverflowError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
    ) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        if isinstance(error, json.JSONDecodeError):
            cause = f"it is not JSON, at line {error.lineno}, column {error.colno}"
        raise CatalogError(f"{folder / MANIFEST} does not describe a snapshot: {cause}.") from error


def _span(told: dict[str, Any]) -> Span:
    source, n, family, low, high, members = (told[name] for name in Span._fields)
    if not (
        isinstance(source, str)
        and isinstance(family, str | None)
        and all(each is None or (type(each) is int and abs(each) < 2**31) for each in (n, members))
        and all(re.fullmatch(INTEGER_PATTERN, each) for each in (low, high))
    ):
        raise ValueError("its coverage is malformed")
    return Span(source, n, family, from_decimal(low), from_decimal(high), members)


def _entry(name: str, told: dict[str, Any], resources: dict[str, Any]) -> TableEntry:
    """Takes the table's own files out of `resources`."""
    columns, key = told["columns"], tuple(told["key"])
    if not (
        all(map(_IDENTIFIER.fullmatch, [name, *columns]))
        and set(columns.values()) <= TYPES.keys()
        and set() < set(key) <= columns.keys()
    ):
        raise ValueError(f"the table {quoted(name)} has a name, a type or a key that is not ours")
    parts: list[Part] = []
    while resource := resources.pop(part_path(name, len(parts)), None):
        sha256 = resource["hash"].removeprefix("sha256:")
        size = resource["bytes"]
        if not (type(size) is int and 0 <= size < 2**63 and re.fullmatch("[0-9a-f]{64}", sha256)):
            raise ValueError(f"the size or the hash of {resource['path']} is malformed")
        parts.append(Part(resource["path"], size, sha256))
    return TableEntry(columns, key, int(told["rows"]), told["digest"], parts)
