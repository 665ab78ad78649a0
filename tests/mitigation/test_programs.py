"""The texts of the variants: what they mean, which gates they have, and what a compiler can do to them."""

import json
import math
import re
from collections import Counter

import numpy as np
import pytest
from qiskit import qasm2, transpile
from qiskit.quantum_info import Statevector

import qasmshadow
from qasmshadow.api.machine import find_machine
from qasmshadow.ir.nodes import Gate, Idle, Measure
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import expanded, placed
from qasmshadow.mitigation import twirl
from qasmshadow.support.errors import InputError
from scripts.stock_noise import ALL_THREE, stock_backend
from tests.helpers.command_line import command

STATE = "qubit[3] q; ry(0.9) q[0]; rx(0.4) q[1]; h q[2]; cx q[0], q[1]; "
STATE += "crz(1.1) q[1], q[2]; rzz(-0.7) q[0], q[2];"
SPEC = {
    "state": {"qasm": STATE},
    "observables": ["Z0 X1", "X1 Y2"],
    "algorithm": "groups",
    "grouping": "qubit-wise",
    "epsilon": 0.2,
    "mitigation": ALL_THREE,
}
GATE_SETS = [
    "rz sx x cz",
    "rz sx x ecr",
    "rz sx cx",
    "rz sx x cz rzz",
    "prx cz",
    "gpi gpi2 rzz",
    "prx rz rxx",
]


@pytest.fixture(autouse=True)
def few_programs(tmp_path, monkeypatch):
    monkeypatch.setattr(twirl, "_PROGRAMS", 1)
    monkeypatch.chdir(tmp_path)


def line(tmp_path, gates="rz sx x cz"):
    machine = {"name": "line", "qubits": 3, "gates": gates.split(), "edges": [[0, 1], [1, 2]]}
    (tmp_path / "line.json").write_text(json.dumps(machine))
    return tmp_path / "line.json"


def pairs_of(program):
    gates = [step for step in expanded(program.body) if isinstance(step, Gate)]
    return Counter(frozenset(step.qubits) for step in gates if len(step.qubits) == 2)


@pytest.mark.parametrize("gates", GATE_SETS)
def test_variants_have_their_distributions_in_native_gates_on_the_same_couplers(gates, tmp_path):
    artifact = qasmshadow.compile(SPEC, device=line(tmp_path, gates), shots=10_000)
    settings, plain = artifact.manifest.design.settings, pairs_of(artifact.program)
    assert {setting.gate_repeats for setting in settings} == {0, 1, 3, 5}
    for setting, program in zip(settings, artifact.programs, strict=True):
        steps = list(expanded(program.body))
        circuit = [step for step in steps if isinstance(step, Gate)]
        assert {step.name for step in circuit} <= set(gates.split())
        assert pairs_of(program) == Counter({pair: n * setting.gate_repeats for pair, n in plain.items()})
        bit_of = {step.qubit: step.bit for step in steps if isinstance(step, Measure)}
        chances = np.abs(state_of(placed(circuit, bit_of), 3)) ** 2
        assert chances == pytest.approx(setting.measurement.exact_distribution().ravel(), abs=1e-9)


def test_a_compiler_keeps_the_folds_and_the_text_means_the_same():
    artifact = qasmshadow.compile(SPEC | {"mitigation": ["twirl", "extrapolate"]}, target="qasm2")
    repeats = [setting.gate_repeats for setting in artifact.manifest.design.settings]
    number = repeats.index(5)

    def optimised(text):
        circuit = transpile(qasm2.loads(text), basis_gates=["rz", "sx", "cx"], optimization_level=3)
        return circuit.remove_final_measurements(inplace=False)

    plain, folded = optimised(artifact.text(0)), optimised(artifact.text(number))
    assert folded.count_ops()["cx"] == 5 * plain.count_ops()["cx"]
    assert Statevector(folded).equiv(Statevector(plain))
    assert (
        optimised(re.sub("barrier.*", "", artifact.text(number))).count_ops()["cx"] <= plain.count_ops()["cx"]
    )


def test_validate_proves_each_variant_and_misses_neither_a_flip_nor_a_fold(tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(SPEC | {"observables": ["Z0 X1"]}))
    done = command("compile spec.json -o out.qasm --shots 400000 --json --device", line(tmp_path))
    files = [tmp_path / row["file"] for row in done.json["programs"]]
    report = qasmshadow.validate("out.qasm", spec="spec.json")
    assert report.ok, report
    folded = max(files, key=lambda file: file.read_text().count("cz "))
    flipped = next(file for file in files if "cz " not in file.read_text() and "\nx " in file.read_text())
    for file, old, new, reason in [
        (flipped, r"\nx .*", "", "other certain values"),
        (folded, r"(\ncz .*)", r"\1\1\1", "extrapolation needs"),
    ]:
        text = file.read_text()
        file.write_text(re.sub(old, new, text, count=1))
        assert reason in command("validate out.qasm").out
        file.write_text(text)


