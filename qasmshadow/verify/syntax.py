"""Check 1: other people's parsers accept the file, and QIR obeys its profile."""

import contextlib
import importlib
import io
import re
from typing import Any

from qasmshadow.formats.listing import Body, Loop
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import llvm
from qasmshadow.formats.qir.profile import require_profile
from qasmshadow.formats.source import Source
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import byte_size
from qasmshadow.verify.program_file import PYTKET_INCLUDE, ProgramFile
from qasmshadow.verify.report import NOT_CHECKED, PASSED, Check, failure

NAME = "syntax"
# Each of these takes its parser some seconds.
MAX_QASM3_STATEMENTS = 10_000
MAX_QASM3_BYTES = 10**6
MAX_QASM2_BYTES = 30 * 10**6
MAX_QISKIT_BITS = 50_000
MAX_QISKIT_BROADCAST_CALLS = 200_000
_FULL_PREDICTION_STATEMENTS = 1_000


def check_syntax(file: ProgramFile) -> Check:
    """By the parsers for the language that the file is in."""
    try:
        if file.loaded:
            return _qir(file, file.loaded)
        return _qasm2(file) if file.version == 2 else _qasm3(file)
    except Fault as fault:
        return failure(NAME, fault)


def _qir(file: ProgramFile, loaded: llvm.Loaded) -> Check:
    if loaded.fault:
        raise loaded.fault
    source = file.source
    profile = f"the {str(file.part.target.language).partition('_')[0].title()} profile"
    profile += ", once its arguments are constants" if file.inputs else ""
    if file.facts is None:
        verdict = "verifies in pyqir" if loaded.disassemble else "is too large for pyqir"
        return Check(
            NAME, NOT_CHECKED, f"it {verdict}, and was not read far enough for the rules of {profile}."
        )
    typed_pointers = not source.is_bitcode and re.search(rb"(?m)^[^;\n]*\btype\s+opaque", source.head)
    try:
        require_profile(file.facts, file.part, 1 if typed_pointers else 2)
    except Fault as fault:
        return failure(NAME, fault, source.disassembly is not None)
    if loaded.disassemble is None:
        return Check(
            NAME, NOT_CHECKED, f"it obeys {profile}, but {_too_large(source, 'pyqir', llvm.MAX_TEXT_BYTES)}"
        )
    return Check(NAME, PASSED, f"it verifies in pyqir and obeys {profile}.")


def load_qasm2(text: str, strict: bool) -> Any:
    """In Qiskit, whose own exports use more gates than the specification's `strict` qelib1.inc."""
    from qiskit import qasm2

    return qasm2.loads(text, custom_instructions=() if strict else qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def _qasm2(file: ProgramFile) -> Check:
    if file.source.size > MAX_QASM2_BYTES:
        return Check(NAME, NOT_CHECKED, _too_large(file.source, "qiskit.qasm2", MAX_QASM2_BYTES))
    if obstacle := _qiskit_obstacle(file):
        return Check(NAME, NOT_CHECKED, f"it was not loaded in qiskit.qasm2, because {obstacle}.")
    from qiskit.qasm2 import QASM2Error

    try:
        load_qasm2(file.source.text(), strict=file.stated_id is not None)
    except QASM2Error as error:
        raise _refusal("qiskit.qasm2", error.message) from None
    return Check(NAME, PASSED, "it loads in qiskit.qasm2.")


def _qasm3(file: ProgramFile) -> Check:
    if file.source.size > MAX_QASM3_BYTES:
        return Check(NAME, NOT_CHECKED, _too_large(file.source, "openqasm3", MAX_QASM3_BYTES))
    text = file.source.text()
    statements = text.count(";")
    tree = _syntax_tree(text, statements) if statements <= MAX_QASM3_STATEMENTS else None
    if tree is None:
        return Check(NAME, NOT_CHECKED, f"openqasm3 would be too slow for its {statements:,} statements.")
    if not file.suits_qiskit:
        return Check(NAME, PASSED, "it parses in openqasm3.")
    if obstacle := _qiskit_obstacle(file):
        return Check(
            NAME, NOT_CHECKED, f"it parses in openqasm3, but was not loaded in Qiskit, because {obstacle}."
        )
    import qiskit_qasm3_import
    from qiskit.exceptions import QiskitError

    try:
        qiskit_qasm3_import.convert(tree)
    except (qiskit_qasm3_import.ConversionError, QiskitError) as error:
        raise _refusal("qiskit-qasm3-import", error.message) from None
    return Check(NAME, PASSED, "it parses in openqasm3 and loads in qiskit-qasm3-import.")


def _qiskit_obstacle(file: ProgramFile) -> str | None:
    """Qiskit makes an object for every qubit, every bit and every call of a broadcast."""
    if file.fault:
        return "it is not the manifest's program"
    if file.included == PYTKET_INCLUDE:
        return f"it includes pytket's {PYTKET_INCLUDE}"
    if file.declared_qubits + file.part.bits > MAX_QISKIT_BITS:
        return f"{file.declared_qubits:,} qubits and {file.part.bits:,} bits would take too long"
    calls = _broadcast_calls(file.listing.rolled())
    if calls > MAX_QISKIT_BROADCAST_CALLS:
        return f"its broadcasts stand for {calls:,} calls, which would take too long"
    return None


def _broadcast_calls(body: Body) -> int:
    loops = (node for _, node in body if isinstance(node, Loop))
    return sum(loop.rounds if loop.broadcast else _broadcast_calls(loop.body) for loop in loops)


def _syntax_tree(text: str, statements: int) -> Any:
    """None if only the slow mode could tell, and the file is too long for that."""
    from antlr4 import BailErrorStrategy, CommonTokenStream, InputStream, PredictionMode
    from antlr4.error.Errors import ParseCancellationException

    reference: Any = importlib.import_module("openqasm3.parser")

    # What `openqasm3.parse` does, but first with SLL prediction: many times quicker, and it accepts no more.
    for mode in (PredictionMode.SLL, PredictionMode.LL):
        if mode is PredictionMode.LL and statements > _FULL_PREDICTION_STATEMENTS:
            return None
        parser = reference.qasm3Parser(CommonTokenStream(reference.qasm3Lexer(InputStream(text))))
        parser._errHandler, parser._interp.predictionMode = BailErrorStrategy(), mode
        parser.removeErrorListeners()
        # The lexer prints what it cannot read, and goes on.
        with contextlib.redirect_stderr(io.StringIO()) as complaints:
            try:
                tree = parser.program()
            except ParseCancellationException as error:
                tree, token = None, error.args[0].offendingToken
        if complaints.getvalue():
            raise _refusal("openqasm3", complaints.getvalue().removeprefix("line "))
        if tree is not None and tree.stop is None:
            raise Fault("openqasm3 finds no program.", 1)
        if tree is not None:
            try:
                return reference.QASMNodeVisitor().visitProgram(tree)
            except reference.QASM3ParsingError as error:
                raise _refusal("openqasm3", str(error)) from None
    raise Fault(f"openqasm3 cannot parse it, at {excerpt(token.text)}.", token.line)


def _refusal(tool: str, message: str) -> Fault:
    first = message.strip().partition("\n")[0]
    found = re.fullmatch(r"(?:<input>:|L)?(\d+)[,:]C?\d+:? (.*)", first)
    return Fault(
        f"{tool} refuses it ({(found[2] if found else first)[:200]}).", int(found[1]) if found else None
    )


def _too_large(source: Source, tool: str, limit: int) -> str:
    size = byte_size(source.size)
    return f"{tool} would be too slow for {size}; it is given at most {byte_size(limit)}."
