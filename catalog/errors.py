"""The errors that a user is meant to read. Each names the cause and the way out."""

from collections.abc import Callable


class CatalogError(Exception):
    """The base of all our refusals. Raised by itself, it means that an operation failed.

    The cause is true wherever it is shown. A way out that needs an option is `advice`, in which
    `{keyword}` or `{keyword:value}` stands for the option. As text, the error advises Python.

    >>> print(CatalogError("It is slow.", advice="Raise {max_seconds}, or use {jobs:8}."))
    It is slow. Raise max_seconds, or use jobs=8.
    """

    def __init__(self, *args: object, advice: str = "") -> None:
        super().__init__(*args)
        self.advice = advice

    def __str__(self) -> str:
        return self.worded(lambda keyword, value: f"{keyword}={value}" if value else keyword)

    @property
    def cause(self) -> str:
        return super().__str__()

    def worded(self, spell: Callable[[str, str], str | None]) -> str:
        """`spell` writes an option with its value. If it gives None, the advice is left out."""
        from string import Formatter

        advice = ""
        for words, keyword, value, _ in Formatter().parse(self.advice):
            if (option := spell(keyword, value or "") if keyword else "") is None:
                return self.cause
            advice += words + option
        return f"{self.cause} {advice}" if advice else self.cause


class InputError(CatalogError, ValueError):
    """What the user typed or supplied cannot be used."""


class DomainError(CatalogError, ValueError):
    """The question has no answer: a square radicand, a non-palindrome, a k below k_min."""


class PeriodTooLongError(DomainError):
    """The period passes the caller's limit."""


class TooHardError(DomainError):
    """The answer would take longer than the caller allows, or needs an extra that is missing."""


class OutOfTimeError(TooHardError):
    """A task passes the caller's limit of seconds."""


def option(keyword: str, value: object = "") -> str:
    """The field that stands for an option in an error's advice."""
    return f"{{{keyword}:{value}}}"


def require_copied(table: str, sent: int, arrived: int) -> None:
    """Wherever rows are copied they are counted at both ends, so that none is lost in silence."""
    if arrived != sent:
        raise CatalogError(
            f"{sent:,} rows of {table} were to be copied, and {arrived:,} arrived. "
            "The copy was given up."
        )


def describe_os_error(error: OSError) -> str:
    """The system's reason as a sentence, with the file if it names one."""
    where = f"{error.filename}: " if error.filename else ""
    return f"{where}{error.strerror or error}."
