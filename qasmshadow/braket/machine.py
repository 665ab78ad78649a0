"""A machine as Amazon Braket lists it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from qasmshadow.braket.request import action_of
from qasmshadow.formats.targets import VERBATIM_BOX
from qasmshadow.ir.counting import RESET
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.sources.listed import native_target
from qasmshadow.support.errors import InputError

# What a QPU charges for each task, beside its shots. No capability document states it.
TASK_FEE = Decimal("0.30")
# IQM's reset is a measurement and a flip that depends on it.
FEED_FORWARD = frozenset({"measure_ff", "cc_prx"})
# How often that reset is taken to fail, as Garnet's does. No capability document states it.
FEED_FORWARD_RESET_ERROR = 0.05


@dataclass(frozen=True, kw_only=True)
class BraketMachine(Machine):
    """It takes Braket's portable gates, which the provider compiles, unless it is made `verbatim`."""

    # As in its ARN, such as "rigetti". Empty if that is not known.
    provider: str
    # Dead ones included.
    listed_qubits: int
    # Both in Braket's names: what a program may hold, and what a verbatim box may.
    operations: frozenset[str]
    native_gates: frozenset[str] = frozenset()
    # As the service reports it. None when it was not asked.
    status: str | None = None
    # Why it has that status, and until when, if that is known.
    status_reason: str | None = None
    envelope: Callable[[Sequence[str]], str] = action_of

    @property
    def why(self) -> str:
        """The reason, to follow the status in a sentence."""
        return f" ({self.status_reason})" if self.status_reason else ""

    @property
    def usable_qubits(self) -> int:
        if self.routed:
            return super().usable_qubits
        return min(self.listed_qubits, self.limits.max_qubits or self.listed_qubits)

    def verbatim(self) -> "BraketMachine":
        """For verbatim programs, which we place and route, and the provider runs as they are."""
        if self.routed:
            return self
        if self.simulator or not self.native_gates:
            raise InputError(f"native: {self.name} lists no native gates. Leave --native out.")
        if self.edges == frozenset():
            raise InputError(
                f"native: we do not know which couplers of {self.name} work today. Save its capability "
                f"document with `aws braket get-device --device-arn {self.arn or 'ARN'} > device.json`, and "
                "pass that file as the device."
            )
        target = native_target(
            self.name,
            VERBATIM_BOX,
            self.wiring,
            self.native_gates,
            features=frozenset({RESET} if self.native_gates >= FEED_FORWARD else ()),
            # A capability document does not say which angles its rx takes, and Rigetti's takes only these.
            quarter_turns="rx" in self.native_gates,
        )
        return replace(self, target=target)
