"""Reading QIR text into a listing. The blocks of a function must stand in the order in which they run."""

import re
from collections.abc import Iterable, Iterator

from qasmshadow.formats.feed_forward import conditional_cz
from qasmshadow.formats.listing import MEASURE, RESET, Definition, Entry, Step, Use
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import syntax as ll
from qasmshadow.formats.qir.facts import ModuleFacts, Signature, Stated, signature_of
from qasmshadow.formats.qir.records import Records
from qasmshadow.formats.qir.values import Condition, Value, Values
from qasmshadow.formats.shortcuts import Shortcuts, Slot
from qasmshadow.formats.source import Unreadable
from qasmshadow.ir.counting import FEED_FORWARD
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import Index, offset_of

Lines = Iterator[tuple[int, str]]

_SPELLINGS = {"sdg": "s__adj", "tdg": "t__adj", MEASURE: "mz__body"}
OPERATIONS = {
    f"__quantum__qis__{_SPELLINGS.get(name, name + '__body')}": name for name in (*GATES, MEASURE, RESET)
}
_ADDRESS = re.compile(r"\(i64 ([0-9]{1,18}) to")


class QirReader:
    def __init__(self, manifest: Emitted) -> None:
        self.last_line = 1
        self.facts = ModuleFacts()
        self.manifest = manifest
        self.records = Records(manifest)
        self._written: dict[str, tuple[Signature, list[tuple[int, str]]]] = {}
        self._definitions: dict[str, Definition] = {}

    def entries(self, lines: Iterable[tuple[int, str]]) -> Iterator[Entry]:
        rest = iter(lines)
        # Functions and labels may follow their use, so the entry point waits unless the file may be huge.
        waiting: list[tuple[int, str]] = []
        for self.last_line, line in rest:
            try:
                text = ll.tidy(line)
                if header := ll.DEFINE.fullmatch(text):
                    signature = signature_of(self.last_line, header)
                    if signature.parameters:
                        self.facts.capabilities.setdefault("ir_functions", self.last_line)
                        self._written[header[2]] = signature, self._to_closing_brace(rest)
                    elif self.facts.entry:
                        raise Fault("this is a second entry point.")
                    elif self.manifest.target.definitions:
                        self.facts.entry, waiting = signature, self._to_closing_brace(rest)
                    else:
                        self.facts.entry = signature
                        yield from _Function(self, signature).entries(rest)
                elif text:
                    self.facts.take(self.last_line, text)
            except Fault as fault:
                fault.line = fault.line or self.last_line
                raise
        self.facts.last_line = self.last_line
        if not self.facts.entry:
            raise Unreadable("the file ends without an entry point.", self.last_line)
        if waiting:
            yield from _Function(self, self.facts.entry).entries(iter(waiting))
        # An operation that is missing at the end belongs before the output.
        self.last_line = next((block["output"] for block in self.facts.blocks if "output" in block), 1)

    def definition(self, name: str) -> Definition:
        if name not in self._definitions:
            if name not in self._written:
                raise Fault(
                    f"{name} is no operation of {self.manifest.target.title}, nor a finished function."
                )
            signature, lines = self._written.pop(name)
            body = tuple(_Function(self, signature).entries(iter(lines)))
            for line, node in body:
                if not isinstance(node, Use) and (not isinstance(node, Step) or node.name not in GATES):
                    raise Fault("a function other than the entry point holds only gates.", line)
            self._definitions[name] = Definition(name, len(signature.parameters), body, lines[-1][0] - 1)
        return self._definitions[name]

    def _to_closing_brace(self, rest: Lines) -> list[tuple[int, str]]:
        lines = []
        for self.last_line, line in rest:
            lines.append((self.last_line, line))
            if "}" in line and ll.tidy(line) == "}":
                return lines
        raise Unreadable("the file ends inside a function.")


