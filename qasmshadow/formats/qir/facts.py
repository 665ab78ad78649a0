"""What a QIR file says about itself, gathered while it is read."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import syntax as ll


class Stated(NamedTuple):
    line: int
    text: str


class Signature(NamedTuple):
    line: int
    returns: str
    parameters: list[str]
    # Its own attributes, or the numbers of groups of them.
    attributes: str


@dataclass
class ModuleFacts:
    last_line: int = 1
    entry: Signature | None = None
    declared: dict[str, Signature] = field(default_factory=dict)
    # Each external function with the line of its first call.
    called: dict[str, int] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    attribute_groups: dict[str, Stated] = field(default_factory=dict)
    metadata: dict[str, Stated] = field(default_factory=dict)
    # For each block of the entry point, the kinds of call in it with the line of the first of each.
    blocks: list[dict[str, int]] = field(default_factory=list)
    returned: Stated | None = None
    # The optional capabilities that the code uses, under their flags' names, with the line of first use.
    capabilities: dict[str, int] = field(default_factory=dict)
    # The first line that measures a qubit for the second time.
    measures_again: int | None = None

    def take(self, line: int, text: str) -> None:
        """Note one line from outside any function."""
        if found := ll.TEXT_CONSTANT.fullmatch(text):
            if found[1] in self.constants:
                raise Fault(f"{found[1]} is defined twice.")
            self.constants[found[1]] = found[3]
        elif found := ll.DECLARE.fullmatch(text):
            self.declared[found[2]] = signature_of(line, found)
        elif found := ll.ATTRIBUTES.fullmatch(text):
            self.attribute_groups[found[1]] = Stated(line, found[2])
        elif found := ll.METADATA.fullmatch(text):
            self.metadata[found[1]] = Stated(line, found[2])
        elif not ll.TYPE.fullmatch(text) and not ll.IGNORED.fullmatch(text):
            raise ll.unreadable(text, "a part of a QIR module")

    def attributes_of(self, function: Signature) -> tuple[int, dict[str, str]]:
        """A function's attributes, and the line that states them."""
        numbers = re.findall(r"#\d+", function.attributes)
        groups = [self.attribute_groups[number] for number in numbers if number in self.attribute_groups]
        text = " ".join([function.attributes, *(group.text for group in groups)])
        return groups[0].line if groups else function.line, dict(
            re.findall(r'"([^"]*)"(?:="([^"]*)")?', text)
        )

    def flags(self) -> dict[str, Stated]:
        """The module's flags, with the metadata that they refer to written out."""
        flags = {}
        for name in self.metadata.get("!llvm.module.flags", Stated(0, "")).text.split(","):
            line, text = self.metadata.get(name, Stated(0, ""))
            if found := re.fullmatch(r'i32 \d+,!"(\w+)",(.*)', text):
                listed = self.metadata.get(found[2])
                flags[found[1]] = Stated(line, f"!{{{listed.text}}}" if listed else found[2])
        return flags


def signature_of(line: int, header: re.Match[str]) -> Signature:
    return Signature(line, header[1], ll.arguments_of(header[3]), header[4])
