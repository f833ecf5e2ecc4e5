"""Writing the pages as a folder of plain files, which any host can serve.

Frozen-Flask does not serve here. It drops an address's query string, which our downloads need. It
makes relative only the links that a template gets from `url_for`, and ours come from the reports.
Nor can it take out a link to a page that it has not written.
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from hashlib import sha256
from pathlib import Path

from flask import Flask

from ..errors import CatalogError, InputError
from ..formats.algebra import write_label, write_palindrome
from ..formats.formulas import Terms, math
from ..limits import MAX_PAGE_PERIOD
from ..maths.big import is_square
from ..maths.factors import squarefree_part
from ..maths.families import Member, member_of_discriminant, member_of_radicand
from ..parsing.locations import Address
from ..reports import addresses
from ..reports.figures import TooFewRowsError
from ..reports.parts import Link, link_to_d, link_to_field
from ..store.drafts import draft_of
from ..store.paths import require_writable
from ..store.sql.saved import queries_by_topic
from .app import create_app
from .figure_pages import FIGURES, MEDIA
from .opening import kept_open
from .relinking import relinked
from .rendering import render, static_files

# A file's name may have 255 bytes, and on Windows so may its whole path.
_LONGEST_NAME = 100


def export_pages(
    db: Path, target: Path, max_d: int, progress: Callable[[int, int], None]
) -> tuple[int, list[str]]:
    """Make the folder, whole or not at all. Returns its number of files, and what it lacks."""
    _require_unused(target)
    require_writable(target)
    target = target.resolve()
    with draft_of(target) as draft, _by_its_name(db) as name, kept_open(name):
        site = _Site(create_app(name, is_exported=True), draft, max_d)
        site.write(progress)
        _require_unused(target)
        if target.exists():
            target.rmdir()
        draft.rename(target)
    return len(set(site.files.values())), site.notes


def _require_unused(target: Path) -> None:
    if os.path.lexists(target) and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} exists, and would be overwritten. Name a new folder.")


@contextmanager
def _by_its_name(db: Path) -> Iterator[Path]:
    """The pages quote the catalogue's path, and those that are published must name no folder."""
    if isinstance(db, Address) or not db.exists():
        yield db
        return
    with chdir((whole := db.resolve()).parent):
        yield Path(whole.name)


class _Site:
    """The files of an export, and the addresses of the server that each stands for."""

    def __init__(self, app: Flask, folder: Path, max_d: int) -> None:
        self._app, self._folder, self._max_d = app, folder, max_d
        self.notes: list[str] = []
        self.files = {"/": "index.html", "/queries": "queries.html"}
        self.files["/dictionary"] = "dictionary.html"
        for queries in queries_by_topic().values():
            for saved in queries:
                if all(each.optional for each in saved.parameters):
                    self.files[f"/query/{saved.name}"] = f"query/{saved.name}.html"
                    self.files[f"/query/{saved.name}?format=csv"] = f"query/{saved.name}.csv"
        self.files |= {f"/figures/{name}": f"figures/{name}.html" for name in FIGURES}
        self._ds = [d for d in range(2, max_d + 1) if not is_square(d)]
        self._radicands = {d: squarefree_part(d).part for d in self._ds}
        self._members = {each.family.palindrome: each for d in self._ds for each in _members(d)}
        self.files |= {addresses.of_d(d): f"d/{d}.html" for d in self._ds}
        self.files |= {addresses.of_field(r): f"field/{r}.html" for r in self._radicands.values()}
        for palindrome, member in self._members.items():
            self.files[addresses.of_family_with(member)] = _family_file(palindrome)

    def write(self, progress: Callable[[int, int], None]) -> None:
        # A link is kept only if its file is known, so the pages wait for all that is not one.
        answers = list(self.files.items())
        indexes = list(self._indexes())
        self.files |= {f"/{kind}/": f"{kind}/index.html" for kind, _, _ in indexes}
        self._add_other_names()
        self._copy_static_files()
        total = len(FIGURES) + len(answers)
        for done, name in enumerate(FIGURES, start=1):
            self._draw(name)
            progress(done, total)
        for done, (address, file) in enumerate(answers, start=len(FIGURES) + 1):
            self._save(address, file)
            progress(done, total)
        for kind, title, links in indexes:
            with self._app.app_context():
                page = render("index.html", title=title, links=links, max_d=self._max_d)
            self._save_page(page, self.files[f"/{kind}/"])

    def _indexes(self) -> Iterator[tuple[str, str, list[Link]]]:
        yield "d", "Square roots", list(map(link_to_d, self._ds))
        yield "field", "Fields", list(map(link_to_field, sorted(set(self._radicands.values()))))
        in_order = sorted(self._members.items(), key=lambda pair: (len(pair[0]), pair[0]))
        families = [
            Link(math("#", Terms(palindrome)), addresses.of_family_with(member))
            for palindrome, member in in_order
        ]
        yield "family", "Families", families

    def _add_other_names(self) -> None:
        """Links name a field by any d of it, by its discriminant or by its label."""
        for d, radicand in self._radicands.items():
            discriminant = radicand if radicand % 4 == 1 else 4 * radicand
            for name in (d, discriminant, write_label(discriminant)):
                self.files[addresses.of_field(name)] = self.files[addresses.of_field(radicand)]
        self.files["/figures"] = self.files[f"/figures/{next(iter(FIGURES))}"]

    def _copy_static_files(self) -> None:
        for address, source in static_files().items():
            self.files[address] = address.removeprefix("/")
            shutil.copyfile(source, self._path(self.files[address]))

    def _draw(self, name: str) -> None:
        shown = f"/figures/{name}.png?inline"
        try:
            for suffix in MEDIA:
                self._save(f"/figures/{name}.{suffix}", f"figures/{name}.{suffix}")
            self.files[shown] = f"figures/{name}.png"
        except TooFewRowsError as error:
            self.notes.append(f"The figure {name} is not drawn. {error.cause}")
            # In its place, the page shows why.
            self._save(shown, f"figures/{name}.svg")

    def _save(self, address: str, file: str) -> None:
        # Unlike a client's request, this lets an error through with its cause.
        with self._app.test_request_context(address):
            response = self._app.make_response(self._app.dispatch_request())
        with response:
            if response.status_code != 200:
                raise CatalogError(f"The page {address} fails. `catalog serve` shows why.")
            if response.mimetype == "text/html":
                self._save_page(response.get_data(as_text=True), file)
            else:
                with self._path(file).open("wb") as out:
                    out.writelines(response.iter_encoded())
        self.files[address] = file

    def _save_page(self, page: str, file: str) -> None:
        self._path(file).write_bytes(relinked(page, file, self.files).encode())

    def _path(self, file: str) -> Path:
        path = self._folder / file
        path.parent.mkdir(parents=True, exist_ok=True)
        return path


def _members(d: int) -> Iterator[Member]:
    """Those that the page of d names: with d as the radicand, and as the discriminant."""
    yield member_of_radicand(d, MAX_PAGE_PERIOD)
    if d % 4 < 2:
        yield member_of_discriminant(d, MAX_PAGE_PERIOD)


def _family_file(palindrome: tuple[int, ...]) -> str:
    """The name depends on the palindrome alone, so a link to it holds in a later export too."""
    name = write_palindrome(palindrome)[1:-1] or "empty"
    if len(name) > _LONGEST_NAME:
        name = sha256(name.encode()).hexdigest()[:32]
    return f"family/{name}.html"
