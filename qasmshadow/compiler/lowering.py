"""From a layout's IR to what a target can take, and on to text."""

from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.compiler.passes.loops import longer_repeat_inside, unwrap_single_rounds
from qasmshadow.compiler.passes.outline import outline_cx
from qasmshadow.compiler.passes.rebase import rebase
from qasmshadow.compiler.passes.scratch import measure_before_reset, measure_remaining_qubits
from qasmshadow.compiler.passes.simplify import simplify
from qasmshadow.compiler.passes.temporary_ands import uncompute_by_measurement, write_ands
from qasmshadow.formats.qasm.printer import QASM2, print_qasm
from qasmshadow.formats.qir.flat import print_flat_qir
from qasmshadow.formats.qir.looped import print_looped_qir
from qasmshadow.formats.targets import Target
from qasmshadow.formats.text import Text
from qasmshadow.ir.counting import FEED_FORWARD, dynamic_features
from qasmshadow.ir.nodes import Program
from qasmshadow.ir.walk import inlined
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.native.translate import to_native, with_some_gate
from qasmshadow.support.errors import InputError


def lower(program: Program, target: Target, machine: Machine | None = None, quick: bool = False) -> Program:
    """Repeats stay, so the result is as small as the input. Printing writes them out.

    A physical target needs its `machine`, on which the program is placed and routed. `quick` searches less.
    """
    if uncomputes_by_measurement(program, target):
        program = uncompute_by_measurement(program)
    program = write_ands(program, target.has_toffoli)
    if target.measures_every_qubit:
        program = measure_remaining_qubits(program)
    if target.measures_before_reset:
        program = measure_before_reset(program)
    program = unwrap_single_rounds(program)
    if target.native:
        return _in_native_gates(simplify(program), target, machine, quick)
    if target.loops == "broadcast":
        program = longer_repeat_inside(program)
    if target.definitions and "cx" not in target.gates:
        program = outline_cx(simplify(program))
    # Simplifying first spares the gates that a rebased pair would leave behind. It can also
    # produce gates or angles that the target lacks, so a rebase has the last word.
    for _ in range(2):
        program = rebase(simplify(program), target.gates)
    return program


def uncomputes_by_measurement(program: Program, target: Target) -> bool:
    """A static program stays static, so that it runs anywhere."""
    return FEED_FORWARD in target.features and bool(dynamic_features(program))


def _in_native_gates(program: Program, target: Target, machine: Machine | None, quick: bool) -> Program:
    if target.wiring:
        from qasmshadow.machines.routing.route import route

        if machine is None:
            raise ValueError(f"{target.title} cannot be routed for without its description")
        program = route(program, machine.with_target(target), quick)
    one_way = target.wiring.one_way if target.wiring else ()
    program = to_native(program, target.gates, quarter_turns=target.quarter_turns, one_way=one_way)
    return with_some_gate(program, target.gates) if target.verbatim else program


def render(
    program: Program,
    target: Target,
    header: Sequence[str],
    label: str,
    qir_version: int = 1,
    parameters: Sequence[str] = (),
) -> Text:
    """The text of a lowered program. `label` names the output array in QIR."""
    if parameters and target.language == QASM2:
        raise InputError(
            "parameters: OpenQASM 2 has no inputs. Choose a target of OpenQASM 3 or QIR, or give them values."
        )
    if not target.definitions:
        program = replace(program, body=inlined(program.body))
    if not isinstance(target.language, str):
        return print_qasm(program, target.language, target.loops, header, parameters)
    if target.loops == "none":
        return print_flat_qir(program, target.language, header, label, qir_version, parameters)
    return print_looped_qir(program, header, label, qir_version, parameters)
