"""The spec's observables and the manifest's effects, as operators on the qubits of a copy.

Each is written as a sum of Paulis where that is affordable. The rest are compared by their circuits.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import takewhile

import numpy as np

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.statevector import ComplexArray, evolve, state_of
from qasmshadow.ir.synthesis import prepare_amplitudes
from qasmshadow.ir.walk import gate, inverse, light_cone, placed, support
from qasmshadow.problem.problem import Effect
from qasmshadow.spec.forms import Hermitian, MarkerCircuit, ObservableForm, Overlap, PauliSum, StateArray
from qasmshadow.verify.against_spec.pauli_frame import IDENTITY, PauliFrame, Terms, word_of
from qasmshadow.verify.against_spec.simulation import chances_of_one, fits_state_vector
from qasmshadow.verify.against_spec.states import STATE_TOLERANCE
from qasmshadow.verify.verdicts import NotProved

_MAX_MATRIX_QUBITS = 8
# For I, X, Y and Z in turn: what takes a 2×2 block, row by row, to that Pauli's weight in it.
_PAULI_WEIGHTS = np.array([[1, 0, 0, 1], [0, 1, 1, 0], [0, 1j, -1j, 0], [1, 0, 0, -1]]) / 2
_TOLERANCE = 1e-7


class Copy:
    """Where the spec's qubits lie in a copy. Places beyond its width hold the idle qubits, in |0⟩."""

    def __init__(self, places: Sequence[int], width: int, prepared: Collection[int]) -> None:
        self.places, self.width = places, width
        self.ancillas = set(range(width)).difference(places, prepared)

    def terms_of_form(self, form: ObservableForm) -> Terms | None:
        """None if they are too many to find."""
        if isinstance(form, PauliSum):
            terms: Terms = defaultdict(float)
            for pauli, weight in form.terms:
                terms[word_of((self.places[qubit], letter) for qubit, letter in pauli.factors)] += weight
            return terms
        if isinstance(form, Hermitian):
            return _matrix_terms(form.matrix, [self.places[qubit] for qubit in form.qubits])
        if isinstance(form, MarkerCircuit):
            first = max(self.width, *self.places) + 1
            ancillas = range(first, first + max(form.flag, *support(form.gates), 0) + 1)
            places = [*self.places, *ancillas]
            return _marker_terms(placed(form.gates, places), places[form.flag], ancillas)
        if isinstance(form.state, StateArray):
            qubits = [self.places[qubit] for qubit in form.qubits]
        else:
            circuit, qubits = self._overlap_circuit(form)
        if len(qubits) > _MAX_MATRIX_QUBITS:
            return None
        if isinstance(form.state, StateArray):
            vector = form.state.columns[:, 0]
        else:
            vector = state_of(_renumbered(circuit, qubits), len(qubits))
        return _matrix_terms(np.outer(vector, vector.conj()), qubits)

    def terms_of_effect(self, effect: Effect) -> Terms | None:
        """None if they are too many to find."""
        if effect.pauli:
            return {IDENTITY: 0.5, word_of(effect.pauli.factors): 0.5}
        return _marker_terms(effect.marker, effect.flag, self.ancillas)

    def marks(self, effect: Effect, form: ObservableForm) -> bool:
        """Whether the effect is shown to be this projector, without the terms of either."""
        with suppress(NotProved):
            if isinstance(form, Overlap):
                return self._marks_overlap(effect, form)
            if isinstance(form, MarkerCircuit):
                return self._marks_circuit(effect, form)
        return False

    def _marks_circuit(self, effect: Effect, form: MarkerCircuit) -> bool:
        """Undoing the spec's circuit and then running the marker must take one flag to the other."""
        gates = light_cone(form.gates, {form.flag})
        asked = [qubit for qubit in sorted({form.flag, *support(gates)}) if qubit >= len(self.places)]
        used = sorted(self.ancillas.intersection({effect.flag, *support(effect.marker)}))
        if len(asked) > len(used):
            return False
        places = dict(enumerate(self.places)) | dict(zip(asked, used, strict=False))
        frame = PauliFrame(inverse(placed(gates, places)) + effect.marker, max(self.width, *self.places) + 1)
        terms = frame.pulled_back((0, 1 << effect.flag))
        return abs(terms.pop((0, 1 << places[form.flag]), 0) - 1) + sum(map(abs, terms.values())) < _TOLERANCE

    def _marks_overlap(self, effect: Effect, form: Overlap) -> bool:
        """The marker must take the spec's state to |1…1⟩, and then flag that basis state alone.

        The second part is tried on seeded product states, near that state and far from it.
        """
        circuit, qubits = self._overlap_circuit(form)
        head = tuple(takewhile(lambda step: effect.flag not in step.qubits, effect.marker))
        if effect.flag not in self.ancillas or not {effect.flag, *qubits}.issuperset(support(effect.marker)):
            return False
        flips = tuple(gate("x", qubit) for qubit in qubits)
        if chances_of_one(circuit + head + flips, qubits).sum() > STATE_TOLERANCE**2:
            return False
        rng = np.random.default_rng(0)
        for reach in (1, 4):
            tilts = {qubit: rng.uniform(0, 2 * reach / math.sqrt(len(qubits))) for qubit in qubits}
            start = [gate("ry", qubit, angle=math.pi - tilt) for qubit, tilt in tilts.items()]
            start += [gate("rz", qubit, angle=rng.uniform(0, math.tau)) for qubit in qubits]
            (found,) = chances_of_one((*start, *effect.marker[len(head) :]), [effect.flag])
            if abs(found - math.prod(math.cos(tilt / 2) ** 2 for tilt in tilts.values())) > _TOLERANCE:
                return False
        return True

    def _overlap_circuit(self, form: Overlap) -> tuple[Circuit, list[int]]:
        """With its qubits, less the idle ones: there both states are |0⟩, which gives a factor of 1."""
        qubits = [self.places[qubit] for qubit in form.qubits]
        if isinstance(form.state, StateArray):
            vector = form.state.columns[:, 0]
            circuit = prepare_amplitudes(vector.tolist(), range(len(qubits)))
            # The compiler has used the same synthesis.
            if abs(np.vdot(vector, state_of(circuit, len(qubits)))) < 1 - 1e-10:
                raise NotProved("no circuit was found for the amplitudes of an overlap.")
        else:
            circuit = form.state.gates
        circuit = placed(circuit, qubits)
        touched = set(support(circuit))
        return circuit, [qubit for qubit in qubits if qubit < self.width or qubit in touched]