@pytest.mark.parametrize(
    "changes",
    [
        {"algorithm": "naive", "copies": 4, "mitigation": ["readout", "extrapolate"]},
        {"algorithm": "rotation", "copies": 2, "pointer": {"qubits": 1}, "mitigation": ["twirl"]},
        {
            "observables": ["Z0 Z1", {"overlap": {"qasm": "qubit q; h q;"}, "qubits": [2]}],
            "mitigation": ["readout"],
        },
    ],
    ids=["naive", "pointers", "no Pauli"],
)
def test_other_kinds_of_program_validate(changes, tmp_path):
    spec = {key: value for key, value in SPEC.items() if key not in ("grouping", "epsilon")}
    spec |= changes if "copies" in changes else {**changes, "epsilon": 0.2}
    qasmshadow.compile(spec, target="qasm2").write("out.qasm")
    report = qasmshadow.validate("out.qasm", spec=spec)
    assert report.ok, report


def test_calibration_is_interleaved_with_the_data(monkeypatch):
    monkeypatch.undo()
    settings = qasmshadow.compile(SPEC).manifest.design.settings
    repeats = [setting.gate_repeats for setting in settings]
    blanks = repeats.count(0) // 2
    assert set(repeats[1 : 1 + blanks] + repeats[-blanks:]) == {0}
    data = np.array([count for count in repeats if count])
    assert all(set(stretch) == {1, 3, 5} for stretch in data.reshape(-1, 6))


def test_decoupling_echoes_a_wait_and_takes_no_time():
    state = "qubit[3] q; h q; cx q[0], q[1]; " + "cx q[1], q[2]; rx(0.3) q[1]; ry(0.2) q[2];" * 2
    spec = SPEC | {"state": {"qasm": state}, "observables": ["X0 Z1 Z2"], "mitigation": ["decouple"]}
    backend = stock_backend("FakeManilaV2")
    artifact, machine = qasmshadow.compile(spec, device=backend, shots=1000), find_machine(backend)
    artifact.write("out.qasm")
    assert qasmshadow.validate("out.qasm").ok

    def ends(steps):
        free = Counter()
        for step in steps:
            is_delay = isinstance(step, Idle)
            seconds = step.nanoseconds * 1e-9 if is_delay else machine.duration(step.name, *step.qubits)
            free.update(
                {qubit: max(free[q] for q in step.qubits) + seconds - free[qubit] for qubit in step.qubits}
            )
        return max(free.values())

    steps = [step for step in artifact.program.body if not isinstance(step, Measure)]
    plain = qasmshadow.compile(spec | {"mitigation": "none"}, device=backend, shots=1000).program.body
    assert ends(steps) == pytest.approx(ends(step for step in plain if isinstance(step, Gate)))
    echo = r"delay\[(\S+)ns\] (\$\d);\nx \2;\ndelay\[(\S+)ns\] \2;\nx \2;\ndelay\[(\S+)ns\] \2;"
    before, _, flipped, after = re.search(echo, artifact.text()).groups()
    assert float(before) + float(after) == pytest.approx(float(flipped))
    assert math.remainder(float(flipped) * 1e-9 / backend.dt, 16) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"mitigation": ["twirly"]}, {}, "Did you mean 'twirl'"),
        ({"mitigation": ["twirl", "twirl"]}, {}, "listed twice"),
        ({"mitigation": ["twirl 8"]}, {}, 'Write it as "twirl"'),
        ({"mitigation": ["calibrate", "extrapolate"]}, {}, "the same errors twice"),
        ({"mitigation": ["readout"], "algorithm": "compact"}, {}, "no parity of its bits"),
        ({"mitigation": ["extrapolate"], "algorithm": "counter"}, {}, "no way that a fit could follow"),
        ({"mitigation": ["decouple"]}, {}, "needs the durations"),
        ({"mitigation": ["postselect Z0 X1"]}, {}, "OBSERVABLE = VALUE"),
        ({"mitigation": ["postselect N = 1"]}, {}, "unknown observable"),
        ({"mitigation": ["postselect Z0 X1 = 1"]}, {}, "always has"),
        ({"mitigation": ["postselect Z0 X1 = 1", "readout"]}, {}, "the same errors twice"),
        ({}, {"target": "qir-base"}, "has no barrier"),
        ({}, {"device": "ionq", "shots": 50_000}, "--native"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(changes, options, message):
    with pytest.raises(InputError, match=message):
        qasmshadow.compile(SPEC | changes, **options)
