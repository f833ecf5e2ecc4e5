"""A download is what its page shows, and the rest of it. What is cut links to the rest."""

import csv
import io
import json

import pytest
from sympy import Rational, continued_fraction, continued_fraction_periodic, fibonacci

from .reading import Reader, text_of


@pytest.fixture(scope="module")
def reader(wide):
    return Reader(wide)


def downloads(page):
    """By format. Where a page has two lists of them, the first."""
    links = page.root.findall(".//a[@rel='alternate']")
    return {each.text: each.get("href") for each in reversed(links)}


def csv_rows(reader, page):
    return list(csv.reader(io.StringIO(reader.get(downloads(page)["csv"]).text)))[1:]


def the_cut(page):
    (notice,) = (each for each in page.root.iter() if "cut" in each.get("class", "").split())
    return text_of(notice), notice.findall(".//a")[-1].get("href")


@pytest.mark.parametrize(
    ("path", "given"),
    [
        ("/query/d_with_period", {"length": 2, "max_d": 2000, "sort": -1}),
        ("/sql", {"q": "SELECT d, period_length FROM census WHERE d < 900", "sort": -2}),
        ("/sql", {"q": "SELECT d, d % 3 AS d FROM census WHERE d < 900", "sort": 2}),
        ("/sql", {"q": "SELECT d, period_length FROM census WHERE d < 9000 ORDER BY 2"}),
        ("/sql", {"q": "SELECT d, period_length FROM census ORDER BY 2 LIMIT 120"}),
        ("/sql", {"q": "SELECT a.d, b.d FROM census a JOIN census b ON a.d = b.d + 1 LIMIT 20"}),
        (
            "/sql",
            {"q": "SELECT period_length, count(*) FROM census GROUP BY 1 LIMIT 70", "sort": 2},
        ),
        ("/sql", {"q": "SELECT (random() * 1e6)::INT FROM range(5000)"}),
    ],
)
def test_rows_download_in_the_order_of_their_pages(reader, path, given):
    page = reader.page(path, **given)
    shown = page.rows() + (reader.page(the_cut(page)[1]).rows() if page.link("next") else [])
    assert len(shown) >= 20
    assert csv_rows(reader, page)[: len(shown)] == shown


def test_a_sorted_table_downloads_whole_and_is_no_sequence(reader):
    page = reader.page("/query/negative_pell", max_d=3000)
    backwards = reader.page("/query/negative_pell", max_d=3000, sort=-1)
    assert csv_rows(reader, backwards) == csv_rows(reader, page)[::-1]
    assert downloads(page).keys() - downloads(backwards).keys() == {"bfile"}
    assert "cannot be sorted" in reader.page(downloads(page)["bfile"] + "&sort=-1", 400).text()


def test_a_page_computes_no_row_far_past_its_own(reader):
    text = "SELECT CASE WHEN i < 300000 THEN '1' ELSE 'late' END::INT FROM range(400000) AS t(i)"
    assert len(reader.page("/sql", q=text).rows()) == 50


def test_rows_that_cannot_be_sorted_offer_no_sorting(reader):
    text = "CREATE TEMP TABLE t (i INT); INSERT INTO t VALUES (2), (1) RETURNING i"
    assert reader.page("/sql", q=text).links("rows") == []
    assert "can be sorted" in reader.page("/sql", 400, q=text, sort=1).text()


def test_an_equation_downloads_what_it_lists_and_links_to_more(reader):
    page = reader.page("/pell", d="x(x+1)/2 = y^2")
    shown = [row[1:3] for row in page.rows("solutions")]
    assert (len(shown), csv_rows(reader, page)) == (8, shown)
    words, link = the_cut(page)
    longer = csv_rows(reader, reader.page(link))
    assert "stops at 8 solutions" in words
    assert (len(longer), longer[:8]) == (40, shown)
    assert all(int(x) * (int(x) + 1) == 2 * int(y) ** 2 for x, y in longer)


def test_solutions_past_the_limit_of_digits_are_left_to_the_command(reader):
    assert the_cut(reader.page("/pell", d=2, count=1000))[1] == "#command"
    assert the_cut(reader.page("/pell", d=999769, count=20))[1] == "#command"


