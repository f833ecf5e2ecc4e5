"""The tables, stated once.

A test holds the migrations to this. They declare no keys: the loader keeps keys unique, and
`catalog verify` checks them.
"""

from dataclasses import replace
from typing import Any

from .. import limits
from ..maths.square_roots import discriminants_up_to, nonsquares_up_to
from .description import Bound, Column, Interval, Table, View

TABLES: dict[str, Table] = {}


def _table(name: str, comment: str, key: tuple[str, ...], *columns: Column, **rest: Any) -> Table:
    own = tuple(replace(column, table=name) for column in columns)
    TABLES[name] = Table(name, comment, key, own, **rest)
    return TABLES[name]


RANGE = Interval(
    "range",
    Bound("max_d", default=limits.DEFAULT_RANGE, least=0, most=limits.MAX_BOUND),
    key="d",
    numbers="non-square d",
    rows_up_to=nonsquares_up_to,
    row_limit="max_rows",
    allowed_bound=limits.DEFAULT_MAX_ROWS,
    takes_singles=True,
)
CENSUS = Interval(
    "census",
    Bound("census", default=limits.DEFAULT_CENSUS, least=0, most=limits.MAX_CENSUS),
    key="d",
    numbers="non-square d",
    rows_up_to=nonsquares_up_to,
)
ORDERS = Interval(
    "orders",
    Bound("orders", default=limits.DEFAULT_ORDERS, least=0, most=limits.MAX_ORDERS),
    key="discriminant",
    numbers="discriminant",
    rows_up_to=discriminants_up_to,
    # Half of all numbers are discriminants.
    allowed_bound=2 * limits.DEFAULT_MAX_CENSUS_ROWS,
)

_MORE_MEMBERS = " (primitive members), with more as `catalog info` says"
_MORE_ROOTS = ", with only some larger d"
_FAMILY = ("family", "VARCHAR", "The palindrome as text, such as [2,5,5,2] or [].")
_RADICAND = ("d", "BIGNUM", "A positive integer that is not a square.")
_PERIOD_LENGTH = ("period_length", "INTEGER", "The length of the least period of √d.")

families = _table(
    "families",
    "One row for each palindrome (a_1 … a_n), with the constants that give its members.",
    ("family",),
    Column(*_FAMILY),
    Column("palindrome", "BIGNUM[]", "The terms a_1 … a_n."),
    Column("n", "INTEGER", "The number of terms."),
    Column("m", "BIGNUM", "The repeated term if all terms are equal, else NULL.", nullable=True),
    Column(
        "a_n", "BIGNUM", "A_n, where the product of [[a_i,1],[1,0]] is [[A_n,B_n],[B_n,B_{n-1}]]."
    ),
    Column("b_n", "BIGNUM", "B_n."),
    Column("b_prev", "BIGNUM", "B_{n-1}."),
    Column("s0", "BIGNUM", "(−1)^n·B_n·B_{n-1}, so that s = s0 + k·A_n."),
    Column("t0", "BIGNUM", "(−1)^(n−1)·B_{n-1}², so that t = t0 − k·B_n."),
    Column("k_min", "BIGNUM", "The least k with s ≥ 1."),
    Column("has_sqrt", "BOOLEAN", "Whether some square root has this palindrome (Friesen)."),
    interval=RANGE,
    beyond=_MORE_MEMBERS,
)

