"""Decisions closer than a DOUBLE's error, and casts that nobody wrote. Python's integers judge."""

from math import isqrt, prod

import pytest

import catalog
from catalog.store.loading import loader
from catalog.store.sql.exact import known_answers, plans, queries
from tests.commands import run

# Here every step is below 2^51, so that no digit is lost and only the tie is near.
SHORT = "FROM units WHERE d < 2000 AND pell_x < 1e14"
X = 2469645423824185801


@pytest.fixture(scope="module")
def catalogue(wide):
    with catalog.open_catalogue(wide) as opened:
        yield opened


def values(catalogue, statement):
    return [row[0] for row in catalogue.sql(statement).rows]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("floor(y * sqrt(d))", lambda d, x, y: isqrt(d * y * y)),
        ("ceil(sqrt(d) * y)", lambda d, x, y: isqrt(d * y * y) + 1),
        ("(y * sqrt(d) + 0.5)::BIGINT", lambda d, x, y: isqrt(d * y * y) + 1),
        ("sign(x / y - sqrt(d))", lambda d, x, y: x * x - d * y * y),
        ("x / y = sqrt(d)", lambda d, x, y: False),
        ("x > y * sqrt(d)", lambda d, x, y: x * x > d * y * y),
        ("x BETWEEN 0 AND y * sqrt(d)", lambda d, x, y: x * x < d * y * y),
        ("ln(x) - ln(y) >= ln(d) / 2", lambda d, x, y: x * x > d * y * y),
        ("sqrt(d) * sqrt(d) = d", lambda d, x, y: True),
        ("floor(d::INT / 49 * 49)", lambda d, x, y: d),
        ("floor(ln(d::INT) / ln(3))", lambda d, x, y: sum(3**e <= d for e in range(1, 9))),
    ],
)
def test_a_near_tie_is_decided_rightly(catalogue, expression, expected):
    rows = list(catalogue.sql(f"SELECT {expression}, d, x, y {SHORT}").rows)
    assert len(rows) > 1000
    assert [row[0] for row in rows] == [expected(*row[1:]) for row in rows]


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT d, x/y - sqrt(d) AS gap FROM units WHERE d < 2000 AND gap > 0",
        "WITH t AS (SELECT d, x/y - sqrt(d) AS gap FROM units WHERE d < 2000) "
        "SELECT d FROM t WHERE 2 * gap > 0",
        "SELECT d FROM units WHERE d < 2000 GROUP BY d HAVING max(x/y - sqrt(d)) > 0",
    ],
)
def test_a_near_tie_is_right_though_it_is_computed_elsewhere(catalogue, statement):
    expected = values(catalogue, "SELECT d FROM units WHERE d < 2000 AND norm = 1")
    assert sorted(values(catalogue, statement)) == sorted(expected)


def test_a_join_on_a_near_tie_matches_nothing(catalogue):
    pell = "(SELECT pell_x AS x, pell_y AS y FROM units WHERE d = 61)"
    assert values(catalogue, f"FROM census JOIN {pell} ON x / y = sqrt(d)") == []


@pytest.mark.parametrize("decision", ["ratio > root", "floor(root * y)"])
def test_a_near_tie_whose_parts_are_out_of_reach_is_refused(catalogue, decision):
    parts = "SELECT pell_x / pell_y AS ratio, sqrt(d) AS root, pell_y AS y FROM units WHERE d = {}"
    assert values(catalogue, f"SELECT {decision} FROM ({parts.format(2)})") in ([True], [2])
    with pytest.raises(catalog.InputError, match="has lost digits"):
        values(catalogue, f"SELECT {decision} FROM ({parts.format(61)})")


HALF = "(pell_x + 1) / 2"
TABLE = "CREATE TEMP TABLE t(v BIGNUM); "


