from collections import Counter
from fractions import Fraction

import pytest

import catalog
from catalog.maths.block_families import BlockFamily
from catalog.maths.constant import least_primitive_k
from catalog.maths.letters import Formula
from catalog.maths.runs import Run
from tests.commands import build, execute, run
from tests.oracles import all_palindromes, naive_pell, naive_root, nonsquares, published


@pytest.fixture(scope="module")
def ask(wide):
    with catalog.open_catalogue(wide) as catalogue:
        yield lambda name, **parameters: list(catalogue.query(name, **parameters))


def ds(rows):
    return [row["d"] for row in rows]


def records(size, bound):
    best, found = 0, []
    for d in nonsquares(2, bound):
        if size(d) > best:
            best = size(d)
            found.append(d)
    return found


def test_period_7(ask):
    found = ds(ask("d_with_period", length=7))
    assert found[:5] == [58, 73, 202, 250, 274]
    assert found == sorted(set(found))
    assert found[-1] > 10**6
    assert len(ask("d_with_period", length=7, max_d=100_000)) == 212


@pytest.mark.parametrize(
    "palindrome", [(), (1,), (2, 2), (2, 5, 5, 2), (1, 1), (1, 2, 1), (10**30,)]
)
def test_d_with_palindrome(ask, palindrome):
    own = catalog.family(palindrome)
    members = (own.member(k) for k in range(own.k_min, own.k_min + 2100))
    expected = [
        each.radicand
        for each in members
        if each.radicand and each.is_primitive and each.radicand <= 10**6
    ]
    rows = ask("d_with_palindrome", palindrome=palindrome, max_d=10**6)
    assert ds(rows) == expected
    assert all((row["a0"], tuple(row["period"])) == naive_root(row["d"]) for row in rows)


@pytest.mark.parametrize(
    "flags",
    [
        ["--only", "range"],
        ["--only", "census"],
        ["--only", "range", "--only", "census", "--census", "150"],
    ],
)
def test_any_coverage_proves_the_same_answers(db, flags):
    build(db, "--max-d 700 --census 700", *flags)
    run("add d 1000099 --db", db)
    lengths = {d: len(naive_root(d)[1]) for d in nonsquares(2, 700)}
    with catalog.open_catalogue(db) as catalogue:
        assert ds(catalogue.query("pell_records")) == records(lambda d: naive_pell(d)[0], 700)
        assert ds(catalogue.query("period_records")) == records(lengths.get, 700)
        assert dict(catalogue.query("period_counts").rows) == Counter(lengths.values())
        assert dict(catalogue.query("least_d_by_period").rows) == {
            length: d for d, length in reversed(lengths.items())
        }
        assert ds(catalogue.query("negative_pell", max_d=700)) == [
            d for d in lengths if lengths[d] % 2
        ]
        assert ds(catalogue.query("d_with_palindrome", palindrome="2,2", max_d=700)) == [
            41,
            130,
            269,
            458,
            697,
        ]


def test_a_near_tie_for_a_pell_record_is_settled_exactly_or_reported(copy):
    tie = (
        "UPDATE census SET regulator = (SELECT regulator FROM census WHERE d = 61) * 2 WHERE d = {}"
    )
    execute(copy, tie.format(62))
    assert "62" not in ds(run("query pell_records --db", copy, "--format", "json").json)
    execute(copy, tie.format(103))
    assert "cannot tell whether d = 103" in run("query pell_records --db", copy, status=1).err


@pytest.mark.parametrize(
    ("sequence", "name", "parameters"),
    [
        ("A013643", "d_with_period", {"length": 3}),
        ("A010337", "d_with_period", {"length": 5}),
        ("A013645", "period_records", {}),
        ("A033316", "pell_records", {}),
        ("A031396", "negative_pell", {}),
    ],
)
def test_published_lists(ask, sequence, name, parameters):
    expected = [d for d in published(sequence).values() if 1 < d <= 10**6]
    assert ds(ask(name, max_d=expected[-1], **parameters)) == expected


