"""The page that says why there is no answer."""

from .rendering import render


def error_page(status: int, title: str, message: str) -> str:
    """It needs no request, so the server can show it when a page has been stopped."""
    return render("error.html", status=status, title=title, message=message)
