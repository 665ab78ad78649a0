"""From a spec to the effects that measure it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.commutator_norms import commutator_bounds
from qasmshadow.problem.commutators import Unknown
from qasmshadow.problem.idle_qubits import held_qubits, without_idle_qubits
from qasmshadow.problem.levels import promise_notes
from qasmshadow.problem.markers import Marked, marked
from qasmshadow.problem.paulis import pauli_effect
from qasmshadow.problem.planning_state import PlanningState
from qasmshadow.problem.preparation import preparation_of
from qasmshadow.problem.problem import Effect, Observable, Problem, ReadoutError
from qasmshadow.problem.subspaces import Subspace
from qasmshadow.problem.work_qubits import WorkQubits
from qasmshadow.spec.forms import ObservableForm, PauliSum, State, StateArray
from qasmshadow.spec.load import Spec
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_EFFECTS, MAX_TOTAL_GATES
from qasmshadow.support.progress import progress


def build_problem(spec: Spec) -> Problem:
    """The problem that a spec asks, on the qubits that it touches."""
    state, forms, kept, notes = without_idle_qubits(spec.state, spec.observables)
    try:
        problem = reduce_to_effects(state, forms)
    except InputError as error:
        raise InputError(f"{spec.place}: {error}") from None
    rates = spec.readout_error
    problem = replace(
        with_accuracy(problem, spec),
        numbering=replace(spec.numbering, kept=kept),
        planning_state=_planning_state(spec),
        parameters=spec.parameters,
        guess=spec.guess,
        readout_error=ReadoutError(rates.p01, rates.p10) if rates else None,
    )
    return replace(problem, notes=(*spec.notes, *notes, *promise_notes(problem)))


def _planning_state(spec: Spec) -> PlanningState | None:
    if spec.planning_state is not None:
        return PlanningState(
            spec.planning_state, tuple(held_qubits(spec.state, spec.observables)), spec.hartree_fock
        )
    if isinstance(spec.state, StateArray):
        return PlanningState(spec.state, tuple(range(spec.state.qubits)), is_named=False)
    return None


def with_accuracy(problem: Problem, spec: Spec) -> Problem:
    """With what the spec says of the same observables: their families, promises, ε and δ."""
    observables = list(problem.observables)
    for row, variance in enumerate(spec.variances):
        ratio = spec.epsilons[row] / spec.epsilon if spec.epsilon else 1
        if variance is not None or ratio != 1:
            relative = None if ratio == 1 else ratio
            observables[row] = replace(observables[row], variance=variance, relative_epsilon=relative)
    return replace(
        problem,
        observables=tuple(observables),
        families=spec.families,
        epsilon=spec.epsilon,
        delta=spec.delta,
    )


def subproblem(problem: Problem, rows: Sequence[int]) -> Problem:
    """Some of the observables, with only their effects, to be read from settings that are planned already."""
    numbers: dict[int, int] = {}
    observables = []
    for observable in map(problem.observables.__getitem__, rows):
        weights = [
            (numbers.setdefault(effect, len(numbers)), weight) for effect, weight in observable.weights
        ]
        observables.append(replace(observable, weights=tuple(weights)))
    return replace(
        problem,
        effects=tuple(problem.effects[number] for number in numbers),
        observables=tuple(observables),
        commutators=Unknown(len(numbers)),
        forms=(),
        families=(),
    )


def reduce_to_effects(state: State, forms: Sequence[ObservableForm]) -> Problem:
    """The problem, with no accuracy asked yet."""
    preparation, prepared_qubits = preparation_of(state)
    effects = Effects(WorkQubits(state.qubits, prepared_qubits))
    observables = []
    with progress("Building markers", len(forms)) as advance:
        for form in forms:
            observables.append(effects.measuring(form))
            advance(1)
    return Problem(
        qubits=effects.work.width,
        preparation=preparation,
        effects=tuple(effects.in_order),
        observables=tuple(observables),
        commutators=commutator_bounds(effects.projectors),
        epsilon=None,
        forms=tuple(forms),
        state_qubits=state.qubits,
    )


class Effects:
    """The effects so far. A Pauli is measured once, however many sums it appears in."""

    def __init__(self, work: WorkQubits) -> None:
        self.work = work
        self.in_order: list[Effect] = []
        self.projectors: list[Pauli | Subspace] = []
        # By a Pauli, or by the identity of any other effect.
        self._number_of: dict[Pauli | int, int] = {}
        self._gates = 0

    def measuring(self, form: ObservableForm) -> Observable:
        if isinstance(form, PauliSum):
            return sum_observable(form, self._pauli_number)
        return self.of_marked(form.name, marked(form, self.work))

    def of_marked(self, name: str, marker: Marked) -> Observable:
        weights: tuple[tuple[int, float], ...] = ()
        if marker.projector:
            effect, subspace = marker.projector
            if id(effect) not in self._number_of:
                self._number_of[id(effect)] = self._add(effect, subspace)
            weights = ((self._number_of[id(effect)], marker.high - marker.low),)
        return Observable(name, marker.low, weights, marker.low, marker.high)

    def _pauli_number(self, pauli: Pauli) -> int:
        number = self._number_of.get(pauli)
        if number is None:
            number = self._number_of[pauli] = self._add(pauli_effect(pauli), pauli)
        return number

    def _add(self, effect: Effect, projector: Pauli | Subspace) -> int:
        self._gates += len(effect.marker)
        if len(self.in_order) == MAX_EFFECTS:
            raise InputError(f"more different effects than the limit of {MAX_EFFECTS:,}. Split the spec.")
        if self._gates > MAX_TOTAL_GATES:
            raise InputError(
                f"the markers pass the limit of {MAX_TOTAL_GATES:,} gates in all. Split the spec."
            )
        self.in_order.append(effect)
        self.projectors.append(projector)
        return len(self.in_order) - 1


def sum_observable(form: PauliSum, number_of: Callable[[Pauli], int]) -> Observable:
    """A sum of Paulis in terms of their effects, which `number_of` numbers."""
    terms = [(pauli, weight) for pauli, weight in form.terms if pauli.factors and weight]
    constants = [weight for pauli, weight in form.terms if not pauli.factors]
    # ⟨P⟩ = 2p − 1
    weights = tuple((number_of(pauli), 2 * weight) for pauli, weight in terms)
    offset = math.fsum(constants) - math.fsum(weight for _, weight in terms)
    low = _rounded_sum([*constants, *(-abs(weight) for _, weight in terms)], -math.inf)
    high = _rounded_sum([*constants, *(abs(weight) for _, weight in terms)], math.inf)
    return Observable(form.name, offset, weights, max(low, form.limits[0]), min(high, form.limits[1]))


def _rounded_sum(numbers: list[float], towards: float) -> float:
    """The sum, rounded in this direction, so that a range holds every value that it should."""
    nearest = math.fsum(numbers)
    lost = math.fsum([*numbers, -nearest])
    return math.nextafter(nearest, towards) if lost * towards > 0 else nearest
