"""What a plan knows of the state, and so what it expects of a scheme."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.covariances import Covariances, SampleCovariances, StateCovariances
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.problem.guessed_state import guessed_state
from qasmshadow.problem.one_copy import fits_state_vector
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.sparse_state import SparseState, Strings
from qasmshadow.statistics.betting import Moments
from qasmshadow.support.notes import Information

# Strings times amplitudes that covariances may take. Each needs about 40 bytes.
_ENTRIES, _NAMED_ENTRIES = 2**23, 2**25
# The weight of the small amplitudes that may be left out: always, and without a note.
_NEGLIGIBLE, _UNREMARKABLE = 1e-7, 1e-3


class Knowledge:
    """Nothing: every bit is taken for a fair coin."""

    # Whether the user said what to plan for.
    is_named = False

    @property
    def covariances(self) -> Covariances | None:
        """Of all the problem's Paulis, if they are known."""
        return None

    def moments(self, scheme: Scheme) -> Moments | None:
        """What to expect of a scheme's parts, if that is known."""
        return scheme.parts.moments_from(self.covariances) if self.covariances else None

    def notes(self, scheme: Scheme) -> tuple[str, ...]:
        """What the user should hear of a plan that was to be made for the state."""
        return ()


class SampleKnowledge(Knowledge):
    """Earlier outcomes of one list of settings."""

    def __init__(self, outcomes: Sequence[Outcomes]) -> None:
        self._covariances = SampleCovariances(outcomes)

    @property
    def covariances(self) -> Covariances:
        return self._covariances


class StateKnowledge(Knowledge):
    """The problem's planning state, or else its own state. Nothing is worked out until it is needed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.is_named = problem.planning_state is not None and problem.planning_state.is_named

    @cached_property
    def covariances(self) -> Covariances | None:
        if self._truncated is None:
            return None
        state, lost = self._truncated
        paulis = [effect.pauli for effect in self._problem.effects]
        return StateCovariances(
            state, Strings.of([*paulis, None], state.qubits), 1 - lost * (lost > _UNREMARKABLE)
        )

    def moments(self, scheme: Scheme) -> Moments | None:
        if not self._simulates(scheme):
            return super().moments(scheme)
        assert self._state is not None
        vector, flips = self._state.vector(), self._problem.flips
        exact = scheme.parts.moments(setting.batch.outcomes(vector, 1, flips) for setting in scheme.cliffords)
        return Moments(exact.means.round(10), exact.variances.round(12))

    def notes(self, scheme: Scheme) -> tuple[str, ...]:
        _, notes = self._guess
        if self._simulates(scheme) or not (self.is_named or self._problem.has_known_state):
            return notes
        subject = "planning_state: this state" if self.is_named else "The state"
        if self._truncated is None:
            if len(scheme.cliffords) == 1 and not self.is_named:
                return notes
            note = (
                f"{subject} is too large to plan with, so the shots are shared by the terms' weights alone. "
                'A "planning_state" with fewer basis states, such as "cisd", may save shots.'
            )
            return (*notes, note if self.is_named else Information(note))
        kept, lost = self._truncated
        note = f"{subject} was cut to {len(kept.bits):,} amplitudes for the plan. The rest weigh {lost:.2g}."
        return (*notes, Information(note)) if lost > _UNREMARKABLE else notes

    def _simulates(self, scheme: Scheme) -> bool:
        """Simulation is exact under readout errors and for any effect, but slow for many large settings."""
        if self._state is None:
            return False
        qubits, steps = self._state.qubits, len(scheme.split.weights)
        # Covariances are then much quicker, but under readout errors they are only close.
        is_sparse = (
            qubits > (12 if self._problem.readout_error else 8) and len(self._state.bits) < 2**qubits / 16
        )
        if (scheme.split.text or is_sparse) and self._truncated and self._truncated[1] <= _UNREMARKABLE:
            return False
        # With readout errors, every string of bits can come.
        widest = max(setting.bits for setting in scheme.cliffords) if self._problem.readout_error else 0
        if not fits_state_vector(max(qubits, widest), steps):
            return False
        steps += sum(each.batch.simulation_steps(qubits) for each in scheme.cliffords)
        return fits_state_vector(max(qubits, widest), steps)

    @cached_property
    def _guess(self) -> tuple[SparseState | None, tuple[str, ...]]:
        return guessed_state(self._problem)

    @property
    def _state(self) -> SparseState | None:
        return self._guess[0]

    @cached_property
    def _truncated(self) -> tuple[SparseState, float] | None:
        """As much of the state as covariances can be found for, and the weight of the rest."""
        effects = self._problem.effects
        if self._state is None or not all(effect.pauli for effect in effects):
            return None
        count = max(1, (_NAMED_ENTRIES if self.is_named else _ENTRIES) // len(effects))
        kept, lost = self._state.largest(count, _NEGLIGIBLE)
        return (kept, lost) if self.is_named or lost <= _UNREMARKABLE else None


@lru_cache(maxsize=1)
def knowledge_of(problem: Problem) -> StateKnowledge:
    return StateKnowledge(problem)
