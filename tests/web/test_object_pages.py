"""The pages of one d, number, family, field or equation. Values are the paper's, or SymPy's."""

import json
import re

import pytest
from sympy.solvers.diophantine.diophantine import diop_DN

from catalog import expand
from catalog.web.app import create_app
from catalog.web.searching import destination
from tests.commands import build, run, stored
from tests.oracles import ROOT, needs_pari
from tests.servers import held_by_a_writer
from tests.web.reading import Reader


@pytest.fixture(scope="module")
def reader(wide):
    return Reader(wide)


def test_a_d_has_its_expansion_solutions_families_field_and_neighbours(reader):
    page = reader.page("/d/61")
    assert page.text("expansion") == "[7; (1, 4, 3, 1, 2, 2, 1, 3, 4, 1, 14)]"
    assert page.text("pell") == "x=1766319049, y=226153980"
    assert page.text("negative-pell") == "x=29718, y=3805"
    assert page.links("family") == ["/family/1,4,3,1,2,2,1,3,4,1"]
    assert page.links("discriminant-family") == ["/family/2,2"]
    assert page.links("field") == ["/field/61"]
    neighbours = page.facts("neighbours")
    assert neighbours["Non-squares"] == "58 59 60 61 62 63 65"
    assert neighbours["As a discriminant"] == "61 164 317"


@pytest.mark.parametrize(
    ("d", "palindrome", "centre"),
    [(2, None, None), (3, "1", "1"), (41, "2, 2", "2, 2"), (19, "2, 1, 3, 1, 2", "3")],
)
def test_the_palindrome_and_its_centre_are_marked(reader, d, palindrome, centre):
    shown = reader.page(f"/d/{d}").part("expansion")
    marked = (shown.find(f".//*[@class='{name}']") for name in ("palindrome", "centre"))
    found = [None if each is None else "".join(each.itertext()) for each in marked]
    assert found == [palindrome, centre]


def test_what_is_folded_is_all_there(reader):
    page = reader.page("/d/999769")
    assert 'class="fold"' in page.html
    assert expand(page.text("expansion")).value().d == 999769
    assert page.text("pell") == "x={}, y={}".format(*diop_DN(999769, 1)[0])
    (family,) = page.links("family")
    assert len(family) < 100
    assert "/d/999769" in reader.page(family).links()


@pytest.mark.parametrize(
    ("address", "standing"),
    [
        ("/d/61", "In the catalogue"),
        ("/d/999769", "In the census"),
        ("/d/1000099", "Not in the catalogue"),
        ("/family/2,2", "In the catalogue"),
        ("/family/[]", "In the catalogue"),
        ("/family/70,90,70", "Not in the catalogue"),
        ("/field/229", "In the catalogue"),
        ("/field/20001", "Not in the catalogue"),
    ],
)
def test_a_page_says_whether_it_is_catalogued(reader, address, standing):
    assert standing in reader.page(address).text()


def test_a_member_past_the_census_is_catalogued(reader):
    (row,) = stored(reader.db, "SELECT max(d) AS d FROM members")
    assert int(row["d"]) > 10**12
    assert "In the catalogue" in reader.page(f"/d/{row['d']}").text()


def test_a_family_has_its_polynomials_sleepers_and_class_numbers(reader):
    page = reader.page("/family/2,2")
    assert page.facts("polynomials")["Discriminant"] == "d=25k2+28k+8"
    assert "[s; (1, 4, s2, 4, 1, 2s)]" in page.text("sleepers")
    # Q(√130) has class number 4, and the order of conductor 2 in Q(√269) has 3.
    assert page.rows("members")[4] == ["4", "22", "520", "130", "6", "4", "ℚ(130)", "4", ""]
    assert page.rows("members")[6][2:8] == ["1076", "269", "6", "3", "ℚ(269)", "1"]
    assert {"/d/520", "/d/130", "/field/130"} <= set(page.links("members"))


def test_members_turn_by_pages_and_go_past_the_catalogue(reader):
    first = reader.page("/family/2,5,5,2")
    second = reader.page(first.link("next"))
    rows = first.rows("members") + second.rows("members")
    assert [int(row[0]) for row in rows] == list(range(-11, 13))
    assert first.link("prev") is None
    assert reader.page(second.link("prev")).rows("members") == first.rows("members")
    far = reader.page("/family/2,2", k="1000").rows("members")
    assert far == [["1000", "5002", "25028008", "6257002", "6", "–", "ℚ(d)", "–", "computed"]]


