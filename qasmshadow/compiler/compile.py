"""From a design to an artifact."""

import math
from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.lowering import lower
from qasmshadow.design.design import Design
from qasmshadow.design.setting import Rewrite, Setting
from qasmshadow.design.style import DEFAULT_LAYOUT, PLAINEST_LAYOUT, Style
from qasmshadow.formats.output import output_of
from qasmshadow.formats.targets import TARGETS, Target
from qasmshadow.ir.counting import FEED_FORWARD, dynamic_features
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.nodes import Program
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.native.translate import with_some_gate
from qasmshadow.machines.task_plans import shares_on
from qasmshadow.manifest.manifest import Manifest, Part, Provenance
from qasmshadow.manifest.write import with_program_ids
from qasmshadow.support.errors import InputError

# A full search for a route takes some tenths of a second for each program.
_MOST_FULLY_SEARCHED = 64


def compile_design(
    design: Design,
    target: Target,
    layout: str | None = None,
    style: Style | None = None,
    *,
    shots: int | None = None,
    machine: Machine | None = None,
    provenance: Provenance | None = None,
    quick: bool = False,
    max_qubits: int | None = None,
    sketch: bool = False,
) -> Artifact:
    """With no layout, take the default if the target can run it, else the plainest.

    `shots` is the total of all programs. Without it they are those of the planned run.
    A physical target is routed on `machine`, with a shorter search if `quick`.
    A `sketch` is only to be counted and forecast, so one variant stands for all that are as long.
    Spare qubits, which save cx gates, are added only within `max_qubits` and the machine's own.
    """
    style = style or Style()
    room = _room_for_spares(target, machine, max_qubits, style.fewest_t_gates)
    widest = min(max_qubits or math.inf, machine.usable_qubits if machine else math.inf)
    style = replace(style, spares_up_to=room, merges_rotations=target.is_qir)
    style, programs, notes = built_for(target, design, layout, style, widest)
    settings = _representatives(design.settings) if sketch else design.settings
    lowered = _lowered(settings, programs, trusted_part(target, design), machine, quick)
    shares = shares_on(machine, design, shots) if shots else design.allocation
    parts = tuple(
        Part(
            **vars(output_of(programs[number], lowered[number], target)),
            target=target,
            measurement=setting.measurement,
            role=setting.role,
            shots=shares[number],
            layout=style.layout,
            coupling=style.coupling,
        )
        for number, setting in enumerate(design.settings)
    )
    manifest = Manifest(design, parts, style, provenance or Provenance(), design.certified_epsilon)
    return Artifact(with_program_ids(manifest), lowered, notes, machine)


def trusted_part(target: Target, design: Design) -> Target:
    """Without feed-forward if measurements err. Intervals cover a misread output, and not a wrong gate."""
    if design.problem.readout_error is None:
        return target
    return replace(target, features=target.features - {FEED_FORWARD})


def _representatives(settings: Sequence[Setting]) -> list[Setting]:
    firsts: dict[object, Setting] = {}
    return [firsts.setdefault((setting.built_from, setting.gate_repeats), setting) for setting in settings]


def _lowered(
    settings: Sequence[Setting],
    programs: Sequence[Program],
    target: Target,
    machine: Machine | None,
    quick: bool,
) -> tuple[Program, ...]:
    """Each circuit is routed once, so that its variants have the same gates on the same qubits."""
    distinct = {id(program): program for program in programs}
    quick = quick or len(distinct) > _MOST_FULLY_SEARCHED
    done: dict[tuple[int, tuple[Rewrite, ...]], Program] = {
        (key, ()): lower(program, target, machine, quick) for key, program in distinct.items()
    }

    def after(key: int, rewrites: tuple[Rewrite, ...]) -> Program:
        if (key, rewrites) not in done:
            done[key, rewrites] = rewrites[-1](after(key, rewrites[:-1]), target, machine)
        return done[key, rewrites]

    pairs = zip(programs, settings, strict=True)
    lowered = [after(id(program), setting.rewrites) for program, setting in pairs]
    return tuple(with_some_gate(program, target.gates) if target.verbatim else program for program in lowered)


def built_for(
    target: Target, design: Design, layout: str | None, style: Style, max_qubits: float = math.inf
) -> tuple[Style, tuple[Program, ...], tuple[str, ...]]:
    """The design's circuits in a layout that the target can run, and a note if it is not the default."""
    measurement, asked = design.settings[0].built_from, style
    style = design.method.settled(measurement, replace(asked, layout=layout or DEFAULT_LAYOUT), max_qubits)
    programs = design.build(style)
    notes: tuple[str, ...] = ()
    if missing := frozenset().union(*map(dynamic_features, programs)) - target.features:
        reason = f"{target.title} has no {' or '.join(sorted(missing))}"
        if layout:
            raise InputError(
                f"layout: {layout!r} cannot run here, because {reason}. "
                f"Use the layout {PLAINEST_LAYOUT}{_other_targets(programs[0], target)}."
            )
        style = design.method.settled(measurement, replace(asked, layout=PLAINEST_LAYOUT), max_qubits)
        programs = design.build(style)
        notes = (f"Using the layout {style.layout}, because {reason}.",)
    return replace(style, spares_up_to=0, merges_rotations=False), programs, notes


def _room_for_spares(
    target: Target, machine: Machine | None, max_qubits: int | None, fewest_t_gates: bool
) -> float:
    """An ancilla merges a coupling's rotations, which saves T gates, or cx gates where a cp takes two.

    It pays only where a flag can reach every qubit.
    """
    has_turns = any(KINDS[name].qubits == 2 and KINDS[name].is_rotation for name in target.gates)
    if (has_turns and not fewest_t_gates) or (machine and machine.edges is not None):
        return 0
    return min(max_qubits or math.inf, machine.usable_qubits if machine else math.inf)


def _other_targets(program: Program, target: Target) -> str:
    able = [
        name
        for name, row in TARGETS.items()
        if row.is_qir == target.is_qir and not target.device and dynamic_features(program) <= row.features
    ]
    return f", or the target {' or '.join(able)}" if able else ""
