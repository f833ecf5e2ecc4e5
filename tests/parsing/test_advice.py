"""What a refusal of a formula advises can be followed."""

import pytest

from tests.commands import run

# The product of two Mersenne primes.
HARD = "sqrt(n^2 + (2^521-1)(2^607-1))"


@pytest.mark.parametrize("command", ["formula", "show"])
def test_a_discriminant_that_is_not_factored_in_time(command, monkeypatch):
    monkeypatch.setattr("catalog.maths.polynomial_roots.DEFAULT_MAX_SECONDS", 0.01)
    refusal = run(command, HARD, status=2).err
    assert "--max-seconds" not in refusal
    assert "catalog formula ... --range" in refusal


def test_a_range_needs_no_factors():
    assert (
        len(run("formula", HARD, "--range", "1..2", "--max-period", 9, "--format", "json").json)
        == 2
    )
