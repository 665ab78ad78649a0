"""What stands beside the shots. Each member is obeyed, known to be harmless, named in a note, or refused."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.results.bits import OtherProgram
from qasmshadow.formats.results.form import FIRST_BITS, REGISTER, Reading, is_list
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt

# Keys are compared in lower case and without separators. These hold shots, the most trustworthy first.
_SHOTS = ("rawcounts", REGISTER, "counts", "measurementcounts", "memory", "histogram", "probabilities")
_NUMBER_OF_SHOTS = re.compile(r"(n|num|numberof|total|requested)?(shots|repetitions)|total")
_SUCCESSFUL_SHOTS = re.compile(r"(num)?successfulshots")
_ORDER = re.compile(r"endian|(^|bits?|byte|string|basis|wire)order|^revers|reversed$|first(qu)?bit|^[lm]sb")
_LIST_OF_BITS = re.compile(r"bits|wires|layout|mapping|permutation")
_PROCESSED = re.compile(r"mitigat|quasi|corrected|postselect")
_NESTED = re.compile(r"(circuit)?meta(data)?|header|options|settings|errormitigation|info")
_HARMLESS = re.compile(
    r"((job|task|circuit|program|backend|device|experiment)?(id|arn|name|label|version)?)|seed(simulator)?"
    r"|date|time(stamp|taken)?|(created|started|ended|completed)(at)?|machine|target|provider|description"
    r"|comment|title|(n|num)(qu|cl)?bits|memoryslots|debias(ing)?"
)
_FINE_STATUSES = ("true", "done", "completed", "succeeded", "success")
_SHARPENING = ("sharpen", "voting", "plurality")
_MAX_DEPTH = 4


def shots_key(content: Any) -> str | None:
    """The member that holds the shots: one with a usual name, or else the only one that could.

    >>> shots_key({"counts": {}, "raw_counts": {}}), shots_key({"ro": [], "shots": 5, "metadata": {}})
    ('raw_counts', 'ro')
    """
    if not isinstance(content, Mapping):
        return None
    keys = {_plain(key): key for key, value in content.items() if _is_collection(value)}
    for name in _SHOTS:
        if name in keys:
            return str(keys[name])
    candidates = [key for name, key in keys.items() if not _NESTED.fullmatch(name)]
    return str(candidates[0]) if len(candidates) == 1 else None


@dataclass(frozen=True)
class Members:
    """Those around one circuit's shots, from the outermost inwards."""

    beside: tuple[tuple[str, Any], ...] = ()
    # The keys under which the shots themselves were found.
    path: tuple[str, ...] = ()

    def with_more(self, members: Mapping[Any, Any]) -> "Members":
        return replace(self, beside=(*self.beside, *_flattened(members)))

    def inside(self, content: Mapping[str, Any], key: str) -> "Members":
        """With the other members of `content`, whose shots stand under `key`."""
        others = {name: value for name, value in content.items() if name != key}
        if _plain(key) == "counts":
            # Qiskit lists the same shots one by one.
            others.pop("memory", None)
        return replace(self.with_more(others), path=(*self.path, key))

    def statements(self, reading: Reading, bit_strings: bool) -> "Statements":
        """What they say. Endianness has an agreed meaning only where the shots are `bit_strings`."""
        found = Statements(reading, bit_strings)
        for key in self.path:
            found.read_name(key)
        for key, value in self.beside:
            found.read_member(key, value)
        return found


