"""A two-qubit unitary, split into an entangling core, a swap and one-qubit gates."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray

# The most that one step of a proof may round away, in operator norm. Cirq prints ten digits of an angle.
STEP_TOLERANCE = 1e-8
IDENTITY = np.eye(2, dtype=complex)
SWAP = np.eye(4, dtype=complex)[[0, 2, 1, 3]]


@dataclass(frozen=True)
class Split:
    """The unitary is `core`, then a swap if `swaps`, and then the gates `after`, to within `error`."""

    # None if nothing entangles.
    core: ComplexArray | None
    # If the core only gives a phase to one product state |p⟩|q⟩, as cz and rzz do: p and q.
    controls: tuple[ComplexArray, ComplexArray] | None
    swaps: bool
    after: tuple[ComplexArray, ComplexArray]
    error: float

    @property
    def is_general(self) -> bool:
        """Whether the core is more than a controlled phase."""
        return self.core is not None and self.controls is None


def kron(first: ComplexArray, second: ComplexArray) -> ComplexArray:
    """Of two 2×2 matrices, several times quicker than numpy's."""
    return (first[:, None, :, None] * second[None, :, None, :]).reshape(4, 4)


def entangling_size(matrix: ComplexArray) -> float:
    """The sum of the operator Schmidt coefficients, or that with a swap if it is less. It is 2 at least."""
    return min(_schmidt_sum(matrix), _schmidt_sum(SWAP @ matrix))


def split(matrix: ComplexArray) -> Split:
    """With the simplest core.

    >>> cx = np.eye(4, dtype=complex)[[0, 1, 3, 2]]
    >>> found = split(SWAP @ cx)
    >>> found.swaps, found.controls is not None, split(cx @ cx).core is None
    (True, True, True)
    """
    swaps = _schmidt_sum(SWAP @ matrix) < _schmidt_sum(matrix) - 1e-6
    unswapped = SWAP @ matrix if swaps else matrix
    left, coefficients, right = np.linalg.svd(_realigned(unswapped))
    if coefficients[2] > STEP_TOLERANCE:
        return Split(unswapped, None, swaps, (IDENTITY, IDENTITY), 0.0)
    core, controls = None, None
    if coefficients[1] > STEP_TOLERANCE:
        bases = _control_basis(left.T[:2]), _control_basis(right[:2])
        core, controls = _controlled_phase(unswapped, *bases), (bases[0][:, 1], bases[1][:, 1])
    local = unswapped if core is None else unswapped @ core.conj().T
    first, second = _factors(local)
    error = distance(local, kron(first, second))
    return Split(core, controls, swaps, (second, first) if swaps else (first, second), error)


def _realigned(matrix: ComplexArray) -> ComplexArray:
    """With the first qubit's two indices as rows. A product of one-qubit gates then has rank 1."""
    return matrix.reshape(2, 2, 2, 2).transpose(0, 2, 1, 3).reshape(4, 4)


def _schmidt_sum(matrix: ComplexArray) -> float:
    return float(np.linalg.svd(_realigned(matrix), compute_uv=False).sum())


def _control_basis(schmidt_factors: ComplexArray) -> ComplexArray:
    """The two factors span U·{I, A} for a unitary U. Returns the eigenvectors of A, as columns."""
    first, second = schmidt_factors.reshape(2, 2, 2)
    cross = first.conj().T @ second
    candidates = [cross + cross.conj().T, 1j * (cross - cross.conj().T), first.conj().T @ first]
    clearest = max(candidates, key=lambda matrix: abs(matrix[0, 0] - matrix[1, 1]) + 2 * abs(matrix[0, 1]))
    return np.asarray(np.linalg.eigh(clearest)[1], complex)


def _controlled_phase(matrix: ComplexArray, first: ComplexArray, second: ComplexArray) -> ComplexArray:
    """The phase of |11⟩ in these bases that one-qubit gates cannot account for, as a gate."""
    basis = kron(first, second)
    image_00, image_01, image_10, image_11 = (matrix @ basis).T.reshape(4, 2, 2)
    phase = np.vdot(image_10 @ image_00.conj().T @ image_01, image_11)
    return np.asarray(
        np.eye(4) + (np.exp(1j * np.angle(phase)) - 1) * np.outer(basis[:, 3], basis[:, 3].conj())
    )


def _factors(product: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    realigned = _realigned(product)
    row, column = divmod(int(np.abs(realigned).argmax()), 4)
    return _unitary_near(realigned[:, column]), _unitary_near(realigned[row])


def _unitary_near(entries: ComplexArray) -> ComplexArray:
    left, _, right = np.linalg.svd(entries.reshape(2, 2))
    return np.asarray(left @ right)


def distance(first: ComplexArray, second: ComplexArray) -> float:
    """Up to a global phase. The Frobenius norm bounds the operator norm."""
    return float(np.linalg.norm(first - second * np.exp(1j * np.angle(np.vdot(second, first)))))