def _marker_terms(marker: Circuit, flag: int, ancillas: Collection[int]) -> Terms | None:
    """Of the chance that the flag reads 1 after the marker, with the ancillas starting in |0⟩."""
    marker = light_cone(marker, {flag})
    touched = sorted({flag, *support(marker)})
    inputs = [qubit for qubit in touched if qubit not in ancillas]
    order = inputs + [qubit for qubit in touched if qubit in ancillas]
    if len(inputs) <= _MAX_MATRIX_QUBITS and fits_state_vector(len(marker), len(order) + len(inputs)):
        starts = np.kron(np.eye(1 << len(inputs)), np.eye(1 << len(order) - len(inputs), 1))
        ends = evolve(starts.astype(np.complex128), _renumbered(marker, order))
        marked = ends.reshape(1 << order.index(flag), 2, -1)[:, 1].reshape(-1, 1 << len(inputs))
        return _matrix_terms(marked.conj().T @ marked, inputs)
    try:
        pulled = PauliFrame(marker, touched[-1] + 1).pulled_back((0, 1 << flag))
    except NotProved:
        return None
    fresh = sum(1 << qubit for qubit in order[len(inputs) :])
    terms: Terms = defaultdict(float, {IDENTITY: 0.5})
    for (x, z), weight in pulled.items():
        if not x & fresh:
            terms[x, z & ~fresh] -= weight / 2
    return terms


def _matrix_terms(matrix: ComplexArray, qubits: Sequence[int]) -> Terms:
    count = len(qubits)
    paired = np.arange(2 * count).reshape(2, count).T.ravel()
    weights = matrix.reshape((2,) * 2 * count).transpose(paired).ravel()
    for _ in qubits:
        weights = (_PAULI_WEIGHTS @ weights.reshape(4, -1)).T.ravel()
    words = [IDENTITY]
    for qubit in qubits:
        letters = [word_of([(qubit, letter)]) for letter in "IXYZ"]
        words = [(x | more_x, z | more_z) for x, z in words for more_x, more_z in letters]
    floor = 1e-14 * np.abs(weights[1:]).max(initial=0)
    return {words[number]: float(weights[number].real) for number in np.flatnonzero(np.abs(weights) > floor)}


def _renumbered(circuit: Circuit, order: Sequence[int]) -> Circuit:
    return placed(circuit, {qubit: place for place, qubit in enumerate(order)})
