"""Every limit that a user can meet, each stated once.

`make docs` writes `docs/reference/limits.md` from this file. A comment between `==` signs is a
heading, and a constant with a docstring is a row. The docstring of a default says how to raise it.
"""

# == Building ==

DEFAULT_MAX_ROWS = 50_000_000
"""Rows that one `build` or `add` adds, by its estimate. Raise it for `build` with `--max-rows`."""
DEFAULT_MAX_CENSUS_ROWS = 10**9
"""Rows of each of `census`, `orders` and `class_groups` that one `build` adds. Raise it with
`--max-census-rows`."""
MAX_N = 1000
"""`--max-n`."""
MAX_BOUND = 10**18
"""`--max-term`, `--max-m`, `--max-d`, and d in `search`."""
MAX_MEMBERS_BUILT = 10**9
"""`--members`."""
MAX_CENSUS = 2**44 - 1
"""`--census`. Up to it, single-precision floats hold every integer that the kernel meets."""
MAX_ORDERS = 10**10
"""`--orders`, and D in SQL's `class_number`, `class_group` and `narrow_class_group`. Up to it, the
rounding of h is proved right."""
MAX_ADDED_FAMILIES = 200_000
"""Pairs of n and m in one `add constant`."""
MAX_ADDED_BITS = 20_000_000
"""Bits in the terms of those palindromes together, with each term as long as the largest."""
MAX_JOBS = 1024
"""`--jobs`."""
DEFAULT_MAX_STORED_PERIOD = 1_000_000
"""Terms of a period in `add d`, as DuckDB prints a long unit in quadratic time, and in SQL's
`period`. Raise it for `add d` with `--max-period`."""

# These are no limits, but statements of completeness quote them beside the limits above.
DEFAULT_RANGE = 100_000
DEFAULT_CENSUS = 1_000_000
DEFAULT_ORDERS = 4 * DEFAULT_CENSUS

# == What you type ==

MAX_TYPED_DIGITS = 20_000
"""Digits of any value in an expression."""
MAX_TOKENS = 500
"""Symbols in an expression."""
MAX_DEPTH = 50
"""Levels of nesting in an expression."""
MAX_SIDES = 10
"""Sides of `=` in one statement."""
MAX_LETTERS = 8
"""Different letters in a formula or a palindrome."""
MAX_DEGREE = 40
"""The degree of a polynomial, or of a palindrome's terms together."""
MAX_MONOMIALS = 2000
"""Monomials of a polynomial that you type."""
MAX_UNLIKE_ROOTS = 16
"""Unlike square roots in an expression, of which its rational part counts as one. That is four
roots of different fields, and all their products."""
MAX_POWER_DIGITS = 100_000
"""Digits of a power in SQL, or of one typed as an option or a parameter."""

# == One number ==

DEFAULT_MAX_PERIOD = 10_000_000
"""Terms of a period in `show`, `pell` and Python. Raise it with `--max-period` or `max_period`. A
step costs more on a long radicand, so for one of b bits the limit is divided by 1 + ⌊b/512⌋."""
MAX_CONVERGENTS = 10_000
"""`--convergents`."""
MAX_CONVERGENT_BITS = 100_000
"""Bits in the terms of those convergents together."""
MAX_STEP_DIGITS = 500_000_000
"""Digits in a whole table of `--steps`, by estimate."""
MAX_CYCLES = 10**10
"""The discriminant in `show --cycles`, and in `cycles` in SQL and Python."""
MAX_MINUS_TERMS = 10_000_000
"""Terms of a minus period that is written out, as it is in SQL and by Python's `period`. With its
runs of 2s folded, it has only the limit of the ordinary period."""

# == One family ==

MAX_MEMBERS = 10_000
"""Members that `family` lists."""
MAX_FAMILY_BITS = 2_000_000
"""Bits in the palindrome, or in those members' values of s together."""
MAX_CONSTANT_N = 100_000
"""`--n`, in `family` and `add constant`."""
MAX_WORD_INDEX = 25
"""N of a Fibonacci word."""

# == Letters ==

