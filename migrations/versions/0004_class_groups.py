"""The class groups of every order up to a bound."""

from catalog.store.ddl import comment_on_column, create_table, require_unused

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    require_unused("class_groups")
    create_table(
        "class_groups",
        "The wide and the narrow class group of every real quadratic order up to a bound.",
        ("discriminant", "BIGINT NOT NULL", "D, as in orders."),
        (
            "class_group",
            "INTEGER[] NOT NULL",
            "The invariant factors, largest first and empty if trivial, proved with no hypothesis.",
        ),
        (
            "narrow_class_group",
            "INTEGER[] NOT NULL",
            "The same for forms under proper equivalence.",
        ),
    )
    comment_on_column(
        "coverage",
        "source",
        "palindromes, constant, range, census, orders, class_groups, or added.",
    )
    comment_on_column(
        "coverage",
        "low",
        "The first finished position: d for range and census, "
        "the discriminant for orders and class_groups, m for constant, k for added. "
        "For palindromes, positions 1 to M^⌈n/2⌉ are those with terms up to M.",
    )
