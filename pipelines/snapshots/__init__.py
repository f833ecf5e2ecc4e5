"""Versioned snapshots: folders of Parquet that a stranger can check, cite and query."""