class _Function:
    def __init__(self, reader: QirReader, signature: Signature) -> None:
        self._reader, self._facts = reader, reader.facts
        self._is_entry = signature is reader.facts.entry
        self._line = signature.line
        self._lines: Lines = iter(())
        self._values = Values()
        self._shortcuts = Shortcuts(_ADDRESS)
        self._measured: set[Index] = set()
        # The block under way: None between blocks. An unnamed first block is numbered.
        self._label: str | None = "0"
        self._previous_label = self._next_label = ""
        self._empty, self._returned = True, False
        self._calls: dict[str, int] = {}
        self._blocks = reader.facts.blocks if self._is_entry else []
        self._blocks.append(self._calls)
        for number, parameter in enumerate(signature.parameters):
            found = ll.POINTER.fullmatch(parameter)
            if not found or not found[2]:
                raise Fault("a function takes only qubits.", signature.line)
            self._values.define(found[2], Value(found[1], number))

    def entries(self, lines: Lines) -> Iterator[Entry]:
        recall, loops = self._shortcuts.recall, self._values.loops
        self._lines = lines
        for self._line, line in lines:
            if not loops and (node := recall(line)):
                yield self._line, node
                continue
            try:
                text = ll.tidy(line)
                if text == "}":
                    if not self._returned or loops:
                        raise Fault("the function ends before it returns, or inside a loop.")
                    return
                entry = self._instruction(text, line) if text else None
            except Fault as fault:
                fault.line = fault.line or self._line
                raise
            if entry and loops:
                loops[-1].body.append(entry)
            elif entry:
                yield entry
        raise Unreadable("the file ends inside a function.", self._line)

    def _instruction(self, text: str, line: str) -> Entry | None:
        values = self._values
        if found := ll.LABEL.fullmatch(text):
            self._enter(found[1])
            return None
        if self._label is None:
            raise ll.unreadable(text, "the label of a block")
        if found := ll.PHI.fullmatch(text):
            if not self._empty:
                raise Fault("a phi must come first in its block.")
            self._uses("backwards_branching", "int_computations")
            values.phi(self._line, found, self._label, self._previous_label)
            return None
        self._empty = False
        if found := ll.CALL.fullmatch(text):
            node = self._call(found[1], found[3], ll.arguments_of(found[4]))
            if isinstance(node, Step) and node.name != MEASURE and not self._facts.capabilities:
                slots = [Slot(number, 0, 2**63) for number in range(len(node.operands))]
                self._shortcuts.learn(line, node, slots if ";" not in line else [])
            return (self._line, node) if node else None
        if found := ll.ARITHMETIC.fullmatch(text):
            self._uses("int_computations")
            values.compute(found[1], found[2], found[3], found[4])
        elif found := ll.CAST.fullmatch(text):
            self._uses("int_computations")
            number = values.number(found[3] or found[4], found[2] or "i64")
            values.define(found[1], Value(found[5] or "i64", number))
        elif found := ll.COMPARE.fullmatch(text):
            left, right = values.number(found[3]), values.number(found[4])
            values.define(found[1], Condition(self._line, found[2], left, right))
        elif found := ll.JUMP.fullmatch(text):
            self._leave(found[1])
        elif found := ll.BRANCH.fullmatch(text):
            result = values.result_in(found[1])
            if result is not None:
                return self._line, self._conditional(result, found[2], found[3])
            loop = values.close_loop(self._line, found[1], found[2], self._label)
            self._leave(found[3])
            return loop
        elif found := ll.RETURN.fullmatch(text):
            self._leave("")
            self._returned = True
            if self._is_entry:
                self._facts.returned = Stated(self._line, found[1])
                self._reader.records.finish()
        else:
            raise ll.unreadable(text, "an instruction of a QIR program")
        return None

    def _conditional(self, result: Index, taken: str, after: str) -> Use:
        """Read the block `taken`, which must come next and lead on to `after`."""
        if FEED_FORWARD not in self._reader.manifest.target.features:
            raise Fault(f"{self._reader.manifest.target.title} has no branches on measurements.")
        texts = filter(None, (ll.tidy(line) for _, line in self._lines))
        if next(texts, "") != f"{taken}:":
            raise Fault(f"the block {taken} must follow its branch.")
        body: list[Entry] = []
        for text in texts:
            if text == f"br label %{after}" and next(texts, "") == f"{after}:":
                self._previous_label, self._label = taken, after
                return conditional_cz(result, tuple(body))
            if ll.CAST.fullmatch(text):
                self._instruction(text, text)
                continue
            found = ll.CALL.fullmatch(text)
            node = found and self._call(found[1], found[3], ll.arguments_of(found[4]))
            if not node:
                break
            body.append((self._line, node))
        raise Fault(f"the block {taken} must hold only gates, and go straight on to {after}.")

    def _enter(self, label: str) -> None:
        if not (self._empty and self._label == "0" and not self._previous_label):
            if self._label is not None or label != self._next_label:
                raise Fault(f"the block before {label} does not end in a branch to it.")
            self._calls = {}
            self._blocks.append(self._calls)
        self._label, self._empty = label, True

    def _leave(self, target: str) -> None:
        self._previous_label, self._label, self._next_label = self._label or "", None, target
        # Each block's first call of a kind must be noted.
        self._shortcuts.forget()

    def _uses(self, *capabilities: str) -> None:
        for capability in capabilities:
            self._facts.capabilities.setdefault(capability, self._line)

    def _call(self, result: str | None, function: str, arguments: list[str]) -> Step | Use | None:
        if function.startswith("__quantum__"):
            self._facts.called.setdefault(function, self._line)
        if function.startswith("__quantum__rt__"):
            self._runtime_call(result, function.removeprefix("__quantum__rt__"), arguments)
            return None
        if self._is_entry and self._reader.records.started:
            raise Fault("this operation comes after the output has begun.")
        name = OPERATIONS.get(function)
        self._calls.setdefault(name if name in (MEASURE, RESET) else "gate", self._line)
        if name is None:
            definition = self._reader.definition(function)
            return Use(definition, self._addresses(arguments, ["Qubit"] * definition.qubits))
        if name == MEASURE:
            return self._measurement(*self._addresses(arguments, ["Qubit", "Result"]))
        angle = None
        if name in GATES and GATES[name].is_rotation and arguments:
            angle = ll.double_of(arguments.pop(0))
        return Step(
            name, self._addresses(arguments, ["Qubit"] * (GATES[name].qubits if name in GATES else 1)), angle
        )

    def _measurement(self, qubit: Index, result: Index) -> Step:
        manifest = self._reader.manifest
        if manifest.records == "counts" or offset_of(result) >= manifest.data_bits:
            self._values.measure(self._line, result)
        if qubit in self._measured:
            self._facts.measures_again = self._facts.measures_again or self._line
        self._measured.add(qubit)
        return Step(MEASURE, (qubit, result))

    def _runtime_call(self, result: str | None, function: str, arguments: list[str]) -> None:
        records, values = self._reader.records, self._values
        is_record = function.endswith("_record_output")
        if not self._is_entry or (is_record and values.loops):
            raise Fault(f"{function} may not be called in a {'loop' if self._is_entry else 'function'}.")
        self._calls.setdefault("output" if is_record else function, self._line)
        match function, arguments:
            case "initialize", [_]:
                pass
            case "read_result", _ if result:
                values.read(result, *self._addresses(arguments, ["Result"]))
            case "array_record_output", [size, label]:
                records.array(self._integer(size), self._text(label))
            case "result_record_output", [recorded, label]:
                records.result(self._addresses([recorded], ["Result"])[0], self._text(label))
            case "int_record_output", [recorded, label]:
                records.integer(self._integer(recorded), self._text(label), values.readings)
            case _:
                raise Fault(f"a program of ours makes no such call of {function}.")

    def _addresses(self, arguments: list[str], kinds: list[str]) -> tuple[Index, ...]:
        if len(arguments) != len(kinds):
            raise Fault(f"this call has {len(arguments)} qubit(s) or result(s), and needs {len(kinds)}.")
        addresses = []
        for argument, kind in zip(arguments, kinds, strict=True):
            found = ll.POINTER.fullmatch(argument)
            if not found:
                raise ll.unreadable(argument, f"a {kind}")
            if found[1] in ("%Qubit*", "%Result*") and found[1] != f"%{kind}*":
                raise Fault(f"found a {found[1]}, where a %{kind}* belongs.")
            addresses.append(self._values.number(found[2], found[1]) if found[2] else int(found[3] or 0))
        return tuple(addresses)

    def _integer(self, argument: str) -> Index:
        found = ll.INTEGER.fullmatch(argument)
        if not found:
            raise ll.unreadable(argument, "an i64")
        return self._values.number(found[1])

    def _text(self, argument: str) -> str:
        found = ll.GLOBAL.fullmatch(argument)
        if not found or (found[1] or found[3]) not in self._facts.constants:
            raise ll.unreadable(argument, "the address of a label")
        return self._facts.constants[found[1] or found[3]]
