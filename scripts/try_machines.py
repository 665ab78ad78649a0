"""Run compiled programs through the vendors' own offline tools: python scripts/try_machines.py [DOCUMENT...]

It always tries IBM's fake Kingston and Miami. Each DOCUMENT is a Braket capability document, as
`aws braket get-device` gives it. Each line ends with the p-value of the faultless outcomes against the
exact law, and the largest error of the estimates under the vendor's own model of noise.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import qasmshadow
from qasmshadow.formats.results.read import read_results
from qasmshadow.simulators.braket_local import braket_result
from qasmshadow.simulators.goodness import law_p_value

SHOTS = 2_000
STATE = 'OPENQASM 3.0; include "stdgates.inc"; qubit[1] q; ry(1.1) q[0]; rz(0.7) q[0];'
SPEC = {
    "state": {"qasm": STATE},
    "observables": ["Z0", "X0"],
    "copies": 2,
    "pointer": {"qubits": 2, "width": 1, "step": 0.6},
}
TRUTH = (0.45359612, 0.68163299)


def report(name: str, path: Path, artifact, faultless, noisy) -> None:
    law = artifact.manifest.measurement.exact_distribution()
    p_value = law_p_value(read_results(faultless, artifact.manifest), law)
    estimates = qasmshadow.decode(path, noisy).estimates
    error = max(abs(one.value - truth) for one, truth in zip(estimates, TRUTH, strict=True))
    print(
        f"{name:<28}{artifact.manifest.style.layout:<11}{artifact.counts.two_qubit_gates:>3} on pairs  "
        f"validates: {qasmshadow.validate(path).ok}  p = {p_value:.2f}  noisy error {error:.2f}"
    )


def try_ibm(path: Path) -> None:
    from qiskit import qasm3
    from qiskit_aer import AerSimulator
    from qiskit_ibm_runtime import SamplerV2
    from qiskit_ibm_runtime.fake_provider import FakeKingston, FakeMiami
    from qiskit_ibm_runtime.utils.utils import is_isa_circuit

    for backend in (FakeKingston(), FakeMiami()):
        artifact = qasmshadow.compile(SPEC, path, device=backend, shots=SHOTS)
        circuit = qasm3.load(path)
        if refusal := is_isa_circuit(circuit, backend.target):
            raise SystemExit(refusal)
        faultless = AerSimulator(n_qubits=backend.num_qubits, seed_simulator=1).run(circuit, shots=SHOTS)
        noisy = SamplerV2(mode=backend).run([circuit], shots=SHOTS)
        report(backend.name, path, artifact, faultless.result(), noisy.result())


def try_braket(path: Path, document: Path) -> None:
    from braket.circuits import Circuit
    from braket.emulation.local_emulator import LocalEmulator
    from braket.experimental_capabilities import EnableExperimentalCapability

    stated = json.loads(document.read_text())
    capabilities = stated.get("deviceCapabilities") or json.dumps(stated)
    emulator = LocalEmulator.from_json(capabilities)
    for layout in ["static", *["read-once"] * ("measure_ff" in capabilities)]:
        artifact = qasmshadow.compile(SPEC, path, device=document, native=True, layout=layout, shots=SHOTS)
        with EnableExperimentalCapability():
            circuit = Circuit.from_ir(path.read_text())
            emulator.validate(circuit)
            noisy = emulator.run(circuit, shots=SHOTS).result()
        report(document.stem, path, artifact, braket_result(path.read_text(), SHOTS, seed=1), noisy)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "program.qasm"
        for argument in sys.argv[1:]:
            try_braket(program, Path(argument))
        try_ibm(program)
