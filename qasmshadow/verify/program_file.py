"""One file of a set, read once for all the checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from qasmshadow.formats.feed_forward import with_controls
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.qasm.reader import QasmReader
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import llvm
from qasmshadow.formats.qir.arguments import with_constants
from qasmshadow.formats.qir.facts import ModuleFacts
from qasmshadow.formats.qir.reader import QirReader
from qasmshadow.formats.rolling import Listing
from qasmshadow.formats.source import Source, Unreadable
from qasmshadow.formats.symbols import input_names
from qasmshadow.ir.angles import Point
from qasmshadow.manifest.manifest import Part

# Qiskit cannot read the names of its gates.
PYTKET_INCLUDE = "hqslib1.inc"


@dataclass(frozen=True)
class ProgramFile:
    """With a `fault` the listing is empty."""

    source: Source
    part: Part
    listing: Listing = field(default_factory=Listing)
    fault: Fault | None = None
    # Where an operation that is missing at the end belongs.
    last_line: int = 1
    # Of OpenQASM.
    version: int = 0
    declared_qubits: int = 0
    included: str = ""
    suits_qiskit: bool = False
    # Whether each bit is a register of its own.
    names_each_bit: bool = False
    # Of QIR.
    loaded: llvm.Loaded | None = None
    facts: ModuleFacts | None = None
    # Of an open program: the values at which it was read, by their names in the text.
    inputs: Point = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path, part: Part, point: Point | None = None) -> "ProgramFile":
        """Raises InputError only if there is no file to read. An open program is read at a `point`."""
        point = point or {}
        inputs = {written: point[name] for name, written in input_names(list(point)).items()}
        source = Source.open(path)
        if not part.target.is_qir:
            return _read_qasm(source, part, inputs)
        loaded = llvm.load(source)
        if source.is_bitcode and loaded.disassemble is None:
            return cls(source, part, fault=Unreadable("the bitcode cannot be read."), loaded=loaded)
        file = None if source.is_bitcode else _read_qir(source, part, loaded, inputs)
        if loaded.disassemble and (file is None or isinstance(file.fault, Unreadable)):
            # Bitcode, or valid LLVM in a form that we do not read, such as a call over two lines.
            respelled = _read_qir(replace(source, disassembly=loaded.disassemble()), part, loaded, inputs)
            if file is None or not isinstance(respelled.fault, Unreadable):
                return respelled
        assert file is not None
        return file

    @property
    def stated_id(self) -> str | None:
        """The program id in its header, which other compilers drop."""
        return None if self.source.is_bitcode else program_id_in(self.source.head.decode("ascii", "replace"))


def _listed(
    source: Source, reader: QasmReader | QirReader, arguments: Sequence[float] = ()
) -> tuple[Listing, Fault | None]:
    with source.lines() as lines:
        try:
            entries = reader.entries(with_constants(lines, arguments) if arguments else lines)
            return Listing(with_controls(entries)), None
        except Fault as fault:
            return Listing(), fault
        except RecursionError:
            return Listing(), Fault("definitions or loops are nested too deeply.", reader.last_line)


def _read_qasm(source: Source, part: Part, inputs: Point) -> ProgramFile:
    reader = QasmReader(part, inputs)
    listing, fault = _listed(source, reader)
    return ProgramFile(
        source,
        part,
        listing,
        fault,
        reader.last_line,
        version=reader.version or (2 if part.target.name == "qasm2" else 3),
        declared_qubits=reader.declared["qubit"],
        included=reader.included,
        suits_qiskit=reader.included not in ("", PYTKET_INCLUDE) and part.target.loops != "indexed",
        names_each_bit=reader.names_each_bit,
        inputs=inputs,
    )


def _read_qir(source: Source, part: Part, loaded: llvm.Loaded, inputs: Point) -> ProgramFile:
    reader = QirReader(part)
    listing, fault = _listed(source, reader, list(inputs.values()))
    return ProgramFile(
        source,
        part,
        listing,
        fault,
        reader.last_line,
        loaded=loaded,
        facts=None if fault else reader.facts,
        inputs=inputs,
    )
