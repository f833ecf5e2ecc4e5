"""Alembic's entry point, for `catalog migrate` and for `alembic [-x db=PATH] …` in a checkout."""

import os
from contextlib import closing
from pathlib import Path

from alembic import context
from sqlalchemy import Connection

from catalog import DB_VARIABLE, DEFAULT_DB
from catalog.store.connections import attach, scratch_connection
from catalog.store.migrate import sqlalchemy_transaction


def run(connection: Connection) -> None:
    context.configure(connection=connection)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    named = context.get_x_argument(as_dictionary=True).get("db")
    with closing(scratch_connection()) as duck:
        attach(duck, Path(named or os.environ.get(DB_VARIABLE) or DEFAULT_DB), writable=True)
        with sqlalchemy_transaction(duck) as wrapped:
            run(wrapped)
