"""Running batches in local processes or on Dask, and reporting progress."""
