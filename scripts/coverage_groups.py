"""How often the intervals of `groups` miss in hard cases: python scripts/coverage_groups.py [RUNS]

Beside them stands the usual interval of 1.96 standard errors, which is what the same δ = 0.05 would suggest.
"""

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.planning.job import Job
from qasmshadow.problem.one_copy import copy_state, exact_values

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"


@dataclass(frozen=True)
class Case:
    gates: str
    terms: dict[str, float]
    shots: int
    # What the plan was made for, if the state that comes is another.
    planned_gates: str | None = None
    # The shots of each program that come back, if they are not those planned.
    returned: tuple[int, ...] | None = None
    readout_error: dict[str, float] | None = None

    def job(self) -> Job:
        spec: dict[str, Any] = {
            "state": {"qasm": self.gates},
            "observables": [{"terms": self.terms}],
            "epsilon": 1e-3,
        }
        if self.readout_error:
            spec["readout_error"] = self.readout_error
        if self.planned_gates:
            spec["planning_state"] = {"qasm": self.planned_gates}
        return Job.load(spec, "groups", shots=self.shots)


@dataclass(frozen=True)
class Findings:
    misses: int
    normal_misses: int
    half_width: float


def molecule(name: str, shots: int, **more: Any) -> Case:
    (energy,) = json.loads((TEMPLATES / f"{name}.json").read_text())["observables"]
    return Case((TEMPLATES / f"{name}.qasm").read_text(), energy["terms"], shots, **more)


_TILTED = {"Z0": 1.0, "X0": 0.3}
CASES = {
    "eigenstate": Case("qubit[2] q; h q[0]; cx q[0], q[1];", {"X0 X1": 1, "Y0 Y1": 0.5, "Z0 Z1": -2}, 100),
    "rare outcome": Case("qubit[2] q; ry(0.09) q[0]; cx q[0], q[1];", {"Z0": 50, "Z1": 50}, 500),
    "two shots": Case("qubit q; ry(0.7) q;", _TILTED, 2),
    "other shots come back": Case("qubit q; ry(0.3) q;", _TILTED, 5000, returned=(60, 4)),
    "another state comes": Case("qubit q; ry(1.4) q;", _TILTED, 5000, planned_gates="qubit q;"),
    "h2": molecule("h2", 10_000),
    "h2, misread": molecule("h2", 10_000, readout_error={"p01": 0.01, "p10": 0.05}),
    "h2, planned for |0000⟩": molecule("h2", 10_000, planned_gates="qubit[4] q;"),
    "lih": molecule("lih", 2_000_000),
}


def sampled(averages: Sequence[Outcomes], rng: np.random.Generator) -> list[Outcomes]:
    """One run, from the outcomes that each program gives on average."""
    return [
        Outcomes(seen.values, rng.multinomial(seen.shots, seen.weights / seen.weights.sum()) * 1.0)
        for seen in averages
    ]


def study(case: Case, runs: int) -> Findings:
    design, rng = case.job().design, np.random.default_rng(1)
    (truth,), state = exact_values(design.problem), copy_state(design.problem)
    programs = zip(design.cliffords, case.returned or design.allocation, strict=True)
    averages = [setting.batch.outcomes(state, shots, design.problem.flips) for setting, shots in programs]
    # With few shots the same counts come again and again.
    verdicts: dict[int, tuple[bool, bool, float]] = {}
    rows = []
    for _ in range(runs):
        outcomes = sampled(averages, rng)
        key = hash(b"|".join(seen.weights.tobytes() for seen in outcomes))
        if key not in verdicts:
            found, (error,) = design.estimator.estimate(outcomes), design.estimator.standard_errors(outcomes)
            (value,), (low,), (high,) = found.centres, found.lows, found.highs
            verdicts[key] = (
                not low <= truth <= high,
                abs(value - truth) > 1.96 * error + 1e-12,
                (high - low) / 2,
            )
        rows.append(verdicts[key])
    misses, normal_misses, widths = np.sum(rows, axis=0)
    return Findings(int(misses), int(normal_misses), widths / runs)


if __name__ == "__main__":
    total = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    print(f"{'of ' + format(total, ',') + ' runs':24} misses   half-width   misses at 1.96 standard errors")
    for title, hard in CASES.items():
        findings = study(hard, total)
        print(
            f"{title:24} {findings.misses:6}   {findings.half_width:10.3g}   {findings.normal_misses:6}",
            flush=True,
        )
