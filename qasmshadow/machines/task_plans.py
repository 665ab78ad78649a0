"""Sharing shots among programs, and programs among the tasks that a service charges for.

A program set is one task whose runs all have the same shots. A program that needs more stands in it
several times, so each program's shots are first rounded to a multiple of one unit.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qasmshadow.design.design import Design
from qasmshadow.machines.machine import Machine, ProgramSets

# Rounding may raise the variance by this factor before another task's fee is weighed against it.
_FAIR_LOSS = 1.1
# What it counts for if the total falls a little short of the one asked for.
_INEXACT = 1.08
# Where the tariff does not say what a task is worth in shots.
_SHOTS_A_TASK = 1000
# That one program may fill.
_MOST_SETS = 25


@dataclass(frozen=True)
class TaskPlan:
    """One task: the number of the program in each of its runs, and the shots of every run."""

    programs: tuple[int, ...]
    shots_each: int

    @property
    def shots(self) -> int:
        """Of all runs together."""
        return self.shots_each * len(self.programs)


def shares_on(machine: Machine | None, design: Design, total: int) -> tuple[int, ...]:
    """Each program's shots. In program sets they may add up to slightly less than `total`, never more."""
    wanted = design.allocate(total, machine.min_shots if machine else 1)
    if machine is None or machine.program_sets is None or len(wanted) == 1:
        return wanted
    return rounded_for_sets(wanted, machine, machine.program_sets)


def most_shots_each(machine: Machine, programs: int, *, asked: bool = False) -> int:
    """The most shots for any one of this many programs. More than one set's worth must be `asked` for."""
    if machine.program_sets is None or programs == 1:
        return machine.max_shots
    return max(machine.max_shots, machine.program_sets.most_shots * (_MOST_SETS if asked else 1))


def rounded_for_sets(wanted: Sequence[int], machine: Machine, sets: ProgramSets) -> tuple[int, ...]:
    """Multiples of one unit that give the least variance for the money, if `wanted` gives the least of all.

    That variance is Σ wanted² / shots, and each further run goes where it falls most.
    """
    total, tariff = sum(wanted), machine.tariff
    fee = float(tariff.task_fee / tariff.price) if tariff.price and tariff.unit == "shot" else _SHOTS_A_TASK

    def rating(tasks: int, loss: float) -> tuple[float, float]:
        return (total + fee * tasks) * max(loss, _FAIR_LOSS), round(loss, 2)

    # A task for each program needs no rounding.
    best = rating(sum(math.ceil(shots / machine.max_shots) for shots in wanted), 1.0)
    chosen = tuple(wanted)
    runs, variance = [1] * len(wanted), float(sum(shots**2 for shots in wanted))
    gains = [(-(shots**2) / 2, number) for number, shots in enumerate(wanted)]
    heapq.heapify(gains)
    for count in range(len(wanted), total // machine.min_shots + 1):
        if rating(math.ceil(count / sets.most_programs), 1.0) > best:
            break
        unit = total // count
        if unit <= min(machine.max_shots, sets.most_shots):
            tasks = math.ceil(count / min(sets.most_programs, sets.most_shots // unit))
            loss = variance / unit / total * (_INEXACT if total % count else 1)
            if rating(tasks, loss) < best:
                best, chosen = rating(tasks, loss), tuple(unit * own for own in runs)
        gain, number = heapq.heappop(gains)
        runs[number] += 1
        variance += gain
        heapq.heappush(gains, (-(wanted[number] ** 2) / (runs[number] * (runs[number] + 1)), number))
    return chosen


def plan_tasks(
    machine: Machine, shots: Sequence[int], sizes: Sequence[int], gates: int
) -> tuple[TaskPlan, ...]:
    """The fewest tasks found that give each program exactly its shots, within the machine's limits.

    `sizes` has each program's bytes in a request, and `gates` is the most in any program.
    """
    budget = machine.limits.max_gate_shots
    by_gates = max(budget // max(gates, 1), 1) if budget else sum(shots)
    most_each = min(machine.max_shots, by_gates)
    best = [TaskPlan((n,), part) for n, own in enumerate(shots) for part in _evenly(own, most_each)]
    if sets := machine.program_sets:
        common = math.gcd(*shots)
        for unit in range(min(common, most_each, sets.most_shots), machine.min_shots - 1, -1):
            if sum(shots) // unit > sets.most_programs * (len(best) - 1):
                break
            if common % unit == 0:
                runs = [number for number, own in enumerate(shots) for _ in range(own // unit)]
                room = min(sets.most_programs, min(sets.most_shots, by_gates) // unit)
                best = min(best, list(_filled(runs, unit, room, sizes, machine)), key=len)
    return tuple(best)


def _evenly(total: int, most: int) -> list[int]:
    parts = math.ceil(total / most)
    return [(total + part) // parts for part in range(parts)]


def _filled(
    runs: list[int], unit: int, room: int, sizes: Sequence[int], machine: Machine
) -> Iterator[TaskPlan]:
    room = max(_evenly(len(runs), room))
    # What two programs take beyond their own sizes covers the set's own header, and 2 bytes part each pair.
    header = machine.request_size(["", ""]) - 2 * machine.request_size([""])
    space = (machine.limits.max_program_bytes or math.inf) - header
    tasks: list[list[int]] = [[]]
    used = 0
    for number in runs:
        if tasks[-1] and (len(tasks[-1]) == room or used + sizes[number] + 2 > space):
            tasks.append([])
            used = 0
        tasks[-1].append(number)
        used += sizes[number] + 2
    for task in tasks:
        yield from within_set_minimum(TaskPlan(tuple(task), unit), machine)


def within_set_minimum(plan: TaskPlan, machine: Machine) -> list[TaskPlan]:
    """The task as it is, or a task for each of its programs if it has too few shots to be a program set."""
    if machine.program_sets and plan.shots >= machine.program_sets.least_shots:
        return [plan]
    plans = []
    for program, runs in Counter(plan.programs).items():
        plans += [TaskPlan((program,), part) for part in _evenly(runs * plan.shots_each, machine.max_shots)]
    return plans
