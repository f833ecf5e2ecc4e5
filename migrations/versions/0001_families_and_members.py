"""Families, their members, and what goes with them."""

from catalog.store.ddl import create_table, create_view

revision = "0001"
down_revision = None

# Digits hardly compress, and trying to takes a sixth of the time of loading them.
_BIG_OR_NULL = "BIGNUM USING COMPRESSION uncompressed"
_BIG = f"{_BIG_OR_NULL} NOT NULL"


def upgrade() -> None:
    create_table(
        "families",
        "One row for each palindrome (a_1 … a_n), with the constants that give its members.",
        ("family", "VARCHAR NOT NULL", "The palindrome as text, such as [2,5,5,2] or []."),
        ("palindrome", "BIGNUM[] NOT NULL", "The terms a_1 … a_n."),
        ("n", "INTEGER NOT NULL", "The number of terms."),
        ("m", _BIG_OR_NULL, "The repeated term if all terms are equal, else NULL."),
        (
            "a_n",
            _BIG,
            "A_n, where the product of [[a_i,1],[1,0]] is [[A_n,B_n],[B_n,B_{n-1}]].",
        ),
        ("b_n", _BIG, "B_n."),
        ("b_prev", _BIG, "B_{n-1}."),
        ("s0", _BIG, "(−1)^n·B_n·B_{n-1}, so that s = s0 + k·A_n."),
        ("t0", _BIG, "(−1)^(n−1)·B_{n-1}², so that t = t0 − k·B_n."),
        ("k_min", _BIG, "The least k with s ≥ 1."),
        ("has_sqrt", "BOOLEAN NOT NULL", "Whether some square root has this palindrome (Friesen)."),
    )
    create_table(
        "members",
        "One row for each catalogued α = [0; (palindrome, s)], a root of x² + s·x + t.",
        ("family", "VARCHAR NOT NULL", "The palindrome as text, such as [2,5,5,2] or []."),
        ("k", _BIG, "The member's number in its family, at least k_min."),
        ("s", _BIG, "s0 + k·A_n, the last term of the period of α."),
        ("t", _BIG, "t0 − k·B_n."),
        ("d", _BIG, "The discriminant s² − 4t, so that √d = s + 2α."),
        (
            "radicand",
            _BIG_OR_NULL,
            "d/4 for even s, when √radicand = [s/2; (palindrome, s)]; else NULL.",
        ),
        ("alpha_period_length", "INTEGER NOT NULL", "The length of the least period of α."),
        ("is_primitive", "BOOLEAN NOT NULL", "Whether that length is n + 1."),
        ("is_first", "BOOLEAN NOT NULL", "Whether k = k_min."),
        ("u", _BIG, "u in the fundamental unit (u + v√d)/2 of the order Z[α]."),
        ("v", _BIG, "v in that unit."),
    )
    create_table(
        "expansions",
        "The continued fraction of √d, for the d and the radicand of every member.",
        ("d", _BIG, "A positive integer that is not a square."),
        ("a0", _BIG, "The integer part of √d."),
        ("period", "BIGNUM[] NOT NULL", "The least period of √d, ending in 2·a0."),
        ("period_length", "INTEGER NOT NULL", "The length of the least period of √d."),
    )
    create_table(
        "units",
        "The least solutions of Pell's equations, for every d in expansions.",
        ("d", _BIG, "A positive integer that is not a square."),
        ("x", _BIG, "x in the least positive solution of x² − d·y² = ±1."),
        ("y", _BIG, "y in that solution."),
        (
            "norm",
            "INTEGER NOT NULL",
            "x² − d·y². It is −1 exactly when the negative equation is soluble.",
        ),
        ("pell_x", _BIG, "x in the least positive solution of x² − d·y² = 1."),
        ("pell_y", _BIG, "y in that solution."),
        ("regulator", "DOUBLE NOT NULL", "ln(x + y√d), rounded: the regulator of the order Z[√d]."),
    )
    create_table(
        "sleepers",
        "The expansion of √d shared by a family's members with one parity of s, for ever.",
        ("family", "VARCHAR NOT NULL", "The palindrome as text, such as [2,5,5,2] or []."),
        (
            "k_from",
            _BIG,
            "The least k from which the template is always the least period.",
        ),
        ("k_step", "INTEGER NOT NULL", "The template holds for k = k_from, k_from + k_step, …"),
        ("s_is_even", "BOOLEAN NOT NULL", "The parity of s for those k."),
        ("period_length", "INTEGER NOT NULL", "The length of the least period of √d."),
        ("template", "VARCHAR NOT NULL", "a0 and one period of √d, in s: [s; 1,4,s/2,4,1,2s]."),
    )
    create_table(
        "coverage",
        "Which stretches of which source are finished. Adjacent stretches are always merged.",
        ("source", "VARCHAR NOT NULL", "palindromes, constant, range, census, or added."),
        ("n", "INTEGER", "The palindromes' length, for palindromes and constant."),
        ("family", "VARCHAR", "The family, for added."),
        (
            "low",
            _BIG,
            "The first finished position: d for range and census, m for constant, k for added. "
            "For palindromes, positions 1 to M^⌈n/2⌉ are those with terms up to M.",
        ),
        ("high", _BIG, "The last finished position."),
        (
            "members",
            "INTEGER",
            "How many members from k_min each family has, for palindromes and constant.",
        ),
    )
    create_table(
        "unfinished_builds",
        "Builds that began and have not ended. A snapshot is refused while there is one.",
        ("command", "VARCHAR NOT NULL", "The command that finishes it."),
        ("request", "VARCHAR NOT NULL", "Its sources and bounds, as JSON."),
    )
    create_view(
        "entries",
        "Each member beside its family, the expansion of √d, and its unit.",
        """
        SELECT members.family, members.k, families.palindrome, families.n, families.m,
        members.s, members.t, members.d, members.radicand, members.alpha_period_length,
        members.is_primitive, members.is_first, members.u, members.v, expansions.a0,
        expansions.period, expansions.period_length, units.x, units.y, units.norm,
        units.pell_x, units.pell_y, units.regulator FROM members JOIN families USING
        (family) JOIN expansions USING (d) JOIN units USING (d)
        """,
        ["members", "families", "expansions", "units"],
    )
