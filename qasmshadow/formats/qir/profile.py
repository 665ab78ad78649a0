"""The rules of QIR's Base and Adaptive profiles, which LLVM's verifier does not know."""

from qasmshadow.formats.listing import MEASURE, RESET
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir.facts import ModuleFacts, Signature
from qasmshadow.formats.qir.reader import OPERATIONS
from qasmshadow.formats.qir.records import recorded_values

_BASE_BLOCKS = ("initialize", "gate", MEASURE, "output")
# The values of each optional flag that allow what our programs do.
_ENABLING = {
    "int_computations": lambda value: '!"i64"' in value,
    "ir_functions": lambda value: value == "i1 true",
    "backwards_branching": lambda value: value in ("i2 1", "i2 3", "i2 -1"),
}


def require_profile(facts: ModuleFacts, manifest: Emitted, major_version: int) -> None:
    """Raise a Fault at the first broken rule. The reader has seen to it that output comes last."""
    if facts.entry is None:
        raise Fault("the module has no entry point.")
    _entry_point(facts, facts.entry, manifest)
    _declarations(facts)
    if manifest.target.loops == "none" and facts.capabilities:
        name, line = next(iter(facts.capabilities.items()))
        raise Fault(f"this needs {name}, which {manifest.target.title} does without.", line)
    _flags(facts, major_version)
    if manifest.target.language == "base_profile":
        _base_profile(facts, facts.entry)


def _entry_point(facts: ModuleFacts, entry: Signature, manifest: Emitted) -> None:
    if entry.returns != "i64" or not facts.returned or facts.returned.text != "i64 0":
        raise Fault("the entry point must return i64 0.", (facts.returned or entry).line)
    if next(iter(facts.blocks[0]), None) != "initialize":
        raise Fault("the entry point must call __quantum__rt__initialize first.", entry.line)
    line, attributes = facts.attributes_of(entry)
    for name in ("entry_point", "output_labeling_schema"):
        if name not in attributes:
            raise Fault(f"the entry point lacks the attribute {name}.", line)
    wanted = {
        "qir_profiles": manifest.target.language,
        "required_num_qubits": manifest.qubits,
        "required_num_results": recorded_values(manifest),
    }
    for name, value in wanted.items():
        if attributes.get(name) != str(value):
            raise Fault(
                f"the attribute {name} is {attributes.get(name, 'missing')}, and must be {value}.", line
            )


def _declarations(facts: ModuleFacts) -> None:
    for function, line in facts.called.items():
        declared = facts.declared.get(function)
        if declared is None:
            raise Fault(f"{function} is called, but not declared.", line)
        if OPERATIONS.get(function) == MEASURE:
            if "irreversible" not in facts.attributes_of(declared)[1]:
                raise Fault("a measurement must be declared irreversible.", declared.line)
            if not any("writeonly" in parameter for parameter in declared.parameters[1:]):
                raise Fault("a measurement's result must be declared writeonly.", declared.line)


def _flags(facts: ModuleFacts, major_version: int) -> None:
    flags = facts.flags()
    wanted = {
        "qir_major_version": f"i32 {major_version}",
        "qir_minor_version": "i32 0",
        "dynamic_qubit_management": "i1 false",
        "dynamic_result_management": "i1 false",
    }
    for name, value in wanted.items():
        if name not in flags:
            listed = facts.metadata.get("!llvm.module.flags")
            raise Fault(f"the module flag {name} is missing.", listed.line if listed else facts.last_line)
        if flags[name].text != value:
            raise Fault(
                f"the module flag {name} is {flags[name].text}, and must be {value}.", flags[name].line
            )
    for name, line in facts.capabilities.items():
        if name not in flags or not _ENABLING[name](flags[name].text):
            raise Fault(f"this needs the module flag {name}, which is not set.", line)


def _base_profile(facts: ModuleFacts, entry: Signature) -> None:
    if len(facts.blocks) != len(_BASE_BLOCKS):
        raise Fault(f"the Base profile has four blocks, and this has {len(facts.blocks)}.", entry.line)
    for allowed, calls in zip(_BASE_BLOCKS, facts.blocks, strict=True):
        for kind, line in calls.items():
            if kind != allowed:
                where = "" if kind == RESET else f" in its block of {allowed} calls"
                raise Fault(f"the Base profile allows no {kind}{where}.", line)
    if facts.measures_again:
        raise Fault("the Base profile allows no use of a measured qubit.", facts.measures_again)
