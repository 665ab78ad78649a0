"""The CPU time of `validate` on large programs, as the table of docs/explanation/validation.md."""

import tempfile
import time
from pathlib import Path

import qasmshadow
from qasmshadow.support.units import byte_size

HEADER = 'OPENQASM 3.0; include "stdgates.inc";'
GHZ = Path(__file__).parents[1] / "templates" / "ghz.json"


def anticommuting(qubits, count):
    """Majorana strings on an entangled state."""
    ladder = "".join(f"cx q[{qubit}], q[{qubit + 1}];" for qubit in range(qubits - 1))
    ends = [(end, letter) for end in range(qubits - count // 2, qubits) for letter in "XY"]
    return {
        "state": {"qasm": f"{HEADER} qubit[{qubits}] q; ry(0.7) q; {ladder} rx(0.3) q;"},
        "observables": [
            " ".join([*(f"Z{qubit}" for qubit in range(end)), f"{letter}{end}"]) for end, letter in ends
        ],
        "epsilon": 0.2,
    }


SIXTEEN = {**anticommuting(8, 16), "copies": 10**9}
CASES = [
    ("16 Paulis, 10⁹ copies, `compact`", SIXTEEN, "qasm3"),
    ("the same", SIXTEEN, "qir-looped"),
    ("16 Paulis, 10⁹ copies, `rotation`", {**SIXTEEN, "algorithm": "rotation"}, "qasm3"),
    ("16 Paulis, 10⁶ copies, `counter`", {**SIXTEEN, "copies": 10**6, "algorithm": "counter"}, "qasm3"),
    ("16 Paulis of weight about 500", anticommuting(500, 16), "qasm3"),
    ("the `ghz` template", GHZ, "qasm3"),
    ("the same", GHZ, "qasm2"),
    ("the same", GHZ, "qir-base"),
]


def main():
    print("| program | target | size | seconds |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, spec, target in CASES:
            artifact = qasmshadow.compile(spec, target=target)
            artifact.write(path := Path(folder, "program" + artifact.manifest.target.suffix))
            start = time.process_time()
            report = qasmshadow.validate(path)
            seconds = time.process_time() - start
            verdict = (
                f"{seconds:.1f}"
                if report.ok
                else next(c.reason for c in report.checks if c.status == "failed")
            )
            print(f"| {title} | `{target}` | {byte_size(path.stat().st_size)} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
