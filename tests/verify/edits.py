"""Every single edit of a program's text, of the kinds that `validate` must notice."""

import re
from dataclasses import dataclass
from itertools import pairwise

_ANGLE = re.compile(r"(?:(?<=\()|(?<=double ))-?\d+\.\d+(?:e[-+]\d+)?")
_BOUND = re.compile(r"(?:for int \w+ in \[0:|icmp slt i64 \S+ |\w\[\d+:(?:\d+:)?)(\d+)(?=\]|$)")
_RESET = re.compile(r"\s*(reset |call void @__quantum__qis__reset)")
_MEASUREMENT = re.compile(r"\s*(c\S*(\[.*\])? = measure|measure |call void @__quantum__qis__mz)")
_QASM_GATE = re.compile(r"(\s*(?!(?:OPENQASM|include|qreg|creg|reset|measure) )(\w+)(?:\(\S+\))? )([^=]*);")
_QIR_GATE = re.compile(
    r"(\s*call void @(?:__quantum__qis__(?!mz|reset)|(?=qs_))(\w+?)(?:__body)?\((?:double \S+ )?)(.*)\)"
)
_BIT = re.compile(r"\bc\[[^\]]*\]|%Result\* (?:%\w+|inttoptr \(.*?\))")
_RECORDED = re.compile(r"(?<=_record_output\()(?:i64 %\w+|%Result\* inttoptr \(.*?\))")
SYMMETRIC = ("cz", "cp", "cu1", "cphaseshift", "zz", "rzz")


@dataclass(frozen=True)
class Edit:
    kind: str
    # The first line that differs. For a dropped line, the one that has taken its place.
    line: int
    text: str


def edits_of(text):
    lines = text.split("\n")

    def edit(kind, changes):
        edited = [changes.get(number, line) for number, line in enumerate(lines)]
        return Edit(kind, min(changes) + 1, "\n".join(line for line in edited if line is not None))

    def swaps(kind, pattern, numbers):
        for one, other in pairwise(number for number in numbers if pattern.search(lines[number])):
            first, second = (pattern.search(lines[number])[0] for number in (one, other))
            if first != second:
                yield edit(
                    kind,
                    {one: lines[one].replace(first, second), other: lines[other].replace(second, first)},
                )

    for number, line in enumerate(lines):
        if line.lstrip().startswith(("//", ";")):
            continue
        if angle := _ANGLE.search(line):
            yield edit("angle", {number: _put(line, angle.span(), f"{float(angle[0]) * 1.05:.17e}")})
        for bound in _BOUND.finditer(line):
            for change in (1, -1):
                kind = "slice" if "[" in line and "for" not in line else "loop bound"
                # One more at the end of a strided slice selects the same qubits.
                if change < 0 or bound[0].count(":") < 2:
                    yield edit(kind, {number: _put(line, bound.span(1), int(bound[1]) + change)})
        if _RESET.match(line):
            yield edit("dropped reset", {number: None})
        elif _MEASUREMENT.match(line):
            yield edit("dropped measurement", {number: None})
        elif gate := _QIR_GATE.fullmatch(line) or _QASM_GATE.fullmatch(line):
            yield edit("dropped gate", {number: None})
            first, *rest = gate[3].split(", ")
            if rest:
                swapped = _put(line, gate.span(3), ", ".join([rest[0], first, *rest[1:]]))
                yield edit(
                    "symmetric swap" if gate[2] in SYMMETRIC else "swapped operands", {number: swapped}
                )

    measurements = [number for number, line in enumerate(lines) if _MEASUREMENT.match(line)]
    yield from swaps("swapped bits", _BIT, measurements)
    records = [number for number, line in enumerate(lines) if re.search(r"call.*(int|result)_record", line)]
    yield from swaps("swapped records", _RECORDED, records)
    for one, other in pairwise(records):
        yield edit("swapped records", {one: lines[other], other: lines[one]})


def _put(line, span, text):
    return f"{line[: span[0]]}{text}{line[span[1] :]}"
