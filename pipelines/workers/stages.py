"""One report of progress for a job that has several stages."""

from .progress import Progress


def stages(progress: Progress, *weights: int) -> list[Progress]:
    """A `Progress` for each stage, which fills its own share of the whole."""

    def stage(before: int, weight: int) -> Progress:
        return lambda done, total: progress(before * total + weight * done, sum(weights) * total)

    return [stage(sum(weights[:place]), weight) for place, weight in enumerate(weights)]
