"""A PUB taken apart by value, so that a plan is found again whatever objects the user passes or mutates."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError

# Every point of a plan computes all of its observables. Points that each want others share this many.
_MOST_UNWANTED = 64


class Step(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angles: int


class FlatCircuit:
    """A circuit in Qiskit's standard gates, with its angles apart from its structure."""

    def __init__(self, circuit: Any, place: str) -> None:
        self._circuit, self._place = circuit, place
        # Numbers, or expressions in the circuit's parameters.
        self.angles: list[Any] = []
        self.has_delays = False
        steps = tuple(self._steps(circuit, range(circuit.num_qubits)))
        self.structure = (circuit.num_qubits, steps)
        # NaN for an angle that depends on a parameter.
        self.constants = np.array([np.nan if _is_open(angle) else float(angle) for angle in self.angles])
        if np.isnan(self.constants).sum() > sum(map(_is_open, self.angles)) or np.isinf(self.constants).any():
            raise InputError(f"{place}: an angle of the circuit is not finite. Give finite numbers.")

    def angles_at(self, bindings: Any, places: Integers, points: list[int]) -> Floats:
        """A row for each of these points of a `BindingsArray`, with the angles that have these numbers."""
        parameters = list(self._circuit.parameters)
        values = bindings.as_array(parameters).reshape(bindings.size, len(parameters))[points]
        columns = dict(zip(parameters, values.T, strict=True))
        table = np.tile(self.constants[places], (len(values), 1))
        for column, place in enumerate(places.tolist()):
            if _is_open(self.angles[place]):
                table[:, column] = _evaluated(self.angles[place], columns)
        if not np.isfinite(table).all() or not np.isfinite(values).all():
            raise InputError(
                f"{self._place}: a parameter's value, or an angle made from it, is not a finite real number. "
                "Give values that make every angle one."
            )
        return table

    def opened(self, places: Integers) -> tuple[Any, Any]:
        """The circuit with a parameter of its own for each of these angles, and the vector of those.

        So an angle may be any function of the user's parameters, and ours are still affine.
        """
        from qiskit import QuantumCircuit
        from qiskit.circuit import ParameterVector
        from qiskit.circuit.library import get_standard_gate_name_mapping

        vector, angles = ParameterVector("angle_", len(places)), self.constants.tolist()
        for place, parameter in zip(places.tolist(), vector, strict=True):
            angles[place] = parameter
        width, steps = self.structure
        circuit, kinds, remaining = (
            QuantumCircuit(width, width),
            get_standard_gate_name_mapping(),
            iter(angles),
        )
        for step in steps:
            operation = kinds[step.name].base_class(*(next(remaining) for _ in range(step.angles)))
            circuit.append(operation, step.qubits, step.qubits if step.name == "measure" else (), copy=False)
        return circuit, vector

    def _steps(self, circuit: Any, labels: Sequence[int]) -> Iterator[Step]:
        label_of = dict(zip(circuit.qubits, labels, strict=True))
        for instruction in circuit.data:
            qubits = tuple(map(label_of.__getitem__, instruction.qubits))
            if instruction.is_standard_gate():
                if qubits:
                    self.angles += instruction.params
                    yield Step(instruction.name, qubits, len(instruction.params))
                continue
            operation = instruction.operation
            if instruction.is_control_flow():
                raise InputError(
                    f"{self._place}: the circuit has control flow ({operation.name}). Write it out as gates."
                )
            if getattr(operation, "definition", None) is not None:
                yield from self._steps(operation.definition, qubits)
            elif operation.name in ("measure", "reset"):
                yield Step(operation.name, qubits, 0)
            elif operation.name == "delay":
                self.has_delays = True
            elif operation.name != "barrier":
                yield from self._steps(self._synthesised(operation), qubits)

    def _synthesised(self, operation: Any) -> Any:
        """For what has no definition, such as a Clifford or an annotated gate."""
        from qiskit import QuantumCircuit, transpile
        from qiskit.exceptions import QiskitError

        circuit = QuantumCircuit(operation.num_qubits, operation.num_clbits)
        circuit.append(operation, circuit.qubits, circuit.clbits)
        try:
            return transpile(
                circuit, basis_gates=["u", "cx"], optimization_level=0, qubits_initially_zero=False
            )
        except QiskitError:
            raise InputError(
                f"{self._place}: the circuit's {operation.name!r} has no definition in gates. Give it one."
            ) from None


def _is_open(angle: Any) -> bool:
    return bool(getattr(angle, "parameters", False))


def _evaluated(expression: Any, columns: dict[Any, Floats]) -> Floats:
    parameters = list(expression.parameters)
    if expression.is_symbol():
        return columns[parameters[0]]
    values = []
    for row in zip(*(columns[parameter].tolist() for parameter in parameters), strict=True):
        try:
            value = complex(expression.bind_all(dict(zip(parameters, row, strict=True))))
        except (ArithmeticError, RuntimeError):
            value = complex(np.nan)
        values.append(np.nan if value.imag else value.real)
    return np.array(values)


@dataclass(eq=False)
class Question:
    """Observables that share one plan, and for each point the numbers of those that it wants."""

    observables: dict[Hashable, Any] = field(default_factory=dict)
    # For each point: the places in the flattened result, and the number of the observable in each.
    wanted: dict[int, tuple[list[int], list[int]]] = field(default_factory=dict)


def questions_of(pub: Any) -> tuple[list[Question], Floats]:
    """The PUB's questions, and its flattened result with the multiples of the identity filled in.

    Points share a question if their observables have the same terms, whatever the coefficients.
    """
    observables = pub.observables.sparse_observables_array().ravel()
    keys = list(map(_key_of, observables))
    numbers = np.arange(len(observables)).reshape(pub.observables.shape)
    points = np.arange(pub.parameter_values.size).reshape(pub.parameter_values.shape)
    numbers, points = (np.broadcast_to(array, pub.shape).ravel().tolist() for array in (numbers, points))
    values = np.full(len(numbers), np.nan)
    places_of_point: dict[int, list[int]] = {}
    for place, (number, point) in enumerate(zip(numbers, points, strict=True)):
        if len(observables[number].bit_terms):
            places_of_point.setdefault(point, []).append(place)
        else:
            values[place] = np.asarray(observables[number].coeffs).real.sum()

    questions: list[Question] = []
    open_questions: dict[Hashable, Question] = {}
    for point, places in places_of_point.items():
        asked = {keys[numbers[place]]: observables[numbers[place]] for place in places}
        terms = frozenset(key.terms for key in asked)
        question = open_questions.get(terms)
        if question is None or len(question.observables | asked) > len(asked) + _MOST_UNWANTED:
            question = open_questions[terms] = Question()
            questions.append(question)
        question.observables |= asked
        rows = {key: row for row, key in enumerate(question.observables)}
        question.wanted[point] = (places, [rows[keys[numbers[place]]] for place in places])
    return questions, values


class _ObservableKey(NamedTuple):
    terms: tuple[bytes, ...]
    coefficients: bytes


def _key_of(observable: Any) -> _ObservableKey:
    arrays = observable.bit_terms, observable.indices, observable.boundaries
    return _ObservableKey(
        tuple(np.asarray(array).tobytes() for array in arrays), np.asarray(observable.coeffs).tobytes()
    )
