import json
import re
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import Operator, Statevector
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error

import qasmshadow
from qasmshadow.handoff.acceptance import RISK, acceptance_for
from qasmshadow.methods.registry import METHODS
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from qasmshadow.simulators.qir import qirrunner_log
from tests.helpers.specs import GHZ, LAYOUTS, SMALL

RELEASED = Path(__file__).parents[1] / "data" / "bundle-1"
Z0 = {"state": {"qasm": "OPENQASM 3.0; qubit[1] q; U(0.7, 0, 0) q[0];"}, "observables": ["Z0"]}
# Both meet ε = 0.0155, with couplings that Qiskit's level 2 drops.
FINE = {
    "compact": {"copies": 30880, "pointer": {"qubits": 10, "width": 1, "step": 0.0223}},
    "rotation": {"epsilon": 0.0155},
}
BASIS = ["cx", "rz", "sx", "x"]
RUNS = 200


def written(folder, acceptance):
    program = folder / "acceptance.qasm"
    program.write_text(acceptance.text)
    Path(f"{program}.expected.json").write_text(json.dumps(acceptance.expected))
    return program


def on_aer(text, shots=1000):
    return aer_counts(load_in_qiskit(text, "qasm3"), shots, 1)


@cache
def fine_acceptance(algorithm):
    return acceptance_for(qasmshadow.compile({**Z0, **FINE[algorithm]}, algorithm=algorithm, layout="static"))


def law_after_qiskit(text, level):
    """The exact law of a transpiled static program. A loop's body is raised to its power."""
    circuit = transpile(
        load_in_qiskit(text, "qasm3"), basis_gates=[*BASIS, "for_loop"], optimization_level=level
    )
    gates, qubit_of = QuantumCircuit(circuit.qubits), {}
    for step in circuit.data:
        if step.name == "measure":
            qubit_of[circuit.find_bit(step.clbits[0]).index] = circuit.find_bit(step.qubits[0]).index
        elif step.name == "for_loop":
            rounds, _, body = step.params
            gates.append(Operator(np.linalg.matrix_power(Operator(body).data, len(rounds))), step.qubits)
        else:
            gates.append(step)
    return Statevector(gates).probabilities([qubit_of[bit] for bit in sorted(qubit_of)])


@pytest.mark.parametrize("algorithm", ["compact", "rotation"])
@pytest.mark.parametrize(("level", "cause"), [(0, None), (2, "signal erased")])
def test_every_run_is_judged_rightly_after_qiskits_transpiler(algorithm, level, cause, tmp_path):
    acceptance = fine_acceptance(algorithm)
    assert acceptance.probe.angle == acceptance.probe.real_angle
    program, law = written(tmp_path, acceptance), law_after_qiskit(acceptance.text, level)
    runs = np.random.default_rng(1).multinomial(acceptance.expected["least_shots"], law / law.sum(), RUNS)
    verdicts = [qasmshadow.accept(program, dict(enumerate(run.tolist())), first_bit="right") for run in runs]
    assert {(verdict.passed, verdict.cause) for verdict in verdicts} == {(cause is None, cause)}


@pytest.mark.parametrize(("step", "dropped"), [(0.0223, True), (0.024, False)])
def test_the_probe_loses_couplings_exactly_when_the_real_program_does(step, dropped):
    pointer = {**FINE["compact"]["pointer"], "step": step}
    artifact = qasmshadow.compile({**Z0, **FINE["compact"], "pointer": pointer})
    for text in (artifact.text(), acceptance_for(artifact).text):
        circuit = load_in_qiskit(text, "qasm3")
        before, after = (cx_in_a_round(circuit, level) for level in (0, 2))
        assert (after < before) == dropped


def cx_in_a_round(circuit, level):
    native = transpile(circuit, basis_gates=[*BASIS, "for_loop"], optimization_level=level)
    loops = (step.params for step in native.data if step.name == "for_loop")
    return max(loops, key=lambda loop: len(loop[0]))[2].count_ops().get("cx", 0)


