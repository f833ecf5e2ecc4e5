"""The local copy of a snapshot that is read by its address.

The cache has a folder for each address. In that is one for each manifest seen there, named by the
manifest's hash and laid out as a snapshot, and the file `current`, which names the one in use.
A file is fetched into a draft of its process, checked, and only then renamed into place.
"""

import hashlib
import os
import platform
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from threading import RLock
from urllib.parse import urlsplit

from ...errors import CatalogError, describe_os_error
from ...parsing.locations import Address, copy_of
from ..drafts import draft_of
from .downloads import FetchError, WrongFileError, download
from .layout import CHECKSUM_LINE, CHECKSUMS, DOCUMENTS, MANIFEST, damaged, is_zip
from .manifest import Part, has_hash, read_manifest, sha256_of
from .zips import unpack

CACHE_VARIABLE = "CATALOG_CACHE"
# Nothing tells the size of these in advance.
_MOST_DOCUMENT_BYTES, _MOST_ZIP_BYTES = 256 << 20, 64 << 30
# Zenodo's API puts /content after a file's name.
_ZIP_PATH = re.compile(r"\.zip(/content)?$", re.IGNORECASE)
# The threads of a process share its draft.
_DRAFTING = RLock()


class CachedSnapshot:
    """`folder` has the manifest, and whichever other files have been fetched."""

    def __init__(self, address: Address, anew: bool = False) -> None:
        """With `anew`, whatever the address has now is fetched whole, and used from then on."""
        self._address, self._url = address, urlsplit(address.url)._replace(fragment="")
        self._is_zip = bool(_ZIP_PATH.search(self._url.path))
        self._root = self._url.path.removesuffix(f"/{MANIFEST}").rstrip("/")
        key = self._url._replace(path=self._root).geturl()
        self._home = _cache_folder() / hashlib.sha256(key.encode()).hexdigest()[:32]
        is_first_use = address.kept is None
        self.folder = (None if anew else self._kept()) or self._renew()
        address.kept = self.folder
        self.manifest = read_manifest(copy_of(address, self.folder))
        if is_first_use:
            day = date.fromtimestamp((self.folder / MANIFEST).stat().st_mtime)
            address.note(f"Reading version {self.manifest.version} of {address}, as of {day}.")
        if anew and not self._is_zip:
            self._fetch(self.manifest.parts)
            self._fetch_documents()

    def require(self, parts: Iterable[Part]) -> None:
        """Fetch those of these parts that the cache lacks, or that have changed in it."""
        wanted = [part for part in parts if not has_hash(self.folder / part.path, part.sha256)]
        if wanted and self._is_zip:
            self._require_same(self._renew())
        elif wanted:
            self._fetch(wanted)

    def whole(self) -> Path:
        """The folder, with every part and every document."""
        self.require(self.manifest.parts)
        if not (self._is_zip or (self.folder / CHECKSUMS).exists()):
            self._fetch_documents()
        return self.folder

    def _kept(self) -> Path | None:
        with suppress(OSError, ValueError):
            folder = self._address.kept or self._home / (self._home / "current").read_text()
            if has_hash(folder / MANIFEST, folder.name):
                return folder
        return None

    def _renew(self) -> Path:
        """Fetch the manifest or the zip, and make its version the one in use."""
        with self._draft() as draft:
            fresh = copy_of(self._address, draft / "snapshot")
            fresh.mkdir()
            if self._is_zip:
                self._fetch_zip(copy_of(self._address, draft / "zip"), fresh)
            else:
                self._fetch_manifest(fresh)
            folder = self._home / sha256_of(fresh / MANIFEST)
            files = {path.relative_to(fresh) for path in fresh.rglob("*") if path.is_file()}
            for name in files:
                _keep(fresh / name, folder / name)
            # An earlier zip may have had this manifest, and other files beside it.
            for path in folder.rglob("*") if self._is_zip else ():
                if path.is_file() and path.relative_to(folder) not in files:
                    path.unlink(missing_ok=True)
            (draft / "current").write_text(folder.name)
            _keep(draft / "current", self._home / "current")
        return folder

    def _fetch_manifest(self, fresh: Path) -> None:
        try:
            download(self._url_of(MANIFEST), fresh / MANIFEST, _MOST_DOCUMENT_BYTES)
        except WrongFileError as error:
            raise CatalogError(
                f"{error} An address must be that of a snapshot's folder, or end in .zip."
            ) from error
        read_manifest(fresh)

    def _fetch_zip(self, archive: Path, fresh: Path) -> None:
        with self._address.bar("Fetching the zip") as progress:
            download(self._url.geturl(), archive, _MOST_ZIP_BYTES, progress=progress)
        if not is_zip(archive):
            raise FetchError(self._address.url, "the server's answer is not a zip")
        unpack(archive, fresh, self._address.note)
        if problems := {
            part.path: "changed" if (fresh / part.path).exists() else "missing"
            for part in read_manifest(fresh).parts
            if not has_hash(fresh / part.path, part.sha256)
        }:
            raise damaged(fresh, "Tell its publisher", problems)

    def _fetch(self, parts: list[Part]) -> None:
        before, total = 0, max(1, sum(part.bytes for part in parts))
        with self._address.bar(f"Fetching {total / 1e6:,.1f} MB") as progress:
            for part in parts:

                def report(done: int, size: int, start: int = before, part: Part = part) -> None:
                    progress(start + part.bytes * done // size, total)

                with self._fetching(part.path) as draft:
                    download(self._url_of(part.path), draft, part.bytes, part.sha256, report)
                before += part.bytes

    def _fetch_documents(self) -> None:
        """The checksums are kept last, so that they stand for all the documents."""
        with self._fetching(CHECKSUMS) as sums:
            download(self._url_of(CHECKSUMS), sums, _MOST_DOCUMENT_BYTES)
            lines = sums.read_text(encoding="utf-8", errors="replace").splitlines()
            listed = {line[2]: line[1] for line in map(CHECKSUM_LINE.fullmatch, lines) if line}
            if listed.pop(MANIFEST, None) != self.folder.name:
                raise WrongFileError(self._url_of(CHECKSUMS), f"it does not match {MANIFEST}")
            for name in sorted(listed.keys() & DOCUMENTS):
                draft = sums.with_name(name)
                download(self._url_of(name), draft, _MOST_DOCUMENT_BYTES, listed[name])
                _keep(draft, self.folder / name)

    @contextmanager
    def _fetching(self, name: str) -> Iterator[Path]:
        """Where to put a file, which is kept if the block ends well."""
        try:
            with self._draft() as draft:
                yield draft / "file"
                _keep(draft / "file", self.folder / name)
        except WrongFileError as error:
            try:
                current = self._renew()
            except CatalogError:
                raise error from None
            self._require_same(current)
            raise

    def _require_same(self, current: Path) -> None:
        if current != self.folder:
            raise CatalogError(
                f"The snapshot at {self._address} has been replaced. This was reading version "
                f"{self.manifest.version}, and the address now has another, which calls itself "
                f"{read_manifest(current).version}. Run or open it again to read that one."
            )

    @contextmanager
    def _draft(self) -> Iterator[Path]:
        try:
            self._home.mkdir(parents=True, exist_ok=True)
            # Machines that share a home folder do not share their process numbers.
            with _DRAFTING, draft_of(self._home / f"on-{platform.node()}") as draft:
                draft.mkdir()
                yield draft
        except OSError as error:
            raise CatalogError(
                f"Cannot write to the cache. {describe_os_error(error)} "
                f"Set {CACHE_VARIABLE} to another folder."
            ) from error

    def _url_of(self, name: str) -> str:
        return self._url._replace(path=f"{self._root}/{name}").geturl()


def _cache_folder() -> Path:
    if chosen := os.environ.get(CACHE_VARIABLE):
        return Path(chosen).expanduser().absolute()
    from pooch import os_cache

    return Path(os_cache("pell-catalog"))


def _keep(draft: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft.replace(target)
