"""What is to be estimated, reduced to projectors on one copy. Every later stage starts from here."""

from dataclasses import dataclass

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.commutators import Commutators
from qasmshadow.spec.forms import ObservableForm


@dataclass(frozen=True)
class Effect:
    """A projector on one copy: after `marker`, the qubit `flag` reads 1 exactly on it."""

    name: str
    marker: Circuit
    flag: int
    # Set when the projector is (I + pauli)/2.
    pauli: Pauli | None = None


@dataclass(frozen=True)
class Observable:
    """A reported value: `offset + Σ weight·P(effect)`, known in advance to lie in [low, high]."""

    name: str
    offset: float
    # (effect number, weight); empty for a multiple of the identity.
    weights: tuple[tuple[int, float], ...]
    low: float
    high: float
    # The user's promise that its variance in the state is at most this.
    variance: float | None = None


@dataclass(frozen=True)
class ReadoutError:
    """The chances of reading 1 for 0, and 0 for 1."""

    p01: float
    p10: float


@dataclass(frozen=True, eq=False)
class Problem:
    # The width of a copy: the state's qubits, then purification and work qubits.
    qubits: int
    preparation: Circuit
    # In the order in which they are measured.
    effects: tuple[Effect, ...]
    observables: tuple[Observable, ...]
    commutators: Commutators
    # On each observable, in its own units. None when sizes are fixed by hand and no accuracy is asked.
    epsilon: float | None
    delta: float = 0.05
    readout_error: ReadoutError | None = None
    # What the user should know about how the input was read.
    notes: tuple[str, ...] = ()
    # The observables as the user gave them, on the state's own qubits. Only baselines need these.
    forms: tuple[ObservableForm, ...] = ()
    state_qubits: int = 0
