"""Gates that are given by a matrix, or reached through one: powers and Braket's `unitary` pragma."""

import cmath
import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qasm.values import not_affine
from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.statevector import ComplexArray, matrix_of, state_of
from qasmshadow.ir.steps import Step, inverted, moved, step_of
from qasmshadow.ir.unitaries import eigenphases, synthesise
from qasmshadow.support.limits import MAX_MATRIX_QUBITS
from qasmshadow.support.numbers import ROUNDING_ERROR, number_in

# What synthesis costs for each entry of a matrix, in units of one statement.
_WORK_PER_ENTRY = 12

Spend = Callable[[int], None]


def power(steps: list[Step], exponent: float, spend: Spend) -> list[Step]:
    """The principal power: each eigenvalue's phase is taken in (−π, π]."""
    if not steps:
        return []
    for step in steps:
        if isinstance(step.angle, OpenAngle) and step.angle.terms and not exponent.is_integer():
            raise not_affine(step.angle, "this fractional power")
    if len(steps) == 1 and (angle := steps[0].angle) is not None:
        phase = angle if steps[0].name in ("p", "gphase") else abs(angle) / 2
        if exponent.is_integer() or -math.pi < phase < math.pi:
            if not math.isfinite(angle * exponent):
                raise Fault(f"the angle {angle:g} times the power {exponent:g} is not a finite number.")
            return [steps[0]._replace(angle=angle * exponent)]
    if exponent.is_integer():
        spend(len(steps) * abs(int(exponent)))
        return (steps if exponent > 0 else inverted(steps)) * abs(int(exponent))
    qubits = sorted({qubit for step in steps for qubit in step.controls + step.targets})
    _require_small(len(qubits), "a fractional power", spend)
    spend(len(steps) * (2 + 4 ** len(qubits) // 256))
    local = moved(steps, {qubit: number for number, qubit in enumerate(qubits)})
    phases, vectors = eigenphases(_matrix_of(local, len(qubits)))
    return _exact_steps(vectors * np.exp(1j * exponent * np.array(phases)) @ vectors.conj().T, qubits)


def pragma_unitary(rows_text: str, qubits: Sequence[int], spend: Spend) -> list[Step]:
    _require_small(len(qubits), "a unitary matrix", spend)
    size = 2 ** len(qubits)
    rows = [row.split(",", size) for row in re.findall(r"\[([^\[\]]*)\]", rows_text)]
    if len(rows) != size or any(len(row) != size for row in rows):
        raise Fault(f"a unitary on {len(qubits)} qubit(s) needs {size} rows of {size} numbers.")
    numbers = [[number_in(entry) for entry in row] for row in rows]
    if any(
        number is None or not abs(number.real) + abs(number.imag) < 2 for row in numbers for number in row
    ):
        raise Fault("a unitary's entries are numbers such as 0.5 or 0.5 + 0.1im, at most 1 in size.")
    left, stretches, right = np.linalg.svd(np.array(numbers, complex))
    if (error := np.abs(stretches - 1).max()) > 10 * ROUNDING_ERROR:
        raise Fault(f"this matrix is not unitary: it changes lengths by up to {error:.3g}.")
    return _exact_steps(left @ right, qubits)


def _require_small(qubits: int, what: str, spend: Spend) -> None:
    if qubits > MAX_MATRIX_QUBITS:
        raise Fault(
            f"{what} on {qubits} qubits is above the limit of {MAX_MATRIX_QUBITS}. Write it as gates."
        )
    spend(_WORK_PER_ENTRY * 4**qubits)


def _exact_steps(matrix: ComplexArray, qubits: Sequence[int]) -> list[Step]:
    circuit = synthesise(matrix, range(len(qubits))) if qubits else ()
    phase = cmath.phase(np.vdot(state_of(circuit, len(qubits)), matrix[:, 0]))
    return [*moved(map(step_of, circuit), qubits), Step("gphase", (), phase)]


def _matrix_of(steps: list[Step], qubits: int) -> ComplexArray:
    tensor = np.eye(2**qubits, dtype=complex).reshape((2,) * qubits + (-1,))
    for step in steps:
        axes = step.controls + step.targets
        part = np.moveaxis(tensor, axes, range(len(axes)))[(1,) * len(step.controls)]
        factor = _factor(step)
        part[...] = (factor @ part.reshape(len(factor), -1)).reshape(part.shape)
    return tensor.reshape(2**qubits, -1)


def _factor(step: Step) -> ComplexArray:
    if step.name in ("p", "gphase"):
        return np.diag([1] * len(step.targets) + [cmath.exp(1j * (step.angle or 0))])
    return matrix_of(Gate(step.name, step.targets, step.angle))
