"""The first page: what this catalogue holds, and some ways in."""

from pathlib import Path

from ..reports.holdings import row_counts, unfinished_builds
from ..store.coverage import describe_coverage
from ..store.paths import db_flag
from .opening import opened
from .recipes import Recipe, command
from .rendering import render


def home_page(db: Path) -> str:
    with opened(db) as catalogue:
        counts, unfinished = row_counts(catalogue), unfinished_builds(catalogue)
        coverage = describe_coverage(catalogue.coverage())
    del counts["coverage"]
    return render(
        "home.html",
        name=f"snapshot {catalogue.snapshot_version}" if catalogue.snapshot_version else db.name,
        counts=counts,
        coverage=coverage,
        unfinished=[f"{each} {db_flag(db)}" for each in unfinished],
        recipe=Recipe(command("info", "--db", db), "SELECT * FROM coverage ORDER BY ALL"),
    )


PAGES = {"/": home_page}
