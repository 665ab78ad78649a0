"""`run(until_precise=True)`: the design for a run in rounds, and the dataset that it may go on from."""

from dataclasses import replace

import numpy as np

from qasmshadow.data.dataset import Dataset
from qasmshadow.mitigation.registry import restore_design
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import ranked_plans
from qasmshadow.problem.problem import Problem
from qasmshadow.simulators.rounds import run_until_precise
from qasmshadow.simulators.sampler import CompiledSampler, Sampler
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath


def sample_rounds(
    job: Job, sampler: Sampler, seed: int, resume: Dataset | StrPath | None, save: StrPath | None
) -> tuple[CompiledSampler, Dataset]:
    """The job's shots are the budget. With `save`, the pooled data are written after every round."""
    if job.problem.epsilon is None:
        raise InputError('until-precise: the spec has no "epsilon" to stop at. Give one.')
    if job.problem.parameters:
        raise InputError('until-precise: this runs one point at a time. Bind the parameters with "inputs".')
    budget = job.request.shots
    job = job.asking(replace(job.request, shots=None))
    earlier = Dataset.open(resume) if resume is not None and not isinstance(resume, Dataset) else resume
    if earlier is None:
        compiled = sampler.prepare(for_expected_shots(job))
    else:
        design, problem = earlier.design, job.problem
        if _questions(problem) != _questions(design.problem):
            # A method may measure the same observables by effects of its own.
            problem = design.method.plan(problem, job.request.for_method(design.method)).problem
        _require_same_question(job, problem, earlier)
        earlier = replace(earlier, design=restore_design(design.method, problem, design.stored))
        compiled = sampler.prepare(job, earlier.design)

    def keep(dataset: Dataset) -> None:
        if save:
            replace(dataset, forecast_bias=dataset.forecast_bias or compiled.forecast_bias).save(save)

    # With the seed alone, a resumed run would draw the first round's shots again.
    rng = np.random.default_rng([seed, earlier.shots if earlier else 0])
    dataset, ending = run_until_precise(compiled, rng, earlier=earlier, budget=budget, on_round=keep)
    return replace(compiled, notes=(*compiled.notes, ending)), dataset


def for_expected_shots(job: Job) -> Job:
    """Stopping early pays where intervals follow the variance, so plan for the state, not the worst case."""
    if job.mitigations:
        return job
    design = min((plan.design for plan in ranked_plans(job)), key=lambda design: design.likely_copies)
    shots = design.likely_copies if design.likely_copies < design.copies else None
    return replace(job, algorithm=design.algorithm, request=replace(job.request, shots=shots))


def _require_same_question(job: Job, ours: Problem, earlier: Dataset) -> None:
    theirs = earlier.design.problem
    differences = {
        "state": ours.preparation != theirs.preparation,
        "delta": ours.delta != theirs.delta,
        "readout error": ours.flips != theirs.flips,
        "mitigation": set(map(str.strip, job.mitigations)) != set(earlier.design.mitigations),
        "list of observables": _questions(ours) != _questions(theirs),
    }
    for what, differs in differences.items():
        if differs:
            raise InputError(
                f"resume: the dataset was taken with another {what} than the spec has. Only epsilon may "
                "change. Resume with the dataset's own spec, or start a new run."
            )


def _questions(problem: Problem) -> list[object]:
    questions: list[object] = [(effect.marker, effect.flag) for effect in problem.effects]
    return questions + [replace(observable, relative_epsilon=None) for observable in problem.observables]
