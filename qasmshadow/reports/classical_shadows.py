"""The copies that classical shadows need (Huang, Kueng and Preskill, 2020), counted in their favour.

Of random Pauli bases and random Clifford circuits the better is taken. Means come from Catoni's
estimator, which needs only a bound on the variance and far fewer copies than a median of means.
"""

import math

import numpy as np

from qasmshadow.ir.walk import support
from qasmshadow.problem.elements import Element, element_of
from qasmshadow.problem.problem import Problem
from qasmshadow.spec.forms import MarkerCircuit, ObservableForm, Overlap, PauliSum

# Larger counts are given as this. Registers beyond _WIDEST always exceed it, so floats cannot overflow.
MOST_COUNTED = 10**18
_WIDEST = 200
_EIGENSTATES = (
    np.array([[1, 0], [0, 1], [1, 1], [1, -1], [1, 1j], [1, -1j]]) / np.sqrt([1, 1, 2, 2, 2, 2])[:, None]
)
_PROJECTORS = np.einsum("si,sj->sij", _EIGENSTATES, _EIGENSTATES.conj())


def shadow_copies(problem: Problem, epsilon: float) -> int:
    forms = [form for form, one in zip(problem.forms, problem.observables, strict=True) if one.weights]
    supports = [_support(form, problem.state_qubits) for form in forms]
    size = 2.0 ** min(len(set().union(*supports)), _WIDEST)
    variances = [
        _variances(form, min(len(qubits), _WIDEST), problem.state_qubits, size)
        for form, qubits in zip(forms, supports, strict=True)
    ]
    # All observables are estimated from the same measurements, so one ensemble must serve them all.
    variance = float(np.max(variances, axis=0).min())
    copies = 2 * math.log(2 * len(forms) / problem.delta) * (1 + variance / epsilon / epsilon)
    return math.ceil(min(copies, MOST_COUNTED))


def _support(form: ObservableForm, state_qubits: int) -> set[int]:
    if isinstance(form, PauliSum):
        return {qubit for pauli, _ in form.terms for qubit, _ in pauli.factors}
    if isinstance(form, MarkerCircuit):
        return {qubit for qubit in (form.flag, *support(form.gates)) if qubit < state_qubits}
    return set(form.qubits)


def _variances(form: ObservableForm, width: int, state_qubits: int, size: float) -> tuple[float, float]:
    """Bounds over all states for one copy: in random Pauli bases, and after a Clifford on `size` levels."""
    if isinstance(form, PauliSum):
        weights = np.array([abs(weight) for pauli, weight in form.terms if pauli.factors])
        return _pauli_bases_on_sum(form), _clifford(
            float(weights @ weights), -weights.sum(), weights.sum(), size
        )
    if element := element_of(form, state_qubits):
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


def _pauli_bases_on_sum(form: PauliSum) -> float:
    """Σ |w·w′|·3^(shared qubits) over the pairs of terms that one basis can measure."""
    terms = [(pauli, abs(weight)) for pauli, weight in form.terms if pauli.factors]
    column = {qubit: n for n, qubit in enumerate({q for pauli, _ in terms for q, _ in pauli.factors})}
    letters = np.zeros((len(terms), len(column), 3), np.float32)
    for row, (pauli, _) in enumerate(terms):
        for qubit, letter in pauli.factors:
            letters[row, column[qubit], "XYZ".index(letter)] = 1
    acts, flat = letters.sum(axis=2), letters.reshape(len(terms), -1)
    weights = np.array([weight for _, weight in terms])
    total = 0.0
    for row, weight in enumerate(weights):
        shared = (acts @ acts[row]).astype(float)
        together = flat @ flat[row] == shared
        total += weight * float(weights[together] @ 3 ** np.minimum(shared[together], _WIDEST))
    return total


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
