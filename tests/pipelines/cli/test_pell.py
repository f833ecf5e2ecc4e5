import re
import subprocess

import duckdb
import pytest
from gmpy2 import mpz

from catalog.formats.cells import Format
from tests.commands import run
from tests.oracles import naive_pell, needs_gp


def rows(words, *arguments):
    done = run(f"pell --format json {words}", *arguments)
    return [(int(row["x"]), int(row["y"])) for row in done.json]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("13 27", [(12, 3), (40, 11), (220, 61), (768, 213)]),
        ("2445 -20", [(445, 9), (17625560, 356454), (698095554475, 14118073569)]),
        ("10 9", [(7, 2), (13, 4), (57, 18)]),
        ("7 -7", [(21, 8)]),
        ("61 -4 --nth 1", [(39, 5)]),
        ("2 10^18+9", [(1267923753, 551194450), (1598993459, 882264156)]),
        ("2 --count 3", [(3, 2), (17, 12), (99, 70)]),
        ("2 --count 3 --limit 1", [(3, 2)]),
        ("2 --count 0", []),
        ("-x^2+2y^2=1", [(1, 1)]),
        ("x^2+-2y^2=1", [(3, 2)]),
    ],
)
def test_rows(words, expected):
    assert rows(words) == expected


@pytest.mark.parametrize("flags", ["", "--count 5", "--nth 5"])
def test_no_solutions_is_an_answer(flags):
    assert run(f"pell 34 -1 {flags}")[1:] == (
        "",
        "x^2 - 34y^2 = -1 has no solutions in integers.\n",
    )
    assert rows(f"34 -1 {flags}") == []


@pytest.mark.parametrize("format", sorted(set(Format) - {Format.PARQUET, Format.BFILE}))
def test_every_format_has_a_solution_of_45_digits_whole(format):
    done = run(f"pell 4729494 --format {format}")
    assert all(str(each) in done.out for each in naive_pell(4729494))
    assert "shortened" not in done.err


def test_a_bfile_numbers_the_values_of_x():
    assert run("pell 2 --count 3 --format bfile").out == "1 3\n2 17\n3 99\n"
    assert run("pell y^2-2x^2=1 --count 3 --format bfile").out == "1 2\n2 12\n3 70\n"
    assert run("pell 4729494 --format bfile").out == f"1 {naive_pell(4729494)[0]}\n"


def test_a_bfile_of_a_later_solution_has_its_index():
    assert run("pell 2 --nth 3 --format bfile").out == "3 99\n"


def test_parquet_is_exact(tmp_path):
    run("pell 4729494 -o", tmp_path / "rows.parquet")
    (row,) = duckdb.read_parquet(str(tmp_path / "rows.parquet")).fetchall()
    assert tuple(map(int, row)) == naive_pell(4729494)


def test_a_table_says_when_it_shortens():
    for k in range(128, 137):
        done = run(f"pell 2 --nth {k}")
        assert ("…" in done.out) == ("--full" in done.err) == (k > 131)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("49 5", "(x - 7y)(x + 7y)"),
        ("13 0", "x = y = 0"),
        ("-13", "negative"),
        ("0", "zero"),
        ("5 +-4", "each sign"),
        ("5 -+4", "each sign"),
        ("61 ±1", "each sign"),
        ("x^2-5y^2=+-4", "each sign"),
        ("Eq(x**2-5*y**2,+-4)", "each sign"),
        ("x^2-dy^2=1", "a number in place of d"),
        ("13 1/2", "not a whole number"),
        ("x^2-13y^2=27 5", "not both"),
        ("2 --count 2 --nth 2", "not both"),
        ("61 --max-period 5", "--max-period"),
        ("2 119 --max-roots 3", "--max-roots"),
        ("2 --nth 1e9", "--max-digits"),
        ("2 --count 100 --max-digits 100", "--max-digits"),
    ],
)
def test_a_refusal_gives_its_reason_and_keeps_the_earlier_output(words, reason, tmp_path):
    output = tmp_path / "rows.csv"
    output.write_text("earlier")
    assert reason in run(f"pell {words} -o", output, status=2).err
    assert output.read_text() == "earlier"


def test_full_names_a_solution_of_every_class():
    equation = "4x^2+5xy-4y^2+4x-7y+72=0"
    short = run("pell", equation).err
    assert "32 classes" in short and "and 24 more" in short and "--full" in short
    for flags in ("--full", "--format csv", "--format gp"):
        told = run(f"pell {flags}", equation).err
        points = {(int(x), int(y)) for x, y in re.findall(r"\((-?\d+), (-?\d+)\)", told)}
        assert len(points) == 32 and " more" not in told
        assert all(4 * x * x + 5 * x * y - 4 * y * y + 4 * x - 7 * y + 72 == 0 for x, y in points)


@pytest.mark.parametrize("flags", ["--full", "--format csv", "--format json", "--format bfile"])
def test_a_long_rule_and_its_solution_are_whole(flags):
    x, y = naive_pell(999769)
    done = run(f"pell 999769 {flags}")
    assert f"({x}x + {999769 * y}y, {y}x + {x}y)" in done.err
    assert str(x) in done.out
    assert "…" not in done.out + done.err


def test_full_passes_the_digits_that_python_prints():
    x, y = map(mpz, run("pell 2 --nth 6000 --full").out.splitlines()[-1].split())
    assert x * x - 2 * y * y == 1 and x > 10**4400


def test_a_count_past_a_machine_word_gives_the_few_that_there_are():
    assert rows("x^2+3xy+y^2=5 --count 1e19") == [(1, 1)]


@needs_gp
@pytest.mark.parametrize(
    "equation",
    ["x^2+13*y^2=29", "13*x^2+y^2=29", "-2*x^2-x*y-3*y^2=-24", "2*x^2+x*y+3*y^2-5*x+y=32"],
)
def test_the_advice_for_an_ellipse_solves_it(equation):
    told = run("pell", equation, status=2).err
    assert "may have solutions" in told
    left, right = equation.split("=")
    script = f"""found = {told.splitlines()[-1]};
        searched = [[x, y] | x <- [-20..20]; y <- [-20..20], {left} == {right}];
        print(#searched > 0 && Set(found) == Set(searched))"""
    done = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, timeout=100)
    assert done.stdout == "1\n", done


@pytest.mark.parametrize(
    ("equation", "told"),
    [
        ("x^2+y^2=-1", "no solutions"),
        ("(x-3)^2+2(y+1)^2=0", "only solution is (x, y) = (3, -1)"),
        ("(2x-1)^2+y^2=0", "no solutions"),
    ],
)
def test_an_ellipse_without_a_curve_is_settled(equation, told):
    assert told in run("pell", equation, status=2).err
