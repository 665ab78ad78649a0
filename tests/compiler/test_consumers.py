"""Every claim in the table of targets against consumers, run again."""

import re

import pytest

from qasmshadow.formats.targets import TARGETS
from tests.helpers.consumers import CONSUMER_SHOTS, CONSUMERS, behaves_on, layouts_of
from tests.helpers.laws import computed_case, unequal_cases
from tests.helpers.specs import HEADER, ROOT


def documented_claims():
    table = (
        (ROOT / "docs" / "reference" / "targets.md")
        .read_text(encoding="utf-8")
        .split("## Who reads what")[1]
        .split("##")[0]
    )
    header, _, *rows = (
        [cell.strip(" `") for cell in line.split("|")[1:-1]] for line in re.findall(r"^\|.*", table, re.M)
    )
    return [
        (row[0], consumer)
        for row in rows
        for consumer, cell in zip(header, row, strict=True)
        if cell in ("right", "passes")
    ]


CLAIMS = documented_claims()


def runs_of(target, turn):
    """Flat text is alike in all layouts, so there the claims take turns. consumer_table.py runs them all."""
    for number, case in enumerate(unequal_cases()):
        layouts = layouts_of(case, target)
        # `counter` is built exactly as `compact` is, and has the largest registers.
        if case.design.algorithm == "counter":
            layouts = layouts[:1]
        elif TARGETS[target].loops == "none":
            layouts = [layouts[(turn + number) % len(layouts)]]
        yield from ((case, layout) for layout in layouts)


RUNS = [(*claim, *run) for turn, claim in enumerate(CLAIMS) for run in runs_of(claim[0], turn)]


def test_the_table_covers_every_target():
    assert {target for target, consumer in CLAIMS if consumer != "qircheck"} == set(TARGETS)
    promised = {("qasm3", "Aer"), ("qasm3", "QDK"), ("qir-base", "qircheck"), ("qir-adaptive", "qircheck")}
    assert promised <= set(CLAIMS)


@pytest.mark.parametrize(("target", "consumer", "case", "layout"), RUNS, ids=str)
@pytest.mark.thinned
def test_consumers_follow_the_law(target, consumer, case, layout):
    assert behaves_on(consumer, case, target, layout)


@pytest.mark.parametrize(
    ("target", "consumer"),
    [("qasm3", "QDK"), ("qir-looped", "QDK"), ("qir-looped", "qirrunner"), ("braket", "Braket")],
)
@pytest.mark.parametrize("case", unequal_cases()[:3], ids=str)
def test_a_missing_marker_is_noticed(target, consumer, case, monkeypatch):
    artifact = case.compile(target, "read-once")
    text, edits = re.subn(r"  (call void @)?qs_mark1.*\n", "", artifact.text())
    monkeypatch.setattr(type(artifact), "text", lambda _: text)
    assert edits == 1
    assert not case.explains(CONSUMERS[consumer](artifact, CONSUMER_SHOTS))


@pytest.mark.parametrize("angle", [-0.9, 7.5])
def test_qdk_reads_controlled_rotations_beyond_one_turn(angle):
    state = f"{HEADER}qubit[2] q; h q[0]; ry(0.5) q[1]; crz({angle}) q[0], q[1];"
    spec = {"state": {"qasm": state}, "observables": ["X0", "Y0"]}
    case = computed_case("crz", spec, "naive", 2, [{"copies": 1}] * 2)
    assert behaves_on("QDK", case, "qasm3", "static")
