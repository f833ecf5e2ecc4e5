"""Figures for papers. Rows are binned in SQL, so even a large census is quick to draw."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..errors import CatalogError, InputError
from ..limits import DEFAULT_ORDERS
from ..store.catalogue import Catalogue
from ..store.drafts import replacing
from ..store.snapshot.layout import quoted_command
from ..store.spans import complete_to

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SUFFIXES = (".png", ".svg", ".pdf")
_BINS_ACROSS, _BINS_UP = 240, 160
_STYLE = {
    "font.family": "serif",
    "mathtext.fontset": "dejavuserif",
    "font.size": 9,
    "pdf.fonttype": 42,
}
# One m stands for each class, as all m of a class have the same period lengths.
_CLASSES_OF_M = {1: "$m = 1$", 2: "$m = 2$", 3: r"odd $m \geq 3$", 4: r"even $m \geq 4$"}
# The percentage of primes that their heuristics expect to have each class number.
_COHEN_LENSTRA = {1: 75.45, 3: 12.57, 5: 3.77}
_COLOURS = ("#1f4e8c", "#b5332e", "#23744d")
_STEPS_A_DECADE = 100
_FEWEST_ORDERS = 1000


class TooFewRowsError(CatalogError):
    """The catalogue holds too little for a figure."""


def plot(name: str, db: Path, output: Path) -> None:
    if output.suffix.lower() not in _SUFFIXES:
        raise InputError(f"--output must end in one of {', '.join(_SUFFIXES)}.")
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError as error:
        raise CatalogError(
            "Plots need Matplotlib. In the checkout, run `pip install '.[plot]'`."
        ) from error
    with Catalogue(db) as catalogue, rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(6.4, 4.2), layout="constrained")
        _PLOTS[name](catalogue, figure)
        with replacing(output) as draft:
            figure.savefig(draft, dpi=200, format=output.suffix[1:].lower())


def _too_few(what: str, source: str, catalogue: Catalogue) -> TooFewRowsError:
    command = quoted_command(f"build --only {source}", catalogue.path)
    return TooFewRowsError(f"There are too few {what}. Add more with {command}.")


def _proved_bound(catalogue: Catalogue) -> int:
    bound = complete_to(catalogue.coverage(), "census", "range")
    if bound < 3:
        raise _too_few("d to plot", "census --census 1e6", catalogue)
    return bound


def _density(catalogue: Catalogue, axes: "Axes", across: str, up: str) -> None:
    """A two-dimensional histogram of two columns of `proved_periods`."""
    from matplotlib.colors import LogNorm

    ends = next(catalogue.sql(f"SELECT max({across}), max({up}) FROM proved_periods()").rows)
    # Whole, even widths: odd and even periods differ in number, and would make stripes.
    width, height = (
        2 * (end // (2 * bins) + 1) if isinstance(end, int) else end / bins
        for end, bins in zip(ends, (_BINS_ACROSS, _BINS_UP), strict=True)
    )
    counts = np.zeros((int(ends[1] / height) + 2, int(ends[0] / width) + 2))
    binned = catalogue.sql(
        f"SELECT floor({up} / {height!r})::INT, floor({across} / {width!r})::INT, count(*) "
        "FROM proved_periods() GROUP BY ALL"
    )
    for row, column, count in binned.rows:
        counts[row, column] = count
    extent = (0, counts.shape[1] * width, 0, counts.shape[0] * height)
    image = axes.imshow(
        np.ma.masked_equal(counts, 0),
        norm=LogNorm(1, max(10, counts.max())),
        cmap="viridis_r",
        extent=extent,
        origin="lower",
        aspect="auto",
        interpolation="nearest",
    )
    axes.set_ylim(0, extent[3] * 1.03)
    axes.figure.colorbar(image, label="values of $d$ in a bin")


def _periods(catalogue: Catalogue, figure: "Figure") -> None:
    axes, bound = figure.subplots(), _proved_bound(catalogue)
    _density(catalogue, axes, "d", "period_length")
    d, lengths = zip(*catalogue.query("period_records").rows, strict=True)
    label = f"records (the last: {lengths[-1]:,} at $d = {d[-1]}$)"
    axes.plot(d, lengths, "o", color="crimson", markersize=2.5, label=label)
    axes.legend(loc="upper left", frameon=False)
    title = rf"Period of $\sqrt{{d}}$ for every non-square $d \leq$ {bound:,}"
    axes.set(xlabel="$d$", ylabel="period length", title=title)
    axes.ticklabel_format(useMathText=True)


def _regulators(catalogue: Catalogue, figure: "Figure") -> None:
    axes, bound = figure.subplots(), _proved_bound(catalogue)
    _density(catalogue, axes, "period_length", "regulator")
    levy = np.pi**2 / (12 * np.log(2))
    label = r"slope $\pi^2/(12 \ln 2)$, Lévy's constant"
    axes.axline((0, 0), slope=levy, color="crimson", linewidth=0.7, label=label)
    axes.legend(loc="upper left", frameon=False)
    title = rf"Regulator and period for every non-square $d \leq$ {bound:,}"
    axes.set(xlabel="period length", ylabel=r"regulator $\ln(x + y\sqrt{d})$", title=title)


def _creepers(catalogue: Catalogue, figure: "Figure") -> None:
    laws = defaultdict(list)
    for row in catalogue.query("creepers"):
        if row["m"] in _CLASSES_OF_M:
            laws[row["m"]].append(row)
    if not laws:
        raise _too_few(
            "lengths of one class for a creeper", "constant --max-n 20 --max-m 4", catalogue
        )
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    for axes, (m, title) in zip(panels.flat, _CLASSES_OF_M.items(), strict=True):
        points: defaultdict[tuple[Fraction, Fraction, str], set[tuple[int, float]]]
        points = defaultdict(set)
        for row in laws[m]:
            a, b = Fraction(row["a"]), Fraction(row["b"])
            lengths = range(row["n_from"], row["n_to"] + 1, row["n_modulus"])
            points[a, b, row["law"]].update((n, float(a * n + b)) for n in lengths)
        for marker, key in zip("os^Dv", sorted(points, reverse=True), strict=False):
            axes.plot(
                *zip(*sorted(points[key]), strict=True),
                f"{marker}-",
                markersize=3,
                linewidth=0.5,
                label=f"${key[2]}$",
            )
        if points:
            axes.legend(loc="upper left", frameon=False, fontsize=8)
        axes.set_title(title)
        axes.xaxis.get_major_locator().set_params(integer=True)
    figure.supxlabel(r"$n$, the length of the palindrome $(m, \ldots, m)$", fontsize=9)
    figure.supylabel(r"period length of $\sqrt{d}$", fontsize=9)


def prime_shares(catalogue: Catalogue) -> tuple[list[int], dict[int, list[float]]]:
    """Bounds x, and for each h the percentage of the primes p ≡ 1 (mod 4) up to x that have it."""
    counts = ", ".join(f"count(*) FILTER (class_number = {h})" for h in _COHEN_LENSTRA)
    # By genus theory, the narrow class number is odd just when the discriminant is 8 or a prime.
    binned = catalogue.sql(
        f"SELECT max(discriminant), count(*), {counts} FROM proved_fields() "
        "WHERE mod(narrow_class_number, 2) = 1 AND discriminant <> 8 "
        f"GROUP BY floor({_STEPS_A_DECADE} * log10(discriminant)) ORDER BY 1"
    )
    table = np.array(list(binned.rows), dtype=np.int64).reshape(-1, 2 + len(_COHEN_LENSTRA))
    primes, *having = table[:, 1:].cumsum(axis=0).T
    shares = [(100 * each / primes).tolist() for each in having]
    return table[:, 0].tolist(), dict(zip(_COHEN_LENSTRA, shares, strict=True))


def _class_numbers(catalogue: Catalogue, figure: "Figure") -> None:
    bound = complete_to(catalogue.coverage(), "orders")
    if bound < _FEWEST_ORDERS:
        raise _too_few("fields to plot", f"orders --orders {DEFAULT_ORDERS}", catalogue)
    bounds, shares = prime_shares(catalogue)
    # The first few hundred primes only make noise.
    start = min(10**4, bound // 10)
    first = int(np.searchsorted(bounds, start))
    panels = figure.subplots(len(shares), sharex=True)
    for axes, (h, limit), colour in zip(panels, _COHEN_LENSTRA.items(), _COLOURS, strict=True):
        x, y = [*bounds[first:], bound], [*shares[h][first:], shares[h][-1]]
        axes.fill_between(x, y, limit, color=colour, alpha=0.12, linewidth=0)
        axes.plot(x, y, color=colour, linewidth=1.2)
        axes.axhline(limit, color="0.25", linewidth=0.7, linestyle=(0, (5, 3)))
        # Each label leans away from the other, so that they never collide.
        ours, theirs = ("bottom", "top") if y[-1] > limit else ("top", "bottom")
        for value, lean, shade in ((y[-1], ours, colour), (limit, theirs, "0.25")):
            axes.annotate(
                f" {value:.2f}%", (bound, value), color=shade, va=lean, annotation_clip=False
            )
        axes.set(xscale="log", xlim=(x[0], bound), ymargin=0.15)
        axes.set_ylabel(f"$h = {h}$", color=colour, fontsize=10)
        axes.yaxis.get_major_locator().set_params(nbins=5, steps=[1, 2, 5, 10])
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].legend(
        panels[0].lines[1:],
        ["conjectured limit (Cohen and Lenstra)"],
        loc="upper right",
        frameon=False,
    )
    panels[0].set_title(
        r"Share of the primes $p \leq x$, $p \equiv 1$ (mod 4), "
        r"for which $\mathbf{Q}(\sqrt{p})$ has class number $h$",
        fontsize=10,
        pad=10,
    )
    panels[-1].set_xlabel(f"$x$, up to {bound:,}")
    figure.align_ylabels()


_PLOTS: dict[str, Callable[[Catalogue, "Figure"], None]] = {
    "periods": _periods,
    "creepers": _creepers,
    "regulators": _regulators,
    "class-numbers": _class_numbers,
}
