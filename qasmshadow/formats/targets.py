"""The targets. Each is one row of capabilities, which drives lowering and printing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from qasmshadow.formats.qasm.printer import BRAKET, QASM2, QASM3, VERBATIM, Dialect, Loops
from qasmshadow.ir.counting import FEED_FORWARD, MID_CIRCUIT_MEASUREMENT, RESET
from qasmshadow.ir.gates import GATES, KINDS, NATIVE_ENTANGLERS, can_rebase_to
from qasmshadow.support.errors import InputError, unknown_name

_ONE_QUBIT = frozenset(name for name, kind in GATES.items() if kind.qubits == 1)
_STANDARD = _ONE_QUBIT | {"cx", "cz", "cp", "crz"}
_QIR = _ONE_QUBIT | {"cz", "rzz"}
DYNAMIC = frozenset({RESET, MID_CIRCUIT_MEASUREMENT})
_ADAPTIVE = DYNAMIC | {FEED_FORWARD}


@dataclass(frozen=True)
class Wiring:
    """The physical qubits and couplers of a machine, which a placed and routed program may use."""

    qubits: tuple[int, ...]
    # Pairs with the lower qubit first. None if every pair is coupled.
    edges: frozenset[tuple[int, int]] | None = None
    # The pairs (control, target) that are listed in that direction only, which cx and ecr must follow.
    one_way: frozenset[tuple[int, int]] = frozenset()

    def allows(self, gate: str, qubits: Sequence[int]) -> bool:
        """Whether an operation exists on these qubits.

        >>> line = Wiring((0, 1, 2), frozenset({(0, 1), (1, 2)}), one_way=frozenset({(1, 0)}))
        >>> line.allows("cx", [1, 0]), line.allows("cx", [0, 1]), line.allows("cz", [0, 2])
        (True, False, False)
        """
        if len(qubits) != 2 or self.edges is None:
            return self._labels.issuperset(qubits)
        wrong_way = gate in ("cx", "ecr") and (qubits[1], qubits[0]) in self.one_way
        return (min(qubits), max(qubits)) in self.edges and not wrong_way

    @cached_property
    def _labels(self) -> frozenset[int]:
        return frozenset(self.qubits)


@dataclass(frozen=True)
class Target:
    """A form of text: its language, its gates, and what it may hold beside them."""

    name: str
    # An OpenQASM dialect, or the name of a QIR profile.
    language: Dialect | Literal["base_profile", "adaptive_profile"]
    gates: frozenset[str]
    loops: Loops = "none"
    definitions: bool = False
    features: frozenset[str] = DYNAMIC
    measures_before_reset: bool = False
    measures_every_qubit: bool = False
    # The machine that this row was cut down to.
    device: str | None = None
    # Whether `gates` are a machine's own, so that no other compiler need touch the program.
    native: bool = False
    # Set where programs are placed and routed, and name the machine's qubits.
    wiring: Wiring | None = None
    # Whether rx takes only ±π/2 and π.
    quarter_turns: bool = False
    # Further two-qubit gates, which are used only when asked for.
    optional_entanglers: frozenset[str] = frozenset()

    @property
    def physical(self) -> bool:
        """Whether programs name a machine's qubits, as `$k`."""
        return self.wiring is not None

    @property
    def verbatim(self) -> bool:
        """Whether the program is a verbatim box for Braket. Its resets are then IQM's experimental ones."""
        return not isinstance(self.language, str) and self.language.verbatim

    @property
    def has_toffoli(self) -> bool:
        """Whether programs may hold ccx: where they have the whole standard library, and no device."""
        return self.gates >= {"cx", "cz", "cp"} and not self.device

    @property
    def is_qir(self) -> bool:
        """Whether it is QIR and not OpenQASM."""
        return isinstance(self.language, str)

    @property
    def suffix(self) -> str:
        """The usual ending of its files."""
        return ".ll" if self.is_qir else ".qasm"

    @property
    def title(self) -> str:
        """How messages name it."""
        return f"the device {self.device}" if self.device else f"the target {self.name}"


TARGETS = {
    target.name: target
    for target in (
        Target("qasm3", QASM3, _STANDARD, "broadcast", definitions=True, features=_ADAPTIVE),
        Target("qasm3-indexed", QASM3, _STANDARD, "indexed", definitions=True, features=_ADAPTIVE),
        Target("qasm3-flat", QASM3, _STANDARD, features=_ADAPTIVE),
        Target("qasm2", QASM2, _STANDARD),
        Target(
            "ibm",
            QASM3,
            frozenset({"rz", "sx", "x", "cz"}),
            native=True,
            optional_entanglers=frozenset({"cx", "ecr", "rzz"}),
        ),
        Target(
            "braket",
            BRAKET,
            frozenset(GATES) - {"crz"},
            "repeat",
            definitions=True,
            measures_before_reset=True,
        ),
        Target("qir-base", "base_profile", _QIR, features=frozenset()),
        Target("qir-adaptive", "adaptive_profile", _QIR, features=_ADAPTIVE),
        Target("qir-looped", "adaptive_profile", _QIR, "indexed", definitions=True, features=_ADAPTIVE),
    )
}
DEFAULT_TARGET = TARGETS["qasm3"]
# What the Braket service takes: flat, static, and every qubit measured once at the end.
ANY_DEVICE = Target(
    "braket", BRAKET, TARGETS["braket"].gates, features=frozenset(), measures_every_qubit=True
)

# What becomes of it inside a verbatim box, once a device's own gates and wiring are filled in.
VERBATIM_BOX = Target("braket", VERBATIM, frozenset(), features=frozenset(), native=True)


def find_target(name: str) -> Target:
    """The row with this name."""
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
    if entangler not in NATIVE_ENTANGLERS:
        raise unknown_name("entangler", entangler, NATIVE_ENTANGLERS)
    if entangler not in _entanglers(target):
        others = ", ".join(name for name, row in TARGETS.items() if entangler in _entanglers(row))
        elsewhere = f", or one of the targets {others}" if others and not target.device else ""
        offered = " or ".join(_entanglers(target))
        raise InputError(f"entangler: {target.title} has no {entangler}. Use {offered}{elsewhere}.")
    one_qubit = frozenset(name for name in target.gates if KINDS[name].qubits == 1)
    return replace(target, gates=one_qubit | {entangler})


def _entanglers(target: Target) -> list[str]:
    return [name for name in NATIVE_ENTANGLERS if name in target.gates | target.optional_entanglers]
