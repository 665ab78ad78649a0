"""Estimates with their error bars, on Matplotlib axes."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from qasmshadow.support.printable import one_line
from qasmshadow.support.units import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMES_SHOWN = 80
LONGEST_NAME = 40
MOST_CURVES_NAMED = 12


def figure_size(estimates: int) -> tuple[float, float]:
    """In inches, with a line for each name. A sweep has no estimates of its own."""
    return 7, 1.9 + 0.28 * min(estimates or 10, MOST_NAMES_SHOWN)


def draw_estimates(axes: "Axes", rows: Sequence[Mapping[str, Any]], shots: int) -> None:
    """One line for each of `Estimates.rows`: thin for its interval, and thick for one standard error."""
    if "point" in rows[0]:
        _draw_sweep(axes, rows, shots)
        return
    places = range(len(rows))
    column = {key: [row[key] for row in rows] for key in rows[0]}
    axes.hlines(places, column["low"], column["high"], linewidth=1, label="interval")
    axes.errorbar(
        column["value"],
        places,
        xerr=column["standard_error"],
        fmt="o",
        markersize=4,
        elinewidth=3,
        label="estimate ± standard error",
    )
    if "exact" in column:
        axes.plot(column["exact"], places, "kx", label="exact")
    if len(rows) <= MOST_NAMES_SHOWN:
        axes.set_yticks(places, [one_line(name)[:LONGEST_NAME] for name in column["name"]], parse_math=False)
    else:
        axes.set_ylabel("observable, in the spec's order")
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel=f"expectation value, from {counted(shots, 'shot')}")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)


def _draw_sweep(axes: "Axes", rows: Sequence[Mapping[str, Any]], shots: int) -> None:
    """A series for each observable: against the one input that varies, or else the point's number."""
    varying = [key for key in rows[0] if key.startswith("input ") and len({row[key] for row in rows}) > 1]
    across = varying[0] if len(varying) == 1 else "point"
    observables = sum(row["point"] == 0 for row in rows)
    series = []
    for number in range(observables):
        column = {}
        for key in (across, "value", "low", "high", "standard_error"):
            column[key] = [row[key] for row in rows[number::observables]]
        bars = axes.errorbar(
            column[across], column["value"], column["standard_error"], fmt="o", markersize=4, elinewidth=3
        )
        axes.vlines(column[across], column["low"], column["high"], linewidth=1, color=bars[0].get_color())
        series.append(bars)
    axes.set_xlabel(across.removeprefix("input "), parse_math=False)
    axes.set_ylabel(f"expectation value, from {counted(shots, 'shot')} in all")
    if observables <= MOST_CURVES_NAMED:
        names = [one_line(row["name"])[:LONGEST_NAME] for row in rows[:observables]]
        for text in axes.legend(series, names, frameon=False).get_texts():
            text.set_parse_math(False)
