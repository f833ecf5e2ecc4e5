"""Each format, read back by another reader and compared with the table, row by row."""

import ast
import csv
import json
import re
import runpy
import subprocess

import pyarrow.parquet as pq
import pytest

from catalog import open_catalogue
from tests.acceptance.steps import catalog, stored_rows
from tests.commands import needs_latex
from tests.oracles import ROOT, gp, needs_gp

UNITS = "SELECT d, x, y, norm, pell_x, pell_y, regulator FROM units"
PERIODS = "SELECT d, period FROM expansions WHERE d <= 100000"
CENSUS = "SELECT d, period_length, middle_term, regulator, is_prime FROM census"


def text(value):
    if isinstance(value, list):
        return f"[{','.join(value)}]"
    return "" if value is None else str(value).lower()


def read_csv(file):
    rows = csv.reader(file)
    next(rows)
    return rows


def read_jsonl(file):
    return (json.loads(line).values() for line in file)


def read_json(file):
    return (row.values() for row in json.load(file))


def read_latex(file):
    rows = (line.removesuffix(" \\\\\n") for line in file if line.startswith("$"))
    return ([cell.strip("$") for cell in row.split(" & ")] for row in rows)


def read_sage(file):
    return (ast.literal_eval(line.rstrip(",\n")) for line in file if line.startswith("["))


def read_magma(file):
    rows = (line.rstrip(",\n") for line in file if line.startswith("[* "))
    return (row.strip("[* ]").replace("<>", "").split(",") for row in rows)


def read_parquet(file):
    for batch in pq.ParquetFile(file.name).iter_batches():
        yield from zip(*batch.to_pydict().values(), strict=True)


def read_bfile(file):
    for expected, line in enumerate(file, start=1):
        index, value = line.split()
        assert int(index) == expected
        yield [value]


@pytest.mark.parametrize(
    ("format", "read", "select"),
    [
        ("csv", read_csv, UNITS),
        ("csv", read_csv, PERIODS),
        ("csv", read_csv, f"{CENSUS} ORDER BY regulator DESC, d"),
        ("parquet", read_parquet, UNITS),
        ("parquet", read_parquet, PERIODS),
        ("sage", read_sage, f"{CENSUS} WHERE d <= 200000"),
        ("magma", read_magma, f"{CENSUS} WHERE d <= 200000"),
        ("jsonl", read_jsonl, PERIODS),
        ("jsonl", read_jsonl, UNITS),
        ("jsonl", read_jsonl, CENSUS),
        ("json", read_json, CENSUS),
        ("latex", read_latex, "SELECT d, period_length FROM census"),
        ("bfile", read_bfile, "SELECT period_length FROM census"),
    ],
)
def test_every_row_comes_back(default, tmp_path, format, read, select):
    path = tmp_path / "rows"
    catalog("sql", select, "--format", format, "--output", path, "--db", default)
    count = 0
    with path.open(newline="") as file:
        for written, stored in zip(read(file), stored_rows(default, select), strict=True):
            assert list(map(text, written)) == list(map(text, stored))
            count += 1
    assert count > 99_000


def test_pari_reads_every_row(default, tmp_path):
    path = tmp_path / "units.gp"
    catalog("sql", "SELECT d, x, y, norm FROM units", "--output", path, "--db", default)
    solved = "#[1 | r <- v, r[2]^2 - r[1] * r[3]^2 == r[4]]"
    found = gp(f'v = read("{path}"); print([{solved}, vecsum([r[2] | r <- v])])', stack="4G")
    xs = [int(x) for (x,) in stored_rows(default, "SELECT x FROM units")]
    assert found == [len(xs), sum(xs)]


def test_pandas_and_arrow_hold_every_row(default):
    select = "SELECT d, radicand, u FROM members"
    with open_catalogue(default) as catalogue:
        frame, table = catalogue.sql(select).to_pandas(), catalogue.sql(select).to_arrow()
    stored = list(stored_rows(default, select))
    assert len(stored) > 99_000
    assert list(zip(*table.to_pydict().values(), strict=True)) == stored
    assert frame.to_numpy().tolist() == [[cell and int(cell) for cell in row] for row in stored]


HUNDRED_THOUSAND = "SELECT d, x, y FROM units WHERE d > 0 ORDER BY d LIMIT 100000"


@needs_gp
def test_gp_reads_a_large_file_as_the_docs_say(default, tmp_path):
    path = tmp_path / "units.gp"
    catalog("sql", HUNDRED_THOUSAND, "--output", path, "--db", default)
    script = f"""default(debugmem, 0); default(parisizemax, "8G");
        rows = read("{path}"); [#rows, #[r | r <- rows, abs(r[2]^2 - r[1] * r[3]^2) == 1]]"""
    assert gp(script, stack="8M") == [100_000, 100_000]


def test_sage_gets_a_large_file_as_python(default, tmp_path):
    catalog("sql", HUNDRED_THOUSAND, "--output", tmp_path / "units.py", "--db", default)
    rows = runpy.run_path(tmp_path / "units.py")["rows"]
    assert [abs(x * x - d * y * y) for d, x, y in rows] == [1] * 100_000


@needs_latex
def test_a_long_table_breaks_across_pages_as_the_docs_say(default, tmp_path):
    select = "SELECT d, period_length FROM census ORDER BY d LIMIT 100000"
    catalog("sql", select, "--output", tmp_path / "units.tex", "--db", default)
    manual = (ROOT / "docs/reference/formats.md").read_text("utf-8")
    (recipe,) = re.findall(r"```latex\n(.*)\n", manual)
    (tmp_path / "page.tex").write_text(
        r"\documentclass{article}\usepackage{longtable}"
        rf"\begin{{document}}{recipe}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "page.tex"], cwd=tmp_path, capture_output=True
    )
    assert b"Overfull" not in done.stdout
    assert int(re.search(rb"\((\d+) pages", done.stdout)[1]) > 100_000 // 50
