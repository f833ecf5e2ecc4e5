"""`serve --export`: the pages as plain files."""

import pytest

from catalog.errors import CatalogError
from catalog.web import exporting, figure_pages
from tests.commands import run
from tests.exports import WITHOUT_PARAMETERS, files_in, reached_from_the_index
from tests.web.reading import Page, Reader


@pytest.fixture(scope="module")
def site(small, tmp_path_factory):
    # An empty folder may be there already.
    folder = tmp_path_factory.mktemp("site")
    assert "for d up to 13" in run("serve --max-d 13 --export", folder, "--db", small).out
    return folder


def _page(site, file):
    return Page((site / file).read_text(encoding="utf-8"))


def test_every_file_is_reached_by_relative_links(site):
    assert files_in(site) - reached_from_the_index(site) == {"static/math.ttf"}
    assert 'url("math.ttf")' in (site / "static/mathematics.css").read_text(encoding="utf-8")


def test_each_d_has_its_page_its_field_and_its_families(site):
    def names(kind):
        return {file.stem for file in (site / kind).iterdir()} - {"index"}

    assert names("d") == {"2", "3", "5", "6", "7", "8", "10", "11", "12", "13"}
    assert names("field") == {"2", "3", "5", "6", "7", "10", "11", "13"}
    # √13 = [3; 1, 1, 1, 1, 6], and (1 + √13)/2 = [2; 3, 3, …].
    assert {"../family/1,1,1,1.html", "../family/empty.html", "../field/13.html"} < set(
        _page(site, "d/13.html").links()
    )
    assert "../field/3.html" in _page(site, "d/12.html").links()


def test_a_page_says_what_the_server_says(site, small):
    served = Reader(small).page("/d/13")
    for part in ("expansion", "pell", "field", "family"):
        assert _page(site, "d/13.html").text(part) == served.text(part)


def test_a_query_has_its_first_page_and_the_commands_csv(site, small):
    assert {file.stem for file in (site / "query").iterdir()} == set(WITHOUT_PARAMETERS)
    expected = run("query negative_pell --format csv --db", small).out
    assert (site / "query/negative_pell.csv").read_text(encoding="utf-8") == expected
    page = _page(site, "query/negative_pell.html")
    assert page.text("extent") == f"Rows 1 to 50 of {len(expected.splitlines()) - 1}."
    assert "../query/negative_pell.csv" in page.links()
    assert "d_with_period" not in _page(site, "queries.html").text()


def test_no_page_names_the_catalogues_folder(site, small):
    pages = [file.read_text(encoding="utf-8") for file in site.rglob("*.html")]
    assert not any(small.parent.name in page for page in pages)
    assert _page(site, "index.html").exact("command") == f"catalog info --db {small.name}"


def test_a_long_palindrome_has_a_short_name_of_its_own():
    names = {exporting._family_file((1,) * n) for n in range(400)}
    assert len(names) == 400
    assert max(map(len, names)) < 120


def test_a_figure_with_too_few_rows_says_so(db, tmp_path):
    run("add d 2 --db", db)
    done = run("serve --max-d 2 --export", tmp_path / "site", "--db", db)
    assert "The figure periods is not drawn" in done.err
    assert "figures/periods.svg" in reached_from_the_index(tmp_path / "site")
    assert "too few" in (tmp_path / "site/figures/periods.svg").read_text(encoding="utf-8")


def test_a_failure_leaves_no_folder(small, tmp_path, monkeypatch):
    def fail(*_):
        raise CatalogError("The disk is full.")

    monkeypatch.setattr(figure_pages, "plot", fail)
    assert "disk is full" in run("serve --export", tmp_path / "site", "--db", small, status=1).err
    assert list(tmp_path.iterdir()) == []


def test_what_is_refused(small, tmp_path):
    (kept := tmp_path / "paper.tex").write_text("mine")
    for target in (tmp_path, kept):
        assert "exists" in run("serve --export", target, "--db", small, status=2).err
    assert "does not exist" in run("serve --export", tmp_path / "a/b", "--db", small, status=2).err
    assert "no catalogue" in run("serve --export", tmp_path / "a", "--db", "absent", status=2).err
    assert "goes with --export" in run("serve --max-d 9 --db", small, status=2).err
    assert files_in(tmp_path) == {"paper.tex"}
