"""Macros that saved queries and users share."""
