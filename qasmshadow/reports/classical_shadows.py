"""The copies that classical shadows need (Huang, Kueng and Preskill, 2020), counted in their favour.

Of random Pauli bases and random Clifford circuits the better is taken. A Pauli is averaged over the shots
that happen to measure it. Other means come from Catoni's estimator, which needs only a bound on the variance
and far fewer copies than a median of means.
"""

import math
from collections.abc import Sequence

import numpy as np

from qasmshadow.ir.walk import support
from qasmshadow.methods.groups.algebra import majorana_operators
from qasmshadow.problem.elements import Element, element_of
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.spectrum import Terms, level_range
from qasmshadow.spec.forms import Hermitian, MarkerCircuit, ObservableForm, Overlap, PauliSum
from qasmshadow.statistics.binomial_tails import trials_needed

# Larger counts are given as this. Registers beyond _WIDEST always exceed it, so floats cannot overflow.
MOST_COUNTED = 10**18
_WIDEST = 200
# Terms that are compared with all others at once.
_ROWS = 128
_EIGENSTATES = (
    np.array([[1, 0], [0, 1], [1, 1], [1, -1], [1, 1j], [1, -1j]]) / np.sqrt([1, 1, 2, 2, 2, 2])[:, None]
)
_PROJECTORS = np.einsum("si,sj->sij", _EIGENSTATES, _EIGENSTATES.conj())


def shadow_copies(problem: Problem, epsilon: float) -> int:
    """With the better of the two ensembles. All observables come from the same shots, so one serves all."""
    measured = [
        (form, observable)
        for form, observable in zip(problem.forms, problem.observables, strict=True)
        if observable.weights
    ]
    supports = [_support(form, problem.state_qubits) for form, _ in measured]
    size = 2.0 ** min(len(set().union(*supports)), _WIDEST)
    variances = [
        _sum_variances(form, observable.variance, size)
        if isinstance(form, PauliSum)
        else _variances(form, min(len(qubits), _WIDEST), problem.state_qubits, size)
        for (form, observable), qubits in zip(measured, supports, strict=True)
    ]
    return min(_copies(problem, ensemble, epsilon) for ensemble in zip(*variances, strict=True))


def fermionic_copies(problem: Problem, epsilon: float) -> int | None:
    """With a random pairing of the Majorana operators a shot. None unless every effect is such a pair."""
    if not all(effect.pauli for effect in problem.effects):
        return None
    operators = majorana_operators(problem.commutators.clashes)
    if operators is None:
        return None
    variances = []
    for observable in filter(lambda observable: observable.weights, problem.observables):
        weights = [abs(weight) / 2 for _, weight in observable.weights]
        squares = sum(weight * weight for weight in weights)
        # One pair is drawn with the chance 1/(M − 1), and then any other that is disjoint with 1/(M − 3).
        variances.append((operators - 1) * (squares + (sum(weights) ** 2 - squares) / (operators - 3)))
    return _copies(problem, variances, epsilon)


def _copies(problem: Problem, variances: Sequence[float], epsilon: float) -> int:
    """`variances` has one copy's, for each observable that is no constant."""
    risk, most = problem.delta / len(variances), 0.0
    for observable, variance in zip(
        filter(lambda observable: observable.weights, problem.observables), variances, strict=True
    ):
        allowed = epsilon * observable.error_unit
        copies = 2 * math.log(2 / risk) * (1 + variance / allowed / allowed)
        (effect, weight), *others = observable.weights
        error = allowed / abs(weight)
        if not others and problem.effects[effect].pauli and 1e-8 < error < 0.5:
            # The chance to miss falls by about exp(−2·error²) with each shot that measures the Pauli.
            chance, fall = min(weight * weight / 4 / variance, 1), 2 * error**2
            copies = min(copies, trials_needed(error, risk) * fall / -math.log1p(chance * math.expm1(-fall)))
        most = max(most, copies)
    return math.ceil(min(most, MOST_COUNTED))


def _support(form: ObservableForm, state_qubits: int) -> set[int]:
    if isinstance(form, PauliSum):
        return {qubit for pauli, _ in form.terms for qubit, _ in pauli.factors}
    if isinstance(form, MarkerCircuit):
        return {qubit for qubit in (form.flag, *support(form.gates)) if qubit < state_qubits}
    return set(form.qubits)


