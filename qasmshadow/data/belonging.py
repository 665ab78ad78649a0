"""Whether results belong to its programs, when they do not name them.

Bare counts of equal width can be swapped, repeated or taken from another run without any sign in their form.
Their shots, their frequencies and their files' ages often show it. Nothing here changes a number.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.data.wide_parities import Parities, known_parities
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Field
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError

# The chance, at most, that sampling alone makes faultless results of a set look wrong.
FALSE_ALARM = 1e-6
# Parities are taken within runs of this many bits.
PARITY_BITS = 12
# Noise pulls a frequency towards 1/2, so a move of more than that is no noise.
BEYOND_NOISE = 0.6
DOUBTFUL = 0.25
# A device drifts by less than this between two runs.
DRIFT = 0.05
# Devices lose a few shots.
LOST_SHOTS = 0.02
# Faultless frequencies come from this many simulated shots, if that takes at most so many amplitude updates.
SIMULATED_SHOTS = 20_000
MAX_WORK = 10**8
# Wider states are compared in a few parities, for which at most so many gates are looked at in all.
MAX_GATE_STEPS = 10**6
MAX_WIDE_MISFITS = 12

_OVERRIDE = "If they are right all the same, pass --as-given."


@dataclass(frozen=True, eq=False)
class Run:
    """A program's measurement and planned shots, with the outcomes that were given for it."""

    number: int
    measurement: Measurement
    planned: int
    outcomes: Outcomes
    # The readout error that the user has declared.
    flips: Flips
    # When the program's files last changed, in seconds since the epoch.
    compiled_at: float = 0.0
    # What it is compared in, where the whole state is too wide to simulate.
    parities: Parities | None = None
    # False for an open program at an unknown point.
    knows_state: bool = True
    # Whether a mitigation has made it noisier on purpose.
    amplified: bool = False

    @cached_property
    def seen(self) -> Floats:
        if self.parities:
            return self.parities.frequencies(self.outcomes)
        return _frequencies(self.outcomes.values.T, self.outcomes.weights, self.measurement.fields)

    @cached_property
    def faultless(self) -> Floats:
        if self.parities:
            return self.parities.expected
        columns = self.measurement.sample(SIMULATED_SHOTS, self.flips, np.random.default_rng(self.number))
        return _frequencies(np.array(list(columns)), np.ones(SIMULATED_SHOTS), self.measurement.fields)

    def distance(self, program: "Run") -> float:
        """The largest gap between a frequency here and that of a program of the same fields."""
        seen = (
            program.parities.frequencies(self.outcomes)
            if program.parities and program is not self
            else self.seen
        )
        return float(np.abs(seen - program.faultless).max(initial=0))

    def __str__(self) -> str:
        return f"{self.outcomes.place} (program {self.number})"


def require_belonging(runs: Sequence[Run]) -> tuple[str, ...]:
    """Refuse results that are repeated, swapped or foreign, where that can be told. Returns lesser doubts."""
    doubts = [*_age_doubts(runs), *_frequency_doubts(runs)]
    for run in runs:
        doubts += _pooling_doubts(run)
    return tuple(doubts)


def shot_notes(runs: Sequence[Run]) -> tuple[str, ...]:
    """A note if results that name no program have neither the planned shots nor a multiple of them."""
    multiple = max(1, round(sum(run.outcomes.shots for run in runs) / sum(run.planned for run in runs)))
    for run in runs:
        due = multiple * run.planned
        if not run.outcomes.names_program and abs(run.outcomes.shots - due) > LOST_SHOTS * due:
            return (
                f"{run}: it holds {run.outcomes.shots:,} shots, where {run.planned:,} were planned. The "
                "intervals allow for that. If you ran the plan, these are another program's results.",
            )
    return ()


def _age_doubts(runs: Sequence[Run]) -> tuple[str, ...]:
    """Copying files changes their times too, so this is never more than a doubt."""
    for run in runs:
        for outcomes in run.outcomes.runs or [run.outcomes]:
            if not outcomes.names_program and (outcomes.saved_at or math.inf) < run.compiled_at:
                return (
                    f"{outcomes.place} is older than the last change of the program and its manifest, so it "
                    f"may hold the results of an earlier program of that name. {_OVERRIDE}",
                )
    return ()


