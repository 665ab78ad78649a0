"""The gates that a program may use without defining them, as parts of a listing."""

from functools import lru_cache

import numpy as np

from qasmshadow.formats.listing import Definition, Step, Use
from qasmshadow.formats.qasm.library import LIBRARY
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.statevector import unitary_of
from qasmshadow.ir.steps import lowered

_COMMON = "x y z h s sdg t tdg rx ry rz cx cy cz ch crz ccx id u1 u2 u3 p sx cp crx cry cu swap cswap"
ALWAYS_KNOWN = frozenset(("U", "CX"))
_VERSION_2 = f"{_COMMON} u sxdg cu1 cu3 csx rxx rzz rccx rc3x c3x c3sqrtx c4x"
# For each version, the files that it may include and their gates. Qiskit's qelib1.inc has more than the
# original, and hqslib1.inc is pytket's.
INCLUDED = {
    2: {
        "qelib1.inc": frozenset(f"{_VERSION_2} u0".split()),
        "hqslib1.inc": frozenset(f"{_VERSION_2} cs csdg Rz U1q ZZ RZZ Rxxyyzz".split()),
    },
    3: {"stdgates.inc": frozenset(f"{_COMMON} phase cphase".split())},
}
_MAX_COMPARED_STEPS = 10_000


@lru_cache(maxsize=2**14)
def known_gate(name: str, angles: tuple[float, ...]) -> Step | Use:
    """A gate of the library in the IR's gates, up to a global phase, and as yet without operands."""
    known = LIBRARY[name]
    steps = [Step(gate.name, gate.qubits, gate.angle) for gate in lowered(known.steps(*angles))]
    if len(steps) == 1 and steps[0].operands == tuple(range(known.qubits)):
        return steps[0]
    return Use(Definition(name, known.qubits, tuple((0, step) for step in steps)), ())


def defined_gate(definition: Definition, angles: tuple[float, ...], line: int) -> Step | Use:
    """Qiskit and the services take a well-known name for their own gate, so its definition must agree."""
    known = LIBRARY.get(definition.name)
    if known is None or (known.parameters, known.qubits) != (len(angles), definition.qubits):
        return Use(definition, ())
    steps = [step for _, step in definition.steps] if definition.length <= _MAX_COMPARED_STEPS else None
    if steps is not None and all(len(set(step.operands)) == len(step.operands) for step in steps):
        found = unitary_of((Gate(*step) for step in steps), known.qubits)
        usual = unitary_of(lowered(known.steps(*angles)), known.qubits)
        error = np.abs(found - usual * np.exp(1j * np.angle(np.vdot(usual, found)))).max()
        if error <= 1e-15 * (4 + len(steps) + sum(map(abs, angles))):
            return known_gate(definition.name, angles)
    raise Fault(f"{definition.name} is defined as another gate than other tools know by that name.", line)
