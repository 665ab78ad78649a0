"""Which measurements of a trace make up each field of the output."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import combinations

from qasmshadow.ir.index import Index, offset_of, strides_of
from qasmshadow.ir.nodes import Field
from qasmshadow.verify.frame import Reading
from qasmshadow.verify.lanes import Lane
from qasmshadow.verify.verdicts import Differs, NotProved


class BitMap:
    """The manifest's fields. With `add_up`, as in QIR that records counts, a bit is a field's number."""

    def __init__(self, fields: Sequence[Field], add_up: bool) -> None:
        self.fields, self.add_up = fields, add_up
        self.data_bits = len(fields) if add_up else sum(field.size for field in fields)
        self._starts = range(len(fields)) if add_up else [field.start for field in fields]

    def is_data(self, bit: Index) -> bool:
        """Otherwise it is scratch."""
        lowest = offset_of(bit) if all(stride > 0 for _, stride in strides_of(bit)) else 0
        return lowest < self.data_bits

    def is_counted(self, bit: Index) -> bool:
        """Whether the order of its field's bits is of no account."""
        return not self.is_data(bit) or self.fields[self.field_of(bit)].tally

    def field_of(self, bit: Index) -> int:
        """Its number."""
        return bisect_right(self._starts, offset_of(bit)) - 1

    def sorted(self, readings: Sequence[Reading], last_line: int) -> list[list[Reading]]:
        """For each field, the readings that write each of its bits exactly once, by rising bit."""
        by_field: list[list[Reading]] = [[] for _ in self.fields]
        for reading in sorted(readings, key=lambda reading: offset_of(reading.bit)):
            by_field[self.field_of(reading.bit)].append(reading)
        for number, (field, own) in enumerate(zip(self.fields, by_field, strict=True)):
            if not self.add_up:
                _require_apart(own, field)
            found = sum(math.prod(reading.loops.values()) for reading in own)
            if found != field.size:
                raise Differs(
                    f"{found:,} bits of output {number} are measured, where the manifest has {field.size:,}.",
                    own[-1].line if own else last_line,
                )
        return by_field


def _require_apart(readings: Sequence[Reading], field: Field) -> None:
    looped = [(_bits_of(reading), reading) for reading in readings if reading.loops]
    single = [(Lane(offset_of(one.bit), 1, 1), one) for one in readings if looped and not one.loops]
    for bits, reading in looped:
        if bits.last >= field.start + field.size:
            raise NotProved("this loop's measurements run on beyond the bits of their effect.", reading.line)
    for (bits, _), (others, reading) in [
        *combinations(looped, 2),
        *((one, two) for one in looped for two in single),
    ]:
        if bits.meets(others):
            raise NotProved("this measurement writes bits that another one writes too.", reading.line)


def _bits_of(reading: Reading) -> Lane:
    steps = sorted((stride, reading.loops[name]) for name, stride in strides_of(reading.bit))
    lane = Lane(offset_of(reading.bit), steps[0][0], 1)
    for stride, rounds in steps:
        if stride != lane.stride * lane.size or stride < 0:
            raise NotProved("the bits of this measurement are not evenly spaced.", reading.line)
        lane = lane._replace(size=lane.size * rounds)
    return lane
