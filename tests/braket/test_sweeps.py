"""A sweep as `inputs`: in a program set where the device has them, and paid for once."""

import json
import math
import shutil
from pathlib import Path

import pytest

import qasmshadow
from tests.braket.stand_in import runs_in
from tests.helpers.command_line import command

# The name is one that the text cannot keep.
STATE = "input float c; qubit q; ry(2 * c + 0.1) q; rz(0.3) q;"
VALUES = [0.2, 1.4, -0.8]
TOGETHER = "submit scan.json --device iqm --shots 400 --yes --json"


@pytest.fixture(autouse=True)
def spec(folder):
    document = {"state": {"qasm": STATE}, "observables": ["X0", "Z0"], "epsilon": 0.3, "algorithm": "groups"}
    Path("scan.json").write_text(json.dumps(document | {"sweep": {"c": VALUES}}))


def require_true_values(fetched):
    assert [point["inputs"] for point in fetched["points"]] == [{"c": value} for value in VALUES]
    for point, value in zip(fetched["points"], VALUES, strict=True):
        truths = [math.sin(2 * value + 0.1) * math.cos(0.3), math.cos(2 * value + 0.1)]
        for row, truth in zip(point["estimates"], truths, strict=True):
            assert row["low"] <= truth <= row["high"] < row["low"] + 0.6


@pytest.mark.parametrize(("device", "tasks", "cost"), [("iqm", 1, 2.04), ("ionq", 6, 97.8)])
def test_a_sweep_has_one_quote_and_decodes_by_point(aws, device, tasks, cost):
    line = TOGETHER.replace("iqm", device)
    assert command(line, "--max-cost", cost - 0.01).fails(2, "max-cost")
    aws.lose_a_reply()
    assert command(line).fails(1, "Repeat this command")
    command(line)
    sent = command(line).json
    assert (len(aws.tasks), sent["shots"], sent["cost_usd"]) == (tasks, 1200, cost)
    assert len({source for task in aws.tasks for source, _ in runs_in(task.request["action"])}) == 2

    shutil.rmtree("braket-tasks")
    fetched = command("fetch --json --csv scan.csv", aws.tasks[-1].arn).json
    require_true_values(fetched)
    assert len(Path("scan.csv").read_text().splitlines()) == 7
    for results in ([fetched["results"]], sorted(Path("braket-tasks").glob("*task-?.json"))):
        assert command("decode --json", fetched["program"], *results).json["points"] == fetched["points"]


def test_only_a_failed_point_is_sent_again(aws):
    aws.edit_files = lambda files: {n: f for n, f in files.items() if n != "programs/1/executables/2.json"}
    record = command(TOGETHER).json["record"]
    aws.tasks[0].successful_shots = 1000
    assert command("fetch", record).fails(1, "program 1 at point 2")
    command(TOGETHER, "--resend-failed")
    assert [inputs for _, inputs in runs_in(aws.tasks[1].request["action"])] == [(("_c", -0.8),)]
    require_true_values(command("fetch --json", record).json)


def test_a_record_with_its_points_mixed_up_is_refused(aws, edit_json):
    record = command(TOGETHER).json["record"]
    edit_json(record, points=[1, 0, 2, 0, 1, 2])
    assert command("fetch", record).fails(2, "the points do not belong")


def test_open_parameters_need_a_sweep(edit_json):
    edit_json("scan.json", sweep=None, parameters=["c"])
    with pytest.raises(qasmshadow.InputError, match='Add "sweep"'):
        qasmshadow.submit("scan.json", "iqm", dry_run=True)
