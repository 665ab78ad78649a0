"""Specs and observable files, as people and their tools save them."""

import json
import math

import jsonschema
import pytest

import qasmshadow
from qasmshadow import InputError
from qasmshadow.spec.load import load_spec
from tests.helpers.specs import HEADER, TEMPLATES
from tests.helpers.values import problem_of, values_in, values_of

CIRCUIT = HEADER + "qubit[2] q;\nry(0.4) q[0];\nry(1.3) q[1];\n"
STATE = {"qasm": CIRCUIT}
ENERGY = -1.25 + 0.5 * math.sin(0.4) * math.cos(1.3) + 0.002 * math.cos(1.3)
TERM_FILES = {
    "openfermion": "QubitOperator:\n-1.25 [] +\n0.5 [X0 Z1] +\n2e-3 [Z1]",
    "complex weights": "(-1.25+0j) [] +\n(0.5+0j) [X0 Z1] +\n(0.002+0j) [Z1]\n",
    "brackets": "(-1.25) [I0]\n+ (0.5) [X0 Z1]\n+ (0.002) [Z1]",
    "lines": "# energy\n-1.25 II\n+0.5 * XZ\n\n0.002 IZ\n",
    "label first": "I -1.25\nx0 z1\t0.5\nZ1 0.002\n",
    "csv": "label,weight\nII,-1.25\nXZ,0.5\n,\nIZ,0.002\n",
    "quoted": '"weight","pauli"\n"-1.25","I"\n"0.5","X0 Z1"\n"0.002","Z1"\n',
    "title and decimal commas": "My Hamiltonian;\nPauli;Gewicht\nii;-1,25\nxz;0,5\n;\niz;0,002\n",
    "row numbers": ",label,coeff\n0,II,-1.25\n1,XZ,0.5\n2,IZ,0.002\n",
    "repeated terms": "II,-1.25\nXZ,0.25\nIZ,0.002\nXZ,0.25\n",
    "json pairs": '[["I", -1.25], ["X0 Z1", 0.5], ["IZ", [0.002, 0]]]',
    "json object": '{"data": {"n": 2}, "hamiltonian": {"II": -1.25, "XZ": [0.5, 0], "IZ": "0.002+0j"}}',
}


def write_spec(folder, terms, encode=str.encode):
    spec = {
        "state": {"file": "s.qasm"},
        "observables": [{"file": "h.txt"}],
        "first_qubit": "left",
        "epsilon": 1,
    }
    for name, text in (("spec.json", json.dumps(spec, indent=1)), ("s.qasm", CIRCUIT), ("h.txt", terms)):
        (folder / name).write_bytes(encode(text))
    return folder / "spec.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("form", TERM_FILES)
def test_every_form_of_file_gives_the_same_value(tmp_path, form, newline, encoding):
    spec = write_spec(tmp_path, TERM_FILES[form], lambda text: text.replace("\n", newline).encode(encoding))
    assert values_in(spec) == pytest.approx([ENERGY], abs=1e-12)
    inlined = load_spec(spec).self_contained()
    assert values_of(**inlined) == values_in(spec)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ("", "the file is empty"),
        ("label,weight\n", "there are no terms"),
        ("XQ,0.5\nZZ,1", "line 1: 'XQ' is neither a number nor a Pauli"),
        ("ZZ,1\nXX,oops", "line 2: 'oops' is neither a number nor a Pauli"),
        ("label,weight\nthe first one,1\nXX,2", "line 2: 'the first one' is not a Pauli"),
        ("ZZ,(1.25)", "line 1: '.1.25.' may or may not be negative"),
        ("ZZ,1\nXX", "line 2: 'XX' has no weight"),
        ("ZZ,nan", "line 1: 'nan' is not a finite number"),
        ("ZZ;1,000\nXX;0.5", "line 1: the comma in '1,000' is ambiguous"),
        ("(0.5+0.1j) [X0]", "not Hermitian"),
        ("ZZZ,1", "3 qubit.*the state has 2"),
        ('{"ZZ": 1, "ZZ": 2}', "duplicate key 'ZZ'"),
    ],
)
def test_faulty_observable_files_are_refused(tmp_path, terms, reason):
    with pytest.raises(InputError, match=f"h.txt.*{reason}"):
        load_spec(write_spec(tmp_path, terms))


def test_a_list_of_paulis_is_one_sum_or_a_value_each(tmp_path):
    (tmp_path / "list.txt").write_text("X0\nZ1\n")
    entry = {"file": tmp_path / "list.txt"}
    each = [math.sin(0.4), math.cos(1.3)]
    assert values_of(STATE, [{**entry, "separate": True}]) == pytest.approx(each)
    assert values_of(STATE, [entry]) == pytest.approx([sum(each)])
    assert '"separate": true' in problem_of(STATE, [entry]).notes[0]


