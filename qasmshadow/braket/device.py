"""What compiling and pricing need to know about a device."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from qasmshadow.braket.request import action_of
from qasmshadow.formats.targets import Target, device_target
from qasmshadow.machines.machine import Errors, Limits, Machine, ProgramSets, Tariff
from qasmshadow.support.errors import InputError

# What a QPU charges for each task, beside its shots. No capability document states it.
TASK_FEE = Decimal("0.30")


@dataclass(frozen=True)
class GateErrors:
    """The chance that one native gate goes wrong, typical of the device."""

    one_qubit: float
    two_qubit: float
    # Whether zz by any angle is one native gate. Elsewhere it takes two, and so does a controlled phase.
    native_zz: bool = False


@dataclass(frozen=True, kw_only=True)
class Device:
    """A device of Amazon Braket, as its capability document or a built-in profile describes it."""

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
    limits: Limits = field(default_factory=Limits)
    gate_errors: GateErrors | None = None
    all_to_all: bool = True
    program_sets: ProgramSets | None = None
    simulator: bool = False
    # As the service reports it; None when it was not asked.
    status: str | None = None
    # Why it has that status, and until when, if that is known.
    status_reason: str | None = None

    @property
    def why(self) -> str:
        """The reason, to follow the status in a sentence."""
        return f" ({self.status_reason})" if self.status_reason else ""

    @property
    def target(self) -> Target:
        return device_target(self.name, self.operations)

    @property
    def usable_qubits(self) -> int:
        return min(self.qubits, self.limits.max_qubits or self.qubits)

    @property
    def machine(self) -> Machine:
        """The device as the compiler sees it."""
        rates = self.gate_errors
        return Machine(
            name=self.name,
            qubits=tuple(range(self.qubits)),
            edges=None if self.all_to_all else frozenset(),
            target=self.target,
            errors=Errors(rates.one_qubit, rates.two_qubit) if rates else None,
            native_zz=bool(rates and rates.native_zz),
            limits=self.limits,
            min_shots=self.min_shots,
            max_shots=self.max_shots,
            tariff=self._tariff,
            program_sets=self.program_sets,
            envelope=action_of,
            simulator=self.simulator,
            arn=self.arn,
        )

    @property
    def tariff(self) -> str:
        return str(self._tariff)

    def cost(self, shots: int) -> Decimal | None:
        """None where it cannot be known beforehand."""
        return self._tariff.cost(shots)

    @property
    def _tariff(self) -> Tariff:
        return Tariff(self.price, self.price_unit, TASK_FEE)

    def with_limits(self, overrides: Limits | None) -> "Device":
        return replace(self, limits=replace(self.limits, **overrides.stated())) if overrides else self

    def require_shots(self, shots: int) -> None:
        if not self.min_shots <= shots <= self.max_shots:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self.name}. Use from "
                f"{self.min_shots:,} to {self.max_shots:,}."
            )
