"""The candidates of one method on a machine: its own plan, and small circuits for many shots.

Nothing is routed here, unless one of the machine's limits is at stake.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

from qasmshadow.design.design import Design
from qasmshadow.design.method import MANY_SHOTS, Method, Request
from qasmshadow.mitigation.registry import mitigated
from qasmshadow.planning import refusals
from qasmshadow.planning.fit import Fit
from qasmshadow.planning.forecast import forecast
from qasmshadow.planning.objective import MIN_FORECAST_GAIN, Candidate, Objective
from qasmshadow.planning.planner import plan_mitigated
from qasmshadow.support.errors import InputError

# Once most shots have an error, circuits this many times as long as the best so far are not rated.
_MAX_LENGTH_RATIO = 4


@dataclass(frozen=True)
class Search:
    """One method, with its open options settled, on one machine."""

    fit: Fit
    objective: Objective
    method: Method
    request: Request
    # Whether limits are checked on routed programs.
    routed: bool = False
    # The best candidate of the methods searched before, if any.
    rival: Candidate | None = None

    def candidates(self) -> list[Candidate]:
        """Empty if none can beat the rival. If nothing fits, an InputError says what would."""
        fit, shots = self.fit, self.request.shots
        planned = self.planned(self.request)
        try:
            fit.width(planned)
        except InputError as refusal:
            raise refusals.wrong_layout(fit, planned, refusal) from None
        # Where one shot is one copy, the copies that the spec fixes are the shots.
        if shots is None and self.request.copies == planned.shots > 1:
            shots = self.request.copies
        if shots is not None:
            fit.require_shots(planned, shots)
        obstacle = fit.obstacle(planned, shots, routed=self.routed)
        if obstacle is not None:
            # The user is told the true size, which a sketch only comes near.
            obstacle = fit.obstacle(planned, shots, routed=True)
        if obstacle is None:
            return self._planned_or_quieter(planned, shots)
        small = [replace(candidate, obstacle=obstacle) for candidate in self._small(shots)]
        if not small and self.request.copies is not None:
            raise refusals.too_large_by_hand(self, planned, obstacle)
        if not small and self._rival_to_beat:
            return []
        if all(math.isinf(candidate.certified) for candidate in small):
            raise refusals.nothing_fits(self, planned, obstacle, small[0].shots if small else shots)
        return small

    def planned(self, request: Request) -> Design:
        """The method's own plan, with the job's mitigations."""
        return plan_mitigated(self.fit.job, self.method, request, self.fit.machine)

    def _planned_or_quieter(self, design: Design, shots: int | None) -> list[Candidate]:
        fit = self.fit
        total = shots or fit.fewest_shots(design, fit.most_shots(design)) or fit.ample_shots(design)
        planned = fit.rated(self.request, design, total, fit.sketch(design))
        quiet_enough = planned.error <= max(MIN_FORECAST_GAIN * planned.certified, fit.epsilon)
        if quiet_enough or shots is None or self.request.copies is not None:
            return [planned]
        return [planned, *(small for small in self._small(shots) if math.isfinite(small.certified))]

    def _small(self, shots: int | None) -> list[Candidate]:
        designs = self._small_designs(shots)
        if shots is not None:
            return list(self._rated(designs, shots))
        # Shots that were chosen to certify ε go to a circuit that does, and if possible to a quiet one.
        found = list(self._rated(designs, self._choose_shots(designs)))
        certifying = list(filter(self.objective.certifies, found))
        quiet = [candidate for candidate in certifying if not self.fit.is_swamped(candidate.design)]
        return quiet or certifying or found

    def _small_designs(self, shots: int | None) -> list[Design]:
        """Those that fit, from the least noisy."""
        fit, job = self.fit, self.fit.job

        def with_mitigations(design: Design) -> Design:
            ample = 3 * MANY_SHOTS * len(design.settings)
            return mitigated(design, job.mitigations, ample, fit.machine)

        def fits(design: Design) -> bool:
            return fit.obstacle(with_mitigations(design), shots) is None

        def length(design: Design) -> tuple[int, int]:
            counts = fit.counts(design)
            return counts.two_qubit_gates, counts.gates

        found = self.method.small(job.problem, self.request, fit.machine.usable_qubits, fits)
        designs = sorted(map(with_mitigations, found), key=length)
        if not self.routed:
            return designs
        fitting = bisect_left(
            designs, True, key=lambda design: bool(fit.obstacle(design, shots, routed=True))
        )
        return designs[:fitting]

    def _rated(self, designs: list[Design], shots: int | None) -> Iterator[Candidate]:
        """From the shortest, until one is expected to meet ε or longer ones have no chance."""
        fit, rival, best = self.fit, self._rival_to_beat, None
        for design in designs:
            if shots is not None and shots > fit.most_shots(design, asked=True):
                continue
            if self.request.shots and any(self._is_too_long_beside(design, other) for other in (best, rival)):
                return
            total = shots or fit.ample_shots(design)
            tuned = design.tuned(total)
            # Noise only adds to the error, and modelling it is the slow step.
            if rival and fit.certified(tuned, total) > MIN_FORECAST_GAIN * max(rival.error, fit.epsilon):
                continue
            candidate = fit.rated(self.request, tuned, total, fit.sketch(design))
            yield replace(candidate, is_planned=False)
            if max(candidate.certified, candidate.error) <= fit.epsilon:
                return
            if best is None or candidate.error < best.error:
                best = candidate

    def _is_too_long_beside(self, design: Design, other: Candidate | None) -> bool:
        if other is None or other.error >= design.problem.widest_range / 2:
            return False
        longer = self.fit.counts(design).two_qubit_gates > _MAX_LENGTH_RATIO * other.two_qubit_gates
        return longer and self.fit.is_swamped(design)

    @property
    def _rival_to_beat(self) -> Candidate | None:
        """Single-copy methods offer few circuits, so all are rated and the runner-up has its true figure."""
        return None if self.method.single_copy else self.rival

    def _choose_shots(self, designs: list[Design]) -> int | None:
        """The cheapest way to meet ε is the largest circuit, which is no bargain if noise swamps it."""
        fit = self.fit
        quiet = bisect_left(designs, True, key=fit.is_swamped)
        biases = {design: self._largest_bias(design) for design in designs[:quiet]}
        bearable = max(fit.epsilon, MIN_FORECAST_GAIN * min(biases.values(), default=0))
        first = [design for design in biases if biases[design] <= bearable]
        biased = sorted((design for design in biases if design not in first), key=biases.__getitem__)
        for tier in [first, *([design] for design in (*biased, *designs[quiet:]))]:
            shots = self._fewest_shots(tier)
            if shots:
                return shots
        return None

    def _largest_bias(self, design: Design) -> float:
        outlook = forecast(self.fit.sketch(design), self.fit.machine)
        return float(max(abs(outlook.bias / design.problem.error_units))) if outlook else 0.0

    def _fewest_shots(self, designs: list[Design]) -> int | None:
        fit, fewest = self.fit, None
        for design in reversed(designs):
            most = min(fit.most_shots(design), fewest - 1 if fewest else 2**63)
            if most < fit.machine.min_shots * len(design.settings):
                continue
            # The angles are tuned anew for the shots that are chosen, and must meet ε there too.
            least = fit.fewest_shots(design.tuned(most), most)
            if least and fit.certified(design.tuned(least), least) <= fit.epsilon:
                fewest = least
        return fewest
