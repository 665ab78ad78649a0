"""What a sweep asks of a run: its points, and the tasks that carry every program at each."""

from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.ir.angles import Point, listed
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.task_plans import TaskPlan, plan_tasks
from qasmshadow.planning.job import Job
from qasmshadow.support.errors import InputError


def points_to_run(job: Job) -> tuple[Point, ...]:
    """Those of the spec's sweep. None if it has no open parameters."""
    spec = job.spec
    if spec.parameters and not spec.sweep:
        raise InputError(
            f'{spec.place}: no value for {listed(spec.parameters)}. Add "sweep" with a list of values for '
            'each open parameter, or take it out of "parameters".'
        )
    return spec.sweep


def plan_sweep(
    machine: Machine, shots: Sequence[int], sizes: Sequence[int], gates: int, points: int
) -> tuple[TaskPlan, ...]:
    """`plan_tasks` for every program at every point. Program n at point k has the number n·points + k."""
    every_shots, every_size, apart = [], [], []
    for number, (share, size) in enumerate(zip(shots, sizes, strict=True)):
        every_shots += [share] * points
        every_size += [size] * points
        # Programs whose shots have no large common unit are better off in sets of their own.
        for plan in plan_tasks(machine, [share] * points, [size] * points, gates):
            apart.append(replace(plan, programs=tuple(number * points + point for point in plan.programs)))
    return min(plan_tasks(machine, every_shots, every_size, gates), tuple(apart), key=len)
