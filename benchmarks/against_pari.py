"""Our builds beside PARI/GP doing the same, on the same cores."""

from collections.abc import Iterator
from pathlib import Path

from catalog import open_catalogue
from catalog.pipelines.build.request import Request

from .measure import CORES, Cost, gp, in_turns, measure, measure_build

_CENSUS = 10**7
# PARI takes every d in a residue class of this prime, so that the sample leans to no kind of d.
_SAMPLE_STEP = 101


def main_job(folder: Path) -> Iterator[str]:
    db, script = folder / "palindromes.duckdb", Path(__file__).with_name("main_job.gp").read_text()
    texts = [folder / f"rows-{share}.txt" for share in range(CORES)]
    bounds = "{}, {max_n}, {max_term}, {members}".format(CORES, **Request.of().bounds)
    shares = [
        gp(text.with_suffix(".gp"), f'{script}\nmain_job("{text}", {share}, {bounds});')
        for share, text in enumerate(texts)
    ]
    ours, theirs = in_turns(
        lambda: measure_build(db, "--only palindromes"), lambda: measure(*shares)
    )
    _require_same_work(db, texts)
    yield f"catalog build --only palindromes: {ours}"
    yield f"GP, the same members to text: {theirs}"
    yield f"we are {theirs.seconds / ours.seconds:.2f} times as fast"


def _require_same_work(db: Path, texts: list[Path]) -> None:
    """The ratio means nothing unless both sides found the same units."""
    theirs = set()
    for text in texts:
        with text.open() as lines:
            units = (line.split(", ") for line in lines if line.startswith('["unit"'))
            theirs |= {hash((int(words[1]), int(words[2]))) for words in units}
    with open_catalogue(db) as catalogue:
        if theirs != set(map(hash, catalogue.sql("SELECT d, x FROM units").rows)):
            raise AssertionError("GP and the catalogue have different units.")


def census(folder: Path) -> Iterator[str]:
    db, step = folder / "census.duckdb", _SAMPLE_STEP * CORES
    shares = [
        gp(
            folder / f"census-{share}.gp",
            f"forstep(d = {2 + share * _SAMPLE_STEP}, {_CENSUS}, {step}, "
            "if(!issquare(d), log(quadunit(4 * d))));",
        )
        for share in range(CORES)
    ]

    def build() -> Cost:
        return measure_build(db, f"--only census --census {_CENSUS}")

    # The first run after installing compiles the kernel.
    build()
    ours, sample = in_turns(build, lambda: measure(*shares))
    theirs = sample.seconds * _SAMPLE_STEP
    yield f"catalog build --only census --census 1e7: {ours}"
    yield f"GP, log(quadunit(4*d)), from one d in {_SAMPLE_STEP}: {theirs:.0f} s"
    yield f"we are {theirs / ours.seconds:.0f} times as fast"
