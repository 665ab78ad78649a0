"""The outcomes of a design's settings, which outlast the run that gave them."""

from __future__ import annotations

import hashlib
import io
import math
import secrets
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from qasmshadow.data.estimates import Estimates, estimates_from
from qasmshadow.data.pennylane import read_shadow, shadow_arrays
from qasmshadow.data.questions import asked_design
from qasmshadow.data.stopping import Stopping
from qasmshadow.data.storage import Contents, archive_of, read_dataset
from qasmshadow.design.design import Design
from qasmshadow.design.estimator import Estimator
from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.ir.angles import Point
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, write_file
from qasmshadow.support.units import counted

# Two runs whose counts are equal with a smaller chance than this are one run, given twice.
_LOG_FALSE_ALARM = math.log(1e-6)
_EQUAL_COUNTS = (
    "Two of the runs hold the very same counts. If one is a copy of the other, the intervals are too narrow."
)


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Outcomes by setting, with the design that says what they mean.

    `run` and `decode` give one as their result's `dataset`. It needs neither the spec nor the programs.
    Two datasets of one design add, and the sum gives the estimates of all their shots together:

    >>> import qasmshadow
    >>> spec = {"state": {"qasm": "qubit q; ry(1) q;"}, "observables": ["X0", "Z0"], "epsilon": 0.1}
    >>> runs = [qasmshadow.run(spec, algorithm="groups", shots=500, seed=seed) for seed in (1, 2)]
    >>> both = runs[0].dataset + runs[1].dataset
    >>> both
    <Dataset: 1,000 shots of 2 settings, algorithm groups>
    >>> both.estimate()["Z0"].standard_error < runs[0]["Z0"].standard_error
    True

    The intervals of a sum hold if you did not decide to add a run because of what the others showed. To
    take more shots until an interval is narrow enough, use `run(until_precise=True, resume=dataset)`.
    """

    design: Design
    # One for each of the design's settings.
    outcomes: tuple[Outcomes, ...]
    # For each observable, as forecast for the machine that ran it. It can only warn. Zeros stand for a
    # machine that is known to be noisy, where the forecast was for other observables or another point.
    forecast_bias: tuple[float, ...] = ()
    # Signs that the results may be another program's. Every interval then says that it rests on that.
    doubts: tuple[str, ...] = ()
    # Of a sum or an opened file: the ids of the runs in it.
    known_runs: frozenset[str] = frozenset()
    # Of an open design: the values of its parameters, if they are known.
    inputs: Point | None = None
    # Whether its shots were chosen by looking at it, which the intervals then allow for.
    stopping: Stopping = field(default_factory=Stopping)
    # Behind the estimates of later questions: the same outcomes with the design that they were taken for.
    as_compiled: Dataset | None = None

    @property
    def shots(self) -> int:
        """Of all settings together."""
        return sum(seen.shots for seen in self.outcomes)

    @property
    def copies(self) -> int:
        """How many copies of the state the shots consumed."""
        return self.design.copies_in([seen.shots for seen in self.outcomes])

    def estimate(self, observables: Any = None, *, skip_unanswerable: bool = False) -> Estimates:
        """The values of the design's observables or of others, with standard errors and intervals.

        `observables` is a list in any form that a spec takes, or a file. Data of groups and shadows answer
        whatever their settings read. Anything else raises an InputError that names the settings it would
        take, or with `skip_unanswerable` is left out with a warning. The intervals hold together for this
        list, if it was not chosen by looking at the data.

        >>> import qasmshadow
        >>> bell = {"qasm": "qubit[2] q; h q[0]; cx q[0], q[1];"}
        >>> spec = {"state": bell, "observables": [{"local_paulis": 2}], "algorithm": "shadows"}
        >>> dataset = qasmshadow.run(spec, shots=9000, seed=1).dataset
        >>> [round(estimate.value, 1) for estimate in dataset.estimate(["Y0 Y1", {"purity": [0]}]).estimates]
        [-1.0, 0.5]
        """
        if observables is None:
            return estimates_from(self)
        design, notes = asked_design(self.design, observables, self.stopping.share, skip_unanswerable)
        bias = bias_unknown(design, self.forecast_bias)
        asked = replace(self, design=design, forecast_bias=bias, stopping=Stopping(), as_compiled=self)
        found = estimates_from(asked)
        return replace(found, notes=(*notes, *found.notes))

    @classmethod
    def from_pennylane(cls, bits: Any, recipes: Any = None) -> Dataset:
        """From the two arrays of PennyLane's `classical_shadow`, both stacked, or a `ClassicalShadow`.

        Column i is qubit i. Ask with `estimate(observables)`; the default is the single-qubit Paulis.
        """
        return cls(*read_shadow(bits, recipes))

    def to_pennylane(self) -> tuple[Any, Any]:
        """The bits and recipes for PennyLane's `ClassicalShadow`, in a shuffled order.

        PennyLane takes all bases as equally likely, so its values are right only for strings that the
        settings read evenly. A warning is issued if that fails on one qubit or two.
        """
        return shadow_arrays(self.design, self.outcomes)

    def reach(self) -> float:
        """How far the intervals reach from the estimates, as it is compared with the spec's epsilon."""
        found = self.estimator.estimate(self.outcomes)
        return self.design.problem.worst_error(found.reach)

    @cached_property
    def estimator(self) -> Estimator:
        """The design's, with a smaller δ if the run stopped because of its data."""
        return self.stopping.design_for(self.design).estimator

    def save(self, path: StrPath) -> None:
        """Write one compressed NumPy archive, by convention NAME.npz, whole or not at all."""
        # The shots may have been paid for.
        write_file(path, archive_of(self._contents), durable=True)

    @classmethod
    def open(cls, path: StrPath) -> Dataset:
        """Read what `save` wrote. Nothing in the file is executed."""
        return cls(*read_dataset(path))

    def __add__(self, other: Dataset) -> Dataset:
        """The shots of both, for this dataset's observables. The settings and the state must be the same."""
        if not isinstance(other, Dataset):
            return NotImplemented
        difference = _design_difference(self.design, other.design)
        if not difference and self.design.problem.parameters and (self.inputs or {}) != other.inputs:
            known = self.inputs and other.inputs
            difference = (
                "they are of different points"
                if known
                else "their points are not known (decode takes `inputs`)"
            )
        if difference:
            raise InputError(
                f"these datasets cannot be added, because {difference}. Add only runs of one compiled "
                "design, or estimate from each by itself."
            )
        if self.runs & other.runs:
            raise InputError(
                "these datasets hold the very same run, whose shots would be counted twice. Add each run "
                "once, and give simulated runs different seeds."
            )
        outcomes = [joined(pair).merged() for pair in zip(self.outcomes, other.outcomes, strict=True)]
        digests = [{run.partition(":")[0] for run in dataset.runs} for dataset in (self, other)]
        if digests[0] & digests[1] and any(len(seen.weights) > 1 for seen in outcomes):
            outcomes[0] = replace(outcomes[0], notes=(*outcomes[0].notes, _EQUAL_COUNTS))
        return replace(
            self,
            outcomes=tuple(outcomes),
            forecast_bias=self.forecast_bias or bias_unknown(self.design, other.forecast_bias),
            doubts=tuple(dict.fromkeys(self.doubts + other.doubts)),
            known_runs=self.runs | other.runs,
            stopping=self.stopping + other.stopping,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled in the form of its file, since a design holds functions and caches."""
        return _unpickled, (archive_of(self._contents),)

    def __radd__(self, other: int) -> Dataset:
        """So that `sum(datasets)` works."""
        return self if other == 0 else NotImplemented

    @cached_property
    def runs(self) -> frozenset[str]:
        """For each run in it, a digest of its counts, with a random suffix if chance could repeat them."""
        if self.known_runs:
            return self.known_runs
        digest, log_chance = hashlib.sha256(), 0.0
        for seen in map(Outcomes.merged, self.outcomes):
            digest.update(seen.values.astype("<i8").tobytes() + seen.weights.astype("<f8").tobytes())
            log_chance += seen.log_chance_of_counts()
        suffix = "" if log_chance < _LOG_FALSE_ALARM else f":{secrets.token_hex(8)}"
        return frozenset([digest.hexdigest()[:32] + suffix])

    @property
    def _contents(self) -> Contents:
        return Contents(
            self.design, self.outcomes, self.forecast_bias, self.doubts, self.runs, self.inputs, self.stopping
        )

    def __repr__(self) -> str:
        settings = counted(len(self.outcomes), "setting")
        return f"<Dataset: {counted(self.shots, 'shot')} of {settings}, algorithm {self.design.algorithm}>"


def bias_unknown(design: Design, other_forecast: tuple[float, ...]) -> tuple[float, ...]:
    """A `forecast_bias` that keeps only this of another: that the machine is noisy."""
    return (0.0,) * len(design.problem.observables) if other_forecast else ()


def _unpickled(archive: bytes) -> Dataset:
    return Dataset(*read_dataset(io.BytesIO(archive)))


def _design_difference(first: Design, second: Design) -> str | None:
    """Why outcomes of the two designs do not follow the same distributions, if they do not."""
    if first is second:
        return None
    if (first.algorithm, first.mitigations) != (second.algorithm, second.mitigations):
        return "their algorithms or mitigations differ"
    if first.problem.preparation != second.problem.preparation:
        return "their states differ"
    if first.problem.flips != second.problem.flips:
        return "their readout errors differ"
    if len(first.settings) != len(second.settings):
        return f"one has {counted(len(first.settings), 'setting')} and the other {len(second.settings):,}"
    for number, (ours, theirs) in enumerate(zip(first.settings, second.settings, strict=True)):
        # Measurements compare by identity, and their text holds all their fields.
        if repr(ours) != repr(theirs):
            return f"their setting {number} differs"
    return None
