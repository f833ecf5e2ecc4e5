"""Getting answers out of the file: saved queries, macros, exactness and results."""
