"""The targets. Each is one row of capabilities, which drives lowering and printing."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from qasmshadow.formats.qasm.printer import BRAKET, QASM2, QASM3, Dialect, Loops
from qasmshadow.ir.counting import MID_CIRCUIT_MEASUREMENT, RESET
from qasmshadow.ir.gates import ENTANGLERS, GATES, can_rebase_to
from qasmshadow.support.errors import InputError, unknown_name

_ONE_QUBIT = frozenset(name for name, kind in GATES.items() if kind.qubits == 1)
_STANDARD = _ONE_QUBIT | {"cx", "cz", "cp", "crz"}
_QIR = _ONE_QUBIT | {"cz", "rzz"}
_DYNAMIC = frozenset({RESET, MID_CIRCUIT_MEASUREMENT})


@dataclass(frozen=True)
class Target:
    name: str
    # An OpenQASM dialect, or the name of a QIR profile.
    language: Dialect | Literal["base_profile", "adaptive_profile"]
    gates: frozenset[str]
    loops: Loops = "none"
    definitions: bool = False
    features: frozenset[str] = _DYNAMIC
    measures_before_reset: bool = False
    measures_every_qubit: bool = False
    # The Braket device that this row was cut down to.
    device: str | None = None

    @property
    def is_qir(self) -> bool:
        return isinstance(self.language, str)

    @property
    def suffix(self) -> str:
        return ".ll" if self.is_qir else ".qasm"

    @property
    def title(self) -> str:
        return f"the device {self.device}" if self.device else f"the target {self.name}"


TARGETS = {
    target.name: target
    for target in (
        Target("qasm3", QASM3, _STANDARD, "broadcast", definitions=True),
        Target("qasm3-indexed", QASM3, _STANDARD, "indexed", definitions=True),
        Target("qasm3-flat", QASM3, _STANDARD),
        Target("qasm2", QASM2, _STANDARD),
        Target(
            "braket",
            BRAKET,
            frozenset(GATES) - {"crz"},
            "repeat",
            definitions=True,
            measures_before_reset=True,
        ),
        Target("qir-base", "base_profile", _QIR, features=frozenset()),
        Target("qir-adaptive", "adaptive_profile", _QIR),
        Target("qir-looped", "adaptive_profile", _QIR, "indexed", definitions=True),
    )
}
DEFAULT_TARGET = TARGETS["qasm3"]
# What the Braket service takes: flat, static, and every qubit measured once at the end.
ANY_DEVICE = Target(
    "braket", BRAKET, TARGETS["braket"].gates, features=frozenset(), measures_every_qubit=True
)


def find_target(name: str) -> Target:
    if name not in TARGETS:
        raise unknown_name("target", name, TARGETS)
    return TARGETS[name]


def device_target(device: str, operations: Collection[str]) -> Target:
    """The row for a Braket device that lists these operations."""
    gates = frozenset(name for name in ANY_DEVICE.gates if BRAKET.names.get(name, name) in operations)
    if not can_rebase_to(gates):
        raise InputError(
            f"the device {device} lists the operations {', '.join(sorted(operations)) or 'none'}. "
            "We need rx, ry, rz and one of cnot, cz and zz."
        )
    return replace(ANY_DEVICE, gates=gates, device=device)


def with_entangler(target: Target, entangler: str) -> Target:
    """The same row with a single two-qubit gate."""
    if entangler not in ENTANGLERS:
        raise unknown_name("entangler", entangler, ENTANGLERS)
    if entangler not in target.gates:
        offered = " or ".join(name for name in ENTANGLERS if name in target.gates)
        others = ", ".join(name for name, row in TARGETS.items() if entangler in row.gates)
        raise InputError(
            f"entangler: {target.title} has no {entangler}. Use {offered}, or one of the targets {others}."
        )
    return replace(target, gates=target.gates & _ONE_QUBIT | {entangler})
