"""The pages of queries, of SQL and of figures, against the commands."""

import csv
import io

import pyarrow.parquet
import pytest

from catalog.formats.cells import Format
from catalog.pipelines.cli.plot import Picture
from catalog.store.schema import TABLES
from catalog.store.sql.saved import saved_queries
from catalog.web.searching import destination
from tests.commands import run
from tests.web.reading import Reader


@pytest.fixture(scope="module")
def reader(wide):
    return Reader(wide)


def test_every_query_is_listed_and_has_its_form(reader):
    assert sorted(set(reader.page("/queries").links())) == [f"/query/{n}" for n in saved_queries()]
    page = reader.page("/query/d_with_period")
    fields = page.part("content").findall(".//input")
    assert [(each.get("name"), "required" in each.attrib) for each in fields] == [
        ("length", True),
        ("max_d", False),
    ]
    assert page.part("rows") is None
    assert "https://oeis.org/A013645" in reader.page("/query/period_records").links()


@pytest.mark.parametrize(
    "address",
    [
        "/query/d_with_period?length=2&max_d=1000",
        "/sql?q=FROM+d_with_period(2,+max_d:=1000)",
    ],
)
def test_the_pages_together_have_every_row_once(reader, address):
    done = run("query d_with_period 2 --max-d 1000 --format csv --db", reader.db)
    _, *expected = csv.reader(io.StringIO(done.out))
    rows, pages = [], 0
    while address:
        page = reader.page(address)
        rows, pages, address = rows + page.rows(), pages + 1, page.link("next")
    assert (rows, pages) == (expected, -(-len(expected) // 50))
    assert pages > 1


def test_an_answer_has_the_commands_statement_of_completeness(reader):
    said = run("query d_with_period 7 --max-d 2e6 --limit 1 --db", reader.db).err
    shown = reader.page("/query/d_with_period", length=7, max_d="2e6").text("completeness")
    assert shown.startswith("not complete")
    assert shown in said.replace("`", "")


@pytest.mark.parametrize("format", [each.value for each in Format])
@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/query/negative_pell?max_d=3000", ["query", "negative_pell", "3000"]),
        (
            "/sql?q=SELECT+d,+x+FROM+units+ORDER+BY+d+LIMIT+99",
            ["sql", "SELECT d, x FROM units ORDER BY d LIMIT 99"],
        ),
    ],
)
def test_a_download_is_what_the_command_writes(reader, tmp_path, address, words, format):
    run(*words, "--format", format, "--output", tmp_path / "file", "--db", reader.db)
    got = reader.get(f"{address}&format={format}").data
    if format == "parquet":
        assert pyarrow.parquet.read_table(io.BytesIO(got)).equals(
            pyarrow.parquet.read_table(tmp_path / "file")
        )
    else:
        assert got == (tmp_path / "file").read_bytes()


def test_every_format_is_offered(reader):
    links = reader.page("/query/negative_pell").links()
    assert {f"/query/negative_pell?format={each}" for each in Format} <= set(links)


def test_a_download_that_fails_late_is_a_page(reader):
    text = "SELECT CASE WHEN i < 300000 THEN '1' ELSE 'late' END::INT FROM range(400000) AS t(i)"
    assert "late" in reader.page("/sql", 400, q=text, format="csv").text()


def test_sql_is_exact(reader):
    text = "SELECT pell_x * pell_x - d * pell_y * pell_y FROM units WHERE d = 2389"
    assert reader.page("/sql", q=text).rows() == [["1"]]
    huge = "9" * 5000
    assert reader.page("/sql", q=f"SELECT n, [n] FROM (SELECT '{huge}'::BIGNUM AS n)").rows() == [
        [huge, f"[{huge}]"]
    ]


