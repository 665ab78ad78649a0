"""Any Qiskit backend or target is a machine, and takes our circuits as they are."""

import pytest
from qiskit import qasm3
from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CZGate, RGate, RXXGate, RZZGate, get_standard_gate_name_mapping
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Pauli, Statevector
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow.api.machine import find_machine
from qasmshadow.machines.machine import JobLimits
from tests.machines.descriptions import ibm_documents

pytestmark = pytest.mark.usefixtures("short_searches")

STATE = "qubit[3] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; crz(0.8) q[1], q[0]; cx q[0], q[2];"
SPEC = {"state": {"qasm": STATE}, "observables": ["Z1", "Y1", "Z0 Z2"], "algorithm": "groups", "copies": 99}
VECTOR = Statevector(qasm3.loads(f'include "stdgates.inc"; {STATE}'))
TRUTHS = [VECTOR.expectation_value(Pauli(label)).real for label in ("IZI", "IYI", "ZIZ")]
ONE_WAY = [[1, 0], [1, 2], [3, 2]]


def one_way_target(entangler):
    target = Target(num_qubits=4)
    target.add_instruction(RGate(Parameter("a"), Parameter("b")))
    target.add_instruction(entangler, dict.fromkeys(map(tuple, ONE_WAY)))
    target.add_instruction(Measure())
    return target


def fake(name):
    return getattr(pytest.importorskip("qiskit_ibm_runtime").fake_provider, name)()


DEVICES = {
    "aer": AerSimulator,
    "aer on a line": lambda: AerSimulator.from_backend(GenericBackendV2(4, coupling_map=ONE_WAY, seed=1)),
    "no stated size": BasicSimulator,
    "ecr": lambda: GenericBackendV2(4, ["rz", "sx", "x", "ecr"], coupling_map=ONE_WAY, seed=1),
    "cz": lambda: one_way_target(CZGate()),
    "rzz": lambda: one_way_target(RZZGate(Parameter("a"))),
    "rxx": lambda: one_way_target(RXXGate(Parameter("a"))),
    "IBM's cx": lambda: fake("FakeManilaV2"),
}


@pytest.mark.parametrize("name", DEVICES)
def test_the_target_supports_every_instruction_and_the_values_are_right(name):
    device, standard = DEVICES[name](), get_standard_gate_name_mapping()
    artifact = qasmshadow.compile(SPEC, device=device, shots=8000)
    circuits, counts = qasmshadow.qiskit_circuits(artifact), []
    for circuit, part in zip(circuits, artifact.manifest.programs, strict=True):
        for step in circuit.data:
            qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
            assert getattr(device, "target", device).instruction_supported(step.name, qubits)
            assert isinstance(step.operation, standard[step.name].base_class)
        counts.append(AerSimulator(seed_simulator=1).run(circuit, shots=part.shots).result().get_counts())
    decoded = qasmshadow.decode(artifact, counts, first_bit="right")
    assert [estimate.value for estimate in decoded.estimates] == pytest.approx(TRUTHS, abs=0.05)


def test_written_programs_load_with_the_native_gate_where_qiskits_loader_makes_a_custom_one(tmp_path):
    path = tmp_path / "out.qasm"
    artifact = qasmshadow.compile(SPEC, path, target="ibm", entangler="rzz")
    assert not isinstance(qasm3.load(path).get_instructions("rzz")[0].operation, RZZGate)
    circuits = qasmshadow.qiskit_circuits(path)
    assert circuits == qasmshadow.qiskit_circuits(artifact) and len(circuits) == 2
    assert isinstance(circuits[0].get_instructions("rzz")[0].operation, RZZGate)
    with pytest.raises(qasmshadow.InputError, match="not standard OpenQASM 3"):
        qasmshadow.qiskit_circuits(qasmshadow.compile(SPEC, target="qir-base"))


def test_durations_and_the_limits_of_a_job_are_kept():
    backend = fake("FakeManilaV2")
    configuration = backend.configuration()
    saved = {"configuration": configuration.to_dict(), "properties": backend.properties().to_dict()}
    for machine in (find_machine(backend), find_machine(saved)):
        assert machine.job_limits.max_shots == configuration.max_shots
        assert machine.job_limits.max_total_shots == 10**7
        for name, qubits in [("cx", (1, 0)), ("sx", (2,)), ("measure", (3,)), ("reset", (4,))]:
            assert machine.duration(name, *qubits) == pytest.approx(backend.target[name][qubits].duration)
    assert find_machine(saved).job_limits.max_circuits == configuration.max_experiments
    assert find_machine(ibm_documents()[0]).duration("sx", 0) is None


def test_a_backends_own_limits_are_kept():
    class Limited(GenericBackendV2):
        max_circuits = 7

    backend = Limited(2, seed=1)
    backend.options.set_validator("shots", (1, 500))
    assert find_machine(backend).job_limits == JobLimits(max_circuits=7, max_shots=500)
    aer = find_machine(AerSimulator())
    assert (aer.edges, aer.errors, aer.simulator) == (None, None, True)
