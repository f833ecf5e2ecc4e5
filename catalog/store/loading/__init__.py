"""Getting rows into the file: Arrow, fingerprints of keys, and the loader."""
