"""The command and the SQL at the foot of a page give what the page shows."""

import csv
import io
import os
import shutil
import subprocess
from pathlib import Path

import duckdb
import pytest

from catalog.store.sql.saved import saved_queries
from catalog.web.figure_pages import FIGURES
from tests.commands import CATALOG, execute, run, stored
from tests.web.reading import Reader

_VALUES = {"length": "5", "palindrome": "2,2", "class_number": "3", "group": "2,2"}


@pytest.fixture(scope="module")
def reader(small, tmp_path_factory):
    return Reader(Path(shutil.copy(small, tmp_path_factory.mktemp("a") / "it's $mine.duckdb")))


def _rows(done):
    return list(csv.reader(io.StringIO(done.out)))[1:]


@pytest.mark.parametrize(
    ("name", "more"),
    [
        *((name, {}) for name in saved_queries()),
        ("least_d_by_period", {"primes": "yes", "max_d": "10^50"}),
        ("d_with_palindrome", {"palindrome": "[]", "max_d": "1e2"}),
        ("constant_sleepers", {"k": "-1"}),
    ],
)
def test_of_a_query(reader, name, more):
    needed = (each.name for each in saved_queries()[name].parameters if not each.optional)
    page = reader.page(f"/query/{name}", **{each: _VALUES[each] for each in needed} | more)
    by_command = _rows(page.run("command", "--format", "csv"))
    assert page.exact("sql").endswith("strict := true)")
    loose = page.exact("sql").replace("strict := true", "strict := false")
    assert by_command == _rows(run("sql", "--format", "csv", "--db", reader.db, "--", loose))
    shown = page.rows() if by_command else []
    assert [[cell.replace("NULL", "") for cell in row] for row in shown] == by_command[:50]


def test_of_sql_in_a_real_shell(reader):
    page = reader.page("/sql", q="-- it's\r\nSELECT '$HOME `id` \\' AS \"a b\"", inexact="true")
    path = f"{Path(CATALOG).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        page.exact("command"),
        shell=True,
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": path},
    )
    assert page.rows() == [["$HOME `id` \\"]]
    assert done.stdout.splitlines()[-1].strip() == "$HOME `id` \\"


@pytest.mark.parametrize("d", [61, 991, 10**50 + 1])
def test_of_a_d(copy, d):
    page = Reader(copy).page(f"/d/{d}")
    if page.exact("after"):
        assert stored(copy, page.exact("sql")) == []
        page.run("after")
    record, (row,) = page.run("command", "--format", "json").json, stored(copy, page.exact("sql"))
    assert (record["d"], record["period_length"]) == (str(row["d"]), row["period_length"])
    assert page.text("pell") == f"x={record['pell_x']}, y={record['pell_y']}"


@pytest.mark.parametrize("address", ["/family/2,5,5,2", "/family/[]", "/family?n=30&m=9"])
def test_of_a_family(copy, address):
    page = Reader(copy).page(address)
    page.run("after")
    members = page.run("command", "--format", "json").json["members"]
    for rows in (members, stored(copy, page.exact("sql"))):
        assert [[row[name] for name in "ksd"] for row in rows] == [
            row[:3] for row in page.rows("members")
        ]


def test_of_a_field_and_a_number(reader):
    page = reader.page("/field/316")
    for row in (
        page.run("command", "--format", "json").json,
        *stored(reader.db, page.exact("sql")),
    ):
        assert (str(row["radicand"]), row["class_number"]) == ("79", 3)
    page = reader.page("/number", x="-(1+sqrt(5))/2")
    assert page.run("command", "--format", "json").json["minimal_polynomial"] == ["1", "1", "-1"]
    assert [row["discriminant"] for row in stored(reader.db, page.exact("sql"))] == [5]
    page = reader.page("/number", x="-45/16")
    assert page.run("command", "--format", "json").json["preperiod"] == ["-3", "5", "3"]


@pytest.mark.parametrize(
    ("arguments", "is_stored"),
    [
        ({"d": 61, "n": -1}, True),
        ({"d": "y^2 - 7x^2 = 1"}, True),
        ({"d": 61, "n": -4, "nth": 5}, False),
    ],
)
def test_of_an_equation(reader, arguments, is_stored):
    page = reader.page("/pell", **arguments)
    shown = [row[1:3] for row in page.rows("solutions")]
    assert _rows(page.run("command", "--format", "csv")) == shown
    if is_stored:
        assert [[row["x"], row["y"]] for row in stored(reader.db, page.exact("sql"))] == shown[:1]
    else:
        assert page.exact("sql") is None


def test_the_sql_of_an_incomplete_answer_fails_in_a_plain_client(reader):
    text = reader.page("/query/d_with_period", length="5", max_d="10^9").exact("sql")
    with pytest.raises(duckdb.InvalidInputException, match="not complete as asked"):
        execute(reader.db, text)


def test_of_the_other_pages(reader, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    assert "census" in reader.page("/").run("command").out
    assert "d_with_period" in reader.page("/queries").run("command").out
    assert "pell_x" in reader.page("/dictionary").run("command", "--format", "csv").out
    reader.page("/figures/regulators").run("command")
    assert (tmp_path / "regulators.pdf").read_bytes().startswith(b"%PDF")
    for address in ("/", "/dictionary", *(f"/figures/{name}" for name in FIGURES)):
        assert stored(reader.db, reader.page(address).exact("sql"))
