"""Angles that are affine in named parameters, and the points that give those parameters values."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# A value for each parameter, by name.
Point = Mapping[str, float]


class OpenAngle(float):
    """`constant` + Σ coefficient·parameter, over the `terms`.

    Sums, and products and quotients with numbers, are open angles again, so the passes need no second kind
    of arithmetic. As a plain float it is its value at the planning guess, which may steer a plan and never
    a circuit: a gate with an open angle is always pinned.

    >>> angle = (OpenAngle.of("theta") + 1) / 2
    >>> angle, angle.at({"theta": 3.0})
    (OpenAngle(0.5 + 0.5*theta), 2.0)
    """

    __slots__ = ("constant", "terms")
    # Makes NumPy's scalars leave the arithmetic to this class.
    __array_priority__ = 1.0

    constant: float
    # (parameter, coefficient), sorted by name. Empty for a number that is to be compiled like an open angle.
    terms: tuple[tuple[str, float], ...]

    def __new__(
        cls, constant: float, terms: Iterable[tuple[str, float]] = (), guess: float | None = None
    ) -> OpenAngle:
        angle = super().__new__(cls, constant if guess is None else guess)
        angle.constant = float(constant)
        angle.terms = tuple(sorted(term for term in terms if term[1]))
        return angle

    @staticmethod
    def of(parameter: str) -> OpenAngle:
        return OpenAngle(0.0, [(parameter, 1.0)])

    def at(self, point: Point) -> float:
        """Its value where the parameters have these."""
        value = self.constant
        for name, coefficient in self.terms:
            value += coefficient * point[name]
        return value

    def guessed_at(self, guess: Point | None) -> OpenAngle:
        """The same angle under another planning guess. Without one, every parameter counts as 0."""
        return OpenAngle(self.constant, self.terms, self.at(guess) if guess else None)

    @property
    def is_finite(self) -> bool:
        return math.isfinite(self.constant) and all(math.isfinite(term[1]) for term in self.terms)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Real):
            return float(self) + other
        guess = float(self) + float(other)
        if not isinstance(other, OpenAngle):
            return OpenAngle(self.constant + float(other), self.terms, guess)
        terms = dict(self.terms)
        for name, coefficient in other.terms:
            terms[name] = terms.get(name, 0.0) + coefficient
        return OpenAngle(self.constant + other.constant, terms.items(), guess)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Real):
            return float(self) * other
        if is_open(other):
            if self.terms:
                raise TypeError("a product of parameters is not affine")
            return other * self.constant
        factor = float(other)
        terms = [(name, coefficient * factor) for name, coefficient in self.terms]
        return OpenAngle(self.constant * factor, terms, float(self) * factor)

    def __truediv__(self, other: Any) -> Any:
        if is_open(other):
            raise TypeError("a quotient of parameters is not affine")
        return self * (1 / other)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OpenAngle) and self.__getnewargs__() == other.__getnewargs__()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.constant, self.terms))

    def __getnewargs__(self) -> Any:
        return self.constant, self.terms, float(self)

    def __repr__(self) -> str:
        terms = "".join(f" + {coefficient!r}*{name}" for name, coefficient in self.terms)
        return f"OpenAngle({self.constant!r}{terms})"


def is_open(angle: object) -> bool:
    """Whether it depends on a parameter."""
    return isinstance(angle, OpenAngle) and bool(angle.terms)


def as_angle(number: float) -> float:
    """A Python float, which stays open if it was."""
    return number if isinstance(number, OpenAngle) else float(number)


def checked_point(values: Any, parameters: Sequence[str], place: str) -> dict[str, float]:
    """One finite value for each parameter, in their order.

    Args:
        values: a sequence in the order of `parameters`, or a mapping. Its keys are names, or objects that
            have a `name`. A list under the key "w" gives w[0], w[1] and so on.
        parameters: the names that need a value.
        place: what an error message starts with.

    >>> checked_point({"w": [1, 2], "theta": 0.5}, ["theta", "w[0]", "w[1]"], "bind")
    {'theta': 0.5, 'w[0]': 1.0, 'w[1]': 2.0}
    """
    given = _by_name(values, parameters, place)
    known = set(parameters)
    for name in given:
        if name not in known:
            nearest = difflib.get_close_matches(name, parameters, n=1)
            hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
            raise InputError(
                f"{place}: {excerpt(name)} is not an open parameter.{hint} They are: {listed(parameters)}."
            )
    if len(given) < len(parameters):
        missing = [name for name in parameters if name not in given]
        raise InputError(f"{place}: no value for {listed(missing)}. Give one for every open parameter.")
    return {name: _finite(given[name], name, place) for name in parameters}


def listed(names: Sequence[str]) -> str:
    """Some names for a message."""
    shown = ", ".join(excerpt(name) for name in names[:8]) or "none"
    return shown if len(names) <= 8 else f"{shown} and {len(names) - 8:,} more"


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _by_name(values: Any, parameters: Sequence[str], place: str) -> dict[str, Any]:
    if not hasattr(values, "items"):
        if not _is_sequence(values) or len(values) != len(parameters):
            raise InputError(
                f"{place}: found {excerpt(values)}. Give values by name, or a list with one for each of "
                f"{listed(parameters)}."
            )
        return dict(zip(parameters, values, strict=True))
    given = {}
    for key, value in values.items():
        name = str(getattr(key, "name", key))
        is_vector = _is_sequence(value) and name not in parameters
        entries = [(f"{name}[{n}]", item) for n, item in enumerate(value)] if is_vector else [(name, value)]
        for element, item in entries:
            if element in given:
                raise InputError(f"{place}: {excerpt(element)} is given twice. Give it one value.")
            given[element] = item
    return given


def _finite(value: Any, name: str, place: str) -> float:
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    is_number = isinstance(value, float | int | Real) and not isinstance(value, bool)
    if is_number and abs(value) <= 1e300:
        return float(value)
    raise InputError(f"{place}: {excerpt(name)} is {excerpt(value)}, and must be a finite real number.")
