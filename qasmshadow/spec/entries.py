"""From a spec's entries to states and observables, reading the files that they name."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from qasmshadow.formats.qasm.open_inputs import OpenInputs
from qasmshadow.formats.qasm.read import read_circuit
from qasmshadow.ir.walk import gate
from qasmshadow.spec import document
from qasmshadow.spec.arrays import mixed_state, pure_state, read_hermitian, read_vector, require_measurable
from qasmshadow.spec.families import Family
from qasmshadow.spec.family_entries import read_family
from qasmshadow.spec.fcidump import is_fcidump
from qasmshadow.spec.fermionic import Fermions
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
from qasmshadow.spec.numbering import Numbering
from qasmshadow.spec.operators.documents import document_terms
from qasmshadow.spec.operators.files import file_terms, is_json, typed_terms
from qasmshadow.spec.operators.labels import Width, require_qubits
from qasmshadow.spec.operators.structures import StructureReader
from qasmshadow.spec.operators.terms import Reading, Term
from qasmshadow.spec.order import QubitOrder
from qasmshadow.spec.projectors import ProjectorTerm, doubtful_label, projector_sum, projector_terms
from qasmshadow.spec.sums import each_term, pauli_sum, require_all_or_no_weights
from qasmshadow.spec.sweep import open_names
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import (
    MAX_AMPLITUDE_QUBITS,
    MAX_DENSITY_QUBITS,
    MAX_MATRIX_QUBITS,
    MAX_TOTAL_GATES,
)
from qasmshadow.support.text import decode_text, excerpt, parse_json, plain_lines, read_bytes

_SumEntry = document.PauliEntry | document.TermsEntry | document.TermsFile
_ONLY_FOR_PAULIS = ("file", "key", "separate", "projectors", "first_qubit")
_LONGEST_SUM_AS_NAME = 32


class EntryReader:
    """Reads the state, and then observables on it. Each file is read once."""

    def __init__(self, spec: document.Document, folder: Path, place: str) -> None:
        self.notes: list[str] = []
        self.file_hashes: dict[str, str] = {}
        self.order = QubitOrder()
        self._folder = folder
        self._side = spec.first_qubit
        self._texts: dict[str, str] = {}
        self._file_terms: dict[tuple[str, str | None], tuple[Any, str | None]] = {}
        self._circuits: dict[tuple[str, str], UserCircuit] = {}
        self._gate_count = 0
        self._fermions = Fermions(spec, folder, place, self._text, self.notes)
        # None while the state is being read.
        self._state_qubits: int | None = None
        opened = open_names(spec, place)
        if not opened:
            self.state = self._state(spec.state, self._side, f"{place}: state")
        elif isinstance(spec.state, document.WithInputs):
            self.state = self._circuit(spec.state, f"{place}: state", opened)
        else:
            raise InputError(f"{place}: parameters: this state has no inputs. Give a circuit that has some.")
        self._state_qubits = self.state.qubits
        self._width = Width(self.state.qubits)
        if isinstance(self.state, UserCircuit):
            hint = f" Note that {self.state.renumbering}" if self.state.renumbering else ""
            self._width = Width(self.state.qubits, self.state.is_physical, hint)

    def family(self, entry: document.FamilyEntry, place: str) -> Family:
        return read_family(entry, self._width, self.order, self._side, place)

    def numbering(self, spec: document.Document, families: list[Family]) -> Numbering:
        """Once all the observables are read."""
        operators = self._fermions.observables.values()
        encodings = {family.encoding for family in families if family.kind in ("one_body", "two_body")}
        encodings |= {operator.encoding for operator in operators}
        orders = {operator.spin_order for operator in operators}
        return Numbering(
            self.state.qubits,
            first_qubit=spec.first_qubit,
            is_order_open=(self.order.has_doubtful_array and not self.order.is_anchored) or None,
            is_physical=self._width.is_open or None,
            encoding=encodings.pop() if len(encodings) == 1 else spec.encoding,
            spin_order=orders.pop() if len(orders) == 1 else spec.spin_order,
            modes=spec.modes,
        )

    def observables(self, entry: document.ObservableEntry, number: int, place: str) -> list[ObservableForm]:
        """Of any entry but a family's."""
        assert not isinstance(entry, document.FamilyEntry)
        if isinstance(entry, str):
            entry = document.PauliEntry.model_construct(pauli=entry)
        if isinstance(entry, document.FermionicEntry | document.IntegralsEntry):
            return [self._fermionic(number, entry.name or f"fermionic {number}", place)]
        if isinstance(entry, document.TermsFile) and number in self._fermions.observables:
            return [self._fermionic(number, entry.name or Path(entry.file).stem, place)]
        if isinstance(entry, document.MarkerEntry):
            return [self._marker(entry, entry.name or f"circuit {number}", place)]
        side = entry.first_qubit or self._side
        if isinstance(entry, document.ProbabilityEntry):
            return [self._probability(entry, side, place)]
        if isinstance(entry, document.OverlapEntry):
            return [self._overlap(entry, entry.name or f"overlap {number}", side, place)]
        if isinstance(entry, document.MatrixEntry):
            matrix = read_hermitian(entry.matrix, f"{place}.matrix", MAX_MATRIX_QUBITS)
            require_measurable(np.abs(matrix - matrix[0, 0] * np.eye(len(matrix))).max(), place)
            qubits = self._placement(entry.qubits, len(matrix).bit_length() - 1, "matrix", place)
            return [
                Hermitian(entry.name or f"matrix {number}", self.order.array(matrix, side, place), qubits)
            ]
        return self._sums(entry, number, side, place)

    def hartree_fock(self) -> str | None:
        """The bits of the Hartree–Fock state, with qubit 0 on the left, if the spec settles them."""
        with suppress(InputError):
            return self._fermions.hartree_fock(self.state.qubits, "")
        return None

    def planning_state(
        self, entry: document.PlanningEntry, place: str
    ) -> State | Literal["cisd", "hartree-fock"] | None:
        """A name stays a name, since only some plans need to work its state out."""
        if entry is None or isinstance(entry, str):
            return entry
        state = self._state(entry, self._side, place)
        # A circuit need not declare the last qubits if it leaves them at 0.
        if isinstance(state, UserCircuit) and state.qubits < self.state.qubits:
            return UserCircuit(self.state.qubits, state.gates)
        if state.qubits != self.state.qubits:
            raise InputError(
                f"{place}: it has {state.qubits} qubit(s), but the state has {self.state.qubits}. "
                "Give one on the same qubits."
            )
        return state

    def inlined(self, entry: Any) -> Any:
        """An entry that has been read, as JSON that needs no file."""
        if not isinstance(entry, document.Entry):
            return entry
        content = {key: self.inlined(value) for key, value in entry if key in entry.model_fields_set}
        if isinstance(entry, document.CircuitFile):
            content["qasm"] = self._texts[content.pop("file")]
        if isinstance(entry, document.TermsFile) and (entry.file, entry.key) not in self._file_terms:
            text = self._texts[entry.file]
            content = {key: content[key] for key in content if key not in _ONLY_FOR_PAULIS}
            content["fcidump" if is_fcidump(text) else "fermionic"] = text
            content["name"] = entry.name or Path(entry.file).stem
        elif isinstance(entry, document.TermsFile):
            content = {key: content[key] for key in content if key not in ("encoding", "spin_order")}
            terms, side = self._file_terms[content.pop("file"), content.pop("key", None)]
            content |= {"first_qubit": side} if side else {}
            content["terms"] = terms
            if not entry.separate:
                content["name"] = entry.name or Path(entry.file).stem
        return content

    def _text(self, file: str, place: str) -> str:
        if file not in self._texts:
            path = self._folder / file
            try:
                content = read_bytes(path)
                self._texts[file] = decode_text(content, str(path), self.notes)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self.file_hashes[file] = hashlib.sha256(content).hexdigest()
        return self._texts[file]

    def _circuit(self, entry: document.CircuitEntry, place: str, opened: Sequence[str] = ()) -> UserCircuit:
        self.order.anchor()
        if isinstance(entry, document.CircuitFile):
            text, origin = self._text(entry.file, place), str(self._folder / entry.file)
        else:
            text, origin = entry.qasm, f"{place}.qasm"
        key = (text, json.dumps([entry.inputs, opened], sort_keys=True))
        if key not in self._circuits:
            open_inputs = OpenInputs(opened, entry.input_names)
            self._circuits[key] = read_circuit(text, origin, entry.inputs, open_inputs)
            self.notes.extend(self._circuits[key].notes)
        self._gate_count += len(self._circuits[key].gates)
        if self._gate_count > MAX_TOTAL_GATES:
            raise InputError(
                f"{place}: the spec's circuits pass the limit of {MAX_TOTAL_GATES:,} gates in all."
            )
        return self._circuits[key]

    def _state(self, entry: document.StateEntry, side: str | None, place: str) -> State:
        if isinstance(entry, str):
            self.order.anchor()
            bits = self._fermions.hartree_fock(self._state_qubits, place)
            self.notes += self._fermions.occupation_notes(place)
            return UserCircuit(len(bits), tuple(gate("x", n) for n, bit in enumerate(bits) if bit == "1"))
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
        require_qubits(qubits, self._width, f'{place}: "qubits"')
        return tuple(qubits)

    def _fermionic(self, number: int, name: str, place: str) -> ObservableForm:
        self.order.anchor()
        return self._fermions.pauli_sum(number, name, self.state.qubits, place)

    def _probability(self, entry: document.ProbabilityEntry, side: str | None, place: str) -> ObservableForm:
        bits = entry.probability
        if bits.strip("01"):
            raise InputError(f'{place}: found {excerpt(bits)}. Give a string of 0 and 1, such as "01".')
        qubits = self._placement(entry.qubits, len(bits), "bit string", place)
        where = f" on {','.join(map(str, entry.qubits))}" if entry.qubits else ""
        term = ProjectorTerm(self.order.label(bits, side, place), list(qubits), 1, place)
        form = projector_sum(entry.name or f"P({bits}{where})", [term], self._width, self.order, side)
        return replace(form, limits=(0.0, 1.0)) if isinstance(form, PauliSum) else form

    def _terms(self, entry: _SumEntry, place: str) -> tuple[list[Term], str | None]:
        """The terms, and the side of qubit 0 if their text settles it."""
        reader = StructureReader(Reading(self.notes))
        if isinstance(entry, document.PauliEntry):
            terms = typed_terms(entry.pauli, place, reader)
        elif isinstance(entry, document.TermsFile):
            text, origin = self._text(entry.file, place), str(self._folder / entry.file)
            terms = file_terms(text, entry.key, origin, self.state.qubits, reader)
            self._file_terms[entry.file, entry.key] = [_as_json(term) for term in terms], reader.reading.side
        elif isinstance(entry.terms, str):
            terms = file_terms(plain_lines(entry.terms), None, f"{place}.terms", self.state.qubits, reader)
        else:
            terms = document_terms(entry.terms, None, f"{place}.terms", reader)
        require_all_or_no_weights(terms)
        return terms, reader.reading.side

    def _sums(self, entry: _SumEntry, number: int, side: str | None, place: str) -> list[ObservableForm]:
        """Labels such as "Z0" and "-XX" fit two alphabets. They are Paulis wherever that reading works."""
        content = self._content(entry, place)
        terms = projector_terms(content, self._width, place)
        if getattr(entry, "projectors", False):
            if terms is None:
                raise InputError(
                    f'{place}: with "projectors", give pairs of a label and a weight. A label has one of '
                    f"I X Y Z 0 1 + - r l for each of the state's {self.state.qubits} qubit(s)."
                )
        elif terms is None or not any(term.letters.strip("IXYZ") for term in terms):
            return self._pauli_sums(entry, number, side, place)
        elif label := doubtful_label(terms):
            if side is None:
                return self._pauli_sums(entry, number, side, place)
            with suppress(InputError):
                forms = self._pauli_sums(entry, number, side, place)
                if side == "right" and not isinstance(content, str):
                    self.notes.append(
                        f"{place}: {excerpt(label)} was read as Paulis. If it is a label of Qiskit's, where "
                        '0 1 + - are projectors, add "projectors": true.'
                    )
                return forms
            self.notes.append(f"{place}: in {excerpt(label)}, each of 0 1 + - was read as a projector.")
        if isinstance(entry, document.TermsFile):
            self._file_terms[entry.file, entry.key] = content, None
        if isinstance(entry, document.Summed) and entry.separate:
            prefix = f"{entry.name}: " if entry.name else ""
            named = [(prefix + term.name, [term]) for term in terms]
        else:
            named = [(entry.name or _default_name(entry, number), terms)]
        return [projector_sum(name, part, self._width, self.order, side) for name, part in named]

    def _content(self, entry: _SumEntry, place: str) -> Any:
        """The label, or the terms if they are JSON."""
        if not isinstance(entry, document.TermsFile):
            return entry.pauli if isinstance(entry, document.PauliEntry) else entry.terms
        text = self._text(entry.file, place)
        return parse_json(text, str(self._folder / entry.file)) if is_json(text) and not entry.key else None

    def _pauli_sums(
        self, entry: _SumEntry, number: int, side: str | None, place: str
    ) -> list[ObservableForm]:
        terms, own_side = self._terms(entry, place)
        if own_side and side and own_side != side:
            self.notes.append(
                f"{place}: the operator itself says that its qubit 0 is on the {own_side}, and was read so."
            )
        if isinstance(entry, document.Summed) and entry.separate:
            named = list(each_term(entry.name, terms))
        else:
            named = [(entry.name or _default_name(entry, number), terms)]
            if len(terms) > 1 and terms[0].weight is None:
                self.notes.append(
                    f"{place}: the {len(terms)} Paulis have no weights, and are reported as one sum. "
                    'For a value each, add "separate": true.'
                )
        return [pauli_sum(name, part, self._width, self.order, own_side or side) for name, part in named]


def _default_name(entry: _SumEntry, number: int) -> str:
    if isinstance(entry, document.PauliEntry):
        text = entry.pauli.strip()
        is_long_sum = len(text) > _LONGEST_SUM_AS_NAME and any(sign in text[1:] for sign in "+-−\n")
        return f"sum {number}" if is_long_sum else text
    return Path(entry.file).stem if isinstance(entry, document.TermsFile) else f"sum {number}"


def _as_json(term: Term) -> Any:
    if term.weight is None:
        return term.label
    return [term.label, [term.weight.real, term.weight.imag] if term.weight.imag else term.weight.real]
