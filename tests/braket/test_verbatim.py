"""`submit --native`: verbatim boxes on physical qubits, through the stand-in and back."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.braket.documents import IONQ, IQM, RIGETTI
from tests.braket.stand_in import PROGRAM_SET, sources_in
from tests.braket.test_round_trip import BLOCH, covers
from tests.braket.test_sets import failing
from tests.helpers.command_line import command

# A ladder of ten qubits, whose labels have gaps and do not start at 0.
LABELS = [3, 4, 5, 6, 7, 13, 14, 15, 16, 17]
GRAPH = {str(a): [str(b) for b in LABELS if abs(a - b) in (1, 10)] for a in LABELS}
GATES = {IONQ: "gpi gpi2 zz", RIGETTI: "rx rz cz", IQM: "prx cz measure_ff cc_prx"}


def by_label(result):
    """A device lists its columns by qubit, and the local simulator by bit."""
    order = sorted(range(len(result["measuredQubits"])), key=result["measuredQubits"].__getitem__)
    rows = [[row[column] for column in order] for row in result["measurements"]]
    return result | {"measurements": rows, "measuredQubits": sorted(result["measuredQubits"])}


@pytest.fixture(autouse=True)
def hardware(aws):
    aws.edit_result = by_label
    for arn, gates in GATES.items():
        aws.documents[arn]["paradigm"]["nativeGateSet"] = gates.split()
        if arn != IONQ:
            aws.documents[arn]["paradigm"] |= {
                "qubitCount": len(LABELS),
                "connectivity": {"fullyConnected": False, "connectivityGraph": GRAPH},
            }
            aws.documents[arn]["standardized"] = None


@pytest.mark.parametrize(
    ("options", "extras"),
    [
        ("--device ionq", []),
        ("--device rigetti", ["deviceParameters"]),
        ("--device iqm", []),
        ("--device iqm --layout read-once", ["experimentalCapabilities"]),
    ],
)
def test_a_verbatim_program_comes_back_by_its_physical_labels(aws, options, extras):
    line = f"submit rigetti.json {options} --shots 1500 --yes --json"
    sent = command(line, "--native").json
    [request] = aws.creations
    assert "#pragma braket verbatim" in request["action"]
    assert list(request)[6:] == extras
    fetched = command("fetch --json", sent["record"]).json
    assert covers(fetched, BLOCH, sent["certified_epsilon"])
    if "ionq" not in options:
        assert set(json.loads(Path(fetched["results"]).read_text())["measuredQubits"]) < set(LABELS)

    # The couplers' calibration changes from hour to hour, and with it the placement.
    aws.documents[request["deviceArn"]]["paradigm"]["connectivity"] = {"fullyConnected": True}
    assert command(line, "--native").json["resumed"]
    assert command(line).fails(2, "the options changed")


def test_a_verbatim_program_set(aws, edit_json):
    edit_json("rigetti.json", copies=None, pointer=None, algorithm="groups")
    sent = command("submit rigetti.json --device rigetti --shots 3000 --native --yes --json").json
    assert (len(aws.tasks), covers(command("fetch --json", sent["record"]).json, BLOCH, 0.12)) == (1, True)
    assert "deviceParameters" not in aws.creations[0]


def test_a_verbatim_program_that_leaves_its_set_gets_its_device_parameters(aws, edit_json):
    edit_json("rigetti.json", copies=None, pointer=None, algorithm="groups")
    aws.documents[RIGETTI]["action"][PROGRAM_SET]["minimumTotalShots"] = 3000
    line = "submit rigetti.json --device rigetti --shots 3000 --native --yes --json"
    command(line)
    failing(aws, lambda run, _: run == 0)
    assert command(line, "--resend-failed").status == 0
    assert "disableQubitRewiring" in aws.creations[1]["deviceParameters"]


def test_a_result_from_other_qubits_is_refused(aws):
    aws.edit_result = lambda result: result | {"measuredQubits": [q + 100 for q in result["measuredQubits"]]}
    sent = command("submit rigetti.json --device rigetti --shots 10 --native --yes --json").json
    assert command("fetch", sent["record"]).fails(2, "measuredQubits")


@pytest.mark.parametrize("device", ["iqm", "ionq"])
def test_mitigated_variants_go_in_boxes_and_correct_a_faulty_readout(aws, device):
    def misread(result):
        rows = np.array(by_label(result)["measurements"], int)
        return by_label(result) | {"measurements": (rows & (rng.random(rows.shape) > 0.2)).tolist()}

    rng, aws.edit_result = np.random.default_rng(3), misread
    state = {"qasm": "qubit[2] q; ry(2.0) q[0]; cx q[0], q[1];"}
    spec = {"state": state, "observables": ["Z1"], "algorithm": "groups", "epsilon": 0.3}
    Path("pair.json").write_text(json.dumps(spec | {"mitigation": ["readout", "extrapolate"]}))
    sent = command(f"submit pair.json --device {device} --native --shots 15000 --yes --json").json
    sources = [source for task in aws.tasks for source in sources_in(task.request["action"])]
    assert all("box {" in source and "barrier" not in source for source in sources)
    assert len(aws.tasks) == 1 or device == "ionq"
    # Uncorrected, it would read 0.28 too much.
    (row,) = command("fetch --json", sent["record"]).json["estimates"]
    assert row["low"] < np.cos(2.0) < row["high"] < row["low"] + 0.4
