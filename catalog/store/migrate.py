"""Running the Alembic migrations on a DuckDB connection."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.ddl.impl import DefaultImpl
from duckdb import DuckDBPyConnection
from duckdb_engine import ConnectionWrapper
from sqlalchemy import Connection, StaticPool, create_engine

from ..errors import CatalogError
from .connections import first_line


class DuckDBImpl(DefaultImpl):
    """Defining this registers the dialect with Alembic."""

    __dialect__ = "duckdb"
    transactional_ddl = True


@contextmanager
def sqlalchemy_transaction(connection: DuckDBPyConnection) -> Iterator[Connection]:
    """One transaction on `connection`, which stays open afterwards."""
    engine = create_engine(
        "duckdb://", creator=lambda: ConnectionWrapper(connection), poolclass=StaticPool
    )
    with engine.begin() as wrapped:
        yield wrapped


def upgrade(connection: DuckDBPyConnection, revision: str) -> None:
    """Run every migration up to `revision`, or none of them."""
    config = Config()
    scripts = Path(str(files("catalog.migrations") / "env.py")).parent
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    try:
        with sqlalchemy_transaction(connection) as wrapped:
            config.attributes["connection"] = wrapped
            command.upgrade(config, revision)
    except Exception as error:
        raise CatalogError(
            f"The migration to schema {revision} failed, and the file is as it was: "
            f"{first_line(getattr(error, 'orig', error))}"
        ) from error
