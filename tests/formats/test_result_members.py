"""What stands beside the shots, the order that is stated for them, tables, and runs that are pooled."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit
from qiskit.primitives import BitArray, DataBin, StatevectorSampler

from qasmshadow.formats.output import Output
from qasmshadow.formats.results.read import read_result_set, read_results
from qasmshadow.ir.nodes import Field
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information

OUTPUT = Output("0123456789abcdef", 3, 3, "bits", True, (Field(0, 3),))
OTHER = replace(OUTPUT, program_id="fedcba9876543210")
# With bit 0 on the left.
COUNTS = {"100": 2870, "110": 10, "000": 120}
EXPECTED = {1: 2870, 3: 10, 0: 120}
MIRRORED = {key[::-1]: count for key, count in COUNTS.items()}
SHARES = {key: count / 3000 for key, count in COUNTS.items()}
HEX = {hex(value): count for value, count in EXPECTED.items()}
BITS = np.array([list(map(int, key)) for key in Counter(COUNTS).elements()])


def counts(outcomes):
    total = Counter()
    for (value,), weight in zip(outcomes.values.tolist(), outcomes.weights.tolist(), strict=True):
        total[value] += weight
    return total


def warnings(outcomes):
    return " ".join(note for note in outcomes.notes if not isinstance(note, Information))


def task(arn, output=OUTPUT):
    return {
        "measuredQubits": [0, 1, 2],
        "measurementProbabilities": SHARES,
        "taskMetadata": {"id": arn, "shots": 3000},
        "additionalMetadata": {"action": {"source": f"// {output.title}" if output else ""}},
    }


class QIRResult:
    """As in qnexus, where the log is its only member."""

    def __init__(self, shots):
        self.results = "".join(f"START\nOUTPUT\tRESULT_ARRAY\t{shot}\nEND\t0\n" for shot in shots)


LEFT, RIGHT = {"first_bit": "left"}, {"first_bit": "right"}
READ = {
    "raw counts": ({"counts": {"100": 3000}, "raw_counts": COUNTS}, LEFT, "'counts'"),
    "raw counts beside Qiskit's": ({"counts": HEX, "raw_counts": {"0x1": 3000}}, {}, "'raw_counts'"),
    "harmless members": ({"counts": COUNTS, "job_id": "a", "status": "DONE", "shots": 3000}, LEFT, ""),
    "an unknown member": ({"counts": COUNTS, "inverted": [0]}, LEFT, "'inverted'"),
    "an order of something else": ({"counts": COUNTS, "trotter_order": 2}, LEFT, "trotter_order"),
    "one in the metadata": ({"counts": COUNTS, "metadata": {"postselected": True}}, LEFT, "postselected"),
    "one beside Braket's": (task("a") | {"mask": 5}, {}, "'mask'"),
    "one beside Azure's": ({"Shots": BITS.tolist(), "Histogram": [], "Mask": 5}, {}, "'Mask'"),
    "one beside IonQ's": ({"histogram": {"registers": {"c": COUNTS}}, "mask": 5}, {}, "'mask'"),
    "another register": (
        DataBin(c=BitArray.from_counts(MIRRORED, 3), flags=BitArray.from_counts(COUNTS)),
        {},
        "flags",
    ),
    "mitigated counts": ({"mitigated_counts": COUNTS}, LEFT, "corrected counts"),
    "shots left out": ({"counts": COUNTS, "n_shots": 4096}, LEFT, "states 4,096 shots and holds 3,000"),
    "shots left out of Qiskit's": ({"data": {"counts": HEX}, "shots": 3100, "success": True}, {}, "3,100"),
    "stated shots": ({"probabilities": SHARES, "shots": 4000, "successfulShots": 3000}, LEFT, ""),
    "a stated first bit": ({"counts": MIRRORED, "first_bit": "right"}, {}, ""),
    "stated endianness": ({"counts": MIRRORED, "bit_order": "little-endian"}, {}, ""),
    "endianness as a switch": ({"counts": COUNTS, "big_endian": True}, LEFT, ""),
    "reversed tuples": (Counter(map(tuple, BITS[:, ::-1].tolist())), RIGHT, ""),
    "reversed tuples as text": (Counter(str(tuple(row)) for row in BITS[:, ::-1].tolist()), RIGHT, ""),
    "the Executor's array": (BITS.astype(bool), {"format": "ibm", **LEFT}, ""),
    "a lone register": ({"meas": MIRRORED, "shots": 3000}, RIGHT, ""),
    "Nexus": (QIRResult(Counter(COUNTS).elements()), {}, ""),
    "Nexus, saved": (vars(QIRResult(Counter(MIRRORED).elements())), RIGHT, ""),
    "print(Counter)": (str(Counter(COUNTS)), LEFT, ""),
    "print with NumPy": (str({np.str_(key): np.int64(count) for key, count in COUNTS.items()}), LEFT, ""),
    "no header": ("100,2870\n110,10\n000,120\n", LEFT, ""),
    "a header": ('"count";"bitstring"\r\n2870;"100"\r\n10;"110"\r\n120;"000"\r\n', LEFT, ""),
    "spaces": ("110 10\n100 2870\n000 120\n", LEFT, ""),
    "pandas": (",outcome,probability,count\n0,100,0.96,2870\n1,110,0,10\n2,000,0.04,120\n", LEFT, ""),
    "a total": ('state\tshots\n100\t"2,870"\n110\t10\n000\t120\n\nTotal\t3,500\n', LEFT, "states 3,500"),
    "an order in the header": ("bits (little endian),count\n001,2870\n011,10\n000,120\n", {}, ""),
    "an unknown column": ("bits,count,kept\n100,2870,y\n110,10,n\n000,120,y\n", LEFT, "'kept'"),
    "comments": (f"# {OUTPUT.title}\n# first_bit: left\n100: 2870\n110: 10\n000: 120\n", {}, ""),
}


@pytest.mark.parametrize("name", READ)
def test_the_shots_are_read_and_only_what_is_doubtful_warns(name):
    results, options, warning = READ[name]
    outcomes = read_results(results, OUTPUT, **options)
    assert counts(outcomes) == EXPECTED
    assert warning in warnings(outcomes) if warning else not warnings(outcomes)


REFUSED = {
    "two orders": ({"counts": COUNTS, "endianness": "little"}, LEFT, "Leave out the one that is wrong"),
    "an unknown order": ({"counts": COUNTS, "order": "dlo"}, LEFT, "not understood"),
    "shuffled qubits": ({"counts": COUNTS, "qubits": [2, 0, 1]}, LEFT, "not understood"),
    "endianness of lists": ({"c": BITS.tolist(), "endian": "little"}, {}, "not understood"),
    "an order against Qiskit's": ({"counts": HEX}, LEFT, "fixes the order"),
    "an order against Braket's": (task("a"), RIGHT, "fixes the order"),
    "an order against QDK's": ([["One", "Zero", "Zero"]], RIGHT, "fixes the order"),
    "an order against named bits": ({"c_0": [1], "c_1": [0], "c_2": [0]}, RIGHT, "fixes the order"),
    "IBM's integers": (BITS, {"format": "ibm"}, "--first-bit"),
    "sharpened": ({"histogram": EXPECTED, "sharpen": True}, {"format": "ionq"}, "is sharpened"),
    "voted": ({"probabilities": {"registers": {"c": SHARES}}, "aggregation": "voting"}, {}, "is sharpened"),
    "Braket's sharpened": ({"sharpenedProbabilities": SHARES}, {"shots": 3000, **LEFT}, "is sharpened"),
    "another program's id": ({"counts": COUNTS, "program_id": OTHER.program_id}, LEFT, "belongs to"),
    "another program's register": ({OTHER.label: COUNTS}, LEFT, "belongs to"),
    "two registers": ({"a": COUNTS, "b": COUNTS}, LEFT, "no form of results"),
    "a row twice": ("100,2\n100,3\n", LEFT, "line 2: the outcome '100' stands twice"),
    "a printed key twice": ("{'100': 2, '100': 3}", LEFT, "not valid JSON"),
    "an ambiguous count": ("100;2.000\n", LEFT, "without separators"),
    "a split count": ("110,5\n100,2,870\n", LEFT, "line 2"),
    "a damaged first count": ("100,n/a\n110,3\n", LEFT, "line 1: the count is 'n/a'"),
    "a damaged first row": ("count,bitstring\n,100\n3,110\n", LEFT, "line 2: the count is ''"),
    "lost zeros": ("100,2\n10,3\n", LEFT, "leading zeros"),
    "qubits in the header": ("q2 q1 q0,count\n001,2\n", LEFT, "states the order"),
    "one task twice": ([task("a"), task("a")], {}, "the task 'a' again"),
    "another program's task": ([task("a"), task("b", OTHER)], {}, "belongs to"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_would_be_a_guess_is_refused(name):
    results, options, reason = REFUSED[name]
    with pytest.raises(InputError, match=reason):
        read_results(results, OUTPUT, **options)


def test_each_randomization_has_its_own_flips_undone():
    from samplomatic.quantum_program import QuantumProgramItemResult, QuantumProgramResult

    flips = np.random.default_rng(1).random((30, 1, 3)) < 0.5
    item = {"c": BITS.reshape(30, 100, 3).astype(bool) ^ flips, "measurement_flips.c": flips}
    saved = json.dumps({key: array.tolist() for key, array in item.items()})
    for results in (item, saved, QuantumProgramResult([QuantumProgramItemResult(item)])):
        outcomes = read_results(results, OUTPUT, format="ibm")
        assert (counts(outcomes), outcomes.notes) == (EXPECTED, ())


def test_an_ionq_histogram_that_is_no_whole_counts_may_be_sharpened():
    assert "sharpened" in warnings(read_results({"1": 6 / 7, "3": 1 / 7}, OUTPUT, format="ionq", shots=1000))
    assert not warnings(read_results({"1": 0.857, "3": 0.143}, OUTPUT, format="ionq", shots=1000))


@pytest.mark.parametrize(
    ("ones", "successful", "shots"),
    [
        ((37 / 101, 11 / 199), 300, [101, 199]),
        ((0.3333333, 0.1234567), 1700, [700, 700]),
        ((0.5, 0.5), 2000, [1000, 1000]),
    ],
)
def test_a_program_set_rests_on_no_more_than_its_successful_shots(ones, successful, shots):
    programs = []
    for output, share in zip((OUTPUT, OTHER), ones, strict=True):
        run = {"measuredQubits": [0, 1, 2], "measurementProbabilities": {"100": share, "000": 1 - share}}
        programs.append({"source": {"source": output.title}, "executableResults": [run]})
    metadata = {"requestedShots": 2000, "successfulShots": successful}
    read = read_result_set({"programResults": programs, "taskMetadata": metadata}, [OUTPUT, OTHER])
    assert [outcomes.shots for outcomes in read] == shots
    whole = {"programResults": programs, "taskMetadata": metadata}
    assert [run.shots for run in read_result_set(whole, [OUTPUT, OTHER], shots=[1000, 1000])] == shots
    assert ("of 1000 shots" in warnings(read[0])) == (successful < 2000)


def test_tasks_are_pooled_by_the_program_that_they_name():
    assert read_results([task("a"), task("b")], OUTPUT).shots == 6000
    read = read_result_set([task("a", OTHER), task("b"), task("c", OTHER)], [OUTPUT, OTHER])
    assert [outcomes.shots for outcomes in read] == [3000, 6000] and not warnings(read[1])
    with pytest.raises(InputError, match="3 circuits for 2 programs"):
        read_result_set([COUNTS] * 3, [OUTPUT, OTHER], **LEFT)
    with pytest.raises(InputError, match="none is of program 1"):
        read_result_set([task("a"), task("b"), task("c")], [OUTPUT, OTHER])
    assert read_results([SHARES, SHARES], OUTPUT, "left", shots=[300, 600]).shots == 900


def test_a_task_record_ties_a_result_that_lost_its_program(tmp_path):
    (tmp_path / "r.json").write_text(json.dumps(task("arn:1", None)))
    assert not read_results(tmp_path / "r.json", OTHER).names_program
    (tmp_path / "x.task.json").write_text(json.dumps({"arn": "arn:1", "action": f"// {OUTPUT.title}"}))
    assert read_results(tmp_path / "r.json", OUTPUT).names_program
    with pytest.raises(InputError, match="belongs to"):
        read_results(tmp_path / "r.json", OTHER)


@pytest.mark.parametrize("carrier", ["name", "metadata", "register"])
def test_qiskits_results_are_tied_by_what_the_circuit_carries(carrier):
    from qiskit.providers.basic_provider import BasicSimulator

    circuit = QuantumCircuit(3)
    circuit.add_register(ClassicalRegister(3, OUTPUT.label if carrier == "register" else "c"))
    circuit.measure(range(3), range(3))
    if carrier != "register":
        setattr(circuit, carrier, OUTPUT.label if carrier == "name" else {"program": OUTPUT.label})
    results = [BasicSimulator().run(circuit, shots=2).result()]
    if carrier != "name":
        results.append(StatevectorSampler().run([circuit], shots=2).result())
    for result in results:
        outcomes = read_results(result, OUTPUT)
        assert outcomes.names_program and not outcomes.notes
        with pytest.raises(InputError, match="belongs to"):
            read_results(result, OTHER)
