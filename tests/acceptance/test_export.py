"""The default catalogue's pages as files, at the default size."""

from filecmp import cmp
from math import isqrt

import pytest

from tests.acceptance.steps import catalog
from tests.exports import WITHOUT_PARAMETERS, files_in, reached_from_the_index


@pytest.fixture(scope="module")
def site(default, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "site"
    catalog("serve --export", folder, "--db", default)
    return folder


def test_every_link_resolves_on_disk(site):
    reached = reached_from_the_index(site)
    # The style sheet names the font.
    assert files_in(site) - reached == {"static/math.ttf"}
    assert {f"d/{d}.html" for d in range(1001) if isqrt(d) ** 2 != d} < reached


@pytest.mark.parametrize("name", WITHOUT_PARAMETERS)
def test_each_csv_is_the_commands(site, default, tmp_path, name):
    catalog("query", name, "--db", default, "--output", tmp_path / "rows.csv")
    assert cmp(site / f"query/{name}.csv", tmp_path / "rows.csv", shallow=False)
