"""Numbers are put for the letters, and the result is held against the schoolbook."""

import itertools
import random
import re

import pytest
import sympy

import catalog
from catalog.maths.continuants import convergents
from tests.commands import compiles_in_latex, needs_latex, run
from tests.oracles import expansion_at, naive_root, value_at

ASKED = [
    "1,1,2m,1,1",
    "1,1,2m,1,1 --k m+2",
    "1,1,2m+1,1,1",
    "1,1,m,1,1",
    "--fibonacci-word a,b,3 --k c",
    "--n 2 --m 2x --k 2y",
    "--n 2 --m 2x --k 2",
    "--n 3 --m m --k 1..3",
    "--n 5 --m m",
    "2,2 --k k",
    "[m]",
    "m,m",
    "m(m+1)/2,3,m(m+1)/2",
    "1,m-3,1 --k m^2",
    "a,b,c,b,a --k 0",
    "2,m,2",
    "3,m,3 --k 5",
    "9-m,9-m --k 2",
    "m,1,2,2,1,m --k 0",
    "m,1,2,2,1,m",
    "a,a --k b",
    "a,b,a --k c",
    "[a] --k b",
    "1,1,m,1,1 --k c",
]


def holds(conditions, values):
    for condition in filter(None, conditions.split(", ")):
        if parity := re.fullmatch(r"(\w) (even|odd)", condition):
            is_met = values[parity[1]] % 2 == (parity[2] == "odd")
        elif congruence := re.fullmatch(r"(\w) ≡ (\d+) \(mod (\d+)\)", condition):
            is_met = values[congruence[1]] % int(congruence[3]) == int(congruence[2])
        elif bound := re.fullmatch(r"(\w) ≤ (\d+)", condition):
            is_met = values[bound[1]] <= int(bound[2])
        else:
            left, right = condition.split(" ≥ ")
            is_met = value_at(left, **values) >= int(right)
        if not is_met:
            return False
    return True


def samples(letters):
    chance = random.Random(0)
    small = itertools.product(range(12 if len(letters) == 1 else 5), repeat=len(letters))
    huge = ([chance.randrange(10**25) for _ in letters] for _ in range(24))
    return [dict(zip(letters, each, strict=True)) for each in (*small, *huge)]


def check_sleeper(sleeper, own, values):
    """Each k near the start that meets the conditions, whose number is returned."""
    checked = 0
    for member in map(own.member, range(own.k_min, own.k_min + 6)):
        if (member.s % 2 == 0) != sleeper["s_is_even"]:
            continue
        text = sleeper["template"].replace("; ", "; (")[:-1] + ")]"
        (a0,), period = expansion_at(text, **values, s=member.s)
        if sleeper["k_from"]:
            later = member.k - value_at(sleeper["k_from"], **values)
            assert later % sleeper["k_step"] == 0
            is_met = later >= 0
        else:
            assert (
                sleeper["k_holds"] == "s ≥ 1, every term positive, no inner term equal to the last"
            )
            is_met = min(period) > 0 and period[-1] not in period[:-1]
        if is_met:
            assert (a0, period) == naive_root(member.d)
            assert len(period) == sleeper["period_length"]
            checked += 1
    return checked


def check_member(told, own, values):
    member = own.member(value_at(told["k"], **values))
    a0, period = naive_root(member.d)
    expected = {name: getattr(member, name) for name in ("s", "t", "d", "radicand")}
    expected |= dict(zip("uv", member.fundamental_unit()[:2], strict=True))
    *_, (x, y) = convergents([a0, *period[:-1]])
    *_, (pell_x, pell_y) = convergents([a0, *(period * (1 + len(period) % 2))[:-1]])
    expected |= {"a0": a0, "x": x, "y": y, "pell_x": pell_x, "pell_y": pell_y}
    assert {name: told[name] and value_at(told[name], **values) for name in expected} == expected
    assert expansion_at(told["expansion"], **values) == ((a0,), period)
    assert (told["period_length"], told["norm"]) == (len(period), (-1) ** len(period))
    assert told["alpha_period_length"] == len(member.alpha_period)
    assert told["is_primitive"] == member.is_primitive
    assert told["is_first"] in (None, member.k == own.k_min)
    if member.radicand:
        (a0,), period = expansion_at(told["radicand_expansion"], **values)
        assert (a0, period) == naive_root(member.radicand)


@pytest.mark.parametrize("asked", ASKED)
def test_every_formula_holds_where_it_says(asked):
    told = run(f"family {asked} --format json").json
    letters = sorted(set(re.findall("[a-z]", " ".join(re.sub(r"--\S+", "", asked).split()))))
    checked = 0
    for values in filter(lambda each: holds(told["holds"], each), samples(letters)):
        own = catalog.family([value_at(term, **values) for term in told["palindrome"]])
        first = own.member(own.k_min)
        for name in ("a_n", "b_n", "b_prev", "s0", "t0"):
            assert value_at(told[name], **values) == getattr(own, name)
        assert [value_at(told[name], **values | {"k": own.k_min}) for name in "std"] == [*first[2:]]
        assert told["has_sqrt"] in (None, own.has_sqrt)
        for case in (told, *told["k_min_cases"]):
            if case["k_min"] and holds(case["holds"], values):
                assert value_at(case["k_min"], **values) == own.k_min
        for sleeper in (each for each in told["sleepers"] if holds(each["holds"], values)):
            checked += check_sleeper(sleeper, own, values)
        for member in (each for each in told["members"] if holds(each["holds"], values)):
            check_member(member, own, values)
    assert checked


