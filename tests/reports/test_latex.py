"""The LaTeX of a report is whole, keeps each condition with its case, and fits `amsart`."""

import re
import shlex
from functools import cache
from pathlib import Path

import pytest

from catalog.formats.latex import rejoined
from tests.commands import compiles_in_latex, needs_latex, run

ROOT = Path(__file__).parents[2]
SPREAD = [
    *("family --n n --m m", "family [1]^j,2,[1]^j", "family [1,2]^j,1", "family [a,b]^j,a"),
    *("family --n 4 --m m", "family 1,1,2m,1,1 --k m+2", "family a,b,a", "family 2,5,5,2"),
    *("family --n 20 --m 4", "family 1,1", "family 2,2 --a0 -1", "family []"),
    *("formula (2^n+3)^2-8", "formula (2^n+7)^2+4*2^n", "formula n^2+4", "formula n^2+3"),
    *("formula a^2b^2+4a", "formula a^2b^2-2a", "formula n^3", "formula F(n)^2+4"),
]
LONG = [
    *("show 4729494 1000099 --convergents 30", "show (1+√1000099)/7", "field 1000099"),
    *("show 10^150+2", "show (1+√(10^150+2))/2", "show (10^90+7)/(10^80+9) --convergents 9"),
    *("show 10^44+2 --steps", "show 9949 --steps", "show 10^150+1 --minus", "show 99991 --cycles"),
    *("family --n 40 --m 3", "family --n 12 --m m", "family 10^70,10^70 --a0 1"),
    "family [1,2,3,4,5,6,7,8,9,10,11,12,13,12,11,10,9,8,7,6,5,4,3,2]^j,1",
    *("formula (n-10^80)^2+1", "formula (n+1)^40+2", "formula 10^40n^2+10^45n+3"),
]


@cache
def latex_of(command):
    return run("", *shlex.split(command), "--format", "latex").out


def reports_in_the_docs():
    """Each example of a report, whatever format it shows. With --range, `formula` writes rows."""
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    found = re.findall(r"^\$ catalog ((?:show|family|formula|field) .*)", text, re.MULTILINE)
    return [re.sub(r" --format \w+", "", each) for each in found if "--range" not in each]


@needs_latex
@pytest.mark.parametrize("size", ["10pt", "11pt", "12pt"])
def test_nothing_passes_the_margin_of_amsart(size, tmp_path):
    documented = reports_in_the_docs()
    assert len(documented) > 10
    body = "\n".join(map(latex_of, [*documented, *SPREAD, *LONG]))
    is_compiled = compiles_in_latex(body, tmp_path, rf"\documentclass[{size}]{{amsart}}")
    log = (tmp_path / "page.log").read_text(errors="replace")
    assert re.findall(r"^(?:!|Overfull|Missing character).*\n.*", log, re.MULTILINE) == []
    assert is_compiled


@needs_latex
def test_another_class_needs_only_amsmath(tmp_path):
    preamble = r"\documentclass{article}\usepackage{amsmath}"
    assert compiles_in_latex("\n".join(map(latex_of, SPREAD)), tmp_path, preamble)


def test_what_is_broken_across_lines_is_whole():
    joined = rejoined(latex_of(LONG[0]))
    record = run("show 1000099 --format json").json
    assert f"overline{{{','.join(record['period'])}}}" in joined
    assert f"{record['pell_x']}^2" in joined


def test_a_table_too_wide_for_the_page_keeps_each_value():
    joined = rejoined(latex_of("show 10^44+2 --steps"))
    assert "tabular" not in joined
    # √(n² + 2) = [n; (n,2n)], so its second convergent is (n² + 1)/n.
    assert rf"p = {10**44 + 1},\ q = {10**22}," in joined


@pytest.mark.parametrize("number", ["4729494", "10^70+2", "(1+√1000099)/7", "(1+√(10^150+2))/2"])
def test_a_broken_expansion_can_be_pasted_back(number):
    formula = latex_of(f"show {number}").partition(r"\par\medskip")[0]
    assert r"\allowbreak" in formula
    assert run("show", formula).out == run("show", number).out


def test_each_case_is_an_item_that_starts_with_its_conditions():
    _, even, odd, *_ = rejoined(latex_of("formula n^2+4")).split(r"\item ")
    assert even.startswith(r"For $n\mbox{ even}$, $n \ge 2$:")
    assert r"[n; \overline{n/2,2n}]" in even
    assert odd.startswith(r"For $n\mbox{ odd}$, $n \ge 3$:")
    assert r"[n; \overline{(n-1)/2,1,1,(n-1)/2,2n}]" in odd


def test_a_formula_is_stated_once_for_all_its_cases():
    assert latex_of("formula a^2b^2+4a").count("a^2b^2 + 4a") == 1


def test_a_run_of_numbers_stands_under_a_brace():
    written = rejoined(latex_of("family --n 20 --m 4"))
    assert r"[0; \overline{\underbrace{4,\ldots,4}_{20},s}]" in written
    assert r"\underbrace{2,8}_{10\ \mathrm{times}},s/2,\underbrace{8,2}_{10\ " in written
