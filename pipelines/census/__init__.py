"""Period lengths and regulators of every d in an interval, on vector instructions."""
