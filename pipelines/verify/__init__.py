"""Rechecking a catalogue by other means than those that built it."""
