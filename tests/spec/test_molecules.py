"""FCIDUMP files, fermionic operators and the Hartree–Fock state."""

import json
import re
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from qiskit.quantum_info import random_statevector
from scipy.sparse import coo_array
from scipy.sparse.linalg import eigsh

from qasmshadow import InputError
from qasmshadow.fermions.encodings import Encoding
from qasmshadow.spec.load import load_spec
from tests.helpers.values import values_of

MOLECULES = Path(__file__).parents[1] / "data" / "molecules"
ENERGIES = json.loads((MOLECULES / "energies.json").read_text())
ENCODINGS = ["jordan-wigner", "parity", "bravyi-kitaev"]
H4 = (MOLECULES / "H4.fcidump").read_text()


def spec_of(*observables, **keys):
    return load_spec({"state": "hartree-fock", "observables": list(observables), "epsilon": 1, **keys})


def matrix_on(spec, states):
    """The first observable between basis states, as ascending numbers whose lowest bit is qubit 0."""
    images = {}
    for pauli, weight in spec.observables[0].terms:
        x, z = (sum(1 << qubit for qubit, letter in pauli.factors if letter in kind) for kind in ("XY", "ZY"))
        signs = 1.0 - 2 * (np.bitwise_count(states & z) % 2)
        images[x] = images.get(x, 0) + (weight * 1j ** (x & z).bit_count()).real * signs
    targets = np.array(list(images))[:, None] ^ states
    rows = np.searchsorted(states, targets) % len(states)
    inside = states[rows] == targets
    entries = np.array(list(images.values()))[inside], (rows[inside], np.nonzero(inside)[1])
    return coo_array(entries, shape=(len(states),) * 2).tocsr()


def hartree_fock_energy(spec):
    return matrix_on(spec, np.array([int(spec.hartree_fock[::-1], 2)]))[0, 0]


