"""The keys of a spec and their types. The JSON Schema is made from these models."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag, WithJsonSchema

from qasmshadow.fermions.encodings import EncodingName
from qasmshadow.fermions.molecules import SpinOrder
from qasmshadow.support.limits import (
    MAX_COPIES,
    MAX_EFFECTS,
    MAX_QUBITS,
    MAX_STEP,
    MAX_WEIGHT,
    MIN_DELTA,
    MIN_STEP,
)

Layout = Literal["read-once", "sequential", "constant-memory", "log-memory", "static"]
Side = Literal["left", "right"]
HARTREE_FOCK = "hartree-fock"


def _as_whole(value: Any) -> Any:
    """JSON has one kind of number, and people write a million as 1e6."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Count = Annotated[int, Field(ge=1, le=MAX_COPIES), BeforeValidator(_as_whole)]
Qubit = Annotated[int, Field(ge=0), BeforeValidator(_as_whole)]
Electrons = Annotated[
    Annotated[Qubit, Tag("<total>")]
    | Annotated[list[Qubit], Field(min_length=2, max_length=2), Tag("<pair>")],
    Discriminator(lambda value: "<pair>" if isinstance(value, list) else "<total>"),
]

# Arrays and terms are checked where they are read, which gives better messages and is much quicker.
_PAIR = {"type": "array", "minItems": 2, "maxItems": 2}
_COMPLEX = {"anyOf": [{"type": ["number", "string"]}, {**_PAIR, "items": {"type": "number"}}]}
_VECTOR = {"type": "array", "items": _COMPLEX}
_TERMS = {"type": ["array", "object", "string"]}
Vector = Annotated[list[Any], WithJsonSchema(_VECTOR)]
Matrix = Annotated[list[Any], WithJsonSchema({"type": "array", "items": _VECTOR})]
Terms = Annotated[Any, WithJsonSchema(_TERMS)]


class Entry(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        strict=True,
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )


class Ordered(Entry):
    first_qubit: Side | None = None
    """Where qubit 0 stands in dense labels and arrays: left (Braket, Cirq, PennyLane) or right (Qiskit)."""


class Encoded(Entry):
    encoding: EncodingName | None = None
    """How fermionic modes are encoded in qubits. The default is jordan-wigner."""
    spin_order: SpinOrder | None = None
    """Spin orbital (p, s) of n orbitals is mode 2p + s if interleaved, the default, or p + ns if blocked."""


class Named(Entry):
    name: Annotated[str, Field(min_length=1, max_length=1000)] | None = None
    """What the value is called in results."""
    variance: Annotated[float, Field(ge=0, le=MAX_WEIGHT**2)] | None = None
    """Your promise that the observable's variance in the state is at most this. It can save many copies."""
    epsilon: Annotated[float, Field(ge=1 / MAX_WEIGHT, le=MAX_WEIGHT)] | None = None
    """The additive error on this value, in place of the spec's epsilon."""


class WithInputs(Entry):
    inputs: dict[str, Any] = {}
    """Values for the circuit's `input` declarations. For an open one, a guess that only steers the plan."""
    input_names: dict[str, str] = {}
    """What `parameters` and `sweep` call an input, by its name in the circuit, where the two differ."""


class CircuitFile(WithInputs):
    file: str
    """An OpenQASM 2 or 3 file, relative to the spec."""


class CircuitText(WithInputs):
    qasm: str
    """An OpenQASM 2 or 3 program."""


class Amplitudes(Ordered):
    amplitudes: Vector
    """A pure state. A complex number is a number, [re, im] or "0.5+0.1j"."""


class DensityMatrix(Ordered):
    density_matrix: Matrix
    """A mixed state, row by row."""


def _by_key(what: str, *keys: str, label: bool = False, names: tuple[str | None, ...] = ()) -> Discriminator:
    """Choose a form by the key that it holds. Tags are bracketed to tell them from keys in error paths."""

    def tag_of(value: Any) -> str | None:
        if isinstance(value, str | None) and value in names:
            return "<name>"
        if not isinstance(value, dict):
            return "<label>" if label and isinstance(value, str) else None
        found = [key for key in keys if key in value]
        return f"<{found[0]}>" if len(found) == 1 else None

    context: dict[str, Any] = {"keys": " ".join(keys)}
    return Discriminator(
        tag_of, custom_error_type="form", custom_error_message=what, custom_error_context=context
    )


