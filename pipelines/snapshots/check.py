"""Verifying a snapshot: its files against their checksums, and its rows against their digests."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import duckdb
import pyarrow as pa

from catalog.errors import CatalogError, InputError
from catalog.store.connections import first_line, scratch_connection
from catalog.store.coverage import read_coverage
from catalog.store.snapshot.ignored_files import Warn, is_ignored, warn_of
from catalog.store.snapshot.layout import (
    ALWAYS_THERE,
    CHECKSUM_LINE,
    CHECKSUMS,
    DATA,
    DOCUMENTS,
    FLATTENED,
    MANIFEST,
    damaged,
    is_flattened,
    is_snapshot_folder,
)
from catalog.store.snapshot.manifest import Manifest, read_manifest, sha256_of

from ..ingest.claims import find_shortfall
from ..workers.pool import Workers, available_cores
from ..workers.progress import Progress, unreported
from .content import ContentDigest, read_part
from .conversion import Converter

_LINE_ENDS, _NOT_IN_DATA = "line ends changed", f"not in {DATA}/"


def checksums_in(folder: Path, known: Mapping[str, str] | None = None) -> dict[str, str | None]:
    """The hash of each file in the folder, read unless it is `known`. A link has None."""
    found: dict[str, str | None] = {}
    unread = {}
    for parent, folders, files in os.walk(folder):
        for path in (Path(parent, name) for name in (*files, *folders)):
            if path.is_symlink() or not path.is_dir():
                name = path.relative_to(folder).as_posix()
                found[name] = known.get(name) if known else None
                if not found[name] and path.is_file() and not path.is_symlink():
                    unread[name] = path
    with ThreadPoolExecutor(available_cores()) as threads:
        found.update(zip(unread, threads.map(sha256_of, unread.values()), strict=True))
    return dict(sorted(found.items()))


def check_files(folder: Path, warn: Warn) -> Manifest:
    """The snapshot's manifest, or an error that names every changed, missing or extra file."""
    if not is_snapshot_folder(folder):
        raise InputError(
            f"{folder} is not a snapshot: name the folder or zip that holds {MANIFEST}."
        )
    found = checksums_in(folder)
    warn_of(folder, list(filter(is_ignored, found)), warn)
    found = {name: sha256 for name, sha256 in found.items() if not is_ignored(name)}
    problems = {name: "not a plain file" for name, sha256 in found.items() if sha256 is None}
    if not found.pop(CHECKSUMS, None):
        raise _damaged(folder, {CHECKSUMS: "missing"} | problems)
    text = (folder / CHECKSUMS).read_text(encoding="utf-8", errors="replace")
    lines = [CHECKSUM_LINE.fullmatch(line) for line in text.splitlines()]
    if not all(lines):
        problems[CHECKSUMS] = "changed"
    listed = {line[2]: line[1] for line in lines if line and not is_ignored(line[2])}
    for name in sorted({*found, *listed, *ALWAYS_THERE}):
        if name not in found:
            problems[name] = "missing"
        elif found[name] != listed.get(name):
            problems.setdefault(name, "changed" if name in listed else "extra")
    if problems:
        raise _damaged(folder, _with_causes(folder, problems, listed))
    manifest = read_manifest(folder)
    # A second record of the same hashes, in case the first was made anew after a change.
    parts = {part.path: part for part in manifest.parts}
    for name, part in parts.items():
        if found.get(name) != part.sha256 or (folder / name).stat().st_size != part.bytes:
            problems[name] = "changed" if name in found else "missing"
    problems |= dict.fromkeys(found.keys() - {*parts, *DOCUMENTS}, "extra")
    if problems:
        raise _damaged(folder, problems)
    return manifest


def _with_causes(folder: Path, problems: dict[str, str], listed: dict[str, str]) -> dict[str, str]:
    """The same problems, but with the usual accidents of a transfer called by their names."""
    named = dict(problems)
    for name, problem in problems.items():
        if problem == "changed" and name in DOCUMENTS:
            as_written = re.sub(rb"\r+\n?", b"\n", (folder / name).read_bytes())
            if hashlib.sha256(as_written).hexdigest() == listed[name]:
                named[name] = _LINE_ENDS
        elif problem == "missing" and name.startswith(f"{DATA}/"):
            stray = name.removeprefix(f"{DATA}/")
            if named.get(stray) == "extra" and is_flattened(folder, name):
                del named[name]
                named[stray] = _NOT_IN_DATA
    return named


def _damaged(folder: Path, problems: dict[str, str]) -> CatalogError:
    ways_out = {
        "extra": "Move the extra files out",
        _NOT_IN_DATA: FLATTENED,
        _LINE_ENDS: "Git, an editor or a transfer as text has changed its line ends: "
        "turn them back to LF, or fetch it again as binary",
    }
    kinds = dict.fromkeys(problems.values())
    if kinds.keys() <= ways_out.keys():
        return damaged(folder, ". ".join(ways_out[kind] for kind in kinds), problems)
    return damaged(folder, "Fetch it again", problems)


def converter_for(manifest: Manifest) -> Converter:
    return Converter.for_tables((table.columns, table.rows) for table in manifest.tables.values())


def checked_rows(folder: Path, manifest: Manifest, name: str) -> Iterator[pa.RecordBatch]:
    """A table's rows. If its digest is wrong, this raises after the last of them."""
    table = manifest.tables[name]
    digest = ContentDigest(name, table.columns, table.key, converter_for(manifest))
    for part in table.parts:
        for rows in read_part(folder / part.path, table.columns):
            digest.update(rows)
            yield rows
    if (digest.rows, digest.text) != (table.rows, table.digest):
        raise CatalogError(f"The rows of {name} in {folder} do not match their count and digest.")


def check_contents(folder: Path, manifest: Manifest, progress: Progress = unreported) -> None:
    done, total = 0, sum(table.rows for table in manifest.tables.values())
    for name in manifest.tables:
        for rows in checked_rows(folder, manifest, name):
            done += len(rows)
            progress(done, max(done, total, 1))


def check_claims(
    folder: Path, manifest: Manifest, workers: Workers, progress: Progress = unreported
) -> None:
    """Refuse a snapshot that lacks rows which it claims, as one by version 0.1.0 may."""
    with closing(scratch_connection("1GB")) as connection:
        try:
            for name, table in manifest.tables.items():
                connection.execute(f'CREATE VIEW "{name}" AS FROM {table.scan(folder)}')
            stored = read_coverage(connection)
            lost = manifest.lost_claims(stored)
            found = find_shortfall(connection, stored + lost, workers, progress)
        except duckdb.ProgrammingError as error:
            raise CatalogError(f"{folder} lacks a table or column: {first_line(error)}") from error
    if lost:
        found.lacking["rows of coverage"] = len(lost)
    if found:
        way_out = (
            "Its coverage is at fault: ask for a new one"
            if found.impossible
            else "`catalog snapshot restore` recomputes the rest; make a new version from that"
        )
        raise CatalogError(
            f"The snapshot {folder} is as it was made, but holds less than its coverage claims. "
            f"{way_out}.{found.lines()}"
        )
