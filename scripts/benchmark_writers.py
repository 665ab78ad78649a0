"""Write one circuit with us and with each peer, and compare: python scripts/benchmark_writers.py

The circuit is GHZ on 3 qubits with 4 Paulis, `rotation`, k = 200. Our time is the whole `compile`
command, start-up and planning included. A peer's time is building and dumping alone, without its
imports, on fewer copies; the ratios are by the operation. Every run is a process of its own.
"""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import run_child, typical_run

POINTER_QUBITS = 200
COUPLINGS_A_COPY = 4 * POINTER_QUBITS
# (name, qubits, angle or bit)
Steps = list[tuple[str, tuple[int, ...], Any]]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_megabytes: float
    copies: int

    @property
    def couplings_a_second(self) -> float:
        return self.copies * COUPLINGS_A_COPY / self.seconds


def spec_for(copies: int, layout: str) -> dict[str, Any]:
    return {
        "state": {"file": str(Path(__file__).resolve().parents[1] / "templates" / "ghz.qasm")},
        "observables": ["X0 X1 X2", "Z0 Z1", "X0 Y1 Y2", "Y0 Z2"],
        "algorithm": "rotation",
        "layout": layout,
        "copies": copies,
        "pointer": {"qubits": POINTER_QUBITS},
    }


def qiskit_writer(exporter: str) -> Callable[[Steps, int, int], str]:
    from qiskit import QuantumCircuit, qasm3

    def write(steps: Steps, qubits: int, bits: int) -> str:
        circuit = QuantumCircuit(qubits, bits)
        for name, operands, extra in steps:
            if name == "measure":
                circuit.measure(operands[0], extra)
            elif extra is None:
                getattr(circuit, name)(*operands)
            else:
                getattr(circuit, name)(extra, *operands)
        return str(getattr(qasm3, exporter)(circuit))

    return write


def pyqir_writer() -> Callable[[Steps, int, int], str]:
    import pyqir

    def write(steps: Steps, qubits: int, bits: int) -> str:
        module = pyqir.SimpleModule("peer", qubits, bits)
        builder, context = pyqir.BasicQisBuilder(module.builder), module.context
        qubit, results = module.qubits, module.results
        operand_types = [pyqir.Type.double(context), qubit[0].type, qubit[0].type]
        signature = pyqir.FunctionType(pyqir.Type.void(context), operand_types)
        rzz = module.add_external_function("__quantum__qis__rzz__body", signature)
        for name, operands, extra in steps:
            if name == "measure":
                builder.mz(qubit[operands[0]], results[extra])
            elif name == "rzz":
                module.builder.call(rzz, [extra, qubit[operands[0]], qubit[operands[1]]])
            else:
                getattr(builder, name)(*([] if extra is None else [extra]), *(qubit[q] for q in operands))
        return module.ir()

    return write


# For each peer: our target, and how to make its writer.
PEERS: dict[str, tuple[str, Callable[[], Callable[[Steps, int, int], str]]]] = {
    "Qiskit qasm3.dumps": ("qasm3-flat", lambda: qiskit_writer("dumps")),
    "Qiskit dumps_experimental": ("qasm3-flat", lambda: qiskit_writer("dumps_experimental")),
    "pyqir builder": ("qir-adaptive", pyqir_writer),
}


def time_peer(peer: str, layout: str, copies: int, output: Path) -> float:
    """The peer gets the very operations that we would write."""
    import qasmshadow
    from qasmshadow.ir.nodes import Gate, Measure
    from qasmshadow.ir.walk import expanded, inlined

    target, make_writer = PEERS[peer]
    program = qasmshadow.compile(spec_for(copies, layout), target=target).program
    steps: list[Any] = [
        (leaf.name, leaf.qubits, leaf.angle)
        if isinstance(leaf, Gate)
        else ("measure", leaf.qubits, leaf.bit)
        if isinstance(leaf, Measure)
        else ("reset", leaf.qubits, None)
        for leaf in expanded(inlined(program.body))
    ]
    write = make_writer()
    start = time.perf_counter()
    output.write_text(write(steps, program.qubits, program.bits))
    return time.perf_counter() - start


def measure_ours(target: str, layout: str, copies: int, folder: Path) -> Measurement:
    spec, output = folder / "spec.json", folder / "out.txt"
    spec.write_text(json.dumps(spec_for(copies, layout)))
    command = [
        "-m",
        "qasmshadow",
        "compile",
        str(spec),
        "-o",
        str(output),
        "--target",
        target,
        "--allow-large",
    ]
    run = typical_run(command, output)
    return Measurement(run.seconds, run.peak_megabytes, copies)


def measure_peer(peer: str, layout: str, copies: int, folder: Path) -> Measurement:
    run = run_child([__file__, "--peer", peer, layout, str(copies), str(folder / "peer.txt")])
    return Measurement(float(run.output.split()[-1]), run.peak_megabytes, copies)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--copies", type=int, default=1000, help="our smaller n; the run repeats at ten times that"
    )
    parser.add_argument("--peer-copies", type=int, default=25, help="the peers' smaller n")
    parser.add_argument("--peer", nargs=4, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        peer, layout, copies, output = arguments.peer
        print(time_peer(peer, layout, int(copies), Path(output)))
        return

    print("| n | layout | target | seconds | peak MB | peer | peer's n | peer's peak MB | we are faster by |")
    print("|---|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        for scale in (1, 10):
            for layout in ("read-once", "sequential"):
                targets = dict.fromkeys(target for target, _ in PEERS.values())
                ours = {t: measure_ours(t, layout, arguments.copies * scale, Path(name)) for t in targets}
                for peer, (target, _) in PEERS.items():
                    we, they = (
                        ours[target],
                        measure_peer(peer, layout, arguments.peer_copies * scale, Path(name)),
                    )
                    print(
                        f"| {we.copies:,} | {layout} | {target} | {we.seconds:.2f} | "
                        f"{we.peak_megabytes:.0f} | {peer} | {they.copies} | {they.peak_megabytes:.0f} | "
                        f"{we.couplings_a_second / they.couplings_a_second:.0f}× |",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
