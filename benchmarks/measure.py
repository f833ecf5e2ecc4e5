"""Running whole processes, and what they cost."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from threading import Event, Thread
from typing import NamedTuple

import psutil

from catalog.pipelines.workers.pool import available_cores

Command = Sequence[object]

CORES = available_cores()
ROUNDS = 5
_SECONDS_BETWEEN_LOOKS = 0.2


class Cost(NamedTuple):
    """Wall time, and the peak of the resident memory of all the processes together."""

    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.gigabytes:.1f} GB"


def catalog(words: str, *arguments: object) -> Command:
    return [Path(sys.executable).with_name("catalog"), *words.split(), *arguments]


def gp(script: Path, text: str) -> Command:
    """A command that runs `text`, which is first saved as `script`."""
    if not shutil.which("gp"):
        sys.exit("This benchmark needs PARI/GP (Debian's pari-gp).")
    script.write_text(f"{text}\nquit\n")
    return ["gp", "-q", "-f", "-s", "200M", script]


def measure(*commands: Command) -> Cost:
    """Run the commands at the same time."""
    ended, sizes = Event(), [0]

    def watch() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            with suppress(psutil.Error):
                children = psutil.Process().children(recursive=True)
                sizes.append(sum(child.memory_info().rss for child in children))

    Thread(target=watch, daemon=True).start()
    started, quiet = time.perf_counter(), subprocess.DEVNULL
    processes = [
        subprocess.Popen(words, stdin=quiet, stdout=quiet, stderr=subprocess.PIPE)
        for words in (list(map(str, command)) for command in commands)
    ]
    for process in processes:
        complaint = process.communicate()[1].decode()
        # GP reports an error with stars, and goes on.
        if process.returncode or "***" in complaint:
            sys.exit(f"{process.args!r} failed: {complaint}")
    ended.set()
    return Cost(time.perf_counter() - started, max(sizes) / 1e9)


def measure_build(db: Path, flags: str = "") -> Cost:
    db.unlink(missing_ok=True)
    return measure(catalog(f"build {flags} --db", db))


def in_turns(*contenders: Callable[[], Cost], rounds: int = ROUNDS) -> list[Cost]:
    """Each one's median time and highest peak. Taking turns spreads a machine's drift evenly."""
    table = [[contender() for contender in contenders] for _ in range(rounds)]
    return [
        Cost(median(cost.seconds for cost in costs), max(cost.gigabytes for cost in costs))
        for costs in zip(*table, strict=True)
    ]
