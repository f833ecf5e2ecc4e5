"""datapackage.json (Data Package v2): writing ours."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression

from catalog.errors import InputError
from catalog.maths.big import to_decimal
from catalog.parsing.integers import quoted
from catalog.store.description import TYPES, Column, Table
from catalog.store.snapshot.manifest import (
    FORMAT,
    INTEGER_PATTERN,
    OURS,
    VERSION_PATTERN,
    Part,
    TableEntry,
)
from catalog.store.spans import Span
from catalog.version import VERSION

NAME = "pell-catalog"
TITLE = "pell-catalog: periodic continued fractions, palindromic families and Pell solutions"

# Citation File Format takes no other characters in a DOI.
_DOI = re.compile(r"10\.[0-9]{4,9}(\.[0-9]+)?/[A-Za-z0-9:/_;.()\[\]-]+")
# Readers paste an address into shells, SQL and Markdown. None gives these characters a meaning.
_ADDRESS = re.compile(
    r"https?://[A-Za-z0-9][A-Za-z0-9.-]*(:[0-9]{1,5})?(/([A-Za-z0-9._~/:@+=,-]|%[0-9A-Fa-f]{2})*)?"
)


@dataclass(frozen=True)
class Release:
    """What the user says of a snapshot. Nothing that is left out is made up."""

    version: str
    authors: tuple[str, ...] = ()
    license: str | None = None
    title: str | None = None
    url: str | None = None
    """Where its folder or its zip will be published."""
    doi: str | None = None

    def __post_init__(self) -> None:
        if not VERSION_PATTERN.fullmatch(self.version):
            raise InputError(f"{quoted(self.version)} is not a version like 1.0.0.")
        if self.license is not None:
            _require_spdx(self.license)
        if not all(author.strip() and author.isprintable() for author in self.authors):
            raise InputError("An author's name must be one line of text.")
        if any(author.count(",") > 1 for author in self.authors):
            raise InputError('Give --author once for each person, as "Family, Given".')
        if self.title is not None and not (self.title.strip() and self.title.isprintable()):
            raise InputError("A title must be one line of text.")
        if self.url is not None and not _ADDRESS.fullmatch(self.url):
            raise InputError(
                f"{quoted(self.url)} is not an address like https://example.org/{self.folder}/. "
                "Leave out any password, ? or #, and percent-encode spaces and other signs."
            )
        if self.doi is not None and not _DOI.fullmatch(self.doi):
            raise InputError(
                f"{quoted(self.doi)} is not a DOI like 10.5281/zenodo.1234567, with no prefix."
            )

    @property
    def folder(self) -> str:
        return f"{NAME}-{self.version}"

    @property
    def has_zip_address(self) -> bool:
        return urlsplit(self.url or "").path.lower().endswith(".zip")

    @property
    def doi_address(self) -> str | None:
        return self.doi and f"https://doi.org/{quote(self.doi)}"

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


def manifest_text(
    release: Release, revision: str, tables: dict[Table, TableEntry], coverage: list[Span]
) -> str:
    package: dict[str, Any] = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": NAME,
        "title": release.title or TITLE,
        "version": release.version,
    }
    if release.doi:
        package["id"] = release.doi_address
    if release.url:
        package["homepage"] = release.url
    if release.authors:
        package["contributors"] = [
            {"title": name, "roles": ["creator"]} for name in release.authors
        ]
    if release.license:
        package["licenses"] = [{"name": release.license}]
    package[OURS] = {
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
    if not any(column.nullable for column in table.only(*table.key)):
        table_schema["primaryKey"] = table.key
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


def _field(column: Column) -> dict[str, Any]:
    constraints: dict[str, Any] = {"required": not column.nullable}
    if column.type == "BIGNUM":
        constraints["pattern"] = f"({INTEGER_PATTERN})"
    field: dict[str, Any] = {
        "name": column.name,
        "type": TYPES[column.type].package,
        "description": column.comment,
        "constraints": constraints,
    }
    if column.nullable and field["type"] == "integer":
        # How a NULL reaches a validator that reads through pandas, as Frictionless does.
        field["missingValues"] = ["", "nan"]
    return field
