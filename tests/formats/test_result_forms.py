"""Every form of results must give the same six shots. Bit 0 is on the left in SHOTS."""

import json
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult, StatevectorSampler
from qiskit.result import Counts, QuasiDistribution

from qasmshadow.formats.output import Output
from qasmshadow.formats.results.read import read_result_set, read_results
from qasmshadow.ir.nodes import Field
from qasmshadow.support.errors import InputError

DATA = Path(__file__).parents[1] / "data" / "twelve-bits"
OUTPUT = Output(
    program_id="0123456789abcdef",
    qubits=14,
    bits=12,
    records="bits",
    bits_follow_qubits=True,
    fields=(Field(0, 3), Field(3, 9)),
)
OTHER = replace(OUTPUT, program_id="fedcba9876543210")
SHOTS = ["110100000010"] * 3 + ["001000000101"] * 2 + ["100000000000"]
EXPECTED = {(3, 129): 3, (4, 320): 2, (1, 0): 1}

ROWS = [list(map(int, shot)) for shot in SHOTS]
NUMBERS = [int(shot[::-1], 2) for shot in SHOTS]
HEX = list(map(hex, NUMBERS))
# With qubit 13, which holds a copy, at 1.
IONQ = [str(number + 2**13) for number in NUMBERS]
TAGGED = [[(OUTPUT.label, 12), *((f"r{i}", row[i]) for i in sorted(range(12), key=str))] for row in ROWS]


def rows(outcomes):
    total = Counter()
    for values, weight in zip(outcomes.values.tolist(), outcomes.weights.tolist(), strict=True):
        total[tuple(values)] += weight
    return total


def shares(keys):
    return {key: count / len(keys) for key, count in Counter(keys).items()}


def azure_blob(shots):
    counts = Counter(map(str, shots))
    histogram = [{"Outcome": json.loads(key), "Display": key, "Count": n} for key, n in counts.items()]
    return {
        "DataFormat": "microsoft.quantum-results.v2",
        "Results": [{"Histogram": histogram, "Shots": shots}],
    }


def rest_pub(samples):
    return {"data": {"c": {"samples": samples, "num_bits": 12}}, "metadata": {}}


def log_of(shots, label='"r{}"', order=range(12)):
    lines = ["HEADER\tschema_id\tlabeled", "HEADER\tschema_version\t2.1"]
    for shot in shots:
        records = [f"OUTPUT\tRESULT\t{shot[i]}\t{label.format(i)}".rstrip() for i in order]
        lines += ["START", "METADATA\tentry_point", *records, "END\t0"]
    return "\n".join(lines)


