"""What can be found by clicking: the forms, and links that end in an answer."""

import pytest

from tests.web.reading import Reader


@pytest.fixture(scope="module")
def reader(small):
    return Reader(small)


def _submitted(reader, page, **typed):
    """The answer to the page's own form, with the fields that are not typed in left as they are."""
    form = page.part("content").find(".//form")
    fields = {each.get("name"): each.get("value", "") for each in form.iter("input")}
    assert typed.keys() <= fields.keys()
    return reader.page(form.get("action").partition("#")[0], **fields | typed)


def test_the_form_of_an_equation_takes_a_second_one_and_an_nth(reader):
    first = _submitted(reader, reader.page("/pell"), d="13", n="27")
    second = _submitted(reader, first, d="x^2 - 2y^2 = 1")
    assert second.rows("solutions")[0][1:3] == ["3", "2"]
    # (3 + 2√2)³ = 99 + 70√2.
    (third,) = _submitted(reader, second, nth="3").rows("solutions")
    assert third[1:3] == ["99", "70"]


@pytest.mark.parametrize("address", ["/family/2,2", "/family?n=2&m=2", "/family?d=61"])
def test_a_family_has_a_field_for_k(reader, address):
    page = _submitted(reader, reader.page(address), k="7..8")
    assert [row[0] for row in page.rows("members")] == ["7", "8"]
    assert page.exact("command") == "catalog family 2,2 --k 7..8"


def test_the_empty_form_leads_to_a_family_with_letters_and_its_k(reader):
    page = _submitted(reader, reader.page("/family"), palindrome="1,1,2m,1,1")
    assert _submitted(reader, page, k="m+2").exact("command").endswith("--k m+2")


def test_a_long_d_of_the_same_palindrome_leads_to_its_family(reader):
    page = reader.page("/d/9999991")
    link, _ = (each for each in page.links("neighbours") if "&k=" in each)
    (row,) = reader.page(link.partition("#")[0]).rows("members")
    assert len(row[3]) > 8000
    assert row[3] in page.text("neighbours")


def test_too_long_a_period_has_its_first_terms(reader):
    # √(a² + b) − a is just under b/2a, and 2a/b is no integer.
    page = reader.page("/d/10^30+57")
    assert page.text("first-terms").startswith(f"[{10**15}; {2 * 10**15 // 57}, ")
    assert "limit of a page" in page.text()


def test_nothing_links_to_a_number_that_its_page_would_refuse(reader):
    assert reader.page("/d/10^80+1").links("field") == []
    q = "SELECT 5 AS d, 5 AS discriminant UNION ALL SELECT 10::BIGNUM^20001, 10::BIGNUM^40"
    assert reader.page("/sql", q=q).cell_links() == ["/d/5", "/field/5"]


def test_an_orders_link_shows_that_orders_class_number(reader):
    # The field of discriminant 5 has class number 1, and its order of conductor 8 has 2.
    assert "/d/80" in reader.page("/field/5").links("orders")
    assert reader.page("/d/80").facts("order")["Its class number"] == "2"
