import math
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import sympy

from catalog import InputError, least_unit, sqrt_expansion
from catalog.pipelines.kernels.periods import MAX_D, half_periods, period_lengths
from catalog.pipelines.kernels.sieve import primes_in, squarefree_in
from catalog.store.limits import MAX_CENSUS
from tests.commands import bound_by_file_modes, execute, run
from tests.oracles import ROOT, is_nonsquare, naive_root, nonsquares


def test_the_stated_totals(wide):
    totals = (
        "SELECT sum(period_length), sum(period_length % 2), "
        "max(period_length), arg_max(d, period_length)"
    )
    assert execute(wide, f"{totals} FROM census") == [(219_245_100, 102_662, 2664, 969406)]
    lengths = period_lengths(1, 10**7)
    assert (lengths.sum(), (lengths % 2).sum(), lengths.max(), lengths.argmax() + 1) == (
        6_319_390_242,
        935_052,
        8952,
        9931639,
    )


@pytest.mark.parametrize(
    ("low", "high"), [(1, 3000), (10**9, 10**9 + 40), (MAX_CENSUS - 5, MAX_CENSUS)]
)
def test_lanes_agree_with_integers_up_to_their_bound(low, high):
    found = half_periods(low, high)
    assert period_lengths(low, high).tolist() == found.lengths.tolist()
    for d, length, middle, regulator in zip(range(low, high + 1), *found, strict=True):
        period = sqrt_expansion(d).period if is_nonsquare(d) else ()
        assert length == len(period)
        assert length < 2 or middle == period[length // 2 - 1]
        assert not period or math.isclose(regulator, least_unit(d).regulator, rel_tol=1e-12)


def short_length(d, longest):
    try:
        return len(sqrt_expansion(d, longest).period)
    except ValueError:
        return 0


@pytest.mark.parametrize(
    "centre", [MAX_CENSUS - 2000, MAX_CENSUS + 1, (2**26 + 1) ** 2, MAX_D - 2000]
)
def test_lanes_widen_past_their_bound(centre):
    lengths = period_lengths(centre - 2000, centre + 2000, 200)
    expected = [short_length(d, 200) for d in range(centre - 2000, centre + 2001)]
    assert np.where(lengths > 200, 0, lengths).tolist() == expected
    assert any(expected)


def test_past_the_limits_is_refused():
    with pytest.raises(InputError):
        half_periods(MAX_CENSUS, MAX_CENSUS + 1)
    with pytest.raises(InputError):
        period_lengths(MAX_D, MAX_D + 1)


def test_a_regulator_does_not_depend_on_its_batch():
    assert (
        half_periods(999_000, 10**6).regulators[777:].tolist()
        == half_periods(999_777, 10**6).regulators.tolist()
    )


@pytest.mark.parametrize(("low", "high"), [(1, 500), (2, 3), (4, 4), (10**10, 10**10 + 300)])
def test_the_sieve_agrees_with_sympy(low, high):
    values = range(low, high + 1)
    assert primes_in(low, high).tolist() == list(map(sympy.isprime, values))
    assert squarefree_in(low, high).tolist() == [sympy.mobius(d) != 0 for d in values]


@pytest.mark.parametrize("period", [1, 2, 3, 7, 32, 33, 34, 35])
def test_search_by_period(period):
    done = run("search --period", period, "--min-d", "50", "--max-d", "1e4", "--format", "json")
    assert [int(row["d"]) for row in done.json] == [
        d for d in nonsquares(50, 10**4) if len(naive_root(d)[1]) == period
    ]
    assert "complete for 50 ≤ d ≤ 10,000" in done.err


def test_search_across_tasks_agrees_with_the_census(wide):
    searched = run("search --least --max-d 5e6 --jobs 2 --format json").json
    stored = run("query least_d_by_period --db", wide, "--format", "json").json
    assert [row for row in searched if int(row["d"]) <= 10**6] == stored


def test_a_search_cut_short_does_not_claim_to_be_complete():
    assert "complete" not in run("search --period 7 --max-d 1000 --limit 2").err


@pytest.mark.parametrize("has_cache_folder", [True, False])
def test_the_kernel_runs_where_the_installation_is_read_only(tmp_path, has_cache_folder):
    package, cache = tmp_path / "site" / "catalog", tmp_path / "cache"
    for source, target in (("catalog", package), ("pipelines", package / "pipelines")):
        shutil.copytree(ROOT / source, target, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "pipelines" / "kernels").chmod(0o555)
    cache.mkdir(0o755 if has_cache_folder else 0o555)
    script = (
        "from catalog.pipelines.kernels import periods as k; "
        "print(k.__file__, k.period_lengths(61, 61))"
    )
    # Also as for a processor without vector extensions, where the result must be the same.
    environment = os.environ | {"XDG_CACHE_HOME": str(cache), "NUMBA_CPU_NAME": "generic"}
    printed = subprocess.check_output(
        [*bound_by_file_modes(), sys.executable, "-c", script],
        cwd=package.parent,
        env=environment,
        text=True,
    )
    assert printed.startswith(str(package))
    assert printed.endswith("[11]\n")
    assert bool(list(cache.rglob("*.nbi"))) == has_cache_folder