DOCUMENTS = {
    "hex counts": (Counter(HEX), {"first_bit": "right"}),
    "hex counts, named": (Counter(HEX), {"format": "qiskit"}),
    "hex memory": (HEX, {"first_bit": "right"}),
    "reversed strings, named": (Counter(shot[::-1] for shot in SHOTS), {"format": "IBM"}),
    "wrapped counts": ({"counts": Counter(SHOTS), "shots": 6}, {"first_bit": "left"}),
    "probabilities": (shares(SHOTS), {"first_bit": "left", "shots": 6}),
    "Result.data()": ({"counts": Counter(HEX)}, {}),
    "REST": ({"results": [rest_pub(HEX)], "metadata": {"version": 2}}, {}),
    "REST pub": (rest_pub(HEX), {}),
    "REST without a width": ({"results": [{"data": {"c": {"samples": HEX}}}]}, {}),
    "Cirq measurements": ({f"c_{i}": [[row[i]] for row in ROWS] for i in sorted(range(12), key=str)}, {}),
    "pytket counts as text": (Counter(str(tuple(row)) for row in ROWS), {}),
    "Azure get_results": (shares(list(map(str, ROWS))), {"shots": 6}),
    "Azure get_results_shots": (ROWS, {}),
    "Azure get_results_histogram": (
        {key: {"outcome": json.loads(key), "count": n} for key, n in Counter(map(str, ROWS)).items()},
        {},
    ),
    "Azure blob 1": (
        {"Histogram": [x for e in shares(list(map(str, ROWS))).items() for x in e]},
        {"shots": 6},
    ),
    "Azure blob 2": (azure_blob(ROWS), {}),
    "Quantinuum registers": ({"c": [shot[::-1] for shot in SHOTS]}, {"first_bit": "right"}),
    "QDK": ([[("Zero", "One")[bit] for bit in row] for row in ROWS], {"first_bit": "left"}),
    "QDK as text": ([f"[{', '.join(('Zero', 'One')[bit] for bit in row)}]" for row in ROWS], {}),
    "QDK as_bitstring": (SHOTS, {"format": "qdk"}),
    "Selene": (TAGGED, {}),
    "Selene unparsed": ([[(f"USER:RESULT:{tag}", value) for tag, value in shot] for shot in TAGGED], {}),
    "Selene as_dict": (list(map(dict, TAGGED)), {}),
    "Selene collated_shots": ([{tag: [value] for tag, value in shot} for shot in TAGGED], {}),
    "IonQ probabilities": (shares(IONQ), {"format": "ionq", "shots": 6}),
    "IonQ on Azure": ({"histogram": shares(IONQ)}, {"format": "ionq", "shots": 6}),
    "IonQ histogram": (Counter(IONQ), {"format": "ionq"}),
    "IonQ shots": (IONQ, {"format": "ionq"}),
    "IonQ 2 probabilities": (
        {"probabilities": {"registers": {"output_all": shares([shot + "01" for shot in SHOTS])}}},
        {"shots": 6},
    ),
    "IonQ 2 histogram": ({"histogram": {"registers": {"c": Counter(SHOTS)}}}, {}),
    "IonQ 2 shots": ({"shots": [{"registers": {"c": row}} for row in ROWS]}, {}),
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_documents_are_read_as_objects_text_and_files(tmp_path, name):
    document, options = DOCUMENTS[name]
    (tmp_path / "r.json").write_text(json.dumps(document))
    for results in (document, json.dumps(document), tmp_path / "r.json"):
        outcomes = read_results(results, OUTPUT, **options)
        assert (rows(outcomes), outcomes.notes) == (EXPECTED, ())
    twice = read_result_set([document, tmp_path / "r.json"], [OUTPUT] * 2, **{**options, "shots": [6, 6]})
    assert list(map(rows, twice)) == [EXPECTED] * 2


@pytest.mark.parametrize("name", DOCUMENTS)
def test_no_form_fits_a_program_of_another_width(name):
    document, options = DOCUMENTS[name]
    narrow = replace(OUTPUT, qubits=11, bits=11, fields=(Field(0, 11),))
    with pytest.raises(InputError, match="this program"):
        read_results(document, narrow, **options)


def damaged(value):
    """The value with one part left out or replaced, in every way, looking at two items of each list."""
    yield from (None, "x", -1, 2.5, [], {}, [[]])
    if isinstance(value, dict | list):
        for key in list(value)[:4] if isinstance(value, dict) else range(min(2, len(value))):
            without = value.copy()
            del without[key]
            yield without
            for part in damaged(value[key]):
                changed = value.copy()
                changed[key] = part
                yield changed


def test_damaged_results_are_read_or_refused_and_never_crash():
    saved = [(json.loads(path.read_text()), {}) for path in sorted(DATA.iterdir())]
    refused = 0
    for document, options in [*DOCUMENTS.values(), *saved]:
        for variant in damaged(json.loads(json.dumps(document))):
            try:
                assert read_results(json.dumps(variant), OUTPUT, **options).shots in range(1, 7)
            except InputError:
                refused += 1
    assert refused > 1000


@pytest.mark.parametrize("name", ["cirq", "pytket-shots", "pytket-counts"])
def test_files_that_cirq_and_pytket_wrote_with_bit_10_before_bit_2(name):
    assert rows(read_results(DATA / f"{name}.json", OUTPUT)) == EXPECTED


def test_live_cirq_results():
    result = pytest.importorskip("cirq").read_json(DATA / "cirq.json")
    for form in (result, [[result]], result.measurements, result.records):
        assert rows(read_results(form, OUTPUT)) == EXPECTED


@pytest.mark.parametrize("name", ["pytket-shots", "pytket-counts"])
def test_live_pytket_results(name):
    kind = pytest.importorskip("pytket.backends.backendresult").BackendResult
    result = kind.from_dict(json.loads((DATA / f"{name}.json").read_text()))
    for form in (result, result.get_counts()):
        assert rows(read_results(form, OUTPUT)) == EXPECTED


def circuit_of(shot):
    circuit = QuantumCircuit(QuantumRegister(12, "q"), ClassicalRegister(12, "c"))
    circuit.x([i for i, bit in enumerate(shot) if bit == "1"])
    circuit.measure(range(12), range(12))
    return circuit


@cache
def results_of_three_circuits():
    from qiskit_aer import AerSimulator
    from qiskit_ibm_runtime import RuntimeEncoder

    circuits = list(map(circuit_of, dict.fromkeys(SHOTS)))
    sampled = StatevectorSampler().run(circuits, shots=2).result()
    simulated = AerSimulator().run(circuits, shots=2, memory=True).result()
    return {
        "PrimitiveResult": sampled,
        "pubs": list(sampled),
        "data bins": [pub.data for pub in sampled],
        "bit arrays": [pub.data.c for pub in sampled],
        "saved PrimitiveResult": json.dumps(sampled, cls=RuntimeEncoder),
        "saved pubs": json.dumps(list(sampled), cls=RuntimeEncoder),
        "Result": simulated,
        "experiments": simulated.results,
        "Counts": simulated.get_counts(),
        "Result.to_dict()": json.dumps(simulated.to_dict(), default=str),
        "saved Result": json.dumps(simulated, cls=RuntimeEncoder),
    }


def test_qiskits_results_give_one_set_of_outcomes_for_each_circuit():
    for name, results in results_of_three_circuits().items():
        read = read_result_set(results, [OUTPUT] * 3)
        assert list(map(rows, read)) == [{outcome: 2} for outcome in EXPECTED], name
        if isinstance(results, list) or name == "saved pubs":
            assert len(read_results(results, OUTPUT).runs) == 3
            continue
        with pytest.raises(InputError, match="results of 3 circuits, and there is one program"):
            read_results(results, OUTPUT)


def test_qiskits_other_objects():
    bits = BitArray.from_samples(NUMBERS, 12)
    beside_another = PrimitiveResult(
        [SamplerPubResult(DataBin(meas=BitArray.from_samples([0] * 6, 12), c=bits))]
    )
    quasi = QuasiDistribution(shares(NUMBERS), shots=6)
    for result in (beside_another, bits.reshape(1, 6), Counts(Counter(NUMBERS), memory_slots=12), quasi):
        assert rows(read_results(result, OUTPUT)) == EXPECTED
    assert rows(read_results(bits.to_bool_array(), OUTPUT, "right")) == EXPECTED
    assert rows(read_results(bits.get_int_counts(), OUTPUT, "right")) == EXPECTED
    for result, reason in [
        (bits.to_bool_array(), "--first-bit"),
        (bits.get_counts(), "--first-bit"),
        (bits.reshape(2, 3), "sweep"),
        (BitArray.from_samples(NUMBERS, 13), "13 bits"),
        (DataBin(evs=np.zeros(1), stds=np.zeros(1)), "Estimator"),
        (StatevectorSampler().run([circuit_of(SHOTS[0])], shots=1), "not its result"),
    ]:
        with pytest.raises(InputError, match=reason):
            read_results(result, OUTPUT)


def source_of(shot, output):
    flips = "".join(f"x q[{i}];" for i, bit in enumerate(shot) if bit == "1")
    return f"OPENQASM 3.0;\n// {output.title}\nqubit[12] q; bit[12] c; {flips} c = measure q;"


def test_qdks_live_results():
    from qdk import openqasm

    sources = [source_of(shot, OUTPUT).replace("\n", '\ninclude "stdgates.inc";\n', 1) for shot in SHOTS]
    shots = [openqasm.run(source, shots=1)[0] for source in sources]
    assert rows(read_results(shots, OUTPUT)) == EXPECTED


def test_selenes_live_results():
    from hugr.qsystem.result import QsysResult

    for result in (QsysResult(TAGGED), QsysResult(TAGGED).results, (iter(shot) for shot in TAGGED)):
        assert rows(read_results(result, OUTPUT)) == EXPECTED


def test_brakets_live_results_and_program_sets():
    from braket.default_simulator import StateVectorSimulator
    from braket.ir.openqasm import Program, ProgramSet
    from braket.tasks import GateModelQuantumTaskResult, ProgramSetQuantumTaskResult

    ours, other = Program(source=source_of(SHOTS[0], OUTPUT)), Program(source=source_of(SHOTS[3], OTHER))
    raw = StateVectorSimulator().run(ours, shots=2)
    for result in (raw, GateModelQuantumTaskResult.from_object(raw)):
        assert rows(read_results(result, OUTPUT)) == {(3, 129): 2}
        with pytest.raises(InputError, match="belongs to the program"):
            read_results(result, OTHER)

    raw = StateVectorSimulator().run(ProgramSet(programs=[ours, other, ours]), shots=6)
    for result in (raw, raw.json(), ProgramSetQuantumTaskResult.from_object(raw)):
        assert list(map(rows, read_result_set(result, [OUTPUT, OTHER]))) == [{(3, 129): 4}, {(4, 320): 2}]
        with pytest.raises(InputError, match="results of program 1, in the place of program 0"):
            read_result_set(result, [OTHER, OUTPUT])


@pytest.mark.parametrize(
    "log",
    [
        log_of(SHOTS),
        log_of(SHOTS, order=sorted(range(12), key=str)),
        log_of(SHOTS, "r{}", range(11, -1, -1)).replace("\n", "\r"),
        log_of(SHOTS, "").replace("\n", "\r\n"),
        log_of(SHOTS, '""'),
        log_of(SHOTS).replace("RESULT\t1", "BOOL\ttrue").replace("RESULT\t0", "BOOL\tfalse"),
        log_of(SHOTS).replace("END", f'OUTPUT\tARRAY\t12\t"{OUTPUT.label}"\nEND'),
        "".join(f"START\nOUTPUT\tRESULT_ARRAY\t{shot}\t{OUTPUT.label}\nEND\t0\n" for shot in SHOTS),
        "".join(
            f"START\nOUTPUT\tRESULT_ARRAY\t{s[:5]}\nOUTPUT\tRESULT_ARRAY\t{s[5:]}\nEND\t0\n" for s in SHOTS
        ),
        "\n".join(SHOTS),
    ],
    ids=range(10),
)
def test_logs_follow_the_qir_grammar(tmp_path, log):
    (tmp_path / "log").write_bytes(log.encode())
    outcomes = read_results(tmp_path / "log", OUTPUT, "left")
    assert (rows(outcomes), outcomes.notes) == (EXPECTED, ())


def test_another_compilers_labels_never_decide_the_order():
    reversed_log = log_of(SHOTS, "out{}", range(11, -1, -1))
    assert rows(read_results(reversed_log, OUTPUT, "right")) == EXPECTED
    with pytest.raises(InputError, match="--first-bit"):
        read_results(reversed_log, OUTPUT)
    with pytest.raises(InputError, match="has the label 'out11'"):
        read_results(reversed_log + "\n" + log_of(SHOTS, "out{}"), OUTPUT, "left")


@pytest.mark.parametrize(
    "results",
    [
        "START\nOUTPUT\tINT\t7\nEND\t1\n"
        + log_of(SHOTS)
        + "\n"
        + log_of(SHOTS[:1]).replace("END\t0", "END\t-9"),
        [[("exit: leak", 1)], *TAGGED, [*TAGGED[0], ("exit: leak", 1)]],
        [["Loss"] + ["One"] * 11, *([("Zero", "One")[bit] for bit in row] for row in ROWS), ["Loss"] * 12],
        [{"Error": {"Code": "x"}}, *ROWS, {"Error": {"Code": "x"}}],
        Counter([*map(str, ROWS), *["[-" + ", 1" * 11 + "]"] * 2]),
        [{"registers": {"c": row}, "leakage_bits": [1] * (i > 5)} for i, row in enumerate(ROWS + ROWS[:2])],
    ],
    ids=["QIR", "Selene", "QDK", "Azure shots", "Azure histogram", "IonQ"],
)
def test_failed_shots_are_dropped_with_a_note(results):
    outcomes = read_results(results, OUTPUT)
    assert rows(outcomes) == EXPECTED
    assert outcomes.notes[0].startswith("2 of 8 shots")


def test_what_is_skipped_or_doubtful_is_named():
    assert "such as 'job 7 done'" in read_results(log_of(SHOTS) + "\njob 7 done", OUTPUT).notes[0]
    assert "no whole counts of 100" in read_results(shares(SHOTS), OUTPUT, "left", shots=100).notes[0]
    assert "--shots 100 was not used" in read_results(ROWS, OUTPUT, shots=100).notes[0]


@pytest.mark.parametrize(
    ("results", "options", "reason"),
    [
        (Counter(HEX), {}, "--first-bit"),
        (shares(IONQ), {"shots": 6}, "--format ionq"),
        (shares(IONQ), {"format": "ionq"}, "--shots"),
        ({"5": 1}, {"format": "ionq"}, "--shots"),
        ({str(ROWS[0]): 1.0}, {}, "--shots"),
        ({str(ROWS[0]): 0.9}, {"shots": 10}, "sum to 0.9"),
        (shares(SHOTS), {"first_bit": "left", "shots": 0}, "from 1 up"),
        (Counter(SHOTS), {"format": "ionq"}, "decimal"),
        (Counter(SHOTS), {"format": "qiskit", "first_bit": "left"}, "on the right"),
        (Counter(SHOTS), {"format": "ionk"}, "Did you mean 'ionq'"),
        (TAGGED, {"format": "cirq"}, "Selene"),
        ([*ROWS, ROWS[0][1:]], {}, "one shot has 11 values"),
        ([[2] * 12], {}, "0 or 1"),
        (np.full((1, 12), 0.5), {}, "0 or 1"),
        (ROWS[0], {"first_bit": "left"}, "one shot or many"),
        ([[(OTHER.label, 12), *TAGGED[0][1:]]], {}, "belongs to the program"),
        (log_of(SHOTS).replace("END\t0", "END\t1"), {}, "all its shots ended"),
        (log_of(SHOTS).replace('"r3"', ""), {}, "line 17: this shot's labels"),
        (log_of(SHOTS).replace("START\n", "", 1), {}, "line 4: found OUTPUT"),
        (json.dumps([str(DATA / "cirq.json")]), {}, "no form of results"),
        ({"programResults": ["programs/0/results.json"]}, {}, "points to other files"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_nothing_is_guessed(results, options, reason):
    with pytest.raises(InputError, match=reason):
        read_results(results, OUTPUT, **options)


def test_results_listed_by_qubit_cannot_serve_a_program_that_reuses_its_qubits():
    with pytest.raises(InputError, match="reuses"):
        read_results(Counter(IONQ), replace(OUTPUT, bits_follow_qubits=False), format="ionq")


def test_results_listed_by_qubit_follow_the_placement():
    qubits = (40, 7, 3, 90, 12, 13, 0, 55, 21, 8, 70, 5)
    placed = replace(OUTPUT, bits_follow_qubits=False, measured_qubits=qubits)
    numbers = [sum(bit << qubit for bit, qubit in zip(row, qubits, strict=True)) + 2**4 for row in ROWS]
    strings = Counter(f"{number:0100b}"[::-1] for number in numbers)
    by_qubit = [[row[qubits.index(qubit)] for qubit in sorted(qubits)] for row in ROWS]
    assert rows(read_results(Counter(map(str, numbers)), placed, format="ionq")) == EXPECTED
    assert rows(read_results({"histogram": {"registers": {"output_all": strings}}}, placed)) == EXPECTED
    assert (
        rows(read_results({"measuredQubits": sorted(qubits), "measurements": by_qubit}, placed)) == EXPECTED
    )
    assert "give the whole result" in read_results(SHOTS, placed, "left").notes[0]
