"""Saved SQL, one question a file."""
