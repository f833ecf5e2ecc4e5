"""PARI, from the extra `pari`. This is the only module that knows of it.

It runs in a child process. Importing cypari replaces the handler of SIGINT, its stack is not safe
in threads, and only a process can be stopped at a deadline on every platform.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

from .errors import TooHardError

HOW_TO_INSTALL = "pip install '.[pari]', in the checkout"

_MAX_STACK_BYTES = 2**30
# A longer wait overflows the system's timers.
_MAX_SECONDS = 10**6

# The alarm ends a child whose parent was killed. Windows has none.
_CHILD = f"""
import signal, sys
sys.path.append(sys.argv[1])
from cypari import pari
if hasattr(signal, "alarm"):
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(int(sys.argv[2]))
pari.allocatemem(2**25, {_MAX_STACK_BYTES}, silent=True)
print(pari(sys.stdin.read()))
"""


def is_installed() -> bool:
    return _folder() is not None


def factors(n: int, seconds: float) -> dict[int, int]:
    """The primes of n > 1 with their exponents. Raises TimeoutError after `seconds`."""
    numbers = _integers(f"my(f = factor({n:#x})); concat(f[, 1]~, f[, 2]~)", seconds)
    count = len(numbers) // 2
    return dict(zip(numbers[:count], numbers[count:], strict=True))


def _folder() -> Path | None:
    """Where cypari is, found without importing it."""
    spec = find_spec("cypari")
    return Path(spec.origin).parent.parent if spec and spec.origin else None


def _integers(program: str, seconds: float) -> list[int]:
    """The vector of integers that a program in GP returns."""
    import subprocess

    if seconds <= 0:
        raise TimeoutError
    seconds = min(seconds, _MAX_SECONDS)
    # -I keeps the working directory, which may hold anything, off the child's path.
    command = [sys.executable, "-I", "-c", _CHILD, str(_folder()), str(int(seconds) + 2)]
    try:
        child = subprocess.run(
            command,
            input=f'strjoin([strprintf("%x", n) | n <- eval("{program}")], " ")',
            capture_output=True,
            text=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    if child.returncode:
        reason = child.stderr.strip().rpartition("\n")[2] or f"exit status {child.returncode}"
        raise TooHardError(f"PARI stopped without an answer: {reason}")
    return [int(word, 16) for word in child.stdout.split()]
