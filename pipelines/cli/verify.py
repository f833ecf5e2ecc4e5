"""`catalog verify`."""

from typing import Annotated

import typer

from catalog.store.paths import db_flag
from catalog.store.snapshot.layout import quoted_command

from .. import api
from .console import note
from .failures import FAILED
from .options import DEFAULT_PATH, Db, Jobs, integer_option
from .progress import progress_bar


def verify(
    full: Annotated[
        bool, typer.Option("--full", help="Recompute every row, not a sample.")
    ] = False,
    seed: Annotated[int, integer_option("Another seed gives another sample.", most=2**63)] = 0,
    jobs: Jobs = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Recheck a catalogue by other means than those that built it.

    Example: catalog verify --full
    """
    from ..verify.checks import MENDABLE_CHECKS

    with progress_bar("Verifying") as progress:
        verification = api.verify(db, full=full, seed=seed, jobs=jobs, progress=progress)
    print(verification)
    if not (full or verification.is_whole):
        in_full = f"`catalog verify --full {db_flag(db)}`"
        note(f"This was a sample (seed {seed}). {in_full} checks every row.")
    if failed := verification.failed:
        way_out = "Build the catalogue anew, or restore a snapshot."
        if MENDABLE_CHECKS.intersection(failed):
            way_out = (
                f"{quoted_command('mend', db)} recomputes missing rows and drops doubled ones. "
                f"For any other damage: {way_out.lower()}"
            )
        note(f"Failed: {', '.join(failed)}. {way_out}")
        raise typer.Exit(FAILED)
