"""An error of exact arithmetic is our sentence and nothing else."""

import io

import pytest

import catalog

ROOT = f"floor(sqrt({10**20 + 1}::BIGNUM))"


@pytest.mark.parametrize(
    ("expression", "opening", "ending"),
    [
        ("x // (d - d)", "Division by zero.", "nullif(b, 0)."),
        ("x % length('')", "Division by zero.", "nullif(b, 0)."),
        ("x ^ 1000000000", "A power has more than", "big_log10(x)."),
        ("x ^ norm", "A power with a negative", "^ n."),
        (ROOT, "sqrt(", "allow_inexact=True."),
        (f"count(*) OVER (PARTITION BY {ROOT})", "sqrt(", "allow_inexact=True."),
        (f"bignum_remainder(x, {2**53 + 1})", "% of a long BIGNUM", "catalog sql."),
    ],
)
@pytest.mark.parametrize("format", ["table", "csv", "parquet"])
def test_duckdbs_wrapping_is_gone(small, expression, opening, ending, format):
    with catalog.open_catalogue(small) as opened, pytest.raises(catalog.InputError) as error:
        statement = f"SELECT {expression} FROM units WHERE d = 61"
        opened.deferred_sql(statement).write(io.BytesIO(), format)
    assert str(error.value).startswith(opening)
    assert str(error.value).endswith(ending)


def test_a_users_own_failed_cast_keeps_duckdbs_words(small):
    with (
        catalog.open_catalogue(small) as opened,
        pytest.raises(catalog.InputError, match="Could not convert string 'A sentence"),
    ):
        opened.sql("SELECT 'A sentence.'::INTEGER")
