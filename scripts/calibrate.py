"""How often planned sizes miss on hard cases, and how few copies would do: python scripts/calibrate.py

Each estimate is drawn from its exact distribution. The joint one is only near the circuit's, so
the miss rate is summed over the effects, which bounds the chance that any misses.
The fewest copies that work are judged by the share of shots with any miss.
"""

import argparse
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.build import build_problem
from qasmshadow.problem.one_copy import effect_probabilities
from qasmshadow.problem.problem import Problem
from qasmshadow.simulators.model import sample_model
from qasmshadow.spec.load import load_spec

# On effects, as the paper has it.
EPSILON = 0.1
DELTA = 0.05
ALGORITHMS = ("compact", "rotation", "counter", "naive")
# The most times the fewest copies that work that a certificate may ask for.
MOST_RATIO = 1.25


def on_one_qubit(axes: Sequence[Sequence[float]], state: Sequence[complex]) -> dict[str, Any]:
    """Projectors along these axes of the Bloch sphere."""
    units = [np.array(axis) / np.linalg.norm(axis) for axis in axes]
    matrices = [np.array([[1 + z, x - 1j * y], [x + 1j * y, 1 - z]]) / 2 for x, y, z in units]
    return {"state": np.array(state), "observables": matrices, "epsilon": EPSILON, "delta": DELTA}


def hard_cases(m: int) -> dict[str, dict[str, Any]]:
    """The Xs turn |0⟩ towards Y, and every Y then reads the same accumulated drift."""
    tilts = np.random.default_rng(m).normal(0, 0.02, (m, 3))
    x_then_y = np.array([[1, 0, 0]] * (m // 2) + [[0, 1, 0]] * (m // 2))
    spiral = [[math.cos(math.pi * n / m), math.sin(math.pi * n / m), 0] for n in range(m)]
    # Paulis that differ only on idle qubits in |0⟩ count as different effects, and act alike.
    idle = (m // 2 - 1).bit_length()
    tags = [" ".join(f"Z{1 + q}" for q in range(idle) if n >> q & 1) for n in range(m // 2)]
    return {
        "near X, then near Y": on_one_qubit(x_then_y + tilts, [1, 0]),
        "all X, then one Y": on_one_qubit([[1, 0, 0]] * (m - 1) + [[0, 1, 0]], [1, 0]),
        "half a turn round Z": on_one_qubit(spiral, [1, 0]),
        "Paulis: X, then Y": {
            "state": {"qasm": f"qubit[{1 + idle}] q;"},
            "observables": [f"{letter}0 {tag}" for letter in "XY" for tag in tags],
            "epsilon": 2 * EPSILON,
            "delta": DELTA,
        },
    }


def miss_rates(problem: Problem, sizes: Design, shots: int, seed: int = 1) -> tuple[float, float]:
    """The misses a shot summed over the effects, and the share of shots with any."""
    outcomes = sample_model(sizes.settings[0].measurement, shots, problem.flips, np.random.default_rng(seed))
    pointers = getattr(sizes, "pointers", None)
    dampings = certify(problem, pointers, 1).damping if pointers else np.ones(len(problem.effects))
    misses = np.empty(outcomes.values.shape, bool)
    for effect, truth in enumerate(effect_probabilities(problem)):
        seen, where = np.unique(outcomes.values[:, effect], return_inverse=True)
        if pointers:
            read = np.array(
                [pointers[effect].estimate(np.array([v]), np.ones(1), problem.flips) for v in seen]
            )
        else:
            read = seen / sizes.trials[effect]
        misses[:, effect] = (np.abs(0.5 + (read - 0.5) / dampings[effect] - truth) > EPSILON + 1e-12)[where]
    shares = outcomes.weights / shots
    return float(shares @ misses.sum(axis=1)), float(shares @ misses.any(axis=1))


def fewest_that_work(problem: Problem, planned: Design, shots: int) -> int:
    """Bisect on the copies, each time with the pointers that the planner finds best for them."""
    failing, working = planned.copies // 8, planned.copies
    while working > 1.03 * failing:
        copies = round(math.sqrt(failing * working))
        sizes = planned.method.plan(problem, Request(copies))
        works = miss_rates(problem, sizes, shots)[1] <= DELTA
        failing, working = (failing, copies) if works else (copies, working)
    return working


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effects", type=int, nargs="+", default=[16, 64], help="even values of m")
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=ALGORITHMS)
    parser.add_argument("--shots", type=int, default=10_000)
    arguments = parser.parse_args()
    print("| case | m | algorithm | certified n | miss rate | fewest n that works | ratio |")
    print("|---|---|---|---|---|---|---|")
    worst = widest = 0.0
    for m in arguments.effects:
        for name, spec in hard_cases(m).items():
            problem = build_problem(load_spec(spec))
            for algorithm in arguments.algorithms:
                sizes = METHODS[algorithm].plan(problem, Request())
                rate = miss_rates(problem, sizes, arguments.shots)[0]
                fewest = fewest_that_work(problem, sizes, arguments.shots // 4)
                cells = [
                    name,
                    m,
                    algorithm,
                    sizes.copies,
                    f"{rate:.4f}",
                    fewest,
                    f"{sizes.copies / fewest:.2f}",
                ]
                print("|", " | ".join(map(str, cells)), "|", flush=True)
                worst, widest = max(worst, rate), max(widest, sizes.copies / fewest)
    print(f"\nThe worst miss rate is {worst:.4f}, and δ is {DELTA}. The largest ratio is {widest:.2f}.")
    return int(worst > DELTA or widest > MOST_RATIO)


if __name__ == "__main__":
    raise SystemExit(main())
