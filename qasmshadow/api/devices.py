"""`devices`: the Braket devices that have short names, each as a summary of its machine."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from qasmshadow.braket.machine import TASK_FEE, BraketMachine
from qasmshadow.braket.profiles import PROFILES
from qasmshadow.formats.targets import Target, Wiring, device_target
from qasmshadow.machines.machine import Errors, Limits, ProgramSets, Tariff
from qasmshadow.support.errors import InputError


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
    # The machine that this sums up, with its couplers, its native gates and the errors of each.
    hardware: BraketMachine | None = field(default=None, repr=False, compare=False)
    program_sets: ProgramSets | None = None
    simulator: bool = False
    # As the service reports it; None when it was not asked.
    status: str | None = None
    # Why it has that status, and until when, if that is known.
    status_reason: str | None = None

    @property
    def why(self) -> str:
        """The reason, to follow the status in a sentence."""
        return self.machine.why

    @property
    def target(self) -> Target:
        """The form of its programs, unless they are verbatim."""
        return self.machine.target

    @property
    def usable_qubits(self) -> int:
        """The most that one program may take."""
        return self.machine.usable_qubits

    @property
    def machine(self) -> BraketMachine:
        """The device as the compiler sees it, for programs that the provider's compiler places and routes."""
        known, rates = self.hardware, self.gate_errors
        wiring = Wiring(tuple(range(self.qubits)), None if self.all_to_all else frozenset())
        errors = Errors(rates.one_qubit, rates.two_qubit) if rates else None
        native_zz = bool(rates and rates.native_zz)
        # The details hold as long as the fields that sum them up have not been replaced.
        if known and self.all_to_all == (known.edges is None):
            wiring = known.wiring
        if known and rates == _gate_errors(known):
            errors, native_zz = known.errors, known.native_zz
        return BraketMachine(
            name=self.name,
            arn=self.arn,
            provider=self.provider,
            wiring=wiring,
            listed_qubits=self.qubits,
            operations=self.operations,
            target=device_target(self.name, self.operations),
            native_gates=known.native_gates if known else frozenset(),
            native_zz=native_zz,
            errors=errors,
            min_shots=self.min_shots,
            max_shots=self.max_shots,
            tariff=Tariff(self.price, self.price_unit, TASK_FEE),
            limits=self.limits,
            program_sets=self.program_sets,
            simulator=self.simulator,
            status=self.status,
            status_reason=self.status_reason,
        )

    @property
    def native_machine(self) -> BraketMachine:
        """The same for verbatim programs, which we place and route, and the provider runs as they are."""
        return self.machine.verbatim()

    @property
    def tariff(self) -> str:
        """Its prices, in words."""
        return str(self.machine.tariff)

    def cost(self, shots: int) -> Decimal | None:
        """None where it cannot be known beforehand."""
        return self.machine.tariff.cost(shots)

    def with_limits(self, overrides: Limits | None) -> "Device":
        """The same device, with the limits that `overrides` states in place of its own."""
        return replace(self, limits=self.machine.with_limits(overrides).limits)

    def require_shots(self, shots: int) -> None:
        """Refuse a number of shots that one task cannot take."""
        if not self.min_shots <= shots <= self.max_shots:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self.name}. Use from "
                f"{self.min_shots:,} to {self.max_shots:,}."
            )


def devices(*, live: bool = False, profile: str | None = None) -> dict[str, Device]:
    """Our profiles by short name. With `live`, what the service says of each now, and its status."""
    machines = PROFILES
    if live:
        from qasmshadow.braket.service import live_devices

        machines = live_devices(PROFILES, profile)
    return {name: _summary(machine) for name, machine in machines.items()}


def _summary(machine: BraketMachine) -> Device:
    return Device(
        name=machine.name,
        arn=machine.arn,
        provider=machine.provider,
        qubits=machine.listed_qubits,
        operations=machine.operations,
        min_shots=machine.min_shots,
        max_shots=machine.max_shots,
        price=machine.tariff.price,
        price_unit=machine.tariff.unit,
        limits=machine.limits,
        gate_errors=_gate_errors(machine),
        all_to_all=machine.edges is None,
        hardware=machine,
        program_sets=machine.program_sets,
        simulator=machine.simulator,
        status=machine.status,
        status_reason=machine.status_reason,
    )


def _gate_errors(machine: BraketMachine) -> GateErrors | None:
    errors = machine.errors
    return (
        GateErrors(errors.one_qubit, errors.two_qubit, machine.native_zz)
        if errors and errors.two_qubit
        else None
    )
