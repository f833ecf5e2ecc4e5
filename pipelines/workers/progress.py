"""How a long job tells its caller where it is."""

from collections.abc import Callable

# Called with the work done so far, and the whole.
Progress = Callable[[int, int], None]


def unreported(done: int, total: int) -> None:
    """The `Progress` of a caller that wants none."""
