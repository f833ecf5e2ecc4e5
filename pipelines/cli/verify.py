"""`catalog verify`."""

from typing import Annotated

import typer

from catalog.notation.counts import counted
from catalog.store.paths import db_flag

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
    from ..verify.run import verify as run_checks
    from ..workers.pool import Workers

    with progress_bar("Verifying") as progress:
        outcomes = run_checks(db, None if full else seed, Workers(jobs), progress)
    for outcome in outcomes:
        share = "all" if outcome.is_whole else f"{outcome.checked:,} of"
        verdict = "FAIL" if outcome.failures else "ok"
        print(f"{verdict:<4}  {outcome.name:<18}  {share} {counted(outcome.total, outcome.unit)}")
        for example in outcome.examples:
            print(f"        {example}")
        if outcome.failures > len(outcome.examples):
            print(f"        and {outcome.failures - len(outcome.examples):,} more")
    if not full:
        note(f"This was a sample (seed {seed}). `catalog verify --full` checks every row.")
    if failed := [outcome.name for outcome in outcomes if outcome.failures]:
        way_out = "Build the catalogue anew, or restore a snapshot."
        if MENDABLE_CHECKS.intersection(failed):
            way_out = (
                f"`catalog mend {db_flag(db)}` recomputes missing rows and drops doubled ones. "
                f"For any other damage: {way_out.lower()}"
            )
        note(f"Failed: {', '.join(failed)}. {way_out}")
        raise typer.Exit(FAILED)
