"""From a spec's entries to states and observables, reading the files that they name."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qasmshadow.formats.qasm.read import read_circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec import document
from qasmshadow.spec.arrays import mixed_state, pure_state, read_hermitian, read_vector
from qasmshadow.spec.forms import (
    Hermitian,
    MarkerCircuit,
    ObservableForm,
    Overlap,
    PauliSum,
    State,
    StateArray,
    UserCircuit,
)
from qasmshadow.spec.labels import read_label, require_qubits
from qasmshadow.spec.order import QubitOrder
from qasmshadow.spec.term_files import file_terms
from qasmshadow.spec.terms import Term, json_terms
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import (
    MAX_AMPLITUDE_QUBITS,
    MAX_DENSITY_QUBITS,
    MAX_MATRIX_QUBITS,
    MAX_TOTAL_GATES,
)
from qasmshadow.support.text import decode_text, excerpt, read_bytes

# Relative to the largest weight; what rounding leaves in the imaginary parts of a Hermitian sum.
_IMAGINARY_NOISE = 1e-9


class EntryReader:
    """Reads the state, and then observables on it. Each file is read once."""

    def __init__(self, spec: document.Document, folder: Path, place: str) -> None:
        self.notes: list[str] = []
        self.file_hashes: dict[str, str] = {}
        self.order = QubitOrder()
        self._folder = folder
        self._side = spec.first_qubit
        self._texts: dict[str, str] = {}
        self._file_terms: dict[tuple[str, str | None], list[Term]] = {}
        self._circuits: dict[tuple[str, str], UserCircuit] = {}
        self._gate_count = 0
        self.state = self._state(spec.state, self._side, f"{place}: state")

    def observables(self, entry: document.ObservableEntry, number: int, place: str) -> list[ObservableForm]:
        if isinstance(entry, str):
            entry = document.PauliEntry.model_construct(pauli=entry)
        if isinstance(entry, document.MarkerEntry):
            return [self._marker(entry, entry.name or f"circuit {number}", place)]
        side = entry.first_qubit or self._side
        if isinstance(entry, document.PauliEntry):
            name = entry.name or entry.pauli.strip()
            return [self._sum(name, [Term(entry.pauli, None, place)], side)]
        if isinstance(entry, document.OverlapEntry):
            return [self._overlap(entry, entry.name or f"overlap {number}", side, place)]
        if isinstance(entry, document.MatrixEntry):
            matrix = read_hermitian(entry.matrix, f"{place}.matrix", MAX_MATRIX_QUBITS)
            qubits = self._placement(entry.qubits, len(matrix).bit_length() - 1, "matrix", place)
            return [
                Hermitian(entry.name or f"matrix {number}", self.order.array(matrix, side, place), qubits)
            ]
        return list(self._sums(entry, number, side, place))

    def inlined(self, entry: Any) -> Any:
        """An entry that has been read, as JSON that needs no file."""
        if not isinstance(entry, document.Entry):
            return entry
        content = {key: self.inlined(value) for key, value in entry if key in entry.model_fields_set}
        if isinstance(entry, document.CircuitFile):
            content["qasm"] = self._texts[content.pop("file")]
        if isinstance(entry, document.TermsFile):
            terms = self._file_terms[content.pop("file"), content.pop("key", None)]
            content["terms"] = [_as_json(term) for term in terms]
            if not entry.separate:
                content["name"] = entry.name or Path(entry.file).stem
        return content

    def _text(self, file: str, place: str) -> str:
        if file not in self._texts:
            path = self._folder / file
            try:
                content = read_bytes(path)
                self._texts[file] = decode_text(content, str(path))
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self.file_hashes[file] = hashlib.sha256(content).hexdigest()
        return self._texts[file]

    def _circuit(self, entry: document.CircuitEntry, place: str) -> UserCircuit:
        self.order.anchor()
        if isinstance(entry, document.CircuitFile):
            text, origin = self._text(entry.file, place), str(self._folder / entry.file)
        else:
            text, origin = entry.qasm, f"{place}.qasm"
        key = (text, json.dumps(entry.inputs, sort_keys=True))
        if key not in self._circuits:
            self._circuits[key] = read_circuit(text, origin, entry.inputs)
            self.notes.extend(self._circuits[key].notes)
        self._gate_count += len(self._circuits[key].gates)
        if self._gate_count > MAX_TOTAL_GATES:
            raise InputError(
                f"{place}: the spec's circuits pass the limit of {MAX_TOTAL_GATES:,} gates in all."
            )
        return self._circuits[key]

    def _state(self, entry: document.StateEntry, side: str | None, place: str) -> State:
        if isinstance(entry, document.WithInputs):
            return self._circuit(entry, place)
        side = entry.first_qubit or side
        if isinstance(entry, document.Amplitudes):
            vector = read_vector(entry.amplitudes, f"{place}.amplitudes", MAX_AMPLITUDE_QUBITS)
            return pure_state(self.order.array(vector, side, place), place, self.notes)
        matrix = read_hermitian(entry.density_matrix, f"{place}.density_matrix", MAX_DENSITY_QUBITS)
        return mixed_state(self.order.array(matrix, side, place), place, self.notes)

    def _marker(self, entry: document.MarkerEntry, name: str, place: str) -> MarkerCircuit:
        circuit = self._circuit(entry.circuit, f"{place}.circuit")
        if entry.qubit >= max(circuit.qubits, self.state.qubits):
            raise InputError(
                f"{place}: there is no qubit {entry.qubit}. The circuit has {circuit.qubits} and the state "
                f"{self.state.qubits}, numbered from 0."
            )
        for qubit, line in circuit.resets.items():
            if qubit < self.state.qubits:
                raise InputError(
                    f"{place}.circuit, line {line}: this resets qubit {qubit}, which holds the state. "
                    "Only qubits beyond the state's may be reset."
                )
        return MarkerCircuit(name, circuit.gates, entry.qubit)

    def _overlap(self, entry: document.OverlapEntry, name: str, side: str | None, place: str) -> Overlap:
        target = self._state(entry.overlap, side, f"{place}.overlap")
        if isinstance(target, StateArray) and target.columns.shape[1] > 1:
            raise InputError(
                f"{place}: an overlap needs a pure state, and this one is mixed. "
                'For Tr(ρσ), give σ as "matrix".'
            )
        return Overlap(name, target, self._placement(entry.qubits, target.qubits, "overlap", place))

    def _placement(self, qubits: list[int] | None, size: int, what: str, place: str) -> tuple[int, ...]:
        width = self.state.qubits
        if qubits is None:
            if size != width:
                advice = 'Say which it acts on with "qubits".' if size < width else "It cannot be the wider."
                raise InputError(
                    f"{place}: the {what} has {size} qubit(s), but the state has {width}. {advice}"
                )
            return tuple(range(width))
        self.order.anchor()
        if len(qubits) != size:
            raise InputError(f'{place}: the {what} has {size} qubit(s), but "qubits" lists {len(qubits)}.')
        require_qubits(qubits, width, f'{place}: "qubits"')
        return tuple(qubits)

    def _sums(
        self, entry: document.TermsEntry | document.TermsFile, number: int, side: str | None, place: str
    ) -> Iterator[PauliSum]:
        if isinstance(entry, document.TermsEntry):
            terms, name = json_terms(entry.terms, f"{place}.terms"), f"sum {number}"
        else:
            text, origin = self._text(entry.file, place), str(self._folder / entry.file)
            terms, name = file_terms(text, entry.key, origin, self.notes), Path(entry.file).stem
            self._file_terms[entry.file, entry.key] = terms
        bare = [term for term in terms if term.weight is None]
        if 0 < len(bare) < len(terms):
            raise InputError(f"{bare[0].place}: {excerpt(bare[0].label)} has no weight, unlike other terms.")
        if entry.separate:
            prefix = f"{entry.name}: " if entry.name else ""
            yield from (self._sum(prefix + _term_name(term), [term], side) for term in terms)
            return
        if len(bare) > 1:
            self.notes.append(
                f"{place}: the {len(bare)} Paulis have no weights, and are reported as one sum. "
                'For a value each, add "separate": true.'
            )
        yield self._sum(entry.name or name, terms, side)

    def _sum(self, name: str, terms: list[Term], side: str | None) -> PauliSum:
        weights: dict[Pauli, complex] = {}
        sources: dict[Pauli, Term] = {}
        for term in terms:
            pauli, sign = read_label(term.label, self.state.qubits, self.order, side, term.place)
            weights[pauli] = weights.get(pauli, 0) + sign * (1 if term.weight is None else term.weight)
            sources[pauli] = term
        largest = max(abs(weight) for weight in weights.values())
        for pauli, weight in weights.items():
            if abs(weight.imag) > _IMAGINARY_NOISE * largest:
                raise InputError(
                    f"{sources[pauli].place}: {excerpt(sources[pauli].label)} has the complex weight "
                    f"{weight:.6g}, so the sum is not Hermitian. Weights must be real."
                )
        return PauliSum(name, tuple((pauli, float(weight.real)) for pauli, weight in weights.items()))


def _term_name(term: Term) -> str:
    label = term.label.strip()
    return label if term.weight is None or term.weight == 1 else f"{term.weight.real:g} {label}"


def _as_json(term: Term) -> Any:
    if term.weight is None:
        return term.label
    return [term.label, [term.weight.real, term.weight.imag] if term.weight.imag else term.weight.real]