def test_a_field_has_its_invariants_and_orders(reader):
    page = reader.page("/field/2.2.229.1")
    facts = page.facts("invariants")
    assert (facts["Class number"], facts["Its norm"], facts["Hypotheses"]) == ("3", "−1", "none")
    assert [row[:2] for row in page.rows("orders")] == [
        [str(f), str(229 * f * f)] for f in range(1, 10)
    ]


@pytest.mark.parametrize(("d", "is_linked"), [(1999993, True), (2000029, False), (500006, False)])
def test_the_lmfdb_is_linked_as_far_as_it_goes(reader, d, is_linked):
    outside = [each for each in reader.page(f"/field/{d}").links() if "lmfdb" in each]
    assert outside == ([f"https://www.lmfdb.org/NumberField/2.2.{d}.1"] if is_linked else [])


@needs_pari
def test_what_rests_on_grh_is_marked(reader):
    facts = reader.page("/field/10^20+39").facts("invariants")
    assert facts["Class number"].endswith("(assuming GRH)")
    assert facts["Fundamental unit"].startswith("too long")


def test_an_equation_has_its_classes_and_rule(reader):
    page = reader.page("/pell", d="x^2 - 13y^2 = 27")
    least = [row[1:3] for row in page.rows("solutions") if row[3]]
    assert least == [["12", "3"], ["40", "11"], ["220", "61"], ["768", "213"]]
    assert page.text().count("649x+2340y") == 1
    assert "no solutions" in reader.page("/pell", d=3, n=-1).text()
    long = reader.page("/pell", d=9949).text()
    assert "{1}x+{0}y".format(*diop_DN(9949, 1)[0]) in long
    assert "…" not in long
    assert "shortened" not in long


def test_other_numbers_have_pages(reader):
    assert reader.page("/number", x="45/16").text("expansion") == "45/16 = [2; 1, 4, 3]"
    page = reader.page("/number", x="x^2 = x + 1", convergents=6)
    assert page.text("expansion") == "[(1)]"
    assert "larger root" in page.text()
    assert page.rows("convergents")[-1] == ["5", "13", "8"]


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("/d/49", 400, "square"),
        ("/d/10^30+57?format=json", 400, "longer than the limit"),
        ("/d/61?convergents=1e9", 400, "from 0 to 1,000"),
        ("/family/1,2", 400, "not a palindrome"),
        ("/family/2,2?k=-5", 400, "least k"),
        ("/family/2,2?k=0..1e30", 400, "at most 500"),
        ("/family?n=100000&m=1e9", 400, "limit"),
        ("/family?k=1", 400, "Name one family"),
        ("/field/2.2.20.1", 400, "no label"),
        ("/pell?d=61&nth=1e9", 400, "digits"),
        ("/query/nothing", 404, "no saved query"),
        ("/figures/periods.gif", 404, "no figure"),
        ("/nowhere", 404, "No page has this address"),
    ],
)
def test_bad_input_gets_its_cause(reader, address, status, cause):
    assert cause in reader.page(address, status).text()


@pytest.mark.parametrize(
    "address",
    ["/search?q=#", "/d/#", "/family/#", "/field/#", "/pell?d=#", "/query/sleepers?length=#"],
)
def test_text_stays_text(reader, address):
    page = reader.page(address.replace("#", '"><u id=x>`<u>`'), 400)
    assert page.root.find(".//u") is None


def test_home_counts_the_rows_and_says_how_complete_they_are(reader):
    page = reader.page("/")
    assert "999,000 census" in page.text()
    assert page.facts("coverage")["Range"] == "every non-square d ≤ 3,000"
    for address in page.links():
        reader.get(address)


def test_a_busy_file_is_said_to_be_busy(copy):
    reader = Reader(copy)
    with held_by_a_writer(copy):
        for address in ("/", "/d/61", "/query/sleepers", "/sql?q=SELECT+1", "/figures/periods.png"):
            assert "is busy" in reader.page(address, 503).text()
    assert "In the catalogue" in reader.page("/d/61").text()


