"""The cases of families with letters, against direct expansion and the paper."""

import itertools
import random

import pytest

import catalog
from catalog.errors import DomainError, TooHardError
from catalog.maths.block_families import BlockFamily
from catalog.maths.continuants import convergents
from catalog.maths.letters import Formula, substituted
from catalog.maths.runs import Run, RunExpansion, value_at
from tests import oracles
from tests.commands import compiles_in_latex, needs_latex, run
from tests.oracles import naive_root

j, m, n = map(Formula.letter, "jmn")


def named(text):
    return catalog.family(text)


def samples(letters, counts, chance):
    """The least values of every letter, and some far out."""
    small = range({1: 14, 2: 8}.get(len(letters), 5))
    yield from (
        dict(zip(letters, each, strict=True))
        for each in itertools.product(small, repeat=len(letters))
    )
    for _ in range(6):
        yield {x: chance.randrange(*((40, 70) if x in counts else (10**12,))) for x in letters}


def check(own, chance):
    """Each member has one case, with its least period and unit, or is an exception."""
    runs = own.runs if isinstance(own, BlockFamily) else (Run(own.palindrome),)
    counts = {x for each in runs if each.count != 1 for x in each.count.letters}
    cases, checked = own.cases, 0
    solutions = {each[:2]: each for each in own.pell_solutions}
    for values in samples(own.letters, counts, chance):
        near = [
            case
            for case in cases
            if case.region.contains(**values, s=10**40 + (not case.s_is_even))
        ]
        if not own.region.contains(**values):
            assert not near, values
            continue
        numeric = catalog.family(RunExpansion(0, runs).at(**values).period)
        assert len(near) == 1 + numeric.a_n % 2, values
        for name in ("a_n", "b_n", "b_prev", "s0", "t0"):
            assert value_at(getattr(own, name), values) == getattr(numeric, name)
        for member in map(numeric.member, range(numeric.k_min, numeric.k_min + 3)):
            (case,) = (each for each in near if each.s_is_even == (member.s % 2 == 0))
            assert case.k_step == len(near)
            if not case.region.contains(**values, s=member.s):
                assert member.s in [substituted(s, values) for s in case.exceptions], values
                assert member.s <= 2 or not member.is_primitive
                continue
            a0, period = naive_root(member.d)
            assert case.expansion.at(**values, s=member.s) == (a0, period), (values, member.s)
            assert value_at(case.expansion.period_length, values) == len(period)
            found = solutions[case.power, value_at(own.unit_norm, values)]
            unit = {"T": numeric.a_n * member.s + 2 * numeric.b_n, "F": numeric.a_n}
            *_, least = convergents([a0, *period[:-1]])
            assert tuple(value_at(x, unit) for x in found.negative or found.positive) == least
            assert bool(found.negative) == len(period) % 2
            x, y = (value_at(each, unit) for each in found.positive)
            assert x * x - member.d * y * y == 1
            checked += 1
    assert checked


@pytest.mark.parametrize(
    "text",
    [
        *("[m]^n", "[1]^j,2,[1]^j", "[1,2]^j,1", "[1]^j,m,[1]^j", "[a,b]^j,a", "[2]^(2j-3)"),
        *("[1]^j,[2]^n,[1]^j", "[1]^j,2j+1,[1]^j", "[100]^j,1,[100]^j", "[1]^j,[1]^n"),
        *("1,[2,1]^j,[1]^j,[1,2]^j,1", "[1,1]^j,3,[1]^(2j)", "[m^2-6m+10]^n"),
        *("m,m,m,m", "a,b,a", "1,1,m,1,1", "m,1,2,2,1,m", "9-m,9-m", "ab,ab", "a-b,1,a-b"),
        *("a+b,a,a+b", "m(m+1)/2,3,m(m+1)/2", "(a-3)^2+1,b,(a-3)^2+1", "a,b,c,b,a", "[m]"),
    ],
)
def test_cases_leave_no_gap_and_do_not_overlap(text):
    check(named(text), random.Random(text))


