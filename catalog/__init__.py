"""Periodic continued fractions, their palindromic families, and Pell's equations, exactly.

>>> import catalog
>>> catalog.sqrt_expansion(61).period
(1, 4, 3, 1, 2, 2, 1, 3, 4, 1, 14)
>>> catalog.least_unit(61).positive()
Unit(x=1766319049, y=226153980, norm=1)

The names in `__all__` are the public interface. `open_catalogue` loads DuckDB; nothing else does.
"""

from os import PathLike, environ
from typing import TYPE_CHECKING

from .errors import CatalogError, InputError
from .maths.constant import constant_member, constant_negative_pell, constant_pell
from .maths.constant_expansions import constant_expansion
from .maths.errors import DomainError, PeriodTooLongError
from .maths.families import (
    Family,
    Member,
    family,
    least_unit,
    member_of_discriminant,
    member_of_radicand,
)
from .maths.fibonacci import fibonacci_polynomial, fibonacci_word_palindrome
from .maths.periodic import ContinuedFraction, continued_fraction, expand
from .maths.quadratic import QuadraticIrrational, quadratic_irrational
from .maths.sleepers import Sleeper, sleepers
from .maths.square_roots import SquareRoot, sqrt_expansion
from .maths.units import Unit
from .notation.algebra import write_template
from .notation.continued_fractions import write_continued_fraction
from .notation.expressions import parse_number
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .store.catalogue import Catalogue

DB_VARIABLE = "CATALOG_DB"
DEFAULT_DB = "catalog.duckdb"

__all__ = [
    "CatalogError",
    "ContinuedFraction",
    "DomainError",
    "Family",
    "InputError",
    "Member",
    "PeriodTooLongError",
    "QuadraticIrrational",
    "Sleeper",
    "SquareRoot",
    "Unit",
    "__version__",
    "constant_expansion",
    "constant_member",
    "constant_negative_pell",
    "constant_pell",
    "continued_fraction",
    "expand",
    "family",
    "fibonacci_polynomial",
    "fibonacci_word_palindrome",
    "least_unit",
    "member_of_discriminant",
    "member_of_radicand",
    "open_catalogue",
    "parse_number",
    "quadratic_irrational",
    "sleepers",
    "sqrt_expansion",
    "write_continued_fraction",
    "write_template",
]


def open_catalogue(path: str | PathLike[str] | None = None) -> "Catalogue":
    """Open a catalogue read-only: `path`, else $CATALOG_DB, else catalog.duckdb."""
    from .store.catalogue import Catalogue

    return Catalogue(path or environ.get(DB_VARIABLE) or DEFAULT_DB)
