import subprocess
import sys

import pytest

from catalog.store.sql.saved import saved_queries
from tests.commands import CATALOG, build, compiles_in_latex, contents, needs_latex, run


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (
            ["d_with_period", "-p", "length=7"],
            "complete for d ≤ 1,000; larger d are from catalogued families",
        ),
        (["d_with_period", "-p", "length=7", "-p", "max_d=500"], "complete for d ≤ 500, as asked"),
        (
            ["negative_pell", "-p", "max_d=1e7"],
            "`catalog build --only census --census 10000000 --db ",
        ),
        (["period_records", "-p", "max_d=10^50"], "No census reaches"),
        (["sleepers"], "0 ≤ n ≤ 6 and terms ≤ 2 (first 3 members)"),
        (["creepers"], "1 ≤ n ≤ 6 and terms ≤ 5"),
    ],
)
def test_each_answer_says_how_complete_it_is(small, arguments, note):
    assert note in run("query", *arguments, "--db", small).err


def test_only_the_census_knows_primes(db):
    build(db, "--only range --max-d 100")
    done = run("query least_d_by_period -p primes=true --db", db, "--format", "json")
    assert (done.json, "complete for no d" in done.err) == ([], True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["query", "d_with_perod"], "Did you mean d_with_period?"),
        (["query", "d_with_period", "-p", "lenght=7"], "Did you mean length?"),
        (["query", "d_with_period"], "needs -p length=VALUE"),
        (["query", "d_with_period", "-p", "length=7; DROP TABLE units"], "not a whole number"),
        (["query", "d_with_period", "-p", "length=1e20"], "not a length"),
        (["query", "d_with_period", "-p", "7"], "NAME=VALUE"),
        (["query", "d_with_palindrome", "-p", "palindrome=1,2"], "not a palindrome"),
        (
            ["sql", "SELECT d % 4 FROM units"],
            "big_mod(x, m). If an approximation will do, pass --allow-inexact",
        ),
        (["sql", "DELETE FROM units"], "read-only"),
        (["sql", "SELEC 1"], "syntax error"),
        (["sql", "-- nothing"], "no SQL"),
        (["sql"], "in one way"),
        (["plot", "periods", "--output", "x.doc"], ".png"),
    ],
)
def test_bad_input(small, arguments, message):
    assert message in run(*arguments, "--db", small, status=2).err


def test_the_list_of_queries_needs_no_catalogue():
    printed = run("query").out
    assert all(f"{name}: " in printed for name in saved_queries())
    assert "-p length=" in printed


def test_sql_from_a_file_and_from_standard_input(small, tmp_path):
    text = "-- √61\r\nSELECT x FROM units WHERE d = 61;\r\n"
    (tmp_path / "ask.sql").write_text(text, encoding="utf-16")
    assert (
        run("sql --file", tmp_path / "ask.sql", "--db", small, "--format", "csv").out
        == "x\n29718\n"
    )
    assert (
        run("sql - --db", small, "--format", "csv", stdin=text.encode("utf-8-sig")).out
        == "x\n29718\n"
    )


def test_output_and_limit(small, tmp_path):
    done = run("query negative_pell --limit 2 --output", tmp_path / "out.csv", "--db", small)
    assert (done.out, "first 2 rows" in done.err) == ("", True)
    assert (tmp_path / "out.csv").read_text() == "d,period_length\n2,1\n5,1\n"
    run(
        "sql",
        "FROM units",
        "--format",
        "bfile",
        "--output",
        tmp_path / "out.csv",
        "--db",
        small,
        status=2,
    )
    assert (tmp_path / "out.csv").read_text().startswith("d,period_length")


def test_output_never_replaces_a_catalogue(copy, small):
    assert "is a database" in run("sql", "SELECT 1", "--output", copy, "--db", copy, status=2).err
    assert contents(copy) == contents(small)


@pytest.mark.parametrize(
    "command", ["sql 'FROM census' --format csv --db {}", "search --period 2 --max-d 1e12"]
)
def test_head_ends_quietly(wide, command):
    pipeline = f"set -o pipefail; {CATALOG} {command.format(wide)} | head -n 2"
    done = subprocess.run(["bash", "-c", pipeline], capture_output=True, text=True, timeout=100)
    complaints = [line for line in done.stderr.splitlines() if not line.startswith("Searching")]
    assert (done.returncode, complaints, len(done.stdout.splitlines())) == (0, [], 2)


def test_info(small):
    facts = {
        (row["topic"], row["name"]): row["value"]
        for row in run("info --db", small, "--format", "json").json
    }
    assert (facts["rows", "members"], facts["coverage", "range"]) == (
        221,
        "every non-square d ≤ 100",
    )
    assert "schema" in run("info --db", small).out


@pytest.mark.parametrize(
    ("picture", "suffix", "start"),
    [("periods", "png", b"\x89PNG"), ("creepers", "svg", b"<?xml"), ("regulators", "pdf", b"%PDF")],
)
def test_plots(small, tmp_path, picture, suffix, start):
    run("plot", picture, "--output", tmp_path / f"figure.{suffix}", "--db", small)
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


def test_a_missing_extra_is_named(small, tmp_path, monkeypatch):
    for module in ("matplotlib", "distributed"):
        monkeypatch.setitem(sys.modules, module, None)
    assert (
        "pip install '.[plot]'"
        in run("plot periods --output", tmp_path / "x.png", "--db", small, status=1).err
    )
    assert (
        "pip install '.[cluster]'"
        in run("search --least --max-d 9 --scheduler tcp://127.0.0.1:0", status=1).err
    )


def test_an_output_is_never_misnamed(small, tmp_path):
    refusal = run("sql", "SELECT 1", "--db", small, "-o", tmp_path / "rows.parquet", status=2)
    assert "no .parquet format" in refusal.err
    assert not list(tmp_path.iterdir())


def test_a_plan_is_drawn_as_it_is(small):
    drawing = run("sql", "EXPLAIN SELECT d FROM census", "--db", small).out
    assert "census" in drawing
    assert "\\n" not in drawing


@needs_latex
def test_any_text_compiles_in_latex(small, tmp_path):
    comments = "SELECT comment FROM duckdb_columns() WHERE NOT internal UNION SELECT 'é þ ą 数 «'"
    assert compiles_in_latex(run("sql", comments, "--db", small, "--format", "latex").out, tmp_path)
