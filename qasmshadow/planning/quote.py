"""What a run on a device would be, cost and certify: all that a user should see before agreeing to it."""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import NOISY_STATE, Design, bias_notes, variance_note
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import SWAMPING_ERRORS, Machine
from qasmshadow.machines.task_plans import TaskPlan
from qasmshadow.planning.finalists import Fitted, best_candidate, fitted
from qasmshadow.planning.forecast import QUICK_SECONDS, Forecast, forecast
from qasmshadow.planning.job import Job
from qasmshadow.planning.mitigation_advice import mitigation_notes
from qasmshadow.planning.naive_rival import naive_error
from qasmshadow.support.errors import InputError
from qasmshadow.support.rounding import round_to, round_up, shown_error

_SURE_AT_IBM = 100_000
_ADVICE_TRIES = 2


@dataclass(frozen=True, kw_only=True)
class Quote:
    """What a run would cost and certify. Task records hold these fields, so they are part of that format."""

    device: str
    device_arn: str | None
    shots: int
    # None where the device charges by time, or states no price.
    cost_usd: float | None
    tariff: str
    algorithm: str
    copies: int
    qubits: int
    gates: int
    two_qubit_gates: int
    # What the spec asks for.
    epsilon: float | None
    # What all the shots together are proved to meet; None if no more than the observables' ranges.
    certified_epsilon: float | None
    # The same for `naive` at the same price; None if it does not fit, or certifies nothing.
    naive_epsilon: float | None
    # Expected in one shot; None where no error rates are known.
    gate_errors: float | None
    # Why the planned circuit does not fit, if a smaller one stands in for it.
    obstacle: str | None
    notes: tuple[str, ...]
    # Each is charged a fee.
    tasks: int = 1

    @property
    def shrunk(self) -> bool:
        """Whether a smaller circuit stands in for the planned one."""
        return self.obstacle is not None

    @property
    def compromise(self) -> str:
        """For a shrunk circuit."""
        asked = "" if self.epsilon is None else f", where the spec asks for {self.epsilon:g} from one"
        return (
            f"The planned circuit does not fit {self.device}: {self.obstacle}. A smaller one, on "
            f"{self.qubits} qubits, certifies an error of {self.certified_epsilon:g} from {self.shots:,} "
            f"shots{asked}."
        )

    @property
    def meets_epsilon(self) -> bool:
        """Whether the shots together certify what the spec asks for."""
        return self.epsilon is None or (self.certified_epsilon or math.inf) <= self.epsilon

    @property
    def needs_agreement(self) -> bool:
        """Whether the spec's accuracy was given up to fit the device."""
        return self.shrunk and not self.meets_epsilon

    @property
    def price(self) -> str:
        """The cost, in words."""
        return "a price not known beforehand" if self.cost_usd is None else f"{usd(self.cost_usd)} USD"

    def require_within(self, max_cost: float | None) -> None:
        """Refuse a cost above `max_cost` USD, or one that is not known."""
        if max_cost is None:
            return
        if self.cost_usd is None:
            raise InputError(
                f"max-cost: the cost on {self.device} is not known beforehand ({self.tariff}), so it cannot "
                "be capped. Leave --max-cost out, or choose a device that charges by the shot."
            )
        if self.cost_usd > max_cost:
            raise InputError(
                f"max-cost: {self.shots:,} shots on {self.device} cost {self.price} ({self.tariff}), above "
                f"the limit of {usd(max_cost)} USD. Nothing was sent. Take fewer shots, or raise the limit."
            )


@dataclass(frozen=True, eq=False, repr=False)
class QuotedArtifact(Artifact):
    """A program for a device. It is meant to be run for `quote.shots` shots."""

    quote: Quote = field(kw_only=True)
    tasks: tuple[TaskPlan, ...] = field(kw_only=True, default=())
    # None where the machine states no error rates.
    forecast: Forecast | None = field(kw_only=True, default=None)

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of the quote, which include the programs' own."""
        return self.quote.notes


def quoted(
    job: Job,
    device: Machine,
    shots: int | None,
    target: Target | None = None,
    *,
    seconds: float = QUICK_SECONDS,
) -> QuotedArtifact:
    """The forecast is simulated if that takes about `seconds` at most."""
    choice = fitted(job, device, target, shots)
    artifact, counts, epsilon = choice.artifact, choice.artifact.counts, job.problem.epsilon
    tasks, copies = choice.fit.tasks(artifact), artifact.manifest.design.stored.copies
    total = artifact.manifest.shots
    cost = device.tariff.cost(total, len(tasks))
    expected = device.gate_errors(counts)
    gate_errors = None if expected is None else round_to(expected, 2)
    manifest, outlook = artifact.manifest, forecast(artifact, device, seconds)
    if outlook and not manifest.design.mitigations:
        manifest = replace(manifest, forecast_bias=tuple(round_to(bias, 2) for bias in outlook.bias))
    quote = Quote(
        device=device.name,
        device_arn=device.arn,
        shots=total,
        cost_usd=None if cost is None else float(cost),
        tariff=str(device.tariff),
        algorithm=artifact.manifest.design.algorithm,
        copies=copies,
        qubits=counts.qubits,
        gates=counts.gates,
        two_qubit_gates=counts.two_qubit_gates,
        epsilon=epsilon,
        certified_epsilon=shown_error(choice.candidate.certified, epsilon),
        naive_epsilon=shown_error(naive_error(choice.fit, total, copies), None),
        gate_errors=0.0 if device.simulator else gate_errors,
        obstacle=choice.obstacle,
        notes=(
            *artifact.notes,
            *choice.notes,
            *_rounding_notes(shots, total),
            *_accuracy_notes(choice),
            *_machine_notes(device, artifact),
            *mitigation_notes(artifact, device),
            *_noise_notes(device, gate_errors, manifest.design, outlook),
        ),
        tasks=len(tasks),
    )
    if quote.shrunk:
        quote = replace(quote, notes=(quote.compromise, *quote.notes))
    return QuotedArtifact(
        manifest, artifact.programs, artifact.layout_notes, device, quote=quote, tasks=tasks, forecast=outlook
    )


