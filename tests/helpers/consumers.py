"""Other people's tools, run on the text that we emit."""

from collections import Counter

import numpy as np
import pytest
from qiskit.quantum_info import Operator, Statevector
from qiskit.transpiler.passes import UnrollForLoops

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.formats.targets import TARGETS
from qasmshadow.simulators.aer import load_in_qiskit
from qasmshadow.simulators.registry import BACKENDS

# These tools simulate shot by shot. The tests show that this many are enough to notice a wrong circuit.
CONSUMER_SHOTS = 500


def same_unitary(one, other, tolerance=1e-12):
    # Operator.equiv takes the global phase from the first entry that is not zero, however tiny.
    first, second = Operator(UnrollForLoops()(one)).data, Operator(other).data
    return np.abs(first * np.exp(1j * np.angle(np.vdot(first, second))) - second).max() <= tolerance


def exact_law_in_qiskit(artifact):
    """The outcome law of a static program, from Qiskit's Statevector and the measurements in the text."""
    circuit = UnrollForLoops()(load_in_qiskit(artifact.text(), artifact.manifest.target.name))
    qubit_of = {
        circuit.find_bit(step.clbits[0]).index: circuit.find_bit(step.qubits[0]).index
        for step in circuit.data
        if step.name == "measure"
    }
    state = Statevector(circuit.remove_final_measurements(inplace=False))
    probabilities = state.probabilities([qubit_of[bit] for bit in range(circuit.num_clbits)])
    fields = artifact.manifest.fields
    law = np.zeros([field.size + 1 if field.tally else 2**field.size for field in fields])
    for bits, probability in enumerate(probabilities):
        values = [bits >> field.start & (2**field.size - 1) for field in fields]
        law[tuple(v.bit_count() if f.tally else v for v, f in zip(values, fields, strict=True))] += (
            probability
        )
    return law


def on_backend(name):
    def sample(artifact, shots, seed=1):
        return BACKENDS[name].execute(artifact.text().encode(), artifact.manifest, shots, seed)

    return sample


def on_qdk(artifact, shots, seed=1):
    manifest = artifact.manifest
    if manifest.target.is_qir:
        from qdk.simulation import run_qir

        results = run_qir(artifact.text(), shots=shots, seed=seed, type="cpu")
    else:
        from qdk import openqasm

        results = openqasm.run(artifact.text(), shots=shots, seed=seed)
    if manifest.records == "counts":
        return Outcomes(np.array(results), np.ones(shots))
    strings = ["".join(str(int(str(bit) == "One")) for bit in shot) for shot in results]
    return count_outcomes(Counter(strings), manifest, "left", "QDK's results")


CONSUMERS = {
    "Aer": on_backend("aer"),
    "QDK": on_qdk,
    "qirrunner": on_backend("qir"),
    "Braket": on_backend("braket-local"),
}


def layouts_of(case, target):
    return list(case.design.method.layouts) if TARGETS[target].features else ["static"]


def behaves_on(consumer, case, target, layout):
    """Whether a consumer's outcomes follow the case's law. qircheck has none: it raises or it passes."""
    artifact = case.compile(target, layout, pointer_batch=2)
    if consumer == "qircheck":
        # It has no release for Python 3.13.
        qircheck = pytest.importorskip("quantinuum_qircheck").qircheck
        return qircheck(artifact.text()) is None
    return case.explains(CONSUMERS[consumer](artifact, CONSUMER_SHOTS))
