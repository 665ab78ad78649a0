"""From later questions in the user's numbering to a problem on the qubits of a compiled copy."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import placed
from qasmshadow.pauli.decomposition import matrix_terms, projector_terms
from qasmshadow.problem.build import Effects, with_accuracy
from qasmshadow.problem.commutators import Unknown
from qasmshadow.problem.elements import element_of
from qasmshadow.problem.idle_qubits import moved, touched
from qasmshadow.problem.markers import marked
from qasmshadow.problem.preparation import preparation_of
from qasmshadow.problem.problem import Effect, Observable, Problem, ReadoutError
from qasmshadow.problem.work_qubits import WorkQubits
from qasmshadow.spec.forms import Hermitian, MarkerCircuit, Overlap, PauliSum, UserCircuit, vector_of
from qasmshadow.spec.load import Spec
from qasmshadow.spec.numbering import Numbering
from qasmshadow.spec.questions import load_questions
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_AMPLITUDE_QUBITS, MAX_EFFECTS, MAX_MATRIX_QUBITS
from qasmshadow.support.text import excerpt

_Marked = MarkerCircuit | Overlap | Hermitian
_NO_NUMBERING = (
    "This manifest is from a release that left out idle qubits without a record of which, so {}. Give a "
    "whole spec as the observables: its state shows where each qubit went that a gate touches."
)


def later_problem(compiled: Problem, source: Any) -> tuple[Problem, dict[int, int]]:
    """The problem, and the user's number of each of its qubits.

    A qubit that the copy does not hold gets a place beyond it, where no setting reads it.
    """
    spec, places = _spec_and_places(compiled, source)
    width = spec.state.qubits
    everywhere = {qubit: places.get(qubit, compiled.qubits + qubit) for qubit in range(width)}
    is_same = all(qubit == place for qubit, place in everywhere.items())
    effects, observables = Effects(WorkQubits(0, 0)), []
    for form in spec.observables:
        if compiled.numbering is None:
            unknown = [qubit for qubit in touched(form) if qubit < width and qubit not in places]
            if unknown:
                raise InputError(f"observables: {_NO_NUMBERING.format(f'qubit {unknown[0]} is not known')}")
        observable = None
        if not isinstance(form, PauliSum):
            observable = _as_compiled(form, compiled, places, effects)
            form = form if observable else _in_paulis(form, places, width)
        observables.append(
            observable or effects.measuring(form if is_same else moved(form, everywhere, width))
        )
    problem = replace(
        compiled,
        effects=tuple(effects.in_order),
        observables=tuple(observables),
        commutators=Unknown(len(effects.in_order)),
        forms=(),
        notes=spec.notes,
    )
    return with_accuracy(problem, spec), {place: qubit for qubit, place in everywhere.items()}


def _spec_and_places(compiled: Problem, source: Any) -> tuple[Spec, dict[int, int]]:
    numbering = compiled.numbering or Numbering(compiled.qubits)
    try:
        spec, has_state = load_questions(source, numbering, compiled.delta, compiled.epsilon)
    except InputError as refusal:
        if compiled.numbering or "but the state has" not in str(refusal):
            raise
        raise InputError(f"{refusal} {_NO_NUMBERING.format('the state may have had more')}") from None
    places = numbering.places if compiled.numbering else _unmoved(_named_in_place(compiled))
    if has_state:
        rates = spec.readout_error
        if rates and ReadoutError(rates.p01, rates.p10) != compiled.readout_error:
            raise InputError(f'{spec.place}: "readout_error" is not the one that was compiled. Leave it out.')
        shown = _places_by_state(compiled, spec)
        if not compiled.numbering:
            places |= _unmoved(qubit for qubit, place in shown.items() if qubit == place) | shown
        if any(places.get(qubit) != place for qubit, place in shown.items()):
            raise _other_state(spec)
    elif numbering.is_order_open and spec.numbering.first_qubit == "right":
        places = {qubit: numbering.qubits - 1 - qubit for qubit in places}
    return spec, places


def _named_in_place(compiled: Problem) -> Iterator[int]:
    """Qubits that kept their numbers. Observables have the user's labels as names, and effects the copy's."""
    for observable in compiled.observables:
        pauli = compiled.effects[observable.weights[0][0]].pauli if len(observable.weights) == 1 else None
        if pauli and observable.name == pauli.label:
            yield pauli.factors[-1][0]


def _unmoved(qubits: Iterator[int]) -> dict[int, int]:
    """If a qubit kept its number, so did all before it."""
    return {qubit: qubit for qubit in range(max(qubits, default=-1) + 1)}


def _places_by_state(compiled: Problem, spec: Spec) -> dict[int, int]:
    """Of the qubits that the state's gates touch, or of all if it is an array."""
    gates, width = preparation_of(spec.state)
    places = {} if isinstance(spec.state, UserCircuit) else {qubit: qubit for qubit in range(width)}
    if len(gates) != len(compiled.preparation):
        raise _other_state(spec)
    for ours, theirs in zip(gates, compiled.preparation, strict=True):
        is_open = spec.parameters or compiled.parameters
        if ours.name != theirs.name or not (is_open or math.isclose(ours.angle or 0, theirs.angle or 0)):
            raise _other_state(spec)
        for qubit, place in zip(map(offset_of, ours.qubits), map(offset_of, theirs.qubits), strict=True):
            if places.setdefault(qubit, place) != place:
                raise _other_state(spec)
    return {qubit: place for qubit, place in places.items() if qubit < spec.state.qubits}


