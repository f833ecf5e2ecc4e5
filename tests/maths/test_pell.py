from math import isqrt, prod
from random import Random

import pytest

from catalog.errors import DomainError, PeriodTooLongError, TooHardError
from catalog.maths.pell import solve
from tests.oracles import gp, is_nonsquare, naive_pell, needs_gp, nonsquares, published

# Each splits in Q(√2), so it doubles the classes.
SPLIT = [7, 17, 23, 31, 41, 47, 71, 73, 79, 89, 97, 103, 113, 127, 137, 151, 167, 191]


def searched(d, most_n, most_y):
    """For each N, its solutions in increasing order, with 0 ≤ y ≤ most_y."""
    found = {n: [] for n in range(-most_n, most_n + 1) if n}
    for y in range(most_y + 1):
        for x in range(isqrt(max(0, d * y * y - most_n)), isqrt(d * y * y + most_n) + 1):
            found.get(x * x - d * y * y, []).append((x, y))
    return found


def are_of_one_class(d, n, one, other):
    """Nagell's test."""
    (x, y), (u, v) = one, other
    return (x * u - d * y * v) % n == 0 and (x * v - y * u) % n == 0


@pytest.mark.parametrize("d", [*nonsquares(2, 52), 61, 72, 96, 108, 125, 128, 243])
def test_solutions_in_order_are_those_that_a_search_finds(d):
    for n, expected in searched(d, 110, 3000).items():
        found = solve(d, n)
        positive = [each for each in expected if all(each)]
        listed = list(found.first(len(positive) + 1))
        assert [each for each in listed if each.y <= 3000] == positive, n
        assert all(x * x - d * y * y == n for x, y in listed)
        assert [found.nth(k + 1) for k in range(len(listed))] == listed
        assert found.class_count == len(found.classes)
        assert found.trivial == next((each for each in expected if not all(each)), None)


def hard_cases():
    """N with square factors and with factors of d. Most are soluble."""
    random = Random(1)
    for _ in range(600):
        shared = random.choice([1, 2, 3, 4, 6, 8, 9, 25, 27, 64])
        d = shared * random.randrange(2, 10 ** random.randint(1, 5))
        x, y = shared * random.randrange(3000), random.randrange(1, 100)
        if is_nonsquare(d):
            yield d, (x * x - d * y * y) * random.choice([1, 1, -1, 2, 4, 9, 36, 49, shared])


@needs_gp
def test_classes_are_paris_and_each_is_at_its_least():
    cases = list(hard_cases())
    script = f"print([qfbsolve(Qfb(1, 0, -c[1]), c[2], 3) | c <- {list(map(list, cases))}])"
    answers = gp(script)
    assert 300 < sum(map(bool, answers)) < len(cases)
    for (d, n), theirs in zip(cases, answers, strict=True):
        ours = solve(d, n).classes
        assert len(ours) == len(theirs), (d, n)
        for other in theirs:
            assert sum(are_of_one_class(d, n, one, other) for one in ours) == 1
        u, v = naive_pell(d)
        for x, y in ours:
            assert x * x - d * y * y == n
            assert min(x, y) > 0 >= min(x * u - d * y * v, y * u - x * v)


def test_the_least_solutions_for_one_are_the_published_ones():
    xs, ys = published("A002350"), published("A002349")
    for d in nonsquares(2, min(max(xs), max(ys), 1000)):
        assert solve(d, 1).classes == ((xs[d], ys[d]),)


def test_long_numbers_come_back_as_pythons_own():
    found = solve(2, 7**900)
    assert len(found.classes) == 901
    for x, y in (*found.classes, found.nth(10**6)):
        assert (type(x), type(y), x * x - 2 * y * y) == (int, int, 7**900)


def test_no_period_is_walked_when_a_congruence_forbids_a_solution():
    assert solve(10**60 + 7, 5, max_period=1).classes == ()


def test_each_limit_admits_what_is_just_inside_it():
    assert len(solve(2, prod(SPLIT[:5]), max_roots=32).classes) == 32
    with pytest.raises(TooHardError, match=r"32 square roots.*limit of 31"):
        solve(2, prod(SPLIT[:5]), max_roots=31)
    with pytest.raises(PeriodTooLongError):
        solve(61, 1, max_period=10)
    found = solve(2, 1)
    for ask in (lambda most: [found.nth(9000, most)], lambda most: found.first(1000, most)):
        digits = sum(x.bit_length() * 0.30103 for x, _ in ask(10**6))
        assert ask(int(digits * 1.01))
        with pytest.raises(TooHardError, match="max_digits"):
            ask(int(digits * 0.99))


@pytest.mark.parametrize(
    ("ask", "flag"),
    [
        (lambda: solve(2, prod(SPLIT)), "max_roots"),
        (lambda: solve(2 * 10**40, 10**40), "max_roots"),
        (lambda: solve(17, 2**20000), "scaled down.*max_roots"),
        (lambda: solve(1021, 9, max_digits=20), "max_digits"),
        (lambda: solve(2, 1).nth(10**400), "max_digits"),
        (lambda: solve(2, 1).first(10**400), "max_digits"),
    ],
)
def test_too_much_is_refused_before_it_is_begun(ask, flag):
    with pytest.raises(TooHardError, match=flag):
        ask()


def test_a_distant_solution_is_refused_before_any_class_is_multiplied_out():
    found = solve(13, 27)
    for ask in (found.nth, found.first):
        with pytest.raises(TooHardError):
            ask(10**9)
    assert "classes" not in vars(found)


def test_a_solution_that_does_not_exist_is_refused():
    for ask in (lambda: solve(34, -1).nth(1), lambda: solve(2, 1).nth(0)):
        with pytest.raises(DomainError):
            ask()


def factoring_takes(seconds, monkeypatch):
    monkeypatch.setattr("catalog.maths.pell.monotonic", iter([0, seconds]).__next__)


@pytest.mark.parametrize(
    ("d", "n", "limit"), [(61, 1, {"max_period": 12}), (2, 7 * 17 * 23, {"max_roots": 8})]
)
def test_a_slow_factoring_leaves_less_for_the_rest(monkeypatch, d, n, limit):
    expected = solve(d, n).classes
    for seconds, limits in [(1.9, limit), (7, limit | {"max_seconds": 1000}), (8.1, {})]:
        factoring_takes(seconds, monkeypatch)
        assert solve(d, n, **limits).classes == expected
    factoring_takes(7, monkeypatch)
    with pytest.raises(TooHardError, match=r"limit of 8 s\. Raise max_seconds"):
        solve(d, n, **limit)
