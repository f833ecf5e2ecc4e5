from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import (
    DomainError,
    family,
    fibonacci_word_palindrome,
    member_of_discriminant,
    member_of_radicand,
)
from catalog.maths.continuants import continuants, palindrome_continuants
from tests.oracles import all_palindromes, gp, naive_root, needs_gp, nonsquares, palindromes, terms


def test_example_5():
    own = family([2, 5, 5, 2])
    assert (own.a_n, own.b_n, own.b_prev, own.k_min) == (125, 57, 26, -11)
    assert own.member(-11)[2:] == (107, -49, 11645)


def test_theorem_2_ceiling_would_give_s_zero():
    own = family([7])
    assert own.s0 == 0
    assert (own.k_min, own.member(1).s) == (1, 7)


def test_example_6_corrected():
    own = family(fibonacci_word_palindrome(1, 2, 3))
    member = own.member(5)
    assert (own.palindrome, own.k_min) == ((2, 1, 1, 2, 1, 1, 2), 5)
    assert (member.s, member.t, member.radicand) == (28, -11, 207)


@pytest.mark.parametrize(("n", "fibonacci"), [(3, 5), (4, 8), (5, 13), (10, 144)])
def test_fibonacci_words_are_palindromes_of_the_stated_length(n, fibonacci):
    word = fibonacci_word_palindrome(3, 7, n)
    assert word == word[::-1]
    assert len(word) == fibonacci + 2
    assert word[:2] == ((7, 3) if n % 2 else (3, 7))


@pytest.mark.parametrize(
    ("m", "a0", "radicand"), [(1, 4, 21), (2, 7, 57), (3, 10, 111), (4, 13, 183)]
)
def test_example_7_corrected(m, a0, radicand):
    own = family([1, 1, 2 * m, 1, 1])
    member = own.member(m + 2)
    assert (own.k_min, member.s, member.t, member.radicand) == (m + 2, 2 * a0, -3 * m - 2, radicand)


@pytest.mark.parametrize("m", range(1, 5))
def test_example_8_is_not_primitive(m):
    member = family([1, 1, 2 * m + 1, 1, 1]).member(m + 2)
    assert member.alpha_period == (1, 1, 2 * m + 1)
    assert not member.is_primitive
    assert member.fundamental_unit() == member_of_discriminant(member.d).fundamental_unit()


def test_the_empty_family_has_the_golden_ratio():
    assert family([]).member(1)[2:] == (1, -1, 5)
    assert family([]).member(6).radicand == 10


@given(st.lists(terms, min_size=1, max_size=20), st.integers(1, 30))
def test_continuants_are_the_value_of_the_fraction(word, repeats):
    word *= repeats
    value = Fraction(word[-1])
    for term in reversed(word[:-1]):
        value = term + 1 / value
    product = continuants(word)
    assert (product.a, product.b) == value.as_integer_ratio()
    for whole in (word + word[::-1], word + word[-2::-1]):
        assert palindrome_continuants(whole) == continuants(whole)


@given(palindromes, st.integers(0, 5) | st.integers(0, 10**30))
def test_alpha_repeats_the_palindrome_and_s(palindrome, later):
    own = family(palindrome)
    member = own.member(own.k_min + later)
    # Walk (−s + √d)/2 itself.
    p, q = -member.s, 2
    root = naive_root(member.d)[0]
    for term in (0, *palindrome, member.s):
        assert (p + root) // q == term
        p = term * q - p
        q = (member.d - p * p) // q
    assert own.s0 + (own.k_min - 1) * own.a_n < 1 <= own.member(own.k_min).s
    a, b, c = own.d_polynomial
    assert a * member.k**2 + b * member.k + c == member.d


def test_friesens_condition_and_the_least_root_agree_with_a_search():
    least = {}
    for d in nonsquares(2, 30_000):
        least.setdefault(naive_root(d)[1][:-1], d)
    for palindrome in all_palindromes(5, 3):
        own = family(palindrome)
        assert own.has_sqrt == (palindrome in least)
        assert (own.least_sqrt() and own.least_sqrt().radicand) == least.get(palindrome)


def test_every_discriminant_has_one_primitive_member():
    for d in nonsquares(2, 2000):
        found = [member_of_radicand(d)] + ([member_of_discriminant(d)] if d % 4 < 2 else [])
        assert [member.d for member in found] == [4 * d, d][: len(found)]
        for member in found:
            assert member.is_primitive
            assert member.family.member(member.k) == member


@needs_gp
def test_fundamental_units_are_paris():
    discriminants = [d for d in nonsquares(2, 3000) if d % 4 < 2]
    expected = gp(f"print([[trace(u), imag(u), norm(u)] | u <- apply(quadunit, {discriminants})])")
    assert [list(member_of_discriminant(d).fundamental_unit()) for d in discriminants] == expected


@given(palindromes, st.integers(-(10**9), 10**9))
def test_corollary_1(palindrome, a0):
    member = family(palindrome).member(family(palindrome).k_min)
    _, b, c = member.minimal_polynomial(a0)
    # The roots of x² + bx + c are (−b ± √d)/2, and a0 + α = (2·a0 − s + √d)/2.
    assert (-b, b * b - 4 * c) == (2 * a0 - member.s, member.d)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: family([1, 2, 3]), "term 1 is 1, but term 3 is 3"),
        (lambda: family([1, 0, 1]), "Term 2 is 0"),
        (lambda: family([2, 5, 5, 2]).member(-12), "least k of this family is -11"),
        (lambda: family([1]).member(-(10**5000)), r"\(5,001 digits\)"),
        (lambda: member_of_discriminant(7), "d = 28"),
        (lambda: fibonacci_word_palindrome(2, 2, 3), "different"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(DomainError, match=message):
        ask()
