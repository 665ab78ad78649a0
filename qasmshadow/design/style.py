"""The choices of how to build a circuit that leave the distribution of its outcomes as it is."""

from dataclasses import dataclass
from typing import Literal

DEFAULT_LAYOUT = "read-once"
# It needs nothing but gates and final measurements, so every target can run it.
PLAINEST_LAYOUT = "static"


@dataclass(frozen=True)
class Style:
    """How a measurement is to be built. No choice here changes the distribution of the outcomes."""

    layout: str = DEFAULT_LAYOUT
    pointer_batch: int = 1
    # Ancillas are added where they save cx gates, as long as the program has no more qubits than this.
    spares_up_to: float = 0
    # For counting only: a copy is one qubit, and each circuit on it a `StandIn`.
    outline: bool = False
    # How `counter` adds a copy's outcome: by rotations in the Fourier basis, or by Toffoli gates.
    coupling: Literal["rotations", "adder"] = "rotations"
    # The copies that an adder holds at once. None leaves the choice to `Method.settled`.
    copy_batch: int | None = None
    # Whether T gates count for more than qubits and two-qubit gates do.
    fewest_t_gates: bool = False
    # Whether couplings are written as rzz, with their one-qubit rotations merged. The compiler sets it.
    merges_rotations: bool = False
