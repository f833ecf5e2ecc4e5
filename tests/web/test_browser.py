"""The pages in Chromium, with scripts off, against a real server on loopback."""

from urllib.parse import urlencode

import pytest
from sympy.solvers.diophantine.diophantine import diop_DN

from catalog import expand
from tests.commands import run
from tests.web.browsing import pasted


def test_from_a_search_to_a_family_a_field_a_query_and_its_csv(page, served, wide):
    page.goto("/")
    page.get_by_role("searchbox").fill("61")
    page.get_by_role("button", name="Find").click()
    page.wait_for_url(f"{served}/d/61")
    assert "1766319049" in page.inner_text("#pell")
    page.get_by_role("link", name="[2,2]").click()
    page.wait_for_url(f"{served}/family/2,2")
    page.locator("#members tbody tr").nth(1).get_by_role("link").last.click()
    page.wait_for_url(f"{served}/field/61")
    assert page.get_by_role("link", name="2.2.61.1").is_visible()

    page.get_by_role("link", name="Queries").click()
    page.get_by_role("link", name="Which d have a period of this length?").click()
    page.get_by_label("length").fill("7")
    page.get_by_role("button", name="Run").click()
    assert page.locator("#rows tbody a").first.inner_text() == "58"
    with page.expect_download() as started:
        page.get_by_role("link", name="csv", exact=True).click()
    expected = run("query d_with_period -p length=7 --format csv --db", wide).out
    assert started.value.suggested_filename == "d_with_period.csv"
    assert started.value.path().read_text() == expected
    assert expected.count("\n") > 100


def test_the_keyboard_is_enough(page, served):
    page.goto("/queries")
    # The link that skips, the name, and the box.
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("Q(sqrt(229))\n")
    page.wait_for_url(f"{served}/field/229")
    for key in ("Tab", "Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    page.wait_for_url(f"{served}/d/229")


def test_what_is_folded_copies_whole(page):
    x = str(diop_DN(999769, 1)[0][0])
    page.goto("/d/999769")
    number = page.locator("#pell .long").first
    folded = number.bounding_box()
    assert folded["width"] < 300
    page.locator("#pell").select_text()
    assert x in pasted(page)
    number.click()
    assert number.bounding_box()["height"] > 10 * folded["height"]
    assert pasted(page) == x
    # The field's fundamental unit is the least solution for −1, and is set in MathML.
    page.locator("math .long").first.click()
    assert pasted(page) == str(diop_DN(999769, -1)[0][0])
    page.locator("#expansion").select_text()
    assert expand(pasted(page)).value().d == 999769


@pytest.mark.parametrize(
    ("address", "selector", "text"),
    [
        ("/field/10", "math:has(msqrt):has(mo:text-is('+'))", "3 + sqrt(10)"),
        ("/number?x=(1-sqrt(94))/5", "h1", "(1 - sqrt(94))/5"),
        ("/number?x=10^40%2B3*sqrt(7)", "h1", "10^40 + 3*sqrt(7)"),
        ("/number?x=45/16", "h1", "45/16"),
        ("/field/229", "h1", "Q(sqrt(229))"),
        ("/pell?d=13&n=-27", "h1", "x^2 - 13y^2 = -27"),
        ("/formula?f=(2^n%2B3)^2-8&range=1..2", "h1", "sqrt((2^n+3)^2 - 8)"),
        ("/formula?f=(n^2%2Bn)/2&range=1..2", "h1", "sqrt((n^2+n)/2)"),
        ("/family/2,2", "#radicands dd math", "D = 25j^2 + 64j + 41"),
        ("/family/[1]^j,2,[1]^j", "h1", "[1]^j,2,[1]^j"),
    ],
)
def test_a_copied_formula_pastes_back_as_its_value(page, address, selector, text):
    page.goto(address)
    page.locator(selector).first.select_text()
    copy = pasted(page)
    headings = []
    for typed in (copy, text):
        assert page.goto(f"/search?{urlencode({'q': typed})}").status == 200, typed
        headings.append(page.inner_html("h1"))
    assert headings[0] == headings[1], copy


@pytest.mark.parametrize(
    "address", ["/sql?q=FROM+units+WHERE+d+BETWEEN+2900+AND+2920", "/query/pell_records"]
)
def test_wide_rows_start_and_end_inside_the_window(page, address):
    page.goto(address)
    for width in (360, 900, 1024, 1280, 1920):
        page.set_viewport_size({"width": width, "height": 800})
        box = page.get_by_role("region", name="Rows").bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= width


def test_the_colours_follow_the_readers_choice(page):
    page.goto("/queries")
    brightness = {}
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        colour = page.evaluate("getComputedStyle(document.documentElement).backgroundColor")
        brightness[scheme] = int(colour.removeprefix("rgb(").split(",")[0])
    assert brightness["dark"] < 50 < 200 < brightness["light"]


def test_a_root_sign_in_text_stands_on_the_line(page):
    page.goto("/queries")
    above, below = page.evaluate("""async () => {
        const pen = document.createElement("canvas").getContext("2d");
        pen.font = "100px " + getComputedStyle(document.body).fontFamily;
        await document.fonts.load(pen.font, "√");
        const box = pen.measureText("√");
        return [box.actualBoundingBoxAscent, box.actualBoundingBoxDescent];
    }""")
    assert above > 2 * below
