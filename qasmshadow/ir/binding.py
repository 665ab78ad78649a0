"""Putting values in the place of parameters, in a time that follows the open gates and not the program."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from qasmshadow.ir.angles import OpenAngle, Point, is_open
from qasmshadow.ir.nodes import Block, Call, Circuit, Gate, Program, Repeat
from qasmshadow.support.errors import InputError

T = TypeVar("T")
# Makes one node from the point and the nodes that were made before it.
_Maker = Callable[[Point, list[Any]], Any]


def guessed_at(circuit: Circuit, guess: Point | None) -> Circuit:
    """The same open circuit under another planning guess."""
    return tuple(
        replace(step, angle=step.angle.guessed_at(guess)) if isinstance(step.angle, OpenAngle) else step
        for step in circuit
    )


def open_angles(operation: Gate | Call) -> list[float]:
    """The different open angles of a gate, or of all gates behind a call, in order of appearance."""
    if isinstance(operation, Gate):
        return [angle for angle in operation.parameters if is_open(angle)]
    angles: dict[float, None] = {}
    for step in operation.block.body:
        angles.update(dict.fromkeys(open_angles(step)))
    return list(angles)


class Binder:
    """Finds the open gates of some programs and circuits once, and then binds them at any point.

    >>> step = Gate("rx", (0,), 2 * OpenAngle.of("theta"))
    >>> Binder([(step,)]).at({"theta": 0.25})[0][0].angle
    0.5
    """

    def __init__(self, roots: Sequence[Program | Circuit]) -> None:
        self._roots = roots
        self._makers: list[_Maker] = []
        # Each node's place among the makers, or None if it is not open. Equal gates share one.
        self._places: dict[object, int | None] = {}
        self._root_places = [self._place(root) for root in roots]
        self._places.clear()

    def at(self, point: Point) -> list[Any]:
        """The roots with these values. Whatever is not open is shared with the originals."""
        made: list[Any] = []
        for maker in self._makers:
            made.append(maker(point, made))
        places = zip(self._roots, self._root_places, strict=True)
        return [root if place is None else made[place] for root, place in places]

    def _place(self, node: Any) -> int | None:
        if isinstance(node, Gate) and not node.pinned:
            return None
        key = node if isinstance(node, Gate) else id(node)
        if key not in self._places:
            maker = self._maker(node)
            self._places[key] = None if maker is None else len(self._makers)
            if maker is not None:
                self._makers.append(maker)
        return self._places[key]

    def _maker(self, node: Any) -> _Maker | None:
        if isinstance(node, Gate):
            return (lambda point, _: _bound_gate(node, point)) if open_angles(node) else None
        if isinstance(node, tuple):
            places = [(position, self._place(step)) for position, step in enumerate(node)]
            holes = [(position, place) for position, place in places if place is not None]
            return (lambda _, made: _filled(node, holes, made)) if holes else None
        if not isinstance(node, Call | Block | Repeat | Program):
            return None
        part = "block" if isinstance(node, Call) else "body"
        inner = self._place(getattr(node, part))
        return None if inner is None else lambda _, made: unchecked_replace(node, **{part: made[inner]})


def unchecked_replace(node: T, **changes: Any) -> T:
    """`dataclasses.replace` without the constructor's checks, for changes that cannot affect them."""
    twin = object.__new__(type(node))
    for name in node.__dataclass_fields__:  # type: ignore[attr-defined]
        object.__setattr__(twin, name, changes[name] if name in changes else getattr(node, name))
    return twin


def _filled(body: tuple[Any, ...], holes: list[tuple[int, int]], made: list[Any]) -> tuple[Any, ...]:
    steps = list(body)
    for position, place in holes:
        steps[position] = made[place]
    return tuple(steps)


def _bound_gate(step: Gate, point: Point) -> Gate:
    angle = None if step.angle is None else _value(step.angle, point)
    # Trapped-ion machines take phases from 0 to 2π only.
    phases = tuple([_value(phase, point) % math.tau for phase in step.phases]) if step.phases else ()
    return unchecked_replace(step, angle=angle, phases=phases)


def _value(angle: float, point: Point) -> float:
    value = angle.at(point) if isinstance(angle, OpenAngle) else angle
    if not math.isfinite(value):
        raise InputError("bind: these values make an angle overflow. Use smaller ones.")
    return value
