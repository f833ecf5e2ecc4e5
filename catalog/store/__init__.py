"""The catalogue file: its schema, opening and migrating it, loading rows, and running queries."""
