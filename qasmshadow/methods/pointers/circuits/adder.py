"""Adding the flags of a batch of copies to a counter, column by column, with temporary ANDs.

Column j holds bit j of the counter and its inputs: the flags for j = 0, and above that the carries of the
column below. A chain of full adders takes the inputs two at a time, and each gives one carry. Then, from the
top down, each column's carries are uncomputed and its inputs are added to its bit modulo 2.

The flags are only ever controls. docs/explanation/total-cost.md has the proof.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

from qasmshadow.ir.nodes import Block, Gate
from qasmshadow.ir.walk import gate, inverse


def temporary_ands(flags: int, bits: int) -> int:
    """Σ ⌈K/2^j⌉ for j = 1 to b − 1, to add K flags to b bits.

    >>> [temporary_ands(flags, 11) for flags in (1, 8, 16, 64)]
    [10, 14, 21, 67]
    """
    return sum(_column_sizes(flags, bits)[1:])


def ancillas(flags: int, bits: int) -> int:
    """One for each carry, and one more if there is a full adder."""
    return temporary_ands(flags, bits) + (flags > 1 and bits > 1)


@cache
def adder(flags: int, bits: int) -> Block:
    """|f⟩|x⟩|0⟩ → |f⟩|x + Σf mod 2^b⟩|0⟩, on the flags, the counter from its lowest bit, and the ancillas."""
    qubits = flags + bits + ancillas(flags, bits)
    counter, scratch = range(flags, flags + bits), qubits - 1
    edges = accumulate(_column_sizes(flags, bits)[1:], initial=counter.stop)
    inputs = [range(flags), *(range(start, stop) for start, stop in pairwise(edges))]
    chains = [_chain(counter[j], inputs[j], inputs[j + 1], scratch) for j in range(bits - 1)] + [[]]

    body = [step for chain in chains for step in chain]
    for j in reversed(range(bits)):
        body += inverse(chains[j])
        body += [gate("cx", qubit, counter[j]) for qubit in inputs[j]]
    note = f"add the first {flags} qubit(s) to the next {bits}; the rest are ancillas"
    return Block("add", qubits, tuple(body), note)


def _column_sizes(flags: int, bits: int) -> list[int]:
    return [-(-flags >> column) for column in range(bits)]


def _chain(bit: int, inputs: Sequence[int], carries: Sequence[int], scratch: int) -> list[Gate]:
    """Compute a column's carries. `bit` holds the running sum, and is put right when the chain is undone."""
    gates: list[Gate] = []
    if len(inputs) > 1:
        # With both `bit` and `scratch` at ¬s, the majority of s, a and b is (¬s⊕a)(¬s⊕b) ⊕ ¬(s⊕a⊕b).
        gates += [gate("x", bit), gate("cx", bit, scratch)]
        for first, second, carry in zip(inputs[::2], inputs[1::2], carries, strict=False):
            gates += [
                gate("cx", first, bit),
                gate("cx", second, scratch),
                gate("and", bit, scratch, carry),
                gate("cx", second, bit),
                gate("cx", first, scratch),
                gate("cx", bit, carry),
            ]
        gates += [gate("cx", bit, scratch), gate("x", bit)]
    if len(inputs) % 2:
        gates.append(gate("and", inputs[-1], bit, carries[-1]))
    return gates