@pytest.mark.parametrize("seed", range(12))
def test_random_blocks(seed):
    chance = random.Random(seed)

    def word(least):
        return tuple(chance.choices((1, 1, 1, 2, 2, 3, 4, m), k=chance.randint(least, 3)))

    side = []
    for _ in range(chance.randint(1, 2)):
        side += Run(word(0)), Run(word(1), chance.choice((j, j, j - 1, j + 2, 2 * j + 1)))
    middle = word(0)[:1]
    mirrored = [Run(terms[::-1], count) for terms, count in reversed(side)]
    check(BlockFamily([*side, *middle, *mirrored]), chance)


def test_the_papers_theorems_agree_with_their_closed_forms():
    own = BlockFamily([Run((m,), n)])
    cases, solutions = own.cases, {each[:2]: each for each in own.pell_solutions}
    for size, term, later in itertools.product(range(1, 14), range(1, 7), (1, 2)):
        values = {"n": size, "m": term, "k": own.at(n=size, m=term).k_min + later}
        s, t, d = catalog.constant_member(*values.values())
        assert (own.s.at(**values), own.t.at(**values), own.d.at(**values)) == (s, t, d)
        if d == 12:
            continue
        (case,) = (each for each in cases if each.region.contains(**values, s=s))
        assert case.expansion.at(**values, s=s) == catalog.constant_expansion(*values.values())
        found = solutions[case.power, own.unit_norm.at(**values)]
        unit = {"T": own.trace.at(**values), "F": own.a_n.at(**values)}
        negative = catalog.constant_negative_pell(*values.values())
        assert (found.negative and tuple(x.at(**unit) for x in found.negative)) == (
            negative and negative[:2]
        )
        pell = catalog.constant_pell(*values.values())
        assert tuple(x.at(**unit) for x in found.positive) == pell[:2]


