"""The one-body density matrix of fermionic modes, as sums of Paulis."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from qasmshadow.fermions.encodings import Encoding, EncodingName
from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.forms import PauliSum


def one_body_elements(
    name: str, qubits: Sequence[int], encoding: EncodingName = "jordan-wigner"
) -> Iterator[PauliSum]:
    """D[p,q] = ⟨a†_p a_q⟩ for p ≤ q, row by row, with the encoding's qubit p on `qubits[p]`.

    With a_p = (γ(2p) + iγ(2p + 1))/2, each part is a sum of the Paulis iγ(a)γ(b).

    >>> [element.name for element in one_body_elements("D", [0, 1])]
    ['D[0,0]', 'Re D[0,1]', 'Im D[0,1]', 'D[1,1]']
    """
    pairs = list(combinations(range(2 * len(qubits)), 2))
    strings = Encoding(encoding, len(qubits)).strings(np.array(pairs))
    paulis = dict(zip(pairs, strings.paulis(qubits), strict=True))
    signs = dict(zip(pairs, (1j * strings.phases).real.tolist(), strict=True))

    def term(weight: float, a: int, b: int) -> tuple[Pauli, float]:
        return paulis[a, b], weight * signs[a, b]

    for p, q in combinations_with_replacement(range(len(qubits)), 2):
        element, a, b = f"{name}[{p},{q}]", 2 * p, 2 * q
        if p == q:
            yield PauliSum(element, ((Pauli(()), 0.5), term(0.5, a, a + 1)))
        else:
            yield PauliSum(f"Re {element}", (term(-0.25, a + 1, b), term(0.25, a, b + 1)))
            yield PauliSum(f"Im {element}", (term(-0.25, a + 1, b + 1), term(-0.25, a, b)))
