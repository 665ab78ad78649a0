"""The one-body density matrix of fermionic modes, as sums of Paulis."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.forms import PauliSum


def one_body_elements(name: str, qubits: Sequence[int]) -> Iterator[PauliSum]:
    """D[p,q] = ⟨a†_p a_q⟩ for p ≤ q, row by row, with mode p on `qubits[p]`.

    Under Jordan and Wigner's mapping, a_p is Z on each earlier mode times (X + iY)/2, and |1⟩ is occupied.

    >>> [element.name for element in one_body_elements("D", [0, 1])]
    ['D[0,0]', 'Re D[0,1]', 'Im D[0,1]', 'D[1,1]']
    """
    factors = {letter: [(qubit, letter) for qubit in qubits] for letter in "XYZ"}

    def hop(p: int, first: str, q: int, last: str) -> Pauli:
        return Pauli(tuple(sorted([factors[first][p], *factors["Z"][p + 1 : q], factors[last][q]])))

    for p, q in combinations_with_replacement(range(len(qubits)), 2):
        element = f"{name}[{p},{q}]"
        if p == q:
            yield PauliSum(element, ((Pauli(()), 0.5), (Pauli((factors["Z"][p],)), -0.5)))
        else:
            yield PauliSum(f"Re {element}", ((hop(p, "X", q, "X"), 0.25), (hop(p, "Y", q, "Y"), 0.25)))
            yield PauliSum(f"Im {element}", ((hop(p, "X", q, "Y"), 0.25), (hop(p, "Y", q, "X"), -0.25)))
