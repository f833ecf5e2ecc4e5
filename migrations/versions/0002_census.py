"""The census of every d up to a bound."""

from catalog.store.ddl import create_table

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    create_table(
        "census",
        "One slim row for every non-square d up to a bound.",
        ("d", "BIGINT NOT NULL", "A positive integer that is not a square."),
        ("period_length", "INTEGER NOT NULL", "The length of the least period of √d."),
        (
            "middle_term",
            "BIGINT",
            "Term ⌊period_length/2⌋ of the period, counting from 1; NULL for length 1.",
        ),
        ("regulator", "DOUBLE NOT NULL", "As in units, to a relative error below 1e-9."),
        ("is_squarefree", "BOOLEAN NOT NULL", "Whether no square above 1 divides d."),
        ("is_prime", "BOOLEAN NOT NULL", "Whether d is prime."),
    )
