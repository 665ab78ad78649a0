"""The CPU time of planning for a machine, beside that of planning the same spec without one.

python scripts/benchmark_planner.py
"""

import time
from pathlib import Path

from qiskit_ibm_runtime.fake_provider import FakeKingston

import qasmshadow

TEMPLATES = Path(__file__).parents[1] / "templates"
LINE = {
    "name": "line",
    "qubits": 12,
    "edges": [[qubit, qubit + 1] for qubit in range(11)],
    "gates": ["rz", "sx", "x", "cz"],
    "errors": {"one_qubit": 2e-4, "two_qubit": 3e-3, "readout": 0.01},
}


def timed_plan(template: str, **options) -> tuple[float, qasmshadow.Plan]:
    start = time.process_time()
    plan = qasmshadow.plan(TEMPLATES / f"{template}.json", **options)
    return time.process_time() - start, plan


if __name__ == "__main__":
    kingston = FakeKingston().target
    # The first plan also pays for imports.
    timed_plan("qubit", device=LINE, algorithm="groups")
    cases = [("lih", "groups", "a line of 12", LINE), ("ghz", "auto", "Kingston", kingston)]
    cases.append(("h2", "auto", "Kingston", kingston))
    for template, algorithm, name, device in cases:
        ideal, _ = timed_plan(template, algorithm=algorithm)
        for shots in (None, 10_000):
            seconds, plan = timed_plan(template, algorithm=algorithm, device=device, shots=shots)
            print(
                f"{template}, {algorithm} on {name}, shots {shots}: {seconds:.1f} s, {seconds / ideal:.1f} "
                f"times the plan without a machine; {plan.algorithm} with {len(plan.shots)} programs"
            )
