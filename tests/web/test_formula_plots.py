"""The plot of a formula's periods."""

import pytest

from catalog.reports.formula_ranges import FormulaRange, FormulaRow
from catalog.web.formula_plots import plot_of
from tests.web.reading import Reader


def _rows(lengths):
    return [FormulaRow(n, 2, length, None, None) for n, length in enumerate(lengths)]


@pytest.mark.parametrize("lengths", [range(1, 3000, 6), range(2000, 2018, 6)])
def test_a_creeper_keeps_its_straight_line(lengths):
    heights = [y for _, y, _ in plot_of(_rows(lengths)).points]
    assert heights[1] - heights[0] == pytest.approx(heights[-1] - heights[-2])


def test_periods_of_many_sizes_are_on_a_logarithmic_axis():
    assert plot_of(_rows(2**n for n in range(16))).is_logarithmic


def test_a_verdict_walks_no_period_for_its_plot(small, monkeypatch):
    monkeypatch.setattr(FormulaRange, "_row", lambda *_: pytest.fail("a period was walked"))
    page = Reader(small).page("/formula", f="n^9+2")
    assert page.part("plot").get("src") == "/formula/plot.svg?f=n%5E9%2B2"


def test_a_plot_that_cannot_be_drawn_says_why(small):
    response = Reader(small).get("/formula/plot.svg", f="n/2")
    assert response.mimetype == "image/svg+xml"
    assert "integer" in response.text
