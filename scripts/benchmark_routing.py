"""Compare our routing with Qiskit's transpiler on our own flat programs.

python scripts/benchmark_routing.py gates   two-qubit gates, against the best of ten seeds of level 3
python scripts/benchmark_routing.py speed   the ghz template on 156 qubits, against level 1
"""

import json
import math
import sys
import tempfile
import time
from pathlib import Path

from measure import run_child

import qasmshadow
from qasmshadow.manifest.read import read_manifest
from qasmshadow.verify.meaning import check_meaning
from qasmshadow.verify.program_file import ProgramFile

TEMPLATES = Path(__file__).parents[1] / "templates"
GATES = ["rz", "sx", "x", "cz"]
SEEDS = 10
# The copies that the release planned for the ghz template.
GHZ_COPIES = 1945


def template(name, **changes):
    """The template with its files' full paths, and with sizes that are fixed by hand."""
    text = (TEMPLATES / f"{name}.json").read_text()
    spec = json.loads(text.replace(f'"{name}.qasm"', json.dumps(str(TEMPLATES / f"{name}.qasm"))))
    return {**spec, "algorithm": "compact", **changes}


def compact(qubits):
    return {"qubits": qubits, "width": 1, "step": 0.44}


def rotation(name, layout, copies, qubits, **changes):
    return template(
        name, algorithm="rotation", layout=layout, copies=copies, pointer={"qubits": qubits}, **changes
    )


FOUR_PAULIS = template("ghz")["observables"][:4]
SPECS = {
    "`ionq`, static": template("ionq"),
    "`rigetti`, static": template("rigetti"),
    "GHZ with 4 Paulis, `rotation`, static": rotation("ghz", "static", 4, 3, observables=FOUR_PAULIS),
    "`rigetti`, sequential": template("rigetti", layout="sequential", copies=4, pointer=compact(3)),
    "`ionq`, `rotation`, constant-memory": rotation("ionq", "constant-memory", 4, 4),
    "`ionq`, read-once": template("ionq", layout="read-once"),
    "`ghz`, read-once": template("ghz", copies=8, pointer=compact(4)),
}


def line(size):
    return [(qubit, qubit + 1) for qubit in range(size - 1)]


def grid(side):
    along = [(qubit, qubit + 1) for qubit in range(side * side) if (qubit + 1) % side]
    return along + [(qubit, qubit + side) for qubit in range(side * (side - 1))]


def heavy_hex(rows):
    """Rows of 16 qubits, joined by 4 qubits each. Eight rows are the 156 qubits of IBM's Heron."""
    edges = []
    for row in range(rows):
        first = 20 * row
        edges += [(first + a, first + b) for a, b in line(16)]
        for link, column in enumerate(range(1 if row % 2 else 3, 16, 4) if row < rows - 1 else ()):
            edges += [(first + column, first + 16 + link), (first + 16 + link, first + 20 + column)]
    return edges


GRAPHS = {"line of 36": line(36), "6 × 6 grid": grid(6), "heavy-hex of 56": heavy_hex(3)}


def machine(name, edges):
    qubits = max(map(max, edges)) + 1
    return {"name": name, "qubits": qubits, "gates": GATES, "edges": list(map(list, edges)), "dynamic": True}


def transpiled(circuit, edges, level, seed):
    from qiskit import transpile

    both_ways = [*map(list, edges), *([b, a] for a, b in edges)]
    return transpile(
        circuit, coupling_map=both_ways, basis_gates=GATES, optimization_level=level, seed_transpiler=seed
    )


def validates(path):
    """The check `meaning` alone: the round trips through simulators would take most of the time."""
    return check_meaning(ProgramFile.read(path, read_manifest(path).programs[0]))[0].status == "passed"


def qiskits_gates(spec, edges, folder):
    """The fewest cz of any seed, and the fewest among the outputs that still validate."""
    from qiskit import qasm3

    path = folder / "flat.qasm"
    flat = qasm3.loads(qasmshadow.compile(spec, path, target="qasm3-flat").text())
    outputs = sorted((transpiled(flat, edges, 3, seed) for seed in range(SEEDS)), key=cz_gates)
    for output in outputs:
        path.write_text(qasm3.dumps(output))
        if validates(path):
            return cz_gates(outputs[0]), cz_gates(output)
    return cz_gates(outputs[0]), None


def cz_gates(circuit):
    return circuit.count_ops()["cz"]


def compare_gates(folder):
    print(f"| spec | all pairs coupled | {' | '.join(GRAPHS)} |\n|{'---|' * (2 + len(GRAPHS))}")
    ratios, unproved = [], 0
    for name, spec in SPECS.items():
        unrouted = qasmshadow.compile(
            spec, entangler="cz", limits=qasmshadow.Limits(max_qubits=qasmshadow.compile(spec).counts.qubits)
        )
        cells = [str(unrouted.counts.two_qubit_gates)]
        for graph, edges in GRAPHS.items():
            path = folder / "routed.qasm"
            ours = qasmshadow.compile(spec, path, device=machine(graph, edges)).text().count("\ncz ")
            if not validates(path):
                sys.exit(f"{name} on the {graph} does not validate")
            fewest, valid = qiskits_gates(spec, edges, folder)
            ratios.append(ours / (valid or fewest))
            unproved += valid is None
            cells.append(f"{ours} / {valid or fewest}{'' if valid else '*'}")
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    mean = math.prod(ratios) ** (1 / len(ratios))
    print(f"\nOurs over Qiskit's: geometric mean {mean:.2f}, from {min(ratios):.2f} to {max(ratios):.2f}.")
    if unproved:
        print("* None of Qiskit's outputs validates, and the fewest gates of any are shown.")


def compare_speed(folder):
    edges, spec = heavy_hex(8), template("ghz", copies=GHZ_COPIES)
    spec_path, machine_path, routed = folder / "ghz.json", folder / "heron.json", folder / "routed.qasm"
    spec_path.write_text(json.dumps(spec))
    machine_path.write_text(json.dumps(machine("heron", edges)))
    command = ["-m", "qasmshadow", "compile", str(spec_path), "--device", str(machine_path)]
    ours = run_child([*command, "-o", str(routed)])
    with routed.open() as text:
        our_gates = sum(line.startswith("cz ") for line in text)
    print(f"compile: {ours.cpu_seconds:.1f} CPU seconds, {ours.peak_megabytes:.0f} MB, {our_gates:,} cz")

    from qiskit import qasm2

    text = qasmshadow.compile(spec, target="qasm2").text()
    flat = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    start = time.process_time()
    output = transpiled(flat, edges, 1, 0)
    seconds = time.process_time() - start
    print(f"Qiskit's level 1, without reading or writing: {seconds:.1f} CPU seconds, {cz_gates(output):,} cz")
    print(f"We are faster by {seconds / ours.cpu_seconds:.1f}×.")
    checked = run_child(["-m", "qasmshadow", "validate", str(routed)])
    print(f"validate passes in {checked.cpu_seconds:.1f} CPU seconds")


if __name__ == "__main__":
    parts = {"gates": compare_gates, "speed": compare_speed}
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or parts:
            parts[part](Path(scratch))
