"""This version beside released ones.

A release is installed from the repository's history, unless a variable such as
`CATALOG_RELEASE_0_3_0` names its command `catalog`. `BENCHMARK_ROUNDS` is how often a long job is
timed.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from uuid import uuid4

from .measure import Command, Cost, catalog, in_turns, measure

_RELEASES = {"0.1.0": "ca97d21", "0.2.0": "954557d", "0.3.0": "21c32c6"}
_ROUNDS = int(os.environ.get("BENCHMARK_ROUNDS", "3"))
_FIVE_SOURCES = "--only palindromes --only constant --only range --only census --only orders"
# So little, and yet enough for each of their kernels.
_WARMING_UP = "--max-n 0 --max-d 5000 --census 1000 --orders 1000"
_MAIN = "from catalog.pipelines.cli.main import main; main()"


def beside_releases(folder: Path) -> Iterator[str]:
    db, out = folder / "compared.duckdb", folder / "snapshots"
    programs = [catalog(""), _installed("0.2.0", folder)]

    build = partial(_build, db)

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


def least_build(folder: Path) -> Iterator[str]:
    yield _warm_builds(folder, "--only census --census 1000", rounds=9)


def five_sources(folder: Path) -> Iterator[str]:
    """Those that 0.3.0 has, with the default bounds."""
    yield _warm_builds(folder, _FIVE_SOURCES, _ROUNDS)


def intervals(folder: Path) -> Iterator[str]:
    for source in ("census", "orders"):
        yield _warm_builds(folder, f"--only {source} --{source} 1e7", _ROUNDS)


def first_build(folder: Path) -> Iterator[str]:
    """Each version's default build, with no kernel compiled. Only ours has the class groups."""
    programs = [catalog(""), _installed("0.3.0", folder)]
    db = folder / "compared.duckdb"
    # Installing compiles the Python, and in a checkout a first run does.
    for program in programs:
        _build(db, program, "--only range --max-d 10")
    yield _compared("the first build", partial(_build, db, is_first=True), programs, _ROUNDS)


def _warm_builds(folder: Path, flags: str, rounds: int) -> str:
    programs = [catalog(""), _installed("0.3.0", folder)]
    db = folder / "compared.duckdb"
    for program in programs:
        _build(db, program, f"{_FIVE_SOURCES} {_WARMING_UP}")
    return _compared(f"build {flags}", partial(_build, db, flags=flags), programs, rounds)


def _build(db: Path, program: Command, flags: str = "", is_first: bool = False) -> Cost:
    db.unlink(missing_ok=True)
    empty_cache = ["env", f"NUMBA_CACHE_DIR={db.parent / uuid4().hex}"] if is_first else []
    return measure([*empty_cache, *program, "build", *flags.split(), "--db", db])


def snapshots(folder: Path) -> Iterator[str]:
    """Both versions write the same catalogue of 0.3.0, and restore that version's snapshot."""
    programs = [catalog(""), _installed("0.3.0", folder)]
    db, out, restored = _released_catalogue(folder), folder / "snapshots", folder / "back.duckdb"

    def create(program: Command) -> Cost:
        shutil.rmtree(out, ignore_errors=True)
        return measure([*program, "snapshot", "create", "1.0.0", "--out", out, "--db", db])

    def restore(program: Command) -> Cost:
        restored.unlink(missing_ok=True)
        return measure([*program, "snapshot", "restore", *out.iterdir(), "--db", restored])

    for work in (create, restore):
        yield _compared(f"snapshot {work.__name__}", work, programs, _ROUNDS)


def periods(folder: Path) -> Iterator[str]:
    """Each version reads a census that it built."""
    programs = [catalog(""), _installed("0.3.0", folder)]
    files = {str(program): folder / f"{uuid4().hex}.duckdb" for program in programs}
    for program in programs:
        flags = ["--only", "census", "--census", "1e5"]
        measure([*program, "build", *flags, "--db", files[str(program)]])

    def ask(program: Command) -> Cost:
        statement = "SELECT max(list_max(period(d))) FROM census"
        return measure([*program, "sql", statement, "--db", files[str(program)]])

    yield _compared("list_max(period(d)) to 10^5", ask, programs, rounds=5)


def _compared(
    name: str, work: Callable[[Command], Cost], programs: list[Command], rounds: int
) -> str:
    """The median of three or more rounds leaves out the first one's compiling."""
    ours, theirs = in_turns(*(partial(work, program) for program in programs), rounds=rounds)
    return f"{name}: {ours}; 0.3.0: {theirs}; {theirs.seconds / ours.seconds:.2f} times as fast"


def _released_catalogue(folder: Path) -> Path:
    """The default catalogue of 0.3.0, unless `BENCHMARK_RELEASED_DB` names one."""
    db = Path(os.environ.get("BENCHMARK_RELEASED_DB", folder / "released.duckdb"))
    if not db.exists():
        measure([*_installed("0.3.0", folder), "build", "--db", db])
    return db


def _installed(version: str, folder: Path) -> Command:
    if command := os.environ.get(f"CATALOG_RELEASE_{version.replace('.', '_')}"):
        return [command]
    source, target = folder / f"source-{version}", folder / version
    if not target.exists():
        root, revision = Path(__file__).parent.parent, _RELEASES[version]
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", root, source], check=True)
        subprocess.run(["git", "-C", source, "checkout", "--quiet", revision], check=True)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
        subprocess.run([*install, str(target), str(source)], check=True, capture_output=True)
    return ["env", f"PYTHONPATH={target}", sys.executable, "-P", "-c", _MAIN]
