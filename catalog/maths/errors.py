"""The ways a mathematical question is refused."""


class DomainError(ValueError):
    """The question has no answer: a square radicand, a non-palindrome, a k below k_min."""


class PeriodTooLongError(DomainError):
    """The period passes the caller's limit."""


class TooHardError(DomainError):
    """The answer would take longer than the caller allows, or needs an extra that is missing."""
