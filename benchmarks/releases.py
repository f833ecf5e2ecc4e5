"""This version beside released ones, which are installed from the repository's history."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from uuid import uuid4

from .measure import Command, Cost, catalog, in_turns, measure

_RELEASES = {"0.1.0": "ca97d21", "0.2.0": "954557d"}
_MAIN = "from catalog.pipelines.cli.main import main; main()"


def beside_releases(folder: Path) -> Iterator[str]:
    db, out = folder / "compared.duckdb", folder / "snapshots"
    programs = [catalog(""), _installed("0.2.0", folder)]

    def build(program: Command, flags: str = "", is_first: bool = False) -> Cost:
        db.unlink(missing_ok=True)
        empty_cache = ["env", f"NUMBA_CACHE_DIR={folder / uuid4().hex}"] if is_first else []
        return measure([*empty_cache, *program, "build", *flags.split(), "--db", db])

    def snapshot(program: Command) -> Cost:
        shutil.rmtree(out, ignore_errors=True)
        return measure([*program, "snapshot", "create", "1.0.0", "--out", out, "--db", db])

    works: dict[str, Callable[[Command], Cost]] = {
        "the orders to 10^7": partial(build, flags="--only orders --orders 1e7"),
        "the first build, compiling included": partial(build, is_first=True),
        "the default build": build,
        "snapshot create": snapshot,
    }
    for name, work in works.items():
        ours, theirs = in_turns(*(partial(work, program) for program in programs), rounds=3)
        yield f"{name}: {ours}; 0.2.0: {theirs}; {theirs.seconds / ours.seconds:.2f} times as fast"
    shows = ([*program, "show", 61] for program in (programs[0], _installed("0.1.0", folder)))
    ours, theirs = in_turns(*(partial(measure, command) for command in shows), rounds=41)
    yield f"show 61: {ours.seconds:.3f} s, {ours.seconds / theirs.seconds:.2f} of its time in 0.1.0"


def _installed(version: str, folder: Path) -> Command:
    source, target = folder / f"source-{version}", folder / version
    root = Path(__file__).parent.parent
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", root, source], check=True)
    subprocess.run(["git", "-C", source, "checkout", "--quiet", _RELEASES[version]], check=True)
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
    subprocess.run([*install, str(target), str(source)], check=True, capture_output=True)
    return ["env", f"PYTHONPATH={target}", sys.executable, "-P", "-c", _MAIN]
