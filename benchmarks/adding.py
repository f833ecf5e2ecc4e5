"""`add constant`, beside `add palindromes` on the same members."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .measure import Cost, catalog, in_turns, measure

_LENGTH, _MOST_M, _KS = 20, 500, "1..20"


def constant_beside_palindromes(folder: Path) -> Iterator[str]:
    """The length is even, so every k from 1 on is a member."""
    db, listing = folder / "added.duckdb", folder / "constant.txt"
    lines = (",".join([str(m)] * _LENGTH) for m in range(1, _MOST_M + 1))
    listing.write_text("".join(f"[{line}]\n" for line in lines))

    def added(words: str, *arguments: object) -> Cost:
        db.unlink(missing_ok=True)
        return measure(catalog(f"add {words}", *arguments, "--k", _KS, "--db", db))

    constant, listed = in_turns(
        partial(added, f"constant --n {_LENGTH} --m 1..{_MOST_M}"),
        partial(added, "palindromes --from", listing),
    )
    yield f"add palindromes: {listed}"
    yield f"add constant: {constant}, {constant.seconds / listed.seconds:.2f} of that time"
