"""Periodic continued fractions, their palindromic families, and Pell's equations, exactly.

>>> import catalog
>>> catalog.sqrt_expansion(61).period
(1, 4, 3, 1, 2, 2, 1, 3, 4, 1, 14)
>>> catalog.least_unit(61).positive()
Unit(x=1766319049, y=226153980, norm=1)

The names in `__all__` are the public interface. DuckDB is loaded only by the calls that need it.
"""

from collections.abc import Iterable
from importlib import import_module
from operator import index
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from .errors import CatalogError, DomainError, InputError, PeriodTooLongError, TooHardError
from .fields import QuadraticField, field
from .formats.algebra import write_continued_fraction, write_template
from .formats.notebooks import register_typesetting
from .limits import DEFAULT_COUNTED_PERIOD, DEFAULT_MAX_PERIOD
from .maths import families as _families
from .maths.constant import constant_member, constant_negative_pell, constant_pell
from .maths.constant_expansions import constant_expansion
from .maths.cycles import Cycle, cycles
from .maths.display import as_term
from .maths.families import (
    Family,
    Member,
    least_unit,
    member_of_discriminant,
    member_of_radicand,
)
from .maths.fibonacci import fibonacci_polynomial, fibonacci_word_palindrome
from .maths.letters import Formula
from .maths.minus_fractions import MinusFraction
from .maths.minus_fractions import minus_fraction as _minus_fraction
from .maths.pell import Solution
from .maths.periodic import ContinuedFraction, continued_fraction
from .maths.periodic import expand as _expand
from .maths.quadratic import QuadraticIrrational, quadratic_irrational
from .maths.sleepers import RadicandFormula, Sleeper, radicand_formula, sleepers
from .maths.square_roots import SquareRoot, sqrt_expansion
from .maths.units import Unit
from .options import DB_VARIABLE as DB_VARIABLE
from .options import DEFAULT_DB as DEFAULT_DB
from .options import File, catalogue_path
from .parsing.family_names import has_letters, named_palindrome, python_term
from .parsing.integers import read_range
from .parsing.numbers import parse_number
from .parsing.power_sums import parse_formula
from .version import VERSION as __version__

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from .maths.block_families import BlockFamily
    from .maths.lettered_families import LetteredFamily, lettered_family
    from .maths.polynomial_roots import FormulaVerdict
    from .maths.several_letters import CasesVerdict
    from .pipelines.api import add_d, build, search, verify
    from .reports.equations import pell
    from .reports.formula_ranges import FormulaRange
    from .reports.outcomes import Added, Built, Verification
    from .reports.solved_equations import PellReport
    from .store.catalogue import Catalogue
    from .store.sql.results import Result

# These are slow to load, so each is imported when it is first used.
_MODULE_OF = {
    **dict.fromkeys(("add_d", "build", "search", "verify"), ".pipelines.api"),
    **dict.fromkeys(("Added", "Built", "Verification"), ".reports.outcomes"),
    "pell": ".reports.equations",
    "PellReport": ".reports.solved_equations",
    "Catalogue": ".store.catalogue",
    "BlockFamily": ".maths.block_families",
    "LetteredFamily": ".maths.lettered_families",
    "FormulaVerdict": ".maths.polynomial_roots",
    "CasesVerdict": ".maths.several_letters",
    "FormulaRange": ".reports.formula_ranges",
    "lettered_family": ".maths.lettered_families",
    "Result": ".store.sql.results",
}

register_typesetting()
as_term.register(object, python_term)

__all__ = [
    "Added",
    "BlockFamily",
    "Built",
    "CasesVerdict",
    "CatalogError",
    "Catalogue",
    "ContinuedFraction",
    "Cycle",
    "DomainError",
    "Family",
    "Formula",
    "FormulaRange",
    "FormulaVerdict",
    "InputError",
    "LetteredFamily",
    "Member",
    "MinusFraction",
    "PellReport",
    "PeriodTooLongError",
    "QuadraticField",
    "QuadraticIrrational",
    "RadicandFormula",
    "Result",
    "Sleeper",
    "Solution",
    "SquareRoot",
    "TooHardError",
    "Unit",
    "Verification",
    "__version__",
    "add_d",
    "build",
    "connect",
    "constant_expansion",
    "constant_member",
    "constant_negative_pell",
    "constant_pell",
    "continued_fraction",
    "cycles",
    "expand",
    "family",
    "fibonacci_polynomial",
    "fibonacci_word_palindrome",
    "field",
    "formula",
    "least_unit",
    "lettered_family",
    "member_of_discriminant",
    "member_of_radicand",
    "minus_expansion",
    "open_catalogue",
    "parse_formula",
    "parse_number",
    "pell",
    "quadratic_irrational",
    "radicand_formula",
    "search",
    "sleepers",
    "sqrt_expansion",
    "verify",
    "write_continued_fraction",
    "write_template",
]


