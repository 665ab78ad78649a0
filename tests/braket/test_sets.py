"""Several programs: as a task each where the live document lists no program sets, and else as one set."""

import json
import math
import shutil
from collections import Counter
from pathlib import Path

import botocore.client
import numpy as np
import pytest

import qasmshadow
from qasmshadow.braket import sending, store
from tests.braket.documents import IQM
from tests.braket.stand_in import INVALID, PROGRAM_SET, sources_in
from tests.braket.test_round_trip import covers, probabilities_only
from tests.helpers.command_line import command

# Three groups of unequal weight, on a state with three different answers.
STATE = 'OPENQASM 3.0; include "stdgates.inc"; qubit[1] q; ry(1.1) q[0]; rz(0.7) q[0];'
X, Y, Z = math.sin(1.1) * math.cos(0.7), math.sin(1.1) * math.sin(0.7), math.cos(1.1)
TRUTHS = [X - 0.3 * Y + 0.6 * Z]
EACH = "submit set.json --device ionq --shots 900 --yes --json"
TOGETHER = "submit set.json --device iqm --shots 3000 --yes --json"


@pytest.fixture(autouse=True)
def spec(folder):
    Path("set.qasm").write_text(STATE)
    observables = [{"name": "sum", "terms": {"X0": 1, "Y0": -0.3, "Z0": 0.6}}]
    document = {"state": {"file": "set.qasm"}, "observables": observables, "epsilon": 0.3}
    Path("set.json").write_text(json.dumps(document | {"algorithm": "groups"}))


def shots_by_program(aws):
    shots = Counter()
    for task in aws.tasks:
        sources = sources_in(task.request["action"])
        for source in sources:
            shots[source] += task.request["shots"] // len(sources)
    return list(shots.values())


@pytest.mark.parametrize(("line", "tasks", "cost"), [(EACH, 3, 72.9), (TOGETHER, 1, 4.65)])
def test_a_set_has_one_quote_and_decodes(aws, line, tasks, cost):
    # A dry run goes by the profile, which has program sets, and a submission by the live document.
    assert len(command(line, "--dry-run").json["requests"]) == 1
    assert command(line, "--max-cost", cost - 0.01).fails(2, "max-cost")
    sent = command(line).json
    assert (sent["task_arns"], sent["cost_usd"]) == ([task.arn for task in aws.tasks], cost)
    planned = [part["shots"] for part in json.loads(Path(sent["record"]).read_text())["manifest"]["programs"]]
    assert (len(aws.tasks), shots_by_program(aws), sum(planned)) == (tasks, planned, sent["shots"])
    assert max(planned) > 1.5 * min(planned)

    shutil.rmtree("braket-tasks")
    fetched = command("fetch --json", aws.tasks[-1].arn).json
    assert (fetched["shots"], covers(fetched, TRUTHS, sent["certified_epsilon"])) == (sent["shots"], True)
    again = command("decode --json", fetched["program"], fetched["results"]).json
    raw = command(
        "decode --json", fetched["program"], *sorted(Path("braket-tasks").glob("*task-?.json"))
    ).json
    assert again["estimates"] == raw["estimates"] == fetched["estimates"]
    assert command(line).json["resumed"]


def test_auto_names_the_price_that_is_quoted():
    assert command(TOGETHER, "--dry-run", "--algorithm", "auto").fails(0, "shots for 4.65 USD.")


@pytest.mark.parametrize(("device", "together"), [("ionq", False), ("iqm", True)])
def test_calibration_programs_go_along_and_correct_a_faulty_readout(aws, edit_json, device, together):
    def flipped(result):
        rows = np.array(result["measurements"], int)
        return result | {"measurements": (rows ^ (rng.random(rows.shape) < 0.15)).tolist()}

    rng, aws.edit_result = np.random.default_rng(3), flipped
    edit_json("set.json", observables=["X0", "Y0"], mitigation="calibrate")
    line = f"submit set.json --device {device} --shots 9000 --yes --json"
    aws.lose_a_reply(after=0 if together else 1)
    assert command(line).status == 1
    sent = command(line).json
    roles = [part["role"] for part in json.loads(Path(sent["record"]).read_text())["manifest"]["programs"]]
    assert ("calibration" in roles, len(aws.tasks)) == (True, 1 if together else len(roles))
    assert sent["cost_usd"] == pytest.approx(0.3 * len(aws.tasks) + 9000 * (0.00145 if together else 0.08))
    # Uncorrected, X would read 0.7 times its value, which is 0.2 too little.
    rows = command("fetch --json", sent["record"]).json["estimates"]
    assert [row["value"] for row in rows] == pytest.approx([X, Y], abs=0.1)
    assert all(row["low"] <= truth <= row["high"] for row, truth in zip(rows, [X, Y], strict=True))


