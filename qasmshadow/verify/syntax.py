"""Check 1: other people's parsers accept the file, and QIR obeys its profile."""

import contextlib
import importlib
import io
import re
from collections.abc import Iterable
from typing import Any

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import llvm
from qasmshadow.formats.qir.profile import require_profile
from qasmshadow.ir.nodes import Operation, Repeat
from qasmshadow.ir.walk import uses_counter
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import byte_size
from qasmshadow.verify.meaning import Reading
from qasmshadow.verify.report import NOT_CHECKED, PASSED, Check, failure

NAME = "syntax"
# Each of these takes its parser some seconds.
MAX_QASM3_STATEMENTS = 10_000
MAX_QASM3_BYTES = 10**6
MAX_QASM2_BYTES = 30 * 10**6
MAX_QISKIT_BITS = 50_000
MAX_QISKIT_BROADCAST_CALLS = 200_000
_FULL_PREDICTION_STATEMENTS = 1_000
_LOADS_IN_QISKIT = ("qasm3", "qasm3-flat")


def check_qir(reading: Reading | None, loaded: llvm.Loaded, reference: Artifact) -> Check:
    if loaded.fault:
        return failure(NAME, loaded.fault)
    profile = f"the {str(reference.manifest.target.language).partition('_')[0].title()} profile"
    if reading is None or reading.facts is None:
        verdict = "verifies in pyqir" if loaded.disassemble else "is too large for pyqir"
        return Check(
            NAME, NOT_CHECKED, f"it {verdict}, and was not read far enough for the rules of {profile}."
        )
    source = reading.source
    typed_pointers = not source.is_bitcode and re.search(rb"(?m)^[^;\n]*\btype\s+opaque", source.head)
    try:
        require_profile(reading.facts, reference.manifest.programs[0], 1 if typed_pointers else 2)
    except Fault as fault:
        return failure(NAME, fault, source.disassembly is not None)
    if loaded.disassemble is None:
        return Check(
            NAME, NOT_CHECKED, f"it obeys {profile}, but {_too_large(reading, 'pyqir', llvm.MAX_TEXT_BYTES)}"
        )
    return Check(NAME, PASSED, f"it verifies in pyqir and obeys {profile}.")


def check_qasm(reading: Reading, reference: Artifact) -> Check:
    try:
        return (
            _qasm2(reading, reference)
            if reference.manifest.target.name == "qasm2"
            else _qasm3(reading, reference)
        )
    except Fault as fault:
        return failure(NAME, fault)


def _qasm2(reading: Reading, reference: Artifact) -> Check:
    if reading.source.size > MAX_QASM2_BYTES:
        return Check(NAME, NOT_CHECKED, _too_large(reading, "qiskit.qasm2", MAX_QASM2_BYTES))
    if obstacle := _qiskit_obstacle(reading, reference):
        return Check(NAME, NOT_CHECKED, f"it was not loaded in qiskit.qasm2, because {obstacle}.")
    from qiskit import qasm2

    try:
        qasm2.loads(reading.source.text())
    except qasm2.QASM2Error as error:
        raise _refusal("qiskit.qasm2", error.message) from None
    return Check(NAME, PASSED, "it loads in qiskit.qasm2.")


def _qasm3(reading: Reading, reference: Artifact) -> Check:
    if reading.source.size > MAX_QASM3_BYTES:
        return Check(NAME, NOT_CHECKED, _too_large(reading, "openqasm3", MAX_QASM3_BYTES))
    text = reading.source.text()
    statements = text.count(";")
    tree = _syntax_tree(text, statements) if statements <= MAX_QASM3_STATEMENTS else None
    if tree is None:
        return Check(NAME, NOT_CHECKED, f"openqasm3 would be too slow for its {statements:,} statements.")
    if reference.manifest.target.name not in _LOADS_IN_QISKIT:
        return Check(NAME, PASSED, "it parses in openqasm3.")
    if obstacle := _qiskit_obstacle(reading, reference):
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


def _qiskit_obstacle(reading: Reading, reference: Artifact) -> str | None:
    """Qiskit makes an object for every qubit, every bit and every call of a broadcast."""
    program = reference.program
    if not reading.complete:
        return "it is not the manifest's program"
    if program.qubits + program.bits > MAX_QISKIT_BITS:
        return f"{program.qubits:,} qubits and {program.bits:,} bits would take too long"
    calls = _calls_in_qiskit(program.body)
    if reference.manifest.target.loops != "none" and calls > MAX_QISKIT_BROADCAST_CALLS:
        return f"its broadcasts stand for {calls:,} calls, which would take too long"
    return None


def _calls_in_qiskit(body: Iterable[Operation]) -> int:
    return sum(
        (step.count if uses_counter(step) else 1) * _calls_in_qiskit(step.body)
        if isinstance(step, Repeat)
        else 1
        for step in body
    )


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


def _too_large(reading: Reading, tool: str, limit: int) -> str:
    size = byte_size(reading.source.size)
    return f"{tool} would be too slow for {size}; it is given at most {byte_size(limit)}."
