"""Our builds beside PARI/GP doing the same, on the same cores."""

from collections.abc import Iterator
from pathlib import Path

from catalog import open_catalogue
from catalog.pipelines.ingest.request import Request

from .measure import CORES, Cost, gp, in_turns, measure, measure_build

_BOUND = 10**7


def main_job(folder: Path) -> Iterator[str]:
    db, script = folder / "palindromes.duckdb", Path(__file__).with_name("main_job.gp").read_text()
    texts = [folder / f"rows-{share}.txt" for share in range(CORES)]
    bounds = "{}, {max_n}, {max_term}, {members}".format(CORES, **Request.of().bounds)
    shares = [
        gp(text.with_suffix(".gp"), f'{script}\nmain_job("{text}", {share}, {bounds});')
        for share, text in enumerate(texts)
    ]
    # The first run after installing compiles the kernels.
    measure_build(db, "--only palindromes --max-n 14")
    runs = [(measure_build(db, "--only palindromes"), measure(*shares)) for _ in range(3)]
    _require_same_work(db, texts)
    for ours, theirs in runs:
        yield (
            f"catalog build --only palindromes: {ours}; GP, the same members to text: {theirs}; "
            f"{theirs.seconds / ours.seconds:.2f} times as fast"
        )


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
    flags = "--only census --census"
    return _beside_a_sample(folder, flags, "!issquare(d)", "log(quadunit(4 * d))", 101)


def orders(folder: Path) -> Iterator[str]:
    return _beside_quadclassunit(folder, "--only orders --orders")


def class_groups(folder: Path) -> Iterator[str]:
    """With the orders, as PARI's answer has the regulator too."""
    return _beside_quadclassunit(folder, "--only orders --only class_groups --orders")


def _beside_quadclassunit(folder: Path, flags: str) -> Iterator[str]:
    return _beside_a_sample(folder, flags, "d % 4 < 2 && !issquare(d)", "quadclassunit(d)", 401)


def _beside_a_sample(
    folder: Path, flags: str, has_row: str, call: str, prime: int
) -> Iterator[str]:
    """PARI takes one residue class of a prime, so that its sample leans to no kind of d."""
    # Each core takes a stretch of every so many, as every other d would be of one parity.
    shares = [
        gp(
            folder / f"sample-{share}.gp",
            f"forstep(d = 2, {_BOUND}, {prime}, "
            f"if(d \\ {4 * prime} % {CORES} == {share} && {has_row}, {call}));",
        )
        for share in range(CORES)
    ]
    flags = f"{flags} {_BOUND}"

    def build() -> Cost:
        return measure_build(folder / "sampled.duckdb", flags)

    # The first run after installing compiles the kernels.
    build()
    ours, sample = in_turns(build, lambda: measure(*shares))
    theirs = sample.seconds * prime
    yield f"catalog build {flags}: {ours}"
    yield f"GP, {call}, from one d in {prime}: {theirs:.0f} s"
    yield f"we are {theirs / ours.seconds:.0f} times as fast"
