"""A sweep: one compilation, and a dataset at each point."""

import numpy as np

from qasmshadow.data.dataset import Dataset
from qasmshadow.planning.job import Job
from qasmshadow.planning.sweep import points_to_run
from qasmshadow.problem.levels import require_promises_kept
from qasmshadow.problem.problem import Problem
from qasmshadow.simulators.sampler import CompiledSampler, Draw, Sampler


def sample_sweep(
    job: Job, sampler: Sampler, seed: int
) -> tuple[CompiledSampler, list[tuple[Dataset, Problem]]]:
    """Each point's data and its closed problem. A backend gets all points in one job."""
    points = points_to_run(job)
    problems = [job.problem.at(point) for point in points]
    for problem in problems:
        require_promises_kept(problem)
    compiled = sampler.prepare(job)
    draws = [Draw(compiled.shots, point) for point in points]
    outcomes = compiled.sample_many(draws, np.random.default_rng(seed))
    datasets = [
        Dataset(compiled.design, tuple(seen), inputs=point)
        for seen, point in zip(outcomes, points, strict=True)
    ]
    return compiled, list(zip(datasets, problems, strict=True))