@dataclass
class Statements:
    """What the members say about one circuit's shots."""

    # With the order and the number of shots that they state.
    reading: Reading
    bit_strings: bool
    requested_shots: int | None = None
    successful_shots: int | None = None
    names_program: bool = False
    unknown: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def read_name(self, key: str) -> None:
        """Take in the name under which the shots stand."""
        self._tie(program_id_in(key))
        if "sharpen" in _plain(key):
            self._refuse_sharpened(key)
        if _PROCESSED.search(_plain(key)):
            self.notes.append(
                f"The shots were read from {excerpt(key, 40)}. If these are corrected counts, the intervals "
                "do not hold: give the counts as they were measured."
            )
        if _plain(key) == "rawcounts":
            self.notes.append(Information(f"The shots were read from {key}, as they were measured."))

    def read_member(self, key: str, value: Any) -> None:
        """Take in a member beside the shots."""
        name, word = _plain(key), _plain(value) if isinstance(value, str | bool) else ""
        named = program_id_in(value) if isinstance(value, str) else None
        if name == "programid" and re.fullmatch(r"[0-9a-f]{16}", word):
            named = word
        if named:
            self._tie(named)
        elif "sharpen" in name or (name == "aggregation" and word.startswith(_SHARPENING)):
            if _is_collection(value):
                self.unknown.append(key)
            elif value and word != "false":
                self._refuse_sharpened(key)
        elif _is_count(value) and _SUCCESSFUL_SHOTS.fullmatch(name):
            self.successful_shots = int(value)
        elif _is_count(value) and _NUMBER_OF_SHOTS.fullmatch(name):
            self.requested_shots = int(value)
        elif _ORDER.search(name) or "endian" in word or (_LIST_OF_BITS.search(name) and _is_shuffled(value)):
            self._obey_order(key, value)
        elif not (_HARMLESS.fullmatch(name) or (name in ("status", "success") and word in _FINE_STATUSES)):
            self.unknown.append(key)

    @property
    def shots(self) -> int | None:
        """How many shots they say there are."""
        return self.successful_shots or self.requested_shots

    def applied_to(self, outcomes: Outcomes) -> Outcomes:
        """The outcomes, with notes on all that is unknown or does not add up."""
        notes = [*outcomes.notes, *self.notes]
        if self.shots not in (None, outcomes.shots + outcomes.dropped):
            notes.append(
                f"The result states {self.shots:,} shots and holds {outcomes.shots:,}. If outcomes were left "
                "out or reweighted, such as the rare ones, the estimates are biased: give all the shots."
            )
        if self.unknown:
            names = ", ".join(excerpt(key, 40) for key in dict.fromkeys(self.unknown))
            notes.append(
                f"Not read, beside the shots: {names:.200}. If that changes what the shots mean, the "
                "estimates are wrong."
            )
        return replace(
            outcomes, notes=tuple(notes), names_program=outcomes.names_program or self.names_program
        )

    def _tie(self, program_id: str | None) -> None:
        if program_id is None:
            return
        if program_id != self.reading.output.program_id:
            raise OtherProgram(self.reading.place, program_id, self.reading.output.program_id)
        self.names_program = True

    def _refuse_sharpened(self, key: str) -> None:
        raise self.reading.fault(
            f"{excerpt(key, 40)} says that the histogram is sharpened. That is a vote among the shots and no "
            "sample, so no interval can rest on it. Fetch the job's results without sharpening."
        )

    def _obey_order(self, key: str, value: Any) -> None:
        stated = f"it states the order {excerpt(key, 40)}: {excerpt(value, 40)}"
        first_bit = value if _plain(key) == "firstbit" and isinstance(value, str) else None
        if self.bit_strings and first_bit is None:
            first_bit = _end_by_endianness(key, value)
        if first_bit not in FIRST_BITS:
            raise self.reading.fault(
                f'{stated}, which is not understood. Put "first_bit": "left" or "right" in its place: '
                "the end at which bit 0 stands."
            )
        if self.reading.first_bit not in (None, first_bit):
            raise self.reading.fault(
                f"{stated}, which has bit 0 on the {first_bit}, and --first-bit says "
                f"{self.reading.first_bit}. Leave out the one that is wrong."
            )
        self.reading = replace(self.reading, first_bit=first_bit)


def _end_by_endianness(key: str, value: Any) -> str | None:
    """As Qiskit and Cirq use the words: a little-endian bit string has bit 0 on the right."""
    word = _plain(key) if value is True else _plain(value)
    return {"little": "right", "big": "left"}.get(word.removesuffix("endian"))


def _flattened(members: Mapping[Any, Any], depth: int = 0) -> Iterator[tuple[str, Any]]:
    for key, value in members.items():
        if isinstance(value, Mapping) and _NESTED.fullmatch(_plain(key)) and depth < _MAX_DEPTH:
            yield from _flattened(value, depth + 1)
        elif value is not None:
            yield str(key), value


def _plain(key: object) -> str:
    return re.sub(r"[\W_]", "", str(key)).lower()


def _is_collection(value: Any) -> bool:
    return isinstance(value, Mapping | np.ndarray) or is_list(value) or hasattr(value, "num_bits")


def _is_count(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and 1 <= float(value) <= 2**53


def _is_shuffled(value: Any) -> bool:
    if not is_list(value) or not all(isinstance(item, int) for item in value):
        return False
    return list(value) != sorted(value)
