"""Copies and gates on real workloads, beside the best rival: python scripts/workloads.py

The copies are those of `qasmshadow plan`, but Bell sampling and the eigenbasis are counted here.
Words after the command choose rows: python scripts/workloads.py LiH H₂
"""

import json
import math
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import qasmshadow
from qasmshadow.ir.counting import count
from qasmshadow.planning.job import Job
from qasmshadow.problem.generic import anticommuting_problem
from qasmshadow.problem.spectrum import level_range
from qasmshadow.reports.baselines import BASELINES
from qasmshadow.statistics.binomial_tails import trials_needed

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"
COLUMNS = ("work", "ε", "copies", "qubits", "two-qubit gates", "best rival", "its copies", "its gates")


def energy(template: str, epsilon: float, **keys: Any) -> dict[str, Any]:
    spec = json.loads((TEMPLATES / f"{template}.json").read_text(encoding="utf-8"))
    state = {"file": str(TEMPLATES / spec["state"]["file"])}
    return {"state": state, "observables": [{**spec["observables"][0], **keys}], "epsilon": epsilon}


def _state(qubits: int) -> dict[str, str]:
    return {"qasm": f"qubit[{qubits}] q; ry(0.7) q;"}


def anticommuting(paulis: int) -> dict[str, Any]:
    problem = anticommuting_problem(paulis)
    labels = [effect.name for effect in problem.effects]
    return {"state": _state(problem.qubits), "observables": labels, "epsilon": 0.2}


def one_body(modes: int) -> dict[str, Any]:
    return {"state": _state(modes), "observables": [{"one_body": "jordan-wigner"}], "epsilon": 0.1}


def workloads() -> Iterator[tuple[str, dict[str, Any]]]:
    yield "H₂", energy("h2", 0.05)
    yield "Heisenberg chain of 20", energy("heisenberg", 0.2)
    yield "LiH", energy("lih", 0.0016)
    yield "LiH, variance at most 0.02", energy("lih", 0.0016, variance=0.02)
    for paulis in (16, 64, 1024):
        yield f"{paulis:,} anticommuting Paulis", anticommuting(paulis)
    for modes in (24, 50):
        yield f"one-body matrix of {modes} modes", one_body(modes)


def bell_with_signs(paulis: int, epsilon: float, delta: float) -> int:
    """For anticommuting Paulis: find the large ones on pairs of copies, and measure those on fresh copies.

    If every ⟨P⟩² is known to within η, those estimated below ε² − η may be reported as 0. The others exceed
    ε² − 2η, and all the squares add up to at most 1, so there are few of them.
    """
    totals = []
    for step in range(1, 50):
        eta = step / 100 * epsilon**2
        large = min(paulis, math.floor(1 / (epsilon**2 - 2 * eta)))
        pairs = trials_needed(eta / 2, delta / 2 / paulis)
        totals.append(2 * pairs + large * trials_needed(epsilon / 2, delta / 2 / large))
    return min(totals)


def bell_without_signs(paulis: int, epsilon: float, delta: float) -> int:
    """⟨P⟩² to within 2ε² confines |⟨P⟩| to an interval of width 2ε."""
    return 2 * trials_needed(epsilon**2, delta / paulis)


def eigenbasis(spec: dict[str, Any]) -> int:
    """For one sum of Paulis, with a level read off each copy: binomial tails, or Bennett's with a promise."""
    problem = Job.load(spec).problem
    (observable,), epsilon = problem.observables, spec["epsilon"]
    low, high = level_range(tuple((problem.effects[n].pauli, w / 2) for n, w in observable.weights))
    if observable.variance is None:
        return trials_needed(epsilon / (high - low), problem.delta)
    ratio = epsilon * (high - low) / observable.variance
    rate = observable.variance / (high - low) ** 2 * ((1 + ratio) * math.log1p(ratio) - ratio)
    return math.ceil(math.log(2 / problem.delta) / rate)


def gates_in_all(spec: dict[str, Any], algorithm: str, shots: int | None = None) -> int:
    """The two-qubit gates of all programs and shots."""
    job = Job.load(spec, algorithm, shots=shots)
    programs = zip(job.design.build(job.style), job.design.allocation, strict=True)
    return sum(count(program).two_qubit_gates * repeats for program, repeats in programs)


def row(name: str, spec: dict[str, Any]) -> str:
    plan = qasmshadow.plan(spec)
    # Each rival's copies, and its algorithm and shots if it can be compiled.
    rivals = {BASELINES[key].title: (n, BASELINES[key].algorithm, None) for key, n in plan.baselines.items()}
    # A promise is knowledge of the state, so the rival gets all of it.
    if "variance" in spec["observables"][0] and plan.grouping_on_own_state:
        shots = plan.grouping_on_own_state
        rivals["commuting groups that know the state"] = shots, "groups", shots
    if "anticommuting" in name:
        copies = bell_with_signs(plan.effects, plan.epsilon, plan.delta)
        rivals["Bell sampling, then fresh copies"] = copies, None, None
    best = min(rivals, key=lambda title: rivals[title][0])
    fewest = rivals[best][0]
    tied = [(algorithm, shots) for copies, algorithm, shots in rivals.values() if copies == fewest]
    gates = [gates_in_all(spec, algorithm, shots) for algorithm, shots in tied if algorithm]
    cells = [name, f"{plan.epsilon:g}", f"{plan.copies:,}", f"{plan.qubits:,}", _rough(plan.two_qubit_gates)]
    cells += [best, f"{fewest:,}", _rough(min(gates)) if gates else "–"]
    return f"| {' | '.join(cells)} |"


def _rough(gates: int) -> str:
    mantissa, _, power = f"{gates:.1e}".partition("e+")
    raised = str(int(power)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}·10{raised}" if gates else "0"


def main() -> None:
    print("|", " | ".join(COLUMNS), "|\n" + "|---" * len(COLUMNS) + "|")
    remarks = []
    for name, spec in workloads():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        start = time.process_time()
        print(row(name, spec), flush=True)
        remark = f"{name}: {time.process_time() - start:.1f} s for the row"
        if "anticommuting" in name:
            copies = bell_without_signs(len(spec["observables"]), spec["epsilon"], 0.05)
            remark += f"; Bell sampling without signs takes {copies:,} copies"
        elif "terms" in spec["observables"][0]:
            remark += f"; the eigenbasis takes {eigenbasis(spec):,} copies"
        remarks.append(remark)
    print("", *remarks, sep="\n")


if __name__ == "__main__":
    main()
