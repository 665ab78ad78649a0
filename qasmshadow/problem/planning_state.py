"""The state that a plan is made for. A wrong one costs shots, and never truth."""

from dataclasses import dataclass
from typing import Literal

from qasmshadow.spec.forms import State


@dataclass(frozen=True, eq=False)
class PlanningState:
    """What a spec says of it. `guessed_state` works it out, which only some plans need."""

    form: State | Literal["cisd", "hartree-fock"]
    # For each of the state's qubits that a copy holds, its number in the spec.
    held: tuple[int, ...]
    # The Hartree–Fock bits on all the spec's qubits, if the spec settles them.
    reference: str | None = None
    # False for the spec's own amplitudes, which are kept so that their circuit need not be simulated.
    is_named: bool = True
