"""What compiling and pricing need to know about a device."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from qasmshadow.braket.request import action_of
from qasmshadow.formats.targets import VERBATIM_BOX, Target, device_target
from qasmshadow.machines.machine import Errors, Limits, Machine, ProgramSets, Tariff
from qasmshadow.machines.sources.hardware import Hardware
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
    # As in its ARN, such as "rigetti". Empty if that is not known.
    provider: str = ""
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
    # Its physical qubits, couplers and native gates, with the errors of each.
    hardware: Hardware | None = field(default=None, repr=False, compare=False)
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
        """The form of its programs, unless they are verbatim."""
        return device_target(self.name, self.operations)

    @property
    def usable_qubits(self) -> int:
        """The most that one program may take."""
        return min(self.qubits, self.limits.max_qubits or self.qubits)

    @property
    def machine(self) -> Machine:
        """The device as the compiler sees it, for programs that the provider's compiler places and routes."""
        rates, hardware = self.gate_errors, self.hardware or Hardware(qubits=(), gates=())
        labels = tuple(hardware.qubits) if len(hardware.qubits) == self.qubits else tuple(range(self.qubits))
        return self._at_braket(
            Machine(
                name=self.name,
                qubits=labels,
                edges=None if self.all_to_all else hardware.edges() or frozenset(),
                target=self.target,
                errors=hardware.errors() or (Errors(rates.one_qubit, rates.two_qubit) if rates else None),
                native_zz=bool(rates and rates.native_zz),
            )
        )

    @property
    def native_machine(self) -> Machine:
        """The same for verbatim programs, which we place and route, and the provider runs as they are."""
        if self.simulator or (self.hardware and not self.hardware.gates):
            raise InputError(f"native: {self.name} lists no native gates. Leave --native out.")
        if self.hardware is None or not (self.all_to_all or self.hardware.couplers):
            raise InputError(
                f"native: we do not know which couplers of {self.name} work today. Save its capability "
                f"document with `aws braket get-device --device-arn {self.arn or 'ARN'} > device.json`, and "
                "pass that file as the device."
            )
        return self._at_braket(self.hardware.machine(self.name, VERBATIM_BOX))

    def _at_braket(self, machine: Machine) -> Machine:
        return replace(
            machine,
            limits=self.limits,
            min_shots=self.min_shots,
            max_shots=self.max_shots,
            ample_shots=None,
            tariff=self._tariff,
            program_sets=self.program_sets,
            envelope=action_of,
            simulator=self.simulator,
            arn=self.arn,
        )

    @property
    def tariff(self) -> str:
        """Its prices, in words."""
        return str(self._tariff)

    def cost(self, shots: int) -> Decimal | None:
        """None where it cannot be known beforehand."""
        return self._tariff.cost(shots)

    @property
    def _tariff(self) -> Tariff:
        return Tariff(self.price, self.price_unit, TASK_FEE)

    def with_limits(self, overrides: Limits | None) -> "Device":
        """The same device, with the limits that `overrides` states in place of its own."""
        return replace(self, limits=replace(self.limits, **overrides.stated())) if overrides else self

    def require_shots(self, shots: int) -> None:
        """Refuse a number of shots that one task cannot take."""
        if not self.min_shots <= shots <= self.max_shots:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self.name}. Use from "
                f"{self.min_shots:,} to {self.max_shots:,}."
            )
