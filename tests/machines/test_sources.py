"""Every source of machines gives the one description, and a bad one gives one message."""

import json
from dataclasses import replace

import jsonschema
import pytest
from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CZGate, RGate, RXGate
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import InstructionProperties, Target

import qasmshadow
from qasmshadow import InputError
from qasmshadow.api.machine import find_machine
from tests.machines.descriptions import GRID, LINE, braket_document, ibm_documents, machine_file

ERRORS = {
    "one_qubit": 0.0003,
    "two_qubit": 0.005,
    "readout": 0.02,
    "qubits": {"1": {"one_qubit": 0.001, "readout": {"p01": 0.01, "p10": 0.07}}, "8": {"readout": 0.5}},
    "edges": {"2-1": 0.02, "5-6": 1},
}
EVERY_KEY = machine_file(
    errors=ERRORS, limits={"max_gates": 1e3, "max_shots": 500}, price={"shot": 0.01, "task": 1}
)


def test_a_machine_file_with_errors_of_single_qubits_and_edges():
    machine = find_machine(EVERY_KEY)
    errors = machine.errors
    assert [errors.of_gate(*on) for on in ([0], [1], [0, 1], [1, 2])] == [0.0003, 0.001, 0.005, 0.02]
    assert (errors.of_readout(0), errors.of_readout(1)) == ((0.02, 0.02), (0.01, 0.07))
    assert machine.qubits == tuple(range(8)) and (5, 6) not in machine.edges and machine.usable_qubits == 6
    assert (machine.limits.max_gates, machine.max_shots, machine.tariff.cost(100)) == (1000, 500, 2)


def test_the_shipped_schema_agrees_with_the_reader():
    validator = jsonschema.Draft202012Validator(qasmshadow.schema(machine=True))
    assert validator.is_valid(EVERY_KEY) and validator.is_valid({"qubits": [3, 7], "gates": ["prx", "cz"]})
    assert not validator.is_valid(machine_file(edge=[])) and not validator.is_valid(machine_file(qubits=0))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edge": []}, "unknown key 'edge'. Did you mean 'edges'"),
        ({"qubits": 0}, "qubits: should be greater than or equal to 1, but is 0"),
        ({"qubits": "9"}, "qubits: should be a valid integer"),
        ({"qubits": 5}, r"edges\[4\]: \[4, 5\] does not join .* 0 to 4"),
        ({"qubits": [*range(9), 0]}, "listed twice"),
        ({"edges": [[1, 1]]}, "two different qubits"),
        ({"edges": [[0, 1, 2]]}, r"edges\[0\]: should have at most 2"),
        ({"edges": None, "directed": True}, 'needs "edges"'),
        ({"dynamic": "yes"}, "dynamic: should be a valid boolean"),
        ({"errors": {"two_qubit": 0.995}}, "errors.two_qubit: should be less than 0.5"),
        ({"errors": {"readout": -0.1}}, "errors.readout: should be greater"),
        ({"errors": {"readout": {"p01": 0.1}}}, 'errors.readout: the key "p10" is missing'),
        ({"errors": {"two_qubits": 0.1}}, "errors: unknown key .* Did you mean 'two_qubit'"),
        ({"errors": {"qubits": {"1": {"read_out": 0.1}}}}, "errors.qubits.1: .* Did you mean 'readout'"),
        ({"errors": {"qubits": {"9": {}}}}, "'9' is no qubit"),
        ({"errors": {"edges": {"0-2": 0.1}}}, "'0-2' is no edge"),
        ({"errors": {"readout": {"p01": 0.5, "p10": 0.5}}}, "every qubit of toy is listed as dead"),
        ({"gates": ["h", "t", "cx"]}, "no universal set.* one-qubit gates that rotate by any angle"),
        ({"gates": ["rz", "sx", "iswap"]}, "no universal set.* need a two-qubit gate"),
    ],
)
def test_a_bad_machine_file_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        find_machine({**machine_file(), **change})


def test_an_ibm_backend_saved_in_any_way(tmp_path):
    configuration, properties = ibm_documents("ecr")
    both = {"configuration": configuration, "properties": properties}
    for name, content in [("conf_toy", configuration), ("props_toy", properties), ("both", both)]:
        (tmp_path / f"{name}.json").write_text(json.dumps(content))
    for source in (tmp_path, both, *tmp_path.iterdir()):
        machine = find_machine(source)
        assert (machine.target.name, machine.target.gates) == ("ibm", {"rz", "sx", "x", "ecr"})
        assert machine.edges == machine.target.wiring.one_way == {(q, q + 1) for q in range(8) if q != 2}
        assert machine.usable_qubits == 6 and machine.errors.of_readout(0) == (0.01, 0.03)
    assert set(find_machine(tmp_path).files) == {tmp_path / "conf_toy.json", tmp_path / "props_toy.json"}
    assert "dead couplers and its errors are not known" in find_machine(configuration).notes[0]
    with pytest.raises(InputError, match="configuration is needed too"):
        find_machine(properties)
    with pytest.raises(InputError, match="from the same backend"):
        find_machine({**both, "configuration": {**configuration, "n_qubits": 12}})


def test_ibms_rzz_is_used_only_when_asked_for_and_where_it_works():
    saved = dict(zip(("configuration", "properties"), ibm_documents(), strict=True))
    plain, fractional = find_machine(saved), find_machine(saved, entangler="rzz")
    assert not plain.native_zz and fractional.native_zz
    assert (plain.edges - fractional.edges, fractional.edges - plain.edges) == ({(0, 1)}, {(2, 3)})


