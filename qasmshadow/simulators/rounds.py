"""Sampling in rounds until the intervals are as narrow as was asked. data/stopping.py has the proof."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qasmshadow.data.dataset import Dataset
from qasmshadow.data.stopping import GROWTH, Stopping
from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.simulators.sampler import CompiledSampler, Draw
from qasmshadow.support.notes import Information
from qasmshadow.support.progress import progress
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

# The first round takes this part of shots that meet ε in every state, and all of those that are forecast to.
_FIRST_PART = 0.25
# No round is smaller than this for each setting, which is as much as any machine asks, or than the plan.
_LEAST_SHOTS_EACH = 100
# With no budget a run ends at this many times the planned shots, so that a poor plan cannot run away.
_MAX_TIMES_PLANNED = 20


def run_until_precise(
    compiled: CompiledSampler,
    rng: np.random.Generator,
    *,
    earlier: Dataset | None = None,
    budget: int | None = None,
    on_round: Callable[[Dataset], None] = lambda _: None,
) -> tuple[Dataset, str]:
    """The pooled data, and a note on why the run ended.

    Args:
        earlier: a dataset to go on from.
        budget: the most shots in all, the earlier ones included.
        on_round: is given the pooled data after each round, so that a failure loses none.
    """
    design = compiled.design
    epsilon = design.problem.useful_epsilon
    most = budget or _MAX_TIMES_PLANNED * max(design.shots, earlier.shots if earlier else 0)
    rounds, least_each = 0, min(_LEAST_SHOTS_EACH, *compiled.shots)
    with progress(f"Sampling until within {epsilon:g}", 100) as advance:
        if earlier is None:
            part = _FIRST_PART if design.error() <= epsilon else 1
            first = max(math.ceil(part * design.shots), len(design.settings) * least_each)
            outcomes = compiled.sample(Draw(compiled.allocate(min(first, most))), rng)
            dataset, rounds = Dataset(design, tuple(outcomes), stopping=Stopping(1)), 1
            on_round(dataset)
        else:
            dataset = replace(earlier, stopping=replace(earlier.stopping, rung=earlier.stopping.rung or 1))
        shown = 0
        while True:
            error = dataset.reach()
            done = min(100, int(100 * (epsilon / max(error, epsilon)) ** 2))
            advance(max(done - shown, 0))
            shown = max(done, shown)
            more = max(math.ceil((GROWTH - 1) * dataset.shots), len(design.settings) * least_each)
            if error <= epsilon or dataset.shots + more > most:
                return dataset, _ending(dataset, rounds, error, most)
            dataset = _grown(dataset, compiled.sample(Draw(compiled.allocate(more)), rng))
            rounds += 1
            on_round(dataset)


def _grown(dataset: Dataset, fresh: list[Outcomes]) -> Dataset:
    """One rung higher."""
    pairs = zip(dataset.outcomes, fresh, strict=True)
    return replace(
        dataset,
        outcomes=tuple(joined(pair).merged() for pair in pairs),
        stopping=replace(dataset.stopping, rung=dataset.stopping.rung + 1),
        known_runs=dataset.runs | Dataset(dataset.design, tuple(fresh)).runs,
    )


def _ending(dataset: Dataset, rounds: int, error: float, most: int) -> str:
    taken = f"{counted(rounds, 'round')}, with {counted(dataset.shots, 'shot')} in all"
    if error <= dataset.design.problem.useful_epsilon:
        return Information(f"Epsilon was met after {taken}. The intervals allow for stopping there.")
    reached = f"an error of {round_up(error, 3):g}" if error < math.inf else "no accuracy"
    return (
        f"Stopped at {reached} after {taken}, since another round would pass {most:,} shots. To go on, "
        "resume from the saved dataset with more shots."
    )
