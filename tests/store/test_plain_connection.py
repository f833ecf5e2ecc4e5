"""`catalog.connect`. Every answer is asked of a cursor, which inherits the least."""

import gc
import re
import shutil
import subprocess
import sys
from itertools import product

import duckdb
import pandas as pd
import pytest

import catalog
from tests.commands import execute, run
from tests.file_server import file_server
from tests.oracles import ROOT, naive_unit
from tests.snapshots import snapshot_of

X = 10**50 + 123456789
WITH_X = f"FROM (SELECT '{X}'::BIGNUM AS x, 7::BIGNUM AS seven)"


@pytest.fixture(scope="module")
def cursor(small):
    with catalog.connect(small) as connection:
        yield connection.cursor()


def value(cursor, text):
    ((only,),) = cursor.execute(text).fetchall()
    return only


def assert_exact_and_strict(cursor):
    assert value(cursor, "SELECT x^2 - d*y*y FROM units WHERE d = 61") == "-1"
    assert value(cursor, f"SELECT isqrt(x*x) % 10^9 {WITH_X}") == "123456789"
    assert value(cursor, "SELECT count(*) FROM d_with_period(7, max_d := 300)") == 5
    with pytest.raises(duckdb.Error, match="complete for"):
        value(cursor, "SELECT count(*) FROM d_with_period(7, max_d := 10000000)")
    with pytest.raises(duckdb.Error, match="read-only"):
        cursor.execute("CREATE TABLE lost AS SELECT 1")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x * x", X * X),
        ("-3 * x", -3 * X),
        (f"x * {2**127 - 1}", X * (2**127 - 1)),
        (f"x % {2**61 - 1}", X % (2**61 - 1)),
        ("x % 10^9", X % 10**9),
        ("-x // 1e3", -(X // 1000)),
        ("100 // seven", 14),
        ("x ^ 3", X**3),
        ("3 ^ (seven * 10)", 3**70),
        ("abs(-x)", X),
        ("list_reduce([x, x, x], lambda a, b: a * b % 1000003)", pow(X, 3, 1000003)),
    ],
)
def test_arithmetic_is_exact(cursor, text, expected):
    assert value(cursor, f"SELECT {text} {WITH_X}") == str(expected)


@pytest.mark.parametrize("half", ["0.5", "0.5::FLOAT", "0.5::DOUBLE"])
def test_a_half_is_never_made_an_integer(cursor, half):
    assert value(cursor, f"SELECT [seven * {half}, {half} * seven] {WITH_X}") == [3.5, 3.5]
    for operator in ("//", "%", "^"):
        for text in (f"seven {operator} {half}", f"{half} {operator} seven"):
            with pytest.raises(duckdb.Error, match="no exact integer"):
                value(cursor, f"SELECT {text} {WITH_X}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x * 2^3", "would be rounded"),
        ("x % 10^20", "no exact integer"),
        ("x ^ 10 * 0.5", "too large for a DOUBLE"),
        ("x ^ -1", "negative exponent"),
        ("x // 0", "Division by zero"),
        ("x * '0.5'", "Could not choose"),
    ],
)
def test_what_cannot_be_exact_is_an_error(cursor, text, message):
    with pytest.raises(duckdb.Error, match=message):
        value(cursor, f"SELECT {text} {WITH_X}")


def test_other_types_keep_duckdbs_arithmetic(cursor):
    numbers = ["-7", "3::BIGINT", "11::HUGEINT", "2.3", "2.3::FLOAT", "2.3::DOUBLE"]
    terms = [f"({a}) {op} ({b})" for a, op, b in product(numbers, ["*", "//", "%"], numbers)]
    terms += [f"({a}) ^ 3" for a in numbers]
    text = "SELECT " + ", ".join(f"{term}, typeof({term})" for term in terms)
    with duckdb.connect() as theirs:
        assert cursor.execute(text).fetchall() == theirs.execute(text).fetchall()


def test_it_is_plain_and_strict_can_be_turned_off(small):
    with catalog.connect(small) as connection:
        assert type(connection) is duckdb.DuckDBPyConnection
        assert value(connection, "SELECT getvariable('pell_strict')") is True
        assert_exact_and_strict(connection)
        too_far = "SELECT min(d) FROM d_with_period(7, max_d := 10000000"
        assert value(connection.cursor(), f"{too_far}, strict := false)") == "58"
        connection.execute("SET VARIABLE pell_strict = false")
        assert value(connection, f"{too_far})") == "58"


def test_temp_tables_and_frames(cursor):
    mine = pd.DataFrame({"d": ["61"]})
    cursor.execute("CREATE TEMP TABLE kept AS SELECT d::BIGNUM AS d FROM mine")
    assert value(cursor, "SELECT x FROM units JOIN kept USING (d)") == str(naive_unit(61)[0])
    with pytest.warns(UserWarning, match="SQLAlchemy"):
        read = pd.read_sql(f"SELECT x * x AS square {WITH_X}", cursor)
    assert (len(mine), int(read["square"][0])) == (1, X * X)


def test_a_cursor_may_outlive_its_connection(small):
    cursor = catalog.connect(small).cursor()
    gc.collect()
    with cursor:
        assert_exact_and_strict(cursor)


def test_a_users_tables_views_and_macros(copy):
    execute(
        copy,
        'CREATE TABLE "My d" AS SELECT 61 AS d; CREATE MACRO twice(a) AS 2 * a; '
        f"CREATE VIEW ending AS SELECT x * x % 1000 AS digits {WITH_X}",
    )
    with catalog.connect(copy) as connection:
        assert value(connection.cursor(), 'SELECT pell_catalog.twice(d) FROM "My d"') == 122
        assert int(value(connection.cursor(), "FROM ending")) == X * X % 1000


def test_a_snapshot_as_a_folder_a_zip_and_an_address(small, tmp_path, monkeypatch):
    monkeypatch.setenv("CATALOG_CACHE", str(tmp_path / "cache"))
    folder = snapshot_of(small, tmp_path)
    zipped = shutil.make_archive(tmp_path / "zipped", "zip", folder)
    with file_server(tmp_path) as server:
        places = (folder, zipped, f"{server.url}/{folder.name}", f"{server.url}/zipped.zip")
        cursors = [catalog.connect(place).cursor() for place in places]
    for cursor in cursors:
        with cursor:
            assert_exact_and_strict(cursor)
    part = folder / "data/members-000.parquet"
    content = bytearray(part.read_bytes())
    content[100] ^= 1
    part.write_bytes(content)
    with pytest.raises(catalog.CatalogError, match="changed: data/members"):
        catalog.connect(folder)


def test_a_catalogue_that_lacks_rows_is_refused_and_let_go(copy):
    execute(copy, "DELETE FROM census WHERE d = 58")
    with pytest.raises(catalog.CatalogError, match="less than its coverage claims"):
        catalog.connect(copy)
    run("mend --jobs 1 --db", copy)


def test_the_notebook_in_the_docs(copy, tmp_path):
    run("add d 661 --jobs 1 --db", copy)
    copy.rename(tmp_path / "catalog.duckdb")
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    cells = re.findall(r"^```ipython\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    notebook = (
        "import sys; from IPython import InteractiveShell\n"
        "shell = InteractiveShell.instance(ipython_dir='.')\n"
        "for cell in sys.argv[1:]: shell.run_cell(cell).raise_error()"
    )
    command = [sys.executable, "-c", notebook, *cells]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    x, y = naive_unit(661)[:2]
    assert printed.split()[-1] == str((x * x + 661 * y * y) ** 2)
