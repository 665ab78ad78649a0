"""The two-body density matrix of fermionic modes, as sums of Paulis."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

import numpy as np

from qasmshadow.fermions.encodings import Encoding, EncodingName
from qasmshadow.fermions.majoranas import added_up, sorted_products
from qasmshadow.spec.forms import PauliSum


def two_body_elements(name: str, qubits: Sequence[int], encoding: EncodingName) -> Iterator[PauliSum]:
    """D2[p,q,r,s] = ⟨a†_p a†_q a_s a_r⟩ for p < q, r < s and (p, q) ≤ (r, s), row by row.

    >>> [element.name for element in two_body_elements("D2", [0, 1, 2], "parity")][:3]
    ['D2[0,1,0,1]', 'Re D2[0,1,0,2]', 'Im D2[0,1,0,2]']
    """
    pairs = np.array(list(combinations(range(len(qubits)), 2)))
    rows, columns = np.triu_indices(len(pairs))
    indices = np.hstack([pairs[rows], pairs[columns]])
    keys, weights = [], []
    # a†_p = (γ(2p) − iγ(2p + 1))/2, and a_p has the other sign.
    for odd in product((0, 1), repeat=4):
        products, signs = sorted_products(2 * indices[:, [0, 1, 3, 2]] + odd)
        keys.append(np.column_stack([np.arange(len(indices)), products]))
        weights.append(signs * (-1j) ** sum(odd[:2]) * 1j ** sum(odd[2:]) / 16)
    terms, totals = added_up(np.concatenate(keys), np.concatenate(weights))
    digits = (2 * len(qubits) + 1) ** np.arange(4)
    _, firsts, numbers = np.unique(terms[:, 1:] @ digits, return_index=True, return_inverse=True)
    strings = Encoding(encoding, len(qubits)).strings(terms[firsts, 1:])
    paulis = strings.paulis(qubits)
    listed = list(zip(numbers.tolist(), (totals * strings.phases[numbers]).tolist(), strict=True))
    spans = pairwise(np.searchsorted(terms[:, 0], np.arange(len(indices) + 1)).tolist())
    for (p, q, r, s), (start, end) in zip(indices.tolist(), spans, strict=True):
        element = f"{name}[{p},{q},{r},{s}]"
        real = tuple((paulis[number], weight.real) for number, weight in listed[start:end] if weight.real)
        if (p, q) == (r, s):
            yield PauliSum(element, real)
            continue
        imaginary = [(paulis[number], weight.imag) for number, weight in listed[start:end] if weight.imag]
        yield PauliSum(f"Re {element}", real)
        yield PauliSum(f"Im {element}", tuple(imaginary))
