"""The one description of a machine, whatever its source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Self

from qasmshadow.formats.targets import Target, Wiring
from qasmshadow.ir.counting import Counts
from qasmshadow.ir.gates import KINDS
from qasmshadow.machines.graphs import components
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
    """Average infidelities of native gates, and the chances that readouts and resets fail. `rz` is free."""

    # Typical values, which hold wherever the tables below are silent.
    one_qubit: float = 0.0
    two_qubit: float = 0.0
    readout: float = 0.0
    by_qubit: Mapping[int, float] = field(default_factory=dict)
    by_edge: Mapping[Edge, float] = field(default_factory=dict)
    # The chances of reading 1 for 0, and 0 for 1.
    readout_by_qubit: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    # The chance that a reset leaves |1⟩. None if it is not stated.
    reset: float | None = None
    reset_by_qubit: Mapping[int, float] = field(default_factory=dict)

    def of_gate(self, *qubits: int) -> float:
        """Of one pulse on a qubit, or one native gate on a pair."""
        if len(qubits) == 1:
            return self.by_qubit.get(qubits[0], self.one_qubit)
        return self.by_edge.get((min(qubits), max(qubits)), self.two_qubit)

    def of_readout(self, qubit: int) -> tuple[float, float]:
        """The chances of reading 1 for 0, and 0 for 1."""
        return self.readout_by_qubit.get(qubit, (self.readout, self.readout))

    def of_reset(self, qubit: int) -> tuple[float, float]:
        """The chances that a reset leaves |1⟩, from |0⟩ and from |1⟩.

        Unless they are stated, a reset is a readout and a flip, which fails whenever the qubit is misread.
        """
        stated = self.reset_by_qubit.get(qubit, self.reset)
        return self.of_readout(qubit) if stated is None else (stated, stated)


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


@dataclass(frozen=True)
class JobLimits:
    """What one job of a backend may hold, so more takes several jobs. None is no limit."""

    max_circuits: int | None = None
    # Of each circuit, and of all together.
    max_shots: int | None = None
    max_total_shots: int | None = None


@dataclass(frozen=True, kw_only=True)
class Machine:
    """Qubits, their couplings, the gates that they take, their errors, and limits and prices."""

    name: str
    # The qubits and couplers that work. It lists no edge if we do not know which neighbours are coupled.
    wiring: Wiring
    # The text that it takes unless another is asked for, with its gates and dynamic features.
    target: Target
    errors: Errors | None = None
    # In seconds, by a gate's name or "measure" or "reset", and by its qubits, where () stands for any.
    durations: Mapping[tuple[str, tuple[int, ...]], float] = field(default_factory=dict, repr=False)
    # Whether a ZZ rotation by any angle is one native gate. Elsewhere it takes two.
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
    job_limits: JobLimits = JobLimits()
    # What its service wraps the programs of one task in. `max_program_bytes` is a limit on that.
    envelope: Callable[[Sequence[str]], str] = "".join
    simulator: bool = False
    # Its name at the service that runs it.
    arn: str | None = None
    # What its user should know, such as what its description left unsaid.
    notes: tuple[str, ...] = ()
    # The files that it was read from, which no output may overwrite.
    files: tuple[Path, ...] = ()

    @property
    def qubits(self) -> tuple[int, ...]:
        """The labels of the qubits that work."""
        return self.wiring.qubits

    @property
    def edges(self) -> frozenset[Edge] | None:
        """The couplers that work, without direction. None if every pair is coupled."""
        return self.wiring.edges

    @property
    def routed(self) -> bool:
        """Whether we place and route its programs. If not, the vendor's compiler does."""
        return self.target.physical

    @cached_property
    def largest_part(self) -> int:
        """The most qubits that working couplers join together."""
        if self.edges is None:
            return len(self.qubits)
        return max(map(len, components(self.qubits, self.edges)), default=0)

    @property
    def usable_qubits(self) -> int:
        """The most that one program may take."""
        available = self.largest_part if self.routed else len(self.qubits)
        return min(available, self.limits.max_qubits or available)

    def duration(self, operation: str, *qubits: int) -> float | None:
        """The seconds that a gate, "measure" or "reset" takes on these qubits. None if it is not stated."""
        return self.durations.get((operation, qubits), self.durations.get((operation, ())))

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

    def with_target(self, target: Target) -> Self:
        """The same machine, written for in another form or with fewer of its gates."""
        native_zz = self.native_zz and not (target.native and target.gates.isdisjoint({"rzz", "rxx"}))
        return replace(self, target=target, native_zz=native_zz)

    def with_limits(self, overrides: Limits | None) -> Self:
        """The same machine, with the limits that `overrides` states in place of its own."""
        return replace(self, limits=replace(self.limits, **overrides.stated())) if overrides else self