@pytest.mark.parametrize("text", ["[m]^n", "[1,2]^j,1", "1,1,m,1,1", "m,m,m"])
def test_the_radicands_have_the_palindrome_and_the_unit(text):
    own, checked = named(text), 0
    d, x, y = own.radicands.d, own.radicands.x, own.radicands.y
    runs = own.runs if isinstance(own, BlockFamily) else (Run(own.palindrome),)
    for numbers in itertools.product(range(1, 6), repeat=len(own.letters)):
        values = dict(zip(own.letters, numbers, strict=True))
        numeric = catalog.family(RunExpansion(0, runs).at(**values).period)
        for k in range(numeric.k_min + 1, numeric.k_min + 3):
            s = value_at(own.s, values | {"k": k})
            assert (s % 2 == 0) == (k % 2 == 0 if numeric.a_n % 2 else numeric.b_prev % 2 == 0)
            if s % 2 == 0:
                radicand, *unit = (value_at(each, values | {"k": k}) for each in (d, x, y))
                assert naive_root(radicand) == (s // 2, (*numeric.palindrome, s))
                assert catalog.least_unit(radicand) == (*unit, value_at(own.unit_norm, values))
                checked += 1
    assert checked


@pytest.mark.parametrize("text", ["[m]^n", "[1,2]^j,1", "[1,m]^j,1", "[2,6]^j,2", "[1]^j,[1]^n"])
def test_the_least_k_where_its_member_repeats_a_shorter_period(text):
    own = named(text)
    ((region, k),) = own.k_min_cases
    for numbers in itertools.product(range(6), repeat=len(own.letters)):
        values = dict(zip(own.letters, numbers, strict=True))
        if region.contains(**values):
            numeric = own.at(**values)
            assert k.at(**values) == numeric.k_min
            assert not numeric.member(numeric.k_min).is_primitive
        else:
            assert 0 in numbers


def test_no_least_k_is_claimed_without_such_a_member():
    assert named("[2,3]^j,2").k_min_cases == named("[1]^j,2,[1]^j").k_min_cases == []


def told_case(told, **values):
    """The one case of the JSON that has these values, written out as its keys say."""

    def applies(case):
        return all(
            values[x] % its["modulus"] == its["residue"]
            and its["from"] <= values[x]
            and (its["to"] is None or values[x] <= its["to"])
            for x, its in case["where"].items()
        ) and all(oracles.value_at(each, **values) >= 1 for each in case["positive"])

    (case,) = filter(applies, told["sleepers"])
    period = [
        oracles.value_at(term, **values)
        for each in case["runs"]
        for term in each["terms"] * oracles.value_at(each["count"], **values)
    ]
    assert len(period) == oracles.value_at(case["period_length"], **values)
    return oracles.value_at(case["a0"], **values), period


def test_ones_around_a_two():
    told = run("family [1]^j,2,[1]^j --format json").json
    for count in range(1, 12):
        fours, centre = [4] * ((count - 1) // 3), [[3, 1, 3], [2], [6]][count % 3]
        assert told_case(told, j=count, s=100) == (101, [*fours, *centre, *fours, 202])


def test_four_equal_terms_have_m_equal_to_1_and_theorem_10_3():
    told = run("family --n 4 --m m --format json").json
    assert told_case(told, m=2, s=89) == (
        89,
        [1, 4, 1, 4, 44, 1, 2, 2, 2, 2, 1, 44, 4, 1, 4, 1, 178],
    )
    assert told_case(told, m=1, s=6) == (7, list(naive_root(52)[1]))
    assert {"s": "m"} in told["exceptions"]


def test_each_case_names_the_s_that_it_leaves_out():
    cases = run("family --n n --m m --format json").json["sleepers"]
    lines = [line for line in run("family --n n --m m").out.splitlines() if "√d = [" in line]
    for case, line in zip(cases, lines, strict=True):
        named = " and ".join(f"s = {each['s']}" for each in case["exceptions"])
        assert line.endswith(f"; leaves out {named}" if named else case["conditions"])
    # The paper's Theorem 10(1) fails at s = m. At n = 0 and s = 1, √5 has period 1, and not 5.
    left_out = {case["period_length"]: case["exceptions"] for case in reversed(cases)}
    assert (left_out["2n + 2"], left_out[5]) == ([{"s": "m"}], [{"s": "1"}])


def test_each_name_in_the_report_has_one_plain_meaning():
    told = run("family --n n --m m").out
    assert "Fibonacci polynomials at m" in told and "F = A_n = f(n+1)" in told
    assert "your n" not in told and "not your n" in run("family a,[2]^n,a").out
    assert "not your n" in run("family n,n").out


def test_conditions_read_as_a_person_writes_them():
    for asked in ("family a,b,a", "family a,b,a --k c"):
        assert "/2 ≥ 1" not in run(asked).out
    assert "for a odd, a ≥ 3, b = 1, s even" in run("family a,b,a").out
    assert "a = b + 1" in run("family a-b,a-b").out
    assert "d = s^2 - 4t" in run("family --n 4 --m m").out


def test_too_many_cases_are_left_out_in_words(monkeypatch):
    monkeypatch.setattr("catalog.maths.family_cases.MAX_FAMILY_CASES", 3)
    told = run("family a,b,a --format json").json
    assert (told["is_complete"], len(told["sleepers"])) == (False, 5)
    assert "Left out" in run("family a,b,a").out
    with pytest.raises(TooHardError, match="cases"):
        _ = named("a,b,a").cases


def test_the_letter_that_counts_within_a_run_is_refused():
    i = Formula.letter("i")
    with pytest.raises(DomainError, match="letter i"):
        BlockFamily([i, Run((1,), j), i])
    with pytest.raises(DomainError, match="letter i"):
        _ = catalog.family([i, i]).cases


@needs_latex
def test_the_latex_compiles(tmp_path):
    asked = ("[m]^n", "[1]^j,2,[1]^j", "[a,b]^j,a")
    text = " ".join(run("family --format latex", each).out for each in asked)
    assert r"\underbrace{4,\ldots,4}" in text
    assert compiles_in_latex(text, tmp_path)
