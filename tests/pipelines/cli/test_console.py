import subprocess

import pytest

from tests.commands import CATALOG, compiles_in_latex, contents, needs_latex, run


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


def test_an_output_is_never_misnamed(small, tmp_path):
    refusal = run("sql", "SELECT 1", "--db", small, "-o", tmp_path / "rows.parquet", status=2)
    assert "no .parquet format" in refusal.err
    assert not list(tmp_path.iterdir())


@needs_latex
def test_any_text_compiles_in_latex(small, tmp_path):
    comments = "SELECT comment FROM duckdb_columns() WHERE NOT internal UNION SELECT 'é þ ą 数 «'"
    assert compiles_in_latex(run("sql", comments, "--db", small, "--format", "latex").out, tmp_path)
