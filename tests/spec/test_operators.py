"""Operators as tools print them and people type them: read right, or refused with the cause."""

import json
import math

import numpy as np
import pytest
from qiskit.quantum_info import SparseObservable, SparsePauliOp, Statevector, random_pauli_list

from qasmshadow import InputError
from qasmshadow.spec.load import load_spec
from tests.helpers.values import values_of

STATE = {"qasm": "qubit[3] q; ry(0.8) q[0]; ry(0.5) q[1]; ry(1.1) q[2];"}
ENERGY = {"X0 Z1": 0.5, "Z2": -0.25, "I": 1.5}
QISKIT = SparsePauliOp(["IZX", "ZII", "III"], [0.5, -0.25, 1.5])
_CIRQ_X0, _CIRQ_Z1, _CIRQ_Z2 = (
    [{"cirq_type": "LineQubit", "x": qubit}, {"cirq_type": f"_Pauli{letter}", "exponent": 1.0}]
    for qubit, letter in enumerate("XZZ")
)
FORMS = {
    "pennylane": "(0.5 * X(0)) @ Z(1) + -0.25 * Z(2) + 1.5 * I(0)",
    "pennylane repr": "(\n    0.5 * (X(0) @ Z(1))\n  + -0.25 * Z(2)\n  + 1.5 * I([0, 1])\n)",
    "pennylane sentence": "0.5 * X(0) @ Z(1)\n+ -0.25 * Z(2)\n+ 1.5 * I",
    "pennylane terms": "([tensor(0.5, requires_grad=True), -0.25, 1.5], [X(0) @ Z(1), Z(2), I()])",
    "pennylane older": "  (-0.25) [Z2]\n+ (1.5) [I0]\n+ (0.5) [X0 Z1]",
    "pennylane wires": "0.5*(PauliX(wires=[0]) @ PauliZ(wires=[1])) + -0.25*(PauliZ(wires=[2])) + 1.5",
    "pennylane typed": "H = qml.Hamiltonian([.5, -.25, 1.5],\n [qml.X(0) @ Z(1), Z(2), qml.Identity(0)])",
    "qiskit": str(QISKIT),
    "qiskit sparse": str(QISKIT.to_sparse_list()),
    "qiskit observable": str(SparseObservable(QISKIT)),
    "qiskit typed": 'SparsePauliOp.from_list([("IZX", 0.5), ("ZII", -1/4), ("III", 1.5)])',
    "python list": "[('XZI', np.complex128(0.5+0j)), ('IIZ', (-0.25+0j)), ('III', 1.5)]",
    "python pairs": "('XZI', 0.5),\n('IIZ', -0.25),\n('III', 1.5)",
    "python document": "{'terms': {'IZX': 0.5, 'ZII': -0.25}, 'constant': 1.5, 'first_qubit': 'right'}",
    "pytket list": "[{'string': [[['q', [0]], 'X'], [['q', [1]], 'Z']], 'coefficient': [0.5, 0.0]}, "
    "{'string': [[['q', [2]], 'Z']], 'coefficient': [-0.25, 0]}, {'string': [], 'coefficient': [1.5, 0]}]",
    "constant first": "H = 1.5\n+0.5 XZI\n-0.25 IIZ",
    "adorned title": "=== Z2 symmetry kept ===\n0.5 XZI\n-0.25 IIZ\n1.5 III",
    "python dict": "{'XZI': 0.5, 'IIZ': -0.25, 'III': 1.5}",
    "openfermion terms": "{((0, 'X'), (1, 'Z')): 0.5, ((2, 'Z'),): -0.25, (): (1.5+0j)}",
    "openfermion typed": "H = QubitOperator('X0 Z1', 0.5) - 0.25 * QubitOperator('Z2')\n"
    "H += QubitOperator('', 1.5)",
    "cirq": "0.500*X(q(0))*Z(q(1))-0.250*Z(q(2))+1.500*I",
    "cirq repr": "cirq.PauliSum(cirq.LinearDict({frozenset({(cirq.LineQubit(1), cirq.Z), (cirq.LineQubit(0), "
    "cirq.X)}): (0.5+0j), frozenset({(cirq.LineQubit(2), cirq.Z)}): (-0.25+0j), frozenset(): (1.5+0j)}))",
    "cirq json": json.dumps(
        {
            "cirq_type": "PauliSum",
            "items": [
                [factors, {"cirq_type": "complex", "real": weight, "imag": 0.0}]
                for factors, weight in (([_CIRQ_X0, _CIRQ_Z1], 0.5), ([_CIRQ_Z2], -0.25), ([], 1.5))
            ],
        }
    ),
    "cuda-q": "(0.5+0i) * X0Z1 + (-0.25+0i) * Z2 + (1.5+0i)",
    "cuda-q older": "[0.5+0j] XZI\n[-0.25+0j] IIZ\n[1.5+0j] III\n",
    "cuda-q typed": "auto h = 1.5 + .5 * cudaq::spin_op::x(0) * spin.z(1) - \\\n  .25 * z(2);",
    "pyquil": "(0.5+0j)*X0*Z1 + (-0.25+0j)*Z2 + (1.5+0j)*I",
    "pyquil compact": "(0.5+0j)*X0Z1+(-0.25+0j)*Z2+(1.5+0j)*I",
    "pyquil typed": "0.5*sX(0)*sZ(1) - 0.25*sZ(2) + 1.5*sI()",
    "pytket": "{(Xq[0], Zq[1]): 0.500000000000000, (): 1.50000000000000, (Iq[0], Zq[2]): -0.250000000000000}",
    "pytket tensors": "(0.5,0)*(Xq[0], Zq[1])\n(-0.25,0)*(Zq[2])\n(1.5,0)*()",
    "pytket json": '[{"string": [[["q", [0]], "X"], [["q", [1]], "Z"]], "coefficient": [0.5, 0.0]}, '
    '{"string": [], "coefficient": [1.5, 0.0]}, {"string": [[["q", [2]], "Z"]], "coefficient": [-0.25, 0]}]',
    "c++": "(0.5,0) X0 Z1\n(-2.5e-01,-0) Z2\n(1.5,0) I",
    "c++ table": "XZI,(0.5,0)\nIIZ,(-0.25,0)\nIII,(1.5,0)",
    "fortran": "! terms\n  5.0D-01  XZI\n -2.5d-1  IIZ\n  0.15E+001 III",
    "fortran complex": " XZI (  0.50000000    ,  0.0000000    )\n IIZ ( -0.25 , 0.0 )\n III (1.5D0,0.0D0)",
    "fortran parts": " 0.5 -0.0 X0 Z1\n-0.25 -1e-17 Z2\n 1.5 -0.0 I",
    "qulacs": "0.5 X 0 Z 1\n-0.25 Z 2\n1.5 I 0",
    "one line": "0.5 X0 Z1 - 0.25 Z2 + 1.5",
    "tight": "1.5-.25Z2+.5X0Z1",
    "attached signs": "0.5 X0 Z1 -0.25 Z2 +1.5",
    "brackets": "H = (X0 Z1 + 3)/2 - 1/4 Z2",
    "equation": "Hamiltonian: 0.5 X0 Z1 -\n  0.25 Z2 +\n  1.5",
    "named above": "H =\n 0.5 XZI\n- 0.25 IIZ\n+ 1.5",
    "typeset": "0.5·X₀⊗Z₁ − 2.5×10^-1 Z_{2} + 1.5",
    "tensor": "0.5 * (X ^ Z ^ I) - 0.25 I⊗I⊗Z + 1.5",
    "bare constant": "1.5\n0.5 X0 Z1\n-0.25 Z2",
    "named constant": "constant = 1.5\n0.5 X0 Z1\n-0.25 Z2",
    "two lines a term": "XZI\n(0.5+0j)\nIIZ\n(-0.25+0j)\nIII\n(1.5+0j)\n",
    "spaced tensor": "0.5;X ⊗ Z ⊗ I\n-0.25;I⊗I⊗Z\n1.5;III",
    "stim": "+XZ_ 0.5\n-__Z 0.25\n+___ 1.5",
    "bare complex": "0.5+0j * XZI - 0.25 + 0j * IIZ + 1.5+0j",
    "colons": "XZI: 0.5\nIIZ: -0.25\nIII: 1.5",
    "label first": "X0 Z1 0.5\nZ2 -0.25\nI 1.5",
    "decimal commas": "0,5 X0 Z1\n-0,25 Z2\n1,5 I",
    "title": "H2 at 0.74 A, by the usual mapping\n0.5 X0 Z1\n-0.25 Z2\n1.5 I",
    "more columns": "id,comment,Pauli string,Coefficient (Ha),weight\n"
    "7,hop,XZI,0.5,2\n8,,IIZ,-0.25,1\n9,,III,1.5,0",
    "notes": 'note;label;"weight\n(Ha)"\n"was\n\nZZZ;2;""old""";XZI;0,5\nsee #3 (a;IIZ;-0,25\nb) -;III;1,5',
    "open brackets": "label,weight,note,source\nXZI,0.5,[1,2]\nIIZ,-0.25,a/,\nIII,1.5,:-(,http://b",
    "single precision": "(0.5+3e-8j) [X0 Z1] +\n(-0.25-1.5e-8j) [Z2] +\n(1.5+1e-7j) []",
    "parts": "re\tim\tterm\n0.5\t0\tXZI\n-0.25\t0\tIIZ\n1.5\t\tIII",
    "qubit column": 'paulis,qubits,coeff\nXZ,"[0, 1]",0.5\nZ,[2],-0.25\n,[],1.5',
    "column a qubit": "q0,q1,q2,coeff\nX,Z,I,0.5\nI,I,Z,-0.25\nI,I,I,1.5",
    "column a factor": "0.5,X0,Z1\n-0.25,Z2,\n1.5,I,",
    "numbered rows": "1 0.5 X0 Z1\n2 -0.25 Z2\n3 1.5 I",
    "hash column": "#,label,weight\n1,XZI,0.5\n2,IIZ,-0.25\n3,III,1.5",
    "pandas print": "   label  coeff\n0  X0 Z1   0.50\n1     Z2  -0.25\n2      I   1.50",
    "pandas tuples": "term,coeff\n\"((0, 'X'), (1, 'Z'))\",(0.5+0j)\n\"((2, 'Z'),)\",-0.25\n(),1.5",
    "pandas json": '{"label": {"0": "XZI", "1": "IIZ", "2": "III"}, '
    '"coeff": {"0": 0.5, "1": -0.25, "2": 1.5}}',
    "pandas unnamed": "0,1\nXZI,(0.5+0j)\nIIZ,(-0.25+0j)\nIII,(1.5+0j)",
    "pandas unnamed index": ",0,1\n0,XZI,0.5\n1,IIZ,-0.25\n2,III,1.5",
    "pandas series": "X0 Z1    0.50\nZ2      -0.25\nI        1.50\ndtype: float64",
    "thousands": "1,000.5 * X0 Z1 - 1000 X0 Z1 - 0.25 Z2 + 1.5",
    "json parts": '[["XZI", 0.5, 0.0], ["IIZ", -0.25, 0.0], ["III", 1.5, 0.0]]',
    "json with more": '{"h": {"XZI": 0.5, "IIZ": -0.25, "III": 1.5}, "data": {"number": {"ZII": 1}}}',
    "markdown": "| Pauli | weight |\n|:--|--:|\n| XZI | 0.5 |\n| IIZ | -0.25 |\n| III | 1.5 |",
    "json lists": '{"n": 3, "paulis": ["XZI", "IIZ", "III"], "coeffs": [0.5, -0.25, 1.5]}',
    "json records": '[{"label": "XZI", "real": 0.5, "imag": 0}, {"label": "IIZ", "real": -0.25}, '
    '{"label": "III", "coeff": "1.5", "note": "shift"}]',
    "json offset": '{"h": {"terms": [["XZ", [0, 1], 0.5], ["Z", [2], -0.25]], "offset": 1.5}}',
    "json text": '{"name": "test", "hamiltonian": "0.5 X0 Z1 - 0.25 Z2 + 1.5"}',
}


