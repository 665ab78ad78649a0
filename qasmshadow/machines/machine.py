"""The one description of a machine, whatever its source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from qasmshadow.formats.targets import Target
from qasmshadow.ir.counting import Counts
from qasmshadow.ir.gates import KINDS
from qasmshadow.support.errors import InputError

# Two qubits, the lower first.
Edge = tuple[int, int]
# From this many expected gate errors a shot, most shots have one.
SWAMPING_ERRORS = 1.0


@dataclass(frozen=True)
class Limits:
    """How large a program may be. None is no limit. Each is named as the option that overrides it.

    >>> Limits(max_qubits=20).stated()
    {'max_qubits': 20}
    """

    max_qubits: int | None = None
    max_gates: int | None = None
    max_gate_shots: int | None = None
    max_program_bytes: int | None = None
    max_two_qubit_gates: int | None = None
    # On the busiest qubit, as IBM counts them.
    max_qubit_instructions: int | None = None

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            if value < 1:
                raise InputError(f"{name.replace('_', '-')}: found {value}. Use a whole number from 1 up.")

    def stated(self) -> dict[str, int]:
        """The limits that are set."""
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class Errors:
    """Average infidelities of native gates, and the chance that a measured bit flips. Z turns are free."""

    # Typical values, which hold wherever the tables below are silent.
    one_qubit: float = 0.0
    two_qubit: float = 0.0
    readout: float = 0.0
    by_qubit: Mapping[int, float] = field(default_factory=dict)
    by_edge: Mapping[Edge, float] = field(default_factory=dict)
    # The chances of reading 1 for 0, and 0 for 1.
    readout_by_qubit: Mapping[int, tuple[float, float]] = field(default_factory=dict)

    def of_gate(self, *qubits: int) -> float:
        """Of one pulse on a qubit, or one native gate on a pair."""
        if len(qubits) == 1:
            return self.by_qubit.get(qubits[0], self.one_qubit)
        return self.by_edge.get((min(qubits), max(qubits)), self.two_qubit)

    def of_readout(self, qubit: int) -> tuple[float, float]:
        """The chances of reading 1 for 0, and 0 for 1."""
        return self.readout_by_qubit.get(qubit, (self.readout, self.readout))


@dataclass(frozen=True)
class Tariff:
    """In USD."""

    price: Decimal | None = None
    # "shot" or "minute".
    unit: str = "shot"
    task_fee: Decimal = Decimal(0)

    def __str__(self) -> str:
        if self.price is None:
            return "no price stated"
        fee = f"{self.task_fee} USD a task + " if self.unit == "shot" else ""
        return f"{fee}{self.price:f} USD a {self.unit}"

    def cost(self, shots: int, tasks: int = 1) -> Decimal | None:
        """None where it cannot be known beforehand."""
        if self.price is None or self.unit != "shot":
            return None
        return tasks * self.task_fee + shots * self.price


@dataclass(frozen=True)
class ProgramSets:
    """The limits on a task that carries several programs for one fee. Its shots are those of all."""

    most_programs: int
    most_shots: int
    least_shots: int = 1


@dataclass(frozen=True, kw_only=True)
class Machine:
    """Qubits, their couplings, the gates that they take, their errors, and limits and prices."""

    name: str
    # The labels of the qubits that work.
    qubits: tuple[int, ...]
    # The couplers that work, without direction. None if every pair is coupled.
    edges: frozenset[Edge] | None = None
    # The text that it takes unless another is asked for, with its gates and dynamic features.
    target: Target
    # Whether programs are placed and routed by us. If not, the vendor's compiler does that.
    routed: bool = False
    errors: Errors | None = None
    # Whether a ZZ turn by any angle is one native gate. Elsewhere it takes two.
    native_zz: bool = False
    limits: Limits = Limits()
    # For each program.
    min_shots: int = 1
    max_shots: int = 10**9
    # What to take where no number of shots meets epsilon, if not as many as it allows.
    ample_shots: int | None = None
    tariff: Tariff = Tariff()
    # None if each program is a task of its own.
    program_sets: ProgramSets | None = None
    # What its service wraps the programs of one task in. `max_program_bytes` is a limit on that.
    envelope: Callable[[Sequence[str]], str] = "".join
    simulator: bool = False
    # Its name at the service that runs it.
    arn: str | None = None
    # What its user should know, such as what its description left unsaid.
    notes: tuple[str, ...] = ()
    # The files that it was read from, which no output may overwrite.
    files: tuple[Path, ...] = ()

    @cached_property
    def largest_part(self) -> int:
        """The most qubits that working couplers join together."""
        if self.edges is None:
            return len(self.qubits)
        part_of = {qubit: {qubit} for qubit in self.qubits}
        for edge in self.edges:
            smaller, larger = sorted((part_of[qubit] for qubit in edge), key=len)
            if smaller is not larger:
                larger |= smaller
                part_of.update(dict.fromkeys(smaller, larger))
        return max(map(len, part_of.values()), default=0)

    @property
    def usable_qubits(self) -> int:
        """The most that one program may take."""
        available = self.largest_part if self.routed else len(self.qubits)
        return min(available, self.limits.max_qubits or available)

    def gate_errors(self, counts: Counts) -> float | None:
        """Expected in one shot, at the typical rates. None where no rates are known."""
        if self.errors is None:
            return None
        total = 0.0
        for name, number in counts.by_gate.items():
            kind = KINDS[name]
            if kind.qubits == 2:
                total += (
                    number * self.errors.two_qubit * (2 if kind.is_rotation and not self.native_zz else 1)
                )
            elif not kind.is_diagonal:
                total += number * self.errors.one_qubit
        return total

    def request_size(self, texts: Sequence[str]) -> int:
        """The bytes that these programs take in one task."""
        return len(self.envelope(texts).encode())

    def with_target(self, target: Target) -> "Machine":
        """The same machine, written for in another form or with fewer of its gates."""
        native_zz = self.native_zz and not (target.native and target.gates.isdisjoint({"rzz", "rxx"}))
        return replace(self, target=target, native_zz=native_zz)

    def with_limits(self, overrides: Limits | None) -> "Machine":
        """The same machine, with the limits that `overrides` states in place of its own."""
        return replace(self, limits=replace(self.limits, **overrides.stated())) if overrides else self
