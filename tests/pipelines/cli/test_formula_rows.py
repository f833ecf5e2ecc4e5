"""The rows of `catalog formula --range`, where the numbers are long."""

import pytest

from catalog.formats.cells import Format
from tests.commands import run

N = "1" + "0" * 4400


@pytest.mark.parametrize("format", sorted(set(Format) - {Format.PARQUET}))
def test_nothing_is_shortened_with_full_or_for_a_program(format):
    flags = "--full" if format is Format.TABLE else f"--format {format}"
    # Nothing is proved of a negative n, so the law names the ends of the range.
    done = run(f"formula n^2+1 --range=-(10^4400+9)..-10^4400 {flags}")
    assert N in done.out and f"from -{N[:-1]}9 to -{N}" in done.err
    assert "…" not in done.out + done.err


def test_a_table_shortens_the_letter_too():
    assert "(4,401 digits)" in run("formula n^2+1 --range 10^4400..10^4400").out