def test_the_periods_of_a_formula_download(reader):
    links = downloads(reader.page("/formula", f="n^2+4", range="1..9"))
    lengths = [len(continued_fraction_periodic(0, 1, n * n + 4)[1]) for n in range(1, 10)]
    rows = csv.DictReader(io.StringIO(reader.get(links["csv"]).text))
    assert [int(row["period_length"]) for row in rows] == lengths
    assert [row["period_length"] for row in json.loads(reader.get(links["json"]).text)] == lengths
    lines = reader.get(links["bfile"]).text.splitlines()
    assert lines == [f"{n} {length}" for n, length in enumerate(lengths, start=1)]
    assert len(csv_rows(reader, reader.page("/formula", f="n^2+4"))) == 60


def test_a_b_file_starts_after_the_negative_values(reader):
    link = downloads(reader.page("/formula", f="n^2-2", range="1..3"))["bfile"]
    assert reader.get(link).text == "2 1\n3 4\n"


def test_a_plot_links_to_the_periods_that_it_drops(reader, monkeypatch):
    monkeypatch.setattr("catalog.web.formula_page.MAX_PAGE_PERIOD", 8)
    page = reader.page("/formula", f="n^2+7")
    words, link = the_cut(page)
    further = reader.page(link)
    plot = reader.page(page.part("plot").get("src"))
    assert "up to 8 terms" in words
    assert "more than 8 terms" in plot.text("unplotted")
    assert len(further.part("plot").findall("circle")) > len(plot.root.findall("circle"))


def test_the_convergents_of_a_fraction_say_where_they_stop(reader):
    fraction = Rational(fibonacci(41), fibonacci(40))
    total, page = len(continued_fraction(fraction)), reader.page("/number", x=str(fraction))
    words, link = the_cut(page)
    assert f"20 of {total} convergents" in words
    whole = reader.page(link)
    assert whole.rows("convergents")[-1][1:] == [str(fraction.p), str(fraction.q)]
    assert "stops" not in whole.text()
    assert len(json.loads(reader.get(downloads(page)["json"]).text)["convergents"]) == total


@pytest.mark.parametrize(
    "address", ["/d/61?convergents=3", "/d/9949?steps=1", "/family/2,2", "/field/5"]
)
def test_each_other_cut_links_to_the_rest(reader, address):
    assert reader.get(the_cut(reader.page(address))[1]).data != reader.get(address).data


@pytest.mark.parametrize("x", ["832040/514229", "3/2", "37/14", "-3/2", "1/2"])
def test_the_expansion_of_a_fraction_searches_to_that_fraction(reader, x):
    page = reader.page("/number", x=x)
    found = reader.page("/search", q=page.text("expansion"))
    assert found.text("expansion") == page.text("expansion")


def test_steps_that_are_too_many_have_no_link_to_json(reader, monkeypatch):
    monkeypatch.setattr("catalog.web.number_page._MOST_STEP_DIGITS", 1000)
    monkeypatch.setattr("catalog.reports.steps.MAX_STEP_DIGITS", 1000)
    page = reader.page("/d/9949?steps=1")
    assert the_cut(page)[1] == "#command"
    assert {name: reader.get(link).status_code for name, link in downloads(page).items()} == {
        "table": 200,
        "latex": 200,
    }


def test_a_family_downloads_its_class_numbers(reader):
    near, far = (
        json.loads(reader.get(downloads(reader.page("/family/[]", k=k))["json"]).text)
        for k in ("15..15", "9999..9999")
    )
    # 229 is the least discriminant with class number 3.
    assert [list(each.values()) for each in near["class_numbers"]] == [["15", "229", 3, "229", 3]]
    assert far["class_numbers"][0]["class_number"] is None


def test_a_field_downloads_its_orders(reader):
    page = reader.page("/field/5")
    found = json.loads(reader.get(downloads(page)["json"]).text)
    keys = "conductor", "discriminant", "class_number", "narrow_class_number"
    listed = [[order[key] for key in keys] for order in found["orders"]]
    assert [list(map(str, order)) for order in listed] == [row[:4] for row in page.rows("orders")]
    assert (listed[1], found["orders_max_conductor"]) == ([2, "20", 1, 1], 10)
    assert (found["family"], found["k"], found["alpha_period"]) == ("[]", "1", ["1"])
