"""A part that is added to a report once appears in every medium."""

from catalog.formats.formulas import math
from catalog.formats.printers import PlainPrinter
from catalog.reports.parts import Fact, Link, Report, Section, Table
from catalog.reports.render_html import render_html
from catalog.reports.render_latex import render_latex
from catalog.reports.render_text import render_text
from tests.commands import compiles_in_latex, needs_latex

FACT = Fact("a <new> fact & 100%", [Link(math("√#", 61), "/d/61?a=1&b=2"), " or ", 10**40])
TABLE = Table([math("i")], [[number] for number in range(100)])
REPORT = Report("Trial", math("x"), [Section("trial", [FACT, TABLE])])


def test_text():
    assert f"  a <new> fact & 100%  √61 or {10**40}" in render_text(REPORT, PlainPrinter())


def test_html_escapes_what_is_text():
    page = render_html(REPORT.sections)
    assert "<dt>A &lt;new&gt; fact &amp; 100%</dt>" in page
    assert 'href="/d/61?a=1&amp;b=2"><math><msqrt>' in page
    assert "<mn>61</mn></msqrt></math></a>" in page


@needs_latex
def test_latex_compiles_and_breaks_a_long_table(tmp_path):
    written = render_latex(REPORT)
    assert rf"100\%: $\sqrt{{61}}$ or ${10**40}$" in written
    assert written.count(r"\begin{tabular}") == 3
    assert compiles_in_latex(written, tmp_path)