def expand(
    number: QuadraticIrrational | SupportsIndex | str, max_period: int = DEFAULT_MAX_PERIOD
) -> ContinuedFraction:
    """The continued fraction of a number, of √d for an integer d, or of text that names either.

    >>> expand(7) == expand("sqrt(7)") == continued_fraction([2], [1, 1, 1, 4])
    True
    """
    if isinstance(number, str):
        number = parse_number(number)
    elif not isinstance(number, tuple | list):
        number = quadratic_irrational(0, index(number))
    return _expand(number, max_period)


def minus_expansion(
    number: QuadraticIrrational | SupportsIndex | str, max_period: int = DEFAULT_MAX_PERIOD
) -> MinusFraction:
    """The minus continued fraction of what `expand` takes. `max_period` bounds the ordinary one.

    >>> minus_expansion(23).period, minus_expansion(10**40 + 1).period_length
    ((5, 10), 200000000000000000000)
    """
    return _minus_fraction(expand(number, max_period))


@overload
def family(palindrome: Iterable[int]) -> Family: ...
@overload
def family(palindrome: str | Iterable[Any]) -> Any: ...
def family(palindrome: str | Iterable[Any]) -> "Family | LetteredFamily | BlockFamily":
    """The family of a palindrome, given as its terms or as text. A term may be a polynomial.

    Text may have repeated blocks, as in "[1,2]^j,1".

    >>> family([2, 5, 5, 2]).k_min, family("2,2").a_n, family("1,1,2m,1,1").k_min
    (-11, 5, m + 2)
    """
    from .maths.block_families import family_with_letters

    is_text = isinstance(palindrome, str)
    terms = named_palindrome(str(palindrome)) if is_text else tuple(map(python_term, palindrome))
    return family_with_letters(terms) if has_letters(terms) else _families.family(terms)


@overload
def formula(f: object) -> Any: ...
@overload
def formula(f: object, ns: range | str, max_period: int = ...) -> "FormulaRange": ...
def formula(
    f: object, ns: range | str | None = None, max_period: int = DEFAULT_COUNTED_PERIOD
) -> "FormulaVerdict | CasesVerdict | FormulaRange":
    """Prove the expansion of √f for all n, or with `ns` count its periods at each of those.

    `f` is text, a `Formula` or a SymPy expression. Only a polynomial without `ns` may have
    several letters, and its answer is a `CasesVerdict`.

    >>> formula("n^2 + 3").verdict, [row.period_length for row in formula("n^2+3", range(2, 5))]
    ('partly', [4, 2, 6])
    """
    from .maths.big import expression_text
    from .reports.formula_ranges import FormulaRange
    from .reports.formulas import judge_text

    if ns is None:
        return judge_text(expression_text(f))
    if not isinstance(ns, range | str):
        raise InputError('Give the values of the letter as a range, or as text like "1..20".')
    return FormulaRange(
        expression_text(f), read_range(ns) if isinstance(ns, str) else ns, max_period
    )


def open_catalogue(path: File | None = None) -> "Catalogue":
    """Open a catalogue read-only: `path`, else $CATALOG_DB, else catalog.duckdb."""
    from .store.catalogue import Catalogue

    return Catalogue(catalogue_path(path))


def connect(db: File | None = None) -> "DuckDBPyConnection":
    """A plain, read-only DuckDB connection to a catalogue, or a snapshot's folder, zip or address.

    On it and its cursors `*`, `//`, `%`, `^` and `abs` are exact on a BIGNUM, and saved queries are
    strict. `/` and `sqrt` are DuckDB's own, and round. `db` defaults as in `open_catalogue`.
    """
    from .store.plain_connection import plain_connection

    return plain_connection(catalogue_path(db))


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULE_OF})
