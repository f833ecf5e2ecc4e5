"""Jobs that write or check a catalogue: sources, batches, rows, the store."""