@pytest.fixture
def read(tmp_path):
    def spec_of(text, encoding="utf-8", **keys):
        (tmp_path / "h.txt").write_bytes(text.encode(encoding))
        entry = {"file": tmp_path / "h.txt", **keys}
        return load_spec({"state": STATE, "observables": [entry], "first_qubit": "left", "epsilon": 1})

    return spec_of


def weights(spec):
    return {pauli.label: weight for pauli, weight in spec.observables[0].terms}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_terms(read, form):
    spec = read(FORMS[form])
    assert weights(spec) == pytest.approx(ENERGY)
    assert weights(load_spec(spec.self_contained())) == weights(spec)


@pytest.mark.parametrize(
    ("column", "numbers"),
    [
        (["-1,250.25", "0.5"], [-1250.25, 0.5]),
        (["1,250.25", "2,500"], [1250.25, 2500]),
        (["1.250,25", "2.500"], [1250.25, 2500]),
        (["1,250", "0,5"], [1.25, 0.5]),
        (["0,125", "1,250,000"], [0.125, 1250000]),
        (["1 250,5", "1'250.5"], [1250.5, 1250.5]),
        (["1.250", "750"], [1.25, 750]),
        (["1,5E-03", "1/4"], [0.0015, 0.25]),
    ],
)
def test_numbers_with_one_reading(read, column, numbers):
    table = "".join(f'Z{qubit},"{cell}"\n' for qubit, cell in enumerate(column))
    assert list(weights(read(table)).values()) == numbers


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('Z0,"1,250"\nZ1,750', "thousands"),
        ("Z0;1.250\nZ1;750", "thousands"),
        ("Z0;1.250\nZ1;0,5", "thousands"),
        ("Z0,1,250\nZ1,750", "thousands"),
        ("Z0,1,000\nZ1,2,000", "thousands"),
        ("label,weight\nZ0,0,5", "decimal sign"),
        ("1,250 Z0\n750 Z1", "thousands"),
        ("0,5 X0 + 1,250 Z1", "decimal sign"),
        ('{"Z0": "1,250"}', "thousands"),
        ("label,weight\nZ0,2024-01-02", "not a number"),
        ("label,weight\nZ0,1/2/2024", "not a number"),
        ("label,weight\nZ0,50%", "not a number"),
        ("label,weight\nZ0,#N/A\nZ1,#N/A", "not a number"),
        ("first field term,0.5\nZ1,0.5", "line 1"),
        ("#REF!,0.5\nZ1,0.5", "line 1"),
        ("0.1234-100 Z0", "lost its E"),
        ("label,weight\nZ0,\nZ1,", "weight is empty"),
        ("label,weight\nZ0\nZ1", "weight is empty"),
        ("label weight\nZ0\nZ1", "weight is empty"),
        ("Pauli;Gewicht\nZ0;\nZ1;", "may be meant for weights"),
        ('[{"label": "Z0", "weight": null}]', "not a number"),
        ('[{"label": "Z0", "w": 2}]', "may be part of the term"),
        ("0,ZII\n1,IXI", "row numbers"),
        ("1 ZII\n2 IXI\n3 IIZ", "row numbers"),
        ("label,weight,sign\nZ0,0.5,-1", "may change the terms"),
        ("label,a,b\nZ0,0.5,0.7", "which column holds the weights"),
        ("label,real,imag\nZ0,0.5,0.7", "not Hermitian"),
        ("label,real,imag\nZ0,0.5,1e-4\nI,1000,0", "not Hermitian"),
        ('label,weight,note\nZ0,0.5,"open\nZ1,2,"next"', "line 2: this quoted cell does not end"),
        ("{(Zq[0]): -0.25 + 0.1*I}", "not Hermitian"),
        ("label,weight\nZ0,0.5\nZ1,1\n,1.5", "no Pauli"),
        ("Z0,0.5\nZ1,1\nTotal,1.5", "line 3"),
        ("0.5 Z0\n1.0 Z1\n1.5", "a total or a constant"),
        ("2\n0.5 Z0\n1.0 Z1", "a count or a constant"),
        ("2\n+0.5 Z0\n+1.0 Z1", "a count or a constant"),
        ("nuclear repulsion energy 0.71\n0.5 Z0", "line 1"),
        ("E0 = 0.71\n0.5 Z0", "another operator or a part"),
        ("the first term is 0.5 X0\n0.5 Z0", "line 1"),
        ("0.5 * (X(0) @ Q(1))\n0.5 Z0", "line 1"),
        ("A = Z0 + Z1\nB = X0", "one sum in a file"),
        ('{"terms": {"Z0": 1}, "nuclear_repulsion": 0.7}', "may be part of the operator"),
        ('{"paulis": ["Z0"], "numbers": [0.5]}', "may hold the weights"),
        ('{"paulis": ["Z0", "Z1"], "coeffs": [0.5]}', "differ in length"),
        ("0.5 [0^ 1] +\n0.5 [1^ 0] +", "line 2: a term is missing"),
        ("SparsePauliOp(['ZII', 'IZI'], coeffs=[1.+0.j, ..., 2.+0.j])", "cut short"),
        ("1.000*X(q(0, 1))", "numbered from 0"),
        ("X('a') @ Z('b')", "numbered from 0"),
        ("0.5 * H(1)", "'H' is neither"),
        ("0.5 Sx0", "'Sx0' is neither"),
        ("-iXZ", "'iXZ' is neither"),
        ("X0 + 0.5 0.3 Z1", "found '0.3'"),
        ("(X0\nZ1)", "line 2"),
        ("1 -Z0", "a sum or a product"),
        ("+0.5 X0\nZ1", "has no weight"),
        ("3,2\nZ0,0.5\nZ1,2", "a count or a constant"),
        ("XZI 0.50\nIIZ-0.25", "a weight or a constant"),
        ('[[0, "ZII"], [1, "IXI"]]', "row numbers"),
        ('{"terms": {"Z0": 1}, "meta": {"constant": 0.7}}', "may be part of the operator"),
        ('{"terms": {"Z0": 1}, "coeff": 2}', "may be part of the operator"),
        ("X0, Z1", "factors of one Pauli, or several"),
        ("Z0 / 0", "divisor"),
        ("1e999 Z0 + Z1", "not a finite number"),
        ("(" * 500 + "Z0" + ")" * 500, "nested deeper"),
        ("4\n1 Z 0", "for 4 qubit"),
        ("3\n2 Z 0\n1 X 1", "line 2"),
        ("2 X 0 Z 1\n1 Z 2", "count the factors"),
    ],
    ids=lambda text: text[:40],
)
def test_what_may_be_misread_is_refused(read, text, reason):
    with pytest.raises(InputError, match=f"h.txt.*{reason}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (FORMS["title"], "skipped as a title"),
        (FORMS["more columns"], "['comment', 'weight'] were skipped"),
        (FORMS["numbered rows"], "row numbers"),
        (FORMS["bare constant"], "multiple of the identity"),
        (FORMS["json offset"], "was added to the sum"),
        (FORMS["json lists"], "n = 3"),
        (FORMS["json records"], "'note' was skipped"),
        (FORMS["cirq"], "Cirq prints 3 decimals"),
        (FORMS["qiskit"], "qubit 0 is on the right"),
        (str(QISKIT / 3), "Qiskit prints 8 decimals"),
        ("(-0.251235+0i) * Z2", "CUDA-Q prints 6 digits"),
        ("# constant: 0.71\n0.5 Z0", "is a comment"),
        ("note,label,weight\n#1 term,Z0,0.5\nnext,Z1,2", "line 2: '#1 term,Z0,0.5' is a comment"),
        ("3\n1 Z 0 0.5", "priority"),
        ("- Z0\n- Z1", "not as bullets"),
        ("Z0,0\nZ1,1", "not as row numbers"),
        ("Z0 -2", "read as a weight"),
    ],
    ids=lambda text: text[:30],
)
def test_what_is_skipped_or_rounded_is_named(read, text, note):
    assert note in " ".join(read(text).notes)


