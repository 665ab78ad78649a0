"""A backend that keeps what it is sent, checks it against its target, and fails on request."""

from qiskit.providers.fake_provider import GenericBackendV2


class Recording(GenericBackendV2):
    def __init__(self, qubits=5, max_circuits=None, max_shots=None, failing=(), noise_info=False):
        line = [[qubit, qubit + 1] for qubit in range(qubits - 1)]
        super().__init__(qubits, coupling_map=line, noise_info=noise_info, seed=1)
        self.sent, self._max_circuits, self._failing = [], max_circuits, failing
        if max_shots:
            self.options.set_validator("shots", (1, max_shots))

    @property
    def max_circuits(self):
        return self._max_circuits

    @property
    def shots_taken(self):
        return sum(len(circuits) * shots for circuits, shots in self.sent)

    def run(self, circuits, **options):
        for circuit in circuits:
            for step in circuit.data:
                qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
                assert step.name == "barrier" or self.target.instruction_supported(step.name, qubits)
        self.sent.append((circuits, options["shots"]))
        return _Broken() if len(self.sent) - 1 in self._failing else super().run(circuits, **options)


class _Broken:
    def result(self):
        raise RuntimeError("out of order")
