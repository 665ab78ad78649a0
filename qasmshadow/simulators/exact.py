"""The true values beside a run's estimates."""

from typing import Any

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.nonlinear import reported_values
from qasmshadow.problem.one_copy import can_simulate, exact_values
from qasmshadow.problem.problem import Problem
from qasmshadow.simulators.wide import in_gates_of, wide_method, wide_seconds, wide_simulator

# True values are an extra, and are worth about this long.
_MAX_SECONDS = 30.0


def true_values(problem: Problem) -> tuple[float, ...] | None:
    """Each observable's expectation value in the faultless state. None if no exact method is quick."""
    if can_simulate(problem):
        return tuple(reported_values(problem, exact_values(problem)))
    # Paulis are all read from one state. Any other effect is Z on its flag, after its marker.
    questions: dict[Circuit, dict[int, Pauli]] = {}
    for number, effect in enumerate(problem.effects):
        marker = () if effect.pauli else effect.marker
        questions.setdefault(marker, {})[number] = effect.pauli or Pauli(((effect.flag, "Z"),))
    methods = {}
    for marker, paulis in questions.items():
        # An expectation value costs about as much as a shot.
        seconds = wide_seconds([*problem.preparation, *marker], problem.qubits, len(paulis))
        method = wide_method(seconds, _MAX_SECONDS / len(questions))
        if method is None:
            return None
        methods[marker] = method
    probabilities = [0.0] * len(problem.effects)
    for marker, paulis in questions.items():
        means = _means(problem.preparation + marker, problem.qubits, paulis, methods[marker])
        for number in paulis:
            sign = 1 if problem.effects[number].pauli else -1
            probabilities[number] = (1 + sign * means[str(number)]) / 2
    return tuple(reported_values(problem, problem.values_from(probabilities).tolist()))


def _means(gates: Circuit, qubits: int, paulis: dict[int, Pauli], method: str) -> Any:
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Pauli as QiskitPauli
    from qiskit_aer.library import SaveExpectationValue

    circuit = QuantumCircuit(qubits)
    for gate in gates:
        # Qiskit's methods have the names of our gates.
        getattr(circuit, gate.name)(*gate.parameters, *map(offset_of, gate.qubits))
    circuit = in_gates_of(method, circuit)
    for number, pauli in paulis.items():
        operands, letters = zip(*pauli.factors, strict=True)
        operator = QiskitPauli("".join(reversed(letters)))
        circuit.append(SaveExpectationValue(operator, label=str(number)), operands)
    return wide_simulator(method).run(circuit, shots=1).result().data()