def _other_state(spec: Spec) -> InputError:
    return InputError(
        f'{spec.place}: its state is not written as the one that was measured. Leave out "state" to ask '
        "about that one."
    )


def _as_compiled(
    form: _Marked, compiled: Problem, places: dict[int, int], effects: Effects
) -> Observable | None:
    """The observable from a marker that the design has, whichever ancillas that was given."""
    markers = [effect for effect in compiled.effects if effect.pauli is None]
    if not markers or compiled.numbering is None:
        return None
    width, kept = compiled.numbering.qubits, len(places)
    if any(qubit < width and qubit not in places for qubit in touched(form)):
        return None
    narrow = moved(form, places, width)
    assert not isinstance(narrow, PauliSum)
    wanted = marked(narrow, WorkQubits(kept, kept))
    for effect in markers:
        if wanted.projector and _shape(effect, kept) == _shape(wanted.projector[0], kept):
            return effects.of_marked(form.name, replace(wanted, projector=(effect, wanted.projector[1])))
    return None


def _shape(effect: Effect, state_qubits: int) -> tuple[Circuit, int]:
    """The marker and its flag, with the ancillas numbered in the order of their use."""
    numbers: dict[int, int] = {}
    for step in effect.marker:
        for qubit in map(offset_of, step.qubits):
            numbers.setdefault(qubit, qubit if qubit < state_qubits else state_qubits + len(numbers))
    return placed(effect.marker, numbers), numbers.get(effect.flag, effect.flag)


def _in_paulis(form: _Marked, places: dict[int, int], width: int) -> PauliSum:
    terms: Iterator[tuple[Pauli, float]] | None = None
    if isinstance(form, Overlap):
        # On an idle qubit both states are |0⟩, which gives a factor of 1.
        narrow = moved(form, {qubit: qubit for qubit in (*places, *touched(form))}, width)
        assert isinstance(narrow, Overlap)
        vector = vector_of(narrow.state) if len(narrow.qubits) <= MAX_AMPLITUDE_QUBITS else None
        terms = None if vector is None else projector_terms(vector, narrow.qubits)
    else:
        element = element_of(form, width)
        terms = None if element is None else matrix_terms(element.matrix, element.qubits)
    listed = tuple(islice(terms or (), MAX_EFFECTS + 1))
    if terms is None or len(listed) > MAX_EFFECTS:
        raise InputError(
            f"observables: the data cannot answer {excerpt(form.name)}. A later question is written as at "
            f"most {MAX_EFFECTS:,} Paulis, on up to {MAX_AMPLITUDE_QUBITS} qubits for an overlap or a "
            f"probability and {MAX_MATRIX_QUBITS} for a circuit. Compile with it in the spec, which gives it "
            "a setting of its own."
        )
    return PauliSum(form.name, listed, (-math.inf, math.inf) if isinstance(form, Hermitian) else (0.0, 1.0))