@pytest.mark.parametrize(
    "statement",
    [
        f"{TABLE}INSERT INTO t SELECT {HALF} FROM units WHERE d = @; FROM t",
        f"{TABLE}INSERT INTO t FROM (SELECT DISTINCT {HALF} FROM units WHERE d = @); FROM t",
        f"{TABLE}INSERT INTO t SELECT avg({HALF}) FROM units WHERE d = @; FROM t",
        f"{TABLE}INSERT INTO t VALUES (0); UPDATE t SET v = {HALF} FROM units WHERE d = @; FROM t",
        f"SELECT lag(pell_x, 1, {HALF}) OVER () FROM units WHERE d = @",
        "WITH RECURSIVE s(n, v) AS (SELECT 0, pell_x FROM units WHERE d = @ "
        "UNION ALL SELECT 1, (v + 1) / 2 FROM s WHERE n = 0) SELECT min(v) FROM s",
    ],
)
def test_a_cast_that_nobody_wrote_needs_every_digit(catalogue, statement):
    assert values(catalogue, statement.replace("@", "61")) == [(1766319049 + 1) // 2]
    with pytest.raises(catalog.InputError, match="has lost digits"):
        values(catalogue, statement.replace("@", "181"))


def test_a_file_has_no_plan_and_is_checked_all_the_same(catalogue, tmp_path):
    statement = f"{TABLE}INSERT INTO t FROM '{tmp_path / 'mine.csv'}'; FROM t"
    (tmp_path / "mine.csv").write_text(f"v\n{X}\n")
    assert values(catalogue, statement) == [X]
    (tmp_path / "mine.csv").write_text(f"v\n{X}.0\n")
    with pytest.raises(catalog.InputError, match="has lost digits"):
        values(catalogue, statement)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (
            "SELECT (-1)^period_length * x FROM units JOIN expansions USING (d) WHERE d = 421",
            -44042445696821418,
        ),
        (
            "SELECT list_reduce(period, lambda a, b: a*b, 1) FROM expansions WHERE d = 886",
            prod(catalog.sqrt_expansion(886).period),
        ),
        ("SELECT pell_x % 2^k FROM units, range(9, 10) t(k) WHERE d = 181", X % 512),
        ("SELECT 3::BIGNUM ^ (10^2)", 3**100),
        ("SELECT period[d % 4 + 1] FROM expansions WHERE d = 7", 4),
        ("SELECT period[a0:] FROM expansions WHERE d = 7", [1, 1, 4]),
        ("SELECT count(*) FROM (SELECT d FROM census WHERE d > 1 USING SAMPLE 3)", 3),
        ("SELECT median(d) FROM units WHERE d IN (2, 3, 5, 6)", 4),
        ("SELECT list_aggregate(period, 'median') FROM expansions WHERE d = 6", 3),
        ("SELECT period.list_median() FROM expansions WHERE d = 6", 3),
        ("SELECT list_median([pell_x, NULL, pell_x + 2]) FROM units WHERE d = 181", X + 1),
        ("SELECT list_median([1, 2])", 1.5),
        ("SELECT median(pell_x) OVER () FROM units WHERE d = 181", X),
    ],
)
def test_ordinary_integer_arithmetic_runs(catalogue, statement, expected):
    assert values(catalogue, statement) == [expected]


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("SELECT median(d) FROM units WHERE d <= 3", r"^median\(d\) is no integer"),
        ("SELECT list_median(period) FROM expansions WHERE d = 3", "is no integer"),
        ("SELECT e.period.list_aggr('MEDIAN') FROM expansions e WHERE d = 3", "is no integer"),
        ("SELECT 2::BIGNUM^(10^6)", "more than 100,000 digits"),
        ("SELECT period[d / 2] FROM expansions WHERE d = 7", r"index \(d / 2\) is no integer"),
    ],
)
def test_what_is_no_integer_is_refused(catalogue, statement, reason):
    with pytest.raises(catalog.InputError, match=reason):
        values(catalogue, statement)


@pytest.mark.parametrize(
    ("module", "name"), [(queries, "make_exact"), (plans, "_makes_integer")], ids=["tree", "plan"]
)
def test_a_rewriter_that_sees_nothing_refuses_to_go_on(catalogue, monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda node: False)
    known_answers.require_working_rewriter.cache_clear()
    with pytest.raises(catalog.CatalogError, match="fails its own check"):
        catalogue.sql("SELECT 1")


def test_a_duckdb_that_misreads_our_integers_gets_none(copy, monkeypatch):
    encode = loader.bignums
    monkeypatch.setattr(loader, "bignums", lambda numbers: encode([-n for n in numbers]))
    assert "misreads" in run("add d 1000099 --jobs 1 --db", copy, status=1).err