def test_a_member_is_first_only_if_it_is_so_wherever_it_holds():
    told = run("family m,1,2,2,1,m --k 0 --format json").json
    assert [catalog.family([m, 1, 2, 2, 1, m]).k_min == 0 for m in (9, 10)] == [False, True]
    assert (told["k_min"], told["k_min_cases"]) == (None, [{"k_min": "0", "holds": "m ≥ 10"}])
    assert {each["is_first"] for each in told["members"]} == {None}
    firsts = run("family m,1,2,2,1,m --format json").json["members"]
    assert {each["is_first"] for each in firsts} == {True}


def test_a_member_names_the_letters_of_its_k_too():
    told = run("family a --k b --format json").json
    assert told["letters"] == ["a"]
    assert {tuple(member["letters"]) for member in told["members"]} == {("a", "b")}


def test_the_json_states_the_condition_on_k():
    told = run("family 1,1,m,1,1 --format json").json
    assert told["k_holds"] == "s ≥ 1"
    assert value_at(told["s"], m=3, k=2) < 1


def test_the_papers_examples():
    seventh = run("family 1,1,2m,1,1 --k m+2 --format json").json
    assert (seventh["a_n"], seventh["k_min"]) == ("8m + 4", "m + 2")
    assert {(each["radicand"], each["radicand_expansion"]) for each in seventh["members"]} == {
        ("9m^2 + 9m + 3", "[3m+1; (1,1,2m,1,1,6m+2)]")
    }
    eighth = run("family 1,1,2m+1,1,1 --format json").json
    (first,) = eighth["members"]
    assert (eighth["k_min"], first["s"], first["is_primitive"]) == ("m + 2", "2m + 1", False)
    sixth = run("family --fibonacci-word a,b,3 --format json").json
    assert (sixth["family"], sixth["k_min"]) == ("[b,a,a,b,a,a,b]", None)
    (member,) = run("family --n 2 --m 2x --k 2 --format json").json["members"]
    assert member["expansion"] == "[8x^2+2x+2; (x,4x,4x^2+x+1,4x,x,16x^2+4x+4)]"


def test_members_that_end_have_both_bounds():
    told = run("family 3,m,3 --k 5 --format json").json
    # s = -3m² + 44m + 30 is positive up to m = 15.
    assert "m even, m ≥ 4, m ≤ 14" in [each["holds"] for each in told["members"]]
    assert len(run("family 2,m,2 --format json").json["members"]) >= 2


def test_terms_with_a_distant_multiple_root():
    own = catalog.family("(m-10^300)^6,2,(m-10^300)^6")
    assert own.scope.least == (("m", 10**300 + 1),)
    assert all(each.scope.least[0][1] > 10**300 for each in own.sleepers)


def test_a_formula_goes_to_sympy_and_to_a_notebook():
    m = sympy.Symbol("m")
    own = catalog.family([1, 1, 2 * m, 1, 1])
    assert sympy.sympify(own.a_n) == own.a_n.to_sympy() == 8 * m + 4
    assert own.k_min._repr_latex_() == r"$\displaystyle m + 2$"
    assert own.members(m + 2)[0].radicand.at(m=1) == 21


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        ("1,m,2", "not a palindrome"),
        ("1,m/2,1", "not always an integer"),
        ("1,k,1", "letter k"),
        ("s,s", "letter s"),
        ("1,2m,1 --k -m", "For no m"),
        ("1,-m,1", "no value of its letter"),
        ("0,m,0", "at least 1"),
        ("--n 101 --m m", "limit of 100 terms"),
        ("m^21,m^21", "limit of 40"),
        ("a,b,c,f,g,h,p,q,r,q,p,h,g,f,c,b,a", "limit of 8 letters"),
        ("a,b,c,f,g,h,p,q,q,p,h,g,f,c,b,a", "limit of"),
        ("2^m,2^m", "exponent"),
        ("a,b,c,d,f,g,f,d,c,b,a --k h", "limit of 5,000 monomials"),
        ("--n 40 --m m-10^19999", "limit of 2,000,000"),
        ("1,m-m+1/2,1", "1/2 is not always an integer"),
        ("10^4400,m,1", "(4,401 digits)"),
        ("1,m,1 --k m-m+1/10^4400", "(4,401 digits)"),
        ("1,1 --k m-m-10^4400", "(4,401 digits)"),
    ],
)
def test_refusals(asked, reason):
    assert reason in run(f"family {asked}", status=2).err


@needs_latex
def test_the_latex_compiles(tmp_path):
    assert compiles_in_latex(
        " ".join(run(f"family {each} --format latex").out for each in ASKED[:7]), tmp_path
    )