def _sum_variances(form: PauliSum, promise: float | None, size: float) -> tuple[float, float]:
    """Bounds for one copy: in random Pauli bases, and after a Clifford circuit on `size` levels."""
    terms = tuple((pauli, weight) for pauli, weight in form.terms if pauli.factors and weight)
    reach, squares = sum(abs(weight) for _, weight in terms), sum(weight * weight for _, weight in terms)
    if len(terms) == 1:
        return squares * 3.0 ** min(len(terms[0][0].factors), _WIDEST), squares * (size + 1)
    least, most = level_range(terms) if len(terms) > 2 else (-reach, reach)
    variance = min((most - least) ** 2 / 4, math.inf if promise is None else promise)
    second_moment, excess = _pauli_bases_on_sum(terms)
    return min(second_moment, variance + excess), _clifford(squares, least, most, size)


def _variances(
    form: MarkerCircuit | Overlap | Hermitian, width: int, state_qubits: int, size: float
) -> tuple[float, float]:
    """The same for an observable that is no sum of Paulis."""
    element = element_of(form, state_qubits)
    if element:
        traceless = element.matrix - np.mean(np.diag(element.matrix)) * np.eye(len(element.matrix))
        spectrum = np.linalg.eigvalsh(traceless)
        in_bases = _pauli_bases_on_matrix(Element(element.qubits, traceless))
        return in_bases, _clifford(float(np.mean(spectrum**2)), spectrum[0], spectrum[-1], size)
    mean = 2.0**-width if isinstance(form, Overlap) else 0.5
    return 4.0**width / 4, _clifford(mean * (1 - mean), -mean, 1 - mean, size)


def _clifford(mean_square: float, least: float, most: float, size: float) -> float:
    """From the mean square and the ends of the traceless part's spectrum, at the worst expectation."""
    factor = (size + 1) / (size + 2)
    worst = min(max(factor * (least + most), least), most)
    return float(factor * (size * mean_square + 2 * ((least + most) * worst - least * most)) - worst**2)


def _pauli_bases_on_sum(terms: Terms) -> tuple[float, float]:
    """Bounds on the second moment, and on how far the variance exceeds the sum's own.

    A pair of terms adds w·w′·⟨P·P′⟩ times 3^(shared qubits) to the first if one basis can measure both, and
    times 1 to the sum's own if they commute.
    """
    column = {qubit: n for n, qubit in enumerate({q for pauli, _ in terms for q, _ in pauli.factors})}
    letters = np.zeros((len(terms), len(column), 3), np.float32)
    for row, (pauli, _) in enumerate(terms):
        for qubit, letter in pauli.factors:
            letters[row, column[qubit], "XYZ".index(letter)] = 1
    acts, flat = letters.sum(axis=2), letters.reshape(len(terms), -1)
    weights, powers = np.abs([weight for _, weight in terms]), 3.0 ** np.arange(_WIDEST + 1)
    moment = excess = 0.0
    for start in range(0, len(terms), _ROWS):
        rows = slice(start, start + _ROWS)
        shared = (acts[rows] @ acts.T).astype(np.int32)
        unlike = shared - (flat[rows] @ flat.T).astype(np.int32)
        factors = np.where(unlike, 0, powers[np.minimum(shared, _WIDEST)])
        moment += float(weights[rows] @ factors @ weights)
        excess += float(weights[rows] @ np.abs(factors - (~unlike & 1)) @ weights)
    return moment, excess


def _pauli_bases_on_matrix(element: Element) -> float:
    """The estimator's exact second moment in the worst state."""
    qubits = len(element.qubits)
    pairs = np.arange(2 * qubits).reshape(2, -1).T.ravel()
    tensor = element.matrix.reshape((2,) * 2 * qubits).transpose(pairs).reshape((4,) * qubits)
    snapshots = (3 * _PROJECTORS - np.eye(2)).conj().reshape(6, 4)
    for _ in range(qubits):
        tensor = np.tensordot(tensor, snapshots, (0, 1))
    tensor = tensor**2
    for _ in range(qubits):
        tensor = np.tensordot(tensor, _PROJECTORS.reshape(6, 4) / 3, (0, 0))
    moment = tensor.reshape((2,) * 2 * qubits).transpose(np.argsort(pairs)).reshape(2**qubits, -1)
    return float(np.linalg.eigvalsh(moment)[-1])
