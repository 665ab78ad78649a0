"""Whether `groups` programs validate after Qiskit's levels 0 to 3, and fail with one cz removed.

usage: python scripts/check_transpiled.py [QUBITS ...]
"""

import random
import re
import sys
import tempfile
import time
from collections import Counter
from itertools import product
from pathlib import Path

import stim
from qiskit import qasm2, transpile
from qiskit.transpiler import CouplingMap

import qasmshadow
from qasmshadow.verify.meaning import check_meaning
from qasmshadow.verify.program_file import ProgramFile

HEADER = 'OPENQASM 3.0; include "stdgates.inc";'


def states(qubits):
    """By name, the gates that prepare them. Only the first is a stabiliser state."""
    rng = random.Random(qubits)

    def layer(gate):
        return "".join(f"{gate}({rng.uniform(0.2, 2.9)}) q[{qubit}];" for qubit in range(qubits))

    def on(gate, pairs):
        return "".join(f"{gate} q[{first}], q[{second}];" for first, second in pairs)

    chain = [(qubit, qubit + 1) for qubit in range(qubits - 1)]
    bricks = chain[::2] + chain[1::2]
    graph = [rng.sample(range(qubits), 2) for _ in range(qubits * 3 // 2)]
    exchange = "gate exchange a, b { rxx(0.3) a, b; ryy(0.3) a, b; rzz(0.3) a, b; }"
    neel = "".join(f"x q[{qubit}];" for qubit in range(0, qubits, 2))
    return {
        "GHZ": "h q[0];" + on("cx", chain),
        "uniform ladder": "ry(0.7) q;" + on("cx", chain) + "t q;",
        "brickwork": "".join(layer("ry") + layer("rz") + on("cz", bricks) for _ in range(3)) + layer("ry"),
        "Heisenberg steps": exchange + neel + on("exchange", bricks) * 2,
        "QAOA": "h q;" + (on("rzz(0.8)", graph) + "rx(0.5) q;") * 2,
    }


def observables(qubits):
    """By name, Paulis that commute."""
    rng = random.Random(qubits)
    circuit = stim.Circuit(f"I {qubits - 1}")
    for _ in range(3 * qubits):
        circuit.append(rng.choice(["H", "S", "SQRT_X"]), [rng.randrange(qubits)])
        circuit.append("CX", rng.sample(range(qubits), 2))
    tableau, scrambled = circuit.to_tableau(), []
    for pauli in map(tableau.z_output, range(qubits * 2 // 3)):
        scrambled.append(" ".join(f"{'IXYZ'[pauli[qubit]]}{qubit}" for qubit in pauli.pauli_indices()))
    return {"chain": [f"X{qubit} X{qubit + 1}" for qubit in range(qubits - 1)], "scrambled": scrambled}


def spec_of(qubits, state, paulis):
    return {
        "state": {"qasm": f"{HEADER} qubit[{qubits}] q; {states(qubits)[state]}"},
        "observables": observables(qubits)[paulis],
        "epsilon": 0.1,
        "algorithm": "groups",
    }


def transpiled(text, level):
    circuit = qasm2.loads(text)
    machine = CouplingMap.from_heavy_hex(5 if circuit.num_qubits <= 57 else 7)
    routed = transpile(
        circuit,
        basis_gates=["rz", "sx", "x", "cz"],
        coupling_map=machine,
        optimization_level=level,
        seed_transpiler=1,
    )
    return qasm2.dumps(routed)


def without_one_cz(text):
    """The middle one of those alone on their pair, if any: a swap with an empty wire has one to spare."""
    lines = text.split("\n")
    last_on, alone = {}, []
    for number, line in enumerate(lines):
        if line.startswith("cz "):
            first, second = re.findall(r"\d+", line)
            if first in last_on and last_on[first] == last_on.get(second):
                alone = [other for other in alone if other != last_on[first]]
            else:
                alone.append(number)
            last_on[first] = last_on[second] = number
    candidates = alone or sorted(last_on.values())
    del lines[candidates[len(candidates) // 2]]
    return "\n".join(lines)


def meaning_of(text, part, folder):
    path = Path(folder, "rewritten.qasm")
    path.write_text(text)
    return check_meaning(ProgramFile.read(path, part))[0]


def main():
    print(
        "| qubits | level | right files passed | damaged files failed | slowest, s |\n|---|---|---|---|---|"
    )
    for qubits in map(int, sys.argv[1:] or (10, 30, 50)):
        cases = list(product(states(qubits), observables(qubits)))
        artifacts = [qasmshadow.compile(spec_of(qubits, *case), target="qasm2") for case in cases]
        for level in range(4):
            right, slowest = Counter(), 0.0
            for case, artifact in zip(cases, artifacts, strict=True):
                text = transpiled(artifact.text(), level)
                for status, variant in (("passed", text), ("failed", without_one_cz(text))):
                    start = time.process_time()
                    with tempfile.TemporaryDirectory() as folder:
                        check = meaning_of(variant, artifact.manifest.programs[0], folder)
                    slowest = max(slowest, time.process_time() - start)
                    right[status] += check.status == status
                    if check.status != status:
                        print(f"{case} should have {status}: {check.reason}", file=sys.stderr)
            counts = " | ".join(f"{right[status]} of {len(cases)}" for status in ("passed", "failed"))
            print(f"| {qubits} | {level} | {counts} | {slowest:.1f} |", flush=True)


if __name__ == "__main__":
    main()
