"""What compiling and pricing need to know about a device."""

from dataclasses import dataclass, replace
from decimal import Decimal

from qasmshadow.formats.targets import Target, device_target
from qasmshadow.ir.counting import Counts
from qasmshadow.ir.gates import GATES
from qasmshadow.support.errors import InputError

# What a QPU charges for each task, beside its shots. No capability document states it.
TASK_FEE = Decimal("0.30")
# From this many expected gate errors a shot, most shots have one.
SWAMPING_ERRORS = 1.0


@dataclass(frozen=True)
class Limits:
    """None is no limit. Each is named as the option that overrides it."""

    max_qubits: int | None = None
    max_gates: int | None = None
    max_gate_shots: int | None = None
    max_program_bytes: int | None = None

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            if value < 1:
                raise InputError(f"{name.replace('_', '-')}: found {value}. Use a whole number from 1 up.")

    def stated(self) -> dict[str, int]:
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class GateErrors:
    """The chance that one native gate goes wrong, typical of the device."""

    one_qubit: float
    two_qubit: float
    # Whether zz by any angle is one native gate. Elsewhere it takes two, and so does a controlled phase.
    native_zz: bool = False

    def expected(self, counts: Counts) -> float:
        """Errors in one shot, before routing. Turns about Z are done in software, and cost nothing."""
        total = 0.0
        for name, number in counts.by_gate.items():
            kind = GATES[name]
            if kind.qubits == 2:
                total += number * self.two_qubit * (2 if kind.is_rotation and not self.native_zz else 1)
            elif not kind.is_diagonal:
                total += number * self.one_qubit
        return total


@dataclass(frozen=True, kw_only=True)
class Device:
    name: str
    # None for a capability document, which does not say whose it is.
    arn: str | None
    qubits: int
    # In Braket's names.
    operations: frozenset[str]
    min_shots: int
    max_shots: int
    # USD for each `price_unit`, "shot" or "minute".
    price: Decimal | None
    price_unit: str = "shot"
    limits: Limits = Limits()
    gate_errors: GateErrors | None = None
    all_to_all: bool = True
    simulator: bool = False
    # As the service reports it; None when it was not asked.
    status: str | None = None

    @property
    def target(self) -> Target:
        return device_target(self.name, self.operations)

    @property
    def usable_qubits(self) -> int:
        return min(self.qubits, self.limits.max_qubits or self.qubits)

    @property
    def tariff(self) -> str:
        if self.price is None:
            return "no price stated"
        fee = f"{TASK_FEE} USD a task + " if self.price_unit == "shot" else ""
        return f"{fee}{self.price:f} USD a {self.price_unit}"

    def cost(self, shots: int) -> Decimal | None:
        """None where it cannot be known beforehand."""
        return None if self.price is None or self.price_unit != "shot" else TASK_FEE + shots * self.price

    def with_limits(self, overrides: Limits | None) -> "Device":
        return replace(self, limits=replace(self.limits, **overrides.stated())) if overrides else self

    def require_shots(self, shots: int) -> None:
        if not self.min_shots <= shots <= self.max_shots:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self.name}. Use from "
                f"{self.min_shots:,} to {self.max_shots:,}."
            )