def _pooling_doubts(run: Run) -> tuple[str, ...]:
    """Runs are pooled as independent samples of one distribution. Refuse those that plainly are not."""
    pooled = [replace(run, outcomes=outcomes) for outcomes in run.outcomes.runs]
    if not pooled:
        return ()
    doubts = []
    for twin, repeat, by_chance in _twins(pooled):
        finding = f"{twin.outcomes.place} and {repeat.outcomes.place} hold the very same counts"
        if not by_chance:
            raise InputError(f"{finding}, and would be counted twice. Give each run once. {_OVERRIDE}")
        if len(np.unique(twin.outcomes.values, axis=0)) > 1:
            doubts = [f"{finding}. If one is a copy of the other, the intervals are too narrow."]
    exponent = math.log(2 * len(run.seen) * len(pooled) / FALSE_ALARM)
    for part in pooled:
        shots, others = part.outcomes.shots, run.outcomes.shots - part.outcomes.shots
        gap = float(np.abs(part.seen - run.seen).max()) * (shots + others) / others
        excess = gap - math.sqrt(exponent / 2 * (1 / shots + 1 / others))
        finding = (
            f"{part}: a parity of its bits has a frequency {gap:.2f} from that in the runs pooled with it"
        )
        if excess > DOUBTFUL and not run.outcomes.names_program:
            raise InputError(f"{finding}. Pool only runs of one program. {_OVERRIDE}")
        if excess > DRIFT:
            doubts = [f"{finding}. Suspect a drifting device, or the results of another program."]
    return tuple(doubts)


