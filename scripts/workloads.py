"""Copies and gates on real workloads, beside the best rival: python scripts/workloads.py

Every figure but Bell sampling's is that of `qasmshadow plan`. The times are those of one such call.
"""

import json
import math
import time
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

import qasmshadow
from qasmshadow.problem.generic import anticommuting_problem
from qasmshadow.reports.baselines import BASELINES

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"
COLUMNS = ("work", "ε", "copies", "qubits", "two-qubit gates", "best rival", "its copies", "gates of groups")


def energy(template: str, epsilon: float, **keys: Any) -> dict[str, Any]:
    spec = json.loads((TEMPLATES / f"{template}.json").read_text(encoding="utf-8"))
    state = {"file": str(TEMPLATES / spec["state"]["file"])}
    return {"state": state, "observables": [{**spec["observables"][0], **keys}], "epsilon": epsilon}


def paulis(labels: list[str], qubits: int) -> dict[str, Any]:
    return {"state": {"qasm": f"qubit[{qubits}] q; ry(0.7) q;"}, "observables": labels, "epsilon": 0.2}


def anticommuting(count: int) -> dict[str, Any]:
    problem = anticommuting_problem(count)
    return paulis([effect.name for effect in problem.effects], problem.qubits)


def one_body(modes: int) -> dict[str, Any]:
    """The product of each pair of Majorana operators, by Jordan and Wigner, as plain labels."""
    labels = [f"Z{mode}" for mode in range(modes)]
    for first, last in combinations(range(modes), 2):
        between = "".join(f" Z{mode}" for mode in range(first + 1, last))
        labels += [f"{a}{first}{between} {b}{last}" for a in "XY" for b in "XY"]
    return paulis(labels, modes)


def workloads() -> Iterator[tuple[str, dict[str, Any]]]:
    yield "H₂", energy("h2", 0.05)
    yield "Heisenberg chain of 20", energy("heisenberg", 0.2)
    yield "LiH", energy("lih", 0.0016)
    yield "LiH, variance at most 0.02", energy("lih", 0.0016, variance=0.02)
    for count in (16, 64, 1024):
        yield f"{count:,} anticommuting Paulis", anticommuting(count)
    for modes in (24, 50):
        yield f"one-body matrix of {modes} modes", one_body(modes)


def row(name: str, spec: dict[str, Any]) -> str:
    plan, groups = qasmshadow.plan(spec), qasmshadow.plan(spec, algorithm="groups")
    rivals = {BASELINES[key].title: copies for key, copies in plan.baselines.items()}
    grouped = groups.copies
    # A promise is knowledge of the state, so the rival gets all of it.
    if "variance" in spec["observables"][0] and plan.grouping_on_own_state:
        rivals["commuting groups that know the state"] = grouped = plan.grouping_on_own_state
    if isinstance(spec["observables"][0], str):
        level = math.log(2 * len(spec["observables"]) / plan.delta)
        rivals["Bell sampling, without signs"] = round(4 * level / plan.epsilon**4 / 100) * 100
    best = min(rivals, key=rivals.__getitem__)
    cells = [name, f"{plan.epsilon:g}", f"{plan.copies:,}", f"{plan.qubits:,}", _rough(plan.two_qubit_gates)]
    cells += [best, f"{rivals[best]:,}", _rough(groups.two_qubit_gates * grouped)]
    return f"| {' | '.join(cells)} |"


def _rough(count: int) -> str:
    mantissa, _, power = f"{count:.1e}".partition("e+")
    return (
        f"{mantissa}·10{str(int(power)).translate(str.maketrans('0123456789', '⁰¹²³⁴⁵⁶⁷⁸⁹'))}"
        if count
        else "0"
    )


def main() -> None:
    print("|", " | ".join(COLUMNS), "|\n" + "|---" * len(COLUMNS) + "|")
    seconds = {}
    for name, spec in workloads():
        start = time.perf_counter()
        qasmshadow.plan(spec)
        seconds[name] = time.perf_counter() - start
        print(row(name, spec), flush=True)
    print("\nSeconds to plan:", "; ".join(f"{name}: {taken:.1f}" for name, taken in seconds.items()))


if __name__ == "__main__":
    main()
