"""The addresses, and the page for each kind of failure."""

from pathlib import Path

from flask import Flask, Response, request

from catalog.errors import CatalogError, InputError

from .errors import error_page
from .opening import BusyError, opened


def create_app(db: Path) -> Flask:
    app = Flask(__name__)

    @app.get("/")
    def home() -> str:
        with opened(db) as catalogue:
            return error_page(200, "Catalogue", f"{len(catalogue.coverage())} spans")

    @app.get("/sql")
    def sql() -> Response:
        with opened(db) as catalogue:
            rows = list(catalogue.sql(request.args["q"]).rows)
        return Response(error_page(200, "SQL", str(rows)))

    @app.errorhandler(CatalogError)
    @app.errorhandler(InputError)
    @app.errorhandler(BusyError)
    def failed(error: Exception) -> tuple[str, int]:
        status = 503 if isinstance(error, BusyError) else 400
        return error_page(status, "No answer", str(error)), status

    return app
