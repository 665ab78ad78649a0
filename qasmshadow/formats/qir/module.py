"""The parts of a QIR module that do not depend on how its body is written.

The text is QIR 1, with typed pointers, which every tool reads.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from qasmshadow.formats.symbols import comment, float_literal
from qasmshadow.formats.text import Piece, Text, Unrolled, joined
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Conditional, Gate, Leaf, Measure, Program, Reset
from qasmshadow.ir.walk import blocks_of, leaves

_ADJOINTS = {"sdg": "s__adj", "tdg": "t__adj"}
_RECORDED_TYPES = {"result": "%Result*", "int": "i64"}


@dataclass(frozen=True)
class Module:
    """What a module declares of itself."""

    profile: str
    results: int
    # How many values the output array holds, and whether they are "result" or "int".
    outputs: int
    output_type: str = "result"
    # Module flags beyond the four that every module has.
    capabilities: tuple[str, ...] = ()


def constant(kind: str, number: Index) -> Text:
    """A `Qubit` or `Result` with a fixed id."""
    return [f"%{kind}* inttoptr (i64 ", number, f" to %{kind}*)"]


def instruction(leaf: Gate | Measure | Reset, operands: Sequence[Text], angles: Mapping[float, str]) -> Text:
    """The line for one quantum operation. `angles` names the value of each open angle."""
    if isinstance(leaf, Gate) and leaf.angle is not None:
        operands = [[f"double {angles.get(leaf.angle) or float_literal(leaf.angle)}"], *operands]
    return call(_function(leaf), operands)


def branch(bit: int, number: Index, gates: Text) -> Text:
    """Run `gates` if a result is 1. `number` makes the names unique, and the next block is `next<number>`."""
    return [
        *["  %read", number, " = call i1 @__quantum__rt__read_result(", *constant("Result", bit), ")\n"],
        *["  br i1 %read", number, ", label %then", number, ", label %next", number, "\n"],
        *["then", number, ":\n", *gates, "  br label %next", number, "\n"],
        *["next", number, ":\n"],
    ]


def call(function: str, arguments: Sequence[Text]) -> Text:
    """The line that calls a function with no result."""
    return [f"  call void @{function}(", *joined(", ", arguments), ")\n"]


def _function(leaf: Gate | Measure | Reset) -> str:
    name = leaf.name if isinstance(leaf, Gate) else "mz" if isinstance(leaf, Measure) else "reset"
    return f"__quantum__qis__{_ADJOINTS.get(name, name + '__body')}"


def opening(module: Module, header: Sequence[str], label: str) -> Text:
    """The comments, types and labels that come before any function."""
    text: list[Piece] = [comment(";", line) for line in header]
    text += ["\n%Qubit = type opaque\n%Result = type opaque\n\n"]
    text += [f'@output = internal constant [{len(label) + 1} x i8] c"{label}\\00"\n']
    for number, count, digits in _decades(module.outputs):
        definition = ["@r", number, f' = internal constant [{digits + 2} x i8] c"r', number, '\\00"\n']
        text.append(Unrolled("r", count, definition))
    return text


def output_block(module: Module, label: str, integers: Sequence[str] = ()) -> Text:
    """The last block of the entry point. It records `integers` if there are any, else every result."""
    text: list[Piece] = ["  br label %output\n\noutput:\n"]
    text += call(
        "__quantum__rt__array_record_output", [[f"i64 {module.outputs}"], _label(["@output"], len(label))]
    )
    record = f"__quantum__rt__{module.output_type}_record_output"
    for position, value in enumerate(integers):
        text += call(record, [[f"i64 {value}"], _label([f"@r{position}"], 1 + len(str(position)))])
    for number, count, digits in _decades(0 if integers else module.outputs):
        text.append(
            Unrolled(
                "r", count, call(record, [constant("Result", number), _label(["@r", number], 1 + digits)])
            )
        )
    return [*text, "  ret i64 0\n}\n"]


def _label(name: Text, length: int) -> Text:
    array = f"[{length + 1} x i8]"
    return [f"i8* getelementptr inbounds ({array}, {array}* ", *name, ", i32 0, i32 0)"]


def _decades(total: int) -> Iterator[tuple[Index, int, int]]:
    """0..total−1 in runs with the same number of digits, since a label's type states its length."""
    start, digits = 0, 1
    while start < total:
        stop = min(10**digits, total)
        yield start + counter("r"), stop - start, digits
        start, digits = stop, digits + 1


def closing(module: Module, program: Program, major_version: int) -> str:
    """The declarations, attributes and flags that follow the entry point."""
    used = [leaf for leaf, _ in leaves(program.body)]
    used += [step for block in blocks_of(program.body) for step in block.body]
    used += [step for leaf in used if isinstance(leaf, Conditional) for step in leaf.body]
    flags = [
        f'i32 1, !"qir_major_version", i32 {major_version}',
        'i32 7, !"qir_minor_version", i32 0',
        'i32 1, !"dynamic_qubit_management", i1 false',
        'i32 1, !"dynamic_result_management", i1 false',
        *module.capabilities,
    ]
    lines = [
        "",
        *_declarations(module, used),
        "",
        'attributes #0 = { "entry_point" "output_labeling_schema"="qasmshadow" '
        f'"qir_profiles"="{module.profile}" "required_num_qubits"="{program.qubits}" '
        f'"required_num_results"="{module.results}" }}',
        'attributes #1 = { "irreversible" }',
        "",
        f"!llvm.module.flags = !{{{', '.join(f'!{number}' for number in range(len(flags)))}}}",
        *(f"!{number} = !{{{flag}}}" for number, flag in enumerate(flags)),
    ]
    return "\n".join(lines) + "\n"


def _declarations(module: Module, used: Collection[Leaf]) -> list[str]:
    signatures = {}
    for leaf in used:
        if isinstance(leaf, Gate):
            kind = GATES[leaf.name]
            signatures[_function(leaf)] = (
                f"({', '.join(['double'] * kind.is_rotation + ['%Qubit*'] * kind.qubits)})"
            )
        elif isinstance(leaf, Measure):
            signatures[_function(leaf)] = "(%Qubit*, %Result* writeonly) #1"
        elif isinstance(leaf, Reset):
            signatures[_function(leaf)] = "(%Qubit*) #1"
    recorded = module.output_type
    reads = recorded == "int" or any(isinstance(leaf, Conditional) for leaf in used)
    return [
        *(f"declare void @{function}{signature}" for function, signature in sorted(signatures.items())),
        "declare void @__quantum__rt__initialize(i8*)",
        *(["declare i1 @__quantum__rt__read_result(%Result* readonly)"] if reads else []),
        "declare void @__quantum__rt__array_record_output(i64, i8*)",
        f"declare void @__quantum__rt__{recorded}_record_output({_RECORDED_TYPES[recorded]}, i8*)",
    ]
