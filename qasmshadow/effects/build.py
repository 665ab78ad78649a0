"""From a spec to the effects that measure it."""

from qasmshadow.effects.paulis import pauli_commutators, pauli_effect
from qasmshadow.effects.problem import Observable, Problem, ReadoutError
from qasmshadow.spec.load import Spec


def build_problem(spec: Spec) -> Problem:
    numbers, observables = {}, []
    for form in spec.observables:
        terms = [(p, w) for p, w in form.terms if p.factors and w]
        centre = sum(w for p, w in form.terms if not p.factors)
        reach = sum(abs(w) for _, w in terms)
        weights = tuple((numbers.setdefault(p, len(numbers)), 2 * w) for p, w in terms)
        offset = centre - sum(w for _, w in terms)
        observables.append(Observable(form.name, offset, weights, centre - reach, centre + reach))
    rates = spec.readout_error
    return Problem(
        spec.state.qubits,
        spec.state.gates,
        tuple(map(pauli_effect, numbers)),
        tuple(observables),
        pauli_commutators(list(numbers)),
        spec.epsilon,
        spec.delta,
        ReadoutError(rates.p01, rates.p10) if rates else None,
        spec.notes,
    )
