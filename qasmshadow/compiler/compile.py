"""From a problem and its sizes to an artifact."""

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.lowering import lower
from qasmshadow.formats.output import output_of
from qasmshadow.formats.targets import TARGETS, Target
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.ir.nodes import Program
from qasmshadow.manifest.document import with_program_id
from qasmshadow.manifest.manifest import Manifest, Provenance
from qasmshadow.methods.layouts import DEFAULT_LAYOUT, PLAINEST_LAYOUT, build_program
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError


def compile_problem(
    problem: Problem,
    sizes: Sizes,
    target: Target,
    layout: str | None = None,
    pointer_batch: int = 1,
    provenance: Provenance | None = None,
) -> Artifact:
    """With no layout, take the default if the target can run it, else the plainest."""
    chosen = layout or DEFAULT_LAYOUT
    program = build_program(problem, sizes, chosen, pointer_batch)
    notes: tuple[str, ...] = ()
    if missing := dynamic_features(program) - target.features:
        reason = f"{target.title} has no {' or '.join(sorted(missing))}"
        if layout:
            raise InputError(
                f"layout: {layout!r} cannot run here, because {reason}. "
                f"Use the layout {PLAINEST_LAYOUT}{_other_targets(program, target)}."
            )
        chosen = PLAINEST_LAYOUT
        program = build_program(problem, sizes, chosen)
        notes = (f"Using the layout {chosen}, because {reason}.",)

    lowered = lower(program, target)
    manifest = Manifest(
        **vars(output_of(program, lowered, target)),
        provenance=provenance or Provenance(),
        problem=problem,
        sizes=sizes,
        target=target,
        layout=chosen,
        pointer_batch=pointer_batch,
    )
    return Artifact(with_program_id(manifest), lowered, notes)


def _other_targets(program: Program, target: Target) -> str:
    able = [
        name
        for name, row in TARGETS.items()
        if row.is_qir == target.is_qir and not target.device and dynamic_features(program) <= row.features
    ]
    return f", or the target {' or '.join(able)}" if able else ""
