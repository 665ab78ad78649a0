"""The memory and CPU time of compiling a small spec for lines of more and more qubits.

It fails if the line of 10,000 qubits takes 500 MB or more.

    python -m scripts.benchmark_large_machines
"""

import json
import sys
import tempfile
from pathlib import Path

from scripts.measure import run_child

SPEC = Path(__file__).parent.parent / "templates" / "ionq.json"
SIZES = (100, 1_000, 10_000)
MAX_MEGABYTES = 500


def line(qubits: int) -> dict[str, object]:
    """With couplers of unequal quality, so that the place on the line matters."""
    edges = [[qubit, qubit + 1] for qubit in range(qubits - 1)]
    by_edge = {f"{first}-{second}": 0.002 + 0.001 * (first * 7919 % 11) for first, second in edges}
    errors = {"one_qubit": 0.0003, "readout": 0.02, "edges": by_edge}
    return {"qubits": qubits, "gates": ["rz", "sx", "x", "cz"], "edges": edges, "errors": errors}


def main() -> int:
    print(" qubits  peak MB  CPU s  memory against the first")
    peaks = []
    with tempfile.TemporaryDirectory() as folder:
        machine, output = Path(folder, "line.json"), Path(folder, "out.qasm")
        for qubits in SIZES:
            machine.write_text(json.dumps(line(qubits)))
            options = ["--device", str(machine), "-o", str(output)]
            run = run_child(["-m", "qasmshadow", "compile", str(SPEC), *options])
            peaks.append(run.peak_megabytes)
            print(f"{qubits:7,}{run.peak_megabytes:9.0f}{run.cpu_seconds:7.1f}{peaks[-1] / peaks[0]:7.2f}")
    return int(peaks[-1] >= MAX_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
