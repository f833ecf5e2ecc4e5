"""Every row of a result, as a file."""

from collections.abc import Callable
from functools import partial
from tempfile import TemporaryFile
from typing import IO

from flask import Response, request, send_file

from ..errors import InputError
from ..formats.cells import Format
from ..parsing.integers import quoted
from ..reports.parts import Rows
from ..reports.render_rows import render_rows
from ..store.sql.results import Result

REPORT_FORMATS = (Format.TABLE, Format.LATEX, Format.JSON)
_SUFFIXES = {Format.TABLE: "txt", Format.BFILE: "b.txt", Format.LATEX: "tex", Format.MAGMA: "m"}


def read_format(text: str) -> Format:
    if text not in list(Format):
        raise InputError(f"There is no format {quoted(text)}. Choose from: {', '.join(Format)}.")
    return Format(text)


def rows_download(name: str, rows: Rows) -> Response:
    """The rows of a report, in the format that the address names."""
    format = read_format(request.args["format"])
    result = Result(*render_rows(rows, format, full=True))
    return download(name, format, partial(result.write, format=format))


def download(name: str, format: Format, write: Callable[[IO[bytes]], object]) -> Response:
    """The file is whole before any of it is sent, so a failure is a page and never a short file."""
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        write(file)
        size = file.tell()
        file.seek(0)
    except BaseException:
        file.close()
        raise
    response = send_file(
        file,
        mimetype="application/octet-stream",
        as_attachment=True,
        download_name=f"{name}.{_SUFFIXES.get(format, format)}",
    )
    response.content_length = size
    return response
