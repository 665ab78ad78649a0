"""From a spec to the effects that measure it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.commutator_norms import commutator_bounds
from qasmshadow.problem.idle_qubits import held_qubits, without_idle_qubits
from qasmshadow.problem.levels import promise_notes
from qasmshadow.problem.markers import marked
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
    state, forms, notes = without_idle_qubits(spec.state, spec.observables)
    try:
        problem = reduce_to_effects(state, forms)
    except InputError as error:
        raise InputError(f"{spec.place}: {error}") from None
    rates = spec.readout_error
    ratios = [epsilon / (spec.epsilon or 1) for epsilon in spec.epsilons] or [1] * len(problem.observables)
    problem = replace(
        problem,
        observables=tuple(
            replace(observable, variance=variance, relative_epsilon=None if ratio == 1 else ratio)
            for observable, variance, ratio in zip(problem.observables, spec.variances, ratios, strict=True)
        ),
        epsilon=spec.epsilon,
        delta=spec.delta,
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


def reduce_to_effects(state: State, forms: Sequence[ObservableForm]) -> Problem:
    """The problem, with no accuracy asked yet."""
    preparation, prepared_qubits = preparation_of(state)
    effects = _Effects(WorkQubits(state.qubits, prepared_qubits))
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


class _Effects:
    """The effects so far. A Pauli is measured once, however many sums it appears in."""

    def __init__(self, work: WorkQubits) -> None:
        self.work = work
        self.in_order: list[Effect] = []
        self.projectors: list[Pauli | Subspace] = []
        self._number_of: dict[Pauli, int] = {}
        self._gates = 0

    def measuring(self, form: ObservableForm) -> Observable:
        if isinstance(form, PauliSum):
            return self._sum(form)
        one = marked(form, self.work)
        weights = ((self._add(*one.projector), one.high - one.low),) if one.projector else ()
        return Observable(form.name, one.low, weights, one.low, one.high)

    def _sum(self, form: PauliSum) -> Observable:
        terms = [(pauli, weight) for pauli, weight in form.terms if pauli.factors and weight]
        for pauli, _ in terms:
            if pauli not in self._number_of:
                self._number_of[pauli] = self._add(pauli_effect(pauli), pauli)
        constants = [weight for pauli, weight in form.terms if not pauli.factors]
        # ⟨P⟩ = 2p − 1
        weights = tuple((self._number_of[pauli], 2 * weight) for pauli, weight in terms)
        offset = math.fsum(constants) - math.fsum(weight for _, weight in terms)
        low = _rounded_sum([*constants, *(-abs(weight) for _, weight in terms)], -math.inf)
        high = _rounded_sum([*constants, *(abs(weight) for _, weight in terms)], math.inf)
        return Observable(form.name, offset, weights, low, high)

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


def _rounded_sum(numbers: list[float], towards: float) -> float:
    """The sum, rounded in this direction, so that a range holds every value that it should."""
    nearest = math.fsum(numbers)
    lost = math.fsum([*numbers, -nearest])
    return math.nextafter(nearest, towards) if lost * towards > 0 else nearest
