"""The objects of Cirq, pytket, OpenFermion, pyQuil, CUDA-Q and Stim. Qubits keep their numbers."""

from collections.abc import Callable
from typing import Any

from qasmshadow.spec.objects import fermions, pennylane
from qasmshadow.spec.objects.paulis import circuit_width, sum_entry
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_QUBITS

# Each gives None for an object of another kind.
Converter = Callable[[Any, str], dict[str, Any] | None]
# What pytket writes with qelib1.inc. Other gates, such as Quantinuum's PhasedX and TK2, are rebased to these.
_PYTKET_GATES = "X Y Z H S Sdg T Tdg SX SXdg Rx Ry Rz U1 U2 U3 CX CY CZ CH CRz CU1 CU3 ZZPhase SWAP CCX CSWAP"


def _cirq_operator(value: Any, place: str) -> dict[str, Any] | None:
    import cirq

    if isinstance(value, cirq.DensePauliString):
        value = value.on(*cirq.LineQubit.range(len(value)))
    if isinstance(value, cirq.PauliString):
        value = [value]
    elif not isinstance(value, cirq.PauliSum):
        return None
    products = [([(_line(q), str(pauli)) for q, pauli in term.items()], term.coefficient) for term in value]
    return sum_entry(products, place)


def _cirq_circuit(value: Any, place: str) -> dict[str, Any] | None:
    import cirq

    if not isinstance(value, cirq.AbstractCircuit):
        return None
    if names := cirq.parameter_names(value):
        raise InputError(f"{place}: {min(names)} has no value. Use cirq.resolve_parameters first.")
    qubits = cirq.LineQubit.range(circuit_width(map(_line, value.all_qubits()), place))
    return {"qasm": value.to_qasm(qubit_order=qubits, precision=17)}


def _line(qubit: Any) -> Any:
    return qubit.x if type(qubit).__name__ == "LineQubit" else qubit


def _pytket_operator(value: Any, place: str) -> dict[str, Any] | None:
    def factors(string: Any) -> list[tuple[Any, str]]:
        return [(_in_default_register(qubit), pauli.name) for qubit, pauli in string.map.items()]

    match type(value).__name__:
        case "QubitPauliOperator":
            return sum_entry(
                ((factors(string), weight) for string, weight in value.get_dict().items()), place
            )
        case "QubitPauliTensor":
            return sum_entry([(factors(value.string), value.coeff)], place)
        case "QubitPauliString":
            return sum_entry([(factors(value), 1)], place)
    return None


def _pytket_circuit(value: Any, place: str) -> dict[str, Any] | None:
    from pytket import Circuit, OpType, Qubit
    from pytket.passes import AutoRebase, DecomposeBoxes
    from pytket.qasm.qasm import circuit_to_qasm_str

    if not isinstance(value, Circuit):
        return None
    if symbols := value.free_symbols():
        raise InputError(f"{place}: {min(map(str, symbols))} has no value. Use symbol_substitution first.")
    circuit = value.copy()
    DecomposeBoxes().apply(circuit)
    AutoRebase({getattr(OpType, name) for name in _PYTKET_GATES.split()}).apply(circuit)
    # The exporter leaves out the swaps that a pass has turned into a renaming.
    circuit.replace_implicit_wire_swaps()
    for number in range(circuit_width(map(_in_default_register, circuit.qubits), place)):
        circuit.add_qubit(Qubit(number), reject_dups=False)
    return {"qasm": circuit_to_qasm_str(circuit, maxwidth=MAX_QUBITS)}


def _in_default_register(qubit: Any) -> Any:
    return qubit.index[0] if qubit.reg_name == "q" and len(qubit.index) == 1 else qubit


def _openfermion_operator(value: Any, place: str) -> dict[str, Any] | None:
    if any(kind.__name__ in ("QubitOperator", "IsingOperator") for kind in type(value).__mro__):
        return sum_entry(value.terms.items(), place)
    return fermions.openfermion_entry(value, place)


def _pyquil_operator(value: Any, place: str) -> dict[str, Any] | None:
    if type(value).__name__ not in ("PauliSum", "PauliTerm"):
        return None
    return sum_entry(((term, term.coefficient) for term in getattr(value, "terms", [value])), place)


def _cudaq_operator(value: Any, place: str) -> dict[str, Any] | None:
    if type(value).__name__ not in ("SpinOperator", "SpinOperatorTerm"):
        return None
    terms = value if type(value).__name__ == "SpinOperator" else [value]
    # With a size, the word has a letter for every qubit.
    words = [(term.get_pauli_word(max(term.degrees, default=0) + 1), term) for term in terms]
    return sum_entry(((enumerate(word), term.evaluate_coefficient()) for word, term in words), place)


def _stim_operator(value: Any, place: str) -> dict[str, Any] | None:
    if type(value).__name__ != "PauliString":
        return None
    return sum_entry([(enumerate("IXYZ"[letter] for letter in value), value.sign)], place)


STATES: dict[str, Converter] = {
    "pennylane": pennylane.state_entry,
    "cirq": _cirq_circuit,
    "pytket": _pytket_circuit,
}
OBSERVABLES: dict[str, Converter] = {
    "pennylane": pennylane.observable_entry,
    "cirq": _cirq_operator,
    "pytket": _pytket_operator,
    "openfermion": _openfermion_operator,
    "ffsim": fermions.ffsim_entry,
    "pyquil": _pyquil_operator,
    "cudaq": _cudaq_operator,
    "stim": _stim_operator,
}
