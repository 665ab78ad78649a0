"""Shots as runs of output records, in order or with labels: what QIR logs and Selene's shots share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import no_shots, position_of, table_outcomes
from qasmshadow.formats.results.form import Reading
from qasmshadow.formats.results.weights import dropped
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# Quantinuum's runtime puts a record's type before its label.
_TYPED = re.compile(r"\AUSER:\w+:")


@dataclass(frozen=True)
class Record:
    """One kind of record. Results repeat a few kinds, so each is parsed once and known by its number."""

    values: tuple[int, ...] = ()
    label: str = ""
    names_program: bool = False
    fails_shot: bool = False
    # Why it cannot be a record of this program. That is harmless in a shot that failed.
    fault: str = ""


def bare_label(label: str) -> str:
    """A label without its quotes and its type.

    >>> bare_label('"r5"'), bare_label("USER:RESULT:r5")
    ('r5', 'r5')
    """
    quoted = len(label) > 1 and label[0] == label[-1] == '"'
    return _TYPED.sub("", label[1:-1] if quoted else label)


def record_outcomes(
    kinds: Sequence[Record],
    codes: NDArray[np.int32],
    ends: NDArray[np.intp],
    reading: Reading,
    place_of: Callable[[int], str],
) -> Outcomes:
    """`codes` gives each record's kind, and shot i ends before `ends[i]`. `place_of` locates a record."""
    if not len(ends):
        raise no_shots(reading.place)

    def marked(test: Callable[[Record], object]) -> NDArray[np.bool_]:
        return np.array([bool(test(kind)) for kind in kinds], bool)[codes]

    failed = np.zeros(len(ends), bool)
    failed[np.searchsorted(ends, np.flatnonzero(marked(lambda kind: kind.fails_shot)), "right")] = True
    notes = dropped(int(failed.sum()), len(ends), "ended with a non-zero status", reading)
    counted = ~np.repeat(failed, np.diff(ends, prepend=0))
    if (faulty := counted & marked(lambda kind: kind.fault)).any():
        raise InputError(f"{place_of(int(faulty.argmax()))}: {kinds[codes[faulty.argmax()]].fault}")

    # From here on there is one entry for each value: an array record has several.
    counted &= marked(lambda kind: kind.values)
    sizes = np.array([len(kind.values) for kind in kinds], np.int32)
    entries = (np.cumsum(sizes, dtype=np.int32) - sizes)[codes[counted]]
    ends = ends[~failed]
    totals = np.searchsorted(np.flatnonzero(counted), ends)
    if sizes.max(initial=0) > 1:
        repeats = sizes[codes[counted]]
        before = np.concatenate([[0], np.cumsum(repeats)])
        entries, totals = np.repeat(entries - before[:-1], repeats) + np.arange(before[-1]), before[totals]

    output = reading.output
    width = len(output.fields) if output.records == "counts" else output.bits
    lengths = np.diff(totals, prepend=0)
    if (odd := lengths != width).any():
        raise InputError(
            f"{place_of(int(ends[odd.argmax()]) - 1)}: this shot records {lengths[odd.argmax()]} values, and "
            f"this program gives {width} {output.records}. Give the results of this program."
        )
    table = _in_order(kinds, entries.reshape(-1, width), reading, lambda shot: place_of(int(ends[shot]) - 1))
    outcomes = table_outcomes(table, None, reading, notes)
    return replace(
        outcomes, names_program=any(kind.names_program for kind in kinds), dropped=int(failed.sum())
    )


def _in_order(
    kinds: Sequence[Record], entries: NDArray[np.int32], reading: Reading, place_of: Callable[[int], str]
) -> NDArray[np.int32]:
    """With labels, a backend may record in any order."""
    values = np.array([value for kind in kinds for value in kind.values], np.int32)[entries]
    labels = [kind.label for kind in kinds for _ in kind.values]
    width = entries.shape[1]
    found = [position_of(label) for label in labels]
    positions = np.array([-1 if position is None else position for position in found], np.int32)[entries]
    if (positions < 0).all():
        return _as_recorded(values, np.unique(labels, return_inverse=True)[1][entries], labels, reading)
    reading.require_first_bit("left")
    table = np.full_like(values, -1)
    known = (positions >= 0) & (positions < width)
    np.put_along_axis(table, np.where(known, positions, 0), values, axis=1)
    if (odd := ((table < 0) | ~known).any(axis=1)).any():
        raise InputError(
            f"{place_of(int(odd.argmax()))}: this shot's labels repeat or leave a gap. They must be r0 to "
            f"r{width - 1}."
        )
    return table


def _as_recorded(
    values: NDArray[np.int32], label_codes: NDArray[np.intp], labels: list[str], reading: Reading
) -> NDArray[np.int32]:
    """Labels that are not ours come from another compiler, and QDK's for one may reverse the bits."""
    foreign = next(filter(None, labels), None)
    steady = bool((label_codes == label_codes[0]).all())
    if foreign is not None and (not steady or reading.first_bit is None):
        remedy = ", or pass --first-bit left if bit 0 is recorded first and right if last" if steady else ""
        raise reading.fault(
            f"it has the label {excerpt(foreign, 40)}, and this program's are r0 to r{values.shape[1] - 1}. "
            f"Give the results of this program{remedy}."
        )
    return values[:, ::-1] if reading.first_bit == "right" else values
