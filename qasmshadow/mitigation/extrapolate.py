"""`extrapolate`: each two-qubit gate runs 1, 3 and 5 times, and each signal is followed back to 0 times.

A signal y(λ) decays about as exp(−γλ). With that decay divided out, a straight line and a parabola are fitted
to what is left. The line's value hardly depends on γ, so weak signals can borrow theirs from the strong ones.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from qasmshadow.formats.targets import Target
from qasmshadow.ir.nodes import Gate, Program
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import GATES, Case, Mitigation, Outlook, Situation, Variant
from qasmshadow.mitigation.rewriting import replacing_pairs
from qasmshadow.support.arrays import Floats
from qasmshadow.support.notes import Information
from qasmshadow.support.units import counted

REPEATS = (1, 3, 5)
_LEVELS = np.array(REPEATS, float)[:, None]
# The parabola through the three levels, at 0.
_PARABOLA = np.array([[15], [-10], [3]]) / 8
# Shots follow these, which lie halfway between the parabola and the line through the first two levels.
_PLANNED_WEIGHTS = (1.6875, -0.875, 0.1875)

# A Pauli of this size has half its decay from its own data, and half from the others of its setting.
_WEAK = 0.1
# If the unfolded circuit leaves less of a signal than this, three levels cannot tell how it decays.
_LEAST_KEPT = 1 / 3
# Where no signal shows the decay, it is taken from the gates: at this error if the machine states none,
# and this many times over, for routing and for couplers that are worse than the typical one.
_USUAL_ERROR, _ERROR_MARGIN = 0.01, 3


@dataclass(frozen=True)
class Extrapolate(Mitigation):
    """Zero-noise extrapolation by folding native gates."""

    name = "extrapolate"
    stage = 10
    corrects = frozenset({GATES})

    # The machine's typical one.
    two_qubit_error: float = _USUAL_ERROR

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        situation.require_direct(
            cls.name, "noise moves a pointer's reading in no way that a fit could follow"
        )
        errors = situation.machine and situation.machine.errors
        return cls(errors.two_qubit) if errors and errors.two_qubit else cls()

    def cautions(self, situation: Situation) -> Iterator[str]:
        if situation.machine is None or not (situation.machine.routed or situation.machine.simulator):
            yield (
                "These programs are not routed. Gates that a later compiler adds are not folded, so their "
                "noise stays in the estimates. For hardware, compile for the device's native gates."
            )

    @property
    def growth(self) -> float:
        return len(REPEATS)

    @property
    def rests_on(self) -> str:
        return "extrapolated, if the noise grows with the two-qubit gates and the fits follow it"

    def expand(self, case: Case) -> Sequence[Variant]:
        return [
            Variant(replace(case.setting.rewritten(partial(_folded, repeats)), gate_repeats=repeats), weight)
            for repeats, weight in zip(REPEATS, _PLANNED_WEIGHTS, strict=True)
        ]

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        middles, half_spans = case.ranges
        # As Paulis: from −1 to 1, and 0 on the fully mixed state.
        levels = [
            Means.derived((part.values - middles) / half_spans, [part], [1 / half_spans]) for part in means
        ]
        values = np.array([level.values for level in levels])
        variances = np.array([level.variances for level in levels])

        kept, _ = _kept(values, variances, 1.0)
        decays = kept.clip(0.95 * _LEAST_KEPT, 1) ** _LEVELS
        line_weights = _line_at_zero(decays**2 * np.abs(_PLANNED_WEIGHTS)[:, None]) / decays
        line = Means.weighted(levels, list(line_weights))
        gap = Means.weighted(levels, list(_PARABOLA / decays - line_weights))
        disagreement = (np.abs(gap.values) - 2 * np.sqrt(gap.variances)).clip(0)

        # A signal near 0 may be one that noise has erased, so the interval takes the worse of two decays.
        least_kept = np.minimum(*_kept(values, variances, self._expected_kept(case))).clip(0, 1)
        allowance = disagreement + model_allowance(np.abs(line.values - values[0]), least_kept)
        extrapolated = Means.derived(middles + half_spans * line.values, [line], [half_spans])
        return extrapolated.allowing(
            half_spans * allowance,
            least_kept < _LEAST_KEPT,
            levels=values,
            kept=least_kept,
            disagreement=disagreement * (np.abs(gap.values) > gap.reach(case.risk / len(case.signals))),
        )

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        kept, disagreement = findings["kept"], findings["disagreement"]
        decay = f"Gate noise left the signals at about {kept.min():.2f} to {kept.max():.2f} of their size"
        if kept.min() < _LEAST_KEPT:
            yield f"{decay}. Below {_LEAST_KEPT:.2f} nothing can be extrapolated."
        else:
            agreeing = "" if disagreement.any() else " The two fits agree within the shots' scatter."
            yield Information(f"{decay}, and was extrapolated to zero.{agreeing}")
        if disagreement.any():
            yield (
                f"For {counted(int(np.count_nonzero(disagreement)), 'signal')} the fits disagree, by up to "
                f"{disagreement.max():.2g} in a Pauli's value. The intervals are widened by that, but what "
                "they assume is in doubt. Coherent errors do this unless the gates are twirled."
            )

    def forecast(self, outlook: Outlook) -> Outlook:
        kept = outlook.gate_gains.clip(1e-9, 1)
        # In units of a probability, for a Pauli of the value 1/2.
        allowance = np.where(kept < _LEAST_KEPT, 1, model_allowance((1 - kept) / 2, kept) / 2)
        return Outlook(
            np.ones_like(kept),
            outlook.readout_gains,
            outlook.magnification / kept**2,
            outlook.allowance + allowance,
        )

    def _expected_kept(self, case: Case) -> float:
        measurement = case.setting.measurement
        markers = {id(effect.marker): effect.marker for effect in measurement.effects}
        circuits = [measurement.preparation, *markers.values()]
        gates = sum(len(step.qubits) == 2 for circuit in circuits for step in circuit)
        return math.exp(-_ERROR_MARGIN * gates * self.two_qubit_error)


def model_allowance(correction: Floats, kept: Floats) -> Floats:
    """For what the fits cannot see, such as the noise of one-qubit gates: correction/10 + d/20 + d².

    Here d = 1 − kept. The three factors were chosen on the training cases of scripts/mitigated_coverage.py.

    >>> model_allowance(np.array([0.05]), np.array([0.9])).round(6)
    array([0.02])
    """
    return correction / 10 + (1 - kept) / 20 + (1 - kept) ** 2


def _kept(values: Floats, variances: Floats, expected: float) -> tuple[Floats, Floats]:
    """The part of each signal that one pass of the gates leaves, and of all together.

    Each level is regressed on the one before. A weak signal leans on all together, and they on `expected`.
    """
    products, squares = (values[:-1] * values[1:]).sum(axis=0), (values[:-1] ** 2).sum(axis=0)
    pulls = _WEAK**2 + 9 * variances[:-1].sum(axis=0)
    pooled = (products.sum() + pulls.mean() * expected**2) / (squares.sum() + pulls.mean())
    ratios = (products + pulls * pooled) / (squares + pulls)
    return np.sqrt(ratios.clip(0)), np.full(len(ratios), math.sqrt(max(pooled, 0)))


def _line_at_zero(precisions: Floats) -> Floats:
    """The weights of the levels in the value at 0 of their least-squares line."""
    shares = precisions / precisions.sum(axis=0)
    centre = (shares * _LEVELS).sum(axis=0)
    offsets = _LEVELS - centre
    return np.asarray(shares * (1 - centre * offsets / (shares * offsets**2).sum(axis=0)))


def _folded(repeats: int, program: Program, target: Target, machine: Machine | None) -> Program:
    def folds(step: Gate) -> list[Gate]:
        undone = replace(step, angle=-step.angle) if step.angle is not None else step
        return [step, *[undone, step] * (repeats // 2)]

    return replacing_pairs(program, target, machine, folds)
