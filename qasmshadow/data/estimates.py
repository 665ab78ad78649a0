"""From outcomes to estimates as they are reported, whatever the method."""

import math
from collections.abc import Sequence
from dataclasses import InitVar, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from qasmshadow.data.density_arrays import density_array
from qasmshadow.data.drawing import draw_estimates, figure_size
from qasmshadow.data.nonlinear import nonlinear_estimates, reported_covariance
from qasmshadow.design.design import NOISY_STATE, Design, bias_notes, shortfall_notes
from qasmshadow.design.estimator import PROVED
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.angles import Point
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.problem.nonlinear import in_place_of_members
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.limits import MAX_COVARIANCE_ROWS
from qasmshadow.support.printable import one_line
from qasmshadow.support.rounding import shown_interval
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

    from qasmshadow.data.dataset import Dataset

_SHOWN_ESTIMATES = 6
_IS_SWEEP = "this result is a sweep, whose points each have their own data and estimates. Use its `points`."


@dataclass(frozen=True, repr=False)
class Estimate:
    """One observable's expectation value.

    The interval from `low` to `high` holds under what `rests_on` says. `standard_error` is the standard
    deviation of `value` over repeated runs: it says nothing of bias, and is no bound.

    >>> Estimate("Z0", 0.51234, 0.45, 0.57, standard_error=0.0213)
    <Estimate 'Z0': 0.512 ± 0.021, in [0.450, 0.570]>
    """

    name: str
    value: float
    low: float
    high: float
    rests_on: str = PROVED
    standard_error: float = math.nan

    def __repr__(self) -> str:
        return f"<Estimate {_summary(self)}>"


