"""CITATION.cff, whose format knows only the licences that SPDX listed in 2021."""

import shutil
import subprocess

import pytest

from catalog.pipelines.snapshots.citation import LICENSES_CFF_KNOWS, citation
from catalog.pipelines.snapshots.manifest import Release
from tests.snapshots import package_of, snapshot_of

NEWER = "CDLA-Permissive-2.0"


def cited(license):
    return citation(Release("1.0.0", ("Name, A", "A Group"), license))


def test_a_newer_licence_is_given_by_its_address(small, tmp_path):
    folder = snapshot_of(small, tmp_path, "1.0.0", "--author", "Name, A", "--license", NEWER)
    text = (folder / "CITATION.cff").read_text()
    assert f'\nlicense-url: "https://spdx.org/licenses/{NEWER}.html"\n' in text
    assert "\nlicense:" not in text
    assert package_of(folder)["licenses"] == [{"name": NEWER}]


def test_a_usual_licence_is_given_by_its_identifier():
    assert '\nlicense: "CC-BY-4.0"\n' in cited("CC-BY-4.0")


def test_a_licence_of_ones_own_is_named_and_given_no_address():
    assert "LicenseRef-Ours" in cited("LicenseRef-Ours")
    assert "\nlicense" not in cited("LicenseRef-Ours")


@pytest.mark.skipif(not shutil.which("cffconvert"), reason="cffconvert is not installed")
@pytest.mark.parametrize("license", [*sorted(LICENSES_CFF_KNOWS), NEWER, "LicenseRef-Ours"])
def test_cffconvert_takes_it(tmp_path, license):
    (tmp_path / "CITATION.cff").write_text(cited(license))
    subprocess.run(["cffconvert", "--validate"], cwd=tmp_path, check=True)
