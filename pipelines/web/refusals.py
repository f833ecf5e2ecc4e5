"""The answers that the server gives in place of a page."""

from werkzeug import Response

from .errors import error_page


def refusal(status: int, title: str, message: str) -> Response:
    return Response(error_page(status, title, message), status, mimetype="text/html")
