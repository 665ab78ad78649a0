"""Numbers, vectors and matrices as users write them."""

import cmath
from typing import Any

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.spec.forms import StateArray
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_WEIGHT, MIN_WEIGHT
from qasmshadow.support.numbers import ROUNDING_ERROR, number_in
from qasmshadow.support.text import excerpt

# Entries typed with three digits are this far from a state. They are mended, with a note.
TYPING_ERROR = 1e-3
# Relative to the largest; what double precision leaves of an exact zero.
NOISE = 1e-13


def read_number(value: Any, place: str) -> complex:
    parts = value if isinstance(value, list) and len(value) == 2 else [value]
    number = number_in(value) if isinstance(value, str) else None
    if all(type(part) in (int, float) for part in parts):
        number = complex(*parts)
    if number is None:
        raise InputError(f'{place}: {excerpt(value)} is not a number. Write 0.5, [0.5, 0.1] or "0.5+0.1j".')
    if not cmath.isfinite(number) or max(abs(number.real), abs(number.imag)) > MAX_WEIGHT:
        raise InputError(f"{place}: {excerpt(value)} is not a finite number within ±{MAX_WEIGHT:g}.")
    return number


def read_vector(entries: list[Any], place: str, max_qubits: int) -> ComplexArray:
    _require_qubits(len(entries), "entries", place, max_qubits)
    return np.array([read_number(entry, f"{place}[{index}]") for index, entry in enumerate(entries)], complex)


def read_hermitian(rows: list[Any], place: str, max_qubits: int) -> ComplexArray:
    _require_qubits(len(rows), "rows", place, max_qubits)
    for index, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(rows):
            raise InputError(
                f"{place}[{index}]: a square matrix needs a row of {len(rows)} numbers, not {excerpt(row)}."
            )
    matrix = np.array([read_vector(row, f"{place}[{index}]", max_qubits) for index, row in enumerate(rows)])
    skew = np.abs(matrix - matrix.conj().T)
    # A large multiple of the identity must not hide a fault in the rest.
    scale = np.abs(matrix - matrix[0, 0].real * np.eye(len(rows))).max()
    if skew.max() > ROUNDING_ERROR * scale + NOISE * np.abs(matrix).max():
        i, j = np.unravel_index(skew.argmax(), skew.shape)
        raise InputError(
            f"{place}: the matrix is not Hermitian. Entry [{i}][{j}] is {matrix[i, j]:.8g}, and should be "
            f"the conjugate of entry [{j}][{i}], which is {matrix[j, i]:.8g}."
        )
    return np.asarray((matrix + matrix.conj().T) / 2, complex)


def require_measurable(size: float, place: str) -> None:
    """Refuse an observable that is neither a constant nor large enough to have a variance in floats."""
    if 0 < size < MIN_WEIGHT:
        raise InputError(
            f"{place}: the observable's size is {size:.3g}, below the limit of {MIN_WEIGHT:g}. "
            "Give it in smaller units."
        )


def _require_qubits(size: int, what: str, place: str, max_qubits: int) -> None:
    if size < 2 or size & (size - 1):
        raise InputError(f"{place}: found {size} {what}, and qubits need a power of two: 2, 4, 8, …")
    if size > 2**max_qubits:
        raise InputError(
            f"{place}: {size:,} {what} are {size.bit_length() - 1} qubits, above the limit of {max_qubits} "
            "for this form. Give it as a circuit or as Pauli terms."
        )


def pure_state(vector: ComplexArray, place: str, notes: list[str]) -> StateArray:
    total = float(np.sum(vector.real**2 + vector.imag**2))
    _require_unit(total, "its squared amplitudes sum to", place, notes)
    return StateArray(vector[:, None] / np.sqrt(total))


def mixed_state(matrix: ComplexArray, place: str, notes: list[str]) -> StateArray:
    _require_unit(float(matrix.trace().real), "its trace is", place, notes)
    weights, vectors = np.linalg.eigh(matrix)
    if weights[0] < -TYPING_ERROR:
        raise InputError(
            f"{place}: a density matrix has no negative eigenvalue, but this one has {weights[0]:.6g}."
        )
    if weights[0] < -ROUNDING_ERROR:
        notes.append(f"{place}: negative eigenvalues, down to {weights[0]:.3g}, were taken as 0.")
    kept = np.flatnonzero(weights > NOISE)[::-1]
    return StateArray(vectors[:, kept] * np.sqrt(weights[kept] / weights[kept].sum()))


def _require_unit(total: float, what: str, place: str, notes: list[str]) -> None:
    if abs(total - 1) > TYPING_ERROR:
        raise InputError(f"{place}: the state is not normalised: {what} {total:.8g}. Scale it to give 1.")
    if abs(total - 1) > ROUNDING_ERROR:
        notes.append(f"{place}: {what} {total:.8g}; the state was scaled to give 1.")


def mirrored(array: ComplexArray) -> ComplexArray:
    """A vector or square matrix with its qubits in the opposite order."""
    qubits = len(array).bit_length() - 1
    order = np.arange(len(array)).reshape((2,) * qubits).transpose().ravel()
    return array[np.ix_(*[order] * array.ndim)]


def same_ray(first: ComplexArray, second: ComplexArray) -> bool:
    """Whether two vectors of equal norm differ by a global phase at most."""
    phase = cmath.exp(1j * cmath.phase(np.vdot(first, second)))
    return bool(np.linalg.norm(first * phase - second) <= 1e-12)
