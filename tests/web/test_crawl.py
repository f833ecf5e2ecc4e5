"""One crawl in Chromium from the home page, so that a new page is checked without being named."""

import csv
import io
import re
from collections import deque
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from catalog.web.app import create_app
from catalog.web.paging import ROWS_A_PAGE
from tests.web.browsing import pasted

_WIDTHS = (390, 1024, 1280)
_LAYOUT_FAULTS = Path(__file__).with_name("layout.js").read_text(encoding="utf-8")
# What is long or wide, and no example leads to.
_HARD_CASES = (
    "/d/9999991",
    "/d/10^80+1",
    "/number?x=(1-sqrt(94))/5",
    "/number?x=832040/514229",
    "/family?n=4&m=m&k=1",
    "/family?d=999769",
    "/field/9949",
    "/pell?d=9949&n=-4",
    "/pell?d=x(x%2B1)/2=y^2",
    "/formula?f=n^2%2B2^n&range=1..8",
    "/query/sleepers?sort=-1",
    "/sql?q=FROM+members+JOIN+families+USING+(family)+LIMIT+70",
)
_LINKS = """() => [...document.querySelectorAll("a[href]")].map((link) => ({
    address: link.getAttribute("href"),
    isDownload: link.rel === "alternate",
    place: link.closest("header") ? "header" : link.parentElement.closest("[id]")?.id ?? "",
}))"""
_IMAGES = "() => [...document.images].map((image) => [image.src, image.naturalWidth > 0])"
_TABLES = """() => [...document.querySelectorAll("main tbody")].map((body) =>
    [...body.rows].map((row) => [...row.cells].map((cell) => cell.textContent)))"""
_CUTS_WITHOUT_A_LINK = """() => [...document.querySelectorAll(".cut:not(:has(a))")]
    .map((cut) => cut.textContent)"""

_HEADING_OF = """(html) =>
    new DOMParser().parseFromString(html, "text/html").querySelector("h1").innerHTML"""


class _Crawl:
    """It samples by route. A page is opened if its route, or one of its parameters, is new."""

    def __init__(self, page, db):
        self.page, self.routes = page, create_app(db).url_map.bind("")
        self.faults, self.reached, self.done = [], set(), set()
        self._waiting, self._known, self._answered = deque(), set(), set()

    def run(self, addresses):
        self._waiting += addresses
        while self._waiting:
            self._visit(self._waiting.popleft())

    def _route(self, address):
        return self.routes.match(unquote(urlsplit(address).path))[0]

    def _is_new(self, *traits):
        is_new = not self._known.issuperset(traits)
        self._known.update(traits)
        return is_new

    def _visit(self, address):
        page = self.page
        if (status := page.goto(address).status) != 200:
            self.faults.append(f"{address}: status {status}")
            return
        self.reached |= {self._route(address), route := self._route(page.url)}
        page.evaluate("document.fonts.ready")
        for width in _WIDTHS:
            page.set_viewport_size({"width": width, "height": 800})
            self.faults += (f"{address} at {width}: {it}" for it in page.evaluate(_LAYOUT_FAULTS))
        self.faults += (f"{address}: no link in {it}" for it in page.evaluate(_CUTS_WITHOUT_A_LINK))
        for source, is_drawn in page.evaluate(_IMAGES):
            self.reached.add(self._route(source))
            self.faults += [] if is_drawn else [f"{address}: {source} is broken"]
        links = [link for link in page.evaluate(_LINKS) if link["address"].startswith("/")]
        self._check_downloads(address, [link["address"] for link in links if link["isDownload"]])
        # The first and the last of a list differ most.
        for backwards in (False, True):
            for link in reversed(links) if backwards else links:
                place = link["place"] if link["place"] == "header" else (route, link["place"])
                is_hard = backwards and address in _HARD_CASES
                self._follow(address, link, (place, address if is_hard else None))
        if page.locator("h1 math").count():
            self._check_copies(address)

    def _follow(self, source, link, place):
        address = link["address"].partition("#")[0]
        route, names = self._route(address), parse_qs(urlsplit(address).query)
        # The examples are all different.
        traits = [address] if route == "/search" else [route, *((route, it) for it in names)]
        if not link["isDownload"] and self._is_new(*traits):
            self._waiting.append(address)
        elif self._is_new((place, route, *sorted(names))) and address not in self._answered:
            # A link from a new place is tried, though its kind of page has been seen.
            status = self.page.request.get(address).status
            if status != 200:
                self.faults.append(f"{source} links to {address[:200]}: status {status}")
        self._answered.add(address)

    def _check_downloads(self, address, downloads):
        """Rows are compared with the CSV. A report that has none is compared with its text."""
        by_format = {
            format: each
            for each in downloads
            for format in parse_qs(urlsplit(each).query).get("format", [])
        }
        tables = self.page.evaluate(_TABLES)
        if not (tables and (chosen := by_format.get("csv") or by_format.get("table"))):
            return
        text = self.page.request.get(chosen).text()
        if self.page.locator("#rows").count():
            shown = [["" if cell == "NULL" else cell for cell in row] for row in tables[0]]
            csv.field_size_limit(max(len(text), csv.field_size_limit()))
            before = ROWS_A_PAGE * (int(parse_qs(urlsplit(address).query).get("page", [1])[0]) - 1)
            is_same = list(csv.reader(io.StringIO(text)))[1 + before :][: len(shown)] == shown
            self.done.add("rows")
        else:
            # A page numbers its rows, a download may have more columns, and text is shortened.
            cells = [cell for table in tables for row in table for cell in row[1:]]
            written = iter(re.findall(r"(?<![\d.])\d+(?![\d.])", text))
            is_same = all(cell in written for cell in cells if re.fullmatch(r"\d{1,20}", cell))
            self.done.add("report")
        if not is_same:
            self.faults.append(f"{address}: {chosen} does not start with the rows shown")

    def _check_copies(self, address):
        """A copy of the heading, or of a number's expansion, must search to the same value."""
        page, heading = self.page, self.page.inner_html("h1")
        is_a_number = self._route(page.url).startswith(("/d/", "/number"))
        for part in ("h1", "#expansion") if is_a_number else ("h1",):
            page.locator(part).select_text()
            text = pasted(page)
            found = page.request.get("/search", params={"q": text})
            if page.evaluate(_HEADING_OF, found.text()) != heading:
                self.faults.append(f"{address}: {part} pastes as {text[:200]!r}")
            self.done.add(part)


def test_every_page_that_the_home_page_leads_to(page, wide):
    crawl = _Crawl(page, wide)
    crawl.run(["/"])
    # `/field?x=` is for a name that is typed, and that no path can hold.
    routes = {rule.rule for rule in crawl.routes.map.iter_rules() if rule.endpoint != "static"}
    assert routes - crawl.reached == {"/field"}
    crawl.run(_HARD_CASES)
    assert not crawl.faults, "\n".join(crawl.faults)
    assert crawl.done == {"rows", "report", "h1", "#expansion"}
