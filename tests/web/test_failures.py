import pytest

from catalog.web.rendering import error_page

from .reading import Page, Reader


@pytest.mark.parametrize(
    "typed",
    ["64", "x^2 - 61y^2 = 0", "64 -1", "pell 64", "n^2+1 --range 1..9999", "2,2 --k 1..9999"],
)
def test_a_failed_search_stays_in_the_box(wide, typed):
    page = Reader(wide).page("/search", 400, q=typed)
    assert page.root.find(".//input[@name='q']").get("value") == typed


@pytest.mark.parametrize(
    ("path", "given"),
    [("/pell", {"d": "64", "n": "-1", "count": "3"}), ("/formula", {"f": "n^2+", "range": "1..5"})],
)
def test_a_failed_form_keeps_its_fields(wide, path, given):
    fields = Reader(wide).page(path, 400, **given).part("content").iter("input")
    assert {each.get("name"): each.get("value") for each in fields}.items() >= given.items()


@pytest.mark.parametrize(("status", "links"), [(404, ["/", "/queries"]), (403, []), (503, [])])
def test_examples_are_offered_only_where_the_question_was_at_fault(status, links):
    assert Page(error_page(status, "Title", "Cause")).links() == links


def test_members_of_too_many_bits_are_refused(wide):
    page = Reader(wide).page("/family/2,2", 400, k=f"{10**2000}..{10**2000 + 400}")
    assert "2,000,000 bits" in page.text()


def test_a_modulus_past_the_limit_is_named_beside_the_form(wide):
    reader = Reader(wide)
    page = reader.page("/query/d_where", 400, modulus="1e20", residue="5")
    assert "modulus: It passes the limit" in page.text()
    assert reader.page("/query/d_where", modulus="1e18", residue="10^18+5").rows()[0][0] == "5"


def test_the_page_of_an_equation_leaves_out_no_class(wide):
    text = Reader(wide).page("/pell", d="4x^2+5xy-4y^2+4x-7y+72=0").text()
    assert "32 classes" in text and "more, which" not in text
    assert text.partition("every solution from")[2].partition(".")[0].count("(") == 32


def test_numbers_longer_than_python_prints(wide):
    reader = Reader(wide)
    assert "no column" in reader.page("/query/period_counts", 400, sort="10^4400").text()
    plot = reader.page("/formula", f="n^2+1", range="10^4400").text("plot")
    assert f"n = 1{'0' * 4400}: period 1" in plot


def test_a_plot_says_what_it_leaves_out(wide):
    long, short = (Reader(wide).page("/formula/plot.svg", f=f) for f in ("n^2+2^64+1", "n^2+4"))
    assert "more than 100,000 terms" in long.text("unplotted")
    assert short.part("unplotted") is None