MAX_LETTERED_TERMS = 100
"""Terms of a palindrome with letters. A block that stands aj + b times counts a + b times."""
MAX_BLOCKS = 6
"""Repeated blocks in it whose counts have letters."""
MAX_WRITTEN_OUT = 1000
"""Copies of such a block in a case that fixes its count."""
MAX_FAMILY_CASES = 400
"""Cases of a family. Past it, one without blocks lists only its general cases, and says so."""
MAX_LETTERED_SIZE = 2_000_000
"""The degree of its terms and k together, times the bits of their longest coefficients together."""
MAX_LETTERED_MEMBERS = 20
"""Members that `family` lists for one."""
MAX_COMPUTED_MONOMIALS = 5000
"""Monomials of a formula in an answer. A longer Pell solution is left out."""
MAX_CASES = 128
"""Residue classes into which an answer is split."""
MAX_QUADRATIC_STEPS = 6000
"""Terms that `formula` computes for a quadratic, over all its classes, or for several letters.
There a term counts once more for every ten monomials of the formula."""
MAX_FORMULA_STEPS = 1000
"""The same for a higher degree. A class that has not ended by then is `unknown`."""
MAX_CREEPER_BITS = 40_000
"""Bits of d at the large n from which `formula` guesses a creeper. Past this limit or any of the
next four, the verdict is `unknown`."""
MAX_CREEPER_PERIOD = 500_000
"""Terms of the period at that n, scaled down as in `show`."""
MAX_CREEPER_BLOCK = 200
"""Terms in the block of a run, and terms in a row that are below 2^30."""
MAX_CREEPER_TERMS = 1000
"""Terms that the expansion of one class is written with."""
MAX_CREEPER_SECONDS = 8
"""Seconds of computing after which no further class is tried, for √d and again for α."""
MAX_EARLIER = 12
"""Values before `n_from` that `formula` lists for a class."""
MAX_RANGE = 1_000_000
"""Values in one `--range`."""
DEFAULT_COUNTED_PERIOD = 1_000_000_000
"""Terms of a period that is counted and not stored, in `formula --range` and in SQL. Past 2^100,
d gets a hundredth of that, scaled down as in `show`. Raise it for `formula` with `--max-period`."""

# == Equations and fields ==

DEFAULT_MAX_SECONDS = 8.0
"""Seconds of factoring in `pell`, and of factoring and the class group in `field`, which is enough
for about 34 digits. Raise it with `--max-seconds` or `max_seconds`. Past 2 s, the limits of `pell`
on the period and the roots shrink with the time left."""
DEFAULT_MAX_ROOTS = 100_000
"""Square roots of d modulo N and its quotients by squares, divided by (1 + ⌊b/512⌋)² for b bits in
d or N. Raise it with `--max-roots` or `max_roots`."""
DEFAULT_MAX_DIGITS = 20_000_000
"""Digits of x in all rows of `pell`, by estimate. Raise it with `--max-digits` or `max_digits`."""
DEFAULT_FIELD_PERIOD = 1_000_000
"""Terms of the period in `field`, past which only the unit is left out. Raise it with
`--max-period` or `max_period`."""
MAX_COUNTED = 10**8
"""The discriminant up to which `field` counts classes, without GRH."""
MAX_PARI_STACK_BYTES = 2**30
"""Bytes of PARI's stack."""

# == SQL ==

MAX_PRIME_DIGITS = 1500
"""Digits of n in `is_prime` and `factor`. Each has the default `--max-seconds` too."""
MAX_POWMOD_DIGITS = 10_000
"""Digits of the exponent and of the modulus in `powmod`."""

# == Pages ==

MAX_PAGE_PERIOD = 100_000
"""Terms of a period on a page, which holds it whole."""
MAX_PAGE_DIGITS = 1_000_000
"""Digits of the solutions or units on a page, which holds them whole."""
MAX_PAGE_CONVERGENTS = 1000
"""Convergents on a page."""
MAX_REQUEST_SECONDS = 30
"""Seconds for one page."""
MAX_DOWNLOAD_SECONDS = 300
"""Seconds to prepare a download."""
MAX_WORKER_MEGABYTES = 4000
"""Megabytes of memory for one request."""
MAX_SQL_MEGABYTES = 3000
"""Megabytes of those for DuckDB, so that most queries fail by themselves and spare the worker."""
MAX_ANSWER_MEGABYTES = 2000
"""Megabytes of one answer."""
MAX_REQUESTS_AT_ONCE = 4
"""Requests answered at once. Others wait their turn, for as long as a page may take."""
MAX_PAGE_RANGE = 500
"""Values of a formula on a page."""
DEFAULT_EXPORTED_D = 1000
"""The last d that `serve --export` gives a page. Raise it with `--max-d`."""
MAX_EXPORTED_D = 100_000
"""The most that `--max-d` may be there, as the index lists every d on one page."""