def test_the_sdk_reads_the_stand_ins_program_set(aws):
    from braket.aws import AwsQuantumTask

    command(TOGETHER.replace("3000", "30"))
    result = AwsQuantumTask(aws.tasks[0].arn).result()
    assert [entry.program.source for entry in result] == sources_in(aws.tasks[0].request["action"])
    assert sum(len(run.measurements) for entry in result for run in entry.entries) == 30


@pytest.mark.parametrize(
    ("limits", "options"),
    [
        ({"maximumExecutables": 2}, []),
        ({"maximumTotalShots": 2000}, []),
        ({"minimumTotalShots": 5000}, []),
        ({}, ["--max-program-bytes", 2000]),
        (None, []),
    ],
)
def test_the_limits_of_program_sets_are_kept_and_every_fee_is_quoted(aws, limits, options):
    actions = aws.documents[IQM]["action"]
    stated = actions.pop(PROGRAM_SET)
    actions |= {} if limits is None else {PROGRAM_SET: stated | limits}
    aws.most_bytes = options[-1] if options else aws.most_bytes
    sent = command(TOGETHER, *options).json
    assert len(aws.tasks) == sent["tasks"] > 1
    assert sent["cost_usd"] == pytest.approx(0.3 * len(aws.tasks) + 0.00145 * sum(shots_by_program(aws)))
    assert sum(shots_by_program(aws)) == 3000


def test_more_shots_than_one_program_set_takes_fill_several():
    requests = command(TOGETHER.replace("3000", "1000000"), "--dry-run").json["requests"]
    assert [request["shots"] for request in requests] == [200_000] * 5


def test_shots_that_cannot_be_shared_equally_are_lowered_with_a_note(aws):
    line = TOGETHER.replace("3000", "3001")
    sent = command(line)
    assert (sent.json["shots"], "in place of 3,001" in sent.err) == (aws.tasks[0].request["shots"], True)
    assert command(line).json["resumed"]


class Killed(BaseException):
    pass


@pytest.mark.parametrize("step", range(2, 10))
def test_a_crash_after_any_step_pays_for_each_task_once(aws, monkeypatch, step):
    """Braket forgets every token at once, and a dead process cleans nothing up."""
    aws.forgetful, steps = True, []

    def mortal(function, counts):
        def call(*arguments, **options):
            if len(steps) == step:
                raise Killed
            result = function(*arguments, **options)
            steps.extend([function] * counts(*arguments))
            if len(steps) == step:
                raise Killed
            return result

        return call

    with monkeypatch.context() as patch, pytest.raises(Killed):
        call = mortal(
            botocore.client.BaseClient._make_api_call, lambda _, name, __: name[:3] in ("Put", "Cre")
        )
        patch.setattr(botocore.client.BaseClient, "_make_api_call", call)
        for module in (store, sending):
            patch.setattr(module, "write_file", mortal(module.write_file, lambda *_: True))
        qasmshadow.submit("set.json", "ionq", 900, yes=True)
    if step % 2:
        shutil.rmtree("braket-tasks")
    assert command(EACH).json["task_arns"] == [task.arn for task in aws.tasks]
    assert len(shots_by_program(aws)) == len(aws.tasks) == 3


def test_a_refusal_between_two_tasks_keeps_the_first_and_quotes_the_rest(aws):
    aws.course, aws.faults["create"] = [4], [None, INVALID]
    assert command(EACH).fails(1, "Of 3 tasks, 1", "qasmshadow cancel")
    [record] = Path("braket-tasks").glob("*.task.json")
    assert command("fetch --wait", record).fails(1, "never became a task")
    assert command(EACH.replace("900", "800")).fails(2, "--task-number 2")
    rest = 900 - aws.tasks[0].request["shots"]
    assert command(EACH).fails(0, f"{rest} in 2 tasks", f"{0.6 + 0.08 * rest:.2f} USD", "1 task so far")

    aws.tasks[0].course = ["COMPLETED"]
    assert "QUEUED, position 4 in the queue (1 of 3 tasks completed)" in command("status", record).out
    states = [task["state"] for task in command("cancel --json", record).json["tasks"]]
    assert states == ["COMPLETED", "CANCELLING", "CANCELLING"]


def test_the_rest_of_a_set_that_is_being_cancelled_is_not_sent(aws):
    aws.course, aws.faults["create"] = ["CANCELLING"], [None, INVALID]
    command(EACH)
    assert command(EACH).fails(1, "being cancelled")
    assert len(aws.tasks) == 1


def test_only_a_failed_task_is_paid_for_again(aws):
    record = command(EACH).json["record"]
    aws.tasks[1].course = ["FAILED"]
    for line in (EACH, f"status {record}", f"fetch {record}"):
        assert command(line).fails(1, "The ions got away", "--resend-failed")
    assert len(list(Path("braket-tasks").glob("*task-?.json"))) == 2
    aws.forgetful, stale = True, Path(record).read_text()
    for _ in range(2):
        Path(record).write_text(stale)
        assert len(command(EACH, "--resend-failed").json["task_arns"]) == len(aws.tasks) == 4
    assert aws.tasks[3].request["action"] == aws.tasks[1].request["action"]
    aws.let_90_days_pass()
    fetched = command("fetch --json", record).json
    assert (fetched["shots"], covers(fetched, TRUTHS, 0.4)) == (900, True)


