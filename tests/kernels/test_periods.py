import math
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from catalog import InputError, least_unit, sqrt_expansion
from catalog.kernels.periods import half_periods, period_lengths
from catalog.limits import MAX_BOUND, MAX_CENSUS
from tests.commands import bound_by_file_modes
from tests.oracles import ROOT, is_nonsquare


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
    "centre", [MAX_CENSUS - 2000, MAX_CENSUS + 1, (2**26 + 1) ** 2, MAX_BOUND - 2000]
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
        period_lengths(MAX_BOUND, MAX_BOUND + 1)


def test_a_regulator_does_not_depend_on_its_batch():
    assert (
        half_periods(999_000, 10**6).regulators[777:].tolist()
        == half_periods(999_777, 10**6).regulators.tolist()
    )


@pytest.mark.parametrize("has_cache_folder", [True, False])
def test_the_kernel_runs_where_the_installation_is_read_only(tmp_path, has_cache_folder):
    package, cache = tmp_path / "site" / "catalog", tmp_path / "cache"
    for source, target in (("catalog", package), ("pipelines", package / "pipelines")):
        shutil.copytree(ROOT / source, target, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "kernels").chmod(0o555)
    cache.mkdir(0o755 if has_cache_folder else 0o555)
    script = "from catalog.kernels import periods as k; print(k.__file__, k.period_lengths(61, 61))"
    # Also as for a processor without vector extensions, where the result must be the same.
    environment = os.environ | {"XDG_CACHE_HOME": str(cache), "NUMBA_CPU_NAME": "generic"}
    environment.pop("NUMBA_CACHE_DIR", None)
    printed = subprocess.check_output(
        [*bound_by_file_modes(), sys.executable, "-c", script],
        cwd=package.parent,
        env=environment,
        text=True,
    )
    assert printed.startswith(str(package))
    assert printed.endswith("[11]\n")
    assert bool(list(cache.rglob("*.nbi"))) == has_cache_folder
