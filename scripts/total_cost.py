"""The figures and plot of docs/explanation/total-cost.md: python scripts/total_cost.py [large|table|plot]"""

import resource
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import qasmshadow
from qasmshadow.spec.load import load_spec
from scripts.workloads import anticommuting

ROOT = Path(__file__).resolve().parents[1]
PLOT = ROOT / "docs" / "explanation" / "total-cost.png"
ADDERS = {"algorithm": "counter", "coupling": "adder"}
ROTATIONS = {"algorithm": "counter", "coupling": "rotations"}
SIZES = (4, 8, 16, 32, 64, 128, 256)
# The plot's curves, each in the form that takes the fewest T gates.
CURVES = {"counter, adders": ADDERS, "counter, merged rotations": ROTATIONS}


def microsoft_t_states(text: str) -> int:
    from qdk import openqasm

    return int(openqasm.estimate(text)["physicalCounts"]["breakdown"]["numTstates"])


def table() -> None:
    ghz = load_spec(ROOT / "templates" / "ghz.json").self_contained()
    work = {"`ghz`, ε = 0.1": ghz, "`ghz`": ghz | {"epsilon": 0.2}}
    work |= {f"{count} anticommuting Paulis": anticommuting(count) for count in (16, 64)}
    print("| work | copies | rotations | ours | adders | ours | batch | qubits | break-even | `validate` |")
    for name, spec in work.items():
        cells = [name, f"{qasmshadow.plan(spec | ADDERS).copies:,}"]
        for coupling in (ROTATIONS, ADDERS):
            plan, artifact = qasmshadow.plan(spec | coupling), qasmshadow.compile(spec | coupling)
            theirs = microsoft_t_states(artifact.text())
            cells += [f"{theirs:,}", f"{plan.t_gates / theirs - 1:+.0%}"]
        with tempfile.TemporaryDirectory() as folder:
            artifact.write(Path(folder, "out.qasm"))
            start = time.process_time()
            is_proved = qasmshadow.validate(Path(folder, "out.qasm")).ok
        seconds = f"{time.process_time() - start:.0f} s" if is_proved else "FAILED"
        cells += [str(plan.copy_batch), f"{plan.qubits:,}", str(plan.break_even_t_gates or "none"), seconds]
        print(f"| {' | '.join(cells)} |", flush=True)


def large() -> None:
    start = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        artifact = qasmshadow.compile(anticommuting(1024) | ADDERS, Path(folder, "out.qasm"))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    seconds = time.process_time() - start
    print(f"1,024 Paulis: {seconds:.0f} CPU s, {megabytes:.0f} MB, a text of {artifact.size / 1e6:.1f} MB")


def plot() -> None:
    from matplotlib.figure import Figure

    costs: dict[str, dict[int, Any]] = {name: {} for name in (*CURVES, "best single-copy plan")}
    for count in SIZES:
        for name, choices in CURVES.items():
            plan = qasmshadow.plan(anticommuting(count) | choices | {"preparation_t_gates": 500})
            costs[name][count] = plan.total_cost
            print(count, name, plan.copies, plan.break_even_t_gates)
        costs["best single-copy plan"][count] = plan.single_copy_cost

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    preparations = np.geomspace(1, 1e4, 100)
    for name, by_count in costs.items():
        left.loglog(
            preparations, by_count[64].measuring_t_gates + by_count[64].copies * preparations, label=name
        )
        right.loglog(SIZES, [by_count[count].t_gates for count in SIZES], marker="o")
    left.set(title="64 anticommuting Paulis", xlabel="T gates in one preparation", ylabel="T gates in all")
    right.set(title="500 T gates in one preparation", xlabel="anticommuting Paulis")
    right.set_xticks(SIZES, map(str, SIZES))
    right.set_xticks([], minor=True)
    left.legend()
    figure.savefig(PLOT, dpi=100)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "This version of QRE", DeprecationWarning)
    parts = {"large": large, "table": table, "plot": plot}
    for part in sys.argv[1:] or parts:
        parts[part]()
