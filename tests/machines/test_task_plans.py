"""Rounding shots for program sets, and packing programs into tasks."""

from collections import Counter
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from qasmshadow.braket.request import action_of
from qasmshadow.formats.targets import TARGETS, Wiring
from qasmshadow.machines.machine import Limits, Machine, ProgramSets, Tariff
from qasmshadow.machines.task_plans import plan_tasks, rounded_for_sets

SETS = ProgramSets(100, 200_000)


def machine(sets=SETS, **limits):
    return Machine(
        name="test",
        wiring=Wiring((0,)),
        target=TARGETS["braket"],
        limits=Limits(**limits),
        min_shots=10,
        max_shots=20_000,
        tariff=Tariff(Decimal("0.00145"), "shot", Decimal("0.30")),
        program_sets=sets,
        envelope=action_of,
    )


def test_a_program_is_repeated_to_weight_it():
    shots = rounded_for_sets([6010, 2995, 995], machine(), SETS)
    [task] = plan_tasks(machine(), shots, [500] * 3, 10)
    assert (sum(shots), task.shots) == (10_000, 10_000)
    assert sum(wanted**2 / own for wanted, own in zip([6010, 2995, 995], shots, strict=True)) < 10_050
    assert task.programs == (0,) * 6 + (1,) * 3 + (2,)


def test_a_further_fee_is_paid_where_one_set_would_waste_more():
    wanted = [100_000] + [100] * 98
    shots = rounded_for_sets(wanted, machine(), SETS)
    assert 1 < len(plan_tasks(machine(), shots, [500] * 99, 10)) < 15
    assert sum(w**2 / own for w, own in zip(wanted, shots, strict=True)) < 1.2 * sum(wanted)


@settings(max_examples=100)
@given(
    st.lists(st.tuples(st.integers(10, 60_000), st.integers(0, 3000)), min_size=2, max_size=30),
    st.builds(ProgramSets, st.integers(2, 100), st.integers(20_000, 200_000), st.integers(1, 5000)),
    st.integers(3200, 100_000),
)
def test_every_program_gets_its_shots_within_every_limit(programs, sets, most_bytes):
    device = machine(sets, max_program_bytes=most_bytes, max_gate_shots=10**6)
    wanted, texts = [shots for shots, _ in programs], ["x" * size for _, size in programs]
    shots = rounded_for_sets(wanted, device, sets)
    assert 0.9 * sum(wanted) < sum(shots) <= sum(wanted)
    given_out = Counter()
    for task in plan_tasks(device, shots, [device.request_size([text]) for text in texts], 20):
        assert 10 <= task.shots_each <= 20_000
        assert device.request_size([texts[number] for number in task.programs]) <= most_bytes
        assert task.shots * 20 <= 10**6
        if len(task.programs) > 1:
            assert len(task.programs) <= sets.most_programs
            assert sets.least_shots <= task.shots <= sets.most_shots
        for number in task.programs:
            given_out[number] += task.shots_each
    assert given_out == dict(enumerate(shots))