@dataclass(frozen=True, repr=False)
class Estimates:
    """The observables in the spec's order. Their intervals hold together with probability 1 − δ.

    Look one up by its name or its position:

    >>> result = Estimates(100, (Estimate("Z0", 0.5, 0.3, 0.7), Estimate("X0", 0.1, -0.1, 0.3)))
    >>> result["X0"].value, result[0].name
    (0.1, 'Z0')
    """

    # Of all programs together.
    shots: int
    estimates: tuple[Estimate, ...]
    notes: tuple[str, ...] = ()
    # Of a sweep, which has no estimates of its own: the result at each point. δ holds for each by itself.
    points: tuple["Estimates", ...] = field(default=(), kw_only=True)
    # What they were estimated from. It is no field, so that `asdict` and `==` see the numbers alone.
    source: InitVar["Dataset | None"] = field(default=None, kw_only=True)

    def __post_init__(self, source: "Dataset | None") -> None:
        object.__setattr__(self, "source", source)

    @property
    def inputs(self) -> Point | None:
        """The values of the open parameters, if there are any and they are known."""
        source: Dataset | None = vars(self)["source"]
        return source.inputs if source else None

    @property
    def dataset(self) -> "Dataset":
        """The data behind the estimates, to save, to add to other data, or to ask other questions."""
        return self._source.as_compiled or self._source

    @property
    def _source(self) -> "Dataset":
        source: Dataset | None = vars(self)["source"]
        if self.points:
            raise InputError(_IS_SWEEP)
        if source is None:
            raise InputError("these estimates were not made from a dataset. Use `decode` or `run`.")
        return source

    def array(self, name: str) -> ComplexArray:
        """A one-body, two-body or reduced density matrix by its name, such as "D", "D2" or "rho(3,4)".

        The two-body array has D2[p, q, r, s] = ⟨a†_p a†_q a_s a_r⟩ for all indices.
        """
        return density_array(name, {estimate.name: estimate.value for estimate in self.estimates})

    @cached_property
    def covariance(self) -> Floats:
        """The covariance matrix of the values, whose diagonal has the squares of the standard errors.

        The standard error of a combination w·values is √(wᵀ·covariance·w).
        """
        size = len(self._source.design.problem.observables)
        if size > MAX_COVARIANCE_ROWS:
            raise InputError(
                f"covariance: found {size:,} estimates, and a matrix is made for at most "
                f"{MAX_COVARIANCE_ROWS:,}. Decode the data again for those that you need."
            )
        return reported_covariance(self._source.design, self._source.outcomes)

    def to_pandas(self) -> "DataFrame":
        """A table with one row for each observable, indexed by its name. It needs pandas."""
        try:
            from pandas import DataFrame
        except ImportError:
            raise InputError("to_pandas needs pandas. Install it with `pip install pandas`.") from None
        return DataFrame(self.rows()).set_index("name")

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw each value with its standard error and its interval, on these axes or on a new figure."""
        from matplotlib import pyplot

        axes = (
            axes or pyplot.figure(figsize=figure_size(len(self.estimates)), layout="constrained").subplots()
        )
        draw_estimates(axes, self.rows(), self.shots)
        return axes

    def rows(self) -> list[dict[str, Any]]:
        """The estimates as JSON, CSV and tables have them. A simulation adds `exact`.

        In a sweep, each row starts with the number of its point and with the inputs there.
        """
        if self.points:
            return self._rows_of_points()
        columns = ("name", "value", "low", "high", "standard_error")
        rows = [{column: getattr(estimate, column) for column in columns} for estimate in self.estimates]
        for row, exact in zip(rows, getattr(self, "exact", None) or (), strict=False):
            row["exact"] = exact
        for row, estimate in zip(rows, self.estimates, strict=True):
            row["rests_on"] = estimate.rests_on
        return rows

    def _rows_of_points(self) -> list[dict[str, Any]]:
        rows = []
        for number, point in enumerate(self.points):
            # The prefix keeps a parameter's name apart from the other columns, and from being a formula.
            inputs = {f"input {one_line(name)}": value for name, value in (point.inputs or {}).items()}
            rows += [{"point": number, **inputs, **row} for row in point.rows()]
        return rows

    def __getitem__(self, key: str | int) -> Estimate:
        if self.points:
            raise KeyError(_IS_SWEEP)
        if not isinstance(key, str):
            return self.estimates[key]
        if key not in self._by_name:
            raise KeyError(str(unknown_name("observable", key, list(self._by_name)[:100])))
        return self._by_name[key]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def __repr__(self) -> str:
        lines = [f"{type(self).__name__} from {counted(self.shots, 'shot')}"]
        if self.points:
            lines[0] += f" at {counted(len(self.points), 'point')}"
        lines += [_summary(estimate) for estimate in self.estimates[:_SHOWN_ESTIMATES]]
        if len(self.estimates) > _SHOWN_ESTIMATES:
            lines.append(f"and {len(self.estimates) - _SHOWN_ESTIMATES:,} more")
        if self.notes:
            lines.append(f"with {counted(len(self.notes), 'note')}")
        return "<" + "\n  ".join(lines) + ">"

    @cached_property
    def _by_name(self) -> dict[str, Estimate]:
        return {estimate.name: estimate for estimate in reversed(self.estimates)}


def _summary(estimate: Estimate) -> str:
    value, low, high, error = shown_interval(
        estimate.value, estimate.low, estimate.high, estimate.standard_error
    )
    return f"{excerpt(estimate.name)}: {value} ± {error}, in [{low}, {high}]"


def estimates_from(dataset: "Dataset") -> Estimates:
    """The estimator's values and intervals, clipped to each observable's range, with what to warn of."""
    design, outcomes, bias = dataset.design, dataset.outcomes, dataset.forecast_bias
    if any(seen.shots < 1 for seen in outcomes):
        raise InputError("the results hold no shots, so there is nothing to decode.")
    problem, shots = design.problem, sum(seen.shots for seen in outcomes)
    found = dataset.estimator.estimate(outcomes)
    notes = [*dataset.doubts, *dict.fromkeys(note for seen in outcomes for note in seen.notes), *found.notes]
    worst = problem.worst_error((found.highs - found.lows) / 2)
    if worst < np.inf:
        notes += shortfall_notes(problem, worst, shots)
    else:
        notes.append(
            "These sizes and shots prove no more than each observable's own range. Take more shots, or use "
            "more copies or larger pointers."
        )
    if bias:
        notes.append(NOISY_STATE)
        notes += bias_notes(problem, bias, found.reach.tolist())
    floors, ceilings = np.array([(observable.low, observable.high) for observable in problem.observables]).T
    outside = (found.highs < floors) | (found.lows > ceilings)
    impossible = int((outside & (found.highs > found.lows)).sum())
    if impossible:
        notes.append(
            f"{impossible} of the intervals lay wholly outside their observable's range, and are shown at "
            "its edge. Do not trust these results: suspect noise in the device, or the order of the bits."
        )
    # A large constant leaves few digits for the rest, and their rounding must not narrow an interval.
    rounding = 4 * np.spacing(np.maximum(np.abs(floors), np.abs(ceilings))) * (floors < ceilings)
    shown = np.clip([found.centres, found.lows - rounding, found.highs + rounding], floors, ceilings)
    errors = np.fmin(dataset.estimator.standard_errors(outcomes), (ceilings - floors) / 2)
    condition = ", if these are this program's results" if dataset.doubts else ""
    assumptions = [assumption + condition for assumption in dataset.estimator.rests_on]
    names = [observable.name for observable in problem.observables]
    linear = list(map(Estimate, names, *shown.tolist(), assumptions, errors.tolist()))
    functions = []
    for function in nonlinear_estimates(dataset.stopping.design_for(design), outcomes):
        numbers = function.value, function.low, function.high
        name = function.family.name
        functions.append(Estimate(name, *numbers, function.rests_on + condition, function.standard_error))
        if function.is_biased:
            notes.append(
                f"{excerpt(name)} is biased, as one of its Paulis was read only once. Take more shots."
            )
    estimates = in_place_of_members(problem, linear, functions)
    return Estimates(shots, tuple(estimates), tuple(notes), source=dataset)


def estimate(design: Design, outcomes: Sequence[Outcomes]) -> Estimates:
    """From one `Outcomes` for each of the design's settings."""
    from qasmshadow.data.dataset import Dataset

    return Dataset(design, tuple(outcomes)).estimate()
