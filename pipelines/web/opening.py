"""The catalogue as one request sees it: held briefly, and shut off from the rest of the machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from catalog.errors import CatalogError
from catalog.store.catalogue import Catalogue
from catalog.store.connections import sql_literal
from catalog.store.snapshot.manifest import read_manifest


class BusyError(CatalogError):
    """Another process, such as a build, holds the file."""


class _Confined(Catalogue):
    def confine(self) -> None:
        parts = read_manifest(self.path).parts if self.path.is_dir() else ()
        paths = ", ".join(sql_literal(str(self.path.absolute() / part.path)) for part in parts)
        self._connection.execute(f"""
            SET temp_directory = '';
            SET autoinstall_known_extensions = false;
            SET autoload_known_extensions = false;
            SET allowed_paths = [{paths}];
            SET allowed_configs = ['arrow_large_buffer_size', 'enable_progress_bar'];
            SET enable_external_access = false;
            SET lock_configuration = true;
        """)


@contextmanager
def opened(db: Path) -> Iterator[Catalogue]:
    """Read every result inside the block. Raises `BusyError` while a writer has the file."""
    try:
        catalogue = _Confined(db)
    except CatalogError as error:
        if "lock on file" in str(error.__cause__):
            raise BusyError(
                f"{db} is busy: a build or another program is writing to it."
            ) from error
        raise
    with catalogue:
        catalogue.confine()
        yield catalogue
