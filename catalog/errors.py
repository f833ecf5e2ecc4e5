"""The errors that a user is meant to read. Each message names the cause and the way out."""


class CatalogError(Exception):
    """An operation or a check failed."""


class InputError(CatalogError, ValueError):
    """What the user typed or supplied cannot be used."""
