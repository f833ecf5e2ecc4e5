"""What each saved query should answer, by schoolbook methods, over the scope that is claimed.

Each function takes the rows, the statement and the arguments, and returns the rows within the scope
beside those expected. Nothing here imports the package.
"""

import re
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from itertools import count, islice, takewhile

from tests.oracles import (
    all_palindromes,
    expansion_at,
    naive_pell,
    naive_root,
    nonsquares,
    value_at,
)

root = cache(naive_root)


def continuants(palindrome):
    a, b, c = 1, 0, 1
    b_other = 0
    for term in palindrome:
        a, b, b_other, c = term * a + b, a, term * b_other + c, b_other
    return a, b, c


def members(palindrome, least_s=1):
    """Each (s, d) for which x = [0; (palindrome, s)] is integral: a·x² + a·s·x = b·s + c."""
    a, b, c = continuants(palindrome)
    first = least_s + (-c * pow(b, -1, a) - least_s) % a
    return ((s, s * s + 4 * (b * s + c) // a) for s in count(first, a))


def radicands(palindrome):
    if all(s % 2 for s, _ in islice(members(palindrome), 2)):
        return iter(())
    even = (d // 4 for s, d in members(palindrome) if s % 2 == 0)
    return (d for d in even if root(d)[1][:-1] == palindrome)


@cache
def sleeper_lengths(palindrome):
    """The period length of √d for large s, by whether s is even."""
    late = members(palindrome, 10 * max(palindrome, default=1))
    return {s % 2 == 0: len(root(d)[1]) for s, d in islice(late, 2)}


def key(palindrome):
    return f"[{','.join(map(str, palindrome))}]"


def number(text):
    return int(text.replace(",", ""))


def pick(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def claimed_bound(statement, max_d):
    """A statement that starts "complete" vouches for all that was asked."""
    if statement.startswith("complete") and max_d is not None:
        return max_d
    if statement.startswith("complete:"):
        return 1000
    found = re.search(r"complete for d ≤ ([\d,]+)", statement)
    return number(found[1]) if found else 0


def claimed_families(statement, max_n=None):
    found = set()
    for which, boxes in re.findall(
        r"every (palindrome|\(m, …, m\)) with (.*?)(?=every|;)", statement
    ):
        for low, high, term in re.findall(r"(?:(\d+) ≤ n ≤|n =) (\d+) and terms ≤ ([\d,]+)", boxes):
            lengths = range(int(low or high), int(high) + 1)
            if which == "palindrome":
                found |= {p for p in all_palindromes(int(high), number(term)) if len(p) in lengths}
            else:
                found |= {(m,) * n for n in lengths for m in range(1, number(term) + 1)}
    if statement.startswith("complete"):
        assert found
        assert max_n is None or {len(each) for each in found} == set(range(max_n + 1))
    return found


def within(rows, families):
    keys = set(map(key, families))
    return [row for row in rows if row["family"] in keys]


def lengths_to(statement, max_d):
    return {d: len(root(d)[1]) for d in nonsquares(2, claimed_bound(statement, max_d))}


def listed(rows, statement, max_d):
    return [row["d"] for row in rows if row["d"] <= claimed_bound(statement, max_d)]


def records(sizes):
    found = []
    for d, size in sizes.items():
        if not found or size > sizes[found[-1]]:
            found.append(d)
    return found


def d_with_period(rows, statement, length, max_d=None):
    lengths = lengths_to(statement, max_d)
    return listed(rows, statement, max_d), [d for d in lengths if lengths[d] == length]


def negative_pell(rows, statement, max_d=None):
    lengths = lengths_to(statement, max_d)
    return listed(rows, statement, max_d), [d for d in lengths if lengths[d] % 2]


def d_with_palindrome(rows, statement, palindrome, max_d=None):
    bound = claimed_bound(statement, max_d)
    expected = takewhile(lambda d: d <= bound, radicands(palindrome))
    return listed(rows, statement, max_d), list(expected)


def period_records(rows, statement, max_d=None):
    return [row["d"] for row in rows], records(lengths_to(statement, max_d))


def pell_records(rows, statement, max_d=None):
    sizes = {d: naive_pell(d)[0] for d in lengths_to(statement, max_d)}
    return [row["d"] for row in rows], records(sizes)


def period_counts(rows, statement, max_d=None):
    counts = Counter(lengths_to(statement, max_d).values())
    return pick(rows, "period_length", "count"), sorted(counts.items())


def least_d_by_period(rows, statement, primes=False, max_d=None):
    least = {}
    for d, length in lengths_to(statement, max_d).items():
        if not primes or all(d % divisor for divisor in range(2, d)):
            least.setdefault(length, d)
    return pick(rows, "period_length", "d"), sorted(least.items())


def least_d_by_palindrome(rows, statement, palindrome=None, max_n=None):
    if palindrome is None:
        asked = claimed_families(statement, max_n)
        rows = within(rows, asked)
    else:
        is_asked = statement.startswith("complete") and (max_n is None or len(palindrome) <= max_n)
        asked = [palindrome] if is_asked else []
    expected = [(key(each), d) for each in asked for d in islice(radicands(each), 1)]
    return sorted(pick(rows, "family", "d")), sorted(expected)


def palindromes_without_sqrt(rows, statement, max_n=None):
    asked = claimed_families(statement, max_n)
    expected = [key(each) for each in asked if next(radicands(each), None) is None]
    return sorted(row["family"] for row in within(rows, asked)), sorted(expected)


def sleepers(rows, statement, length=None):
    if length == 0:
        return rows, []
    asked = claimed_families(statement)
    expected = [
        (key(each), is_even, found)
        for each in asked
        for is_even, found in sleeper_lengths(each).items()
        if length in (None, found)
    ]
    ours = pick(within(rows, asked), "family", "s_is_even", "period_length")
    return sorted(ours), sorted(expected)


def parities_at(palindrome, k):
    """Those parities of s whose late period length holds from k on."""
    if k is None:
        return list(sleeper_lengths(palindrome))
    a, b, c = continuants(palindrome)
    first = (-1) ** len(palindrome) * b * c + k * a
    is_even = first % 2 == 0
    later = (d for s, d in islice(members(palindrome, first), 6) if s % 2 == first % 2)
    holds = first >= 1 and all(
        len(root(d)[1]) == sleeper_lengths(palindrome)[is_even] for d in later
    )
    return [is_even] if holds else []


def constant_sleepers(rows, statement, n=None, k=None):
    """A row also counts scattered larger m, so it is held to the least m of its class."""
    if n is None:
        asked = claimed_families(statement)
    elif statement.startswith("complete for"):
        max_m = number(re.match(rf"complete for n = {n} and m ≤ ([\d,]+);", statement)[1])
        asked = {(m,) * n for m in range(1, max_m + 1)}
    else:
        assert statement.startswith("not complete") or (n, rows) == (0, [])
        asked = set()
    classes = defaultdict(list)
    for each in asked:
        for is_even in parities_at(each, k):
            length = sleeper_lengths(each)[is_even]
            classes[len(each), each[0] % 2 == 0, is_even, length].append(each[0])
    ours = {}
    for row in rows:
        if (row["m_from"],) * row["n"] in asked:
            (name,) = pick([row], "n", "m_is_even", "s_is_even", "period_length")
            ours[name] = row["m_from"]
            assert row["families"] >= len(classes[name])
            if (row["m_to"],) * row["n"] in asked:
                assert (row["m_to"], row["families"]) == (max(classes[name]), len(classes[name]))
    return ours, {name: min(values) for name, values in classes.items()}


def creepers(rows, statement, m=None):
    """The laws are found from n of 12 and more, past every catalogue that is asked."""
    if not statement.startswith("complete"):
        return [], []
    if m is None:
        asked = range(1, number(re.match(r"complete for m ≤ ([\d,]+),", statement)[1]) + 1)
        rows = [row for row in rows if row["m"] in asked]
    else:
        asked = [m] if m > 0 else []
    expected = []
    for term in asked:
        modulus = 3 if term % 2 else 2
        for n in range(12, 12 + modulus):
            for is_even, length in sleeper_lengths((term,) * n).items():
                a = Fraction(sleeper_lengths((term,) * (n + 6))[is_even] - length, 6)
                expected.append((term, n % modulus, is_even, str(a), str(length - a * n), True))
    ours = pick(rows, "m", "n_residue", "s_is_even", "a", "b", "law_holds")
    return sorted(ours), sorted(expected)


def sleeper_formulas(rows, statement, length=None, kind=None, palindrome=None, max_d=None):
    """Each row is checked by the schoolbook. Those of radicands must give each claimed d once."""
    assert [row["least_d"] for row in rows] == sorted(row["least_d"] for row in rows)
    values = []
    for row in rows:
        assert length in (None, row["period_length"]) and kind in (None, row["kind"])
        assert row["least_d"] <= (row["least_d"] if max_d is None else max_d)
        for j in (0, 1, 10**20):
            d = row["quadratic"] * j * j + row["linear"] * j + row["least_d"]
            (a0,), period = expansion_at(row["expansion"], j=j)
            assert (value_at(row["formula"], j=j), (a0, period)) == (d, root(d))
        if row["kind"] == "radicand":
            values += (
                row["quadratic"] * j * j + row["linear"] * j + row["least_d"] for j in range(60)
            )
    if kind == "discriminant":
        return [], []
    if palindrome is not None:
        firsts = [(d,) for d in islice(radicands(palindrome), 1)]
        is_asked = statement.startswith("complete") and length in (None, len(palindrome) + 1)
        expected = [(d,) for (d,) in firsts if is_asked and d <= (d if max_d is None else max_d)]
        return pick([row for row in rows if row["kind"] == "radicand"], "least_d"), expected
    bound = claimed_bound(statement.replace("least_d", "d"), max_d)
    wanted = [d for d in nonsquares(2, bound) if length in (None, len(root(d)[1]))]
    return sorted(d for d in values if d <= bound), wanted
