"""Reading a snapshot as it was received. Making, checking and restoring one are pipelines."""
