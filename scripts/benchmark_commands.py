"""Time whole commands, and the circuit reader: python scripts/benchmark_commands.py [SPEC ...]

Each command is compared with starting Python and importing NumPy. Each SPEC is compiled as well.
"""

import json
import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from measure import typical_run

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"


def random_circuit(qubits: int, gates: int) -> str:
    rng = random.Random(1)
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";', f"qubit[{qubits}] q;"]
    for _ in range(gates):
        a, b = rng.sample(range(qubits), 2)
        lines.append(rng.choice([f"cx q[{a}], q[{b}];", f"ry({rng.random()}) q[{a}];", f"t q[{a}];"]))
    return "\n".join(lines)


def random_paulis(name: str, qubits: int, count: int, **keys: Any) -> str:
    rng = random.Random(1)
    labels = ["".join(rng.choices("IXYZ", k=qubits)) for _ in range(count)]
    state = {"qasm": random_circuit(qubits, 10 * qubits)}
    Path(name).write_text(json.dumps({"state": state, "observables": labels, "first_qubit": "left", **keys}))
    return name


def random_sum(name: str, qubits: int, count: int) -> str:
    spec = json.loads(Path(random_paulis(name, qubits, count, epsilon=0.1, algorithm="groups")).read_text())
    rng = random.Random(2)
    spec["observables"] = [{"terms": {label: rng.gauss(0, 0.01) for label in spec["observables"]}}]
    Path(name).write_text(json.dumps(spec))
    return name


def time_commands(specs: list[Path]) -> None:
    by_copies = {n: random_paulis(f"{n}.json", 8, 16, algorithm="rotation", copies=10**n) for n in (3, 9)}
    many = random_paulis("many.json", 10, 256, epsilon=0.2)
    large_sum = random_sum("sum.json", 20, 10_000)
    commands = {
        "`--help`": ["--help"],
        **{f"`compile` {spec.name}": ["compile", str(spec), "-o", "out.qasm"] for spec in specs},
        **{
            f"`compile`, 16 Paulis, 10^{n} copies": ["compile", spec, "-o", f"{n}.qasm"]
            for n, spec in by_copies.items()
        },
        "`compile` with `groups`, 10,000 terms on 20 qubits": ["compile", large_sum, "-o", "groups.qasm"],
        "`plan`, 1,024 effects": ["plan", "--effects", "1024", "--epsilon", "0.1"],
        "`run`, 256 Paulis on 10 qubits, 1,000 shots": ["run", many, "--shots", "1000"],
    }
    unit = typical_run(["-c", "import numpy"]).seconds
    print("| command | seconds | against importing NumPy | peak MB |\n|---|---|---|---|")
    for title, arguments in commands.items():
        run = typical_run(["-m", "qasmshadow", *arguments])
        print(
            f"| {title} | {run.seconds:.2f} | {run.seconds / unit:.1f}× | {run.peak_megabytes:.0f} |",
            flush=True,
        )


def seconds_for(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_reader() -> None:
    import openqasm3

    from qasmshadow.formats.qasm.read import read_circuit

    small, large = (seconds_for(partial(read_circuit, random_circuit(10, n), "", {})) for n in (3000, 30_000))
    peer = seconds_for(partial(openqasm3.parse, random_circuit(10, 3000)))
    print(
        f"Reading 3,000 gates takes {small:.2f} s, {peer / small:.0f}× less than openqasm3 takes to parse "
        f"them. Ten times the gates take {large / small:.1f} times as long."
    )


if __name__ == "__main__":
    given = [Path(name).resolve() for name in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        time_commands([TEMPLATES / "ghz.json", TEMPLATES / "lih.json", *given])
        os.chdir(TEMPLATES)
    time_reader()
