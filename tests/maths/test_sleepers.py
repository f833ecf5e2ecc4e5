from hypothesis import given
from hypothesis import strategies as st

from catalog import family, sleepers, write_template
from catalog.maths.doubling import CARRY, DOUBLE, HALVE, RULES
from tests.oracles import all_palindromes, naive_root, palindromes


def multiply(*matrices):
    (a, b), (c, d) = (1, 0), (0, 1)
    for (e, f), (g, h) in matrices:
        (a, b), (c, d) = (a * e + b * g, a * f + b * h), (c * e + d * g, c * f + d * h)
    return (a, b), (c, d)


def test_each_rule_is_an_identity_of_lemma_2():
    before_r = {DOUBLE: ((2, 0), (0, 1)), HALVE: ((1, 0), (0, 2)), CARRY: ((2, 0), (1, 1))}
    before_l = {DOUBLE: ((1, 0), (0, 2)), HALVE: ((2, 0), (0, 1)), CARRY: ((1, 1), (0, 2))}
    for state, matrix in before_r.items():
        for e in range(1, 9):
            writes_ones, slope, offset, following = RULES[state][e % 2]
            r_then_l = [((1, 1), (0, 1)), ((1, 0), (1, 1))] * writes_ones
            power = ((1, (slope * e + offset) // 2), (0, 1))
            assert multiply(matrix, ((1, e), (0, 1))) == multiply(
                *r_then_l, power, before_l[following]
            )


def test_the_sleepers_of_2_2():
    assert [
        (each.k_from, each.k_step, write_template(each.template))
        for each in sleepers(family([2, 2]))
    ] == [(1, 2, "[s; 1,4,(s-1)/2,1,2,2,1,(s-1)/2,4,1,2s]"), (2, 2, "[s; 1,4,s/2,4,1,2s]")]


@given(palindromes, st.integers(0, 3) | st.integers(0, 10**30))
def test_doubling_gives_the_least_period(palindrome, later):
    own = family(palindrome)
    member = own.member(own.k_min + later)
    assert member.expansion() == naive_root(member.d)


def check_sleepers(palindrome):
    own = family(palindrome)
    found = sleepers(own)
    assert {each.s_is_even for each in found} == {
        own.member(own.k_min + k).s % 2 == 0 for k in (0, 1)
    }
    for k_from, k_step, s_is_even, template in found:
        for steps in (0, 1, 2, 3, 10**30 // k_step):
            member = own.member(k_from + steps * k_step)
            assert (member.s % 2 == 0) == s_is_even
            assert template.at(member.s) == naive_root(member.d)
        if k_from - k_step >= own.k_min:
            before = own.member(k_from - k_step)
            assert template.at(before.s) != naive_root(before.d)
    for k in range(own.k_min, own.k_min + 4):
        assert own.member(k).expansion() == naive_root(own.member(k).d)


def test_templates_hold_from_k_from_and_not_before():
    for palindrome in all_palindromes(8, 5):
        check_sleepers(palindrome)


@given(palindromes)
def test_templates_of_long_terms(palindrome):
    check_sleepers(palindrome)


def test_a_member_that_repeats_a_shorter_period_is_passed_over():
    own = family([1, 1, 99, 1, 1])
    check_sleepers(own.palindrome)
    assert all(own.member(each.k_from).s > 99 for each in sleepers(own) if not each.s_is_even)
