"""Leaving out the qubits that neither the preparation nor an observable touches."""

from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import placed, support
from qasmshadow.spec.forms import MarkerCircuit, ObservableForm, Overlap, PauliSum, State, UserCircuit


def without_idle_qubits(
    state: State, forms: Sequence[ObservableForm]
) -> tuple[State, Sequence[ObservableForm], tuple[int, ...] | None, tuple[str, ...]]:
    """The same problem on the other qubits, in their order. If any was idle, also their numbers and a note.

    Names stay.
    """
    if not isinstance(state, UserCircuit):
        return state, forms, None, ()
    kept = held_qubits(state, forms)
    if len(kept) == state.qubits:
        return state, forms, None, ()
    places = {qubit: number for number, qubit in enumerate(kept)}
    shown = ", ".join(map(str, kept[:12])) + ", …" * (len(kept) > 12)
    note = (
        f"nothing touches {state.qubits - len(kept)} of the state's {state.qubits} qubits, so a copy holds "
        f"only the rest, in this order: {shown}."
    )
    narrow = UserCircuit(len(kept), placed(state.gates, places))
    return narrow, [moved(form, places, state.qubits) for form in forms], tuple(kept), (note,)


def held_qubits(state: State, forms: Sequence[ObservableForm]) -> list[int]:
    """The state's qubits that a copy holds."""
    used = set(support(state.gates) if isinstance(state, UserCircuit) else range(state.qubits))
    for form in forms:
        if len(used) < state.qubits:
            used.update(qubit for qubit in touched(form) if qubit < state.qubits)
    return sorted(used) or [0]


def touched(form: ObservableForm) -> Sequence[int]:
    """The qubits that the observable acts on, perhaps with repeats."""
    if isinstance(form, PauliSum):
        return [qubit for pauli, _ in form.terms for qubit, _ in pauli.factors]
    if isinstance(form, MarkerCircuit):
        return [form.flag, *support(form.gates)]
    if isinstance(form, Overlap) and isinstance(form.state, UserCircuit):
        # Where both states are |0⟩, the overlap has a factor of 1.
        return [form.qubits[qubit] for qubit in support(form.state.gates) or [0]]
    return form.qubits


def moved(form: ObservableForm, places: dict[int, int], width: int) -> ObservableForm:
    """The observable on other qubits. `width` is that of the state before."""
    if isinstance(form, PauliSum):
        terms = tuple(
            (Pauli(tuple(sorted((places[qubit], letter) for qubit, letter in pauli.factors))), weight)
            for pauli, weight in form.terms
        )
        return replace(form, terms=terms)
    if isinstance(form, MarkerCircuit):
        # Work qubits stay beyond the state's.
        moves = {qubit: places.get(qubit, qubit - width + len(places)) for qubit in touched(form)}
        return replace(form, gates=placed(form.gates, moves), flag=moves[form.flag])
    qubits = tuple(places[qubit] for qubit in form.qubits if qubit in places)
    if isinstance(form, Overlap) and isinstance(form.state, UserCircuit):
        own = [number for number, qubit in enumerate(form.qubits) if qubit in places]
        gates = placed(form.state.gates, {old: new for new, old in enumerate(own)})
        return replace(form, state=UserCircuit(len(own), gates), qubits=qubits)
    return replace(form, qubits=qubits)