@pytest.mark.parametrize(("sequence", "primes"), [("A013646", False), ("A059800", True)])
def test_published_least_d(ask, sequence, primes):
    values = published(sequence)
    ours = {row["period_length"]: row["d"] for row in ask("least_d_by_period", primes=primes)}
    assert {length: d for length, d in ours.items() if length in values} == {
        length: d for length, d in values.items() if 1 < d <= 10**6
    }


def test_published_squarefree_negative_pell(wide):
    expected = [d for d in published("A003654").values() if d <= 10**6]
    with catalog.open_catalogue(wide) as catalogue:
        ours = ds(
            catalogue.sql(
                "SELECT d FROM census WHERE is_squarefree AND period_length % 2 = 1 ORDER BY d"
            )
        )
    assert ours[: len(expected)] == expected


def test_palindromes_with_and_without_roots(ask):
    least = {}
    for d in nonsquares(2, 20_000):
        least.setdefault(str(list(naive_root(d)[1][:-1])).replace(" ", ""), d)
    proved = {row["family"]: row["d"] for row in ask("least_d_by_palindrome")}
    assert all(least[key] == d for key, d in proved.items() if d <= 20_000)
    assert all(proved[key] == d for key, d in least.items() if d <= 3000)
    without = {row["family"] for row in ask("palindromes_without_sqrt", max_n=6)}
    for palindrome in all_palindromes(6, 2):
        key = str(list(palindrome)).replace(" ", "")
        assert (key in without) == (key not in proved)
    assert without.isdisjoint(least)


def test_a_least_d_is_withheld_while_an_earlier_member_is_missing(db):
    for ks, expected in [("4..6", []), ("2..3", []), ("0..1", ["41"])]:
        run("add palindromes 2,2 --k", ks, "--db", db)
        assert ds(run("query least_d_by_palindrome --db", db, "--format", "json").json) == expected


def test_sleepers(ask):
    rows = ask("sleepers", length=6)
    assert {row["period_length"] for row in rows} == {6}
    assert ("[2,2]", 2, 2, True, 6, "[s; 1,4,s/2,4,1,2s]") in [tuple(row.values()) for row in rows]


def test_example_13s_sleepers(ask):
    def even(k):
        rows = ask("constant_sleepers", n=2, k=k)
        return [(row["m_from"], row["period_length"]) for row in rows if row["m_is_even"]]

    assert even(2) == [(2, 6)]
    assert even(1) == [(2, 11), (4, 15)]


def test_creepers_laws_are_those_that_are_proved_for_every_n(ask):
    cases = BlockFamily([Run((Formula.letter("m"),), Formula.letter("n"))]).cases
    for row in ask("creepers"):
        law = Fraction(row["a"]) * Formula.letter("n") + Fraction(row["b"])
        # Each case starts by n = 4, and its modulus is that of the row.
        for n in range(row["n_residue"] or row["n_modulus"], 10, row["n_modulus"]):
            values = {"m": row["m"], "n": n, "s": 10**9 + (not row["s_is_even"])}
            (case,) = (each for each in cases if each.region.contains(**values))
            assert case.expansion.period_length in (law, law.at(n=n))


def test_creepers_laws_hold_beyond_the_catalogue(ask):
    rows = ask("creepers")
    assert {row["law"] for row in rows if row["m"] == 1} == {
        "(n + 1)/3",
        "n + 5",
        "(2n + 6)/3",
        "(2n + 10)/3",
    }
    for row in rows:
        n, m = row["n_from"] + 30, row["m"]
        members = (catalog.constant_member(n, m, least_primitive_k(n, m) + more) for more in (0, 1))
        d = next(d for s, _, d in members if (s % 2 == 0) == row["s_is_even"])
        assert row["law_holds"]
        assert len(naive_root(d)[1]) == Fraction(row["a"]) * n + Fraction(row["b"])
