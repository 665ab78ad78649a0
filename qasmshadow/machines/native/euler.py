"""One-qubit unitaries as Euler angles that multiply exactly wherever they can.

Multiplying matrices would bury a coupling's small angle in the rounding of the quarter turns around it.
Here quarter turns are counted, not computed, and a very small angle is never added to a large one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.synthesis import ROUNDING_NOISE

QUARTER = math.pi / 2
# Added to an angle of order 1, anything smaller would keep fewer than ten of its digits.
FINE = 1e-5
_QUARTER_TURNS = (0.0, QUARTER, math.pi, -QUARTER)


@dataclass(frozen=True, slots=True)
class Angle:
    """`quarters`·π/2 + `coarse` + the sum of `fine`.

    >>> (Angle.of(math.pi / 4) + Angle.of(1e-20) + Angle.of(math.pi / 4)).parts
    (1.5707963267948966, 1e-20)
    """

    quarters: int = 0
    coarse: float = 0.0
    fine: tuple[float, ...] = ()
    # Whether `coarse` stands for any value, so that nothing may be concluded from it.
    pinned: bool = False

    @staticmethod
    def of(value: float, pinned: bool = False) -> Angle:
        """The angle of a gate, however small."""
        return Angle(fine=(value,)) if 0 < abs(value) < FINE and not pinned else Angle.computed(value, pinned)

    @staticmethod
    def computed(value: float, pinned: bool = False) -> Angle:
        """The result of arithmetic on large angles, which is whole quarter turns if it is within rounding."""
        quarters = round(value / QUARTER)
        if pinned or abs(value - quarters * QUARTER) > ROUNDING_NOISE:
            return Angle(0, value, (), pinned)
        return Angle(quarters % 4)

    def __add__(self, other: Angle | int) -> Angle:
        """A whole number counts quarter turns."""
        if isinstance(other, int) or other.whole is not None:
            more = other if isinstance(other, int) else other.quarters
            return Angle((self.quarters + more) % 4, self.coarse, self.fine, self.pinned) if more else self
        total = Angle.computed(self.coarse + other.coarse, self.pinned or other.pinned)
        quarters = (self.quarters + other.quarters + total.quarters) % 4
        return Angle(quarters, total.coarse, _gathered(self.fine, other.fine), total.pinned)

    def __mul__(self, sign: int) -> Angle:
        fine = tuple(sign * part for part in self.fine)
        return Angle(sign * self.quarters % 4, sign * self.coarse, fine, self.pinned)

    def __neg__(self) -> Angle:
        return self * -1

    @property
    def whole(self) -> int | None:
        """The number of quarter turns from 0 to 3, if that is all there is."""
        return None if self.coarse or self.fine or self.pinned else self.quarters

    @property
    def is_open(self) -> bool:
        """Whether it must stay affine in its parameters, and so can only be added and negated."""
        return isinstance(self.coarse, OpenAngle)

    @property
    def sign(self) -> int:
        """1 or −1 for exactly a quarter turn either way, else 0."""
        return {1: 1, 3: -1}.get(self.whole or 0, 0)

    @property
    def main(self) -> float:
        """All but the fine parts, from −π to π unless it is open."""
        if self.is_open:
            return _QUARTER_TURNS[self.quarters] + self.coarse
        value = math.remainder(_QUARTER_TURNS[self.quarters] + self.coarse, math.tau)
        # Only pinned angles, which are written even when they cancel, can leave a residue this small.
        return value if abs(value) > ROUNDING_NOISE else 0.0

    @property
    def parts(self) -> tuple[float, ...]:
        """The angles to write, one gate each."""
        return (self.main, *self.fine) if self.quarters or self.coarse or self.pinned else self.fine

    def without_fine(self) -> Angle:
        """What `main` stands for."""
        return Angle(self.quarters, self.coarse, (), self.pinned)


ZERO = Angle()


def _gathered(parts: tuple[float, ...], more: tuple[float, ...]) -> tuple[float, ...]:
    """Add each further part to one of a like size."""
    kept = list(parts)
    for part in more:
        like = next((at for at, held in enumerate(kept) if FINE < abs(part / held) < 1 / FINE), None)
        if total := part + (0.0 if like is None else kept.pop(like)):
            kept.append(total)
    return tuple(kept)


@dataclass(frozen=True, slots=True)
class Euler:
    """A turn about Z by `before`, then about X by `tilt`, then about Z by `after`."""

    before: Angle = ZERO
    tilt: Angle = ZERO
    after: Angle = ZERO

    def turned(self, angle: Angle | int) -> Euler:
        """This, followed by a turn about Z."""
        return Euler(self.before, self.tilt, self.after + angle)

    def then(self, other: Euler) -> Euler | None:
        """This, followed by the other. None if that would round a fine angle or lose an open one."""
        tilted = self.turned(other.before).tilted(other.tilt)
        return tilted and tilted.turned(other.after)

    def tilted(self, angle: Angle) -> Euler | None:
        """This, followed by a turn about X. None if that would round a fine angle or lose an open one."""
        before, tilt, after = self.before, self.tilt, self.after
        if angle.whole == 0:
            return self
        if tilt.whole in (0, 2):
            return Euler(before + (after if tilt.whole == 0 else -after), tilt + angle)
        if angle.whole == 2:
            return Euler(before, tilt + 2, -after)
        if after.whole in (0, 2):
            return Euler(before, tilt + (angle if after.whole == 0 else -angle), after)
        # Two quarter turns carry the third turn's axis onto another, and leave its angle alone.
        if angle.sign and tilt.sign:
            return Euler(before + -tilt.sign, after + (angle.sign + tilt.sign), ZERO + -angle.sign)
        if after.sign and tilt.sign:
            return Euler(before + angle * (after.sign * tilt.sign), tilt, after)
        if angle.sign and after.sign:
            return Euler(before + after, angle, tilt * (angle.sign * after.sign))
        if any(part.fine or part.is_open for part in (angle, after, tilt)):
            return None
        product = _from_other_axes(tilt, after, angle)
        return Euler(before + product.before, product.tilt, product.after)


def _from_other_axes(first: Angle, middle: Angle, last: Angle) -> Euler:
    """Turns about X, Z and X, by way of their quaternion."""
    cosine, sine = math.cos(middle.main / 2), math.sin(middle.main / 2)
    total, difference = (first.main + last.main) / 2, (first.main - last.main) / 2
    w, x = cosine * math.cos(total), cosine * math.sin(total)
    y, z = sine * math.sin(difference), sine * math.cos(difference)
    half_sum, half_difference = math.atan2(z, w), math.atan2(y, x)
    tilt = 2 * math.atan2(math.hypot(x, y), math.hypot(w, z))
    pinned = first.pinned or middle.pinned or last.pinned
    angles = (half_sum - half_difference, tilt, half_sum + half_difference)
    return Euler(*(Angle.computed(angle, pinned) for angle in angles))


# In quarter turns: about Z, about X, and about Z again.
_FIXED = {
    "h": (1, 1, 1),
    "x": (0, 2, 0),
    "y": (0, 2, 2),
    "z": (0, 0, 2),
    "s": (0, 0, 1),
    "sdg": (0, 0, 3),
}
_EIGHTHS = {"t": math.pi / 4, "tdg": -math.pi / 4}


def euler_of(step: Gate) -> Euler:
    """Of a one-qubit gate of `GATES`."""
    if step.name in _FIXED:
        return Euler(*map(Angle, _FIXED[step.name]))
    angle = Angle.of(_EIGHTHS.get(step.name, step.angle or 0.0), step.pinned)
    if step.name == "ry":
        return Euler(Angle(3), angle, Angle(1))
    return Euler(tilt=angle) if step.name == "rx" else Euler(after=angle)