members = _table(
    "members",
    "One row for each catalogued α = [0; (palindrome, s)], a root of x² + s·x + t.",
    ("family", "k"),
    Column(*_FAMILY),
    Column("k", "BIGNUM", "The member's number in its family, at least k_min."),
    Column("s", "BIGNUM", "s0 + k·A_n, the last term of the period of α."),
    Column("t", "BIGNUM", "t0 − k·B_n."),
    Column("d", "BIGNUM", "The discriminant s² − 4t, so that √d = s + 2α."),
    Column(
        "radicand",
        "BIGNUM",
        "d/4 for even s, when √radicand = [s/2; (palindrome, s)]; else NULL.",
        nullable=True,
    ),
    Column("alpha_period_length", "INTEGER", "The length of the least period of α."),
    Column("is_primitive", "BOOLEAN", "Whether that length is n + 1."),
    Column("is_first", "BOOLEAN", "Whether k = k_min."),
    Column("u", "BIGNUM", "u in the fundamental unit (u + v√d)/2 of the order Z[α]."),
    Column("v", "BIGNUM", "v in that unit."),
    interval=RANGE,
    beyond=_MORE_MEMBERS,
)

expansions = _table(
    "expansions",
    "The continued fraction of √d, for the d and the radicand of every member.",
    ("d",),
    Column(*_RADICAND),
    Column("a0", "BIGNUM", "The integer part of √d."),
    Column("period", "BIGNUM[]", "The least period of √d, ending in 2·a0."),
    Column(*_PERIOD_LENGTH),
    interval=RANGE,
    beyond=_MORE_ROOTS,
)

units = _table(
    "units",
    "The least solutions of Pell's equations, for every d in expansions.",
    ("d",),
    Column(*_RADICAND),
    Column("x", "BIGNUM", "x in the least positive solution of x² − d·y² = ±1."),
    Column("y", "BIGNUM", "y in that solution."),
    Column("norm", "INTEGER", "x² − d·y². It is −1 exactly when the negative equation is soluble."),
    Column("pell_x", "BIGNUM", "x in the least positive solution of x² − d·y² = 1."),
    Column("pell_y", "BIGNUM", "y in that solution."),
    Column("regulator", "DOUBLE", "ln(x + y√d), rounded: the regulator of the order Z[√d]."),
    interval=RANGE,
    beyond=_MORE_ROOTS,
)

sleepers = _table(
    "sleepers",
    "The expansion of √d shared by a family's members with one parity of s, for ever.",
    ("family", "k_from"),
    Column(*_FAMILY),
    Column("k_from", "BIGNUM", "The least k from which the template is always the least period."),
    Column("k_step", "INTEGER", "The template holds for k = k_from, k_from + k_step, …"),
    Column("s_is_even", "BOOLEAN", "The parity of s for those k."),
    Column(*_PERIOD_LENGTH),
    Column("template", "VARCHAR", "a0 and one period of √d, in s: [s; 1,4,s/2,4,1,2s]."),
    interval=RANGE,
    beyond=_MORE_MEMBERS,
)

census = _table(
    "census",
    "One slim row for every non-square d up to a bound.",
    ("d",),
    Column("d", "BIGINT", _RADICAND[2]),
    Column(*_PERIOD_LENGTH),
    Column(
        "middle_term",
        "BIGINT",
        "Term ⌊period_length/2⌋ of the period, counting from 1; NULL for length 1.",
        nullable=True,
    ),
    Column("regulator", "DOUBLE", "As in units, to a relative error below 1e-9."),
    Column("is_squarefree", "BOOLEAN", "Whether no square above 1 divides d."),
    Column("is_prime", "BOOLEAN", "Whether d is prime."),
    interval=CENSUS,
)

orders = _table(
    "orders",
    "One row for every real quadratic order Z[α] up to a bound on its discriminant.",
    ("discriminant",),
    Column("discriminant", "BIGINT", "D, a positive non-square that is 0 or 1 modulo 4."),
    Column("field_discriminant", "BIGINT", "That of the field Q(√D)."),
    Column("conductor", "INTEGER", "f, where D = f²·field_discriminant."),
    Column("class_number", "INTEGER", "h, proved with no hypothesis."),
    Column("narrow_class_number", "INTEGER", "h if the unit's norm is −1, else 2h."),
    Column("unit_norm", "INTEGER", "The norm of the fundamental unit (u + v√D)/2."),
    Column("regulator", "DOUBLE", "The logarithm of that unit, to a relative error below 1e-9."),
    Column(
        "alpha_period_length", "INTEGER", "The length of the least period of α, or of (D + √D)/2."
    ),
    Column(
        "is_minimal_type",
        "BOOLEAN",
        "Whether α is its family's first member (Kawamoto and Tomita).",
    ),
    interval=ORDERS,
    since="0003",
)

