"""`catalog family`."""

from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.maths import families
from catalog.maths.block_families import family_with_letters
from catalog.parsing.family_names import lettered_ks, named_palindrome
from catalog.parsing.formulas import letters_in
from catalog.parsing.integers import read_range
from catalog.reports.families import family_report

from ..sources.of_members import MEMBERS
from .options import integer_option
from .reporting import Full, ReportFormat, ReportFormatOption, print_report


def family(
    palindrome: Annotated[
        str | None, typer.Argument(help="The terms, like 2,5,5,2 or 1,1,2m,1,1 or [1,2]^j,1.")
    ] = None,
    n: Annotated[
        str | None,
        typer.Option("--n", metavar="N", help="With --m: n copies of m. It may be a letter."),
    ] = None,
    m: Annotated[str | None, typer.Option("--m", metavar="M", help="The repeated term.")] = None,
    fibonacci_word: Annotated[
        str | None,
        typer.Option(metavar="A,B,N", help="The Nth Fibonacci-word palindrome on A and B."),
    ] = None,
    k: Annotated[
        str | None,
        typer.Option(
            "--k",
            metavar="K|FROM..TO",
            help=f"A number, a range or a formula; by default the first {MEMBERS.default}.",
        ),
    ] = None,
    a0: Annotated[
        int | None,
        integer_option("Also show each [A; (palindrome, s)].", "--a0", least=None, metavar="A"),
    ] = None,
    full: Full = False,
    format: ReportFormatOption = ReportFormat.TABLE,
) -> None:
    """Show a palindrome's family: its polynomials in k, its sleepers and some members.

    Examples: catalog family 2,5,5,2 --k -11..-8; catalog family 1,1,2m,1,1 --k m+2;
    catalog family --n n --m m
    """
    terms = named_palindrome(palindrome, n, m, fibonacci_word)
    if not all(isinstance(term, int) for term in terms) or (k and letters_in(k)):
        if a0 is not None:
            raise InputError("--a0 takes a family and a k without letters.")
        report = family_report(family_with_letters(terms), lettered_ks(k) if k else None)
    else:
        own = families.family(terms)
        ks = read_range(k) if k else range(own.k_min, own.k_min + MEMBERS.default)
        report = family_report(own, ks, a0)
    print_report(report, format, full)
