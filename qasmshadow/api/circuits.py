"""`qiskit_circuits`: compiled programs as Qiskit circuits, in the backend's own gates."""

from pathlib import Path
from typing import TYPE_CHECKING

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.qasm.printer import QASM3, Dialect
from qasmshadow.formats.symbols import input_names
from qasmshadow.formats.targets import Target
from qasmshadow.manifest.read import read_manifest
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.printable import one_line
from qasmshadow.support.text import read_text

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

# The gates that we define in the text and that Qiskit has a class for, by their names there.
_QISKIT_NAMES = {"ecr": "ecr", "rzz": "rzz", "rxx": "rxx", "prx": "r"}
_MAX_BYTES = 250 * 10**6


def qiskit_circuits(program: StrPath | Artifact) -> list["QuantumCircuit"]:
    """Every program of a compiled set as a Qiskit circuit, in the manifest's order.

    `qiskit.qasm3.load` turns a gate that the text defines, such as `ecr` or `rzz`, into a custom gate that
    only shares the native one's name. Here it is Qiskit's own `ECRGate` or `RZZGate`, so a circuit compiled
    for a backend runs on it without transpiling.

    Args:
        program: What `compile` returned, or the path of the first OpenQASM 3 program that it wrote.

    >>> import qasmshadow
    >>> spec = {"state": {"qasm": "qubit[2] q; h q[0]; cx q[0], q[1];"}, "observables": ["Z0 Z1"]}
    >>> spec |= {"algorithm": "groups", "epsilon": 0.1}
    >>> (circuit,) = qiskit_circuits(qasmshadow.compile(spec, target="ibm", entangler="ecr"))
    >>> circuit.get_instructions("ecr")[0].operation.base_class.__name__
    'ECRGate'
    """
    manifest = program.manifest if isinstance(program, Artifact) else read_manifest(Path(program))
    dialect = _dialect_of(manifest.target)
    if isinstance(program, Artifact):
        texts = {f"program {number}": program.text(number) for number in range(len(manifest.programs))}
    else:
        texts = {str(path): read_text(path, max_bytes=_MAX_BYTES) for path in manifest.paths(Path(program))}
    circuits = [_loaded(text, place, dialect) for place, text in texts.items()]
    if manifest.parameters:
        from qiskit.circuit import Parameter

        # All circuits share their parameters, under the names that the spec gave them.
        shared = {written: Parameter(name) for name, written in input_names(manifest.parameters).items()}
        for circuit in circuits:
            circuit.assign_parameters({old: shared[old.name] for old in circuit.parameters}, inplace=True)
    return circuits


def _dialect_of(target: Target) -> Dialect:
    if isinstance(target.language, str) or target.language.include != QASM3.include:
        raise InputError(
            f"program: it was compiled for {target.title}, which is not standard OpenQASM 3. Compile it for "
            "a Qiskit backend, or with the target ibm or qasm3-flat."
        )
    return target.language


def _loaded(text: str, place: str, dialect: Dialect) -> "QuantumCircuit":
    from openqasm3.parser import QASM3ParsingError
    from qiskit import qasm3
    from qiskit.circuit.library import get_standard_gate_name_mapping

    try:
        circuit = qasm3.loads(text)
    except (qasm3.QASM3ImporterError, QASM3ParsingError) as error:
        raise InputError(
            f"{place}: Qiskit cannot read it ({one_line(str(error))}). Compile it for a Qiskit backend, or "
            "with the target ibm or qasm3-flat."
        ) from None
    standard = get_standard_gate_name_mapping()
    classes = {
        dialect.names.get(ours, ours): standard[name].base_class for ours, name in _QISKIT_NAMES.items()
    }
    for index, instruction in enumerate(circuit.data):
        if instruction.name in classes:
            circuit.data[index] = instruction.replace(
                operation=classes[instruction.name](*instruction.params)
            )
    return circuit