def _frequency_doubts(runs: Sequence[Run]) -> tuple[str, ...]:
    unnamed = [run for run in runs if not run.outcomes.names_program]
    if not unnamed:
        return ()
    _require_shots_in_order(runs)
    knows_state = all(run.knows_state for run in unnamed)
    comparable = knows_state and _affordable(unnamed)
    if (
        knows_state
        and not comparable
        and all(isinstance(run.measurement, DirectMeasurement) for run in unnamed)
    ):
        unnamed = [_with_parities(run, MAX_GATE_STEPS // len(unnamed)) for run in unnamed]
        comparable = True
    # Noise shifts a pointer's value, which can change its low bits in any way.
    direct = [run for run in unnamed if isinstance(run.measurement, DirectMeasurement) and not run.amplified]
    if len(runs) == 1 and not direct:
        return ()
    alike = defaultdict(list)
    for run in unnamed:
        alike[run.measurement.fields].append(run)
    margins = _margins(unnamed, FALSE_ALARM / 2) if comparable else {}
    # A swap takes two false alarms at once.
    swap_margins = _margins(unnamed, math.sqrt(FALSE_ALARM)) if comparable else {}
    for peers in alike.values():
        if comparable:
            _require_frequencies_in_order(peers, swap_margins)
        _require_distinct(peers, margins)
    if not (comparable and direct):
        return ()
    worst = max(direct, key=lambda run: run.distance(run) - margins[run])
    return _misfit_doubts(worst, margins[worst], in_set=len(runs) > 1)


def _with_parities(run: Run, max_steps: int) -> Run:
    assert isinstance(run.measurement, DirectMeasurement)
    return replace(run, parities=known_parities(run.measurement, run.flips.contrast, max_steps))


def _misfit_doubts(worst: Run, margin: float, in_set: bool) -> tuple[str, ...]:
    gap = worst.distance(worst)
    finding = f"{worst}: a parity of its bits has a frequency {gap:.2f} from what faultless gates give"
    if gap - margin > BEYOND_NOISE and in_set:
        raise InputError(
            f"{finding}, which is more than noise explains. Check that these are that program's results, and "
            f"the order of the bits. {_OVERRIDE}"
        )
    doubt = f"{finding}. Suspect heavy noise, the order of the bits, or the results of another program."
    return (doubt,) if gap - margin > DOUBTFUL else ()


def _frequencies(columns: Integers, weights: Floats, fields: Sequence[Field]) -> Floats:
    """How often a tally's bits read 1, and how often each parity of the other bits is odd.

    Single bits would not do: on an entangled state, two bases may differ only in their parities.
    """
    weights = weights / weights.sum()
    tallies, bits = [], []
    for column, field in zip(columns, fields, strict=True):
        if field.tally and field.size > 1:
            tallies.append(column @ weights / field.size)
        else:
            bits += [column >> bit & 1 for bit in range(field.size)]
    windows = (bits[start : start + PARITY_BITS] for start in range(0, len(bits), PARITY_BITS))
    return np.concatenate([tallies, *(_odd_parities(window, weights) for window in windows)])


def _odd_parities(bits: Sequence[Integers], weights: Floats) -> Floats:
    """For every set of these bits but the empty one, by the Walsh–Hadamard transform."""
    signs = np.bincount(sum(bit << place for place, bit in enumerate(bits)), weights, 1 << len(bits))
    for place in range(len(bits)):
        zero, one = signs.reshape(-1, 2, 1 << place).swapaxes(0, 1)
        signs = np.stack([zero + one, zero - one], axis=1)
    return np.asarray((1 - signs.ravel()[1:]) / 2)


def _affordable(runs: Sequence[Run]) -> bool:
    work = 0
    for measurement in (run.measurement for run in runs):
        # Pointers disturb the copies, so each simulated shot has a state of its own.
        states = 1 if isinstance(measurement, DirectMeasurement) else SIMULATED_SHOTS
        steps = len(measurement.effects) * states + len(measurement.preparation)
        work += (steps << measurement.copy_qubits) + len(measurement.fields) * SIMULATED_SHOTS
    return work <= MAX_WORK


def _margins(runs: Sequence[Run], risk: float) -> dict[Run, float]:
    """How far sampling moves a gap, by Hoeffding's inequality for both samples and all frequencies."""
    exponent = math.log(2 * max(sum(len(run.seen) for run in runs), 1) / risk)
    return {run: math.sqrt(exponent / 2 * (1 / run.outcomes.shots + 1 / SIMULATED_SHOTS)) for run in runs}


def _twins(runs: Sequence[Run]) -> Iterator[tuple[Run, Run, bool]]:
    """Pairs with equal counts, and whether chance could explain that."""
    earlier: dict[bytes, Run] = {}
    for run in runs:
        seen = run.outcomes.merged()
        twin = earlier.setdefault(seen.values.tobytes() + seen.weights.tobytes(), run)
        if twin is not run:
            yield twin, run, seen.log_chance_of_counts() + 2 * math.log(len(runs)) > math.log(FALSE_ALARM)


def _require_distinct(peers: Sequence[Run], margins: dict[Run, float]) -> None:
    """Programs of one distribution may give the same counts, by chance or from a simulator with one seed."""
    for twin, run, by_chance in _twins(peers):
        misfit = max(each.distance(each) - margins[each] for each in (twin, run)) if margins else 0
        # A few parities that fit do not show that the distributions are the same.
        simulated = bool(margins) and run.parities is None
        repeated = misfit > DOUBTFUL if by_chance else misfit > 0 or not simulated
        if repeated:
            raise InputError(
                f"{twin} and {run} hold the very same counts. Give each program's own results. {_OVERRIDE}"
            )


def _require_shots_in_order(runs: Sequence[Run]) -> None:
    """Any shots may be run. But the planned ones, or a multiple, in another order are no coincidence."""
    given, planned = np.array([(run.outcomes.shots, run.planned) for run in runs], float).T

    def strays(shots: Floats, plan: Floats) -> Floats:
        scaled = plan * max(1, round(shots.sum() / plan.sum()))
        return np.asarray(np.abs(shots - scaled) / (LOST_SHOTS * scaled))

    by_shots, by_plan = np.argsort(given, kind="stable"), np.argsort(planned, kind="stable")
    exactly = (given[by_shots] == planned[by_plan]).all() and (given != planned).any()
    roughly = strays(given[by_shots], planned[by_plan]).max() <= 1 and strays(given, planned).max() > 3
    if exactly or roughly:
        run = runs[int(strays(given, planned).argmax())]
        if run.outcomes.names_program:
            return
        owner = int(by_plan[list(by_shots).index(run.number)])
        raise InputError(
            f"{run}: its {run.outcomes.shots:,} shots are the share of program {owner}, where "
            f"{run.planned:,} were planned, so the results seem to be in the wrong order. Give them in the "
            f"order of the programs. {_OVERRIDE}"
        )


def _require_frequencies_in_order(peers: Sequence[Run], margins: dict[Run, float]) -> None:
    """Noise can make one result resemble another program. It cannot make results trade places."""
    misfits = [run for run in peers if run.distance(run) > margins[run]]
    if misfits and misfits[0].parities:
        # Each pair then costs a pass over the outcomes.
        misfits = sorted(misfits, key=lambda run: -run.distance(run))[:MAX_WIDE_MISFITS]
    if len(misfits) < 2:
        return
    from scipy.optimize import linear_sum_assignment

    gaps = np.empty((len(misfits), len(misfits)))
    for row, run in enumerate(misfits):
        gaps[row] = [run.distance(program) for program in misfits]
    in_place = gaps.diagonal()[:, None]
    # A result may stay, or move to a program that it fits twice as well.
    costs = np.where(gaps < in_place / 2, gaps, np.inf)
    np.fill_diagonal(costs, in_place)
    for row, column in zip(*linear_sum_assignment(costs), strict=True):
        if row != column:
            raise InputError(
                f"{misfits[row]}: its outcomes are those of program {misfits[column].number}, so the results "
                f"seem to be in the wrong order. Give them in the order of the programs. {_OVERRIDE}"
            )