def failing(aws, chosen):
    """Fail the runs of the first task for which `chosen(run, source)` holds."""
    sources = sources_in(aws.tasks[0].request["action"])
    failure = {"inputsIndex": 0, "failureMetadata": {"failureReason": "Lost the lock", "retryable": True}}
    failed = [run for run, source in enumerate(sources) if chosen(run, source)]
    aws.edit_files = lambda files: files | {f"programs/{run}/executables/0.json": failure for run in failed}
    aws.execute(aws.tasks[0])
    aws.edit_files = lambda files: files
    return len(failed) * 3000 // len(sources)


def test_a_failed_run_of_a_program_set_widens_the_intervals(aws):
    aws.edit_result = probabilities_only
    record = command(TOGETHER).json["record"]
    lost = failing(aws, lambda run, _: run == 0)
    fetching = command("fetch --json", record)
    assert (fetching.json["shots"], f"{3000 - lost} of 3000" in fetching.err) == (3000 - lost, True)
    assert covers(fetching.json, TRUTHS, 0.3)


@pytest.mark.parametrize("end", ["COMPLETED", "CANCELLED"])
def test_a_program_that_a_set_did_not_run_can_be_sent_alone(aws, end):
    sent = qasmshadow.submit("set.json", "iqm", 3000, yes=True)
    aws.tasks[0].course = [end]
    lost = failing(aws, lambda _, source: source == sent.programs[1])
    assert command("fetch", sent.record).fails(1, "program 1", "Lost the lock", "--resend-failed")
    assert command(TOGETHER, "--resend-failed").status == 0
    assert aws.tasks[1].request["shots"] == lost
    fetched = command("fetch --json", sent.record).json
    assert (fetched["shots"], covers(fetched, TRUTHS, 0.3)) == (3000, True)


def test_runs_in_another_order_are_refused(aws):
    def backwards(files):
        files["results.json"]["programResults"].reverse()
        return files

    aws.edit_files = backwards
    assert command("fetch", command(TOGETHER).json["record"]).fails(2, "out of order")


def test_tasks_in_another_order_are_refused(aws):
    record = Path(command(EACH).json["record"])
    first, second = aws.tasks[0].arn, aws.tasks[1].arn
    record.write_text(
        record.read_text().replace(first, "?").replace(second, first).replace('"?"', f'"{second}"')
    )
    assert command("fetch", record).fails(2, "belongs to the program")


@pytest.mark.parametrize(("device", "most"), [("ionq", 100_000), ("aqt", 10_000)])
def test_the_profiles_of_ion_traps_have_program_sets(device, most):
    def requests(shots):
        return qasmshadow.submit("set.json", device, shots, dry_run=True).requests

    [request] = requests(9000)
    assert len(set(request.sources)) == 3
    assert max(request.shots for request in requests(2 * most)) <= most


def test_runs_that_are_too_few_for_a_set_are_sent_again_as_tasks_of_their_own(aws):
    aws.documents[IQM]["action"][PROGRAM_SET]["minimumTotalShots"] = 2900
    sent = qasmshadow.submit("set.json", "iqm", 3000, yes=True)
    lost = failing(aws, lambda _, source: source != sent.programs[0])
    for _ in range(2):
        assert command(TOGETHER, "--resend-failed").status == 0
    assert [sources_in(task.request["action"]) for task in aws.tasks[1:]] == [
        [text] for text in sent.programs[1:]
    ]
    assert sum(task.request["shots"] for task in aws.tasks[1:]) == lost
    fetched = command("fetch --json", sent.record).json
    assert (fetched["shots"], covers(fetched, TRUTHS, 0.3)) == (3000, True)


@pytest.mark.parametrize("form", [lambda result: result, probabilities_only], ids=["rows", "probabilities"])
def test_a_set_that_succeeds_in_part_rests_on_the_shots_that_did(aws, form):
    kept = []

    def cut_short(result):
        # Each run keeps a prime number of shots, which its probabilities therefore tell.
        kept.append((29, 17, 23)[len(kept) % 3])
        return form(result | {"measurements": result["measurements"][: kept[-1]]})

    def with_true_total(files):
        files["metadata.json"]["successfulShots"] = sum(kept)
        return files

    aws.edit_result, aws.edit_files = cut_short, with_true_total
    fetching = command("fetch --json", command(TOGETHER).json["record"])
    assert len(kept) > 1 and sum(kept) < 2500
    assert (fetching.json["shots"], f"{sum(kept)} of 3000" in fetching.err) == (sum(kept), True)
    again = command("decode --json", fetching.json["program"], fetching.json["results"]).json
    assert (again["shots"], again["estimates"]) == (sum(kept), fetching.json["estimates"])
