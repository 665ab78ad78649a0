"""A spec's fermionic operators as sums of Paulis, and its Hartree–Fock state."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from qasmshadow.fermions.encodings import Encoding, EncodingName
from qasmshadow.fermions.molecules import Molecule, SpinOrder, lowest_filled, modes_of_spin_orbitals
from qasmshadow.spec import document
from qasmshadow.spec.fcidump import is_fcidump, read_fcidump
from qasmshadow.spec.forms import PauliSum
from qasmshadow.spec.ladders import LadderSum, is_printed_ladder_sum, read_ladder_sum
from qasmshadow.spec.operators.terms import require_term_count
from qasmshadow.spec.sums import hermitian_sum
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_QUBITS
from qasmshadow.support.text import excerpt, plain_lines

_Choice = TypeVar("_Choice", bound=str)


class FermionicObservable(NamedTuple):
    operator: Molecule | LadderSum
    encoding: EncodingName
    spin_order: SpinOrder

    @property
    def modes(self) -> int:
        """The fewest that hold it."""
        return 2 * self.operator.orbitals if isinstance(self.operator, Molecule) else self.operator.modes


class Fermions:
    """What a spec says of fermions. It is read before the state, which may be named after it."""

    def __init__(
        self,
        spec: document.Document,
        folder: Path,
        place: str,
        text_of: Callable[[str, str], str],
        notes: list[str],
    ) -> None:
        self._spec, self._place, self._notes = spec, place, notes
        # By their numbers among the spec's observables.
        self.observables: dict[int, FermionicObservable] = {}
        for number, entry in enumerate(spec.observables):
            if not isinstance(entry, document.Encoded):
                continue
            where = f"{place}: observables[{number}]"
            operator: Molecule | LadderSum | None = None
            if isinstance(entry, document.FermionicEntry):
                operator = read_ladder_sum(entry.fermionic, f"{where}.fermionic")
            elif isinstance(entry, document.IntegralsEntry):
                operator = read_fcidump(plain_lines(entry.fcidump), f"{where}.fcidump", notes)
            elif isinstance(entry, document.TermsFile):
                operator = self._in_file(entry, text_of(entry.file, where), str(folder / entry.file), where)
            if operator is not None:
                encoding = entry.encoding or spec.encoding or "jordan-wigner"
                order = entry.spin_order or spec.spin_order or "interleaved"
                self.observables[number] = FermionicObservable(operator, encoding, order)

    def _in_file(
        self, entry: document.TermsFile, text: str, origin: str, place: str
    ) -> Molecule | LadderSum | None:
        is_fermionic = is_fcidump(text) or is_printed_ladder_sum(text)
        for key in ("key", "separate", "projectors") if is_fermionic else ("encoding", "spin_order"):
            if getattr(entry, key):
                kind = "a fermionic operator" if is_fermionic else "Paulis"
                raise InputError(f'{place}: "{key}" does not apply, as {origin} holds {kind}. Remove it.')
        if is_fcidump(text):
            return read_fcidump(text, origin, self._notes)
        return read_ladder_sum(text, origin) if is_fermionic else None

    def pauli_sum(self, number: int, name: str, qubits: int, place: str) -> PauliSum:
        """An observable on a state of so many qubits. Mode p belongs to qubit p."""
        observable = self.observables[number]
        operator = observable.operator
        stated = self._modes()
        modes = observable.modes if isinstance(operator, Molecule) else stated or qubits
        if not observable.modes <= modes <= qubits:
            needed = max(modes, observable.modes)
            limit = f"the state has {qubits} qubits" if needed > qubits else f"the spec has {modes}"
            raise InputError(
                f"{place}: the operator needs {needed} modes, with a qubit each, but {limit}. If a circuit "
                f'object has no gates on its last qubits, add "modes": {needed} to the spec.'
            )
        if modes < qubits and self._spec.modes != modes:
            self._notes.append(f"{place}: the {modes} modes are on the first of the state's {qubits} qubits.")
        if isinstance(operator, Molecule):
            majoranas = operator.hamiltonian(observable.spin_order)
        elif operator.has_spins and modes % 2:
            raise InputError(f'{place}: orbitals have two modes each, but there are {modes}. Set "modes".')
        else:
            majoranas = operator.majoranas(modes, observable.spin_order)
        require_term_count(len(majoranas.weights), place)
        strings = Encoding(observable.encoding, modes).strings(majoranas.products)
        terms = zip(strings.paulis(), (strings.phases * majoranas.weights).tolist(), strict=True)
        return hermitian_sum(name, ((pauli, weight, "", place) for pauli, weight in terms))

    @property
    def _molecules(self) -> list[Molecule]:
        return [found.operator for found in self.observables.values() if isinstance(found.operator, Molecule)]

    def _modes(self) -> int | None:
        """Their number, if the spec or a molecule states it."""
        stated = {2 * molecule.orbitals for molecule in self._molecules}
        if stated and self._spec.modes not in (None, *stated):
            raise InputError(
                f'{self._place}: "modes" is {self._spec.modes}, but the molecule has {max(stated)} spin '
                "orbitals. Remove the key."
            )
        return self._spec.modes or max(stated, default=None)

    def hartree_fock(self, qubits: int | None, place: str) -> str:
        """The determinant's bits, with qubit 0 on the left. `qubits` is the state's width, if it is known."""
        spec, observables = self._spec, list(self.observables.values())
        encodings = [found.encoding for found in observables]
        for entry in spec.observables:
            if isinstance(entry, document.OneBodyEntry):
                encodings.append(entry.one_body)
            elif isinstance(entry, document.TwoBodyEntry):
                encodings.append(entry.two_body)
        encoding = _agreed(encodings or [spec.encoding or "jordan-wigner"], place)
        order = _agreed(
            [found.spin_order for found in observables] or [spec.spin_order or "interleaved"], place
        )
        modes = self._modes() or qubits or max((found.modes for found in observables), default=None)
        if modes is None:
            raise InputError(f'{place}: the Hartree–Fock state needs its size. Add "modes" to the spec.')
        if modes > (qubits or modes):
            raise InputError(f"{place}: {modes} modes need as many qubits, but the state has {qubits}.")
        occupied = self._occupied(modes, place)
        # An odd number of modes has no blocks of equal size, and interleaved it lacks its last β mode.
        if max(occupied, default=0) >= modes or (modes % 2 and order == "blocked"):
            raise InputError(f"{place}: the electrons do not fit {modes} modes in {order} order.")
        filled = modes_of_spin_orbitals((modes + 1) // 2, order)[occupied]
        bits = Encoding(encoding, modes).bits(np.isin(np.arange(modes), filled))
        return "".join("01"[bit] for bit in bits.tolist()).ljust(qubits or 0, "0")

    def occupation_notes(self, place: str) -> list[str]:
        """Names the occupied orbitals, if they are not the first of their file."""
        occupied = self._occupied(self._modes() or MAX_QUBITS, place)
        alpha, beta = ([index // 2 + 1 for index in occupied if index % 2 == spin] for spin in (0, 1))
        if max(alpha, default=0) == len(alpha) and max(beta, default=0) == len(beta):
            return []
        return [f"{place}: the Hartree–Fock state has α electrons in the orbitals {alpha}, and β in {beta}."]

    def _occupied(self, modes: int, place: str) -> list[int]:
        """The spin orbitals 2p + s that hold an electron."""
        given, orbitals = self._spec.electrons, (modes + 1) // 2
        electrons = None
        if given is not None:
            electrons = ((given + 1) // 2, given // 2) if isinstance(given, int) else (given[0], given[1])
            if max(electrons) > min([orbitals, *(molecule.orbitals for molecule in self._molecules)]):
                raise InputError(f"{place}: {excerpt(given)} electrons do not fit the orbitals.")
        determinants = [
            molecule.hartree_fock(electrons or molecule.electrons) for molecule in self._molecules
        ]
        if not determinants and electrons is not None:
            determinants = [lowest_filled(orbitals, electrons)]
        if not determinants:
            raise InputError(
                f'{place}: the Hartree–Fock state needs the number of electrons. Add "electrons" to the '
                "spec, or give the molecule as an FCIDUMP file."
            )
        if not all(np.array_equal(other, determinants[0]) for other in determinants):
            raise InputError(f"{place}: the molecules have different Hartree–Fock states. Split the spec.")
        return list(np.flatnonzero(determinants[0]).tolist())


def _agreed(choices: list[_Choice], place: str) -> _Choice:
    if len(set(choices)) > 1:
        raise InputError(
            f"{place}: the Hartree–Fock state differs for {' and '.join(sorted(set(choices)))}. "
            "Give all the observables one of them."
        )
    return choices[0]
