"""`readout`: each signal is divided by its value on the blank state, under the same flips.

The method is that of van den Berg, Minev and Temme, arXiv:2012.09738.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.setting import Setting
from qasmshadow.formats.targets import Target
from qasmshadow.ir.nodes import Measure, Program, Reset
from qasmshadow.ir.walk import rewritten
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.flips import FlipBits
from qasmshadow.mitigation.means import Means, second_order, usable_gains
from qasmshadow.mitigation.mitigation import READOUT, Case, Mitigation, Outlook, Situation, Variant
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats
from qasmshadow.support.notes import Information

# What a bit's chance to flip is planned for, at the least. Machines are often worse than they state.
_LEAST_RATE = 0.02


@dataclass(frozen=True)
class Readout(Mitigation):
    """The blank state is measured at the start and at the end of the run, which shows any drift."""

    name = "readout"
    stage = 20
    corrects = frozenset({READOUT})
    helpers = (FlipBits,)

    # For each setting, the standard deviation that is expected of a parity on the blank state.
    blank_scatter: tuple[float, ...]

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        situation.require_direct(cls.name, "a pointer's reading is no parity of its bits")
        errors, flips = situation.machine and situation.machine.errors, situation.design.problem.flips
        rate = min(max(errors.readout if errors else 0, (1 - flips.contrast) / 2, _LEAST_RATE), 0.5)
        scatters = []
        for signals in situation.signals:
            bits = max([1, *(len(signal.parity_of) for signal in signals)])
            scatters.append(round(math.sqrt(1 - (1 - 2 * rate) ** (2 * bits)), 2))
        return cls(tuple(scatters))

    @property
    def rests_on(self) -> str:
        return "corrected for readout errors, if they are those of the blank state"

    def expand(self, case: Case) -> Sequence[Variant]:
        setting, measurement = case.setting, case.setting.measurement
        if not isinstance(measurement, DirectMeasurement):
            raise ValueError("a pointer has no blank state")
        batches = tuple(
            Batch(batch.copies, tuple(Effect(effect.name, (), effect.flag) for effect in batch.effects))
            for batch in measurement.batches
        )
        nothing = DirectMeasurement(measurement.copy_qubits, (), batches)
        blank = Setting(nothing, "calibration", setting.built_from, (_without_gates,), gate_repeats=0)
        scatter = self.blank_scatter[case.path[0]]
        return [
            Variant(setting),
            Variant(blank, -0.5, scatter, shared_as="first blank", time=0),
            Variant(blank, -0.5, scatter, shared_as="last blank", time=1),
        ]

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        data, *blanks = means
        middles, _ = case.ranges
        zeros = np.zeros((1, len(case.setting.measurement.fields)), np.int64)
        faultless = np.array([signal.read(zeros)[0] for signal in case.signals]) - middles
        first, last = (
            Means.derived((blank.values - middles) / faultless, [blank], [1 / faultless]) for blank in blanks
        )
        gain = Means.average([first, last])
        divisors, doubt, lost = usable_gains(gain, case.risk)
        centred = (data.values - middles) / divisors
        corrected = Means.derived(middles + centred, [data, gain], [1 / divisors, -centred / divisors])

        change = Means.weighted([first, last], [-1, 1])
        drifted = np.abs(change.values) > change.reach(case.risk / len(case.signals))
        drift = np.where(drifted, np.abs(change.values), 0.0)
        # The data may have met any gain between the two.
        allowance = second_order(corrected, doubt, case.risk) + np.abs(centred) * drift / 2 / divisors
        return corrected.allowing(allowance, lost, gains=gain.values[~lost], drift=drift)

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        gains, drift = findings["gains"], findings["drift"]
        if len(gains):
            steady = "" if drift.any() else " No drift was seen between the start and the end of the run."
            yield Information(
                f"Readout errors left the signals at {gains.min():.2f} to {gains.max():.2f} of their size, "
                f"and that was corrected.{steady}"
            )
        if drift.any():
            yield (
                f"The readout drifted during the run, by up to {drift.max():.2g} of a signal's size. The "
                "intervals are widened by that, but a drift that came and went would not be seen."
            )

    def forecast(self, outlook: Outlook) -> Outlook:
        gains = outlook.readout_gains
        return replace(
            outlook, readout_gains=np.ones_like(gains), magnification=outlook.magnification / gains
        )


def _without_gates(program: Program, _: Target, __: Machine | None) -> Program:
    """The same measurements of the same qubits."""
    return replace(
        program, body=rewritten(program.body, lambda leaf: [leaf] * isinstance(leaf, Measure | Reset))
    )
