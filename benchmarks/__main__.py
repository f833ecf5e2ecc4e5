"""Run the benchmarks that are named, or all of them."""

import os
import platform
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from . import adding, against_pari, everyday, exports, kernel, pages, releases, scaling
from .measure import CORES

BENCHMARKS = {
    "main-job": against_pari.main_job,
    "census": against_pari.census,
    "orders": against_pari.orders,
    "class-groups": against_pari.class_groups,
    "cycles": everyday.cycles,
    "releases": releases.beside_releases,
    "functions": everyday.functions,
    "kernel": kernel.kernel,
    "snapshots": everyday.snapshots,
    "least-build": releases.least_build,
    "five-sources": releases.five_sources,
    "first-build": releases.first_build,
    "released-intervals": releases.intervals,
    "released-snapshots": releases.snapshots,
    "released-periods": releases.periods,
    "one-row": everyday.one_row,
    "sorted-formulas": everyday.sorted_formulas,
    "quick-commands": everyday.quick_commands,
    "adding": adding.constant_beside_palindromes,
    "strict": everyday.strict,
    "exports": exports.against_copy,
    "pages": pages.pages,
    "writer": scaling.writer,
    "larger": scaling.larger,
}


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    text = details.read_text() if details.exists() else ""
    model = re.search(r"model name\s*: (.*)", text)
    vectors = next(
        (name for name in ("avx512f", "avx2") if name in text), "neither AVX-512 nor AVX2"
    )
    return f"{CORES} cores of {model[1] if model else platform.machine()}, {vectors}"


def main(names: list[str]) -> None:
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(BENCHMARKS)}.")
    # Containers often set this, and each timed process would then compile our source afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(f"{hardware()}, Python {platform.python_version()}")
    with TemporaryDirectory() as folder:
        for name in names or BENCHMARKS:
            print(f"\n{name}")
            for line in BENCHMARKS[name](Path(folder)):
                print(f"  {line}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
