"""Draws docs/how-to/extrapolation.png: python scripts/plot_extrapolation.py"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from qasmshadow.data.estimates import estimate
from qasmshadow.mitigation.extrapolate import REPEATS
from scripts.stock_noise import ALL_THREE, Simulated, quench

SHOWN = ("Z0", "Z2", "Z0 Z1", "Z1 Z2")


def main() -> None:
    run = Simulated.of(quench() | {"mitigation": ALL_THREE}, "FakeManilaV2", 400_000)
    design, outcomes = run.manifest.design, run.outcomes(seed=0)
    result, levels = estimate(design, outcomes), design.estimator.findings(outcomes)["extrapolate"]["levels"]
    (signals,) = design.expansion.signals
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for signal, values in zip(signals, np.transpose(levels), strict=True):
        ((number, _),) = signal.uses
        row = result[number]
        if row.name in SHOWN:
            (line,) = axes.plot([0, *REPEATS], [row.value, *values], "o:", label=row.name)
            axes.vlines(0, row.low, row.high, color=line.get_color(), linewidth=5, alpha=0.4)
            axes.plot(-0.15, run.truth[number], "k>")
    axes.plot([], [], "k>", label="ideal")
    axes.set(xlabel="runs of each two-qubit gate", ylabel="expectation value", xticks=[0, *REPEATS])
    axes.legend(loc="center", ncols=5, frameon=False)
    figure.savefig(Path(__file__).parents[1] / "docs" / "how-to" / "extrapolation.png", dpi=100)


if __name__ == "__main__":
    main()
