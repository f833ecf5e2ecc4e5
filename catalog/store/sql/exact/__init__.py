"""Rewriting a user's SQL so that its integers are exact, or it fails.

See docs/reference/exact-sql.md.
"""
