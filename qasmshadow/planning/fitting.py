"""The sizes and shots that suit a machine best, among those that fit its qubits and limits."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import built_for
from qasmshadow.design.design import Design
from qasmshadow.design.method import MANY_SHOTS, Method, Request
from qasmshadow.design.style import DEFAULT_LAYOUT, PLAINEST_LAYOUT
from qasmshadow.formats.targets import DYNAMIC, TARGETS, Target
from qasmshadow.ir.counting import RESET, dynamic_features
from qasmshadow.ir.gates import ROTATIONS
from qasmshadow.machines.machine import SWAMPING_ERRORS, Machine
from qasmshadow.machines.task_plans import most_shots_each, shares_on
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.forecast import forecast, modelled_error
from qasmshadow.planning.job import Job
from qasmshadow.planning.obstacles import too_long, too_wide
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress
from qasmshadow.support.search import most_that_fit
from qasmshadow.support.units import counted

# Where ε is out of reach, this much more error is a fair price for fewer noisy gates.
_SLACK = 1.05
# A circuit that certifies ε, or is the planned one, gives way only to a forecast this many times better.
_CLEARLY = 1.25
# Of the candidates that are best before routing, this many are routed and rated again.
_FINALISTS = 3
# Once most shots have an error, circuits this many times as long as the best so far are not rated.
_HOPELESS = 4


def _quieter_note(error: float, rival: str, rival_error: float) -> str:
    return (
        f"A smaller circuit was chosen for its forecast: a total error of {error:g} with noise, "
        f'against {rival_error:g} for {rival}. Fix "copies" and "pointer" to choose the sizes yourself.'
    )


@dataclass(frozen=True)
class Fit:
    """Programs that fit a machine, with their shots and the error that these certify."""

    artifact: Artifact
    # Of all programs together.
    shots: int
    # Infinite when the proof gives nothing better than the observables' ranges.
    error: float
    # Why the planned circuit was given up, if it was.
    obstacle: str | None = None
    notes: tuple[str, ...] = ()


class _Rated(NamedTuple):
    """A candidate, tuned for its shots."""

    position: int
    design: Design
    shots: int
    certified: float
    # With the forecast bias, where the machine states its errors.
    expected: float


def _expected(rated: _Rated) -> float:
    return rated.expected


class Fitter:
    """The sizes and shots that fit a machine's qubits and limits. Shots are always those of all programs."""

    def __init__(self, job: Job, machine: Machine, target: Target | None = None) -> None:
        self._machine, self._target = machine, target or machine.target
        # A verbatim box resets only by an experimental feature, which nobody should get unasked.
        dynamic = RESET in self._target.features and not self._target.verbatim
        layout = job.request.layout or (None if dynamic else PLAINEST_LAYOUT)
        self._job, self._problem = job.asking(replace(job.request, layout=layout, shots=None)), job.problem
        self._epsilon = job.problem.epsilon or 0.0
        # Routing a hundred candidates would take minutes, so each is routed only when that decides something.
        # A limit on gates times shots makes every count matter.
        self._routes_late = self._target.physical and not machine.limits.max_gate_shots

    def fit(self, shots: int | None) -> Fit:
        """The spec's own circuit if it fits. Without `shots`, the fewest that meet ε, or else the most."""
        job = self._job.asking(replace(self._job.request, shots=shots if shots and shots > 0 else None))
        try:
            width = self._width(job.design, job.request.layout)
        except InputError as refusal:
            raise InputError(f"{refusal} {self._in_plainest_layout(job.design)}") from None
        # Where one shot is one copy, the copies that the spec fixes are the shots.
        if shots is None and job.request.copies == job.design.shots > 1:
            shots = job.request.copies
        if shots is not None:
            self._require_shots(job.design, shots)
        obstacle = too_wide(width, self._machine)
        if obstacle is None:
            planned = self._compiled(job.design, quick=False)
            obstacle = self._too_long(planned, shots)
            if obstacle is None:
                total = shots or self.shots_needed(planned) or self._ample_shots(planned)
                kept = self._finished(job.design, total)
                return self._unless_too_noisy(kept) if shots and job.request.copies is None else kept

        with progress("Fitting", None):
            fit = self._shrunk(self._candidates(job.method, job.request, shots), shots)
        if fit is None and job.request.copies is not None:
            raise self._too_large_by_hand(obstacle)
        if fit is None or math.isinf(fit.error):
            raise self._nothing_fits(obstacle, fit.shots if fit else shots)
        if fit.notes:
            # ε was within reach, so it was not given up to fit.
            return replace(fit, notes=(f"The planned circuit does not fit: {obstacle}.", *fit.notes))
        return replace(fit, obstacle=obstacle)

    def _unless_too_noisy(self, planned: Fit) -> Fit:
        """The planned circuit, or a small one for the same shots whose forecast is clearly better."""
        outlook = forecast(planned.artifact, self._machine)
        if outlook is None or outlook.error <= max(_CLEARLY * planned.error, self._epsilon):
            return planned
        request = replace(self._job.request, shots=planned.shots)
        with progress("Fitting", None):
            small = self._shrunk(self._candidates(self._job.method, request, planned.shots), planned.shots)
        own = small and math.isfinite(small.error) and forecast(small.artifact, self._machine)
        if not small or not own or own.error * _CLEARLY > outlook.error:
            return planned
        return replace(small, notes=(_quieter_note(own.error, "the planned one", outlook.error),))

    def _shrunk(self, candidates: list[Artifact], shots: int | None) -> Fit | None:
        while candidates:
            best, notes = self._best(candidates, shots or self._choose_shots(candidates), asked=bool(shots))
            fit = self._finished(best.design, best.shots)
            if not (self._routes_late and self._too_long(fit.artifact, best.shots)):
                return replace(fit, notes=notes)
            fitting = bisect_left(
                candidates[: best.position],
                True,
                key=lambda one: not self._fits(one.manifest.design, shots, routed=True),
            )
            candidates = candidates[:fitting]
        return None

    def naive_error(self, shots: int, copies: int = 0) -> float:
        """The least that `naive_circuits` certify. Equal shots cost equal money, whatever the circuit."""
        return min((one.error(shots) for one in self.naive_circuits(shots, copies)[1]), default=math.inf)

    def naive_circuits(self, shots: int, copies: int) -> tuple[Request, list[Design]]:
        """The widest `naive` circuit that fits and one with `copies` copies, after their layout."""
        naive, problem, layout = METHODS["naive"], self._problem, self._job.request.layout
        reuses = layout != PLAINEST_LAYOUT and self._target.features >= DYNAMIC
        request = Request(layout=DEFAULT_LAYOUT if reuses else PLAINEST_LAYOUT)
        rival = Fitter(replace(self._job, method=naive, request=request), self._machine, self._target)
        fits = partial(rival._fits, shots=shots)
        options = list(islice(naive.small(problem, request, self._machine.usable_qubits, fits), 1))
        if reuses and copies >= len(problem.effects):
            options += filter(fits, [naive.plan(problem, Request(copies))])
        return request, options

    def shots_needed(self, artifact: Artifact) -> int | None:
        """The fewest shots at which these programs meet ε, if one task of each can take them."""
        return self._least_meeting(artifact.manifest.design, self._most_shots(artifact))

    def _compiled(self, design: Design, shots: int | None = None, quick: bool = True) -> Artifact:
        return self._job.compile(self._target, design, shots, self._machine, quick)

    def _finished(self, design: Design, shots: int) -> Fit:
        artifact = self._compiled(design, shots, quick=False)
        # The longer search saves two-qubit gates, and may yet add a few others.
        if self._target.physical and self._too_long(artifact, shots):
            artifact = self._compiled(design, shots)
        return Fit(artifact, artifact.manifest.shots, self._error(design, shots))

    def _error(self, design: Design, shots: int) -> float:
        return self._problem.worst_error(design.estimator.errors(shares_on(self._machine, design, shots)))

    def _fits(self, design: Design, shots: int | None, routed: bool = False) -> bool:
        if too_wide(self._width(design, self._job.request.layout), self._machine):
            return False
        if not replace(self._machine.limits, max_qubits=None).stated():
            return True
        return self._too_long((self._compiled if routed else self._sketch)(design), shots) is None

    def _sketch(self, design: Design) -> Artifact:
        """Compiled as far as comparing candidates takes, with as many two-qubit gates as before routing."""
        if not self._routes_late:
            return self._compiled(design)
        gates = ROTATIONS | {"h", "cx", "cz"} | ({"rzz"} if self._machine.native_zz else set())
        plain = replace(TARGETS["qasm3-flat"], gates=gates, features=self._target.features)
        return self._job.compile(plain, design, None, self._machine)

    def _is_noisy(self, sketch: Artifact) -> bool:
        def swamped(artifact: Artifact) -> bool:
            return (self._machine.gate_errors(artifact.counts) or 0) >= SWAMPING_ERRORS

        if swamped(sketch) or not self._routes_late or self._machine.errors is None:
            return swamped(sketch)
        return swamped(self._compiled(sketch.manifest.design))

    def _width(self, design: Design, layout: str | None) -> int:
        _, programs, _ = built_for(self._target, design, layout, self._job.style, self._machine.usable_qubits)
        return max(program.qubits for program in programs)

    def _too_long(self, artifact: Artifact, total: int | None) -> str | None:
        least = self._machine.min_shots
        shots = max(artifact.manifest.design.allocate(total, least)) if total else least
        return too_long(artifact, self._machine, shots)

    def _shot_range(self, design: Design, most_each: int) -> range:
        """The totals at which every program has from the machine's least shots to `most_each`."""
        least = self._machine.min_shots
        totals = range(least * len(design.settings), most_each * len(design.settings) + 1)
        return totals[: bisect_left(totals, True, key=lambda n: max(design.allocate(n, least)) > most_each)]

    def _require_shots(self, design: Design, shots: int) -> None:
        programs = len(design.settings)
        allowed = self._shot_range(design, most_shots_each(self._machine, programs, asked=True))
        if shots not in allowed:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self._machine.name}"
                f"{f' with {programs:,} programs' if programs > 1 else ''}. Use from {allowed.start:,} to "
                f"{allowed.stop - 1:,}."
            )

    def _most_shots(self, artifact: Artifact, *, asked: bool = False) -> int:
        budget = self._machine.limits.max_gate_shots
        each = most_shots_each(self._machine, len(artifact.programs), asked=asked)
        each = min(each, budget // max(artifact.counts.gates, 1) if budget else each)
        return self._shot_range(artifact.manifest.design, each).stop - 1

    def _ample_shots(self, artifact: Artifact) -> int:
        """What to take where ε is out of reach, or there is none."""
        most, ample = self._most_shots(artifact), self._machine.ample_shots
        return min(most, max(ample, self._machine.min_shots) * len(artifact.programs)) if ample else most

    def _candidates(self, method: Method, request: Request, shots: int | None) -> list[Artifact]:
        """Circuits that fit, from the least noisy."""
        qubits = self._machine.usable_qubits
        found = map(
            self._sketch, method.small(self._problem, request, qubits, lambda e: self._fits(e, shots))
        )
        return sorted(found, key=lambda artifact: (artifact.counts.two_qubit_gates, artifact.counts.gates))

    def _choose_shots(self, candidates: list[Artifact]) -> int | None:
        """The cheapest way to meet ε is the largest circuit, which is no bargain if noise swamps it."""
        quiet = bisect_left(candidates, True, key=self._is_noisy)
        biases = {one: self._largest_bias(one) for one in candidates[:quiet]}
        bearable = max(self._epsilon, _CLEARLY * min(biases.values(), default=0))
        others = sorted((one for one in biases if biases[one] > bearable), key=biases.__getitem__)
        first = [one for one in biases if biases[one] <= bearable]
        groups = [first, *([one] for one in (*others, *candidates[quiet:]))]
        return next(filter(None, map(self._fewest_shots, groups)), None)

    def _largest_bias(self, candidate: Artifact) -> float:
        outlook = forecast(candidate, self._machine)
        return max(map(abs, outlook.bias)) if outlook else 0.0

    def _fewest_shots(self, candidates: list[Artifact]) -> int | None:
        fewest = None
        for candidate in reversed(candidates):
            design = candidate.manifest.design
            most = min(self._most_shots(candidate), fewest - 1 if fewest else 2**63)
            if most < self._machine.min_shots * len(design.settings):
                continue
            # The angles are tuned anew for the shots that are chosen, and must meet ε there too.
            least = self._least_meeting(design.tuned(most), most)
            if least and self._error(design.tuned(least), least) <= self._epsilon:
                fewest = least
        return fewest

    def _least_meeting(self, design: Design, most: int) -> int | None:
        def meets(shots: int) -> bool:
            return self._error(design, shots) <= self._epsilon

        options = range(self._machine.min_shots * len(design.settings), most + 1)
        return options[bisect_left(options, True, key=meets)] if options and meets(most) else None

    def _best(
        self, candidates: list[Artifact], shots: int | None, asked: bool
    ) -> tuple[_Rated, tuple[str, ...]]:
        """The shortest circuit that is expected to meet ε or to come near the least error, with any note.

        Shots that were chosen to certify ε, and not `asked` for, go to a circuit that does certify it.
        """
        rated: list[_Rated] = []
        for position, candidate in enumerate(candidates):
            if shots is not None and shots > self._most_shots(candidate, asked=True):
                continue
            if asked and rated and self._is_hopeless(candidate, min(rated, key=_expected), candidates):
                break
            total = shots or self._ample_shots(candidate)
            rated.append(
                one := self._rated(position, candidate, candidate.manifest.design.tuned(total), total)
            )
            if max(one.certified, one.expected) <= self._epsilon:
                return one, ()
        certifying = [one for one in rated if one.certified <= self._epsilon]
        if certifying and not asked:
            quiet = bisect_left(certifying, True, key=lambda one: self._is_noisy(candidates[one.position]))
            return self._least(certifying[:quiet] or certifying), ()
        best = self._least([one for one in rated if math.isfinite(one.certified)] or rated)
        if not certifying or best.certified <= self._epsilon:
            return best, ()
        sure = self._least(certifying)
        if sure.expected <= _CLEARLY * best.expected:
            return sure, ()
        return best, (_quieter_note(best.expected, "the best one that certifies epsilon", sure.expected),)

    def _is_hopeless(self, candidate: Artifact, best: _Rated, candidates: list[Artifact]) -> bool:
        longest = _HOPELESS * candidates[best.position].counts.two_qubit_gates
        swamped = (self._machine.gate_errors(candidate.counts) or 0) >= SWAMPING_ERRORS
        useful = best.expected < self._problem.widest_range / 2
        return swamped and useful and candidate.counts.two_qubit_gates > longest

    def _least(self, rated: list[_Rated]) -> _Rated:
        if self._routes_late and self._machine.errors and self._machine.edges is not None and len(rated) > 1:
            finalists = sorted(rated, key=_expected)[:_FINALISTS]
            rated = [
                self._rated(one.position, self._compiled(one.design), one.design, one.shots)
                for one in sorted(finalists, key=lambda one: one.position)
            ]
        least = min(one.expected for one in rated)
        return next(one for one in rated if one.expected <= least * _SLACK)

    def _rated(self, position: int, gates: Artifact, tuned: Design, shots: int) -> _Rated:
        certified = self._error(tuned, shots)
        if self._machine.errors is None or math.isinf(certified):
            return _Rated(position, tuned, shots, certified, certified)
        shares = shares_on(self._machine, tuned, shots)
        return _Rated(position, tuned, shots, certified, modelled_error(tuned, gates, self._machine, shares))

    def _too_large_by_hand(self, obstacle: str) -> InputError:
        return InputError(
            f"{self._job.spec.place}: the circuit, sized by hand, does not fit {self._machine.name}: "
            f'{obstacle}. Make "copies" or "pointer" smaller, or replace them with "epsilon" to have sizes '
            f"found that fit.{self._what_would_fit()}"
        )

    def _nothing_fits(self, obstacle: str, shots: int | None) -> InputError:
        name, problem = self._job.method.name, self._problem
        few = shots is not None and shots < MANY_SHOTS
        naive = name != "naive" and math.isfinite(self.naive_error(shots or self._machine.min_shots))
        return InputError(
            f"{self._job.spec.place}: the planned circuit does not fit {self._machine.name}: {obstacle}. "
            f"No smaller {name} circuit for {counted(len(problem.effects), 'effect')} on copies of "
            f"{counted(problem.qubits, 'qubit')} both fits and certifies anything. "
            f"{'Take more shots, ask' if few else 'Ask'} for fewer observables, or use a larger device"
            f"{' or --algorithm naive' if naive else ''}.{self._what_would_fit()}"
        )

    def _in_plainest_layout(self, design: Design) -> str:
        qubits, usable = self._width(design, PLAINEST_LAYOUT), self._machine.usable_qubits
        if qubits <= usable:
            return f"It then takes {qubits:,} qubits, which would fit."
        return f"It then takes {qubits:,} qubits, so it must shrink to the {usable:,} that would fit."

    def _what_would_fit(self) -> str:
        """Sentences on fewer copies and on other layouts, each after a space."""
        job, machine = self._job, self._machine
        if self._problem.qubits > machine.usable_qubits:
            return f" One copy of the state alone takes {self._problem.qubits:,} qubits."

        def fits_with(copies: int) -> bool:
            return self._fits(job.asking(replace(job.request, copies=copies)).design, None, routed=True)

        advice = ""
        if job.request.copies and job.request.options.get("pointer"):
            most = most_that_fit(range(1, job.request.copies), fits_with, 0)
            advice = f" With these pointers, {counted(most, 'copy', 'copies')} would fit." if most else ""
        if too_wide(self._width(job.design, job.request.layout), machine):
            for layout in job.method.layouts:
                programs = job.design.build(replace(job.style, layout=layout))
                if (qubits := max(program.qubits for program in programs)) <= machine.usable_qubits:
                    lacking = " and ".join(sorted(dynamic_features(programs[0]) - self._target.features))
                    needs = f", but needs {lacking}, which {machine.name} lacks" if lacking else ""
                    return f"{advice} The layout {layout} would fit, on {qubits:,} qubits{needs}."
        return advice
