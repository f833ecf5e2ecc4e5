import re

import pytest

from catalog.errors import CatalogError
from catalog.maths.block_families import family_with_letters
from catalog.maths.letters import Formula
from catalog.maths.runs import Run
from catalog.parsing.family_names import named_palindrome
from tests.commands import run

j, m, n = map(Formula.letter, "jmn")


@pytest.mark.parametrize(
    ("texts", "terms"),
    [
        (
            [
                *("[m]^n", "[[m]^n]", "[m]^{n}", "[m]ⁿ", "m,...,m", "(m, m, …, m)"),
                *(r"m,\dots,m", r"\underbrace{m,\ldots,m}_{n}", r"$\underbrace{m,m,\ldots,m}_n$"),
                r"\overbrace{m,\ldots,m}^{n \text{ times}}",
            ],
            (Run((m,), n),),
        ),
        (
            [
                *("[1,2]^j,1", "(1,2)^j,1", "[[1,2]^j,1]", "[1, 2] ^ (j), 1", "((1,2)^{j},1)"),
                r"\underbrace{1,2}_{j\ \mathrm{times}},1",
                r"\underbrace{1,2,\ldots,1,2}_{j \text{ times}},1",
            ],
            (Run((1, 2), j), 1),
        ),
        (["1,...,1,2,1,...,1", "[1]^n,2,[1]^n"], (Run((1,), n), 2, Run((1,), n))),
        (["[2m]^(2j + 1),(m+1)^2"], (Run((2 * m,), 2 * j + 1), (m + 1) ** 2)),
        (["[[1]^2,2]^j"], (Run((1, 1, 2), j),)),
        (["[1,2]^2,1", "(1,2)^2,1", "[7]^0,1,2,1,2,1"], (1, 2, 1, 2, 1)),
        (["(2)^3", "2^3"], (8,)),
        (["[m]^3", "[ m ]³", "[m]^{3}"], (m, m, m)),
        (["[m+1]^1"], (m + 1,)),
        (["[m+1]^2+1", "[m+1]**2+1", "[m+1]^(2)-m+m+1"], ((m + 1) ** 2 + 1,)),
        (["[[m]^j]^2"], (Run((m,), j), Run((m,), j))),
    ],
)
def test_notations(texts, terms):
    assert {named_palindrome(text) for text in texts} == {terms}


def test_n_may_be_a_letter():
    assert named_palindrome(None, "2j+1", "m") == (Run((m,), 2 * j + 1),)
    assert run("family --n n --m m").out == run("family [m]^n").out


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("(1)^j", "write [1]^j"),
        ("(1)^j,2,(1)^j", "write [1]^j"),
        ("[1]^j+1", "whole count in parentheses"),
        ("[m]^m+1", "whole count in parentheses"),
        ("[m]^2+j", "whole count in parentheses"),
        *((text, "power or a repeated") for text in ("1,[2m]²,1", "[[m+1]^{2}]", "[[m]^2]^3")),
        ("[1]^2j", "whole count in parentheses"),
        ("[1,2]^j", "not a palindrome for j = 1"),
        ("[1]^j,2,[1]^n", "not a palindrome"),
        ("[1]^(2j),2,[1]^j", "not a palindrome for j = 1"),
        ("[1]^(j^2)", "cannot stand"),
        ("[1]^(j+n)", "cannot stand"),
        ("[1]^(5-j)", "cannot stand"),
        ("[1]^(j/2)", "cannot stand"),
        ("[1]^(-2)", "at least 0"),
        ("[0]^j", "at least 1"),
        ("[m,0]^j,m", "at least 1"),
        ("[a,0,b]^j", "at least 1"),
        ("[1]^k", "letter k"),
        ("[1]^s", "letter s"),
        ("[[1]^j,2]^n", "one inside another"),
        ("1,2,...,1,2", "between equal terms"),
        ("...,1", "between equal terms"),
        ("n,...,n", "n is taken"),
        ("1,...,1,2,...,2,1,...,1", "one length or for several"),
        (r"\underbrace{1,2,\ldots,1,2}_{j},1", "the terms or the blocks"),
        ("[1]^(10^9)", "limit of 100,000"),
        ("[1]^(j+10^9)", "limit of 100 terms"),
        (",".join(["[1]^j"] * 7), "limit of 6"),
        ("[" * 30 + "1" + "]^1" * 30, "levels"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(CatalogError) as refused:
        family_with_letters(named_palindrome(text))
    assert reason in str(refused.value)


@pytest.mark.parametrize("count", [0, 2, 7])
def test_a_power_in_square_brackets_is_refused_with_two_spellings_that_work(count):
    with pytest.raises(CatalogError) as refused:
        named_palindrome(f"[m+1]^{count}")
    power, block = re.findall(r"(\S+) for the", str(refused.value))
    assert named_palindrome(power) == ((m + 1) ** count,)
    assert named_palindrome(block) == (m + 1,) * count


def test_members_need_a_number_for_each_count():
    assert "every k at once" in run("family --n n --m 1 --k 3", status=2).err