_STATE_KEYS = ("file", "qasm", "amplitudes", "density_matrix")
_File = Annotated[CircuitFile, Tag("<file>")]
_Text = Annotated[CircuitText, Tag("<qasm>")]
CircuitEntry = Annotated[_File | _Text, _by_key("a circuit is an object", "file", "qasm")]
StateEntry = Annotated[
    _File
    | _Text
    | Annotated[Amplitudes, Tag("<amplitudes>")]
    | Annotated[DensityMatrix, Tag("<density_matrix>")]
    | Annotated[Literal["hartree-fock"], Tag("<name>")],
    _by_key('a state is "hartree-fock", or an object', *_STATE_KEYS, names=(HARTREE_FOCK,)),
]
PlanningEntry = Annotated[
    _File
    | _Text
    | Annotated[Amplitudes, Tag("<amplitudes>")]
    | Annotated[DensityMatrix, Tag("<density_matrix>")]
    | Annotated[Literal["cisd", "hartree-fock"] | None, Tag("<name>")],
    _by_key(
        'a planning state is "cisd", "hartree-fock", or an object',
        *_STATE_KEYS,
        names=("cisd", HARTREE_FOCK, None),
    ),
]


class PauliEntry(Named, Ordered):
    pauli: str
    """A Pauli label such as "X0 Z2" or "XIZ"."""


class Summed(Named, Ordered):
    separate: bool = False
    """Report each term as a value of its own, in place of their sum."""
    projectors: bool = False
    """Labels are Qiskit's, where 0 1 + - r l are projectors. Needed only for one like "Z0" on two qubits."""


class TermsEntry(Summed):
    terms: Terms
    """A weighted sum: [label, weight] pairs, an object from label to weight, or text like "0.5 X0 + Z1"."""


class FermionicEntry(Named, Encoded):
    fermionic: Terms
    """A weighted sum of products of ladder operators, with labels such as "3^ 1" for a†₃ a₁."""


class IntegralsEntry(Named, Encoded):
    fcidump: str
    """The text of an FCIDUMP file. The value is the molecule's energy."""


class TermsFile(Summed, Encoded):
    file: str
    """A weighted sum as a tool prints it, as JSON or a table, or an FCIDUMP file, relative to the spec."""
    key: str | None = None
    """Where the terms are in a JSON file. Dots lead into nested objects."""


class MarkerEntry(Named):
    circuit: CircuitEntry
    """Runs on the state. Qubits beyond the state's start in |0>."""
    qubit: Qubit
    """The value is the chance that this qubit reads 1 after the circuit."""


class Placed(Named, Ordered):
    qubits: list[Qubit] | None = None
    """The qubits of the state that it acts on. All of them, if left out."""


class OverlapEntry(Placed):
    overlap: StateEntry
    """The pure state to take the fidelity with."""


class MatrixEntry(Placed):
    matrix: Matrix
    """A Hermitian matrix or POVM element, row by row."""


class ProbabilityEntry(Placed):
    probability: Annotated[str, Field(min_length=1)]
    """A bit string, such as "01". The value is the chance of reading it."""


class FamilyEntry(Named):
    """Stands for many sums of Paulis."""


_Qubits = Annotated[list[Qubit], Field(min_length=1)]


class LocalPaulisEntry(FamilyEntry):
    local_paulis: Count
    """Every Pauli string on at most this many qubits."""
    qubits: _Qubits | None = None
    """The qubits that the strings act on. All of them, if left out."""


class OneBodyEntry(FamilyEntry):
    one_body: EncodingName
    """The one-body density matrix of fermionic modes, under this mapping to qubits."""
    qubits: _Qubits | None = None
    """The qubit of each mode, in the mapping's order. All of them, if left out."""


class TwoBodyEntry(FamilyEntry):
    two_body: EncodingName
    """The two-body density matrix of fermionic modes, under this mapping to qubits."""
    qubits: _Qubits | None = None
    """The qubit of each mode, in the mapping's order. All of them, if left out."""


class ReducedEntry(FamilyEntry, Ordered):
    reduced_density_matrix: _Qubits
    """The density matrix of these qubits. The first is the leftmost bit, unless first_qubit is right."""


class PurityEntry(FamilyEntry):
    purity: _Qubits
    """The purity of these qubits."""


class EntropyEntry(FamilyEntry):
    renyi_entropy: _Qubits
    """The second Renyi entropy of these qubits, in bits."""


class ConnectedEntry(FamilyEntry, Ordered):
    connected: Annotated[list[str], Field(min_length=2, max_length=2)]
    """Two Paulis A and B on different qubits. The value is <AB> - <A><B>."""