def test_a_mistake_is_named_beside_what_was_typed(reader):
    text = "SELECT '</textarea><u>' AS \"<u>\", nothing"
    page = reader.page("/sql", 400, q=text)
    assert page.root.find(".//textarea").text == text
    assert "nothing" in page.root.find(".//*[@role='alert']").text
    page = reader.page("/sql", q=text.removesuffix(", nothing"))
    assert (page.rows(), page.root.find(".//u")) == ([["</textarea><u>"]], None)
    assert "Did you mean length?" in reader.page("/query/sleepers", 400, lenght=3).text()


def test_each_d_family_and_field_is_a_link(reader):
    text = "SELECT 61 AS d, '[2,2]' AS family, [3] AS palindrome, 5 AS radicand, 7 AS k"
    assert reader.page("/sql", q=text).cell_links() == [
        "/d/61",
        "/family/2,2",
        "/family/3",
        "/d/5",
    ]
    fields = reader.page("/sql", q="FROM fields WHERE discriminant = 8").cell_links()
    assert fields == ["/field/8", "/field/2", "/field/2.2.8.1"]
    assert reader.page("/sql", q="SELECT 'x' AS d, '//x' AS family").cell_links() == []


def test_the_examples_run_and_the_dictionary_has_every_column(reader):
    examples = [each for each in reader.page("/sql").links() if each.startswith("/sql?")]
    assert [bool(reader.page(each).rows()) for each in examples] == [True] * 3
    page = reader.page("/dictionary")
    for table in TABLES.values():
        named = [each.text for each in page.part(table.name).findall(".//dt/code")]
        assert named == list(table.types)
    assert {"is_prime(n)", "FROM cycles(d, minus := false)"} < page.facts("functions").keys()


def test_each_figure_is_drawn(reader):
    pytest.importorskip("matplotlib")
    assert {f"/figures/{each}" for each in Picture} <= set(reader.page("/figures").links())
    assert reader.get("/figures/creepers.png?inline").data.startswith(b"\x89PNG")
    assert reader.get("/figures/class-numbers.pdf").data.startswith(b"%PDF")


def test_the_pages_of_an_unordered_statement_repeat_no_row(reader):
    text = "SELECT DISTINCT middle_term FROM census"
    pages = (reader.page(f"/sql?q={text}&page={number}").rows() for number in range(1, 11))
    assert len({term for rows in pages for (term,) in rows}) == 500


def test_a_table_counts_its_rows_and_sorts_by_a_header(reader):
    page = reader.page("/query/d_where", prime="true", max_d=1000)
    assert page.text("extent") == "Rows 1 to 50 of 168."
    ascending = reader.page(page.links("rows")[1].removesuffix("#rows"))
    descending = reader.page(ascending.links("rows")[1].removesuffix("#rows"))
    assert (ascending.rows()[0][:2], descending.rows()[0][:2]) == (["2", "1"], ["919", "60"])
    assert "sort=-2" in descending.link("next")


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("period 7 prime h=1 d<=1e4", ["73", "349", "1301", "4133"]),
        ("h=3", ["79", "142", "223", "229"]),
        ("not prime, squarefree and norm -1, 1 mod 4", ["65", "85", "145", "185"]),
    ],
)
def test_the_search_box_takes_filters(reader, typed, first):
    assert [row[0] for row in reader.page(destination(typed)).rows()[:4]] == first


@pytest.mark.parametrize(
    "in_order",
    [
        ["[]", "[2]", "[2,2]", "[10]", f"[{10**30}]", f"[{10**30 + 1}]"],
        ["2.2.5.1", "2.2.12.1", "2.2.101.1"],
        ["a10", "a2", "b"],
    ],
)
def test_families_and_labels_sort_by_their_numbers(reader, in_order):
    q = f"SELECT 0, unnest({sorted(in_order, reverse=True)})"
    for sort, expected in ((2, in_order), (-2, in_order[::-1]), (1, in_order)):
        assert [row[1] for row in reader.page("/sql", q=q, sort=sort).rows()] == expected
