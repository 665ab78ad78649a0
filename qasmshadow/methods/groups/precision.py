"""Groups for a standard error or for a number of shots, as an estimator in a user's loop asks for them."""

import math
from collections.abc import Sequence
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.best_split import Splitter
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.knowledge import SampleKnowledge
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.sharing import Sharing
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.drawing import DrawnDesign
from qasmshadow.methods.groups.method import GroupsMethod
from qasmshadow.methods.groups.planner import Planner
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES


def design_for(
    problem: Problem, *, standard_error: float | None = None, shots: int | None = None, **options: Any
) -> GroupsDesign | DrawnDesign:
    """The groups that reach a standard error with the fewest shots, or the least one with so many shots.

    The plan is made for the problem's planning state, or else for its own state if that can be simulated.
    `design.expected_standard_errors(allocation)` tells what to expect of any other shots.

    Args:
        problem: the state and the observables.
        standard_error: the most that any observable should have, in its error unit.
        shots: of all settings together. Give this or `standard_error`.
        options: those of `GroupsMethod`, such as `grouping`, `max_circuits` and `circuit_cost`.

    >>> from qasmshadow.problem.generic import anticommuting_problem
    >>> design_for(anticommuting_problem(3), shots=100).shots
    100
    """
    planner = Planner(
        GroupsMethod(), problem, {key: value for key, value in options.items() if value is not None}
    )
    if shots is not None and standard_error is None:
        plans = planner.for_shots(shots)
        return plans[0] if plans else planner.drawn(shots)
    if shots is not None or standard_error is None:
        raise InputError("give either a standard error or the shots.")
    planner.require_circuits()
    disjoint = planner.disjoint_for_shots(10**6)
    most = _shots_for(disjoint[0], standard_error)
    # The fees of the circuits are weighed against the shots, of which overlapping groups need about half.
    design = planner.for_shots(max(most // 2, 2 * len(disjoint[0].cliffords)))[0]
    return design.tuned(_shots_for(design, standard_error))


def replanned(design: CliffordDesign, outcomes: Sequence[Outcomes], shots: int) -> GroupsDesign:
    """The same circuits for further shots, with the split and the shares that earlier outcomes suggest.

    Estimate from the further shots alone. A split that has seen the data that it is applied to is biased.
    """
    design.allocate(shots)
    knowledge, problem = SampleKnowledge(outcomes), design.problem
    splitter = Splitter(problem, knowledge.covariances)
    solution = splitter.for_readings(Readings.of(problem, design.cliffords), shots)
    sharing = Sharing(Scheme(splitter.split(solution)), knowledge)
    return GroupsDesign.scheduled(design.method, sharing, sharing.for_expected_state(shots))


def _shots_for(design: GroupsDesign, standard_error: float) -> int:
    """About the fewest that are expected to reach it, and two for each setting, which show their scatter."""
    sharing, least = design.sharing, 2 * len(design.cliffords)
    total, allocation = design.shots, design.planned
    for step in range(20):
        ratio = sharing.scatter(allocation) / standard_error
        if ratio <= 1 and (step > 2 or total == least):
            break
        if ratio > math.sqrt(MAX_COPIES / total):
            raise InputError(
                f"a standard error of {standard_error:g} needs over {MAX_COPIES:.0e} shots. Use a larger one."
            )
        total = max(least, math.ceil(total * ratio**2 * 1.002))
        allocation = sharing.for_expected_state(total).shots
    return total
