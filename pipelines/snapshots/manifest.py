"""datapackage.json (Data Package v2): writing ours, and reading a stranger's with suspicion."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression
from sqlalchemy import Column, Table

from catalog.errors import CatalogError, InputError
from catalog.maths.big import from_decimal, to_decimal
from catalog.notation.integers import quoted
from catalog.store.schema import key_of, type_of
from catalog.store.spans import Span
from catalog.version import VERSION

from .content import INTEGER_PATTERN, STORED_TYPES, Columns

NAME = "pell-catalog"
TITLE = "pell-catalog: periodic continued fractions, palindromic families and Pell solutions"
MANIFEST, CHECKSUMS = "datapackage.json", "SHA256SUMS"
FORMAT = 1

_OURS = "pell_catalog"
_VERSION = re.compile(
    r"(?:0|[1-9][0-9]{0,8})(?:\.(?:0|[1-9][0-9]{0,8})){2}(?:-[0-9A-Za-z.]{1,40})?"
)
_IDENTIFIER = re.compile(r"[a-z][a-z0-9_]*")
_FIELD_TYPES = {
    "BIGNUM": "string",
    "BIGNUM[]": "array",
    "VARCHAR": "string",
    "BOOLEAN": "boolean",
    "INTEGER": "integer",
    "BIGINT": "integer",
    "DOUBLE": "number",
}


@dataclass(frozen=True)
class Release:
    """What the user says of a snapshot. Nothing that is left out is made up."""

    version: str
    authors: tuple[str, ...] = ()
    license: str | None = None

    def __post_init__(self) -> None:
        if not _VERSION.fullmatch(self.version):
            raise InputError(f"{quoted(self.version)} is not a version like 1.0.0.")
        if self.license is not None:
            _require_spdx(self.license)
        if not all(author.strip() and author.isprintable() for author in self.authors):
            raise InputError("An author's name must be one line of text.")
        if any(author.count(",") > 1 for author in self.authors):
            raise InputError('Give --author once for each person, as "Family, Given".')

    @property
    def is_citable(self) -> bool:
        return bool(self.authors and self.license)


def _require_spdx(license: str) -> None:
    """One identifier from SPDX's list, in its exact spelling."""
    try:
        spelled = str(canonicalize_license_expression(license))
    except InvalidLicenseExpression:
        spelled = ""
    if not re.fullmatch(r"[A-Za-z0-9.-]+", spelled):
        raise InputError(f"{quoted(license)} is not an SPDX identifier like CC-BY-4.0.")
    if spelled != license:
        raise InputError(f"SPDX spells that licence {spelled}.")


class Part(NamedTuple):
    """One Parquet file."""

    path: str
    bytes: int
    sha256: str


class TableEntry(NamedTuple):
    columns: Columns
    key: tuple[str, ...]
    rows: int
    digest: str
    parts: list[Part]


class Manifest(NamedTuple):
    version: str
    revision: str
    tables: dict[str, TableEntry]
    coverage: list[Span]


def part_path(table: str, number: int) -> str:
    return f"data/{table}-{number:03}.parquet"


def manifest_text(
    release: Release, revision: str, tables: dict[Table, TableEntry], coverage: list[Span]
) -> str:
    package: dict[str, Any] = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": NAME,
        "title": TITLE,
        "version": release.version,
    }
    if release.authors:
        package["contributors"] = [
            {"title": name, "roles": ["creator"]} for name in release.authors
        ]
    if release.license:
        package["licenses"] = [{"name": release.license}]
    package[_OURS] = {
        "snapshot_format": FORMAT,
        "schema_revision": revision,
        "software_version": VERSION,
        "coverage": [
            span._asdict() | {"low": to_decimal(span.low), "high": to_decimal(span.high)}
            for span in coverage
        ],
        "tables": {
            table.name: {
                "rows": entry.rows,
                "digest": entry.digest,
                "key": entry.key,
                "columns": entry.columns,
            }
            for table, entry in tables.items()
        },
    }
    package["resources"] = [
        _resource(table, part) for table, entry in tables.items() for part in entry.parts
    ]
    return json.dumps(package, indent=2, ensure_ascii=False) + "\n"


def _resource(table: Table, part: Part) -> dict[str, Any]:
    table_schema: dict[str, Any] = {"fields": [_field(column) for column in table.columns]}
    if not any(table.c[name].nullable for name in key_of(table)):
        table_schema["primaryKey"] = key_of(table)
    return {
        "name": Path(part.path).stem,
        "type": "table",
        "path": part.path,
        "description": table.comment,
        "format": "parquet",
        "mediatype": "application/vnd.apache.parquet",
        "bytes": part.bytes,
        "hash": f"sha256:{part.sha256}",
        "schema": table_schema,
    }


def _field(column: Column[Any]) -> dict[str, Any]:
    constraints: dict[str, Any] = {"required": not column.nullable}
    if type_of(column) == "BIGNUM":
        constraints["pattern"] = f"({INTEGER_PATTERN})"
    return {
        "name": column.name,
        "type": _FIELD_TYPES[type_of(column)],
        "description": column.comment,
        "constraints": constraints,
    }


def read_manifest(folder: Path) -> Manifest:
    """Names and paths are held to our own patterns, so none leaves the folder or enters SQL."""
    try:
        package = json.loads((folder / MANIFEST).read_bytes())
        ours = package[_OURS]
        if ours["snapshot_format"] > FORMAT:
            raise CatalogError(f"{folder} was made by a newer pell-catalog. Upgrade to read it.")
        resources = {each["path"]: each for each in package["resources"]}
        tables = {name: _entry(name, told, resources) for name, told in ours["tables"].items()}
        if resources:
            raise ValueError(f"the path {quoted(next(iter(resources)))} is no part of a table")
        if not (_VERSION.fullmatch(package["version"]) and ours["schema_revision"].isalnum()):
            raise ValueError("its version or its schema revision is malformed")
        coverage = list(map(_span, ours["coverage"]))
        return Manifest(package["version"], ours["schema_revision"], tables, coverage)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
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
        and set(columns.values()) <= STORED_TYPES.keys()
        and set() < set(key) <= columns.keys()
    ):
        raise ValueError(f"the table {quoted(name)} has a name, a type or a key that is not ours")
    parts: list[Part] = []
    while resource := resources.pop(part_path(name, len(parts)), None):
        sha256 = resource["hash"].removeprefix("sha256:")
        parts.append(Part(resource["path"], resource["bytes"], sha256))
    return TableEntry(columns, key, int(told["rows"]), told["digest"], parts)
