"""The fewest one-qubit gates of a machine's own set for given Euler angles.

A pulse is a gate that tilts the qubit, and so takes time and makes errors. Turns about Z do neither:
they are `rz` gates, or are carried along in the phases of the pulses that follow.
"""

import math
from collections.abc import Collection

from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Gate
from qasmshadow.machines.native.euler import QUARTER, ZERO, Angle, Euler

# The gate that pulses, and what else it needs to reach every one-qubit unitary. The first that fits is used.
_COMPLETE_SETS = (
    ("sx", "rz"),
    ("rx", "rz"),
    ("prx",),
    ("gpi2",),
    ("u3",),
    ("ry", "rz"),
    ("h", "rz"),
    ("rx", "ry"),
)
# The quarter turns about Z, before and after, that make each gate a turn about X.
_ABOUT_X = {"ry": (1, -1), "u3": (1, -1), "h": (-1, -1)}


def pulse_gate(gates: Collection[str]) -> str | None:
    """The gate that tilts a qubit. None if these gates cannot make every one-qubit unitary exactly.

    >>> pulse_gate({"rz", "sx", "x"}), pulse_gate({"h", "t"})
    ('sx', None)
    """
    return next(iter(needed_gates(gates)), None)


def needed_gates(gates: Collection[str]) -> tuple[str, ...]:
    """Those of the gates that make every one-qubit unitary, with `pulse_gate` first. Empty if none do."""
    return next((needed for needed in _COMPLETE_SETS if all(name in gates for name in needed)), ())


class Pulses:
    """Writes one-qubit unitaries in `gates`. With `quarter_turns`, `rx` takes only ±π/2 and π."""

    def __init__(self, gates: Collection[str], quarter_turns: bool = False) -> None:
        name = pulse_gate(gates)
        if name is None:
            raise ValueError(f"the gates {sorted(gates)} cannot make every one-qubit unitary")
        self._gates, self._name = gates, name
        self._any_tilt = name in ("prx", "u3", "ry") or (name == "rx" and not quarter_turns)
        self._phased = name in ("prx", "gpi2")

    def count(self, unitary: Euler) -> int:
        """The pulses that it takes."""
        return len(self._tilts(unitary)[0])

    def up_to_z(self, unitary: Euler, qubit: Index) -> tuple[list[Gate], Angle]:
        """Gates for all but a last turn about Z, and that turn."""
        tilts, rest = self._tilts(unitary)
        before, after = _ABOUT_X.get(self._name, (0, 0))
        gates: list[Gate] = []
        owed = ZERO
        for turn, tilt in tilts:
            owed += turn
            if self._phased or self._name == "u3":
                gates += self._about_z(Angle(fine=owed.fine), qubit)
                owed = owed.without_fine()
            if self._phased:
                gates += self._phased_pulse(tilt, -owed.main, qubit)
            elif self._name == "u3":
                gates += self._u3(tilt, owed + before, qubit)
                owed = ZERO + after
            else:
                gates += self._about_z(owed + before, qubit) + self._pulse(tilt, qubit)
                owed = ZERO + after
        return gates, owed + rest

    def exactly(self, unitary: Euler, qubit: Index) -> list[Gate]:
        """Gates for the whole of it."""
        gates, rest = self.up_to_z(unitary, qubit)
        if not gates or rest.whole == 0 or "rz" in self._gates or rest.fine:
            return gates + self._about_z(rest, qubit)
        if self._name == "u3":
            return [*gates[:-1], Gate("u3", (qubit,), gates[-1].angle, (rest.main, gates[-1].phases[1]))]
        if not self._phased:
            return gates + self._about_z(rest, qubit)
        # A half turn about a suitable axis takes up the turn about Z, and another one is merged to undo it.
        gates, rest = self.up_to_z(Euler(unitary.before, unitary.tilt + 2, -unitary.after), qubit)
        fine = self._about_z(Angle(fine=rest.fine), qubit)
        return gates + fine + self._phased_pulse(Angle(2), -rest.main / 2, qubit)

    def _tilts(self, unitary: Euler) -> tuple[list[tuple[Angle, Angle]], Angle]:
        """Pairs of a turn about Z and a tilt that one pulse can make, and the turn about Z that is left."""
        before, tilt, after = unitary.before, unitary.tilt, unitary.after
        if tilt.whole == 0:
            return [], before + after
        if tilt.whole == 2:
            one_pulse = (
                self._any_tilt or {"sx": "x", "gpi2": "gpi", "rx": "rx"}.get(self._name) in self._gates
            )
            return [(ZERO, tilt)] if one_pulse else [(ZERO, Angle(1))] * 2, after + -before
        # The angle of prx has a limited range, which an open angle may leave. A phase has none.
        one_pulse = self._any_tilt and not (tilt.is_open and self._name == "prx")
        if one_pulse or tilt.whole == 1 or (tilt.whole == 3 and self._name == "rx"):
            return [(before, tilt)], after
        if tilt.whole == 3:
            return [(before + 2, Angle(1))], after + 2
        if self._name == "rx":
            return [(before + 1, Angle(1)), (tilt, Angle(3))], after + -1
        return [(before + 1, Angle(1)), (tilt + 2, Angle(1))], after + 1

    def _pulse(self, tilt: Angle, qubit: Index) -> list[Gate]:
        if self._name in ("rx", "ry"):
            return [Gate(self._name, (qubit,), part) for part in tilt.parts]
        return [Gate("x" if tilt.whole == 2 else self._name, (qubit,))]

    def _u3(self, tilt: Angle, before: Angle, qubit: Index) -> list[Gate]:
        return [
            Gate("u3", (qubit,), part, (0.0, 0.0 if later else before.main))
            for later, part in enumerate(tilt.parts)
        ]

    def _phased_pulse(self, tilt: Angle, phase: float, qubit: Index) -> list[Gate]:
        if self._name == "prx":
            # Trapped-ion machines want the angle from 0 to π.
            return [Gate("prx", (qubit,), abs(part), _phase(phase, part < 0)) for part in tilt.parts]
        if tilt.whole == 2 and "gpi" in self._gates:
            return [Gate("gpi", (qubit,), phases=_phase(phase))]
        return [Gate("gpi2", (qubit,), phases=_phase(phase))] * tilt.quarters

    def _about_z(self, turn: Angle, qubit: Index) -> list[Gate]:
        gates: list[Gate] = []
        for part in turn.parts:
            if "rz" in self._gates:
                gates.append(Gate("rz", (qubit,), part))
            elif self._name == "u3":
                gates.append(Gate("u3", (qubit,), 0.0, (0.0, part)))
            elif self._phased:
                # Two half turns make a turn about Z by twice the angle between their axes.
                for phase in (0.0, part / 2) if part > 0 else (-part / 2, 0.0):
                    gates += self._phased_pulse(Angle(2), phase, qubit)
            else:
                steps = [("rx", -QUARTER), ("ry", part), ("rx", QUARTER)]
                gates += [Gate(name, (qubit,), angle) for name, angle in steps]
        return gates


def _phase(value: float, reverse: bool = False) -> tuple[float]:
    phase = value + math.pi * reverse
    return (phase if isinstance(phase, OpenAngle) else phase % math.tau,)