@pytest.mark.parametrize("algorithm", ["compact", "rotation"])
def test_no_common_turn_of_both_qubits_passes_more_often_than_the_risk(algorithm):
    from scipy.stats import binom

    acceptance = fine_acceptance(algorithm)
    shots, allowed = acceptance.expected["least_shots"], acceptance.expected["probe"]["tolerance"]
    common = np.linspace(0, 1, 1001)
    within = [
        binom.cdf((exact + allowed) * shots, shots, common)
        - binom.cdf((exact - allowed) * shots - 1, shots, common)
        for exact in acceptance.probe.chances
    ]
    assert np.minimum(*within).max() <= RISK


@pytest.mark.parametrize(
    ("algorithm", "layout"),
    [
        *((name, "read-once") for name in METHODS if name not in ("rotation", "auto")),
        *(("rotation", name) for name in LAYOUTS),
    ],
)
@pytest.mark.thinned
def test_reversed_bits_and_dropped_couplings_are_named(algorithm, layout, tmp_path):
    acceptance = acceptance_for(
        qasmshadow.compile({**GHZ, "epsilon": 0.5}, algorithm=algorithm, layout=layout)
    )
    program, counts = written(tmp_path, acceptance), on_aer(acceptance.text)
    assert qasmshadow.accept(program, counts, first_bit="right").passed
    assert qasmshadow.accept(program, counts, first_bit="left").cause == "bit order"
    dropped = on_aer(acceptance.text.replace(repr(acceptance.probe.angle), "0.0"))
    assert qasmshadow.accept(program, dropped, first_bit="right").cause == "signal erased"


@pytest.mark.parametrize(("error", "cause"), [(0.003, None), (0.15, "noisy"), (0.6, "noisy")])
def test_noise_is_not_taken_for_an_erased_signal(error, cause, tmp_path):
    acceptance = acceptance_for(qasmshadow.compile(GHZ, algorithm="naive", layout="static"))
    program = written(tmp_path, acceptance)
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(depolarizing_error(error, 2), "cx")
    circuit = transpile(load_in_qiskit(acceptance.text, "qasm3"), basis_gates=BASIS, optimization_level=0)
    simulator = AerSimulator(method="density_matrix", noise_model=noise, seed_simulator=1)
    verdict = qasmshadow.accept(program, simulator.run(circuit, shots=2000).result())
    assert verdict.cause == cause


@pytest.mark.parametrize("factor", [0.55, 1.6])
def test_rounded_angles_are_named(factor, tmp_path):
    acceptance = acceptance_for(qasmshadow.compile({**SMALL, "copies": 20}, layout="static"))
    program, angle = written(tmp_path, acceptance), acceptance.probe.angle
    rounded = acceptance.text.replace(repr(angle), repr(angle * factor))
    assert qasmshadow.accept(program, on_aer(rounded), first_bit="right").cause == "angles changed"


def test_a_lost_reset_shows_in_the_miniature(tmp_path):
    acceptance = acceptance_for(qasmshadow.compile(SMALL, layout="sequential"))
    counts = on_aer(re.sub(r"reset .*;", "", acceptance.text))
    assert not qasmshadow.accept(written(tmp_path, acceptance), counts, first_bit="right").passed


def test_a_pass_says_so_if_the_real_angles_were_too_small_to_try():
    acceptance = acceptance_for(qasmshadow.compile({**SMALL, "copies": 10**7}))
    assert "check those by other means" in acceptance.expected["probe"]["caveat"]


def test_a_bundle_of_the_first_release_still_opens(tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "bundle")
    program = folder / "qasm3" / "acceptance.qasm"
    assert qasmshadow.accept(program, on_aer(program.read_text()), first_bit="right").passed
    # What Qiskit leaves of a coupling that it drops: half the turn, whatever the control.
    halved = re.sub(r"crz\(0\.1\) \w+, ", "rz(0.05) ", program.read_text())
    assert not qasmshadow.accept(program, on_aer(halved), first_bit="right").passed

    looped = folder / "qir-looped"
    log = qirrunner_log((looped / "acceptance.ll").read_bytes(), 700, 1)
    assert qasmshadow.accept(looped / "acceptance.ll", log).passed
    log = qirrunner_log((looped / "program.ll").read_bytes(), 2000, 1)
    z, x = qasmshadow.decode(looped / "program.ll", log).estimates
    assert z.low <= np.cos(0.7) <= z.high and x.low <= np.sin(0.7) <= x.high and z.low > 0