def test_a_qiskit_backend_and_a_target_of_other_gates():
    backend = GenericBackendV2(9, coupling_map=LINE, seed=1)
    machine = find_machine(backend)
    assert machine.errors.of_gate(3, 4) == backend.target["cx"][3, 4].error
    assert machine.target.wiring.one_way == set(map(tuple, LINE)) and "reset" in machine.target.features

    target = Target(num_qubits=3)
    target.add_instruction(RGate(Parameter("a"), Parameter("b")), {(0,): None, (1,): None})
    target.add_instruction(RXGate(0.5))
    target.add_instruction(CZGate(), {(0, 1): InstructionProperties(error=0.01), (1, 2): None})
    target.add_instruction(Measure())
    machine = find_machine(target)
    assert (machine.qubits, machine.edges, machine.target.gates) == ((0, 1), {(0, 1)}, {"prx", "cz"})
    assert machine.target.language.names == {"prx": "r"} and not machine.target.features


def test_brakets_errors_are_found_by_name_and_dead_couplers_left_out():
    for native in (False, True):
        machine = find_machine(braket_document("iqm"), native=native)
        assert machine.qubits == tuple(range(1, 10)) and machine.routed == native
        assert machine.edges == {(a + 1, b + 1) for a, b in GRID} - {(4, 5)}
        assert (machine.errors.of_gate(2), machine.errors.of_gate(2, 1)) == pytest.approx((0.001, 0.01))
        assert machine.errors.of_readout(2) == (0.01, 0.03)


def test_the_built_in_profiles():
    helios, garnet, ibex = (
        find_machine("Helios"),
        *(find_machine(name, native=True) for name in ("iqm", "aqt")),
    )
    assert (helios.usable_qubits, helios.target.name) == (98, "qir-looped")
    assert (len(garnet.edges), garnet.largest_part) == (30, 20)
    assert (ibex.usable_qubits, ibex.max_shots, ibex.target.gates) == (12, 2000, {"prx", "rxx", "rz"})


@pytest.mark.parametrize(
    ("device", "options", "message"),
    [
        ("helio", {}, "Did you mean 'helios'"),
        (7, {}, "device: found 7"),
        ("helios", {"native": True}, "picks its own pulses"),
        ("helios", {"target": "ibm"}, "only the target qir-base or"),
        ("sv1", {"native": True}, "no native gates"),
        ("rigetti", {"native": True}, "aws braket get-device"),
        (machine_file(), {"target": "qasm3"}, "only the target qasm3-flat or ibm"),
        (machine_file(), {"entangler": "rzz"}, "has no rzz. Use cz."),
    ],
)
def test_options_that_do_not_suit_the_machine(device, options, message):
    with pytest.raises(InputError, match=message):
        find_machine(device, **options)


def test_resets_fail_as_stated_or_else_as_readouts_do():
    unstated = find_machine(EVERY_KEY).errors
    assert (unstated.of_reset(0), unstated.of_reset(1)) == ((0.02, 0.02), (0.01, 0.07))
    stated = find_machine(machine_file(errors={"readout": 0.1, "reset": 0, "qubits": {"2": {"reset": 0.03}}}))
    assert (stated.errors.of_reset(0), stated.errors.of_reset(2)) == ((0, 0), (0.03, 0.03))
    for garnet in ("iqm", braket_document("iqm")):
        assert find_machine(garnet, native=True).errors.of_reset(1) == (0.05, 0.05)


def test_helios_is_not_told_to_use_an_option_that_it_lacks():
    assert not any("opt" in note for note in find_machine("helios").notes)


@pytest.mark.parametrize("content", [machine_file(), braket_document("iqm"), ibm_documents()[0]])
def test_a_device_file_has_the_size_limit_of_every_input(tmp_path, content):
    path = tmp_path / "device.json"
    path.write_text(json.dumps(content).ljust(33 * 2**20))
    with pytest.raises(InputError, match="limit of 32 MiB"):
        find_machine(path)


def test_no_source_can_state_more_qubits_than_memory_holds():
    huge = braket_document("ionq")
    huge["paradigm"]["qubitCount"] = 10**12
    for source in (huge, ibm_documents()[0] | {"n_qubits": 10**12}, machine_file(qubits=10**12)):
        with pytest.raises(InputError, match="100000"):
            find_machine(source)


def test_a_dead_coupler_does_not_make_a_large_machine_list_all_its_pairs():
    def with_dead_coupler(qubits):
        return find_machine({"qubits": qubits, "gates": ["prx", "cz"], "errors": {"edges": {"1-3": 1}}})

    assert with_dead_coupler(4).edges == {(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)}
    large = with_dead_coupler(5000)
    assert (large.edges, set(range(5000)) - set(large.qubits)) == (None, {3})


def test_a_listed_device_compiles_as_its_name_does_and_its_fields_can_be_replaced():
    for name, device in qasmshadow.devices().items():
        assert find_machine(device) == find_machine(name)
    garnet = qasmshadow.devices()["iqm"]
    assert garnet.native_machine == find_machine("iqm", native=True)
    changed = replace(garnet, qubits=5, max_shots=7, gate_errors=replace(garnet.gate_errors, two_qubit=0.1))
    machine = find_machine(changed)
    assert (machine.usable_qubits, machine.max_shots, machine.errors.two_qubit) == (5, 7, 0.1)
