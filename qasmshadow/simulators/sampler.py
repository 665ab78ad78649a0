"""The one interface behind which everything that runs a circuit stands.

Set-up is apart from the loop. `Sampler.prepare` plans, compiles and routes once. What it returns can then be
sampled any number of times, with other shots and other parameter values.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.angles import checked_point
from qasmshadow.planning.job import Job
from qasmshadow.support.errors import InputError

# Every simulator accepts seeds below this.
SEEDS = 2**31
# Every shot's outcomes are held in memory.
MAX_OUTCOMES = 10**8


@dataclass(frozen=True)
class Draw:
    """One run of a design: the shots of each setting, and the value of each open parameter."""

    shots: Sequence[int]
    values: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class CompiledSampler(ABC):
    """A design that is ready to run."""

    design: Design
    # Of each setting, in the run that the job asks for.
    shots: tuple[int, ...]
    # What the user should know of how it was compiled and how it is run.
    notes: tuple[str, ...]

    @abstractmethod
    def sample(self, draw: Draw, rng: np.random.Generator) -> list[Outcomes]:
        """Each setting's outcomes, independent of all earlier ones.

        A backend whose jobs give every circuit the same shots takes more than asked, unless the shots are
        `self.shots` or come from `allocate`. How many more never depends on the outcomes.
        """

    @property
    def forecast_bias(self) -> tuple[float, ...]:
        """What a noisy machine should add to each observable, if `notes` already warn of it."""
        return ()

    def sample_many(self, draws: Sequence[Draw], rng: np.random.Generator) -> list[list[Outcomes]]:
        """`sample` for each draw. A backend gets them all in one job."""
        return [self.sample(draw, rng) for draw in draws]

    def allocate(self, total: int) -> tuple[int, ...]:
        """At most this many shots in all, shared as planned, that `sample` takes without rounding."""
        return self.design.allocate(total)

    def point(self, draw: Draw) -> dict[str, float]:
        """The draw's values, checked against the open parameters."""
        return checked_point(draw.values, self.design.problem.parameters, "parameters")


class Sampler(ABC):
    """Somewhere to run circuits. `registry.find_sampler` gives the one that a user names.

    >>> from qasmshadow.simulators.registry import find_sampler
    >>> spec = {"state": {"qasm": "qubit q; x q;"}, "observables": ["Z0", "X0"], "epsilon": 0.1}
    >>> compiled = find_sampler("model").prepare(Job.load(spec, algorithm="groups"))
    >>> [seen.shots for seen in compiled.sample(Draw([30, 10]), np.random.default_rng(1))]
    [30, 10]
    """

    # As results report it.
    name: str
    # The files that it was read from, which no output may overwrite.
    files: tuple[Path, ...] = ()

    @abstractmethod
    def prepare(self, job: Job, design: Design | None = None) -> CompiledSampler:
        """Compile this design of the job, or without one the planner's choice for this sampler."""


def require_room(design: Design, shots: Sequence[int]) -> None:
    """Refuse more shots than memory holds."""
    most = MAX_OUTCOMES // max(len(setting.measurement.fields) for setting in design.settings)
    if max(shots) > most:
        raise InputError(f"shots: found {sum(shots)}. Use from 1 to {most:,} for this spec.")