def exact_energy(spec, encoding, electrons):
    modes = spec.state.qubits
    fillings = [np.isin(range(modes // 2), some) for some in combinations(range(modes // 2), electrons // 2)]
    occupations = [np.column_stack(spins).ravel() for spins in product(fillings, repeat=2)]
    states = np.sort(Encoding(encoding, modes).bits(occupations) @ 2 ** np.arange(modes))
    start = np.random.default_rng(1).normal(size=len(states))
    return eigsh(matrix_on(spec, states), 1, which="SA", v0=start, tol=1e-10)[0][0]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("name", ENERGIES)
def test_energies(name, encoding):
    expected = ENERGIES[name]
    spec = spec_of({"file": MOLECULES / f"{name}.fcidump", "encoding": encoding})
    assert spec.state.qubits == expected["qubits"] and not spec.notes
    assert hartree_fock_energy(spec) == pytest.approx(expected["hartree_fock"], abs=1e-8)
    assert exact_energy(spec, encoding, expected["electrons"]) == pytest.approx(expected["exact"], abs=1e-8)


@pytest.mark.parametrize("order", ["interleaved", "blocked"])
def test_the_named_state_is_prepared_and_the_spec_needs_no_file(order):
    spec = spec_of(MOLECULES / "H4.fcidump", encoding="parity", spin_order=order)
    assert spec.hartree_fock == {"interleaved": "10100000", "blocked": "10001000"}[order]
    assert values_of(**spec.self_contained()) == pytest.approx([ENERGIES["H4"]["hartree_fock"]], abs=1e-8)


def integrals(text):
    rows = [line.split() for line in text.partition("&END")[2].strip().split("\n")]
    return [(float(value), [int(index) for index in indices]) for value, *indices in rows]


def written(header, rows):
    lines = [f"{value:.16E} " + " ".join(map(str, indices)) for value, indices in rows]
    return "\n".join([header, *lines])


def test_orbitals_in_order_of_symmetry_as_molpro_and_psi4_list_them():
    # Water's five occupied orbitals become 1, 2, 3, 5 and 7.
    moved = [0, 1, 2, 7, 3, 5, 4, 6]
    water = integrals((MOLECULES / "H2O.fcidump").read_text())
    rows = [(value, [moved[index] for index in indices]) for value, indices in water]
    rows.insert(-1, (-20.2, [1, 0, 0, 0]))
    text = written(" &FCI NORB=  7,NELEC= 10,MS2= 0,\n  ORBSYM=4*1,2,\n 3,3,\n  ISYM=1,\n /", rows)
    spec = spec_of({"fcidump": re.sub("E(?=[-+])", "D", text)})
    assert spec.hartree_fock == "11111100110011" and "[1, 2, 3, 5, 7]" in spec.notes[0]
    assert hartree_fock_energy(spec) == pytest.approx(ENERGIES["H2O"]["hartree_fock"], abs=1e-8)


def test_the_self_consistent_determinant_is_kept_though_another_lies_lower():
    # Both electrons in the first orbital have −1.5, and in the second −1.6.
    rows = [(0.5, [1] * 4), (0.2, [2] * 4), (0.4, [1, 1, 2, 2]), (-1, [1, 1, 0, 0]), (-0.9, [2, 2, 0, 0])]
    assert (
        spec_of({"fcidump": written("&FCI NORB=2,NELEC=2 /", [*rows, (0, [0] * 4)])}).hartree_fock == "1100"
    )


@pytest.mark.parametrize("writer", ["molpro", "psi4"])
def test_unrestricted_orbitals(writer):
    # The β orbitals are the α ones in reverse, which changes no energy.
    *rows, core = integrals(H4)
    lines = []
    for spins in [(0, 0, 0, 0), (1, 1, 1, 1), (0, 0, 1, 1), (0, 0), (1, 1)]:
        for value, indices in (row for row in rows if np.count_nonzero(row[1]) == len(spins)):
            for some in [indices, indices[::-1]] if len(spins) == 4 else [indices[:2]]:
                orbitals = np.where(spins, 5 - np.array(some), some)
                numbers = orbitals if writer == "molpro" else 2 * orbitals - 1 + spins
                lines.append((value, [*numbers, 0, 0][:4]))
        lines += [(0, [0, 0, 0, 0])] * (writer == "molpro")
    keys = "NORB=4,IUHF=1" if writer == "molpro" else "NORB=8,\nUHF=.TRUE."
    spec = spec_of({"fcidump": written(f"&FCI\n{keys},\nNELEC=4,\nMS2=0,\n&END", [*lines, core])})
    assert spec.hartree_fock == "10100101"
    assert hartree_fock_energy(spec) == pytest.approx(ENERGIES["H4"]["hartree_fock"], abs=1e-8)
    assert exact_energy(spec, "jordan-wigner", 4) == pytest.approx(ENERGIES["H4"]["exact"], abs=1e-8)


def test_a_file_cut_anywhere_is_refused_with_a_line():
    for length in [*range(6, len(H4.rstrip()), 7), len(H4.rstrip()) - 1]:
        with pytest.raises(InputError, match=r"fcidump, line \d+: "):
            spec_of({"fcidump": H4[:length]})


SMALL = "&FCI NORB=2,NELEC=2,MS2=0,\nORBSYM=1,1,\n&END\n0.6 1 1 2 2\n-1.2 1 1 0 0\n0.7 0 0 0 0\n"


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("NORB=2,", "", "line 1: NORB is missing"),
        ("NELEC=2", "NELEC=6", "line 1: NELEC=6 and MS2=0 do not fit"),
        ("MS2=0", "MS2=1", "line 1: NELEC=2 and MS2=1 do not fit"),
        ("1,1,", "1,1,1", "line 2: ORBSYM lists 3"),
        ("1,1,", "1,1,TREL=.TRUE.", "line 2: TREL"),
        ("1 1 2 2", "1 1 3 3", "line 4: there is no orbital 3"),
        ("1 1 2 2", "0 0 1 1", "line 4: orbitals count from 1"),
        ("1 1 2 2", "1 1 1 1", "line 1: NORB is 2, but no integral has orbital 2"),
        ("0.6", "(0.6,0.1)", "line 4: expected a real value"),
        ("0.6", "1e999", "line 4: the value is not a finite"),
        ("-1.2", "0.5 2 2 1 1\n-1.2", "line 5: this integral is 0.5, but line 4"),
        ("-1.2", "0.0 0 0 0 0\n-1.2", "line 7: a core energy was already given on line 5"),
        ("-1.2 1 1 0 0\n", "", "line 5: the file ends without one-electron"),
        ("MS2=0", "IUHF=1", "line 6: the file ends before its core energy"),
    ],
)
def test_an_inconsistent_file_is_refused_with_its_line(old, new, reason):
    with pytest.raises(InputError, match=reason):
        spec_of({"fcidump": SMALL.replace(old, new)})


@pytest.mark.parametrize(
    ("observables", "keys", "bits"),
    [
        ([{"fcidump": H4}], {"electrons": [3, 1]}, "11101000"),
        ([{"fermionic": {"3^ 3": 1}}], {"electrons": 3}, "1110"),
        (["Z0"], {"electrons": 3, "modes": 6, "encoding": "bravyi-kitaev"}, "101100"),
        ([{"fcidump": SMALL}], {"state": {"qasm": "qubit[5] q;"}}, "11000"),
        (["Z0"], {"state": {"qasm": "qubit[2] q;"}}, None),
    ],
)
def test_the_hartree_fock_bits(observables, keys, bits):
    assert spec_of(*observables, **keys).hartree_fock == bits


@pytest.mark.parametrize(
    ("observables", "keys", "reason"),
    [
        ([{"fermionic": {"1^ 1": 1}}], {}, 'Add "electrons"'),
        (["Z0"], {"electrons": 2}, 'Add "modes"'),
        (["Z0"], {"electrons": 5, "modes": 4}, "do not fit"),
        (["Z0"], {"electrons": [1]}, "electrons: should hold 2 entries"),
        ([{"fcidump": H4}, {"one_body": "parity"}], {}, "differs for jordan-wigner and parity"),
        ([{"fcidump": H4}], {"state": {"qasm": "qubit[6] q;"}}, "needs 8 modes"),
        ([{"fcidump": H4, "encoding": "jw"}], {}, "Use one of: jordan-wigner"),
        ([{"fermionic": {"1^ 0": 1}}], {"electrons": 1}, "not Hermitian"),
        ([{"fermionic": {"X0": 1}}], {"electrons": 1}, "ladder operators"),
    ],
)
def test_refusals(observables, keys, reason):
    with pytest.raises(InputError, match=reason):
        spec_of(*observables, **keys)


def stand_in(module, **members):
    """What is read of a library's FermionOperator. The libraries themselves are too heavy to install."""
    return type("FermionOperator", (), {"__module__": module, **members})()


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_operators_of_three_libraries(encoding, tmp_path):
    import pennylane as qml

    terms = {((3, 1), (0, 0)): 0.5j, ((0, 1), (3, 0)): -0.5j, ((1, 1), (1, 0), (2, 0), (2, 1)): 0.7, (): 2}
    sentence = qml.fermi.FermiSentence({})
    by_spin = {}
    for factors, weight in terms.items():
        word = {(n, mode): "-+"[creates] for n, (mode, creates) in enumerate(factors)}
        sentence[qml.fermi.FermiWord(word)] = weight
        by_spin[tuple((bool(creates), mode >= 2, mode % 2) for mode, creates in factors)] = weight
    (tmp_path / "h.data").write_text(
        "FermionOperator:\n0.5j [3^ 0] +\n-0.5j [0^ 3] +\n0.7 [1^ 1 2 2^] +\n2 []"
    )
    transform = {"parity": qml.parity_transform, "bravyi-kitaev": qml.bravyi_kitaev}.get(encoding)
    given = [
        transform(sentence, 4, ps=True) if transform else qml.jordan_wigner(sentence, ps=True),
        sentence,
        stand_in("openfermion.ops", terms=terms),
        stand_in("ffsim", items=lambda self: by_spin.items()),
        tmp_path / "h.data",
    ]
    expected, *found = values_of(random_statevector(16, seed=1), given, encoding=encoding)
    assert found == pytest.approx([expected] * 4)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_one_body_matrix_in_each_encoding(encoding):
    hop = {"fermionic": {"0^ 2": -0.5j, "2^ 0": 0.5j}, "encoding": encoding}
    *elements, expected = values_of(random_statevector(8, seed=2), [{"one_body": encoding}, hop])
    assert elements[4] == pytest.approx(expected)