OBSERVABLE_KEYS = (
    *("pauli", "terms", "file", "circuit", "overlap", "matrix", "one_body", "fermionic", "fcidump"),
    *("local_paulis", "two_body", "probability", "reduced_density_matrix", "purity", "renyi_entropy"),
    "connected",
)
ObservableEntry = Annotated[
    Annotated[str, Tag("<label>")]
    | Annotated[PauliEntry, Tag("<pauli>")]
    | Annotated[TermsEntry, Tag("<terms>")]
    | Annotated[TermsFile, Tag("<file>")]
    | Annotated[FermionicEntry, Tag("<fermionic>")]
    | Annotated[IntegralsEntry, Tag("<fcidump>")]
    | Annotated[MarkerEntry, Tag("<circuit>")]
    | Annotated[OverlapEntry, Tag("<overlap>")]
    | Annotated[MatrixEntry, Tag("<matrix>")]
    | Annotated[OneBodyEntry, Tag("<one_body>")]
    | Annotated[LocalPaulisEntry, Tag("<local_paulis>")]
    | Annotated[TwoBodyEntry, Tag("<two_body>")]
    | Annotated[ProbabilityEntry, Tag("<probability>")]
    | Annotated[ReducedEntry, Tag("<reduced_density_matrix>")]
    | Annotated[PurityEntry, Tag("<purity>")]
    | Annotated[EntropyEntry, Tag("<renyi_entropy>")]
    | Annotated[ConnectedEntry, Tag("<connected>")],
    _by_key("an observable is a Pauli label, or an object", *OBSERVABLE_KEYS, label=True),
]


class PointerSizes(Entry):
    qubits: Count | None = None
    """Qubits in each pointer. For counter, the default is the fewest that do not wrap."""
    width: Count | None = None
    """Half the spread of a counter's starting state (counter and compact)."""
    step: Annotated[float, Field(ge=MIN_STEP, le=MAX_STEP)] | None = None
    """What each copy adds to the counter (compact)."""


class ReadoutRates(Entry):
    p01: Annotated[float, Field(ge=0, lt=1)]
    """The chance of reading 1 for 0."""
    p10: Annotated[float, Field(ge=0, lt=1)]
    """The chance of reading 0 for 1."""


class Document(Ordered, Encoded):
    """A state, the values to estimate on it, and how well."""

    model_config = ConfigDict(title="qasmshadow spec")

    schema_address: str | None = Field(None, alias="$schema")
    """Where an editor finds this schema."""
    description: str | None = None
    """What the spec is for."""
    state: StateEntry
    """The state of which copies are made."""
    parameters: list[str] | None = None
    """The state's inputs that stay open. The name of an array or a vector stands for all its elements."""
    sweep: Annotated[dict[str, Annotated[list[Any], Field(min_length=1)]], Field(min_length=1)] | None = None
    """The values of each open input, in lists of equal length: one point for each position."""
    observables: Annotated[list[ObservableEntry], Field(min_length=1, max_length=MAX_EFFECTS)]
    """The values to estimate, in the order in which they are measured."""
    electrons: Electrons | None = None
    """For the Hartree-Fock state: their number, or [α, β]. The default is that of the FCIDUMP file."""
    modes: Annotated[int, Field(ge=1, le=MAX_QUBITS), BeforeValidator(_as_whole)] | None = None
    """The number of fermionic modes, if neither an FCIDUMP file nor the state gives it."""
    epsilon: Annotated[float, Field(gt=0)] | None = None
    """The additive error on each value, in its own units. Required unless copies or shots are given."""
    delta: Annotated[float, Field(ge=MIN_DELTA, lt=1)] = 0.05
    """The chance that any value misses."""
    algorithm: str = "compact"
    """How to measure. auto takes whichever is best for the spec and the machine."""
    grouping: Literal["commuting", "qubit-wise"] | None = None
    """Which Paulis may share a group. The default is the planner's choice."""
    planning_state: PlanningEntry = None
    """The state for which groups share their shots. A wrong one costs shots, and never truth."""
    max_circuits: Count | None = None
    """The most programs that groups or shadows may take."""
    sums: Literal["terms", "whole"] | None = None
    """A pointer for each term of a sum, or one for the whole. The default needs the fewer copies."""
    mitigation: str | list[str] = "none"
    """How to correct noise: calibrate, or a list such as ["readout", "twirl", "extrapolate"]."""
    layout: Layout | None = None
    """Which copies and pointers are live at once. The default is read-once, where the target can run it."""
    pointer_batch: Count = 1
    """Pointer qubits live at once in the constant-memory layout."""
    coupling: Literal["rotations", "adder"] | None = None
    """How counter adds up the copies: by small rotations, the default, or by Toffoli gates."""
    copy_batch: Count | None = None
    """Copies that an adder holds at once. The default is the planner's choice."""
    preparation_t_gates: Annotated[float, Field(ge=0, le=1e15)] | None = None
    """T gates in one preparation of the state. With it, the plan has the fewest T gates in all."""
    copies: Count | None = None
    """Fixes the number of copies."""
    pointer: PointerSizes | None = None
    """Fixes the size of the pointers. Needs copies."""
    readout_error: ReadoutRates | None = None
    """Known errors of the device's measurements."""