def _rounding_notes(asked: int | None, shots: int) -> list[str]:
    if asked in (None, shots):
        return []
    return [f"A program set shares its shots equally, so {shots:,} are taken in place of {asked:,}."]


def usd(amount: float) -> str:
    """With cents, and with any fractions of one."""
    exact = Decimal(str(amount))
    return f"{exact:,.2f}" if exact == round(exact, 2) else f"{exact:,f}"


def _accuracy_notes(choice: Fitted) -> list[str]:
    manifest, certified = choice.artifact.manifest, choice.candidate.certified
    epsilon, error = manifest.problem.epsilon, shown_error(certified, manifest.problem.epsilon)
    by_variance = variance_note(manifest.design, [part.shots for part in manifest.programs])
    if by_variance:
        return [by_variance]
    if certified > (epsilon or math.inf):
        proved = "nothing" if error is None else f"an error of {error:g}"
        return [
            f"{manifest.shots:,} shots certify {proved}, which is worse than the spec's epsilon of "
            f"{epsilon:g}. {_advice_on_shots(choice)}"
        ]
    if error is None:
        return [f"{manifest.shots:,} shots of these sizes certify no more than each observable's own range."]
    return []


def _advice_on_shots(choice: Fitted) -> str:
    """Other shots can make the planner choose another design, so it is asked before any are advised."""
    fit, design = choice.fit, choice.candidate.design
    shots = fit.fewest_shots(design, fit.most_shots(design))
    if shots is None:
        return "No one task of this circuit can meet it."
    for _ in range(_ADVICE_TRIES):
        try:
            tried = best_candidate(fit, shots)[0]
        except InputError:
            break
        if tried.certified <= fit.epsilon:
            return f"{shots:,} shots would meet it."
        # The error falls with the root of the shots.
        shots = math.ceil(round_up(shots * min(tried.certified / fit.epsilon, 10) ** 2, 2))
    return "Leave --shots out to have the fewest found that meet it."


def _machine_notes(device: Machine, artifact: Artifact) -> list[str]:
    notes = list(device.notes)
    if artifact.manifest.target.verbatim and any(counts.resets for counts in artifact.each_counts):
        notes.append(
            "This program resets qubits by measure_ff and cc_prx, which Braket offers as an experimental "
            "capability. Its task must enable experimentalCapabilities, as `submit` does."
        )
    if device.limits.max_qubit_instructions and artifact.counts.two_qubit_gates > _SURE_AT_IBM:
        notes.append(
            f"IBM's guides give limits from {_SURE_AT_IBM:,} two-qubit gates a circuit up, and this has "
            f"{artifact.counts.two_qubit_gates:,}. Check the limit of your service."
        )
    return notes


def _noise_notes(
    device: Machine, gate_errors: float | None, design: Design, outlook: Forecast | None
) -> list[str]:
    if device.simulator:
        return []
    calibrated = bool(design.mitigations)
    if gate_errors:
        # The longest program may have its noise amplified on purpose.
        gate_errors = round_to(gate_errors / max(each.gate_repeats for each in design.settings), 2)
    note = "The intervals do not cover gate noise."
    if calibrated:
        note = "Mitigation corrects for noise, which widens the intervals beyond what faultless gates certify"
        note += f": to about ±{max(outlook.half_width):.2g}." if outlook else "."
    # A count of errors overstates the harm where many fall on qubits that matter little.
    bearable = outlook is not None and outlook.error <= (design.problem.epsilon or 0)
    swamped = (gate_errors or 0) >= SWAMPING_ERRORS and not bearable
    if swamped:
        harm = "little signal to be left" if calibrated else "noise to swamp the estimates"
        note += f" With about {gate_errors:g} gate errors a shot, expect {harm}."
    if device.edges is not None and not device.routed:
        note += (
            f" {device.name} couples only neighbours, so its compiler will add gates, and errors with them."
        )
    if calibrated or outlook is None:
        return [note]
    warnings = bias_notes(design.problem, outlook.bias, outlook.half_width)
    if swamped and outlook.shots == 1:
        warnings = [
            f"{text} Give --shots too, for a shorter circuit that keeps some signal." for text in warnings
        ]
    return [note, NOISY_STATE, *warnings]
