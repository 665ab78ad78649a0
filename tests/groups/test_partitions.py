"""Groups hold every effect once and no conflict, and there are as few as theory allows."""

import itertools
import random

import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.groups.partitions import COMMUTING, QUBIT_WISE, partitions
from qasmshadow.problem.build import reduce_to_effects
from qasmshadow.spec.forms import PauliSum, UserCircuit


def pauli(string):
    return Pauli(tuple((qubit, "IXYZ"[string[qubit]]) for qubit in string.pauli_indices()))


def groupings(strings, kind=COMMUTING):
    strings = [stim.PauliString(string) for string in strings]
    forms = [PauliSum(str(string), ((pauli(string), 1.0),)) for string in strings]
    found = list(partitions(reduce_to_effects(UserCircuit(len(strings[0]), ()), forms), kind))
    for partition in found:
        assert sorted(itertools.chain(*partition)) == list(range(len(strings)))
        for one, other in (pair for group in partition for pair in itertools.combinations(group, 2)):
            assert strings[one].commutes(strings[other])
            assert kind == COMMUTING or all(
                a == b or not a * b for a, b in zip(strings[one], strings[other], strict=True)
            )
    return [{frozenset(str(strings[n]) for n in group) for group in partition} for partition in found]


def fewest(strings, kind=COMMUTING):
    return min(map(len, groupings(strings, kind)))


def scrambled(strings, qubits, seed=1):
    """The same algebra in another encoding, on more qubits and in another order."""
    rng = random.Random(seed)
    steps = (
        f"{rng.choice('HS')} {a}\nCX {a} {b}" for a, b in (rng.sample(range(qubits), 2) for _ in range(60))
    )
    circuit = stim.Circuit("\n".join(steps))
    moved = [stim.PauliString(string.ljust(qubits, "_")).after(circuit) for string in strings]
    return rng.sample([str(string)[1:] for string in moved], len(moved))


def all_paulis(qubits):
    return ["".join(letters) for letters in itertools.product("_XYZ", repeat=qubits)][1:]


def majorana_pairs(modes, keep=lambda a, b: True):
    gammas = [
        stim.PauliString(("Z" * mode + letter).ljust(modes, "_")) for mode in range(modes) for letter in "XY"
    ]
    pairs = itertools.combinations(range(2 * modes), 2)
    return [str(gammas[a] * gammas[b]).lstrip("+-i") for a, b in pairs if keep(a, b)]


@given(
    st.sets(st.sampled_from(all_paulis(4)), min_size=1, max_size=40), st.sampled_from([COMMUTING, QUBIT_WISE])
)
def test_any_paulis_are_grouped_alike_in_any_order(strings, kind):
    assert groupings(sorted(strings), kind) == groupings(sorted(strings, reverse=True), kind)


@pytest.mark.parametrize("qubits", [2, 3, 4, 5])
def test_all_paulis_fall_into_the_unbiased_classes(qubits):
    assert fewest(scrambled(all_paulis(qubits), qubits + 2)) == 2**qubits + 1


def test_blocks_that_share_no_qubit_share_their_groups():
    left, right = ([pad(string, 8, "_") for string in all_paulis(4)] for pad in (str.ljust, str.rjust))
    assert fewest(left + right) == 17


@pytest.mark.parametrize("modes", [3, 5, 12])
def test_majorana_pairs_fall_into_the_rounds_of_a_tournament(modes):
    assert fewest(scrambled(majorana_pairs(modes), modes)) == 2 * modes - 1


def test_the_real_part_of_a_one_body_matrix_takes_half_the_rounds():
    assert fewest(scrambled(majorana_pairs(11, lambda a, b: (a + b) % 2), 11)) == 11


def test_colouring_beats_sorted_insertion_on_all_two_qubit_paulis():
    strings = [string for string in all_paulis(7) if string.count("_") == 5]
    inserted, *_, coloured = map(len, groupings(strings, QUBIT_WISE))
    assert coloured <= 14 < inserted
