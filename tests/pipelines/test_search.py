import pytest

from tests.commands import run
from tests.oracles import naive_root, nonsquares


@pytest.mark.parametrize("period", [1, 2, 3, 7, 32, 33, 34, 35])
def test_search_by_period(period):
    done = run("search --period", period, "--min-d", "50", "--max-d", "1e4", "--format", "json")
    assert [int(row["d"]) for row in done.json] == [
        d for d in nonsquares(50, 10**4) if len(naive_root(d)[1]) == period
    ]
    assert "complete for 50 ≤ d ≤ 10,000" in done.err


def test_search_across_tasks_agrees_with_the_census(wide):
    searched = run("search --least --max-d 5e6 --jobs 2 --format json").json
    stored = run("query least_d_by_period --db", wide, "--format", "json").json
    assert [row for row in searched if int(row["d"]) <= 10**6] == stored


def test_a_search_cut_short_does_not_claim_to_be_complete():
    assert "complete" not in run("search --period 7 --max-d 1000 --limit 2").err
