"""Every order up to a bound, and the view of the fields."""

from catalog.store.ddl import comment_on_column, create_table, create_view, require_unused

revision = "0003"
down_revision = "0002"

_FIELDS = (
    "SELECT o.discriminant, "
    "o.discriminant // CASE WHEN mod(o.discriminant, 4) = 1 THEN 1 ELSE 4 END AS radicand, "
    "'2.2.' || o.discriminant || '.1' AS lmfdb_label, o.class_number, o.narrow_class_number, "
    "o.unit_norm, o.regulator, o.alpha_period_length, o.is_minimal_type "
    "FROM orders AS o WHERE o.conductor = 1"
)


def upgrade() -> None:
    require_unused("orders", "fields")
    create_table(
        "orders",
        "One row for every real quadratic order Z[α] up to a bound on its discriminant.",
        ("discriminant", "BIGINT NOT NULL", "D, a positive non-square that is 0 or 1 modulo 4."),
        ("field_discriminant", "BIGINT NOT NULL", "That of the field Q(√D)."),
        ("conductor", "INTEGER NOT NULL", "f, where D = f²·field_discriminant."),
        ("class_number", "INTEGER NOT NULL", "h, proved with no hypothesis."),
        ("narrow_class_number", "INTEGER NOT NULL", "h if the unit's norm is −1, else 2h."),
        ("unit_norm", "INTEGER NOT NULL", "The norm of the fundamental unit (u + v√D)/2."),
        (
            "regulator",
            "DOUBLE NOT NULL",
            "The logarithm of that unit, to a relative error below 1e-9.",
        ),
        (
            "alpha_period_length",
            "INTEGER NOT NULL",
            "The length of the least period of α, or of (D + √D)/2.",
        ),
        (
            "is_minimal_type",
            "BOOLEAN NOT NULL",
            "Whether α is its family's first member (Kawamoto and Tomita).",
        ),
    )
    create_view(
        "fields",
        "The orders of conductor 1, which are the rings of integers of the fields.",
        _FIELDS,
        ["orders"],
        radicand="The squarefree m for which the field is Q(√m).",
        lmfdb_label="The field's label in the LMFDB: 2.2.D.1.",
    )
    comment_on_column(
        "coverage", "source", "palindromes, constant, range, census, orders, or added."
    )
    comment_on_column(
        "coverage",
        "low",
        "The first finished position: d for range and census, the discriminant for orders, "
        "m for constant, k for added. "
        "For palindromes, positions 1 to M^⌈n/2⌉ are those with terms up to M.",
    )
