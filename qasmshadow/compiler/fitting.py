"""The copies, pointers and shots that fit a device, and the error that they certify."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace

from qasmshadow.braket.device import SWAMPING_ERRORS, Device
from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.job import Job
from qasmshadow.formats.targets import Target
from qasmshadow.methods.layouts import PLAINEST_LAYOUT
from qasmshadow.methods.pointers.planner import certified
from qasmshadow.methods.pointers.small_circuits import error_of, ladder, pointer_shapes, sizes_of, tuned
from qasmshadow.methods.sizes import Sizes
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress

# Where ε is out of reach, this much more error is a fair price for fewer noisy gates.
_SLACK = 1.05


@dataclass(frozen=True)
class Fit:
    artifact: Artifact
    shots: int
    # Infinite when the proof gives nothing better than the observables' ranges.
    error: float
    # Why the planned circuit was given up, if it was.
    obstacle: str | None = None


class Fitter:
    def __init__(self, job: Job, device: Device, target: Target | None = None) -> None:
        self._job = replace(job, spec=replace(job.spec, layout=job.spec.layout or PLAINEST_LAYOUT))
        self._problem, self._device, self._target = job.problem, device, target or device.target
        self._epsilon = job.problem.epsilon or 0.0

    def fit(self, shots: int | None) -> Fit:
        """The spec's own circuit if it fits. Without `shots`, the fewest that meet ε, or else the most."""
        if shots is not None:
            self._device.require_shots(shots)
        spec = self._job.spec
        planned = self._job.compile(self._target)
        obstacle = self._obstacle(planned, shots)
        if obstacle is None:
            shots = shots or self.shots_needed(planned) or self._most_shots(planned)
            return self._finished(planned.manifest.sizes, shots)

        if spec.pointer is not None or (spec.copies is not None and spec.algorithm == "naive"):
            raise self._too_large_by_hand(obstacle)
        with progress("Fitting", None):
            candidates = self._candidates(spec.algorithm, shots, spec.copies)
            if not candidates:
                raise (
                    self._too_large_by_hand(obstacle) if spec.copies else self._nothing_fits(obstacle, shots)
                )
            chosen, shots = self._best(candidates, shots or self._choose_shots(candidates))
        fit = self._finished(chosen, shots)
        if math.isinf(fit.error):
            raise self._nothing_fits(obstacle, shots)
        return replace(fit, obstacle=obstacle)

    def naive_error(self, shots: int) -> float:
        """Of the widest `naive` circuit that fits. Equal shots cost equal money, whatever the circuit."""
        most = self._most_copies("naive", None, shots)
        if most < len(self._problem.effects):
            return math.inf
        return error_of(self._problem, sizes_of(self._problem, "naive", most, None), shots)

    def shots_needed(self, artifact: Artifact) -> int | None:
        """The fewest shots at which this circuit meets ε, if one task can take them."""
        return self._least_meeting(artifact.manifest.sizes, self._most_shots(artifact))

    def _finished(self, sizes: Sizes, shots: int) -> Fit:
        # Certifying afresh drops the planner's remarks on what one shot falls short of.
        artifact = self._job.compile(self._target, certified(self._problem, sizes.pointers))
        return Fit(artifact, shots, error_of(self._problem, sizes, shots))

    def _obstacle(self, artifact: Artifact, shots: int | None) -> str | None:
        device, limits, counts = self._device, self._device.limits, artifact.counts
        shots = shots or device.min_shots
        if counts.qubits > device.usable_qubits:
            limit = f"{device.name} has" if device.usable_qubits == device.qubits else "--max-qubits allows"
            return f"it takes {counts.qubits:,} qubits, and {limit} {device.usable_qubits:,}"
        if limits.max_gates and counts.gates > limits.max_gates:
            return f"it takes {counts.gates:,} gates, and the limit is {limits.max_gates:,} (--max-gates)"
        if limits.max_gate_shots and counts.gates * shots > limits.max_gate_shots:
            return (
                f"{counts.gates:,} gates × {shots:,} shots are above the limit of {limits.max_gate_shots:,} "
                f"(--max-gate-shots), which allows {limits.max_gate_shots // counts.gates:,} shots"
            )
        if limits.max_program_bytes and artifact.size > limits.max_program_bytes:
            return (
                f"it takes {artifact.size:,} bytes, and the limit is {limits.max_program_bytes:,} "
                "(--max-program-bytes)"
            )
        return None

    def _most_shots(self, artifact: Artifact) -> int:
        budget = self._device.limits.max_gate_shots
        return min(self._device.max_shots, budget // max(artifact.counts.gates, 1) if budget else 2**63)

    def _build(self, algorithm: str, copies: int, shape: Mapping[str, int] | None) -> Artifact:
        return self._job.compile(self._target, sizes_of(self._problem, algorithm, copies, shape))

    def _least_copies(self, shape: Mapping[str, int] | None) -> int:
        return len(self._problem.effects) if shape is None else 1

    def _most_copies(self, algorithm: str, shape: Mapping[str, int] | None, shots: int | None) -> int:
        free = self._device.usable_qubits - (shape["qubits"] * len(self._problem.effects) if shape else 0)
        copies = range(self._least_copies(shape), free // self._problem.qubits + 1)

        def too_large(count: int) -> bool:
            return self._obstacle(self._build(algorithm, count, shape), shots) is not None

        # Usually only the qubits bind, and one circuit shows it.
        if copies and not too_large(copies[-1]):
            return copies[-1]
        return copies.start - 1 + bisect_left(copies, True, key=too_large)

    def _candidates(self, algorithm: str, shots: int | None, copies: int | None) -> list[Artifact]:
        """Circuits that fit, from the least noisy."""
        spare = self._device.usable_qubits - self._problem.qubits * (copies or 1)
        found = []
        for shape in pointer_shapes(algorithm, spare // len(self._problem.effects)):
            most = self._most_copies(algorithm, shape, shots)
            counts = (
                ladder(self._least_copies(shape), most) if copies is None else [copies] * (copies <= most)
            )
            found += [self._build(algorithm, count, shape) for count in counts]
        return sorted(found, key=lambda artifact: (artifact.counts.two_qubit_gates, artifact.counts.gates))

    def _choose_shots(self, candidates: list[Artifact]) -> int | None:
        """The cheapest way to meet ε is the largest circuit, which is no bargain if noise swamps it."""
        rates = self._device.gate_errors
        noisy = [one for one in candidates if rates and rates.expected(one.counts) >= SWAMPING_ERRORS]
        quiet = [one for one in candidates if one not in noisy]
        groups = [quiet, *([one] for one in noisy)]
        return next(filter(None, map(self._fewest_shots, groups)), None)

    def _fewest_shots(self, candidates: list[Artifact]) -> int | None:
        fewest = None
        for candidate in reversed(candidates):
            most = min(self._most_shots(candidate), fewest - 1 if fewest else self._device.max_shots)
            if most < self._device.min_shots:
                continue
            sizes = tuned(self._problem, candidate.manifest.sizes, most)[1]
            # The step is tuned anew for the shots that are chosen, and must meet ε there too.
            least = self._least_meeting(sizes, most)
            if least and tuned(self._problem, sizes, least)[0] <= self._epsilon:
                fewest = least
        return fewest

    def _least_meeting(self, sizes: Sizes, most: int) -> int | None:
        def meets(shots: int) -> bool:
            return error_of(self._problem, sizes, shots) <= self._epsilon

        options = range(self._device.min_shots, most + 1)
        return options[bisect_left(options, True, key=meets)] if options and meets(most) else None

    def _best(self, candidates: list[Artifact], shots: int | None) -> tuple[Sizes, int]:
        """The least noisy circuit that meets ε, or else comes near the least error."""
        rated = []
        for candidate in candidates:
            most = self._most_shots(candidate)
            if shots is not None and shots > most:
                continue
            error, sizes = tuned(self._problem, candidate.manifest.sizes, shots or most)
            if error <= self._epsilon:
                return sizes, shots or most
            rated.append((error, sizes, shots or most))
        least = min(error for error, _, _ in rated)
        return next((sizes, count) for error, sizes, count in rated if error <= least * _SLACK)

    def _too_large_by_hand(self, obstacle: str) -> InputError:
        return InputError(
            f"{self._job.spec.place}: the circuit, sized by hand, does not fit {self._device.name}: "
            f'{obstacle}. Make "copies" or "pointer" smaller, or replace them with "epsilon" to have sizes '
            "found that fit."
        )

    def _nothing_fits(self, obstacle: str, shots: int | None) -> InputError:
        spec, problem = self._job.spec, self._problem
        naive = spec.algorithm != "naive" and math.isfinite(self.naive_error(shots or self._device.min_shots))
        return InputError(
            f"{spec.place}: the planned circuit does not fit {self._device.name}: {obstacle}. No smaller "
            f"{spec.algorithm} circuit for {len(problem.effects):,} effects on copies of {problem.qubits:,} "
            "qubits both fits and certifies anything. Ask for fewer observables, or use a larger device"
            f"{' or --algorithm naive' if naive else ''}."
        )