def test_a_windows_code_page(read):
    spec = read("Énergie à 0,74 Å\nXZI;0,5\nIIZ;–0,25\nIII;1,5\n", "cp1252")
    assert weights(spec) == ENERGY
    assert "Windows-1252" in spec.notes[0]


def test_sums_in_the_spec_itself():
    given = ["0.5 X0 Z1 - 0.25 Z2 + 1.5", {"terms": FORMS["pennylane repr"]}, {"terms": ENERGY}]
    expected = 0.5 * math.sin(0.8) * math.cos(0.5) - 0.25 * math.cos(1.1) + 1.5
    assert values_of(STATE, given) == pytest.approx([expected] * 3)
    for unclear in ("Z0 -2", "", "0.5"):
        with pytest.raises(InputError, match="not a Pauli label"):
            values_of(STATE, [unclear])


def test_qiskits_printouts_of_a_random_operator():
    state = Statevector.from_label("r+1").evolve(SparsePauliOp(["XYZ", "III"], [0.6j, 0.8]))
    operator = SparsePauliOp(random_pauli_list(3, 40, seed=1, phase=False), np.linspace(-2, 1, 40))
    printed = [operator, operator.to_list(), operator.to_sparse_list(), SparseObservable(operator)]
    values = values_of(state, [{"terms": str(one)} for one in printed], first_qubit="right")
    assert values == pytest.approx([state.expectation_value(operator).real] * 4, abs=1e-6)


def test_a_fault_shows_its_line_with_a_caret(read):
    with pytest.raises(InputError) as refusal:
        read("(\n  0.5 * X(0)\n  + 0.3 * Q(1)\n)")
    assert "h.txt, line 3: " in str(refusal.value)
    assert str(refusal.value).split("\n")[1:] == ["    + 0.3 * Q(1)", "            ^"]


def test_any_damage_to_an_operator_is_refused_or_read():
    rng = np.random.default_rng(1)
    refused = 0
    for text in list(FORMS.values()) * 10:
        start = rng.integers(len(text))
        damaged = text[:start] + rng.choice(list("(){}[];:,@*-1.X \n\"'=")) + text[start + rng.integers(3) :]
        try:
            load_spec(
                {"state": STATE, "observables": [{"terms": damaged}], "first_qubit": "left", "epsilon": 1}
            )
        except InputError:
            refused += 1
    assert 0.5 < refused / 10 / len(FORMS) < 1
