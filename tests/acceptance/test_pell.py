from math import prod

from gmpy2 import lucasv, mpz

from tests.acceptance.steps import catalog
from tests.commands import process


def solutions(words):
    header, *lines = catalog(f"pell {words} --format csv").out.splitlines()
    assert header == "x,y"
    return [tuple(map(mpz, line.split(","))) for line in lines]


def test_thousands_of_classes_and_the_solutions_after_them():
    # Z[√2] has unique factorisation and a unit of norm −1, so each split prime doubles the classes.
    primes = [7, 17, 23, 31, 41, 47, 71, 73, 79, 89, 97, 103, 113, 127]
    n, classes = prod(primes), 2 ** len(primes)
    rows = solutions(f"2 {n} --count {3 * classes}")
    assert rows == sorted(set(rows))
    assert {x * x - 2 * y * y for x, y in rows} == {n}
    assert rows[classes:] == [(3 * x + 4 * y, 2 * x + 3 * y) for x, y in rows[: 2 * classes]]
    assert solutions(f"2 {n}") == rows[:classes]


def test_the_millionth_solution_is_a_term_of_a_lucas_sequence():
    ((x, y),) = solutions("2 --nth 1e6")
    assert (2 * x, x * x - 2 * y * y) == (lucasv(6, 1, 10**6), 1)


def test_a_solution_from_deep_in_a_long_period():
    d = 10**12 + 39
    rows = solutions(f"{d} {(10**6 + 77) ** 2 - d}")
    assert rows[0] == (10**6 + 77, 1)
    assert {x * x - d * y * y for x, y in rows} == {(10**6 + 77) ** 2 - d}
    assert rows[-1][0] > 10**100_000


def test_a_period_past_the_default_limit_is_refused():
    done = process("pell", "10^20+39")
    assert (done.status, done.out) == (2, "")
    assert "--max-period" in done.err
