"""`catalog plot`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from .console import note
from .options import DEFAULT_PATH, Db


class Picture(StrEnum):
    PERIODS = "periods"
    CREEPERS = "creepers"
    REGULATORS = "regulators"
    CLASS_NUMBERS = "class-numbers"


def plot(
    picture: Annotated[Picture, typer.Argument(help="What to draw.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A .png, .svg or .pdf file.")],
    db: Db = DEFAULT_PATH,
) -> None:
    """Draw a figure. This needs the `plot` extra.

    Example: catalog plot periods --output periods.pdf
    """
    from catalog.reports import figures

    figures.plot(picture, db, output)
    note(f"Wrote {output}.")
