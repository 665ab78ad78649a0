"""Standard errors against the scatter of seeded runs, for every method: python scripts/standard_errors.py

Each row gives the least and the greatest ratio, over the observables, of the reported standard error (its
root mean square) to the standard deviation of the estimates. The last column is the largest difference
between a reported correlation and that of the estimates. 1,000 runs know a ratio to about 2%, and a
correlation to about 0.03.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import find_target
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.job import Job
from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.model import sample_model
from qasmshadow.simulators.readout import with_readout_error
from qasmshadow.support.errors import InputError

TOLERANCE = 0.1
STATE = {"qasm": "qubit[2] q; ry(1.1) q[0]; rx(0.6) q[1]; cx q[0], q[1]; rz(0.5) q[0]; ry(0.4) q[1];"}
PAULIS = ["X0 X1", "Z0", "Y0 X1", "Z1", "Y1"]
SUMS = [
    {"name": "energy", "terms": {"Z0": 0.5, "Z1": 0.5, "X0 X1": -0.3, "Y0 Y1": 0.2}},
    {"name": "difference", "terms": {"Z0": 0.5, "Z1": -0.5}},
    "Y0 X1",
]
MATRICES = [
    {"name": "tilted", "matrix": [[0.9, 0.3], [0.3, -0.2]], "qubits": [0]},
    {"name": "projector", "matrix": [[0.5, 0.5], [0.5, 0.5]], "qubits": [1]},
    "Z0",
]
# Each pointer on X rotates the state towards Y, so the disturbance is much of the last estimate's scatter.
DISTURBED = [*({"name": f"x{n}", "matrix": [[0, 1], [1, 0]], "qubits": [0]} for n in range(12)), "Y0"]
FLIPS = {"readout_error": {"p01": 0.01, "p10": 0.04}}
SMALL_OBSERVABLES = {
    "Paulis": ["Z0", "X0 X1"],
    "a sum": [{"name": "sum", "terms": {"Z0": 1.0, "Z1": 0.7, "X0 X1": 0.4}}],
    "a matrix": [MATRICES[0], "Z1"],
}


@dataclass(frozen=True)
class Case:
    title: str
    spec: dict[str, Any]
    # In multiples of the planned shots.
    repeats: int = 1
    backend: str = "model"


@dataclass(frozen=True)
class Agreement:
    least_ratio: float
    greatest_ratio: float
    correlation_error: float

    @property
    def worst(self) -> float:
        return max(1 - self.least_ratio, self.greatest_ratio - 1)


def model_cases(algorithm: str) -> Iterator[Case]:
    """Planned sizes."""

    def spec(observables: Sequence[Any], **keys: Any) -> dict[str, Any]:
        return {"state": STATE, "observables": observables, "epsilon": 0.1, "algorithm": algorithm, **keys}

    has_whole_sums = "sums" in METHODS[algorithm].options
    specs = {
        "Paulis": spec(PAULIS),
        "sums": spec(SUMS, **({"sums": "terms"} if has_whole_sums else {})),
        "matrices": spec(MATRICES),
        "disturbed": spec(DISTURBED, state={"qasm": "qubit[1] q; ry(0.2) q[0];"}),
    }
    if has_whole_sums:
        specs["whole sums"] = spec(SUMS, sums="whole")
    for title, planned in specs.items():
        yield from (Case(title, planned, repeats) for repeats in (1, 5, 50))
    for title in (title for title in specs if title.endswith("sums")):
        yield from (Case(f"{title}, flips", specs[title] | FLIPS, repeats) for repeats in (15, 50))


def aer_cases(algorithm: str) -> Iterator[Case]:
    """Many shots of small circuits."""
    options = METHODS[algorithm].options
    pointers = {"compact": {"qubits": 3, "width": 1, "step": 1.2}, "counter": {"qubits": 3, "width": 1}}
    # Methods with a sequential layout have all their copies in one program, which must stay narrow.
    sizes: dict[str, Any] = {"copies": 3 if "sequential" in METHODS[algorithm].layouts else 12}
    if "pointer" in options:
        sizes = {"copies": 2, "pointer": pointers.get(algorithm, {"qubits": 3})}
    variants = {title: {"observables": observables} for title, observables in SMALL_OBSERVABLES.items()}
    variants["a sum, flips"] = variants["a sum"] | FLIPS
    if "sums" in options:
        variants["a whole sum"] = variants["a sum"] | {"sums": "whole"}
    for title, keys in variants.items():
        spec = {"state": STATE, "algorithm": algorithm, "layout": "static", **sizes, **keys}
        yield Case(title, spec, 100, AER.name)


def runs_of(case: Case, runs: int, seed: int) -> tuple[Design, list[Sequence[Outcomes]]]:
    """The design, and for each run the outcomes of its settings."""
    job, rng = Job.load(case.spec), np.random.default_rng(seed)
    design, flips, by_setting = job.design, job.problem.flips, []
    artifact = job.compile(find_target(AER.targets[0])) if case.backend == AER.name else None
    for number, shots in enumerate(design.allocate(design.shots * case.repeats)):
        measurement = design.settings[number].measurement
        if artifact:
            part = artifact.manifest.programs[number]
            pool = AER.execute(artifact.text(number).encode(), part, shots * runs, seed + number)
            by_setting.append(_dealt(with_readout_error(pool, part.fields, flips, rng), runs, rng))
        elif measurement.draws_counts:
            by_setting.append([sample_model(measurement, shots, flips, rng) for _ in range(runs)])
        else:
            by_setting.append(_dealt(sample_model(measurement, shots * runs, flips, rng), runs, rng))
    return design, list(zip(*by_setting, strict=True))


def _dealt(pool: Outcomes, runs: int, rng: np.random.Generator) -> list[Outcomes]:
    """Independent shots, shuffled into runs of equal size."""
    rows = rng.permutation(np.repeat(np.arange(len(pool.values)), pool.weights.astype(np.int64)))
    hands = (np.unique(hand, return_counts=True) for hand in rows.reshape(runs, -1))
    return [Outcomes(pool.values[kinds], counts.astype(float)) for kinds, counts in hands]


def agreement(design: Design, runs: Sequence[Sequence[Outcomes]]) -> Agreement:
    estimator = design.estimator
    values = np.array([estimator.estimate(outcomes).centres for outcomes in runs])
    reported = np.sqrt(np.mean([estimator.standard_errors(outcomes) ** 2 for outcomes in runs], axis=0))
    observed = np.atleast_2d(np.cov(values.T))
    covariance = np.mean([estimator.covariance(outcomes) for outcomes in runs[: len(runs) // 10]], axis=0)
    ratios = reported / np.sqrt(np.diag(observed))
    correlation_error = np.abs(_correlations(covariance) - _correlations(observed)).max()
    return Agreement(float(ratios.min()), float(ratios.max()), float(correlation_error))


def _correlations(covariance: np.ndarray) -> np.ndarray:
    deviations = np.sqrt(np.diag(covariance))
    return np.asarray(covariance / np.outer(deviations, deviations))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("algorithms", nargs="*", default=list(METHODS))
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print("| algorithm | observables | backend | shots | ratios | correlations |\n" + "|---" * 6 + "|")
    worst = -math.inf
    for algorithm in arguments.algorithms:
        for case in (*model_cases(algorithm), *aer_cases(algorithm)):
            row = f"| {algorithm} | {case.title} | {case.backend} |"
            try:
                design, runs = runs_of(case, arguments.runs, arguments.seed)
            except InputError as refusal:
                print(f"{row} | refused: {refusal} | |")
                continue
            found = agreement(design, runs)
            worst = max(worst, found.worst)
            ratios = f"{found.least_ratio:.2f} to {found.greatest_ratio:.2f}"
            shots = sum(outcomes.shots for outcomes in runs[0])
            print(f"{row} {shots:,} | {ratios} | {found.correlation_error:.2f} |", flush=True)
    print(f"\nThe worst ratio is {worst:.1%} from 1.")
    raise SystemExit(worst > TOLERANCE)


if __name__ == "__main__":
    main()