def test_a_catalogue_without_orders_and_its_snapshot_have_pages(db, tmp_path):
    build(db, "--only range --max-d 100")
    run("snapshot create 1.0.0 --jobs 1 --out", tmp_path, "--db", db)
    for reader in (Reader(db), Reader(tmp_path / "pell-catalog-1.0.0")):
        assert re.search(r"\b0 orders", reader.page("/").text())
        assert "In the catalogue" in reader.page("/d/61").text()
        assert reader.page("/family/2,2").rows("members")[1][2:6] == ["61", "", "11", "–"]
        assert "Not in the catalogue" in reader.page("/field/61").text()
        assert "too few fields" in reader.get("/figures/class-numbers.png?inline").text


def test_the_manuals_searches_and_addresses_lead_to_pages(reader):
    manual = (ROOT / "docs/serve.md").read_text(encoding="utf-8").partition("## Figures")[0]
    first_cells = "".join(re.findall(r"^\| (`.*?) \|", manual, re.MULTILINE))
    examples = re.findall(r"`(.+?)`", first_cells)
    assert len(examples) > 20
    for each in examples:
        if not each.startswith("/"):
            reader.get("/search", q=each)
        elif not each.endswith(".pdf"):
            reader.get(each)


def test_a_family_has_the_formula_of_its_radicands(reader):
    assert reader.page("/family/2,2").facts("radicands")["Formula"].startswith("D=25j2+64j+41")


@pytest.mark.parametrize("typed", ["1,1,2m,1,1", "family 1,1,2m,1,1 --k m+2"])
def test_a_family_with_letters_is_found(reader, typed):
    assert "9m2+9m+3" in reader.page(destination(typed)).text()


@pytest.mark.parametrize("typed", ["[m]^n", "family --n n --m m", "family m,...,m"])
def test_a_family_with_a_block_is_found(reader, typed):
    assert "5n+5" in reader.page(destination(typed)).text()


@pytest.mark.parametrize("typed", ["sqrt(n^2+4)", "n^2+4", "formula n^2+4", "show sqrt(n^2+4)"])
def test_a_formula_has_its_verdict_and_a_plot(reader, typed):
    page = reader.page(destination(typed))
    assert "is a sleeper" in page.text()
    plot = reader.page(page.part("plot").get("src"))
    titles = [each.text for each in plot.root.iter("title")]
    assert titles[:3] == ["n = 1: period 1", "n = 2: period 2", "n = 3: period 5"]


def test_a_creeper_has_its_law(reader):
    page = reader.page("/formula", f="(2^n+3)^2-8", range="1..8")
    assert "is a creeper" in page.text()
    assert "Proved: the period of α is 2n + 1" in page.text("periods")


@pytest.mark.parametrize("typed", ["2^n+1", "n!+1"])
def test_a_formula_that_is_undecided_has_its_periods(reader, typed):
    page = reader.page("/formula", f=typed)
    assert "is undecided" in page.text()
    assert "period of" in page.text("periods")


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/d/61?", "show 61"),
        ("/family/2,2?k=1..2&", "family 2,2 --k 1..2"),
        ("/field/229?", "field 229"),
        ("/formula?f=n^4%2B2n&", "formula n^4+2n"),
    ],
)
def test_a_page_downloads_as_its_command_prints(small, address, words):
    client = create_app(small).test_client()
    # A page may add what the catalogue holds.
    downloaded = json.loads(client.get(f"{address}format=json").text)
    assert downloaded.items() >= run(f"{words} --format json").json.items()
    assert client.get(f"{address}format=latex").text.startswith(("\\[", "\\par"))
    # Only a formula has rows too.
    assert client.get(f"{address}format=gp").status_code == (200 if "formula" in words else 400)


def test_each_order_links_to_its_own_ring(reader):
    links = reader.page("/field/229").links("orders")
    assert links[:2] == ["/number?x=%281%2Bsqrt%28229%29%29%2F2", "/d/229"]


def test_an_equation_that_reduces_to_pells_is_found_and_downloads(reader, small):
    address = destination("x(x+1)/2 = y^2")
    assert [row[1:3] for row in reader.page(address).rows("solutions")[:2]] == [
        ["1", "1"],
        ["8", "6"],
    ]
    rows = create_app(small).test_client().get(f"{address}&count=3&format=csv").text
    assert rows == "x,y\n1,1\n8,6\n49,35\n"
    assert reader.page("/pell").part("content").find(".//form").get("action") == "/pell"


def test_the_steps_are_on_the_page(reader):
    rows = reader.page(destination("show 19 --steps")).rows("steps")
    assert [row[1:4] for row in rows[:2]] == [["0", "1", "4"], ["4", "3", "2"]]
