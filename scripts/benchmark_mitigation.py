"""Mitigated errors beside mitiq's, at equal shots: python scripts/benchmark_mitigation.py

It needs `pip install mitiq ply`, best in an environment of its own, as mitiq holds Cirq and NumPy back.
mitiq gets Qiskit's best routing, folds of the two-qubit gates alone, and a measured confusion matrix. Each of
its fits is tried with two divisions of the shots, and the better one is shown.
"""

import argparse
from typing import Any

import numpy as np
from mitiq.rem import generate_tensored_inverse_confusion_matrix
from mitiq.zne.inference import ExpFactory, LinearFactory, RichardsonFactory
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Statevector

import qasmshadow
from scripts.stock_noise import (
    ALL_THREE,
    Simulated,
    distributions,
    hydrogen,
    quench,
    stock_backend,
    with_coherent_error,
)

SHOTS = 400_000
SCALES = [1, 3, 5]
# For the confusion matrix, and for each scale.
DIVISIONS = [(0.25, 0.25, 0.25, 0.25), (0.15, 0.5, 0.25, 0.1)]
FITS = {
    "linear": LinearFactory.extrapolate,
    "Richardson": RichardsonFactory.extrapolate,
    "exponential": lambda scales, values: ExpFactory.extrapolate(scales, values, asymptote=0),
}


def rms(errors: Any) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def peer_errors(spec: dict[str, Any], backend: Any, runs: int) -> dict[str, float]:
    """For observables that are products of Z."""
    gates = spec["state"]["qasm"]
    rzz = "gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }"
    circuit = qasm3.loads(f'include "stdgates.inc"; {rzz} {gates}').decompose("rzz")
    width, outcomes = circuit.num_qubits, np.arange(2**circuit.num_qubits)
    masks = [sum(1 << int(word[1:]) for word in label.split()) for label in spec["observables"]]
    signs = np.array([1.0 - 2 * (np.bitwise_count(outcomes & mask) % 2) for mask in masks])
    truth = signs @ Statevector(circuit).probabilities()

    routed = transpile(circuit, backend, optimization_level=3, seed_transpiler=1)
    qubits = sorted({routed.find_bit(qubit).index for step in routed.data for qubit in step.qubits})
    read = [qubits.index(qubit) for qubit in routed.layout.final_index_layout()]
    compact, zeros, ones = (QuantumCircuit(len(qubits)) for _ in range(3))
    for step in routed.data:
        compact.append(step.operation, [qubits.index(routed.find_bit(qubit).index) for qubit in step.qubits])
    ones.x(read)
    folded = [_folded(compact, scale) for scale in SCALES]
    *noisy, on_zeros, on_ones = distributions(
        backend, qubits, [(each, read) for each in [*folded, zeros, ones]]
    )

    errors: dict[tuple[str, tuple[float, ...]], list[Any]] = {}
    rng, bits = np.random.default_rng(0), outcomes[:, None] >> np.arange(width) & 1
    for division in DIVISIONS * runs:
        blank, *shots = (round(SHOTS * share) for share in division)
        up, stays = (rng.multinomial(blank // 2, each) @ bits / (blank // 2) for each in (on_zeros, on_ones))
        matrices = [np.array([[1 - up[bit], 1 - stays[bit]], [up[bit], stays[bit]]]) for bit in range(width)]
        inverse = generate_tensored_inverse_confusion_matrix(width, matrices[::-1])
        levels = [
            signs @ inverse @ rng.multinomial(n, each) / n for n, each in zip(shots, noisy, strict=True)
        ]
        for name, fit in FITS.items():
            values = [fit(SCALES, list(column)) for column in np.transpose(levels)]
            errors.setdefault((name, division), []).append(np.clip(values, -1, 1) - truth)
    return {name: min(rms(errors[name, division]) for division in DIVISIONS) for name in FITS}


def _folded(circuit: QuantumCircuit, scale: int) -> QuantumCircuit:
    """As mitiq's `fold_all` without one-qubit gates, with no trip through Cirq, which loses native gates."""
    folded = circuit.copy_empty_like()
    for step in circuit.data:
        for _ in range(scale if len(step.qubits) == 2 else 1):
            folded.append(step)
    return folded


def coherent(mitigation: list[str]) -> Simulated:
    """The reference quench with rzz(0.08) after every cz."""
    spec = quench() | {"mitigation": mitigation}
    artifact = qasmshadow.compile(spec, target="qasm2", entangler="cz", shots=SHOTS)
    circuits = [qasm2.loads(artifact.text(number)) for number in range(len(artifact.programs))]
    return Simulated(artifact.manifest, [with_coherent_error(circuit, 0.08) for circuit in circuits])


def summary(raw: Simulated, mitigated: Simulated, runs: int) -> str:
    errors, half_widths, covered = mitigated.runs(runs)
    return (
        f"{rms(raw.runs(runs)[0]):.4f} | {rms(errors):.4f} | {half_widths.max():.3f} | "
        f"{covered.all(axis=1).sum()} of {runs}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("backends", nargs="*", default=["FakeManilaV2", "FakeLagosV2", "FakeKingston"])
    options = parser.parse_args()
    print("| case | raw rms error | mitigated | largest half-width | runs that cover | mitiq:", *FITS, "|")
    for name in options.backends:
        for title, spec in ("quench", quench()), ("H₂", hydrogen()):
            raw, mitigated = (Simulated.of(spec | {"mitigation": m}, name, SHOTS) for m in ([], ALL_THREE))
            peer = peer_errors(spec, stock_backend(name), options.runs) if title == "quench" else {}
            cells = " ".join(f"{error:.4f}" for error in peer.values())
            print(f"| {title}, {name} | {summary(raw, mitigated, options.runs)} | {cells} |", flush=True)
    print(
        f"| quench, rzz(0.08) | {summary(coherent([]), coherent(['twirl', 'extrapolate']), options.runs)} | |"
    )


if __name__ == "__main__":
    main()
