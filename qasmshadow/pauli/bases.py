"""Local bases that read given Pauli strings."""

from collections.abc import Iterator, Sequence

from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.bit_sets import lowest
from qasmshadow.pauli.table import PauliTable


def covering_bases(paulis: Sequence[Pauli]) -> Iterator[dict[int, str]]:
    """Letters by qubit, until each string has been read. Earlier strings have the first choice.

    Qubits that the unread strings leave free go to strings that were read before.

    >>> list(covering_bases([Pauli.from_label(label) for label in ("X0 X1", "Z0", "X1 Y2")]))
    [{0: 'X', 1: 'X', 2: 'Y'}, {0: 'Z', 1: 'X', 2: 'Y'}]
    """
    table = PauliTable.of(paulis)
    every = unread = (1 << len(paulis)) - 1
    while unread:
        bases: dict[int, str] = {}
        compatible = untried = every
        while untried and len(bases) < len(table.xs):
            number = lowest(untried & unread or untried)
            for qubit, letter in paulis[number].factors:
                if qubit not in bases:
                    bases[qubit] = letter
                    compatible &= ~table.clashing(qubit, letter)
            untried &= compatible & ~(1 << number)
        unread &= ~compatible
        yield bases
