"""The way of one copy past every probe: the gates between its couplings, and the qubit that each reads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.walk import inverse, light_cone
from qasmshadow.methods.pointers.circuits.pauli_walk import walk
from qasmshadow.methods.pointers.measurement import Probe
from qasmshadow.problem.problem import Effect

# A probe's number, and one of its terms.
_Term = tuple[int, Effect, float]


@dataclass
class Stop:
    """After `gates`, the qubit `flag` reads 1 exactly on the effect, and moves the pointer by `scale`."""

    gates: Circuit
    flag: int
    effect: Effect
    scale: float


@dataclass
class Visit:
    """The couplings to one probe. If it has several steps, each ends with `way_back`."""

    number: int
    probe: Probe
    stops: list[Stop] = field(default_factory=list)
    way_back: Circuit = ()


def tour(probes: Sequence[Probe]) -> list[Visit]:
    """Each probe once, in an order that differs from theirs only between effects that commute.

    Nothing is undone after the last coupling, and no gate is kept that cannot reach a coupling.
    """
    legs = [
        list(leg) for _, leg in groupby(enumerate(probes), lambda item: item[0] if item[1].steps > 1 else -1)
    ]
    visits: dict[int, Visit] = {}
    for leg in legs:
        terms = [(number, *term) for number, probe in leg for term in probe.terms]
        way = _Way(probes)
        for number, stop in way.through(terms, closed=leg is not legs[-1] or leg[0][1].steps > 1):
            visit = visits.setdefault(number, Visit(number, probes[number]))
            if visit.stops and not stop.gates and stop.effect is visit.stops[-1].effect:
                visit.stops[-1].scale += stop.scale
            else:
                visit.stops.append(stop)
        visit.way_back = way.undo
    _trim(list(visits.values()))
    return list(visits.values())


class _Way:
    def __init__(self, probes: Sequence[Probe]) -> None:
        self._probes = probes
        # The gates that would take the copy back to the frame in which it was prepared.
        self.undo: Circuit = ()

    def through(self, terms: Sequence[_Term], closed: bool) -> Iterator[tuple[int, Stop]]:
        """Each term's probe and stop. Unless the way is `closed`, `undo` is empty afterwards."""
        runs = [list(run) for _, run in groupby(terms, lambda term: term[1].pauli is None)]
        for run in runs:
            if run[0][1].pauli:
                yield from self._through_paulis(run, closed or run is not runs[-1])
                continue
            for number, effect, scale in run:
                yield number, Stop(self.undo + effect.marker, effect.flag, effect, scale)
                self.undo = inverse(effect.marker)
        if not closed:
            self.undo = ()

    def _through_paulis(self, terms: Sequence[_Term], closed: bool) -> Iterator[tuple[int, Stop]]:
        # The terms of a sum stay together, since some layouts hold one pointer at a time.
        pools = groupby(terms, lambda term: term[0] if len(self._probes[term[0]].terms) > 1 else -1)
        paulis = tuple(tuple(effect.pauli for _, effect, _ in pool if effect.pauli) for _, pool in pools)
        hops, way_back = walk(paulis, closed)
        for hop in hops:
            number, effect, scale = terms[hop.number]
            yield number, Stop(self.undo + hop.gates, hop.flag, effect, scale)
            self.undo = ()
        self.undo = way_back


def _trim(visits: Sequence[Visit]) -> None:
    reached: set[Index] = set()
    for visit in reversed(visits):
        if visit.probe.steps > 1:
            # Whatever one step touches may reach a coupling of the next.
            circuits = [visit.way_back, *(stop.gates for stop in visit.stops)]
            reached.update(qubit for circuit in circuits for step in circuit for qubit in step.qubits)
            reached.update(stop.flag for stop in visit.stops)
            continue
        visit.way_back = light_cone(visit.way_back, reached)
        for stop in reversed(visit.stops):
            reached.add(stop.flag)
            stop.gates = light_cone(stop.gates, reached)