def spec_text(**changes):
    return json.dumps({"state": STATE, "observables": ["Z0"], "epsilon": 0.1} | changes)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "the file is empty"),
        ('{"state": ', "line 1, column 11: not valid JSON"),
        ("[" * 100_000, "nested deeper than the limit"),
        ('{"epsilon": 1, "epsilon": 2}', "column 16: duplicate key 'epsilon'"),
        (spec_text(epsilon=math.nan), "'NaN' is not a finite number"),
        (spec_text(epsilon=0), "epsilon: should be greater than 0, but is 0"),
        (spec_text(epsilon=-1), "epsilon: should be greater than 0"),
        (spec_text(epsilon=True), "epsilon: should be a number"),
        (
            spec_text(epsilon=None, observables=["Z0", {"pauli": "X0", "epsilon": 1}]),
            r'\[0\] has no "epsilon"',
        ),
        (spec_text(delta=1), "delta: should be less than 1"),
        (spec_text(epsilom=1), "unknown key 'epsilom'. Did you mean 'epsilon'"),
        (spec_text(observables=[{"pauli": "Z0", "nme": "a"}]), r"observables\[0\]: unknown key 'nme'"),
        (spec_text(observables=[]), "should hold at least one entry"),
        (spec_text(observables=["Z0", "X2"]), r"observables\[1\].* needs 3 qubits, but the state has 2"),
        (spec_text(observables=["X0 Z0"]), "names a qubit twice"),
        (
            spec_text(observables=[{"matrix": [[1, 0], [0, 1]], "qubits": [4]}]),
            "5 qubits, but the state has 2",
        ),
        (spec_text(observables=[{"overlap": {"qasm": "qubit[3] q;"}}]), "has 3 qubit.*state has 2"),
        (spec_text(observables=[{"circuit": STATE, "qubit": 2}]), "there is no qubit 2"),
        (spec_text(observables=[{"matrix": [[0, 1], [0, 0]], "qubits": [0]}]), "not Hermitian"),
        (spec_text(state={"amplitudes": [1, 1]}), "not normalised"),
        (spec_text(state={"amplitudes": [1, 0, 0]}), "power of two"),
        (spec_text(state={"density_matrix": [[1, 0], [0, 1]]}), "its trace is 2"),
        (spec_text(state={"density_matrix": [[1.5, 0], [0, -0.5]]}), "negative eigenvalue"),
        (spec_text(state={"file": "gone.qasm"}), "gone.qasm: no such file"),
        (
            spec_text(copies=3, pointer={"qubits": 2, "width": 1, "step": 1e300}),
            "pointer.step: should be less",
        ),
    ],
    ids=lambda text: text[-30:],
)
def test_faulty_specs_are_refused_with_the_cause(tmp_path, text, reason):
    (tmp_path / "spec.json").write_text(text)
    with pytest.raises(InputError, match=f"spec.json.*{reason}"):
        load_spec(tmp_path / "spec.json")


def test_the_schema_accepts_the_templates_and_refuses_slips():
    validator = jsonschema.Draft202012Validator(qasmshadow.schema())
    for path in TEMPLATES.glob("*.json"):
        validator.validate(json.loads(path.read_text()))
    for slip in ({"epsilom": 1}, {"epsilon": 0}, {"layout": "once"}, {"observables": [{"terms": 1}]}):
        assert not validator.is_valid(json.loads(spec_text(**slip)))


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"delta": 1e-320}, "delta: should be greater than or equal to 1e-100"),
        ({"epsilon": 1e-320}, "out of reach"),
        ({"observables": [{"pauli": "Z0", "variance": 1e300}]}, "variance: should be less"),
        ({"observables": ["1e-200 Z0 + 1"]}, "below the limit of 1e-100"),
        ({"observables": [{"matrix": [[1e-320, 0], [0, 0]]}]}, "below the limit of 1e-100"),
    ],
)
def test_numbers_beyond_floats_are_refused(keys, reason):
    spec = {"state": {"qasm": "qubit q; ry(1) q;"}, "observables": ["Z0"], "epsilon": 0.5}
    with pytest.raises(InputError, match=reason):
        qasmshadow.run(spec | keys, seed=1)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("algorithm", ["naive", "groups"])
def test_the_smallest_numbers_that_are_allowed_work(algorithm):
    spec = {"state": {"qasm": "qubit q; ry(1) q;"}, "observables": ["1e-100 Z0 + 1e-320 X0"], "delta": 1e-100}
    result = qasmshadow.run(spec | {"epsilon": 5e-101, "algorithm": algorithm}, seed=1)
    assert result.estimates[0].low < result.exact[0] < result.estimates[0].high