class_groups = _table(
    "class_groups",
    "The wide and the narrow class group of every real quadratic order up to a bound.",
    ("discriminant",),
    Column("discriminant", "BIGINT", "D, as in orders."),
    Column(
        "class_group",
        "INTEGER[]",
        "The invariant factors, largest first and empty if trivial, proved with no hypothesis.",
    ),
    Column("narrow_class_group", "INTEGER[]", "The same for forms under proper equivalence."),
    interval=replace(ORDERS, source="class_groups"),
    since="0004",
)

coverage = _table(
    "coverage",
    "Which stretches of which source are finished. Adjacent stretches are always merged.",
    ("source", "n", "family", "low"),
    Column(
        "source", "VARCHAR", "palindromes, constant, range, census, orders, class_groups, or added."
    ),
    Column("n", "INTEGER", "The palindromes' length, for palindromes and constant.", nullable=True),
    Column("family", "VARCHAR", "The family, for added.", nullable=True),
    Column(
        "low",
        "BIGNUM",
        "The first finished position: d for range and census, "
        "the discriminant for orders and class_groups, m for constant, k for added. "
        "For palindromes, positions 1 to M^⌈n/2⌉ are those with terms up to M.",
    ),
    Column("high", "BIGNUM", "The last finished position."),
    Column(
        "members",
        "INTEGER",
        "How many members from k_min each family has, for palindromes and constant.",
        nullable=True,
    ),
)

unfinished_builds = _table(
    "unfinished_builds",
    "Builds that began and have not ended. A snapshot is refused while there is one.",
    ("command",),
    Column("command", "VARCHAR", "The command that finishes it."),
    Column("request", "VARCHAR", "Its sources and bounds, as JSON."),
)

# What a member brings with it, and what a snapshot ships.
MEMBER_TABLES = tuple(table for table in TABLES.values() if table.interval is RANGE)
DATA_TABLES = tuple(table for table in TABLES.values() if table is not unfinished_builds)
INTERVALS = {table.interval.source: table.interval for table in DATA_TABLES if table.interval}
# Those that a source of the same name fills by itself.
INTERVAL_TABLES = tuple(name for name in INTERVALS if name in TABLES)

entries = View(
    "entries",
    "Each member beside its family, the expansion of √d, and its unit.",
    (
        *members.only("family", "k"),
        *families.only("palindrome", "n", "m"),
        *members.without("family", "k"),
        *expansions.without("d"),
        *units.without("d"),
    ),
    "members JOIN families USING (family) JOIN expansions USING (d) JOIN units USING (d)",
)

fields = View(
    "fields",
    "The orders of conductor 1, which are the rings of integers of the fields.",
    (
        *orders.only("discriminant"),
        Column(
            "radicand",
            "BIGINT",
            "The squarefree m for which the field is Q(√m).",
            sql="o.discriminant // CASE WHEN mod(o.discriminant, 4) = 1 THEN 1 ELSE 4 END",
        ),
        Column(
            "lmfdb_label",
            "VARCHAR",
            "The field's label in the LMFDB: 2.2.D.1.",
            sql="'2.2.' || o.discriminant || '.1'",
        ),
        *orders.without("discriminant", "field_discriminant", "conductor"),
    ),
    "orders AS o WHERE o.conductor = 1",
    # DuckDB would confuse a bare column with a parameter of a macro that reads the view.
    aliases={"orders": "o"},
    since="0003",
)

VIEWS = (entries, fields)
