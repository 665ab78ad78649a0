"""How a spec numbers its qubits and modes. Later questions are read in the same way."""

from dataclasses import dataclass

from qasmshadow.fermions.encodings import EncodingName
from qasmshadow.fermions.molecules import SpinOrder
from qasmshadow.spec.document import Side


@dataclass(frozen=True)
class Numbering:
    # The width of the user's state.
    qubits: int
    # The user's number of each qubit that a copy holds, if idle ones were left out.
    kept: tuple[int, ...] | None = None
    first_qubit: Side | None = None
    # Set if the state is an array whose qubit 0 the spec had no need to name. It was read from the left.
    is_order_open: bool | None = None
    # Set if the state names physical qubits, so that labels may go on with identities.
    is_physical: bool | None = None
    # Where the spec states them, or all its fermionic observables agree.
    encoding: EncodingName | None = None
    spin_order: SpinOrder | None = None
    modes: int | None = None

    @property
    def places(self) -> dict[int, int]:
        """The copy's qubit for each of the user's that it holds."""
        return {qubit: place for place, qubit in enumerate(self.kept or range(self.qubits))}
