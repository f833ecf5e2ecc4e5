"""Which page answers each address, and each kind of failure."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any

import duckdb
from flask import Flask, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, NotFound

from ..errors import CatalogError, DomainError, InputError, PeriodTooLongError, TooHardError
from .opening import BusyError
from .rendering import compile_templates, error_page, render
from .searching import destination
from .typed_text import failure_values

# The first that fits.
_FAILURES: dict[type[Exception], tuple[int, str]] = {
    BusyError: (503, "The catalogue is busy"),
    PeriodTooLongError: (400, "Past the limits of a page"),
    TooHardError: (400, "Past the limits of a page"),
    InputError: (400, "That cannot be answered"),
    DomainError: (400, "That has no answer"),
    CatalogError: (500, "That could not be done"),
    duckdb.Error: (500, "The catalogue could not be read"),
}


def create_app(db: Path, is_exported: bool = False) -> Flask:
    """The pages of one catalogue or snapshot. They keep nothing between requests.

    Pages that are to be exported offer nothing that needs the server.
    """
    app = Flask(__name__)
    app.config["IS_EXPORTED"] = is_exported
    for rule, page in _pages().items():
        app.add_url_rule(rule, endpoint=rule, view_func=partial(page, db))
    for kind, (status, title) in _FAILURES.items():
        app.register_error_handler(kind, partial(_failed, status, title))
    app.register_error_handler(HTTPException, _refused)
    compile_templates()
    return app


def _pages() -> dict[str, Callable[..., Any]]:
    """By address. Each module here whose name ends in _page or _pages lists its own in `PAGES`."""
    pages: dict[str, Callable[..., Any]] = {
        "/search": lambda _: redirect(destination(request.args.get("q", "")))
    }
    for module in iter_modules([str(Path(__file__).parent)]):
        if module.name.endswith(("_page", "_pages")):
            pages |= import_module(f".{module.name}", __package__).PAGES
    return pages


def _failed(status: int, title: str, error: Exception) -> ResponseReturnValue:
    """What was typed stays in the box, and in the page's own form, to be corrected."""
    message = error.cause if isinstance(error, CatalogError) else str(error)
    values = failure_values() | {"path": request.path, "given": request.args}
    return render("error.html", status=status, title=title, message=message, **values), status


def _refused(error: HTTPException) -> ResponseReturnValue:
    status, message = error.code or 500, error.description or ""
    if message == NotFound.description:
        message = "No page has this address. The search box takes a d, a palindrome or a field."
    headers = [(name, value) for name, value in error.get_headers() if name == "Allow"]
    return error_page(status, error.name.capitalize(), message), status, headers
